//! What all the documents of a workspace share: files, options, the catalogs that have been read,
//! and the survey.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::{Encoding, FileId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::Catalog;

use files::Files;

use crate::options::Options;
use crate::parsed::ParsedFiles;
use crate::survey::{IdIndexes, Listing, Survey};

use markup::sync::{fork, lock};

pub struct Project {
    pub files: Arc<Files>,
    pub options: Options,
    pub(crate) survey: Survey,
    pub(crate) ids: IdIndexes,
    pub(crate) parsed: ParsedFiles,
    /// The trees in which a stand-in has been sought. A book depends on each through the number of
    /// its top.
    watched_trees: Mutex<FxHashSet<PathBuf>>,

    catalogs: Mutex<FxHashMap<FileId, Option<Arc<Catalog>>>>,
    /// Catalogs and configuration files, present or not. A change to one starts everything anew.
    setup_files: Mutex<FxHashSet<FileId>>,
    /// Folders that the user's own catalogs have led to.
    trusted: Mutex<Vec<PathBuf>>,
    /// Those of the options, as they are spelt and with their links resolved.
    shared_folders: BTreeSet<PathBuf>,
}

impl Project {
    pub fn new(files: Arc<Files>, options: Options) -> Project {
        let spellings = |folder: &PathBuf| [folder.clone(), files.real(folder)];
        Project {
            shared_folders: options.shared_folders.iter().flat_map(spellings).collect(),
            files,
            options,

            survey: Survey::default(),
            ids: IdIndexes::default(),
            parsed: ParsedFiles::default(),
            watched_trees: Mutex::default(),
            catalogs: Mutex::default(),
            setup_files: Mutex::default(),
            trusted: Mutex::default(),
        }
    }

    /// A copy that knows all that this one does, and shares no later change with it.
    pub fn fork(&self) -> Project {
        Project {
            files: Arc::new(self.files.fork()),
            options: self.options.clone(),

            survey: self.survey.fork(),
            ids: self.ids.fork(),
            parsed: self.parsed.fork(),
            watched_trees: fork(&self.watched_trees),
            catalogs: fork(&self.catalogs),
            setup_files: fork(&self.setup_files),
            trusted: fork(&self.trusted),
            shared_folders: self.shared_folders.clone(),
        }
    }

    /// The folder that a file's references start from. An untitled buffer has the workspace's.
    pub fn folder_of(&self, file: FileId) -> PathBuf {
        let path = self.files.path(file);
        let folder = path.parent().filter(|folder| folder.has_root()).or(self
            .options
            .roots
            .first()
            .map(AsRef::as_ref));
        folder.map(Path::to_owned).unwrap_or_default()
    }

    pub(crate) fn list(&self, folder: &Path) -> Listing {
        self.survey.list(&self.files, folder)
    }

    /// The markup files under a folder, skipping hidden and generated folders.
    pub fn markup_files(&self, folder: &Path) -> Vec<PathBuf> {
        let mut files = self.all_files(folder);
        files.retain(|path| crate::survey::is_source(&self.files, path));
        files
    }

    /// As `markup_files`, for files of every kind.
    pub fn all_files(&self, folder: &Path) -> Vec<PathBuf> {
        let tree = crate::survey::Tree::walk(folder, |folder| self.files.disk.list(folder).into());
        tree.files().to_vec()
    }

    /// The number that changes when a file comes or goes under `top`.
    pub(crate) fn watch_tree(&self, top: &Path) -> FileId {
        let mut watched = lock(&self.watched_trees);
        if !watched.contains(top) {
            watched.insert(top.to_owned());
        }
        self.files.id(top)
    }

    /// Takes in that buffers have been edited.
    pub fn note_edit(&self) {
        self.survey.note_edit();
    }

