//! One book in translation, and the way from its faults back to the PO file.

use std::sync::Arc;

use book::Book;
use markup::{Code, Diagnostic, Edit, Location, Severity, Span};
use rustc_hash::FxHashSet;

use crate::merge::{self, Relation, Written};
use crate::po::Po;

/// One book in translation.
pub(super) struct Edition {
    pub source: Arc<Book>,
    pub written: Written,
    /// `written`, parsed in place of the source's main file.
    pub book: Arc<Book>,
    /// What is wrong in the source already, and so is not the translator's doing.
    inherited: Arc<FxHashSet<(Code, String)>>,
    /// Of `book`.
    diagnostics: Arc<Vec<Diagnostic>>,
}

/// A message without the line that it names, which in a translated book is the line of no file.
fn gist(diagnostic: &Diagnostic) -> String {
    match diagnostic.message.split_once(" is already defined") {
        Some((id, _)) => format!("{id} is defined elsewhere in the book too"),
        None => diagnostic.message.clone(),
    }
}

impl Edition {
    /// From a `previous` edition of the same source, only the difference is parsed.
    pub fn new(
        source: &Arc<Book>,
        written: Written,
        previous: Option<&Edition>,
    ) -> Option<Edition> {
        let main = source.main_file();
        let (book, diagnostics) = match previous {
            Some(old) if old.written.xml == written.xml => {
                (old.book.clone(), old.diagnostics.clone())
            }
            _ => {
                let base = previous.map_or(source, |old| &old.book);
                let everything = Location::new(main, 0, base.source(main)?.text.len());
                let book = base.after(&[Edit::replace(everything, &written.xml)], &[])?;
                let diagnostics = book.diagnostics();
                (Arc::new(book), Arc::new(diagnostics))
            }
        };
        let of_source =
            || source.diagnostics().into_iter().map(|it| (it.code, gist(&it))).collect();
        let inherited = previous.map_or_else(|| Arc::new(of_source()), |old| old.inherited.clone());
        Some(Edition { source: source.clone(), written, book, inherited, diagnostics })
    }

    /// The entry that is to blame for a fault at this place of the translated book, and where.
    fn blame(&self, po: &Po, code: Code, at: Location) -> Option<(usize, Span)> {
        let start = at.span.start as usize;
        let mut around = self.written.segments.iter().filter(|it| it.range.contains(&start));
        let innermost = around.next().filter(|_| at.file == self.book.main_file())?;
        // An element's place is decided by the text around it, and not by its own.
        let is_about_place = matches!(code, Code::MisplacedElement | Code::DuplicateId);
        let is_at_head = innermost.range.start == start || code == Code::DuplicateId;
        let segment = match innermost.relation {
            Relation::Whole if is_about_place => around.next()?,
            Relation::Hole(_) if !(is_about_place && is_at_head) => return None,
            Relation::Whole if code != Code::MissingElement => return None,
            _ => innermost,
        };
        let text = po.entries.get(segment.entry)?.translation.as_ref()?;
        let span = match segment.relation {
            Relation::Copy(copied) => {
                let start = copied.start as usize + start - segment.range.start;
                text.locate(Span::new(start, (start + at.span.len()).min(copied.end as usize)))
            }
            Relation::Expansion(span) | Relation::Hole(span) => text.locate(span),
            Relation::Whole => text.keyword,
        };
        Some((segment.entry, span))
    }

    /// Whether the source has the same fault, and the original has what is marked at `span`.
    fn is_inherited(&self, po: &Po, entry: usize, span: Span, found: &Diagnostic) -> bool {
        let entry = &po.entries[entry];
        let in_value = |offset: u32| entry.translation.as_ref()?.offset_of(offset as usize);
        let marked = in_value(span.start).zip(in_value(span.end));
        let marked = marked.and_then(|(start, end)| entry.msgstr().get(start..end));
        // Stray text is in other words, and a missing element marks nothing.
        let is_copied =
            found.code == Code::MisplacedText || marked.is_none_or(|it| entry.msgid().contains(it));
        is_copied && self.inherited.contains(&(found.code, gist(found)))
    }

    /// What the translations have brought into the book, each with its entry.
    pub fn faults(&self, po: &Po) -> impl Iterator<Item = (usize, Diagnostic)> {
        let is_fault = |it: &&Diagnostic| it.severity != Severity::Hint;
        self.diagnostics.iter().filter(is_fault).filter_map(move |found| {
            let first_definition =
                found.related.as_ref().filter(|_| found.code == Code::DuplicateId);
            let mut places =
                [found.location].into_iter().chain(first_definition.map(|it| it.location));
            let (entry, span) = places.find_map(|at| self.blame(po, found.code, at))?;
            if self.is_inherited(po, entry, span, found) {
                return None;
            }
            let location = Location { file: po.source().file, span };
            let diagnostic =
                Diagnostic { location, message: gist(found), related: None, ..found.clone() };
            let range_of =
                |it: &&merge::Placement| it.range.start <= found.location.span.end as usize;
            let source =
                self.placements(entry).filter(range_of).last().or(self.placements(entry).next());
            Some((entry, diagnostic.with_related(source?.source, "the message stands here")))
        })
    }

    pub fn placements(&self, entry: usize) -> impl Iterator<Item = &merge::Placement> {
        self.written.placements.iter().filter(move |placement| placement.entry == entry)
    }
}
