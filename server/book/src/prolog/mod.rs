//! A document's prolog: its syntax, its DTD, and the schema that it is checked against.

mod cache;
mod choice;
mod context;
mod further;
mod gap;
mod guess;
mod injected;
mod library;
mod relax_ng;
mod revisions;
mod sharing;
mod tuning;

use std::sync::{Arc, OnceLock};

use markup::sgml::Naming;
use markup::{Code, Diagnostic, FileId, Location, Severity, Source, Syntax, xml};
use schema::Validator;
use schema::dtd::{BuiltIn, Doctype, Dtd, DtdParser, Entity};
use vocabulary::Family;

pub(crate) use cache::{Official, PrologCache};
use choice::Guess;
pub(crate) use context::{Context, Plan};
pub(crate) use gap::{Cause, Gap};
pub(crate) use library::Library;
use project::Detour;
pub(crate) use revisions::{Revision, Revisions, SharedFiles};
pub(crate) use sharing::SharedFile;
pub use tuning::{Speculation, Tuning};

use project::Loader;
use project::Project;
use project::Setup;
use project::head::{self, Head};

/// The family of document types that a book belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// DocBook 3 or 4, SGML or XML.
    DocBook,
    DocBook5,
    LinuxDoc,
    /// Markup that is not ours. It gets what its own DTD asks for, and nothing else.
    Other,
}

impl Dialect {
    pub fn is_docbook(self) -> bool {
        matches!(self, Dialect::DocBook | Dialect::DocBook5)
    }

    /// Whose meanings its names have.
    #[inline]
    pub fn family(self) -> Family {
        if self == Dialect::LinuxDoc { Family::LinuxDoc } else { Family::DocBook }
    }
}

/// What a file is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Main,
    /// An XIncluded document, of which only the entities matter.
    Included,
    /// A part of a book whose main file is not known.
    Fragment,
    /// A file of declarations that no known book uses.
    Declarations,
}

#[derive(Clone)]
pub(crate) struct Prolog {
    pub source: Arc<Source>,
    /// How much of the source it was made from.
    extent: usize,
    pub syntax: Syntax,
    pub standalone: bool,
    /// Where the DOCTYPE starts, and what it says.
    pub doctype: Option<(usize, Doctype)>,
    pub dtd: Arc<Dtd>,
    pub validator: Option<Arc<dyn Validator>>,
    /// The validator is `dtd`.
    pub dtd_validates: bool,
    pub dialect: Dialect,
    pub schema_title: String,
    /// The document names no schema, and this one was guessed.
    pub is_guessed: bool,
    /// The schema is guessed, or stands in for one that is out of reach. Nothing that it finds is
    /// an error.
    pub is_approximate: bool,
    pub is_assembly: bool,
    pub further: further::Further,
    /// What may declare an entity that `dtd` lacks.
    pub entity_gap: Option<Arc<Gap>>,
    /// Where to say something of the whole document.
    pub top: Location,
    pub detours: Vec<Detour>,
    /// Those of `files` that were read as declarations.
    pub declaration_files: Vec<FileId>,
    pub diagnostics: Vec<Diagnostic>,
    /// The other files that it was made from, as they were.
    pub files: Vec<(FileId, Option<Arc<Source>>)>,
    /// The files of entities that it shares with other documents.
    pub shared_files: Vec<Arc<SharedFile>>,
    /// Those of `declaration_files` after whose change it must be read again. For the others, it is
    /// enough to replace a shared file.
    pub unshared_files: Vec<FileId>,
    own_entities: OnceLock<Vec<Arc<Entity>>>,
}

