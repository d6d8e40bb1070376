//! Where the presentation model goes as it is decided.

use book::Node;

use crate::html::Html;
use crate::model::{Element, Kind, Property, TreeBuilder};

/// Few books are denser than this.
const SOURCE_BYTES_PER_BLOCK: usize = 100;

pub(crate) enum Output<'a> {
    /// Written at once, since the preview needs it at every keystroke.
    Html(Html<'a>),
    Tree(TreeBuilder<'a>),
}

impl<'a> Output<'a> {
    #[inline]
    pub fn mark(&mut self, source: Option<Node<'a>>) {
        match self {
            Output::Html(html) => html.mark(source),
            Output::Tree(tree) => tree.mark(source),
        }
    }

    #[inline]
    pub fn open(&mut self, kind: Kind, class: &'a str) {
        match self {
            Output::Html(html) => html.open(kind, class),
            Output::Tree(tree) => tree.open(kind, class),
        }
    }

    pub fn set(&mut self, property: Property<'a>) {
        match self {
            Output::Html(html) => html.set(&property),
            Output::Tree(tree) => tree.set(property),
        }
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        match self {
            Output::Html(html) => html.characters(text),
            Output::Tree(tree) => tree.text(text),
        }
    }

    #[inline]
    pub fn close(&mut self) {
        match self {
            Output::Html(html) => html.close(),
            Output::Tree(tree) => tree.close(),
        }
    }

    pub fn html(&mut self) -> Option<&mut Html<'a>> {
        match self {
            Output::Html(html) => Some(html),
            Output::Tree(_) => None,
        }
    }

    /// Makes room for the HTML of so many bytes of source, which is about half as long again.
    /// Growing by doubling would touch twice the memory.
    pub fn reserve(&mut self, source_bytes: usize) {
        if let Some(html) = self.html() {
            html.text.reserve(source_bytes * 3 / 2);
            html.blocks.reserve(source_bytes / SOURCE_BYTES_PER_BLOCK);
        }
    }

    pub fn take_html(&mut self) -> Html<'a> {
        self.html().map(std::mem::take).unwrap_or_default()
    }

    pub fn into_tree(self) -> Element<'a> {
        match self {
            Output::Html(_) => Element::new(Kind::Main, ""),
            Output::Tree(tree) => tree.finish(),
        }
    }
}
