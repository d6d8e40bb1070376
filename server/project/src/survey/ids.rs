//! One index of the ids in a repository, for the parts that no main file reaches. What the disk has
//! is indexed once, and the open buffers are laid over that at each question.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use files::{Files, Stamp};
use markup::sync::{fork, lock, map_in_halves};
use markup::{FileId, Source};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::documents::Structure;
use super::language::{nearest_first, suits};
use super::scan::{Definition, ids_and_links};
use super::tree::Tree;
use super::{Budget, WORTH_A_THREAD};

/// What one file has.
pub(super) struct FileIds {
    pub path: PathBuf,
    stamp: Option<Stamp>,
    pub definitions: Vec<Definition>,
    /// Sorted.
    links: Vec<SmolStr>,
    pub structure: Option<Box<Structure>>,
}

impl FileIds {
    fn of(path: &Path, stamp: Option<Stamp>, text: &str) -> Arc<FileIds> {
        let (definitions, links) = ids_and_links(text);
        let structure = Structure::of(path, text);
        Arc::new(FileIds { path: path.to_owned(), stamp, definitions, links, structure })
    }
}

#[derive(Default)]
struct Index {
    files: Vec<Arc<FileIds>>,
    /// By id in lower case, the indexes of a file and of its definition.
    definitions: FxHashMap<SmolStr, Vec<(u32, u32)>>,
    /// The indexes of the files, in the order of their paths.
    by_path: Vec<u32>,
}

impl Index {
    /// Files that have the stamps that they had for `old` are not read again.
    fn build(files: &Files, top: &Path, old: Option<Arc<Index>>) -> Arc<Index> {
        let tree = Tree::walk(top, |folder| files.disk.list(folder).into());
        let paths: Vec<_> =
            tree.files().iter().filter(|path| super::is_source(files, path)).collect();
        let earlier = old.iter().flat_map(|old| &old.files);
        let earlier: FxHashMap<_, _> = earlier.map(|file| (file.path.as_os_str(), file)).collect();
        let budget = Budget::new();
        let real_top = files.real(top);
        let scan = |path: &&PathBuf| {
            let known = earlier.get(path.as_os_str());
            if let Some(&known) = known.filter(|known| known.stamp == files.disk.stamp(path)) {
                return Some(known.clone());
            }
            if files.disk.is_link(path) && !files.real(path).starts_with(&real_top) {
                return None;
            }
            let (stamp, source) = budget.read(files, path)?;
            Some(FileIds::of(path, Some(stamp), &source.text))
        };
        let scanned: Vec<_> =
            map_in_halves(&paths, WORTH_A_THREAD, scan).into_iter().flatten().collect();
        let is_same = |old: &&Arc<Index>| {
            old.files.iter().map(Arc::as_ptr).eq(scanned.iter().map(Arc::as_ptr))
        };
        if let Some(same) = old.as_ref().filter(is_same) {
            return same.clone();
        }
        let mut definitions: FxHashMap<SmolStr, Vec<(u32, u32)>> = FxHashMap::default();
        for (file, file_index) in scanned.iter().zip(0..) {
            for (definition, index) in file.definitions.iter().zip(0..) {
                definitions
                    .entry(definition.id.to_ascii_lowercase().into())
                    .or_default()
                    .push((file_index, index));
            }
        }
        let mut by_path: Vec<_> = (0..scanned.len() as u32).collect();
        by_path.sort_by_key(|&file| scanned[file as usize].path.as_os_str());
        Arc::new(Index { files: scanned, definitions, by_path })
    }
}

#[derive(Clone, Default)]
struct Entry {
    index: Option<Arc<Index>>,
    is_current: bool,
}

/// A buffer's text, and what was found in it.
type Scanned = (Arc<Source>, Arc<FileIds>);

/// The indexes that have been asked for, by the top of their tree.
#[derive(Default)]
pub(crate) struct IdIndexes {
    entries: Mutex<FxHashMap<PathBuf, Entry>>,
    buffers: Mutex<FxHashMap<FileId, Scanned>>,
    building: Mutex<()>,
}

impl IdIndexes {
    pub fn fork(&self) -> IdIndexes {
        IdIndexes {
            entries: fork(&self.entries),
            buffers: fork(&self.buffers),
            building: Mutex::default(),
        }
    }

    pub fn mark_stale(&self) {
        lock(&self.entries).values_mut().for_each(|entry| entry.is_current = false);
    }

    pub fn is_stale(&self) -> bool {
        lock(&self.entries).values().any(|entry| !entry.is_current)
    }

    /// Notes that a tree's index is wanted.
    pub fn request(&self, top: &Path) {
        lock(&self.entries).entry(top.to_owned()).or_default();
    }

