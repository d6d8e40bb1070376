//! The habits of a whole book, from a sample of its files.

use std::sync::Arc;

use book::Book;
use book::config::VerbatimTags;
use markup::{Diagnostic, Source};

use crate::habits::Tally;
use crate::style::{DEFAULT_WIDTH, Style};
use crate::{follow, gaps, pieces};

const MAX_FILES: usize = 40;
/// A larger file is passed over if the book has others: it is slow to read, and often generated.
const MAX_FILE_BYTES: usize = 200_000;

/// How a book is laid out, in the terms of `[format]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Habits {
    pub indent: usize,
    /// 0 for no limit.
    pub width: usize,
    /// `None` if it has no listing that shows it.
    pub verbatim: Option<VerbatimTags>,
}

/// What the formatter follows in a book where nothing is configured. `None` if it has not been
/// laid out.
pub fn habits(book: &Book) -> Option<Habits> {
    let sources = sample(book, &book.diagnostics());
    let tally = tally(book, &sources, &Style::new(book.config()));
    let width = tally.width().unwrap_or(DEFAULT_WIDTH);
    Some(Habits {
        indent: tally.step()?,
        width: if width == usize::MAX { 0 } else { width },
        verbatim: tally.verbatim_tags(),
    })
}

/// Files from all through the book, less those that do not parse.
pub(crate) fn sample(book: &Book, diagnostics: &[Diagnostic]) -> Vec<Arc<Source>> {
    let mut sources: Vec<_> =
        book.content_files().into_iter().filter_map(|file| book.source(file)).collect();
    let is_small = |source: &Arc<Source>| source.text.len() <= MAX_FILE_BYTES;
    if sources.iter().filter(|source| is_small(source)).count() > 1 {
        sources.retain(is_small);
    }
    let stride = sources.len().div_ceil(MAX_FILES).max(1);
    let parses = |it: &Arc<Source>| !diagnostics.iter().any(|d| pieces::is_obstacle(d, it.file));
    sources.into_iter().step_by(stride).filter(parses).collect()
}

pub(crate) fn tally<'a>(book: &'a Book, sources: &'a [Arc<Source>], style: &Style) -> Tally<'a> {
    let mut all = Tally::default();
    for source in sources {
        let text = &source.text;
        let cut = pieces::cut(book, source, style);
        let rules = gaps::rules(&cut, text, book, style);
        all.merge(&Tally::of(&cut, text, &rules, &follow::gaps_of(&cut.pieces, text)));
    }
    all
}
