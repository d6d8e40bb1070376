//! The elements that need more than a row in the table of roles.
//!
//! Half-typed markup puts anything anywhere, so each function writes the children that it expects
//! in their places, and then all the others as they come.

pub(crate) mod bibliography;
pub(crate) mod blocks;
pub(crate) mod callouts;
pub(crate) mod contents;
pub(crate) mod divisions;
pub(crate) mod footnotes;
pub(crate) mod foreign;
pub(crate) mod glossary;
pub(crate) mod index;
pub(crate) mod inlines;
pub(crate) mod links;
pub(crate) mod linuxdoc;
pub(crate) mod lists;
pub(crate) mod manual;
pub(crate) mod maths;
pub(crate) mod media;
pub(crate) mod metadata;
pub(crate) mod qanda;
pub(crate) mod refentry;
mod svg_styles;
pub(crate) mod synopses;
pub(crate) mod tables;
pub(crate) mod tex;
pub(crate) mod verbatim;
pub(crate) mod xref;

use book::Node;

/// Whether an attribute has this token for its value. SGML's tokens ignore case.
fn has_value(node: Node<'_>, attribute: &str, token: &str) -> bool {
    node.attribute(attribute).is_some_and(|value| value.eq_ignore_ascii_case(token))
}

fn token(node: Node<'_>, attribute: &str) -> String {
    node.attribute(attribute).unwrap_or_default().trim().to_ascii_lowercase()
}
