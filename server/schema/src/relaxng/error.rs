//! What is wrong with a schema.

use std::fmt;
use std::path::PathBuf;

use markup::{Location, Span};

/// The first error in a schema, with the file where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SchemaError {
    pub path: PathBuf,
    pub span: Span,
    pub message: String,
    /// The schema builds on the official DocBook 5 schema, which could not be read.
    pub not_installed: bool,
}

impl fmt::Display for SchemaError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.path.display(), self.message)
    }
}

impl std::error::Error for SchemaError {}

/// What the schema reader finds in a text before its path is known. It becomes a [`SchemaError`].
#[derive(Debug)]
pub(super) struct Fault {
    pub at: Location,
    pub message: String,
    pub not_installed: bool,
}

pub(super) type Outcome<T> = Result<T, Fault>;

/// How deeply patterns, references and files may nest.
pub(super) const MAX_DEPTH: usize = 150;

impl Fault {
    pub fn new(at: Location, message: impl Into<String>) -> Fault {
        Fault { at, message: message.into(), not_installed: false }
    }

    pub fn too_deep(at: Location) -> Fault {
        Fault::new(at, format!("the schema is nested more than {MAX_DEPTH} levels deep"))
    }

    pub fn too_large(at: Location) -> Fault {
        Fault::new(at, "the schema expands to far more than any real one does, so it is not used")
    }
}
