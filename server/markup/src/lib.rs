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
mod severity;
pub mod sgml;
mod source;
mod span;
pub mod sync;
pub mod wording;
pub mod xml;

pub use code::Code;
pub use diagnostic::{Diagnostic, Fault, Related};
pub use edit::{Change, Edit};
pub use encoding::Encoding;
pub use lines::Lines;
pub use near::{is_slip, nearest};
pub use severity::Severity;
pub use source::Source;
pub use span::{FileId, Location, Span};

/// The two markup syntaxes. LinuxDoc is SGML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Syntax {
    #[default]
    Xml,
    Sgml,
}
