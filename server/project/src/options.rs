//! What the user, as opposed to the project, has set: flags, environment and editor settings.

use std::env;
use std::path::PathBuf;

use files::RealDisk;
use markup::Syntax;

use crate::system;

/// All paths are absolute. The default has no catalogs and allows no folder, which suits tests.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The workspace's folders, or the working directory. They may be read and searched.
    pub roots: Vec<PathBuf>,
    /// Catalogs that come before all others.
    pub catalogs: Vec<PathBuf>,
    /// Further folders that documents may read from.
    pub allowed: Vec<PathBuf>,
    /// Main files that the user has chosen, tried before any other.
    pub main_files: Vec<PathBuf>,
    /// Every file is its own main file.
    pub standalone: bool,
    /// No stand-in and no guess: the verdict is the reference validator's.
    pub strict: bool,
    /// Folders in which a file is sought that is not where it is named. They may be read.
    pub path: Vec<PathBuf>,
    pub baseline: BaselineChoice,
    /// The repository's ids are indexed by a job that the caller runs, and are unknown until then.
    pub index_in_background: bool,
    pub syntax: Option<Syntax>,
    /// A profile of `docbook-ls.toml`, in place of its default one. Empty for none.
    pub profile: Option<String>,
    pub xml_catalogs: Vec<PathBuf>,
    pub sgml_catalogs: Vec<PathBuf>,
    /// As `path`, for SGML alone.
    pub sgml_search_path: Vec<PathBuf>,
    /// Folders such as home and temporary ones, which belong to no one project.
    pub shared_folders: Vec<PathBuf>,
}

/// Which accepted diagnostics are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum BaselineChoice {
    /// Those of the project's baseline, if it has one.
    #[default]
    Project,
    File(PathBuf),
    None,
}

impl Options {
    /// With the catalogs of `XML_CATALOG_FILES` and `SGML_CATALOG_FILES` or, where those are unset,
    /// the system's; and with the folders of `SGML_SEARCH_PATH`.
    pub fn from_environment() -> Options {
        let here = files::Address::Local(env::current_dir().unwrap_or_default());
        let local = |reference: &str| here.join(reference).local();
        let xml_catalogs = match env::var("XML_CATALOG_FILES") {
            Ok(list) if local(&list).is_some_and(|path| path.is_file()) => {
                local(&list).into_iter().collect()
            }
            Ok(list) => list.split_whitespace().filter_map(local).collect(),
            Err(_) => system::catalogs(&RealDisk, Syntax::Xml),
        };
        let paths_in = |variable: &str| {
            let list = env::var_os(variable)?;
            Some(env::split_paths(&list).filter_map(|it| std::path::absolute(it).ok()).collect())
        };
        let sgml_catalogs = paths_in("SGML_CATALOG_FILES")
            .unwrap_or_else(|| system::catalogs(&RealDisk, Syntax::Sgml));
        let sgml_search_path = paths_in("SGML_SEARCH_PATH").unwrap_or_default();
        let mut shared_folders = vec![env::temp_dir(), "/tmp".into(), "/var/tmp".into()];
        shared_folders.extend(env::home_dir());
        Options {
            xml_catalogs,
            sgml_catalogs,
            sgml_search_path,
            shared_folders,
            ..Options::default()
        }
    }
}
