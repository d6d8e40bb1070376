//! Prologs, external subsets, files of entities and RELAX NG schemas, kept for as long as their
//! files are unchanged.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use markup::sgml::Naming;
use markup::{Diagnostic, FileId, Location, Source, Syntax};
use rustc_hash::FxHashMap;
use schema::RelaxNg;
use schema::dtd::{BuiltIn, DtdParser, ExternalId, Subset, Wanted};

use super::{Prolog, Role, SharedFile};
use markup::sync::{fork, lock};
use project::Loader;
use project::{Detour, DetourKind, Project};
use project::{Origin, Setup, SetupKey};

type Versions = Vec<(FileId, Option<Arc<Source>>)>;
/// What decides where a set-up finds a file: its catalogs, and the folders of its configuration and
/// its survey.
type Catalogs = (Vec<(PathBuf, Origin)>, Option<PathBuf>, Option<PathBuf>);
/// A value, and the files that it was made from.
type Cached<T> = (T, Versions, Trail);
type Compiled = Result<Arc<RelaxNg>, Box<Diagnostic>>;
type PrologKey = (FileId, Role, SetupKey);
/// With the name of the profile, whose switches a file of entities may use.
type SharedFileKey = (FileId, Catalogs, Option<String>);

/// What is read where an official DTD is installed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Official {
    /// The built-in table, which has the same facts and loads several times faster.
    Table,
    /// The DTD itself, which knows where each thing is declared.
    Files,
}

