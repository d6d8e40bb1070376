//! Hearing from the system that a file may have changed, so that the disk need not be polled.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::sync::lock;
use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use rustc_hash::FxHashSet;

use crate::disk::EntryKind;
use crate::store::Files;

/// Windows cannot move a folder while one inside it is watched, and macOS restarts its one stream of
/// events for each new folder. Both watch a whole tree at no extra cost.
const WATCHES_TREES: bool = cfg!(any(windows, target_os = "macos"));

/// Which events matter.
#[derive(Default)]
struct Interest {
    /// Files, and all the folders above them.
    paths: FxHashSet<PathBuf>,
    /// Folders in which any entry matters.
    listed: FxHashSet<PathBuf>,
    /// What has been removed or moved, and so has lost any watch.
    gone: Vec<PathBuf>,
}

impl Interest {
    fn takes(&mut self, event: &Event) -> bool {
        let matters = |path: &PathBuf| {
            self.paths.contains(path) || path.parent().is_some_and(|it| self.listed.contains(it))
        };
        if event.kind.is_access() || !event.paths.iter().any(matters) {
            return event.need_rescan();
        }
        if matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_))) {
            self.gone.extend(event.paths.iter().cloned());
        }
        true
    }
}

/// Watches the folders of all the files that the disk has been asked about.
pub struct Watcher {
    system: RecommendedWatcher,
    interest: Arc<Mutex<Interest>>,
    folders: FxHashSet<PathBuf>,
}

impl Watcher {
    /// `on_change` is called on another thread. `None` if the system has no watcher to give.
    pub fn new(on_change: impl Fn() + Send + 'static) -> Option<Watcher> {
        let interest = Arc::new(Mutex::new(Interest::default()));
        let shared = interest.clone();
        let hear = move |event: notify::Result<Event>| {
            if event.ok().is_none_or(|event| lock(&shared).takes(&event)) {
                on_change();
            }
        };
        let system = notify::recommended_watcher(hear).ok()?;
        Some(Watcher { system, interest, folders: FxHashSet::default() })
    }

    /// Starts to watch what is new in `files`. False if some change would go unheard.
    pub fn cover(&mut self, files: &Files) -> bool {
        let mut interest = Interest::default();
        for (path, kind) in files.asked_about() {
            if kind == Some(EntryKind::Folder) {
                interest.listed.insert(path.to_path_buf());
            }
            for above in path.ancestors() {
                if !interest.paths.insert(above.to_owned()) {
                    break;
                }
            }
        }
        let parents: FxHashSet<_> = interest.paths.iter().filter_map(|it| it.parent()).collect();
        let wanted = parents.into_iter().chain(interest.listed.iter().map(PathBuf::as_path));
        let wanted: Vec<_> = wanted.filter(|it| it.is_dir()).map(Path::to_owned).collect();
        let gone = std::mem::replace(&mut *lock(&self.interest), interest).gone;

        for lost in self.folders.extract_if(|it| gone.iter().any(|gone| it.starts_with(gone))) {
            self.system.unwatch(&lost).ok();
        }
        let failures = wanted.iter().filter(|folder| !self.watch(folder));
        failures.count() == 0
    }

    fn watch(&mut self, folder: &Path) -> bool {
        let (target, mode) = match folder.ancestors().last() {
            Some(top) if WATCHES_TREES => (top, RecursiveMode::Recursive),
            _ => (folder, RecursiveMode::NonRecursive),
        };
        if self.folders.contains(target) {
            return true;
        }
        let is_watched = !is_remote(target) && self.system.watch(target, mode).is_ok();
        if is_watched {
            self.folders.insert(target.to_owned());
        }
        is_watched
    }
}

/// Whether another machine may change a folder, of which Linux would tell nothing.
#[cfg(target_os = "linux")]
fn is_remote(folder: &Path) -> bool {
    /// As statfs(2) numbers them: NFS, SMB, CIFS, SMB 2, 9P (as in WSL), FUSE, VirtualBox, Ceph.
    const REMOTE: [u32; 8] = [
        0x6969,
        0x517B,
        0xFF53_4D42,
        0xFE53_4D42,
        0x0102_1997,
        0x6573_5546,
        0x786F_4256,
        0x00C3_6400,
    ];
    rustix::fs::statfs(folder).is_ok_and(|system| REMOTE.contains(&(system.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
fn is_remote(_: &Path) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use notify::event::{AccessKind, CreateKind, RemoveKind};

    use super::*;

    #[test]
    fn only_changes_to_what_was_asked_about_are_heard() {
        let mut interest = Interest::default();
        interest.paths.extend(["/book", "/book/one.xml"].map(PathBuf::from));
        interest.listed.insert("/book/parts".into());
        let mut takes = |kind, path: &str| interest.takes(&Event::new(kind).add_path(path.into()));
        let created = EventKind::Create(CreateKind::Any);
        assert!(takes(created, "/book/one.xml") && takes(created, "/book/parts/new.xml"));
        assert!(!takes(created, "/book/build.log"));
        assert!(!takes(EventKind::Access(AccessKind::Any), "/book/one.xml"));
        assert!(takes(EventKind::Remove(RemoveKind::Any), "/book"));
        assert_eq!(interest.gone, [Path::new("/book")]);
    }
}
