//! From a place in the source to a block of the page, and back.

use std::sync::Arc;

use book::{Book, Edge, Node};
use markup::{FileId, Location, Source};
use render::{Labels, Page, PageStart};
use serde::{Deserialize, Serialize};

use crate::shared::{Shared, split};

/// Where a page should look.
#[derive(Serialize)]
pub(crate) struct Reveal {
    pub block: usize,
    /// How far down the block, from 0 to 1; or with `next`, how far from its top to that block's.
    pub fraction: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next: Option<usize>,
    /// How far down the window the place belongs. With none, it need only be in view.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<f32>,
}

/// The place at the top of the reader's window, as in [`Reveal`].
#[derive(Deserialize)]
pub(crate) struct Scroll {
    page: String,
    block: usize,
    fraction: f32,
    next: Option<usize>,
}

/// A double click.
#[derive(Deserialize)]
pub(crate) struct Click {
    page: String,
    block: usize,
    #[serde(default)]
    word: String,
    /// How often the word comes earlier in the block's text.
    #[serde(default)]
    skip: usize,
}

/// The element at a place.
/// Between the blocks of a section, that is the block before, not the whole section.
pub(crate) fn element_near(book: &Book, file: FileId, offset: usize) -> Option<Node<'_>> {
    let holder =
        book.element_at(file, offset).or_else(|| book.element_at(file, offset.checked_sub(1)?))?;
    let has_text =
        holder.children().any(|child| child.is_text() && !child.text().trim_ascii().is_empty());
    if has_text {
        return Some(holder);
    }
    let starts_before = |child: &Node<'_>| {
        child.start_tag().file == file && child.start_tag().span.start as usize <= offset
    };
    let mut near = holder;
    while let Some(child) = near.elements().filter(starts_before).last() {
        near = child;
    }
    Some(near)
}

/// As [`element_near`], but one of the file's own. Before its first tag, as in a comment at its
/// head, the innermost element is that of the file which includes it.
pub(crate) fn own_element(book: &Book, Location { file, span }: Location) -> Option<Node<'_>> {
    let offset = span.start as usize;
    let near = element_near(book, file, offset);
    if near.is_some_and(|node| node.start_tag().file == file) {
        return near;
    }
    let own = || book.nodes_in(file).filter(|node| node.is_element());
    let before = own().take_while(|node| node.start_tag().span.start <= span.start).last();
    before.or_else(|| own().next()).or(near)
}

fn share(part: u32, whole: usize) -> f32 {
    (part as f32 / whole.max(1) as f32).min(1.0)
}

pub(crate) fn reveal<'a>(page: &Page<'a>, node: Node<'a>, place: Location) -> Option<Reveal> {
    let block = page.block_of(node)?;
    let Location { file, span } = page.blocks[block].node?.location();
    let into = if file == place.file { place.span.start.saturating_sub(span.start) } else { 0 };
    Some(Reveal { block, fraction: share(into, span.len()), next: None, height: None })
}

/// A place between the starts of two blocks, so that each line that the editor scrolls moves the
/// page a little, and never backwards. `None` outside the file's blocks.
pub(crate) fn between_blocks(page: &Page<'_>, place: Location) -> Option<Reveal> {
    let offset = place.span.start;
    let starts = page.blocks.iter().enumerate().filter_map(|(index, block)| {
        let tag = block.node?.start_tag();
        (tag.file == place.file).then_some((index, tag.span.start))
    });
    let mut passed: Option<(usize, u32)> = None;
    for (index, start) in starts {
        if start > offset {
            let (block, from) = passed?;
            let fraction = share(offset - from, (start - from) as usize);
            return Some(Reveal { block, fraction, next: Some(index), height: None });
        }
        // Footnotes and the like are shown after text that follows them in the source.
        if passed.is_none_or(|(_, from)| start > from) {
            passed = Some((index, start));
        }
    }
    None
}

/// The page that shows an anchor, which is empty for the front page.
pub(crate) fn page_with<'a>(book: &'a Book, anchor: &str) -> Option<PageStart<'a>> {
    if anchor.is_empty() {
        Some(None)
    } else {
        Labels::new(book).resolve(anchor).map(|node| split(book).page_of(node))
    }
}

/// The place in the source that `find` gives for the page of an anchor.
fn source_in_page(
    shared: &Shared,
    anchor: &str,
    find: impl FnOnce(&Page<'_>) -> Option<Location>,
) -> Option<(Arc<Source>, usize)> {
    let state = shared.state.borrow().clone();
    let book = state.book.as_deref()?;
    let start = page_with(book, anchor)?;
    let Location { file, span } = shared.render(book, start, &state.options, |page| find(&page))?;
    Some((book.source(file)?, span.start as usize))
}

pub(crate) fn source_of_click(shared: &Shared, click: &Click) -> Option<(Arc<Source>, usize)> {
    source_in_page(shared, &click.page, |page| {
        let node = page.blocks.get(click.block)?.node?;
        Some(word_in(node, click).unwrap_or(node.start_tag()))
    })
}

pub(crate) fn source_of_scroll(shared: &Shared, scroll: &Scroll) -> Option<(Arc<Source>, usize)> {
    source_in_page(shared, &scroll.page, |page| {
        let node_of = |block: usize| page.blocks.get(block)?.node;
        let node = node_of(scroll.block)?;
        // The editor would leap back to the note's mark.
        if node.is("footnote") || node.ancestors().any(|outer| outer.is("footnote")) {
            return None;
        }
        let Location { file, span } = node.location();
        let next = scroll.next.and_then(node_of).map(Node::start_tag);
        let next = next.filter(|next| next.file == file && next.span.start > span.start);
        let length = next.map_or(span.len(), |next| (next.span.start - span.start) as usize);
        let into = (length as f32 * scroll.fraction.clamp(0.0, 1.0)) as usize;
        let offset = span.start as usize + into;
        Some(Location::new(file, offset, offset))
    })
}

/// Where the word that was clicked stands. Generated text has no such place.
fn word_in(block: Node<'_>, click: &Click) -> Option<Location> {
    let word = click.word.trim();
    if word.is_empty() {
        return None;
    }
    let is_aside = |node: Node<'_>| node.is("indexterm") || node.is("footnote");
    let is_shown =
        |text: &Node<'_>| !text.ancestors().take_while(|outer| *outer != block).any(is_aside);
    let texts = block
        .walk()
        .filter_map(Edge::start)
        .filter(|node| node.is_text() && node.text().contains(word));
    let matches = texts
        .filter(is_shown)
        .flat_map(|text| (0..text.text().matches(word).count()).map(move |nth| (text, nth)));
    let (text, nth) = matches.take(click.skip.saturating_add(1)).last()?;
    let Location { file, span } = text.start_tag();
    let source = block.book().source(file)?;
    let within =
        source.text.get(span.range())?.match_indices(word).nth(nth).map_or(0, |(at, _)| at);
    Some(Location::new(file, span.start as usize + within, span.start as usize + within))
}