/// What a loader noted while the value was made.
#[derive(Clone)]
struct Trail {
    folder: PathBuf,
    opened: Vec<FileId>,
    detours: Vec<Detour>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum SubsetOrigin {
    File(FileId),
    Guessed(FileId),
    BuiltIn(&'static str),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct SubsetKey {
    syntax: Syntax,
    naming: Naming,
    origin: SubsetOrigin,
    catalogs: Catalogs,
}

#[derive(Default)]
pub(crate) struct PrologCache {
    prologs: Mutex<FxHashMap<PrologKey, Arc<Prolog>>>,
    subsets: Mutex<FxHashMap<SubsetKey, Cached<Option<Arc<Subset>>>>>,
    schemas: Mutex<FxHashMap<(FileId, Catalogs), Cached<Compiled>>>,
    shared_files: Mutex<FxHashMap<SharedFileKey, Cached<Option<Arc<SharedFile>>>>>,
}

pub(super) fn unchanged(project: &Project, files: &Versions) -> bool {
    files.iter().all(|(file, then)| match (project.files.current(*file), then) {
        (Some(now), Some(then)) => {
            Arc::ptr_eq(&now, then) || (now.text == then.text && same_fault(&now, then))
        }
        (now, then) => now.is_none() && then.is_none(),
    })
}

pub(super) fn same_fault(a: &Source, b: &Source) -> bool {
    a.encoding_fault(Syntax::Xml) == b.encoding_fault(Syntax::Xml)
}

/// The value for a key, made anew if its files have changed or `loader` may not read them.
fn cached<K: Eq + std::hash::Hash, T: Clone>(
    cache: &Mutex<FxHashMap<K, Cached<T>>>,
    key: K,
    loader: &mut Loader<'_>,
    make: impl FnOnce(&mut Loader<'_>) -> T,
) -> T {
    let Loader { project, setup, syntax, .. } = *loader;
    let known = lock(cache).get(&key).cloned();
    let readable = |files: &Versions| {
        files.iter().all(|(file, read)| read.is_none() || setup.sandbox.allows(project, *file))
    };
    let is_current = |(_, files, trail): &Cached<T>| {
        // Which stand-in is nearest depends on who asks.
        let has_stand_ins =
            trail.detours.iter().any(|detour| matches!(detour.kind, DetourKind::Elsewhere(_)));
        unchanged(project, files)
            && readable(files)
            && (!has_stand_ins || trail.folder == setup.key.folder)
    };
    let (value, files, trail) = known.filter(is_current).unwrap_or_else(|| {
        let mut own = Loader::new(project, setup, syntax);
        let value = make(&mut own);
        let files =
            own.consulted.into_iter().map(|file| (file, project.files.current(file))).collect();
        let made = (
            value,
            files,
            Trail { folder: setup.key.folder.clone(), opened: own.opened, detours: own.detours },
        );
        lock(cache).insert(key, Cached::clone(&made));
        made
    });
    loader.consulted.extend(files.iter().map(|(file, _)| file));
    loader.opened.extend(trail.opened);
    loader.detours.extend(trail.detours);
    value
}

/// Whether a file is the installed DTD that a table was made from. Any catalog but the system's
/// might replace one of its modules.
fn is_official(loader: &Loader<'_>, built_in: &BuiltIn, file: FileId) -> bool {
    let path = loader.project.files.real_path(file);
    let has_own_catalog =
        loader.setup.catalogs.iter().any(|(_, origin)| !matches!(origin, Origin::System(_)));
    !has_own_catalog
        && built_in.syntax == loader.syntax
        && project::is_system_path(&path)
        && built_in.is_installed_at(&path)
}

fn catalogs_of(setup: &Setup) -> Catalogs {
    (setup.catalogs.clone(), setup.config_folder.clone(), setup.top.clone())
}

impl PrologCache {
    pub fn fork(&self) -> PrologCache {
        PrologCache {
            prologs: fork(&self.prologs),
            subsets: fork(&self.subsets),
            schemas: fork(&self.schemas),
            shared_files: fork(&self.shared_files),
        }
    }

    /// The same prolog, by identity, for as long as what it was made from is the same.
    pub fn get(
        &self,
        project: &Project,
        setup: &Setup,
        source: &Arc<Source>,
        role: Role,
    ) -> Arc<Prolog> {
        let key = (source.file, role, setup.key.clone());
        let known = lock(&self.prologs).get(&key).cloned();
        known.filter(|prolog| prolog.is_current(project, source, role)).unwrap_or_else(|| {
            let prolog = Arc::new(Prolog::read(project, self, setup, source, role));
            lock(&self.prologs).insert(key, prolog.clone());
            prolog
        })
    }

    /// An external subset as it reads by itself.
    pub fn subset(
        &self,
        loader: &mut Loader<'_>,
        naming: Naming,
        id: &ExternalId,
        root: &str,
        official: Official,
    ) -> Option<Arc<Subset>> {
        let Loader { project, setup, syntax, .. } = *loader;
        let file = loader
            .locate(id, Wanted::Doctype(root))
            .ok()
            .filter(|&file| project.files.exists(file));
        let serves = |built_in: &&BuiltIn| match file {
            Some(file) => official == Official::Table && is_official(loader, built_in, file),
            None => true,
        };
        let built_in = BuiltIn::find(id, Some(root)).filter(serves);
        let origin = match built_in {
            Some(built_in) => SubsetOrigin::BuiltIn(built_in.table_name),
            None => SubsetOrigin::File(file?),
        };
        let key = SubsetKey { syntax, naming, origin, catalogs: catalogs_of(setup) };
        cached(&self.subsets, key, loader, |own| {
            let mut parser = DtdParser::new(syntax, own).with_naming(naming);
            match built_in {
                Some(built_in) => parser.load_built_in(built_in, Location::default()),
                None => parser.external_subset(id, root, Location::default()),
            }
            parser.into_subset_with_faults().map(Arc::new)
        })
    }

    /// As `subset`, for a DTD that the document does not name.
    pub(super) fn guessed_subset(
        &self,
        loader: &mut Loader<'_>,
        naming: Naming,
        source: &Arc<Source>,
    ) -> Option<Arc<Subset>> {
        let Loader { setup, syntax, .. } = *loader;
        let origin = SubsetOrigin::Guessed(source.file);
        let key = SubsetKey { syntax, naming, origin, catalogs: catalogs_of(setup) };
        cached(&self.subsets, key, loader, |own| {
            own.consulted.push(source.file);
            let mut parser = DtdParser::new(syntax, own).with_naming(naming);
            parser.file(source.clone());
            parser.into_subset_with_faults().map(Arc::new)
        })
    }

    /// A file of entities as it reads by itself, if it declares nothing else.
    pub fn shared_file(
        &self,
        project: &Project,
        setup: &Setup,
        source: &Arc<Source>,
    ) -> Option<Arc<SharedFile>> {
        let profile = setup.profile.as_ref().map(|(name, _)| name.clone());
        let key = (source.file, catalogs_of(setup), profile);
        let mut loader = Loader::new(project, setup, Syntax::Xml);
        cached(&self.shared_files, key, &mut loader, |own| {
            SharedFile::read(own, source).map(Arc::new)
        })
    }

    pub(super) fn relax_ng(
        &self,
        loader: &mut Loader<'_>,
        file: FileId,
        compile: impl FnOnce(&mut Loader<'_>) -> Compiled,
    ) -> Compiled {
        cached(&self.schemas, (file, catalogs_of(loader.setup)), loader, |own| {
            own.consulted.push(file);
            compile(own)
        })
    }

    /// Forgets what was made without these files, which may now be there.
    pub fn forget_absent(&self, changed: &[FileId]) {
        let lacked = |files: &Versions| {
            files.iter().any(|(file, read)| read.is_none() && changed.contains(file))
        };
        lock(&self.prologs).retain(|_, prolog| !lacked(&prolog.files));
        lock(&self.subsets).retain(|_, (_, files, _)| !lacked(files));
        lock(&self.shared_files).retain(|_, (_, files, _)| !lacked(files));
        lock(&self.schemas).retain(|_, (_, files, _)| !lacked(files));
    }

    /// Frees the prologs that no book holds.
    pub fn release_unused(&self) {
        lock(&self.prologs).retain(|_, prolog| Arc::strong_count(prolog) > 1);
    }
}
