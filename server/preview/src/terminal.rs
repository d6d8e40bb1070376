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

/// Makes the terminal's text all that a page has, as one block.
pub(crate) fn show<'a>(page: &mut Page<'a>, entry: Node<'a>) {
    const START: &str = "<main>";
    let text = TerminalPage::new(entry, TerminalPage::DEFAULT_WIDTH).html();
    page.html = format!("{START}{text}</main>");
    page.blocks =
        vec![Block { start: 0, node: None }, Block { start: START.len(), node: Some(entry) }];
}
