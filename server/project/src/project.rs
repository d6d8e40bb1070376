//! What all the documents of a workspace share: files, options, and the catalogs that have been read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::{Encoding, FileId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::Catalog;

use files::Files;

use crate::options::Options;

use markup::sync::{fork, lock};

pub struct Project {
    pub files: Arc<Files>,
    pub options: Options,

    catalogs: Mutex<FxHashMap<FileId, Option<Arc<Catalog>>>>,
    /// Catalogs and configuration files, present or not. A change to one starts everything anew.
    setup_files: Mutex<FxHashSet<FileId>>,
    /// Folders that the user's own catalogs have led to.
    trusted: Mutex<Vec<PathBuf>>,
}

impl Project {
    pub fn new(files: Arc<Files>, options: Options) -> Project {
        Project {
            files,
            options,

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

            catalogs: fork(&self.catalogs),
            setup_files: fork(&self.setup_files),
            trusted: fork(&self.trusted),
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

    /// Notes that the set-up depends on this path.
    pub fn setup_file(&self, path: &Path) -> FileId {
        let file = self.files.id(path);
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
            let source = self.files.load(file, Encoding::LATIN_1).ok();
            let catalog =
                source.map(|source| Arc::new(Catalog::parse(&source, &self.folder_of(file))));
            if catalog.as_ref().is_some_and(|catalog| catalog.foreign) {
                return catalog;
            }
            lock(&self.catalogs).entry(file).or_insert(catalog).clone()
        })
    }

    /// Allows a file, and the modules that may lie beside it, unless that would open up a home or temporary folder.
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

    /// Whether a folder belongs to no one project: the root, a home or temporary folder, or one above them.
    pub fn is_shared_folder(&self, folder: &Path) -> bool {
        folder.parent().is_none()
            || self.options.shared_folders.iter().any(|shared| shared.starts_with(folder))
    }

    /// A folder and its parents up to the repository's root, and whether there is one. Shared folders are left out.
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
