//! Checks of open files that are too slow for a keystroke. They run on the pool when typing pauses,
//! and until the next run their diagnostics move with the text.

use std::sync::Arc;

use book::Book;
use markup::{Diagnostic, FileId, Source, Span};

use super::Analysis;
use crate::log;
use crate::proofreader::PROOFREADER;

type Check = fn(&Book, FileId) -> Vec<Diagnostic>;

const CHECKS: &[Check] = &[|book, file| PROOFREADER.check(book, file)];

pub(super) struct SlowDiagnostics {
    source: Arc<Source>,
    diagnostics: Arc<Vec<Diagnostic>>,
}

impl SlowDiagnostics {
    /// Those that the edits since have left alone, at their new places.
    pub fn moved_to(&mut self, source: &Arc<Source>) -> &Arc<Vec<Diagnostic>> {
        let old = std::mem::replace(&mut self.source, source.clone());
        let may_move = !self.diagnostics.is_empty() && !Arc::ptr_eq(&old, source);
        if let Some(change) = may_move.then(|| source.change_from(&old)).flatten() {
            Arc::make_mut(&mut self.diagnostics).retain_mut(|diagnostic| {
                let span = diagnostic.location.span.range();
                if span.start > change.old_end {
                    let start = span.start - change.old_end + change.new_end;
                    diagnostic.location.span = Span::new(start, start + span.len());
                }
                span.start > change.old_end || span.end < change.start
            });
        }
        &self.diagnostics
    }
}

fn run(book: &Book, file: FileId) -> Option<SlowDiagnostics> {
    let found = CHECKS
        .iter()
        .flat_map(|check| check(book, file))
        .filter_map(|found| book.config().adjust(found));
    let mut diagnostics = book.not_in_baseline(found.collect());
    diagnostics
        .extend(book.further_diagnostics().iter().filter(|it| it.location.file == file).cloned());
    Some(SlowDiagnostics { diagnostics: Arc::new(diagnostics), source: book.source(file)? })
}

impl Analysis {
    pub(super) fn start_slow_checks(&self) {
        let books: Vec<_> = self
            .view
            .open
            .keys()
            .filter_map(|&file| Some((file, self.workspace.book(file)?)))
            .collect();
        let check_file = |(file, book): &(FileId, Arc<Book>)| {
            let what = format!("the slow checks of {}", book.path(*file).display());
            log::timed(&what, || run(book, *file))
        };
        let check = move || books.iter().filter_map(check_file).collect::<Vec<_>>();
        self.in_background(check, |analysis, results| {
            let mut changed = false;
            for checked in results
                .into_iter()
                .flatten()
                .filter(|found| analysis.view.open.contains_key(&found.source.file))
            {
                let before =
                    analysis.slow.get(&checked.source.file).map_or(&[][..], |old| &old.diagnostics);
                changed |= before != *checked.diagnostics;
                analysis.slow.insert(checked.source.file, checked);
            }
            // A pending analysis will publish them anyway.
            if changed && analysis.pending.is_none() {
                analysis.publish_diagnostics();
            }
        });
    }
}
