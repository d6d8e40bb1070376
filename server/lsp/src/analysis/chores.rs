//! Work by the clock, none of it on a keystroke's path: polling the disk, and what waits for a pause in typing.

use std::time::{Duration, Instant};

use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh,
};

use super::Analysis;

const POLL_INTERVAL: Duration = Duration::from_secs(1);
const REINDEX_INTERVAL: Duration = Duration::from_secs(5);
const PAUSE: Duration = Duration::from_millis(300);

pub(super) struct Chores {
    next_poll: Instant,
    polling: bool,
    indexing: bool,
    /// When the index of ids is next compared with files that no open book depends on.
    next_reindex: Instant,
    /// When typing will have paused.
    pause: Option<Instant>,
    /// Something has changed that the client cannot know to affect a buffer.
    refresh: bool,
    /// Counts workspaces, as each has its own file numbers.
    era: u32,
}

impl Chores {
    pub fn new() -> Chores {
        Chores {
            next_poll: Instant::now() + POLL_INTERVAL,
            polling: false,
            indexing: false,
            next_reindex: Instant::now(),
            pause: None,
            refresh: false,
            era: 0,
        }
    }

    pub fn note_change(&mut self, refresh: bool) {
        self.pause = Some(Instant::now() + PAUSE);
        self.refresh |= refresh;
    }

    pub fn forget_files(&mut self) {
        self.era += 1;
    }
}

impl Analysis {
    pub(super) fn next_chore(&self) -> Instant {
        self.chores.pause.map_or(self.chores.next_poll, |pause| pause.min(self.chores.next_poll))
    }

    pub(super) fn do_chores(&mut self) {
        let now = Instant::now();
        if self.chores.next_poll <= now {
            self.chores.next_poll = now + POLL_INTERVAL;
            if !self.view.open.is_empty() && !self.chores.polling {
                self.poll_disk();
            }
        }
        if self.chores.pause.take_if(|pause| *pause <= now).is_some() {
            self.start_slow_checks();
            if self.chores.next_reindex <= now {
                self.chores.next_reindex = now + REINDEX_INTERVAL;
                self.workspace.doubt_index();
                self.start_indexing();
            }
            if std::mem::take(&mut self.chores.refresh) {
                self.ask_for_refresh();
            }
        }
    }

    /// Runs `work` on the pool, and then `finish` here. That gets `None` after a panic, in the work or the analysis.
    pub(super) fn in_background<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        finish: impl FnOnce(&mut Analysis, Option<T>) + Send + 'static,
    ) {
        let (queue, era) = (self.queue.clone(), self.chores.era);
        tokio::task::spawn_blocking(move || {
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok();
            queue.post(move |analysis| {
                finish(analysis, result.filter(|_| analysis.chores.era == era))
            });
        });
    }

    pub fn poll_disk(&mut self) {
        self.chores.polling = true;
        self.in_background(self.workspace.changes_on_disk(), |analysis, changed| {
            analysis.chores.polling = false;
            analysis.reload(changed.unwrap_or_default());
        });
    }

    /// Indexes the repository's ids, if a part that no main file reaches has asked for them.
    pub(super) fn start_indexing(&mut self) {
        let Some(work) = self.workspace.indexing().filter(|_| !self.chores.indexing) else {
            return;
        };
        self.chores.indexing = true;
        let progress = self.progress("Indexing ids");
        self.in_background(work, move |analysis, has_changed| {
            drop(progress);
            analysis.chores.indexing = false;
            if has_changed == Some(true) {
                analysis.workspace.note_new_index();
                analysis.pending().loading = true;
            } else if has_changed.is_some() {
                analysis.start_indexing();
            }
        });
    }

    fn ask_for_refresh(&self) {
        if self.view.open.is_empty() {
            return;
        }
        if self.abilities.refresh_tokens {
            self.client.tell::<SemanticTokensRefresh>(());
        }
        if self.abilities.refresh_hints {
            self.client.tell::<InlayHintRefreshRequest>(());
        }
        if self.abilities.refresh_lenses {
            self.client.tell::<CodeLensRefresh>(());
        }
    }
}
