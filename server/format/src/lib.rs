//! The formatter. It changes white space and nothing else.
//!
//! A file is cut into pieces (`pieces`), each gap between two of them gets a rule (`gaps`), and the
//! rules are laid out in lines (`layout`). Where nothing is configured, the lines are instead kept
//! as the book has them (`follow`, by the `habits` that `survey` gathers). The result is parsed
//! again and given only if it means the same (`meaning`).

mod exceptions;
mod follow;
mod gaps;
mod habits;
mod layout;
mod lines;
mod meaning;
mod pieces;
mod spacing;
mod style;
mod survey;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use book::config::{Refill, VerbatimTags};
use book::{Book, Dialect};
use markup::{Diagnostic, Edit, FileId, Location, Severity, Source, Span};

use habits::Tally;
pub use style::Style;
pub use survey::{Habits, habits};

/// Why a file is left alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It is not DocBook or LinuxDoc content: a DTD, say.
    NotContent,
    Broken {
        line: usize,
        message: String,
    },
    /// The formatted text would not be the same document.
    WouldChange,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::NotContent => write!(f, "it is not DocBook or LinuxDoc content"),
            Refusal::Broken { line, message } => {
                write!(f, "it does not parse (line {line}: {message})")
            }
            Refusal::WouldChange => write!(f, "moving its white space would change the document"),
        }
    }
}

pub type Formatted = Result<Vec<Edit>, Refusal>;

/// The edits that format a file.
pub fn file(book: &Book, file: FileId, style: &Style) -> Formatted {
    range(book, Location { file, span: EVERYTHING }, style)
}

/// The edits that format the lines which a range touches.
pub fn range(book: &Book, range: Location, style: &Style) -> Formatted {
    let diagnostics = book.diagnostics();
    let sample = sample(book, &diagnostics, style);
    let habits = survey::tally(book, &sample, style);
    verified(book, &diagnostics, propose(book, &diagnostics, range, style, &habits)?)
}

/// As [`file`] for each of several files, at the cost of one check of the book.
pub fn files(book: &Book, files: &[FileId], style: &Style) -> Vec<Formatted> {
    let diagnostics = book.diagnostics();
    let sample = sample(book, &diagnostics, style);
    let habits = survey::tally(book, &sample, style);
    let whole = |&file: &FileId| Location { file, span: EVERYTHING };
    let proposed: Vec<_> =
        files.iter().map(|file| propose(book, &diagnostics, whole(file), style, &habits)).collect();
    if verified(book, &diagnostics, proposed.iter().flatten().flatten().cloned().collect()).is_ok()
    {
        return proposed;
    }
    proposed.into_iter().map(|edits| verified(book, &diagnostics, edits?)).collect()
}

const EVERYTHING: Span = Span { start: 0, end: u32::MAX };

/// The files that the book's habits are taken from. A fixed style needs none, nor a lone file.
fn sample(book: &Book, diagnostics: &[Diagnostic], style: &Style) -> Vec<Arc<Source>> {
    match style.refill {
        Refill::Overflowing if book.content_files().len() > 1 => survey::sample(book, diagnostics),
        _ => Vec::new(),
    }
}

fn propose<'a>(
    book: &'a Book,
    diagnostics: &[Diagnostic],
    Location { file, span }: Location,
    style: &Style,
    habits: &Tally<'a>,
) -> Formatted {
    let ours = book.dialect() != Dialect::Other && book.has_content_in(file);
    if !ours {
        return Err(Refusal::NotContent);
    }
    let source = book.source(file).ok_or(Refusal::NotContent)?;
    if let Some(diagnostic) = diagnostics.iter().find(|it| pieces::is_obstacle(it, file)) {
        let start = diagnostic.location.span.start as usize;
        let line = book
            .source(diagnostic.location.file)
            .map_or(1, |source| source.line_and_column(start).0);
        return Err(Refusal::Broken { line, message: diagnostic.message.clone() });
    }
    let cut = pieces::cut(book, &source, style);
    let text = &source.text;
    let rules = gaps::rules(&cut, text, book, style);
    let confined = |mut rules: Vec<_>| {
        gaps::confine(&mut rules, &cut.pieces, &source, span);
        rules
    };
    // Text that the fixed style would leave alone is in that style, whatever the rest of the book is.
    let may_follow = style.refill == Refill::Overflowing
        && (style.given.verbatim.is_some()
            || !layout::edits(&cut.pieces, &rules, &source, style).is_empty());
    if may_follow
        && let Some(edits) =
            follow::edits(&cut, [&rules, &confined(rules.clone())], &source, habits, style)
    {
        return Ok(edits);
    }
    let own_habit =
        || Tally::of(&cut, text, &rules, &follow::gaps_of(&cut.pieces, text)).verbatim_tags();
    let is_at_margin = style.given.verbatim.or_else(own_habit) == Some(VerbatimTags::Margin);
    let mut rules = confined(rules);
    if is_at_margin {
        gaps::put_listings_at_margin(&mut rules, &cut);
    }
    Ok(layout::edits(&cut.pieces, &rules, &source, style))
}

fn verified(book: &Book, diagnostics: &[Diagnostic], edits: Vec<Edit>) -> Formatted {
    let errors = |all: &[Diagnostic]| {
        all.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
    };
    let same = |after: Book| {
        errors(&after.diagnostics()) <= errors(diagnostics) && meaning::same(book, &after)
    };
    if edits.is_empty() || book.after(&edits, &[]).is_some_and(same) {
        Ok(edits)
    } else {
        Err(Refusal::WouldChange)
    }
}
