//! Text, positions, tokens and diagnostics. This crate knows no schema and does no I/O.

pub mod chars;
mod code;
mod diagnostic;
mod edit;
mod encoding;
pub mod limits;
mod lines;
pub mod namespace;
mod near;
pub mod sgml;
mod source;
mod span;
pub mod sync;
pub mod wording;
pub mod xml;

pub use code::Code;
pub use diagnostic::{Diagnostic, Fault, Related, Severity};
pub use edit::Edit;
pub use encoding::Encoding;
pub use lines::Lines;
pub use near::{is_slip, nearest};
pub use source::{Change, Source};
pub use span::{FileId, Location, Span};

/// The two markup syntaxes. LinuxDoc is SGML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Syntax {
    #[default]
    Xml,
    Sgml,
}
