//! One connected page: what it has been sent, and the patch that brings it up to date.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use book::{Book, Node};
use markup::{Diagnostic, Location, Severity};
use render::{Labels, Page, PageStart};
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc;

use crate::patch::{self, Splice};
use crate::position::{self, Reveal};
use crate::shared::{Shared, State, split};
use crate::terminal;
use crate::writer::Place;

/// The most diagnostics that are marked in one page.
const MAX_MARKS: usize = 200;

/// What a page says when it connects.
#[derive(Deserialize)]
pub(crate) struct Request {
    /// An anchor on the page that it wants.
    at: Option<String>,
    /// The serial of the last move that it followed.
    seen: Option<u64>,
    #[serde(default)]
    view: View,
}

/// How a reference page is shown.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
enum View {
    #[default]
    Web,
    Terminal,
}

/// What a page needs besides its blocks.
#[derive(Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
struct Metadata {
    page: String,
    title: String,
    language: String,
    styles: Vec<String>,
    remote_images: bool,
    errors: usize,
    first_error: Option<String>,
    serial: u64,
    /// The block that holds the cursor.
    cursor: Option<usize>,
    scrolls_editor: bool,
    /// `None` outside reference pages, where there is no choice.
    view: Option<View>,
}

#[derive(Serialize)]
struct Update<'a> {
    #[serde(flatten)]
    metadata: &'a Metadata,
    splices: Vec<Splice<'a>>,
    reveal: Option<Reveal>,
}

struct Tab {
    /// An anchor on the page that is shown. Nodes do not outlive their snapshot.
    at: Option<String>,
    seen: Option<u64>,
    view: View,
    blocks: Vec<String>,
    metadata: Metadata,
}

/// Sends updates as JSON until the page or the server goes.
/// It renders, so it needs a thread of its own.
pub(crate) async fn run(
    shared: &Shared,
    Request { at, seen, view }: Request,
    sender: mpsc::Sender<String>,
) {
    let mut states = shared.state.subscribe();
    let seen = match seen {
        None if at.is_some() => Some(states.borrow().focus.serial),
        seen => seen,
    };
    let mut tab = Tab { at, seen, view, blocks: Vec::new(), metadata: Metadata::default() };
    while let Ok(permit) = sender.reserve().await {
        let state = states.borrow_and_update().clone();
        if state.stopped {
            return;
        }
        // A panic costs one update. The page keeps what it has.
        if let Ok(Some(update)) = catch_unwind(AssertUnwindSafe(|| tab.update(shared, &state))) {
            permit.send(update);
        }
        drop(state);
        tokio::select! {
            _ = states.changed() => {}
            () = sender.closed() => return,
        }
    }
}

impl Tab {
    /// `None` if there is nothing to tell.
    fn update(&mut self, shared: &Shared, state: &State) -> Option<String> {
        let book = state.book.as_deref()?;
        let place = state.focus.location(book);
        let writer = place.and_then(|place| Some((position::own_element(book, place)?, place)));
        let has_moved = self.seen != Some(state.focus.serial);
        let followed = if has_moved { writer } else { None };
        let page_of = |(node, _)| split(book).page_of(node);
        let kept = || position::page_with(book, self.at.as_deref()?);
        let start = followed.map(page_of).or_else(kept).or_else(|| writer.map(page_of)).flatten();
        let entry = terminal::entry(book, start, writer.map(|(node, _)| node));
        let view = entry.map(|_| self.view);
        let diagnostics = book.diagnostics();
        let (mut metadata, mut blocks, reveal) =
            shared.render(book, start, &state.options, |page| {
                let page = match (entry, self.view) {
                    (Some(entry), View::Terminal) => terminal::in_place_of(page, entry),
                    _ => page,
                };
                let reveal = followed.and_then(|(node, place)| reveal(state, &page, node, place));
                let cursor = cursor_block(state, book, &page);
                let blocks = marked_blocks(book, &page, &diagnostics);
                (
                    Metadata {
                        title: page.title,
                        language: page.language,
                        cursor,
                        view,
                        ..metadata(shared, state, book, start, &diagnostics)
                    },
                    blocks,
                    reveal,
                )
            });
        // While a prolog or a comment is half typed, the book may have no content at all.
        if book.root().is_none() && !self.blocks.is_empty() {
            blocks.clone_from(&self.blocks);
            metadata = Metadata {
                errors: metadata.errors,
                first_error: metadata.first_error,
                ..self.metadata.clone()
            };
        }
        let update =
            Update { metadata: &metadata, splices: patch::between(&self.blocks, &blocks), reveal };
        let has_changed =
            !update.splices.is_empty() || update.reveal.is_some() || metadata != self.metadata;
        let json = if has_changed { serde_json::to_string(&update).ok() } else { None };
        *self = Tab {
            at: Some(metadata.page.clone()),
            seen: Some(state.focus.serial),
            view: self.view,
            blocks,
            metadata,
        };
        json
    }
}

