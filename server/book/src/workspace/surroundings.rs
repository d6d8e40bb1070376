//! The project around a file that is in no book, such as a PO file, for seeking its book.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::EntryKind;
use markup::FileId;
use project::Setup;
use project::config::Config;

use super::Workspace;
use crate::prolog::Library;

pub struct Surroundings<'a> {
    library: &'a Library,
    setup: Arc<Setup>,
}

impl Workspace {
    pub fn surroundings(&self, file: FileId) -> Surroundings<'_> {
        Surroundings { library: &self.library, setup: self.library.setup_for(file) }
    }

    /// The files under a folder with one of these extensions, that its documents may read.
    pub fn files_by_extension(&self, folder: &Path, extensions: &[&str]) -> Vec<FileId> {
        let mut paths = self.library.all_files(folder);
        paths.retain(|path| files::has_extension(path, extensions));
        let is_allowed =
            |&file: &FileId| self.library.setup_for(file).sandbox.allows(&self.library, file);
        paths.iter().map(|path| self.file_id(path)).filter(is_allowed).collect()
    }
}

impl Surroundings<'_> {
    /// The file's folder and its parents, as far as the project goes.
    pub fn folders(&self) -> &[PathBuf] {
        &self.setup.folders
    }

    /// The root of the repository, if the file is in one.
    pub fn repository(&self) -> Option<&Path> {
        self.setup.folders.last().filter(|_| self.setup.in_repository).map(PathBuf::as_path)
    }

    pub fn config(&self) -> &Config {
        &self.setup.config
    }

    /// A path from the configuration, made absolute.
    pub fn config_path(&self, name: &str) -> Option<PathBuf> {
        self.setup.config_path(name)
    }

    /// The documents that a name or a glob in the configuration stands for.
    pub fn configured_documents(&self, entry: &str) -> Vec<FileId> {
        let Some(folder) = &self.setup.config_folder else { return Vec::new() };
        let paths = project::main_files(self.library, folder, entry);
        paths.iter().filter_map(|path| self.document(path)).collect()
    }

    pub fn list(&self, folder: &Path) -> Vec<(PathBuf, EntryKind)> {
        self.library.files.disk.list(folder)
    }

    /// The file at a path, if there is one that may be taken for a main file.
    pub fn document(&self, path: &Path) -> Option<FileId> {
        let files = &self.library.files;
        let is_file = files.disk.stamp(path).is_some_and(|stamp| stamp.kind == EntryKind::File);
        let file = is_file.then(|| files.id(path))?;
        self.setup.sandbox.allows_as_main(self.library, file).then_some(file)
    }
}
