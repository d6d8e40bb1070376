//! Tries an action on a copy of the book, and compares the errors.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use book::{Book, Edge};
use markup::{Code, Diagnostic, Severity};

use crate::action::Action;

type Counts = BTreeMap<Code, usize>;

/// An error counts even where a missing file or the configuration has made a warning of it. Cells
/// that do not fit their table are valid, but stop the stylesheets.
fn is_error(code: Code) -> bool {
    code.severity() == Severity::Error || code == Code::TableColumns
}

fn counts(book: &Book) -> Counts {
    let mut counts = Counts::new();
    for diagnostic in book.diagnostics() {
        *counts.entry(diagnostic.code).or_default() += 1;
    }
    counts
}

/// The bytes of the text without its white space, sorted, since an edit may move some.
fn letters(book: &Book) -> Vec<u8> {
    let texts = book.walk().filter_map(Edge::start).filter(|node| node.is_text());
    let bytes = texts.flat_map(|node| node.text().bytes());
    let mut letters: Vec<_> = bytes.filter(|byte| !byte.is_ascii_whitespace()).collect();
    letters.sort_unstable();
    letters
}

pub(crate) struct Trial<'a> {
    book: &'a Book,
    before: OnceCell<Counts>,
}

impl<'a> Trial<'a> {
    pub fn new(book: &'a Book) -> Trial<'a> {
        Trial { book, before: OnceCell::new() }
    }

    fn count_before(&self, code: Code) -> usize {
        self.before.get_or_init(|| counts(self.book)).get(&code).copied().unwrap_or(0)
    }

    /// The book after an action and its counts, if that adds no error.
    fn harmless(&self, action: &Action) -> Option<(Book, Counts)> {
        let book = self.book.after(&action.edits, &action.created)?;
        let after = counts(&book);
        let adds_error =
            after.iter().any(|(&code, &count)| is_error(code) && count > self.count_before(code));
        if adds_error { None } else { Some((book, after)) }
    }

    /// Under short references, what `~` or `[` stands for depends on the element around it.
    pub fn allows(&self, action: &Action) -> bool {
        let same_text = |after: &Book| {
            self.book.dtd().short_references().is_empty() || letters(after) == letters(self.book)
        };
        action.valid_by_construction
            || self.harmless(action).is_some_and(|(after, _)| same_text(&after))
    }

    pub fn mends(&self, action: &Action, diagnostic: &Diagnostic) -> bool {
        let Some((_, after)) = self.harmless(action) else { return false };
        after.get(&diagnostic.code).copied().unwrap_or(0) < self.count_before(diagnostic.code)
    }
}