fn reveal<'a>(state: &State, page: &Page<'a>, node: Node<'a>, place: Location) -> Option<Reveal> {
    let in_block = || position::reveal(page, node, place);
    match state.focus.place {
        Place::Level(_, height) => {
            let found = position::between_blocks(page, place).or_else(in_block)?;
            Some(Reveal { height: Some(height), ..found })
        }
        _ => in_block(),
    }
}

/// With an editor that does not report its cursor, the last edit stands for it.
fn cursor_block<'a>(state: &State, book: &'a Book, page: &Page<'a>) -> Option<usize> {
    let place = match state.focus.place {
        Place::Start => return None,
        Place::ChangedFrom(_) => state.focus.location(book)?,
        Place::Cursor(_) | Place::Level(..) => state.cursor.as_ref()?.in_book(book)?,
    };
    let node = position::own_element(book, place)?;
    let heading = node.division().and_then(|_| node.title());
    let block = page.block_of(heading.unwrap_or(node))?;
    // The cursor may be on a page further in, or in the tags around all that is shown.
    page.blocks[block].node?.division().is_none().then_some(block)
}

fn metadata<'a>(
    shared: &Shared,
    state: &State,
    book: &'a Book,
    start: PageStart<'a>,
    diagnostics: &[Diagnostic],
) -> Metadata {
    let errors = || diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    let describe = |error: &Diagnostic| {
        let Location { file, span } = error.location;
        let (line, _) = book.source(file)?.line_and_column(span.start as usize);
        Some(format!(
            "{}:{line}: {}",
            book.path(file).file_name()?.to_string_lossy(),
            error.message
        ))
    };
    Metadata {
        page: start.map(|node| Labels::new(book).anchor(node)).unwrap_or_default(),
        styles: render::user_styles(book).flatten().map(|file| shared.offer(book, file)).collect(),
        remote_images: state.options.remote_images,
        errors: errors().count(),
        first_error: errors()
            .find(|error| error.location.file == state.focus.file)
            .or(errors().next())
            .and_then(describe),
        serial: state.focus.serial,
        scrolls_editor: state.on_scroll.is_some(),
        ..Metadata::default()
    }
}

/// The page's blocks, with the first error in each as an attribute of its start tag.
fn marked_blocks<'a>(book: &'a Book, page: &Page<'a>, diagnostics: &[Diagnostic]) -> Vec<String> {
    let mut blocks: Vec<_> = page.pieces().map(str::to_owned).collect();
    let mut errors =
        diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).peekable();
    if errors.peek().is_none() {
        return blocks;
    }
    let mut files: Vec<_> =
        page.blocks.iter().filter_map(|block| Some(block.node?.start_tag().file)).collect();
    files.dedup();
    let mut marks = BTreeMap::new();
    for error in errors.filter(|error| files.contains(&error.location.file)).take(MAX_MARKS) {
        let node =
            position::element_near(book, error.location.file, error.location.span.start as usize);
        if let Some(block) = node.and_then(|node| page.block_of(node)) {
            marks.entry(block).or_insert(&error.message);
        }
    }
    for (index, message) in marks {
        let block = &mut blocks[index];
        let name_end = block.find([' ', '>']).unwrap_or(0);
        block.insert_str(name_end, &format!(" data-error=\"{}\"", render::escape(message)));
    }
    blocks
}
