//! Whether two parses are the same document, collapsible space aside. It reads trees, not the
//! formatter's pieces.

use book::{Book, Edge, Node};
use markup::chars;

use crate::spacing::{Spacing, Spacings};

pub(crate) fn same(a: &Book, b: &Book) -> bool {
    canonical(a) == canonical(b)
}

/// The white space since the last thing that shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Space {
    #[default]
    AtBlockEdge,
    None,
    Pending,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    traits: Spacing,
    block: bool,
    /// For an element that shows nothing, the space before it.
    outer: Option<Space>,
}

#[derive(Default)]
struct Writer {
    out: String,
    space: Space,
    open: Vec<Frame>,
}

/// The book as a string in which each space that shows is one space, and markup is set off by
/// control characters.
fn canonical(book: &Book) -> String {
    let mut writer = Writer::default();
    let mut spacings = Spacings::new(book);
    for edge in book.walk() {
        match edge {
            Edge::Start(node) if node.is_element() => writer.start(node, spacings.of(node)),
            Edge::Start(node) if node.is_text() => writer.text(node),
            Edge::Start(node) => writer.out.extend(["\u{1}!", node.text(), "\u{2}"]),
            Edge::End => writer.end(),
        }
    }
    writer.out
}

impl Writer {
    fn show(&mut self) {
        if std::mem::replace(&mut self.space, Space::None) == Space::Pending {
            self.out.push(' ');
        }
    }

    fn tag(&mut self, frame: Frame) {
        if frame.block || frame.outer.is_some() {
            self.space = Space::AtBlockEdge
        } else {
            self.show()
        }
    }

    fn start(&mut self, element: Node<'_>, mut traits: Spacing) {
        let parent = self.open.last().map(|frame| frame.traits);
        traits.verbatim |= parent.is_some_and(|parent| parent.verbatim);
        let block = traits.block || parent.is_none_or(|parent| parent.elements_only);
        let frame = Frame { traits, block, outer: traits.unseen.then_some(self.space) };
        self.tag(frame);
        self.out.extend(["\u{1}", element.written_name()]);
        for attribute in element.attributes() {
            self.out.extend(["\u{3}", attribute.name(), "=", attribute.value()]);
        }
        self.out.push('\u{2}');
        if traits.quoted {
            self.space = Space::None;
        }
        self.open.push(frame);
    }

    fn end(&mut self) {
        let frame = self.open.pop().unwrap_or_default();
        if frame.traits.quoted {
            self.show();
        }
        self.tag(frame);
        self.space = frame.outer.unwrap_or(self.space);
        self.out.push_str("\u{1}/");
    }

    fn text(&mut self, node: Node<'_>) {
        let traits = self.open.last().map(|frame| frame.traits).unwrap_or_default();
        if traits.verbatim {
            self.show();
            return self.out.push_str(node.text());
        } else if traits.elements_only && chars::is_blank(node.text()) {
            return;
        }
        for (index, word) in node.text().split([' ', '\t', '\n', '\r']).enumerate() {
            if index > 0 && self.space == Space::None {
                self.space = Space::Pending;
            }
            if !word.is_empty() {
                self.show();
                self.out.push_str(word);
            }
        }
    }
}
