//! The formatter. It changes white space and nothing else.
//!
//! A file is cut into pieces (`pieces`), each gap between two of them gets a rule (`gaps`), and the
//! rules are laid out in lines (`layout`). The result is parsed again and given only if it means
//! the same (`meaning`).

mod gaps;
mod layout;
mod meaning;
mod pieces;
mod spacing;
mod style;
#[cfg(test)]
mod tests;

use std::fmt;

use book::{Book, Dialect};
use markup::{Code, Diagnostic, Edit, FileId, Location, Severity, Span};

pub use style::Style;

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
    verified(book, &diagnostics, propose(book, &diagnostics, range, style)?)
}

/// As [`file`] for each of several files, at the cost of one check of the book.
pub fn files(book: &Book, files: &[FileId], style: &Style) -> Vec<Formatted> {
    let diagnostics = book.diagnostics();
    let proposed: Vec<_> = files
        .iter()
        .map(|&file| propose(book, &diagnostics, Location { file, span: EVERYTHING }, style))
        .collect();
    if verified(book, &diagnostics, proposed.iter().flatten().flatten().cloned().collect()).is_ok()
    {
        return proposed;
    }
    proposed.into_iter().map(|edits| verified(book, &diagnostics, edits?)).collect()
}

const EVERYTHING: Span = Span { start: 0, end: u32::MAX };

fn propose(
    book: &Book,
    diagnostics: &[Diagnostic],
    Location { file, span }: Location,
    style: &Style,
) -> Formatted {
    let ours = book.dialect() != Dialect::Other && book.has_content_in(file);
    if !ours {
        return Err(Refusal::NotContent);
    }
    let source = book.source(file).ok_or(Refusal::NotContent)?;
    let breaks = |diagnostic: &&Diagnostic| {
        let own = diagnostic.location.file == file
            && diagnostic.code.is_syntax()
            && diagnostic.severity == Severity::Error;
        own || diagnostic.code == Code::LimitExceeded
    };
    if let Some(diagnostic) = diagnostics.iter().find(breaks) {
        let start = diagnostic.location.span.start as usize;
        let line = book
            .source(diagnostic.location.file)
            .map_or(1, |source| source.line_and_column(start).0);
        return Err(Refusal::Broken { line, message: diagnostic.message.clone() });
    }
    let cut = pieces::cut(book, &source, style);
    let mut rules = gaps::rules(&cut, &source.text, book, style);
    gaps::confine(&mut rules, &cut.pieces, &source, span);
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
