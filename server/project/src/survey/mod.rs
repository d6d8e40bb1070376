//! What a repository holds, learnt only when it is asked for and kept until the disk changes: its
//! files, which of them name which, and the ids in them.

mod digest;
mod documents;
mod ids;
mod language;
mod scan;
mod tree;

use std::ffi::OsString;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use files::{EntryKind, Files, Stamp};
use markup::sync::{fork, lock, map_in_halves};
use markup::{FileId, Source};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use digest::{Digest, name_hashes};
pub use documents::{Document, Targets, olink_mentions};
pub(crate) use ids::IdIndexes;
pub use ids::Ids;
pub(crate) use language::{distance, nearest_first, suits};
pub use scan::{Definition, Mention, id_mentions};
pub(crate) use tree::{TEMPLATE_SUFFIXES, Tree, dotted, is_source, without_template_suffix};

/// Fewer files or folders than this are read sooner than a thread starts.
const WORTH_A_THREAD: usize = 256;

pub(crate) type Listing = Arc<[(PathBuf, EntryKind)]>;
type Digests = Arc<[Arc<Digest>]>;
/// Threads that want the same value wait for one of them to make it.
type Cache<K, V> = Mutex<FxHashMap<K, Arc<OnceLock<V>>>>;

/// What a file gave when the disk had this stamp for it.
struct KnownDigest {
    digest: Option<Arc<Digest>>,
    stamp: Option<Stamp>,
    /// The stamp has not been compared with the disk since the includers were last forgotten.
    is_doubted: bool,
}

/// How much of a folder is looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Depth {
    Folder,
    Tree,
}

#[derive(Default)]
pub(crate) struct Survey {
    listings: Cache<OsString, Listing>,
    trees: Cache<PathBuf, Arc<Tree>>,
    includers: Cache<(PathBuf, Depth), Digests>,
    digests: Mutex<FxHashMap<OsString, KnownDigest>>,
    /// Those of the open buffers, as `includers` has them.
    buffer_digests: Mutex<Vec<(FileId, Option<Digest>)>>,
    has_edits: AtomicBool,
}

fn cached<K: Eq + Hash, V: Clone>(cache: &Cache<K, V>, key: K, make: impl FnOnce() -> V) -> V {
    let cell = lock(cache).entry(key).or_default().clone();
    cell.get_or_init(make).clone()
}

fn regular_files(listing: &Listing) -> impl Iterator<Item = &PathBuf> {
    listing.iter().filter(|(_, kind)| *kind == EntryKind::File).map(|(path, _)| path)
}

/// The bytes that one search or one index has read.
struct Budget(AtomicU64);

impl Budget {
    const MAX_BYTES: u64 = 512 << 20;

    fn new() -> Budget {
        Budget(AtomicU64::new(0))
    }

    fn is_spent(&self) -> bool {
        self.0.load(Ordering::Relaxed) >= Budget::MAX_BYTES
    }

    /// The text of a file that a listing has shown, unless too much has been read.
    fn read(&self, files: &Files, path: &Path) -> Option<(Stamp, Source)> {
        if self.is_spent() {
            return None;
        }
        let (stamp, source) = files.read_with_stamp(path)?;
        self.0.fetch_add(stamp.length, Ordering::Relaxed);
        Some((stamp, source))
    }
}

impl Survey {
    /// For a trial, which is over too soon to search for main files.
    pub fn fork(&self) -> Survey {
        Survey {
            trees: fork(&self.trees),
            includers: fork(&self.includers),
            has_edits: AtomicBool::new(self.has_edits.load(Ordering::Relaxed)),
            ..Survey::default()
        }
    }

    pub fn list(&self, files: &Files, folder: &Path) -> Listing {
        cached(&self.listings, folder.into(), || files.disk.list(folder).into())
    }

    pub fn tree(&self, files: &Files, top: &Path) -> Arc<Tree> {
        cached(&self.trees, top.to_owned(), || {
            Arc::new(Tree::walk(top, |folder| self.list(files, folder)))
        })
    }