    /// Takes in that the disk has changed. Gives the numbers of the watched trees in which a file
    /// has come or gone.
    pub fn note_change_on_disk(&self) -> Vec<FileId> {
        self.ids.mark_stale();
        let watched = lock(&self.watched_trees).clone();
        let changed = self.survey.refresh(&self.files, |top| watched.contains(top));
        changed.iter().map(|top| self.files.id(top)).collect()
    }

    /// The number on which those results depend that rest on the index of ids. It names no file.
    pub fn index_marker(&self) -> FileId {
        self.files.id(Path::new("index of ids"))
    }

    /// Whether `index_ids` has anything to do.
    pub fn needs_indexing(&self) -> bool {
        self.ids.is_stale()
    }

    /// Has the next `index_ids` compare the indexes with the disk.
    pub fn doubt_indexes(&self) {
        self.ids.mark_stale();
    }

    /// Brings the indexes of ids that have been asked for up to date. True if any has changed.
    pub fn index_ids(&self) -> bool {
        self.ids.build(&self.files)
    }

    /// Notes that the set-up depends on this path.
    pub fn setup_file(&self, path: &Path) -> FileId {
        let file = self.files.stamped_id(path);
        lock(&self.setup_files).insert(file);
        file
    }

    pub(crate) fn is_setup_file(&self, file: FileId) -> bool {
        lock(&self.setup_files).contains(&file)
    }

    /// Whether a file has a catalog's name, and neither was nor is one.
    pub(crate) fn is_catalog_in_name_only(&self, file: FileId) -> bool {
        !lock(&self.catalogs).contains_key(&file)
            && self.files.path(file).file_stem().is_some_and(|stem| stem == "catalog")
            && self.catalog(file).is_some_and(|catalog| catalog.foreign)
    }

    pub(crate) fn catalog(&self, file: FileId) -> Option<Arc<Catalog>> {
        let known = lock(&self.catalogs).get(&file).cloned();
        known.unwrap_or_else(|| {
            let source = self.files.load(file, Encoding::DETECT).ok();
            let catalog =
                source.map(|source| Arc::new(Catalog::parse(&source, &self.folder_of(file))));
            if catalog.as_ref().is_some_and(|catalog| catalog.foreign) {
                return catalog;
            }
            lock(&self.catalogs).entry(file).or_insert(catalog).clone()
        })
    }

    /// Allows a file, and the modules that may lie beside it, unless that would open up a home or
    /// temporary folder.
    pub(crate) fn trust(&self, file: &Path) {
        let folder = file.parent().filter(|folder| !self.is_shared_folder(folder)).unwrap_or(file);
        let mut trusted = lock(&self.trusted);
        if !trusted.iter().any(|known| folder.starts_with(known)) {
            trusted.push(folder.to_owned());
        }
    }

    pub(crate) fn is_trusted(&self, real: &Path) -> bool {
        lock(&self.trusted).iter().any(|folder| real.starts_with(folder))
    }

    /// Whether a folder belongs to no one project: the root, a home or temporary folder, or one
    /// above them.
    pub fn is_shared_folder(&self, folder: &Path) -> bool {
        let is_shared = |folder: &Path| {
            folder.parent().is_none()
                || self.shared_folders.iter().any(|shared| shared.starts_with(folder))
        };
        is_shared(folder) || is_shared(&self.files.real_folder(folder))
    }

    /// A folder and its parents up to the repository's root, and whether there is one. Shared
    /// folders are left out.
    pub fn project_folders(&self, start: &Path) -> (Vec<PathBuf>, bool) {
        let mut folders = Vec::new();
        for folder in start.ancestors().take_while(|folder| folder.has_root()) {
            let shared = self.is_shared_folder(folder);
            if shared && folder != start {
                break;
            }
            folders.push(folder.to_owned());
            let marked = |name: &&str| self.files.disk.stamp(&folder.join(name)).is_some();
            if !shared && [".git", ".hg", ".svn", ".jj"].iter().any(marked) {
                return (folders, true);
            }
        }
        (folders, false)
    }
}
