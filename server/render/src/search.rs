//! What a search of the whole book looks through.

use book::{Book, Node};
use labels::{Labels, Words};

use crate::roles::DISPATCH;
use crate::structure::{self, is_listed};
use crate::writer::Flow;

/// A browser script that defines `docbookSearch(entries, query)`, which ranks entries, and
/// `docbookSearchBox(options)`, which makes a field with its results. `page/search.js` has the
/// details, and [`crate::STYLE`] styles the box.
pub const SEARCH_SCRIPT: &str = include_str!("../page/search.js");

/// A place that a search can lead to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchEntry<'a> {
    pub node: Node<'a>,
    /// Its id on the page, which [`Labels::resolve`] leads back from.
    pub anchor: String,
    /// With its number, as in "2.1. Tides".
    pub title: String,
    /// Its words on one line, without those of the entries inside it.
    pub text: String,
}

/// An entry for each division in the contents, each glossary entry, and each entry of a variable
/// list that has an id, in the order of the book.
pub fn search_entries(book: &Book) -> Vec<SearchEntry<'_>> {
    let mut gatherer = Gatherer { labels: Labels::new(book), entries: Vec::new() };
    let outermost = match book.root() {
        Some(root) if root.is("linuxdoc") => Vec::from_iter(structure::document(book)),
        _ => book.top_level().filter(|node| node.is_element()).collect(),
    };
    outermost.into_iter().for_each(|node| gatherer.entry(node));
    gatherer.entries
}

fn has_entry(node: Node<'_>) -> bool {
    is_listed(node) || node.is("glossentry") || (node.is("varlistentry") && node.id().is_some())
}

struct Gatherer<'a> {
    labels: Labels<'a>,
    entries: Vec<SearchEntry<'a>>,
}

impl<'a> Gatherer<'a> {
    fn entry(&mut self, node: Node<'a>) {
        let name = self.labels.piece_text(labels::title(node, Words::at(node)));
        let title = match self.labels.label(node) {
            Some(label) => format!("{label}. {name}"),
            None => name,
        };
        let index = self.entries.len();
        let anchor = self.labels.anchor(node);
        self.entries.push(SearchEntry { node, anchor, title, text: String::new() });
        let mut text = String::new();
        self.content(node, node.title(), &mut text);
        self.entries[index].text = markup::chars::collapse(&text);
    }

    fn content(&mut self, parent: Node<'a>, title: Option<Node<'a>>, text: &mut String) {
        let holds_only_fields = parent.has_trait(vocabulary::Trait::RunIn)
            || parent.has_trait(vocabulary::Trait::Compact)
            || parent.is_info();
        for child in parent.children().filter(|&child| Some(child) != title) {
            if child.is_text() {
                text.push_str(child.text());
            } else if has_entry(child) {
                text.push(' ');
                self.entry(child);
            } else if child.is_element() {
                let flow = (DISPATCH.flow)(child);
                let is_aside = child.has_trait(vocabulary::Trait::Aside);
                let is_apart = holds_only_fields || is_aside || flow == Some(Flow::Block);
                let gap = if is_apart { " " } else { "" };
                text.push_str(gap);
                if flow != Some(Flow::Hidden) {
                    self.content(child, title, text);
                    text.push_str(child.separator_from_alternative());
                }
                text.push_str(gap);
            }
        }
    }
}
