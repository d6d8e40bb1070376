//! A parsed book. It is a snapshot: cheap to share, and never changed while shared.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use markup::{Diagnostic, FileId, Source, Syntax};
use rustc_hash::FxHashMap;
use schema::Validator;
use schema::dtd::{Doctype, Dtd};
use smol_str::SmolStr;

use crate::chunk::Slot;
use crate::index::Index;
use crate::prolog::{Context, Dialect, Plan, Prolog};
use project::config::Config;

#[derive(Clone)]
pub struct Book {
    pub(crate) context: Context,
    /// In document order.
    pub(crate) slots: Vec<Slot>,
    /// By chunk id, the index of its slot.
    pub(crate) positions: Vec<u32>,
    pub(crate) free_ids: Vec<u32>,
    pub(crate) index: Index,
    /// From the old and the new name of each id and link that transclusion changes, to the old.
    pub(crate) transcluded_ids: Arc<FxHashMap<SmolStr, SmolStr>>,
    pub(crate) parsed_bytes: usize,
    /// How much of that was parsed speculatively.
    pub(crate) speculated_bytes: usize,
    /// For the document that an assembly makes, the book of its files as they are written.
    pub(crate) assembled_from: Option<Arc<Book>>,
    /// See [`Book::further_diagnostics`].
    pub(crate) further: OnceLock<Vec<Diagnostic>>,
}

impl Book {
    pub(crate) fn empty(context: Context) -> Book {
        let index = Index::new(&context);
        Book {
            context,
            slots: Vec::new(),
            positions: Vec::new(),
            free_ids: Vec::new(),
            index,
            transcluded_ids: Arc::default(),
            parsed_bytes: 0,
            speculated_bytes: 0,
            assembled_from: None,
            further: OnceLock::new(),
        }
    }

    /// Numbers a new chunk and indexes it.
    pub(crate) fn register(&mut self, mut slot: Slot) -> Slot {
        slot.id = self.free_ids.pop().unwrap_or_else(|| {
            self.positions.push(0);
            self.positions.len() as u32 - 1
        });
        self.parsed_bytes += (slot.end - slot.start) as usize;
        self.index.add(&slot, &self.context.library.files);
        slot
    }

    /// The file that the book starts from: its main file, or a file that is checked alone.
    pub fn main_file(&self) -> FileId {
        self.context.plan.file()
    }

    /// Whether this is one file checked without a main file.
    pub fn is_alone(&self) -> bool {
        self.context.is_alone()
    }

    /// Whether the main file is a DocBook assembly. See [`Book::published`].
    pub fn is_assembly(&self) -> bool {
        self.context.prolog.is_assembly
    }

    pub fn syntax(&self) -> Syntax {
        self.context.prolog.syntax
    }

    pub fn dialect(&self) -> Dialect {
        self.context.prolog.dialect
    }

    /// Whether it is DocBook or LinuxDoc, or has a schema of its own. A folder's check passes over
    /// other XML.
    pub fn is_documentation(&self) -> bool {
        let has_our_root = |doctype: &Doctype| {
            doctype.external.is_some()
                && self.dialect().family().traits(&doctype.root).is_division()
        };
        // Without guesses, only the DOCTYPE shows what a book with a missing DTD is.
        let is_unresolved =
            self.context.library.options.strict && self.doctype().is_some_and(has_our_root);
        self.dialect() != Dialect::Other || self.validator().is_some() || is_unresolved
    }

    /// The schema as a writer would name it, or "" if there is none.
    pub fn schema_title(&self) -> &str {
        &self.context.prolog.schema_title
    }

    /// `None` if only well-formedness is checked.
    pub fn validator(&self) -> Option<&dyn Validator> {
        self.context.prolog.validator.as_deref()
    }

    /// The main file's declarations. They may be entities alone, or nothing.
    pub fn dtd(&self) -> &Dtd {
        &self.context.prolog.dtd
    }

    /// The main file's DOCTYPE.
    pub fn doctype(&self) -> Option<&Doctype> {
        self.context.prolog.doctype.as_ref().map(|(_, doctype)| doctype)
    }

    fn prolog_of(&self, file: FileId) -> &Prolog {
        let parsed = self
            .slots
            .iter()
            .find(|slot| slot.file == file)
            .and_then(|slot| slot.chunk.entry.targets().next());
        let declares = |prolog: &&Arc<Prolog>| prolog.declaration_files.contains(&file);
        parsed
            .map(|target| &target.prolog)
            .or_else(|| self.original_prologs().find(declares))
            .map_or(&self.context.prolog, |original| self.context.revisions.current(original))
    }

    /// The declarations in force in a file. An XIncluded document has its own.
    pub fn dtd_of(&self, file: FileId) -> &Dtd {
        &self.prolog_of(file).dtd
    }

    /// The DOCTYPE that `dtd_of` comes from.
    pub fn doctype_of(&self, file: FileId) -> Option<&Doctype> {
        self.prolog_of(file).doctype.as_ref().map(|(_, doctype)| doctype)
    }