    /// The markup files that name other files.
    pub fn includers(&self, files: &Files, folder: &Path, depth: Depth) -> Digests {
        self.take_in_edits(files);
        cached(&self.includers, (folder.to_owned(), depth), || match depth {
            Depth::Tree => self.digest_all(files, self.tree(files, folder).files().iter()),
            Depth::Folder => self.digest_all(files, regular_files(&self.list(files, folder))),
        })
    }

    /// As `includers` in one folder, without a look at some of its files.
    pub fn includers_except(
        &self,
        files: &Files,
        folder: &Path,
        passed_over: &FxHashSet<FileId>,
    ) -> Digests {
        self.take_in_edits(files);
        let is_wanted =
            |path: &&PathBuf| files.known(path).is_none_or(|file| !passed_over.contains(&file));
        self.digest_all(files, regular_files(&self.list(files, folder)).filter(is_wanted))
    }

    fn digest_all<'p>(&self, files: &Files, paths: impl Iterator<Item = &'p PathBuf>) -> Digests {
        let is_wanted = |path: &Path| is_source(files, path) && !tree::is_hidden(path);
        let budget = Budget::new();
        let digests = map_in_halves(&Vec::from_iter(paths), WORTH_A_THREAD, |path| {
            is_wanted(path).then(|| self.digest(files, path, &budget))?
        });
        digests.into_iter().flatten().collect()
    }

    fn digest(&self, files: &Files, path: &Path, budget: &Budget) -> Option<Arc<Digest>> {
        let digest_of = |source: &Source| Digest::of(path, &source.text).map(Arc::new);
        let file = files.known(path);
        if let Some(buffer) = file.and_then(|file| files.buffer(file)) {
            return digest_of(&buffer);
        }
        if let Some(digest) = self.known_digest(files, path) {
            return digest;
        }
        let in_memory = file.and_then(|file| Some((files.current(file)?, file)));
        let (stamp, digest) = match in_memory {
            Some((source, file)) => (files.stamp(file), digest_of(&source)),
            None => {
                let (stamp, source) = budget.read(files, path)?;
                (Some(stamp), digest_of(&source))
            }
        };
        let known = KnownDigest { digest: digest.clone(), stamp, is_doubted: false };
        lock(&self.digests).insert(path.into(), known);
        digest
    }

    /// `None` if the file has not been read as it is now.
    fn known_digest(&self, files: &Files, path: &Path) -> Option<Option<Arc<Digest>>> {
        let is_doubted = lock(&self.digests).get(path.as_os_str())?.is_doubted;
        let present = is_doubted.then(|| files.disk.stamp(path));
        let mut digests = lock(&self.digests);
        let known = digests.get_mut(path.as_os_str())?;
        if present == Some(known.stamp) {
            known.is_doubted = false;
        }
        (!known.is_doubted).then(|| known.digest.clone())
    }

    pub fn note_edit(&self) {
        self.has_edits.store(true, Ordering::Relaxed);
    }

    /// Few edits change what a file names, and asking the disk about all files again takes long.
    fn take_in_edits(&self, files: &Files) {
        let mut known = lock(&self.buffer_digests);
        if !self.has_edits.swap(false, Ordering::Relaxed) {
            return;
        }
        let digest = |buffer: &Arc<Source>| {
            (buffer.file, Digest::of(&files.path(buffer.file), &buffer.text))
        };
        let present: Vec<_> = files.buffers().iter().map(digest).collect();
        if present != *known {
            *known = present;
            self.forget_includers();
        }
    }

    fn forget_includers(&self) {
        lock(&self.digests).values_mut().for_each(|known| known.is_doubted = true);
        lock(&self.includers).clear();
    }

    /// Asks the disk again. Gives the tops of the trees in which a file has come or gone, of those
    /// that `is_watched`.
    pub fn refresh(&self, files: &Files, is_watched: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
        self.note_edit();
        self.forget_includers();
        lock(&self.listings).clear();
        let old = std::mem::take(&mut *lock(&self.trees));
        let has_changed = |(top, then): &(PathBuf, Arc<OnceLock<Arc<Tree>>>)| {
            is_watched(top)
                && then.get().is_some_and(|then| then.files() != self.tree(files, top).files())
        };
        old.into_iter().filter(has_changed).map(|(top, _)| top).collect()
    }
}