/// Tells prologs apart by identity, since the cache gives one prolog for one text.
impl PartialEq for Prolog {
    fn eq(&self, other: &Prolog) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Prolog {
    fn read(
        project: &Project,
        cache: &PrologCache,
        setup: &Setup,
        source: &Arc<Source>,
        role: Role,
    ) -> Prolog {
        let head = Head::scan(&source.text, 0);
        let forced = project.options.syntax.or((role == Role::Included).then_some(Syntax::Xml));
        let syntax = forced.unwrap_or_else(|| {
            head::syntax_of(&source.text, &head, &project.files.path(source.file))
        });
        let prolog = Prolog::read_as(project, cache, setup, source, role, &head, syntax);
        // Behind `SYSTEM "own.dtd"`, only the DTD itself shows that it is SGML.
        let malformed = |prolog: &Prolog| {
            prolog.diagnostics.iter().filter(|d| d.code == Code::MalformedDeclaration).count()
        };
        if forced.is_none()
            && syntax == Syntax::Xml
            && malformed(&prolog) > 0
            && !source.text.starts_with("<?xml")
        {
            let other = Prolog::read_as(project, cache, setup, source, role, &head, Syntax::Sgml);
            let builds_on_xml =
                other.dtd.syntax() == Syntax::Sgml && other.schema_title.contains("XML");
            if malformed(&other) == 0
                && (other.dtd_validates || role == Role::Declarations)
                && !builds_on_xml
            {
                return other;
            }
        }
        prolog
    }

    fn read_as(
        project: &Project,
        cache: &PrologCache,
        setup: &Setup,
        source: &Arc<Source>,
        role: Role,
        head: &Head,
        syntax: Syntax,
    ) -> Prolog {
        let mut loader = Loader::new(project, setup, syntax);
        let mut shared_loader = Loader::new(project, setup, syntax);
        let naming = match (syntax, head.sgml_declaration) {
            (Syntax::Xml, _) => Naming::default(),
            (Syntax::Sgml, Some(own)) => Naming::declared_in(own.of(&source.text)),
            (Syntax::Sgml, None) => loader
                .sgml_declaration()
                .map(|file| Naming::declared_in(&file.text))
                .unwrap_or_default(),
        };
        let mut diagnostics = Vec::new();
        let injected = injected::open_files(&mut loader, source, &mut diagnostics);
        let mut sharing = sharing::Sharing { loader: &mut loader, cache, offered: Vec::new() };
        let mut parser = DtdParser::new(syntax, &mut sharing).with_naming(naming);
        injected::declare(&mut parser, setup, injected);
        let at = match role {
            Role::Fragment => head.doctype.or(head.commented_doctype),
            _ => head.doctype,
        };
        let doctype = at.map(|at| (at, parser.doctype(source, at)));
        let mut has_only_entities = parser.may_share();
        if let Some((_, Doctype { root, external: Some(id), head, .. })) = &doctype {
            let official = if project.options.strict { Official::Files } else { Official::Table };
            let shared = parser
                .may_share()
                .then(|| cache.subset(&mut shared_loader, naming, id, root, official))
                .flatten();
            if !shared.is_some_and(|shared| parser.adopt(&shared)) {
                has_only_entities = false;
                parser.external_subset(id, root, *head);
            }
        } else if role == Role::Declarations {
            parser.file(source.clone());
        }
        let body_start = match &doctype {
            Some((_, doctype)) if head.doctype.is_some() => doctype.end,
            _ => head.end,
        };
        let body = Head::scan(&source.text, body_start);
        let reading = choice::Reading {
            project,
            cache,
            setup,
            source,
            role,
            syntax,
            head,
            body: &body,
            doctype: doctype.as_ref().map(|(_, d)| d),
        };
        let guess = reading.guess(parser.dtd(), &mut shared_loader);
        let is_guessed = guess.is_some() && !parser.dtd().gaps().iter().any(|gap| gap.of_elements);
        let guessed_title = match &guess {
            Some(Guess::BuiltIn(built_in)) => {
                parser.load_nearest(built_in, reading.top());
                Some(built_in.title.to_owned())
            }
            Some(Guess::Dtd(file)) => {
                let shared = cache.guessed_subset(&mut shared_loader, naming, file);
                if !shared.is_some_and(|shared| parser.adopt(&shared)) {
                    parser.file(file.clone());
                }
                Some(files::file_name(&project.files.path(file.file)).into_owned())
            }
            _ => None,
        };
        let (dtd, found) = parser.finish();
        diagnostics.extend(found);
        let mut shared_files = sharing.offered;
        shared_files
            .retain(|file| dtd.entity_files().iter().any(|it| Arc::ptr_eq(it, &file.entities)));
        let gaps: Vec<_> = dtd.gaps().iter().map(|gap| Gap::of(&gap.name, gap.code)).collect();
        // A broken declaration has an error of its own, and may have swallowed others.
        let is_broken = |it: &Diagnostic| {
            matches!(
                it.code,
                Code::MissingQuote | Code::MalformedDeclaration | Code::MalformedMarkup
            )
        };
        let broken = diagnostics
            .iter()
            .any(is_broken)
            .then(|| Gap::new("the broken declaration", Cause::Known));
        let named = reading
            .doctype
            .and_then(|doctype| BuiltIn::find(doctype.external.as_ref()?, Some(&doctype.root)));
        let mut prolog = Prolog {
            source: source.clone(),
            extent: usize::MAX,
            syntax,
            standalone: guess.is_none()
                && xml::declaration(&source.text, false, &mut Vec::new()).standalone,
            is_guessed,
            is_approximate: guess.is_some() || dtd.gaps().iter().any(|gap| gap.of_elements),
            is_assembly: false,
            further: further::Further::default(),
            entity_gap: Gap::any_of(&gaps).or(broken),
            top: reading.top(),
            detours: Vec::new(),
            declaration_files: Vec::new(),
            doctype: None,
            dtd: Arc::new(dtd),
            validator: None,
            dtd_validates: false,
            dialect: Dialect::Other,
            schema_title: guessed_title
                .or(named.map(|built_in| built_in.title.to_owned()))
                .unwrap_or_default(),
            diagnostics,
            files: Vec::new(),
            shared_files,
            unshared_files: Vec::new(),
            own_entities: OnceLock::new(),
        };
        reading.choose_schema(&mut prolog, guess.as_ref(), &mut loader);
        prolog.detours = [loader.detours, shared_loader.detours].concat();
        prolog.declaration_files = [loader.opened, shared_loader.opened].concat();
        prolog.add_trails_of_shared_files(has_only_entities);
        prolog.extent = reading.extent(&prolog);
        prolog.doubt_stand_ins(project);
        prolog.soften(project, role, head);
        let mut further_loader = Loader::new(project, setup, syntax);
        prolog.further = further::read(&reading, &mut prolog, &mut further_loader);
        prolog.detours.extend(further_loader.detours);
        // The book says in one note what is not built.
        prolog.diagnostics.retain(|diagnostic| diagnostic.code != Code::NotBuilt);
        prolog.doctype = doctype;
        let mut consulted =
            [loader.consulted, shared_loader.consulted, further_loader.consulted].concat();
        consulted.extend(prolog.shared_files.iter().flat_map(|file| &file.consulted));
        consulted.sort_unstable();
        consulted.dedup();
        prolog.files =
            consulted.into_iter().map(|file| (file, project.files.current(file))).collect();
        prolog
    }

    /// `has_only_entities` says that no element or attribute was declared after them.
    fn add_trails_of_shared_files(&mut self, has_only_entities: bool) {
        self.unshared_files = self.declaration_files.clone();
        let are_replaceable = has_only_entities && !self.dtd.builds_on_entity_files();
        for shared in self.shared_files.iter().rev() {
            self.declaration_files.splice(..0, shared.opened.iter().copied());
            self.detours.splice(..0, shared.detours.iter().cloned());
            if !are_replaceable {
                self.unshared_files.extend(&shared.opened);
            } else if let Some(at) = self.unshared_files.iter().position(|&it| it == shared.file) {
                self.unshared_files.remove(at);
            }
        }
    }

    /// Whether it was made from a file, or from its absence.
    pub fn depends_on(&self, file: FileId) -> bool {
        self.files.binary_search_by_key(&file, |(file, _)| *file).is_ok()
    }

    /// XML forbids a declaration that contradicts the byte-order mark, but DocBook's validators let
    /// it pass, and an editor's "save as" makes it easily.
    pub fn encoding_severity(&self, source: &Source) -> Severity {
        let fault = source.encoding_fault(self.syntax);
        // SGML's tools read bytes, and take any.
        let is_tolerated = self.syntax == Syntax::Sgml && source.has_guessed_encoding();
        if fault.is_some_and(|fault| fault.code == Code::GuessedEncoding) {
            Severity::Hint
        } else if is_tolerated || source.overrules_declaration() && self.dialect != Dialect::Other {
            Severity::Warning
        } else {
            Severity::Error
        }
    }

    /// A stand-in that has a rival, or a template that does not parse, may not declare what the
    /// real file will.
    fn doubt_stand_ins(&mut self, project: &Project) {
        for detour in &self.detours {
            let Some(file) = detour.stand_in() else { continue };
            let is_malformed =
                |it: &Diagnostic| it.location.file == file && it.code == Code::MalformedDeclaration;
            let gap = if detour.has_rival {
                let declares_elements = project
                    .files
                    .current(file)
                    .is_some_and(|source| source.text.to_ascii_uppercase().contains("<!ELEMENT"));
                self.is_approximate |= declares_elements
                    || files::has_extension(&project.files.path(file), &["rng", "rnc"]);
                Gap::new(
                    format!("another `{}`", files::file_name(&project.files.path(file))),
                    Cause::Fault,
                )
            } else if project::is_template(&project.files.path(file))
                && self.diagnostics.iter().any(is_malformed)
            {
                Gap::of(&detour.name, Code::NotBuilt)
            } else {
                continue;
            };
            self.entity_gap = Gap::any_of(self.entity_gap.iter().chain([&gap]));
        }
    }

    /// Takes back errors that may be none, given what is not known about the file.
    fn soften(&mut self, project: &Project, role: Role, head: &Head) {
        for mut diagnostic in std::mem::take(&mut self.diagnostics) {
            if diagnostic.code == Code::Encoding
                && let Some(source) = project.files.current(diagnostic.location.file)
            {
                diagnostic.severity = self.encoding_severity(&source);
            } else if diagnostic.code == Code::Namespace && self.dialect == Dialect::DocBook {
                diagnostic.severity = Severity::Warning;
            }
            self.diagnostics.push(diagnostic);
        }
        let file = self.source.file;
        if role == Role::Fragment && head.doctype.is_none() {
            self.diagnostics.retain(|diagnostic| diagnostic.location.file != file);
        }
        if role == Role::Declarations && self.dtd.gap().is_some() {
            self.diagnostics.retain(|diagnostic| diagnostic.code.is_syntax());
        }

        // Other people's XML names DTDs by URL, and means no one to fetch them.
        if self.dialect == Dialect::Other {
            let mut absent =
                self.detours.iter().filter(|detour| detour.stand_in().is_none()).peekable();
            let are_all_remote = absent.peek().is_some()
                && absent.all(|detour| detour.wanted.is_none() && files::has_scheme(&detour.name));
            for diagnostic in &mut self.diagnostics {
                if are_all_remote && diagnostic.code == Code::MissingFile {
                    diagnostic.severity = Severity::Warning;
                }
            }
        }
        if self.is_approximate && !self.is_guessed && self.validator.is_some() {
            let meanwhile = format!(
                ". Until then, this is checked as {}, with warnings only",
                self.schema_title
            );
            if let Some(first) =
                self.diagnostics.iter_mut().find(|it| it.code == Code::SchemaNotInstalled)
            {
                first.message += &meanwhile;
            }
        }
    }

    pub fn with_validator(self, validator: Arc<dyn Validator>, title: &str) -> Prolog {
        Prolog { validator: Some(validator), schema_title: title.to_owned(), ..self }
    }

    pub fn has_built_in_relax_ng(&self) -> bool {
        !self.dtd_validates && self.schema_title == relax_ng::BUILT_IN_TITLE
    }

    /// The general entities that the file itself declares, and that no other declaration refers to.
    pub fn own_entities(&self) -> &[Arc<Entity>] {
        self.own_entities.get_or_init(|| {
            let used: rustc_hash::FxHashSet<_> = self.dtd.general_entities_used().collect();
            let own = |entity: &&Arc<Entity>| {
                entity.declared.is_some_and(|at| at.file == self.source.file)
            };
            self.dtd
                .declared_entities()
                .filter(own)
                .filter(|entity| !used.contains(&entity.name))
                .cloned()
                .collect()
        })
    }

    fn is_current(&self, project: &Project, source: &Arc<Source>, role: Role) -> bool {
        let same_start = |change: markup::Change| change.start > self.extent;
        let has_same_start = Arc::ptr_eq(source, &self.source)
            || source.change_from(&self.source).is_none_or(same_start);
        // A DTD's encoding is reported with its prolog, and may change while its text does not.
        let has_same_encoding =
            role != Role::Declarations || cache::same_fault(source, &self.source);
        has_same_start && has_same_encoding && cache::unchanged(project, &self.files)
    }
}
