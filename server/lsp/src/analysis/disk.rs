//! Noticing changes on disk: by the system's word where it gives that, and else by polling.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use book::{Disk, Watcher};
use markup::sync::lock;

use super::{Analysis, Queue};
use crate::log;

const POLL_INTERVAL: Duration = Duration::from_secs(1);
/// A switch of branch is many events, which one look at the disk can take in.
const SETTLING_TIME: Duration = Duration::from_millis(50);

pub(super) struct DiskWatch {
    watcher: Option<Arc<Mutex<Watcher>>>,
    /// The workspace's `watch_count` when the watcher last covered all of it.
    covered: Option<usize>,
    has_event: bool,
    pub next_look: Instant,
    is_looking: bool,
    /// A disk that stays slow is logged once, not every second.
    was_slow: bool,
}

impl DiskWatch {
    pub fn new(disk: &dyn Disk, queue: Queue) -> DiskWatch {
        let on_change = move || queue.post(|analysis| analysis.disk_watch.note_event());
        let watcher = disk.can_be_watched().then(|| Watcher::new(on_change)).flatten();
        DiskWatch {
            watcher: watcher.map(|watcher| Arc::new(Mutex::new(watcher))),
            covered: None,
            has_event: false,
            next_look: Instant::now() + POLL_INTERVAL,
            is_looking: false,
            was_slow: false,
        }
    }

    fn note_event(&mut self) {
        self.has_event = true;
        self.next_look = self.next_look.min(Instant::now() + SETTLING_TIME);
    }

    pub fn forget_files(&mut self) {
        self.covered = None;
    }
}

impl Analysis {
    pub(super) fn look_at_disk_if_due(&mut self, now: Instant) {
        let watch = &mut self.disk_watch;
        if now < watch.next_look {
            return;
        }
        watch.next_look = now + POLL_INTERVAL;
        let is_quiet = !watch.has_event && watch.covered == Some(self.workspace.watch_count());
        if !is_quiet && !watch.is_looking && !self.view.open.is_empty() {
            self.poll_disk();
        }
    }

    pub fn poll_disk(&mut self) {
        self.disk_watch.is_looking = true;
        self.disk_watch.has_event = false;
        let watcher = self.disk_watch.watcher.clone();
        let count = self.workspace.watch_count();
        let cover = self.workspace.watching();
        let changes = self.workspace.changes_on_disk();
        let poll = move || {
            let start = Instant::now();
            // In this order, no change falls between the two.
            let is_covered = watcher.is_some_and(|watcher| cover(&mut lock(&watcher)));
            (is_covered, changes(), start.elapsed())
        };
        self.in_background(poll, move |analysis, polled| {
            let watch = &mut analysis.disk_watch;
            watch.is_looking = false;
            let Some((is_covered, changed, elapsed)) = polled else { return };
            watch.covered = is_covered.then_some(count);
            let is_slow = elapsed >= log::SLOW;
            if is_slow && !watch.was_slow {
                log::duration(elapsed, || "looking for changes on disk");
            }
            watch.was_slow = is_slow;
            analysis.reload(changed);
        });
    }
}
