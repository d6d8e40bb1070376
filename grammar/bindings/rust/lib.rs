//! The syntax of an open file, however broken: what is at the cursor, tokens, and nested spans.
//!
//! Any end tag closes the innermost element here.
//! True nesting depends on the schema, and comes from the validator.

mod cursor;
mod selection;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod tree;

pub use cursor::{Attribute, Cursor, DeclarationPart, Tag, Value, Word};
pub use text::Text;
pub use tokens::{Token, TokenKind};
pub use tree::SyntaxTree;

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_docbook() -> *const ();
}

/// The tree-sitter language.
// SAFETY: the function is the one that the tree-sitter CLI generated.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_docbook) };

/// The query for syntax highlighting.
pub const HIGHLIGHTS_QUERY: &str = include_str!("../../queries/highlights.scm");
