//! What holds for the main files of one folder: configuration, catalogs, and the folders they may
//! read.

mod faults;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use markup::{Code, Diagnostic, Encoding, FileId, Location, Source, Syntax};

use files::{Address, normalize};
use markup::Span;
use markup::sync::{fork, lock};
use rustc_hash::FxHashMap;

use crate::baseline::Baseline;
use crate::catalog::Catalog;
use crate::config::{CONFIG_FILE, Config, Profile};
use crate::daps::{self, Build};
use crate::head::{Head, syntax_of};
use crate::options::BaselineChoice;
use crate::project::Project;
use crate::sandbox::Sandbox;
use crate::survey::Ids;
use faults::{CatalogFaults, sources_of};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The baseline that needs no setting.
const BASELINE_FILE: &str = "docbook-ls.baseline";
/// Outside a repository, a workspace counts as the project of folders this far below it.
const MAX_WORKSPACE_DEPTH: usize = 2;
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
    /// The build whose profile applies unless another is named.
    pub build: Option<String>,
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
    /// The folder under which stand-ins, entity files and ids are sought. `None` where nothing may
    /// be guessed.
    pub top: Option<PathBuf>,
    /// From `--path`, then from the `path` setting.
    pub path: Vec<PathBuf>,
    pub baseline: Option<(PathBuf, Baseline)>,
    pub(crate) generated: Gitignore,
    builds: OnceLock<Vec<Build>>,
    /// Of the system's catalogs for each syntax, once a document of that syntax has asked.
    xml_faults: OnceLock<CatalogFaults>,
    sgml_faults: OnceLock<CatalogFaults>,
    /// The texts that `diagnostics` refer to, which must stay in memory.
    sources: Vec<Arc<Source>>,
}

