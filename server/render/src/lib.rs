//! DocBook and LinuxDoc as HTML. A [`Page`] knows which source element each of its blocks came
//! from; a [`Site`] is a book as finished files. This crate knows nothing of how either reaches a
//! reader.

mod alphabet;
mod anchors;
mod elements;
mod highlight;
mod html;
mod listing;
mod page;
mod roles;
mod search;
mod site;
mod speculative;
mod structure;
mod style;
mod writer;

use book::{Book, Node};

pub use elements::media::media_type;
pub use html::{escape, path_to_address};
pub use labels::Labels;
pub use page::{Page, user_styles};
pub use search::{SEARCH_SCRIPT, SearchEntry, search_entries};
pub use site::{Site, SiteOptions};
pub use structure::{PageStart, Split};
pub use style::STYLE;
pub use writer::{Block, Settings};

/// A division's or formal object's number, such as "2.3". For many, keep a [`Labels`].
pub fn label<'a>(book: &'a Book, node: Node<'a>) -> Option<String> {
    Labels::new(book).label(node)
}

/// The text that the page shows for an `xref`, an empty `link` or LinuxDoc's `ref`, if its target
/// exists. For many, keep a [`Labels`].
pub fn xref_text<'a>(book: &'a Book, link: Node<'a>) -> Option<String> {
    Labels::new(book).xref_text(link)
}
