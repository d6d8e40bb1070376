//! What a document may read. Nothing inside a project can widen it.

use std::path::{Path, PathBuf};

use files::is_markup_name;
use markup::wording::excerpt;
use markup::{Code, FileId};
use schema::dtd::Unresolved;

use crate::project::Project;

/// Whether a path, with its links resolved, is in one of the system's schema folders.
pub fn is_system_path(real: &Path) -> bool {
    crate::system::holds_schemas(real)
}

/// The read policy for the documents of one folder. All its paths have their links resolved.
pub struct Sandbox {
    readable: Vec<PathBuf>,
    /// The documents' folder and its parents, shared folders aside.
    parents: Vec<PathBuf>,
    in_repository: bool,
}

impl Sandbox {
    /// `folders` are the documents' folder and its parents, and `with_catalog` those that have a
    /// catalog.
    pub(crate) fn new(
        project: &Project,
        folders: &[PathBuf],
        in_repository: bool,
        with_catalog: &[PathBuf],
    ) -> Sandbox {
        let options = &project.options;
        let real = |folder: &PathBuf| project.files.real_folder(folder);
        let repository = if in_repository { folders.last() } else { None };
        let searched = options.path.iter().chain(&options.sgml_search_path);
        let named_by_user = options.roots.iter().chain(&options.allowed).chain(searched);
        let own = folders.first().into_iter().chain(repository).chain(with_catalog);
        let parents = folders.iter().filter(|folder| !project.is_shared_folder(folder));
        Sandbox {
            readable: named_by_user.chain(own).map(real).collect(),
            parents: parents.map(real).collect(),
            in_repository,
        }
    }

    pub fn allows(&self, project: &Project, file: FileId) -> bool {
        self.allows_path(project, &project.files.real_path(file))
    }

    pub fn allows_path(&self, project: &Project, real: &Path) -> bool {
        self.readable.iter().any(|folder| real.starts_with(folder))
            || is_system_path(real)
            || project.is_trusted(real)
    }

    /// A markup file in a parent folder of the project may be taken for a main file, too.
    pub fn allows_as_main(&self, project: &Project, file: FileId) -> bool {
        let real = project.files.real_path(file);
        let is_in_parent = self.parents.iter().any(|folder| real.starts_with(folder));
        self.allows_path(project, &real) || (is_markup_name(&real) && is_in_parent)
    }

    /// Outside a repository, a relative path may lead to any markup file, such as
    /// `../common/names.ent`.
    pub(crate) fn allows_relative(&self, project: &Project, path: &Path, file: FileId) -> bool {
        !self.in_repository
            && is_markup_name(path)
            && is_markup_name(&project.files.real_path(file))
    }

    /// A file that configures a folder, such as `docbook-ls.toml`, must not be a link that leads
    /// out of it.
    pub(crate) fn allows_in(&self, project: &Project, file: FileId, folder: &Path) -> bool {
        let files = &project.files;
        self.allows(project, file) || files.real_path(file).starts_with(files.real(folder))
    }
}

pub fn forbidden(name: &str) -> Unresolved {
    let message = format!(
        "`{}` is outside the project, so it is not read; to allow its folder, use `--allow` or the \
         editor setting `allowedFolders`",
        excerpt(name)
    );
    Unresolved { code: Code::ForbiddenFile, name: name.into(), message }
}