impl Setup {
    pub fn new(project: &Project, key: SetupKey) -> Setup {
        let options = &project.options;
        let files = &project.files;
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
            top: survey_top(project, &folders, in_repository),
            path: options.path.clone(),
            baseline: None,
            generated: Gitignore::empty(),
            builds: OnceLock::new(),
            xml_faults: OnceLock::new(),
            sgml_faults: OnceLock::new(),
            key: key.clone(),
            config: Config::default(),
            config_folder: None,
            catalogs: Vec::new(),
            profile: None,
            folders,
            in_repository,
            encoding: if options.strict { Encoding::LATIN_1 } else { Encoding::DETECT },
            diagnostics: Vec::new(),
            notices: Vec::new(),
            sources: Vec::new(),
            sandbox,
        };
        setup.read_config(project);
        setup.choose_profile(project);
        setup.read_baseline(project);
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
        for (paths, origin) in lists {
            setup.catalogs.extend(paths.iter().map(|path| (path.clone(), origin)));
        }
        let faults = setup.check_catalogs(project, |origin| !matches!(origin, Origin::System(_)));
        setup.diagnostics.extend(faults.diagnostics);
        setup.notices.extend(faults.notices);
        setup.sources = sources_of(project, &setup.diagnostics);
        setup
    }

    fn read_config(&mut self, project: &Project) {
        let files = &project.files;
        let candidates = self
            .folders
            .iter()
            .map(|folder| (folder, project.setup_file(&folder.join(CONFIG_FILE))));
        let present = candidates.into_iter().find(|&(_, file)| files.exists(file));
        let Some((folder, file)) =
            present.filter(|(folder, file)| self.sandbox.allows_in(project, *file, folder))
        else {
            return;
        };
        let Ok(source) = files.load(file, Encoding::DETECT) else { return };
        self.config = Config::parse(&source, &mut self.diagnostics);
        self.config_folder = Some(folder.clone());
        if self.config.encoding.is_some() {
            self.encoding = self.config.fallback_encoding();
        }
        self.path.extend(self.config.path.0.iter().map(|name| normalize(&folder.join(name))));

        let mut complaints = Vec::new();
        let is_absent = |name: &&String| files.disk.stamp(&normalize(&folder.join(name))).is_none();
        for name in self
            .config
            .main
            .0
            .iter()
            .filter(|name| !name.contains(['*', '?', '[', '{']))
            .filter(is_absent)
        {
            complaints.push((name, format!("the main file `{name}` does not exist")));
        }
        let mut generated = GitignoreBuilder::new(folder);
        for pattern in &self.config.generated.0 {
            if let Err(error) = generated.add_line(None, pattern.trim_start_matches("./")) {
                complaints.push((pattern, format!("this pattern is not used: {error}")));
            }
        }
        self.generated = generated.build().unwrap_or_else(|_| Gitignore::empty());
        for (value, message) in complaints {
            let start = source.text.find(value.as_str());
            let place = start.map_or(Location::new(file, 0, 0), |start| {
                Location::new(file, start, start + value.len())
            });
            self.diagnostics.push(Diagnostic::new(Code::BrokenConfiguration, place, message));
        }
    }

    fn choose_profile(&mut self, project: &Project) {
        let named = project
            .options
            .profile
            .as_ref()
            .or(self.config.profile.as_ref())
            .or(self.key.build.as_ref());
        let Some(name) = named.filter(|name| !name.is_empty()) else { return };
        match self.profile_named(project, name) {
            Some(profile) => self.profile = Some((name.clone(), profile)),
            None => self.notices.push((
                Code::BrokenConfiguration,
                format!("{CONFIG_FILE} has no profile `{name}`"),
            )),
        }
        let build = self.builds.get().into_iter().flatten().find(|build| build.name == *name);
        if let Some(build) = build.filter(|build| project.files.disk.stamp(&build.main).is_none()) {
            let message = format!(
                "`{name}` builds `{}`, which does not exist",
                files::file_name(&build.main)
            );
            self.notices.push((Code::BrokenConfiguration, message));
        }
    }

    /// A profile of the configuration, that of a build, or one that the name spells out.
    pub fn profile_named(&self, project: &Project, name: &str) -> Option<Profile> {
        let of_build = || {
            self.builds(project)
                .iter()
                .find(|build| build.name == name)
                .map(|build| build.profile.clone())
        };
        self.config
            .profiles
            .get(name)
            .cloned()
            .or_else(|| Profile::spelt_out(name))
            .or_else(of_build)
    }

    fn read_baseline(&mut self, project: &Project) {
        let by_name = || {
            let mut paths = self.folders.iter().map(|folder| folder.join(BASELINE_FILE));
            paths.find(|path| project.files.exists(project.setup_file(path)))
        };
        let configured = self.config.baseline.as_ref().and_then(|name| self.config_path(name));
        let (path, is_users) = match &project.options.baseline {
            BaselineChoice::File(path) => (Some(path.clone()), true),
            BaselineChoice::Project if !project.options.strict => {
                (configured.or_else(by_name), false)
            }
            _ => (None, false),
        };
        let Some(path) = path else { return };
        let file = project.setup_file(&path);
        let is_allowed = is_users
            || self.folders.iter().any(|folder| self.sandbox.allows_in(project, file, folder));
        let source = is_allowed.then(|| project.files.load(file, Encoding::DETECT).ok()).flatten();
        let why = match source.map(|source| Baseline::parse(&path, &source.text)) {
            Some(Ok(baseline)) => return self.baseline = Some((path, baseline)),
            Some(Err(error)) => error.to_string(),
            None => "it is missing or cannot be read".to_owned(),
        };
        self.notices.push((
            Code::BrokenConfiguration,
            format!("the baseline `{}` is not used: {why}", files::file_name(&path)),
        ));
    }

    /// What the project's toolchain builds.
    pub fn builds(&self, project: &Project) -> &[Build] {
        self.builds.get_or_init(|| daps::builds(project, &self.sandbox, &self.folders))
    }

    /// The build of a main file, if all its builds have one profile.
    fn only_build_of(&self, project: &Project, main: FileId) -> Option<&Build> {
        let path = project.files.path(main);
        let mut builds = self.builds(project).iter().filter(|build| *build.main == *path);
        let first = builds.next().filter(|first| first.profile != Profile::default())?;
        builds.all(|other| other.profile == first.profile).then_some(first)
    }

    /// Has the next indexing cover this repository.
    pub fn request_ids(&self, project: &Project) {
        self.top.iter().for_each(|top| project.ids.request(top));
    }

    /// The ids in the repository's other files. `None` while they are being indexed, or where
    /// nothing may be guessed.
    pub fn ids(&self, project: &Project, file: FileId, syntax: Syntax) -> Option<Ids> {
        let top = self.top.as_ref()?;
        self.request_ids(project);
        if !project.options.index_in_background {
            project.index_ids();
        }
        project.ids.view(&project.files, top, &project.files.path(file), syntax == Syntax::Sgml)
    }

    pub fn config_path(&self, name: &str) -> Option<PathBuf> {
        Some(normalize(&self.config_folder.as_ref()?.join(name)))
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

/// The repository. Outside one, the workspace if that is near, else the parent folder.
fn survey_top(project: &Project, folders: &[PathBuf], in_repository: bool) -> Option<PathBuf> {
    let is_root = |folder: &&PathBuf| project.options.roots.contains(folder);
    let workspace = || folders.iter().take(MAX_WORKSPACE_DEPTH + 1).find(is_root);
    let is_in_workspace =
        |folder: &&PathBuf| project.options.roots.iter().any(|root| folder.starts_with(root));
    let top = if in_repository {
        folders.last()
    } else {
        workspace().or(folders.get(1).filter(is_in_workspace)).or(folders.first())
    };
    top.filter(|top| !project.options.strict && !project.is_shared_folder(top)).cloned()
}

/// The set-ups that have been made.
#[derive(Default)]
pub struct Setups(Mutex<FxHashMap<SetupKey, Arc<Setup>>>);

impl Setups {
    pub fn fork(&self) -> Setups {
        Setups(fork(&self.0))
    }

    pub fn for_file(&self, project: &Project, file: FileId) -> Arc<Setup> {
        self.get(
            project,
            SetupKey { folder: project.folder_of(file), own_catalogs: Vec::new(), build: None },
        )
    }

    /// As `for_file`, with the catalogs that the file names before its DOCTYPE (XML Catalogs 1.1,
    /// section 5.1).
    pub fn for_main(&self, project: &Project, file: FileId) -> Arc<Setup> {
        let plain = self.for_file(project, file);
        let source = plain.source_or_empty(project, file);
        let folder = project.folder_of(file);
        let locate =
            |name: &Span| Address::Local(folder.clone()).join(name.of(&source.text)).local();
        let head = Head::scan(&source.text, 0);
        let own_catalogs = head.catalogs.iter().filter_map(locate).collect();
        // DAPS builds only XML.
        let is_xml = syntax_of(&source.text, &head, &project.files.path(file)) == Syntax::Xml;
        let may_be_built = is_xml && !project.options.strict;
        let build = may_be_built.then(|| plain.only_build_of(project, file)).flatten();
        self.get(
            project,
            SetupKey { folder, own_catalogs, build: build.map(|build| build.name.clone()) },
        )
    }

    fn get(&self, project: &Project, key: SetupKey) -> Arc<Setup> {
        let known = lock(&self.0).get(&key).cloned();
        known.unwrap_or_else(|| {
            let setup = Arc::new(Setup::new(project, key.clone()));
            lock(&self.0).entry(key).or_insert(setup).clone()
        })
    }

    /// Whether a change to this file changes a set-up. A chapter that happens to be called
    /// `catalog.xml` does not, for as long as it is no catalog.
    pub fn depend_on(&self, project: &Project, file: FileId) -> bool {
        let has_it = |setup: &Arc<Setup>| {
            setup.catalogs.iter().any(|(path, _)| project.files.id(path) == file)
        };
        project.is_setup_file(file)
            && (lock(&self.0).values().any(has_it) || !project.is_catalog_in_name_only(file))
    }
}
