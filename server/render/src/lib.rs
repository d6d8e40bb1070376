//! DocBook and LinuxDoc for readers. `roles` and `elements` decide once what each element shows, in
//! the terms of `model`, and each format has a writer of those.
//!
//! A [`Page`] of HTML knows which source element each of its blocks came from; a [`Site`] is a book
//! as finished files. [`man_pages`], [`text`], [`epub`] and [`typst`] give the other formats. This
//! crate knows nothing of how any of them reaches a reader.

mod alphabet;
mod anchors;
mod elements;
mod epub;
mod highlight;
mod html;
mod listing;
mod man;
mod model;
mod names;
mod output;
mod page;
mod pictures;
mod presentation;
mod publication;
mod roles;
mod search;
mod site;
mod speculative;
mod structure;
mod style;
mod terminal;
mod text;
mod typst;
mod writer;

use book::{Book, Node};

pub use elements::media::media_type;
pub use epub::epub;
pub use html::{Block, escape, path_to_address};
pub use labels::Labels;
pub use man::{ManPages, TerminalPage, man_pages, reference_page_of, reference_pages};
pub use page::{Page, user_styles};
pub use publication::{Publication, Timestamp};
pub use search::{SEARCH_SCRIPT, SearchEntry, search_entries};
pub use site::{Site, SiteOptions};
pub use structure::{PageStart, Split};
pub use style::STYLE;
pub use text::text;
pub use typst::{Paper, TypstOptions, typst};
pub use writer::Settings;

/// A division's or formal object's number, such as "2.3". For many, keep a [`Labels`].
pub fn label<'a>(book: &'a Book, node: Node<'a>) -> Option<String> {
    Labels::new(book).label(node)
}

/// The text that the page shows for an `xref`, an empty `link` or LinuxDoc's `ref`, if its target
/// exists. For many, keep a [`Labels`].
pub fn xref_text<'a>(book: &'a Book, link: Node<'a>) -> Option<String> {
    Labels::new(book).xref_text(link)
}
