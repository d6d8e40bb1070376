//! What all the books of a workspace share: files, options, and caches of what was made from them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::{Encoding, FileId, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::Address;
use crate::catalog::Catalog;
use crate::discovery::{self, Shape};
use crate::files::Files;
use crate::head::Head;
use crate::options::Options;
use crate::prolog::PrologCache;
use crate::setup::{Setup, SetupKey};
use crate::sync::{fork, lock};

pub(crate) struct Library {
    pub files: Arc<Files>,
    pub options: Options,
    pub prologs: PrologCache,
    setups: Mutex<FxHashMap<SetupKey, Arc<Setup>>>,
    catalogs: Mutex<FxHashMap<FileId, Option<Arc<Catalog>>>>,
    /// Catalogs and configuration files, present or not. A change to one starts everything anew.
    setup_files: Mutex<FxHashSet<FileId>>,
    /// Folders that the user's own catalogs have led to.
    trusted: Mutex<Vec<PathBuf>>,
}

impl Library {
    pub fn new(files: Arc<Files>, options: Options) -> Library {
        Library {
            files,
            options,
            prologs: PrologCache::default(),
            setups: Mutex::default(),
            catalogs: Mutex::default(),
            setup_files: Mutex::default(),
            trusted: Mutex::default(),
        }
    }

    /// A copy that knows all that this one does, and shares no later change with it.
    pub fn fork(&self) -> Library {
        Library {
            files: Arc::new(self.files.fork()),
            options: self.options.clone(),
            prologs: self.prologs.fork(),
            setups: fork(&self.setups),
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

    pub fn setup_for(&self, file: FileId) -> Arc<Setup> {
        self.setup(SetupKey { folder: self.folder_of(file), own_catalogs: Vec::new() })
    }

    /// As `setup_for`, with the catalogs that the file names before its DOCTYPE (XML Catalogs 1.1, section 5.1).
    pub fn setup_for_main(&self, file: FileId) -> Arc<Setup> {
        let (source, folder) =
            (self.source_or_empty(file, &self.setup_for(file)), self.folder_of(file));
        let locate =
            |name: &Span| Address::Local(folder.clone()).join(name.of(&source.text)).local();
        let own_catalogs = Head::scan(&source.text, 0).catalogs.iter().filter_map(locate).collect();
        self.setup(SetupKey { folder, own_catalogs })
    }

    fn setup(&self, key: SetupKey) -> Arc<Setup> {
        let known = lock(&self.setups).get(&key).cloned();
        known.unwrap_or_else(|| {
            let setup = Arc::new(Setup::new(self, key.clone()));
            lock(&self.setups).entry(key).or_insert(setup).clone()
        })
    }

    /// A file's text. One that has just vanished reads as empty until the change is taken in.
    pub fn source_or_empty(&self, file: FileId, setup: &Setup) -> Arc<Source> {
        self.files
            .load(file, setup.encoding)
            .unwrap_or_else(|_| Arc::new(Source::from_text(file, String::new())))
    }

    pub fn shape(&self, file: FileId) -> Shape {
        discovery::shape(
            &self.source_or_empty(file, &self.setup_for(file)).text,
            &self.files.path(file),
        )
    }

    /// Notes that the set-up depends on this path.
    pub fn setup_file(&self, path: &Path) -> FileId {
        let file = self.files.id(path);
        lock(&self.setup_files).insert(file);
        file
    }

    /// Whether a change to this file changes the set-up. A chapter that happens to be called `catalog.xml` does not,
    /// for as long as it is no catalog.
    pub fn is_setup_file(&self, file: FileId) -> bool {
        let named = || {
            lock(&self.setups)
                .values()
                .any(|setup| setup.catalogs.iter().any(|(path, _)| self.files.id(path) == file))
        };
        let passed_over = || {
            !lock(&self.catalogs).contains_key(&file)
                && self.files.path(file).file_stem().is_some_and(|stem| stem == "catalog")
        };
        let is_foreign = || self.catalog(file).is_some_and(|catalog| catalog.foreign);
        let watched = lock(&self.setup_files).contains(&file);
        watched && (named() || !passed_over() || !is_foreign())
    }

    pub fn catalog(&self, file: FileId) -> Option<Arc<Catalog>> {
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
    pub fn trust(&self, file: &Path) {
        let folder = file.parent().filter(|folder| !self.is_shared_folder(folder)).unwrap_or(file);
        let mut trusted = lock(&self.trusted);
        if !trusted.iter().any(|known| folder.starts_with(known)) {
            trusted.push(folder.to_owned());
        }
    }

    pub fn is_trusted(&self, real: &Path) -> bool {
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
