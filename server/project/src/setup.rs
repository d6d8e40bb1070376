//! What holds for the main files of one folder: configuration, catalogs, and the folders they may read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::{Code, Diagnostic, Encoding, FileId, Location, Source, Syntax};

use files::{Address, normalize};
use markup::Span;
use markup::sync::{fork, lock};
use rustc_hash::FxHashMap;

use crate::catalog::Catalog;
use crate::config::{CONFIG_FILE, Config, Profile};
use crate::head::Head;
use crate::project::Project;
use crate::sandbox::Sandbox;

const CATALOG_NAMES: [&str; 3] = ["catalog.xml", "catalog", "share/xml/catalog.xml"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Named by a flag or an editor setting.
    User,
    /// Part of the project, so it cannot widen what may be read.
    Project,
    System(Syntax),
}

/// What a set-up is made from, beside the options.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SetupKey {
    pub folder: PathBuf,
    /// Those that a main file itself names.
    pub own_catalogs: Vec<PathBuf>,
}

pub struct Setup {
    pub key: SetupKey,
    pub config: Config,
    pub config_folder: Option<PathBuf>,
    pub catalogs: Vec<(PathBuf, Origin)>,
    /// The active profile and its name.
    pub profile: Option<(String, Profile)>,
    /// The folder and its parents, as far as the project goes.
    pub folders: Vec<PathBuf>,
    pub in_repository: bool,
    pub encoding: Encoding,
    pub diagnostics: Vec<Diagnostic>,
    /// Faults with no file to show them in.
    pub notices: Vec<(Code, String)>,
    pub sandbox: Sandbox,
    /// The texts that `diagnostics` refer to, which must stay in memory.
    sources: Vec<Arc<Source>>,
}

impl Setup {
    pub fn new(project: &Project, key: SetupKey) -> Setup {
        let (options, files) = (&project.options, &project.files);
        let (folders, in_repository) = project.project_folders(&key.folder);
        let mut found = Vec::new();
        let mut with_catalog = Vec::new();
        for (folder, name) in
            folders.iter().flat_map(|folder| CATALOG_NAMES.map(|name| (folder, name)))
        {
            let file = project.setup_file(&folder.join(name));
            let inside = files.exists(file)
                && files.real_path(file).starts_with(files.real(&folders[folders.len() - 1]));
            if inside && project.catalog(file).is_some_and(|catalog| !catalog.foreign) {
                found.push(folder.join(name));
                with_catalog.push(folder.clone());
            }
        }
        let sandbox = Sandbox::new(project, &folders, in_repository, &with_catalog);
        let mut setup = Setup {
            key: key.clone(),
            config: Config::default(),
            config_folder: None,
            catalogs: Vec::new(),
            profile: None,
            folders,
            in_repository,
            encoding: Encoding::LATIN_1,
            diagnostics: Vec::new(),
            notices: Vec::new(),
            sources: Vec::new(),
            sandbox,
        };
        setup.read_config(project);
        let configured: Vec<_> =
            setup.config.catalogs.0.iter().filter_map(|name| setup.config_path(name)).collect();
        let lists = [
            (&options.catalogs, Origin::User),
            (&configured, Origin::Project),
            (&key.own_catalogs, Origin::Project),
            (&found, Origin::Project),
            (&options.xml_catalogs, Origin::System(Syntax::Xml)),
            (&options.sgml_catalogs, Origin::System(Syntax::Sgml)),
        ];
        let mut seen = Vec::new();
        for (path, origin) in
            lists.iter().flat_map(|(paths, origin)| paths.iter().map(|path| (path, *origin)))
        {
            setup.catalogs.push((path.clone(), origin));
            setup.check_catalog(project, path, origin, &mut seen);
        }
        let text =
            |diagnostic: &Diagnostic| files.load(diagnostic.location.file, Encoding::LATIN_1).ok();
        setup.sources = setup.diagnostics.iter().filter_map(text).collect();
        setup
    }

