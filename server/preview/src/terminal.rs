//! A reference page as `man` would show it.

use book::{Book, Node};
use render::{Block, Page, PageStart, TerminalPage};

use crate::shared::split;

/// The reference page that the writer is in, if this page shows it, or else the page's own.
pub(crate) fn entry<'a>(
    book: &'a Book,
    start: PageStart<'a>,
    writer: Option<Node<'a>>,
) -> Option<Node<'a>> {
    let here = writer.filter(|&node| split(book).page_of(node) == start);
    [here, start.or(book.root())].into_iter().flatten().find_map(render::reference_page_of)
}

/// The page with the terminal's text as its one block.
pub(crate) fn in_place_of<'a>(page: Page<'a>, entry: Node<'a>) -> Page<'a> {
    const START: &str = "<main>";
    let text = TerminalPage::new(entry, TerminalPage::DEFAULT_WIDTH).html();
    let blocks =
        vec![Block { start: 0, node: None }, Block { start: START.len(), node: Some(entry) }];
    Page { html: format!("{START}{text}</main>"), blocks, ..page }
}
