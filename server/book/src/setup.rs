//! What holds for the main files of one folder: configuration, catalogs, and the folders they may read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Code, Diagnostic, Encoding, FileId, Location, Source, Syntax};

use crate::address::normalize;
use crate::catalog::Catalog;
use crate::config::{CONFIG_FILE, Config, Profile};
use crate::library::Library;

const CATALOG_NAMES: [&str; 3] = ["catalog.xml", "catalog", "share/xml/catalog.xml"];
pub(crate) const SYSTEM_FOLDERS: [&str; 11] = [
    "/usr/share/xml",
    "/usr/share/sgml",
    "/usr/share/linuxdoc-tools",
    "/usr/local/share/xml",
    "/usr/local/share/sgml",
    "/usr/lib/sgml",
    "/etc/xml",
    "/etc/sgml",
    "/opt/local/share/xml",
    "/opt/local/share/sgml",
    "/opt/homebrew/etc/xml",
];
const MARKUP_EXTENSIONS: [&str; 12] = [
    "xml", "sgml", "sgm", "ent", "dtd", "mod", "dbk", "docbook", "xhtml", "rng", "rnc", "linuxdoc",
];

pub(crate) fn is_markup_name(path: &Path) -> bool {
    path.extension().is_some_and(|found| {
        MARKUP_EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    /// Named by a flag or an editor setting.
    User,
    /// Part of the project, so it cannot widen what may be read.
    Project,
    System(Syntax),
}

/// What a set-up is made from, beside the options.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SetupKey {
    pub folder: PathBuf,
    /// Those that a main file itself names.
    pub own_catalogs: Vec<PathBuf>,
}

pub(crate) struct Setup {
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
    readable: Vec<PathBuf>,
    /// The texts that `diagnostics` refer to, which must stay in memory.
    sources: Vec<Arc<Source>>,
}

impl Setup {
    pub fn new(library: &Library, key: SetupKey) -> Setup {
        let (options, files) = (&library.options, &library.files);
        let (folders, in_repository) = library.project_folders(&key.folder);
        let mut readable: Vec<PathBuf> = [&options.roots[..], &options.allowed].concat();
        readable.extend(
            folders.first().into_iter().chain(folders.last().filter(|_| in_repository)).cloned(),
        );
        let mut found = Vec::new();
        for (folder, name) in
            folders.iter().flat_map(|folder| CATALOG_NAMES.map(|name| (folder, name)))
        {
            let file = library.setup_file(&folder.join(name));
            let inside = files.exists(file)
                && files.real_path(file).starts_with(files.real(&folders[folders.len() - 1]));
            if inside && library.catalog(file).is_some_and(|catalog| !catalog.foreign) {
                found.push(folder.join(name));
                readable.push(folder.clone());
            }
        }
        let mut readable: Vec<PathBuf> = readable.iter().map(|folder| files.real(folder)).collect();
        readable.extend(SYSTEM_FOLDERS.map(PathBuf::from));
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
            readable,
        };
        setup.read_config(library);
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
            setup.check_catalog(library, path, origin, &mut seen);
        }
        let text =
            |diagnostic: &Diagnostic| files.load(diagnostic.location.file, Encoding::LATIN_1).ok();
        setup.sources = setup.diagnostics.iter().filter_map(text).collect();
        setup
    }

    fn read_config(&mut self, library: &Library) {
        let files = &library.files;
        let candidates = self
            .folders
            .iter()
            .map(|folder| (folder, library.setup_file(&folder.join(CONFIG_FILE))));
        let present = candidates.into_iter().find(|&(_, file)| files.exists(file));
        let mut place = None;
        if let Some((folder, file)) = present
            && (self.may_read(library, file)
                || files.real_path(file).starts_with(files.real(folder)))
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
        let name = library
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
        library: &Library,
        path: &Path,
        origin: Origin,
        seen: &mut Vec<PathBuf>,
    ) {
        if seen.iter().any(|known| known == path) || seen.len() > 500 {
            return;
        }
        seen.push(path.to_owned());
        let Some(catalog) = self.catalog(library, path, origin) else {
            let message = format!("the catalog `{}` is missing or cannot be read", path.display());
            return self.notices.push((Code::BrokenCatalog, message));
        };
        self.diagnostics.extend(catalog.fault.clone());
        if !matches!(origin, Origin::System(_)) {
            catalog.references().for_each(|next| self.check_catalog(library, &next, origin, seen));
        }
    }

    pub fn catalog(&self, library: &Library, path: &Path, origin: Origin) -> Option<Arc<Catalog>> {
        let file = library.setup_file(path);
        (origin != Origin::Project || self.may_read(library, file))
            .then(|| library.catalog(file))?
    }

    pub fn may_read(&self, library: &Library, file: FileId) -> bool {
        self.may_read_path(library, &library.files.real_path(file))
    }

    /// Whether a file may be taken for a main file: it may be read, or it lies in a parent folder of the project.
    pub fn may_read_near(&self, library: &Library, file: FileId) -> bool {
        let (real, files) = (library.files.real_path(file), &library.files);
        let near = |folder: &PathBuf| {
            !library.is_shared_folder(folder) && real.starts_with(files.real(folder))
        };
        self.may_read_path(library, &real)
            || (is_markup_name(&real) && self.folders.iter().any(near))
    }

    pub fn may_read_path(&self, library: &Library, real: &Path) -> bool {
        self.readable.iter().any(|folder| real.starts_with(folder)) || library.is_trusted(real)
    }
}
