//! Tries an action on a copy of the book, and compares the errors.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use book::Book;
use markup::{Code, Diagnostic, Severity};

use crate::action::Action;

type Counts = BTreeMap<Code, usize>;

/// An error counts even where a missing file or the configuration has made a warning of it.
fn is_error(code: Code) -> bool {
    code.severity() == Severity::Error
}

fn counts(book: &Book) -> Counts {
    let mut counts = Counts::new();
    book.diagnostics().iter().for_each(|diagnostic| *counts.entry(diagnostic.code).or_default() += 1);
    counts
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

    /// The counts after an action, if it adds no error.
    fn harmless(&self, action: &Action) -> Option<Counts> {
        let after = counts(&self.book.after(&action.edits, &action.created)?);
        after.iter().all(|(&code, &count)| !is_error(code) || count <= self.count_before(code)).then_some(after)
    }

    pub fn allows(&self, action: &Action) -> bool {
        action.untried || self.harmless(action).is_some()
    }

    pub fn mends(&self, action: &Action, fault: &Diagnostic) -> bool {
        let fewer = |after: Counts| after.get(&fault.code).copied().unwrap_or(0) < self.count_before(fault.code);
        action.untried || self.harmless(action).is_some_and(fewer)
    }
}
