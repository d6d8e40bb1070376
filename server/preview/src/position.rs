//! From a place in the source to a block of the page, and back.

use std::sync::Arc;

use book::{Book, Edge, Node};
use markup::{FileId, Location, Source};
use render::{Labels, Page, PageStart};
use serde::{Deserialize, Serialize};

use crate::shared::{Focus, Place, Shared, split};

/// A larger change, such as formatting makes, says nothing about where the writer is.
const MAX_TYPED_EDIT_BYTES: usize = 4096;

/// Where a page should look.
#[derive(Serialize)]
pub(crate) struct Reveal {
    pub block: usize,
    /// How far down the block, from 0 to 1.
    pub fraction: f32,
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

/// The element that the writer is at, and the place itself.
pub(crate) fn of_writer<'a>(
    book: &'a Book,
    Focus { file, place, .. }: &Focus,
) -> Option<(Node<'a>, Location)> {
    let offset = match place {
        Place::Start => {
            return book
                .nodes_in(*file)
                .find(|node| node.is_element())
                .map(|node| (node, node.start_tag()));
        }
        Place::Cursor(offset) => *offset,
        Place::ChangedFrom(old) => {
            let change = book.source(*file)?.change_from(old)?;
            if change.new_end - change.start > MAX_TYPED_EDIT_BYTES {
                return None;
            }
            change.new_end
        }
    };
    Some((element_near(book, *file, offset)?, Location::new(*file, offset, offset)))
}

pub(crate) fn reveal<'a>(page: &Page<'a>, node: Node<'a>, place: Location) -> Option<Reveal> {
    let block = page.block_of(node)?;
    let Location { file, span } = page.blocks[block].node?.location();
    let into = if file == place.file { place.span.start.saturating_sub(span.start) } else { 0 };
    Some(Reveal { block, fraction: (into as f32 / span.len().max(1) as f32).min(1.0) })
}

/// The page that shows an anchor, which is empty for the front page.
pub(crate) fn page_with<'a>(book: &'a Book, anchor: &str) -> Option<PageStart<'a>> {
    if anchor.is_empty() {
        Some(None)
    } else {
        Labels::new(book).resolve(anchor).map(|node| split(book).page_of(node))
    }
}

pub(crate) fn source_of(shared: &Shared, click: &Click) -> Option<(Arc<Source>, usize)> {
    let state = shared.state.borrow().clone();
    let book = state.book.as_deref()?;
    shared.render(book, page_with(book, &click.page)?, &state.options, |page| {
        let node = page.blocks.get(click.block)?.node?;
        let Location { file, span } = word_in(node, click).unwrap_or(node.start_tag());
        Some((book.source(file)?, span.start as usize))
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
