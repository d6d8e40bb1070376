//! What a book is parsed as, and with what.

use std::sync::Arc;

use markup::FileId;
use project::{Conditions, Setup};
use schema::ElementId;

use super::{Library, Prolog, Revisions, Role};

/// Which file a book starts from, and as what.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Plan {
    Main(FileId),
    /// A part that no main file reaches, and that has a DOCTYPE of its own.
    Part(FileId),
    /// A part that no main file reaches, with the main file whose declarations it probably goes
    /// with.
    Fragment(FileId, Option<FileId>),
    Declarations(FileId),
}

impl Plan {
    pub fn file(self) -> FileId {
        let (Plan::Main(file)
        | Plan::Part(file)
        | Plan::Fragment(file, _)
        | Plan::Declarations(file)) = self;
        file
    }

    /// The file with the prolog, and what it is read as.
    pub fn prolog_source(self) -> (FileId, Role) {
        match self {
            Plan::Main(file) | Plan::Part(file) | Plan::Fragment(_, Some(file)) => {
                (file, Role::Main)
            }
            Plan::Fragment(file, None) => (file, Role::Fragment),
            Plan::Declarations(file) => (file, Role::Declarations),
        }
    }
}

/// What stays the same through the parse of a book.
#[derive(Clone)]
pub(crate) struct Context {
    pub library: Arc<Library>,
    pub setup: Arc<Setup>,
    pub prolog: Arc<Prolog>,
    pub revisions: Revisions,
    pub plan: Plan,
    /// Whether XIncludes are carried out.
    pub includes: bool,
}

impl Context {
    pub fn is_fragment(&self) -> bool {
        matches!(self.plan, Plan::Fragment(..))
    }

    pub fn is_alone(&self) -> bool {
        !matches!(self.plan, Plan::Main(_))
    }

    /// The conditions among some attributes that no profile decides. A validator knows of none.
    #[inline]
    pub fn open_conditions<'a>(
        &self,
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
    ) -> Conditions {
        if self.library.options.strict || !self.prolog.dialect.is_docbook() {
            return Conditions::default();
        }
        Conditions::of(attributes, self.setup.profile.as_ref().map(|(_, profile)| profile))
    }

    /// Whether the entities that the text was written for are unknown.
    pub fn is_guesswork(&self) -> bool {
        matches!(self.plan, Plan::Fragment(_, None))
    }

    pub fn root_element(&self) -> Option<ElementId> {
        self.prolog.dtd.element_named(&self.prolog.doctype.as_ref()?.1.root)
    }
}
