//! Work by the clock, none of it on a keystroke's path, such as what waits for a pause in typing.

use std::time::{Duration, Instant};

use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh,
};

use super::Analysis;
use crate::log;

const REINDEX_INTERVAL: Duration = Duration::from_secs(5);
const PAUSE: Duration = Duration::from_millis(300);

pub(super) struct Timers {
    indexing: bool,
    /// When the index of ids is next compared with files that no open book depends on.
    next_reindex: Instant,
    /// When typing will have paused.
    pause: Option<Instant>,
    /// Something has changed that the client cannot know to affect a buffer.
    refresh: bool,
    /// Counts workspaces, as each has its own file numbers.
    generation: u32,
}

impl Timers {
    pub fn new() -> Timers {
        Timers {
            indexing: false,
            next_reindex: Instant::now(),
            pause: None,
            refresh: false,
            generation: 0,
        }
    }

    pub fn note_change(&mut self) {
        self.pause = Some(Instant::now() + PAUSE);
    }

    pub fn request_refresh(&mut self) {
        self.refresh = true;
    }

    pub fn forget_files(&mut self) {
        self.generation += 1;
    }
}

impl Analysis {
    pub(super) fn next_timer(&self) -> Instant {
        let next_look = self.disk_watch.next_look;
        self.timers.pause.map_or(next_look, |pause| pause.min(next_look))
    }

    pub(super) fn run_due_timers(&mut self) {
        let now = Instant::now();
        self.look_at_disk_if_due(now);
        if self.timers.pause.take_if(|pause| *pause <= now).is_some() {
            if self.workspace.search_far() {
                self.pending().loading = true;
            }
            self.start_slow_checks();
            if self.timers.next_reindex <= now {
                self.timers.next_reindex = now + REINDEX_INTERVAL;
                self.workspace.doubt_index();
                self.start_indexing();
            }
            if std::mem::take(&mut self.timers.refresh) {
                self.ask_for_refresh();
            }
        }
    }

    /// Runs `work` on the pool, and then `finish` here. That gets `None` after a panic, in the work
    /// or the analysis.
    pub(super) fn in_background<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        finish: impl FnOnce(&mut Analysis, Option<T>) + Send + 'static,
    ) {
        let queue = self.queue.clone();
        let generation = self.timers.generation;
        tokio::task::spawn_blocking(move || {
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok();
            queue.post(move |analysis| {
                let is_current = analysis.timers.generation == generation;
                finish(analysis, if is_current { result } else { None })
            });
        });
    }

    /// Indexes the repository's ids, if a part that no main file reaches has asked for them.
    pub(super) fn start_indexing(&mut self) {
        let Some(index) = self.workspace.indexing() else { return };
        if self.timers.indexing {
            return;
        }
        self.timers.indexing = true;
        let progress = self.progress("Indexing ids");
        let work = || log::timed("indexing the repository's ids", index);
        self.in_background(work, move |analysis, has_changed| {
            drop(progress);
            analysis.timers.indexing = false;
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
