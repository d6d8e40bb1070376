//! XPath 1.0, with XSLT's `current()` and its patterns. It knows nothing of books.
//!
//! A [`Builder`] makes a [`Document`], and an [`Evaluator`] gives the [`Value`] of an [`Expression`] in it.

mod axes;
mod document;
mod evaluate;
mod functions;
mod lexer;
mod parser;
mod syntax;
mod value;

pub use document::{Builder, Document, NodeId, NodeKind};
pub use evaluate::{EvaluationError, Evaluator};
pub use syntax::{Expression, SyntaxError};
pub use value::Value;
