//! Cutting a book into the sources of its messages.

mod itstool;
mod runs;

use book::{Node, NodeKind};
use markup::Location;
use markup::xml::{self, Reference};

pub(crate) use itstool::units as as_itstool_does;
pub(crate) use runs::{Habits, units as as_catalog_shows};

/// The source of one message: all the content of an element, or a run of its children.
pub(crate) struct Unit<'a> {
    pub parent: Node<'a>,
    pub first: Node<'a>,
    pub last: Node<'a>,
    /// As itstool writes it.
    pub id: String,
    pub context: Option<&'a str>,
    /// The elements that its placeholders stand for.
    pub holes: Vec<Node<'a>>,
    pub preserves_space: bool,
}

impl Unit<'_> {
    pub fn is_whole(&self) -> bool {
        self.parent.first_child() == Some(self.first) && self.last.next_sibling().is_none()
    }

    pub fn location(&self) -> Location {
        if self.is_whole() { self.parent.head() } else { self.first.head() }
    }
}

/// A message id in the making.
#[derive(Default)]
struct Draft<'a> {
    id: String,
    holes: Vec<Node<'a>>,
    has_text: bool,
}

impl<'a> Draft<'a> {
    fn text(&mut self, node: Node<'_>) {
        if node.kind() == NodeKind::Text {
            self.has_text |= !node.text().trim().is_empty();
            push_text(&mut self.id, node);
        }
    }

    fn hole(&mut self, element: Node<'a>) {
        self.holes.push(element);
        self.id += &format!("<_:{}-{}/>", element.name(), self.holes.len());
    }

    fn start_tag(&mut self, element: Node<'_>) {
        self.id.extend(["<", element.written_name()]);
        for attribute in element.attributes() {
            if markup::namespace::declared_prefix(attribute.name()).is_none() {
                self.id.extend([" ", attribute.name(), "=\""]);
                let mut value = String::new();
                xml::write::push_text(&mut value, attribute.value());
                self.id.extend([&value.replace('"', "&quot;"), "\""]);
            }
        }
        self.id += if element.first_child().is_some() { ">" } else { "/>" };
    }

    fn end_tag(&mut self, element: Node<'_>) {
        if element.first_child().is_some() {
            self.id.extend(["</", element.written_name(), ">"]);
        }
    }
}

/// Appends a text node. The parser has made text of a reference to an entity that it does not know,
/// which the build may yet supply, so that is written as a reference again.
pub(crate) fn push_text(out: &mut String, node: Node<'_>) {
    let text = node.text();
    let mut copied = 0;
    for (at, _) in text.match_indices('&') {
        let (Reference::Entity(name), end) = xml::reference(text, at) else { continue };
        let name = name.of(text);
        let place = node.start_tag();
        let is_here = |found: &book::Occurrence<'_>| {
            found.location.file == place.file
                && place.span.touches(found.location.span.start as usize)
        };
        let book = node.book();
        let is_unknown =
            xml::predefined(name).is_none() && book.dtd_of(place.file).entity(name).is_none();
        if is_unknown && book.entity_occurrences(name).iter().any(is_here) {
            xml::write::push_text(out, &text[copied..at]);
            out.push_str(&text[at..end]);
            copied = end;
        }
    }
    xml::write::push_text(out, &text[copied..]);
}
