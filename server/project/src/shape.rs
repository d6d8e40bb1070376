//! What a file looks like from its own text.

use std::path::Path;

use markup::{Syntax, namespace};

use crate::head::{self, Head, Root};

/// What a file looks like from its own text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A book or an article, which is seldom part of anything.
    Whole,
    /// It can be parsed by itself, but may well be XIncluded.
    Document,
    Fragment,
    Declarations,
}

impl Shape {
    pub fn of(text: &str, path: &Path) -> Shape {
        let head = Head::scan(text, 0);
        let whole = |root: &str| {
            ["set", "book", "article", "linuxdoc"]
                .iter()
                .any(|known| root.eq_ignore_ascii_case(known))
        };
        let rest = &text[head.end..];
        let named = path.extension().is_some_and(|found| {
            ["dtd", "mod"].iter().any(|known| found.eq_ignore_ascii_case(known))
        });
        match head.doctype {
            Some(at)
                if whole(head::doctype_words(text, at).0)
                    || head::syntax_of(text, &head, path) == Syntax::Sgml =>
            {
                Shape::Whole
            }
            Some(_) => Shape::Document,
            None if named
                || rest.starts_with('%')
                || (rest.starts_with("<!") && !rest.starts_with("<![")) =>
            {
                Shape::Declarations
            }
            None if rest.starts_with("<![")
                && rest.to_ascii_uppercase().contains("<!ENTITY")
                && !rest.starts_with("<![CDATA") =>
            {
                Shape::Declarations
            }
            None => match Root::find(text, head.end) {
                Some(root) if whole(root.local) && head.commented_doctype.is_none() => Shape::Whole,
                Some(root)
                    if !root.namespace.is_empty()
                        && (root.namespace != namespace::DOCBOOK
                            || text.contains(namespace::XINCLUDE)) =>
                {
                    Shape::Document
                }
                _ => Shape::Fragment,
            },
        }
    }
}
