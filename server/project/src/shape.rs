//! What a file looks like from its own text.

use std::path::Path;

use files::has_extension;
use markup::xml::{self, Reference};
use markup::{Syntax, namespace};
use vocabulary::{Family, Trait};

use crate::head::{self, Head, Root};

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
        match head.doctype {
            Some(_) if head::syntax_of(text, &head, path) == Syntax::Sgml => Shape::Whole,
            Some(at) => {
                let root = Root::find(text, head::declaration_end(text, at));
                let name = root.map_or(head::doctype_words(text, at).0, |root| root.local);
                if is_whole_root(name) { Shape::Whole } else { Shape::Document }
            }
            None if has_extension(path, &["dtd", "mod"])
                || starts_with_declaration(&text[head.end..]) =>
            {
                Shape::Declarations
            }
            None => Root::find(text, head.end)
                .map_or(Shape::Fragment, |root| Shape::by_root(&root, text, &head)),
        }
    }

    fn by_root(root: &Root<'_>, text: &str, head: &Head) -> Shape {
        let is_docbook = root.namespace.is_empty() || root.namespace == namespace::DOCBOOK;
        // With no DOCTYPE to declare it, an entity can only come from a main file.
        let leans_on_main = || !root.has_version && is_docbook && first_entity_used(text).is_some();
        if head.commented_doctype.is_some() && is_docbook || leans_on_main() {
            Shape::Fragment
        } else if is_whole_root(root.local) {
            Shape::Whole
        } else if !is_docbook
            || root.has_version
            || (!root.namespace.is_empty() && text.contains(namespace::XINCLUDE))
        {
            Shape::Document
        } else {
            Shape::Fragment
        }
    }
}

/// Whether documents with this root are published by themselves.
fn is_whole_root(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    Family::DocBook.traits(&name).has(Trait::Document)
        || matches!(name.as_str(), "assembly" | "linuxdoc")
}

fn starts_with_declaration(text: &str) -> bool {
    match text.strip_prefix("<![") {
        Some(section) => {
            !section.starts_with("CDATA") && section.to_ascii_uppercase().contains("<!ENTITY")
        }
        None => text.starts_with('%') || text.starts_with("<!"),
    }
}

/// The first entity that a text refers to, XML's five aside.
pub fn first_entity_used(text: &str) -> Option<&str> {
    let mut at = 0;
    while let Some(length) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) {
        at += length;
        if text[at..].starts_with('&')
            && let (Reference::Entity(name), _) = xml::reference(text, at)
            && xml::predefined(name.of(text)).is_none()
        {
            return Some(name.of(text));
        }
        at = head::past_unparsed(text, at).unwrap_or(at + 1);
    }
    None
}