    fn read_config(&mut self, project: &Project) {
        let files = &project.files;
        let candidates = self
            .folders
            .iter()
            .map(|folder| (folder, project.setup_file(&folder.join(CONFIG_FILE))));
        let present = candidates.into_iter().find(|&(_, file)| files.exists(file));
        let mut place = None;
        if let Some((folder, file)) = present
            && self.sandbox.allows_in(project, file, folder)
            && let Ok(source) = files.load(file, Encoding::LATIN_1)
        {
            self.config = Config::parse(&source, &mut self.diagnostics);
            self.config_folder = Some(folder.clone());
            self.encoding = self.config.fallback_encoding();
            place = Some(Location::new(file, 0, 0));
        }
        for name in &self.config.main.0 {
            let absent =
                self.config_path(name).is_some_and(|path| files.disk.stamp(&path).is_none());
            let message = || format!("the main file `{name}` does not exist");
            self.diagnostics.extend(
                place
                    .filter(|_| absent)
                    .map(|at| Diagnostic::new(Code::BrokenConfiguration, at, message())),
            );
        }
        let name = project
            .options
            .profile
            .as_ref()
            .or(self.config.profile.as_ref())
            .filter(|name| !name.is_empty());
        self.profile =
            name.and_then(|name| Some((name.clone(), self.config.profiles.get(name)?.clone())));
        if let Some(name) = name.filter(|_| self.profile.is_none()) {
            self.notices.push((
                Code::BrokenConfiguration,
                format!("{CONFIG_FILE} has no profile `{name}`"),
            ));
        }
    }

    pub fn config_path(&self, name: &str) -> Option<PathBuf> {
        Some(normalize(&self.config_folder.as_ref()?.join(name)))
    }

    /// Warns of a broken catalog. The system's own tree of catalogs is large, and is read only when needed.
    fn check_catalog(
        &mut self,
        project: &Project,
        path: &Path,
        origin: Origin,
        seen: &mut Vec<PathBuf>,
    ) {
        if seen.iter().any(|known| known == path) || seen.len() > 500 {
            return;
        }
        seen.push(path.to_owned());
        let Some(catalog) = self.catalog(project, path, origin) else {
            let message = format!("the catalog `{}` is missing or cannot be read", path.display());
            return self.notices.push((Code::BrokenCatalog, message));
        };
        self.diagnostics.extend(catalog.fault.clone());
        if !matches!(origin, Origin::System(_)) {
            catalog.references().for_each(|next| self.check_catalog(project, &next, origin, seen));
        }
    }

    pub(crate) fn catalog(
        &self,
        project: &Project,
        path: &Path,
        origin: Origin,
    ) -> Option<Arc<Catalog>> {
        let file = project.setup_file(path);
        (origin != Origin::Project || self.sandbox.allows(project, file))
            .then(|| project.catalog(file))?
    }

    /// A file's text. One that has just vanished reads as empty until the change is taken in.
    pub fn source_or_empty(&self, project: &Project, file: FileId) -> Arc<Source> {
        let read = project.files.load(file, self.encoding);
        read.unwrap_or_else(|_| Arc::new(Source::from_text(file, String::new())))
    }
}

/// The set-ups that have been made.
#[derive(Default)]
pub struct Setups(Mutex<FxHashMap<SetupKey, Arc<Setup>>>);

impl Setups {
    pub fn fork(&self) -> Setups {
        Setups(fork(&self.0))
    }

    pub fn for_file(&self, project: &Project, file: FileId) -> Arc<Setup> {
        self.get(project, SetupKey { folder: project.folder_of(file), own_catalogs: Vec::new() })
    }

    /// As `for_file`, with the catalogs that the file names before its DOCTYPE (XML Catalogs 1.1, section 5.1).
    pub fn for_main(&self, project: &Project, file: FileId) -> Arc<Setup> {
        let source = self.for_file(project, file).source_or_empty(project, file);
        let folder = project.folder_of(file);
        let locate =
            |name: &Span| Address::Local(folder.clone()).join(name.of(&source.text)).local();
        let own_catalogs = Head::scan(&source.text, 0).catalogs.iter().filter_map(locate).collect();
        self.get(project, SetupKey { folder, own_catalogs })
    }

    fn get(&self, project: &Project, key: SetupKey) -> Arc<Setup> {
        let known = lock(&self.0).get(&key).cloned();
        known.unwrap_or_else(|| {
            let setup = Arc::new(Setup::new(project, key.clone()));
            lock(&self.0).entry(key).or_insert(setup).clone()
        })
    }

    /// Whether a change to this file changes a set-up. A chapter that happens to be called `catalog.xml` does not,
    /// for as long as it is no catalog.
    pub fn depend_on(&self, project: &Project, file: FileId) -> bool {
        let has_it = |setup: &Arc<Setup>| {
            setup.catalogs.iter().any(|(path, _)| project.files.id(path) == file)
        };
        project.is_setup_file(file)
            && (lock(&self.0).values().any(has_it) || !project.is_catalog_in_name_only(file))
    }
}
