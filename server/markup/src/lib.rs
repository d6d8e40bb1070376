//! Text, positions, tokens and diagnostics. This crate knows no schema and does no I/O.

pub mod chars;
mod code;
mod diagnostic;
pub mod limits;
mod near;
mod span;

pub use code::Code;
pub use diagnostic::{Diagnostic, Related, Severity};
pub use near::nearest;
pub use span::{FileId, Location, Span};

/// The two markup syntaxes. LinuxDoc is SGML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Syntax {
    #[default]
    Xml,
    Sgml,
}