    /// The main file's prolog, then those of XIncluded documents, as the saved states have them.
    pub(crate) fn original_prologs(&self) -> impl Iterator<Item = &Arc<Prolog>> {
        let included = self
            .slots
            .iter()
            .filter(|slot| slot.has_findings)
            .flat_map(|slot| &slot.chunk.content.prologs);
        [self.context.revisions.original_of(&self.context.prolog)].into_iter().chain(included)
    }

    /// The same prologs, up to date in all but their entities, which `dtds` has.
    pub(crate) fn prologs(&self) -> impl Iterator<Item = &Arc<Prolog>> {
        self.original_prologs().map(|original| self.context.revisions.last_read(original))
    }

    /// The main file's declarations, then those of XIncluded documents.
    pub fn dtds(&self) -> impl Iterator<Item = &Dtd> {
        self.original_prologs().map(|original| &*self.context.revisions.current(original).dtd)
    }

    pub fn config(&self) -> &Config {
        &self.context.setup.config
    }

    /// A path from the configuration, made absolute.
    pub fn config_path(&self, name: &str) -> Option<PathBuf> {
        self.context.setup.config_path(name)
    }

    /// The name of the active profile.
    pub fn profile(&self) -> Option<&str> {
        self.context.setup.profile.as_ref().map(|(name, _)| name.as_str())
    }

    /// The profiles that can be chosen: those of the configuration, those of the project's builds
    /// of this book, and those that its attributes imply, such as `os=linux`.
    pub fn profiles(&self) -> Vec<String> {
        let Context { library, setup, .. } = &self.context;
        let main = self.path(self.main_file());
        let built = setup
            .builds(library)
            .iter()
            .filter(|build| *build.main == *main)
            .map(|build| &build.name);
        let mut implied: Vec<&str> = self.index.choices().collect();
        implied.sort_unstable();
        let by_attribute = implied.chunk_by(|a, b| a.split('=').next() == b.split('=').next());
        let implied = by_attribute
            .filter(|values| values.len() > 1)
            .flatten()
            .map(|&choice| choice.to_owned());
        setup.config.profiles.keys().chain(built).cloned().chain(implied).collect()
    }

    /// Whether a profile of this name can be applied.
    pub fn has_profile(&self, name: &str) -> bool {
        self.context.setup.profile_named(&self.context.library, name).is_some()
    }

    /// Absolute, except for an untitled buffer.
    pub fn path(&self, file: FileId) -> Arc<Path> {
        self.context.library.files.path(file)
    }

    /// A path as the configuration would write it: from its folder, or else from the top of the
    /// project.
    pub(crate) fn project_path(&self, path: &Path) -> String {
        let setup = &self.context.setup;
        let top = setup.config_folder.as_ref().or(setup.top.as_ref()).unwrap_or(&setup.key.folder);
        let is_inside = path.starts_with(setup.top.as_ref().unwrap_or(top));
        match is_inside.then(|| files::relative_path(top, path)) {
            Some(relative) if relative.is_empty() => ".".to_owned(),
            Some(relative) => relative,
            None => path.to_string_lossy().into_owned(),
        }
    }

    /// The number of a path, whether or not the book has that file.
    pub fn file_id(&self, path: &Path) -> FileId {
        self.context.library.files.id(path)
    }

    /// The text that this snapshot was made from. Every location that it gives has one.
    pub fn source(&self, file: FileId) -> Option<Arc<Source>> {
        self.index.source(file).or_else(|| self.context.library.files.current(file))
    }

    /// Whether the file is part of the book's content or of its DTD.
    pub fn contains(&self, file: FileId) -> bool {
        self.has_content_in(file) || self.is_declaration_file(file)
    }

    /// As `contains`, but not for a file of which the book only quotes a part.
    pub fn contains_whole(&self, file: FileId) -> bool {
        file == self.main_file()
            || self.index.is_parsed_whole(file)
            || self.is_declaration_file(file)
    }

    pub fn has_content_in(&self, file: FileId) -> bool {
        file == self.main_file() && !matches!(self.context.plan, Plan::Declarations(_))
            || self.index.is_parsed(file)
    }

    /// Whether the file is read as declarations: a DTD, a module, or a file of entities.
    pub fn is_declaration_file(&self, file: FileId) -> bool {
        self.context.plan == Plan::Declarations(file)
            || self.prologs().any(|prolog| prolog.declaration_files.contains(&file))
    }

    /// The files with content, in document order.
    pub fn content_files(&self) -> Vec<FileId> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.slots.iter().map(|slot| slot.file).filter(|file| seen.insert(*file)).collect()
    }

    /// Every file whose change may change the book, present or not.
    pub fn dependencies(&self) -> Vec<FileId> {
        let marker = self.context.library.index_marker();
        self.index.files().filter(|&file| file != marker).collect()
    }

    /// How much text the last update parsed.
    pub fn parsed_bytes(&self) -> usize {
        self.parsed_bytes
    }

    /// How much of that text was parsed speculatively, on other threads.
    pub fn speculated_bytes(&self) -> usize {
        self.speculated_bytes
    }
}
