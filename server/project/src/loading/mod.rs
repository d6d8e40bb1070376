//! From an identifier to a file. A checkout is not a build, so a file that is not where it is named
//! is sought in steps:
//!
//! 1. the catalogs, then the search path (`locate`);
//! 2. its template, and
//! 3. for a DTD, entity file, schema or image, a file of its name elsewhere in the repository
//!    (`stand_in`);
//! 4. it may be built later (`generated`);
//! 5. a DTD, entity file or schema may belong to another package;
//! 6. otherwise it is missing (`absence`).

mod absence;
mod conventions;
mod detour;
mod generated;
mod images;
mod locate;
mod spare;
mod stand_in;

use std::path::Path;
use std::sync::Arc;

use markup::{FileId, Source, Syntax};
use schema::dtd::{BuiltIn, ExternalId, Resolver, Unresolved, Wanted};

pub use detour::{Detour, DetourKind, Evidence};
pub use images::IMAGE_EXTENSIONS;
pub use locate::unreadable;
pub use spare::{SpareEntities, is_entity_list, listed_entities};
pub use stand_in::{has_placeholder, is_template};

use crate::catalog::Query;
use crate::project::Project;
use crate::setup::Setup;

pub struct Loader<'a> {
    pub project: &'a Project,
    pub setup: &'a Setup,
    pub syntax: Syntax,
    /// Every file that an answer depended on, present or not.
    pub consulted: Vec<FileId>,
    /// The files that were read as what they were wanted for.
    pub opened: Vec<FileId>,
    /// What became of each file that was not where it is named.
    pub detours: Vec<Detour>,
}

/// What a file is wanted as, which decides where it may be sought.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Content,
    /// A DTD, an entity file or a schema.
    Declarations,
    /// Declarations that are built in, and so need no stand-in.
    BuiltIn,
}

struct Request<'a> {
    queries: Vec<Query>,
    /// The path or URL.
    reference: Option<&'a str>,
    /// What to call it.
    name: &'a str,
    folder: &'a Path,
    purpose: Purpose,
    has_public_id: bool,
}

impl<'a> Request<'a> {
    fn external(
        id: &'a ExternalId,
        wanted: Wanted<'a>,
        folder: &'a Path,
        syntax: Syntax,
    ) -> Request<'a> {
        let system =
            id.system.as_deref().filter(|system| !system.is_empty() || syntax == Syntax::Xml);
        let queries = [Query::external(id.public.as_deref(), system, wanted)]
            .into_iter()
            .chain(system.map(Query::uri));
        let (Wanted::Doctype(declared) | Wanted::General(declared) | Wanted::Parameter(declared)) =
            wanted;
        let purpose = match wanted {
            Wanted::General(_) => Purpose::Content,
            Wanted::Doctype(root) if BuiltIn::covers(id, Some(root), syntax) => Purpose::BuiltIn,
            Wanted::Parameter(_) if BuiltIn::covers(id, None, syntax) => Purpose::BuiltIn,
            _ => Purpose::Declarations,
        };
        let name = system.or(id.public.as_deref()).unwrap_or(declared);
        Request {
            queries: queries.collect(),
            reference: system,
            name,
            folder,
            purpose,
            has_public_id: id.public.is_some(),
        }
    }

    fn uri(uri: &'a str, folder: &'a Path, purpose: Purpose) -> Request<'a> {
        let queries = vec![Query::uri(uri), Query::external(None, Some(uri), Wanted::General(""))];
        Request { queries, reference: Some(uri), name: uri, folder, purpose, has_public_id: false }
    }
}

impl<'a> Loader<'a> {
    pub fn new(project: &'a Project, setup: &'a Setup, syntax: Syntax) -> Loader<'a> {
        Loader {
            project,
            setup,
            syntax,
            consulted: Vec::new(),
            opened: Vec::new(),
            detours: Vec::new(),
        }
    }

    /// The file that an identifier leads to, or its stand-in, if it may be read. It need not exist.
    pub fn locate(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<FileId, Unresolved> {
        self.find(&Request::external(id, wanted, &self.project.folder_of(id.base), self.syntax))
    }

    /// The file that the URI of an include leads to, which need not exist, and its text.
    pub fn open_content(
        &mut self,
        uri: &str,
        folder: &Path,
    ) -> (Option<FileId>, Result<Arc<Source>, Unresolved>) {
        self.open(&Request::uri(uri, folder, Purpose::Content))
    }

    /// The text of a RELAX NG schema, or of an entity file that the configuration names.
    pub fn open_declarations(
        &mut self,
        uri: &str,
        folder: &Path,
    ) -> Result<Arc<Source>, Unresolved> {
        let is_built_in = schema::RelaxNg::built_in_at(uri).is_some();
        self.open(&Request::uri(
            uri,
            folder,
            if is_built_in { Purpose::BuiltIn } else { Purpose::Declarations },
        ))
        .1
    }

    /// The SGML declaration that the catalogs name, if it can be read.
    pub fn sgml_declaration(&mut self) -> Option<Arc<Source>> {
        let queries = vec![Query::sgml_declaration()];
        self.open(&Request {
            queries,
            reference: None,
            ..Request::uri("", Path::new(""), Purpose::BuiltIn)
        })
        .1
        .ok()
    }

    /// Steps 1 to 3.
    fn find(&mut self, request: &Request<'_>) -> Result<FileId, Unresolved> {
        let named = self.choose(request);
        if !self.may_guess_at(request, &named) {
            return named;
        }
        self.stand_in(request, named.as_ref().ok().copied()).map_or(named, Ok)
    }

    fn open(&mut self, request: &Request<'_>) -> (Option<FileId>, Result<Arc<Source>, Unresolved>) {
        let found = self.find(request);
        let file = found.as_ref().ok().copied();
        let is_absent = self.is_absent(&found) && request.purpose != Purpose::BuiltIn;
        let read = found.and_then(|file| self.read(file, request.name));
        if read.is_ok() {
            self.opened.extend(file);
        }
        (
            file,
            read.map_err(|unresolved| {
                if is_absent { self.explain_absence(request, file, unresolved) } else { unresolved }
            }),
        )
    }

    fn may_guess_at(&self, request: &Request<'_>, found: &Result<FileId, Unresolved>) -> bool {
        !self.project.options.strict && request.purpose != Purpose::BuiltIn && self.is_absent(found)
    }
}

impl Resolver for Loader<'_> {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        self.open(&Request::external(id, wanted, &self.project.folder_of(id.base), self.syntax)).1
    }
}