    /// Brings the wanted indexes up to date. True if any has changed.
    pub fn build(&self, files: &Files) -> bool {
        let _alone = lock(&self.building);
        let mut has_changed = false;
        let stale: Vec<_> = lock(&self.entries)
            .clone()
            .into_iter()
            .filter(|(_, entry)| !entry.is_current)
            .collect();
        for (top, Entry { index: old, .. }) in stale {
            // A change to the disk from here on makes it stale again.
            lock(&self.entries).entry(top.clone()).or_default().is_current = true;
            let new = Index::build(files, &top, old.clone());
            has_changed |= old.is_none_or(|old| !Arc::ptr_eq(&old, &new));
            lock(&self.entries).entry(top).or_default().index = Some(new);
        }
        has_changed
    }

    /// The ids as `viewer` sees them. `None` until the index is built.
    pub fn view(&self, files: &Files, top: &Path, viewer: &Path, folds_case: bool) -> Option<Ids> {
        let index = lock(&self.entries).get(top)?.index.clone()?;
        let mut scanned = lock(&self.buffers);
        let buffers = files.buffers();
        scanned.retain(|_, (then, _)| buffers.iter().any(|now| Arc::ptr_eq(now, then)));
        let mut open = Vec::new();
        for buffer in buffers {
            let path = files.path(buffer.file);
            if path.starts_with(top) && *path != *viewer {
                let scan = || (buffer.clone(), FileIds::of(&path, None, &buffer.text));
                open.push(scanned.entry(buffer.file).or_insert_with(scan).1.clone());
            }
        }
        Some(Ids { index, open, viewer: viewer.to_owned(), folds_case })
    }
}

/// The ids of a repository, but for those of one file and those of other languages than its own.
pub struct Ids {
    index: Arc<Index>,
    open: Vec<Arc<FileIds>>,
    viewer: PathBuf,
    folds_case: bool,
}

impl Ids {
    fn folder(&self) -> &Path {
        self.viewer.parent().unwrap_or(&self.viewer)
    }

    fn is_visible_on_disk(&self, file: &FileIds) -> bool {
        let is_it = |path: &PathBuf| path.as_os_str() == file.path.as_os_str();
        !is_it(&self.viewer) && !self.open.iter().any(|open| is_it(&open.path))
    }

    fn is_same(&self, a: &str, b: &str) -> bool {
        a == b || (self.folds_case && a.eq_ignore_ascii_case(b))
    }

    pub(super) fn file(&self, path: &Path) -> Option<&FileIds> {
        let Index { files, by_path, .. } = &*self.index;
        let on_disk = || {
            let path_of = |&file: &u32| files[file as usize].path.as_os_str();
            let at = by_path.binary_search_by_key(&path.as_os_str(), path_of).ok()?;
            Some(&files[by_path[at] as usize])
        };
        self.open.iter().find(|open| open.path == path).or_else(on_disk).map(Arc::as_ref)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = &FileIds> {
        let on_disk = self.index.files.iter().filter(|file| self.is_visible_on_disk(file));
        // Files of one folder follow each other, and have one language.
        let mut last: (Option<&Path>, bool) = (None, true);
        on_disk.chain(&self.open).map(Arc::as_ref).filter(move |file| {
            let folder = file.path.parent();
            if folder.map(Path::as_os_str) != last.0.map(Path::as_os_str) {
                last = (folder, suits(self.folder(), &file.path));
            }
            last.1
        })
    }

    /// The nearest first.
    pub fn definitions_of(&self, id: &str) -> Vec<(&Path, &Definition)> {
        let places =
            self.index.definitions.get(id.to_ascii_lowercase().as_str()).into_iter().flatten();
        let on_disk =
            places.map(|&(file, index)| (&*self.index.files[file as usize], index as usize));
        let on_disk = on_disk
            .filter(|(file, _)| self.is_visible_on_disk(file))
            .map(|(file, index)| (file, &file.definitions[index]));
        let open =
            self.open.iter().flat_map(|file| file.definitions.iter().map(move |it| (&**file, it)));
        let fits = |(file, it): &(&FileIds, &Definition)| {
            self.is_same(&it.id, id) && suits(self.folder(), &file.path)
        };
        let mut found: Vec<_> =
            on_disk.chain(open).filter(fits).map(|(file, it)| (file.path.as_path(), it)).collect();
        found.sort_by_cached_key(|(path, _)| nearest_first(self.folder(), path));
        found
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&Path, &Definition)> {
        self.files().flat_map(|file| file.definitions.iter().map(|it| (file.path.as_path(), it)))
    }

    pub fn files_linking_to(&self, id: &str) -> Vec<&Path> {
        let links = |file: &&FileIds| file.links.iter().any(|link| self.is_same(link, id));
        self.files().filter(links).map(|file| file.path.as_path()).collect()
    }

    /// Every markup file.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files().map(|file| file.path.as_path())
    }
}
