//! A PO file together with its books, each parsed as it reads in translation.

mod document;
mod edition;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use book::{Book, Dialect};
use markup::wording::counted;
use markup::{Code, Diagnostic, FileId, Location, Severity, Span, Syntax};
use rustc_hash::FxHashSet;

pub use document::{MergeOptions, Merged, merge};

use crate::catalog::Catalog;
use crate::check::Message;
use crate::completion::{self, Completion};
use crate::its::{RuleFile, Rules};
use crate::language;
use crate::merge::{self, Plan, Untranslated};
use crate::po::Po;
use edition::Edition;

/// A snapshot, as a [`Book`] is.
pub struct Translation {
    po: Arc<Po>,
    editions: Vec<Edition>,
    /// The edition that the translator is at.
    shown: AtomicUsize,
}

pub fn is_translatable(book: &Book) -> bool {
    let is_docbook = matches!(book.dialect(), Dialect::DocBook | Dialect::DocBook5);
    is_docbook && book.syntax() == Syntax::Xml && book.root().is_some()
}

impl Translation {
    /// `books` are those that [`crate::find_books`] gives. What has not changed since `previous` is
    /// not parsed again.
    pub fn new(po: Po, books: &[Arc<Book>], previous: Option<&Translation>) -> Translation {
        Translation::with_rules(Arc::new(po), books, &[], previous)
    }

    fn with_rules(
        po: Arc<Po>,
        books: &[Arc<Book>],
        given: &[RuleFile],
        previous: Option<&Translation>,
    ) -> Translation {
        let catalog = Catalog::new(&po);
        let edition = |source: &Arc<Book>| {
            let language = language::of(&po, &source.path(po.source().file));
            let rejected = &FxHashSet::default();
            let plan = Plan {
                language: language.as_deref(),
                untranslated: Untranslated::Marked,
                rejected,
            };
            let written = merge::write(source, &Rules::new(source, given), &catalog, &plan);
            let mut earlier = previous.into_iter().flat_map(|old| &old.editions);
            Edition::new(source, written, earlier.find(|old| Arc::ptr_eq(&old.source, source)))
        };
        let editions: Vec<_> = books.iter().filter_map(edition).collect();
        let shown = previous.map_or(0, |previous| previous.shown_after(&editions));
        Translation { po, editions, shown: AtomicUsize::new(shown) }
    }

    /// The edition to show after a change: the same, unless only others have changed.
    fn shown_after(&self, editions: &[Edition]) -> usize {
        let has_changed = |&index: &usize| {
            let pair = self.editions.get(index).zip(editions.get(index));
            pair.is_some_and(|(old, new)| !Arc::ptr_eq(&old.book, &new.book))
        };
        let shown = self.shown.load(Ordering::Relaxed);
        [shown].into_iter().chain(0..editions.len()).find(has_changed).unwrap_or(shown)
    }

    pub fn po(&self) -> &Po {
        &self.po
    }

    /// The books that it translates.
    pub fn sources(&self) -> impl Iterator<Item = &Arc<Book>> {
        self.editions.iter().map(|edition| &edition.source)
    }

    /// All are in the PO file. They are sorted, and have the configured severities.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let Some(book) = self.sources().next() else { return Vec::new() };
        let mut all = self.po.faults();
        all.extend(self.faults().into_iter().map(|(_, diagnostic)| diagnostic));
        all.extend(self.stale_hint());
        let place = Location::new(self.po.source().file, 0, 0);
        let unusable = RuleFile::configured(book).into_iter().filter_map(Result::err);
        all.extend(
            unusable.map(|why| Diagnostic::new(Code::BrokenConfiguration, place, why.to_string())),
        );
        let mut all: Vec<_> = all.into_iter().filter_map(|it| book.config().adjust(it)).collect();
        all.sort_unstable();
        all.dedup_by(|a, b| (a.location, a.code) == (b.location, b.code) && a.message == b.message);
        book.not_in_baseline_of(all, self.po.source())
    }

    /// For each entry, the first book that has a place for it.
    fn homes(&self) -> Vec<Option<&Edition>> {
        let mut homes = vec![None; self.po.entries.len()];
        for edition in self.editions.iter().rev() {
            edition.written.placements.iter().for_each(|it| homes[it.entry] = Some(edition));
        }
        homes
    }

    fn faults(&self) -> Vec<(usize, Diagnostic)> {
        let Some(first) = self.editions.first() else { return Vec::new() };
        let homes = self.homes();
        let mut all: Vec<_> = self.editions.iter().flat_map(|it| it.faults(&self.po)).collect();
        let in_context = all.len();
        for (index, entry) in self.po.messages() {
            let Some(message) = Message::new(entry, self.po.source().file) else { continue };
            let book = &homes[index].unwrap_or(first).source;
            let mut found = message.structural_faults();
            if entry.is_fuzzy {
                // No build uses it, and it was written for another original.
                found.retain(|it| it.code.is_syntax());
                found.iter_mut().for_each(|it| it.severity = Severity::Warning);
            } else if message.translated.fault.is_none() {
                found.extend(message.line_end_fault());
                // One mistake in a link gives one diagnostic, and so does one in a tag.
                let reported = || all[..in_context].iter().filter(|(own, _)| *own == index);
                if reported().all(|(_, it)| it.severity != Severity::Error) {
                    found.extend(message.changed_links(book));
                }
                if homes[index].is_none() {
                    found.extend(message.unknown_elements(book));
                }
            }
            all.extend(found.into_iter().map(|diagnostic| (index, diagnostic)));
        }
        all
    }

    fn stale_hint(&self) -> Option<Diagnostic> {
        let homes = self.homes();
        let is_entity =
            |entry| self.po.comments(entry, "#. type:").any(|it| it.ends_with(" entity"));
        let is_stale = |&(index, entry): &(usize, _)| homes[index].is_none() && !is_entity(entry);
        let mut stale = self.po.messages().filter(is_stale);
        let span = stale.next()?.1.id.as_ref()?.keyword;
        let message = match stale.count() {
            0 => "this message is not in the book as it is now, so it is checked out of context"
                .to_owned(),
            more => format!(
                "this message and {} are not in the book as it is now, so they are checked out of context",
                counted(more, "other", "others")
            ),
        };
        Some(Diagnostic::new(
            Code::StaleMessage,
            Location { file: self.po.source().file, span },
            message,
        ))
    }

    /// Where the message at an offset of the PO file stands in the sources, each with its book.
    pub fn definition(&self, offset: usize) -> Vec<(&Arc<Book>, Location)> {
        let Some(entry) = self.po.entry_at(offset) else { return Vec::new() };
        let places = self.editions.iter().flat_map(|edition| {
            edition.placements(entry).map(|placement| (&edition.source, placement.source))
        });
        let mut places: Vec<_> = places.collect();
        places.dedup_by_key(|(_, location)| *location);
        if places.is_empty() {
            places.extend(self.referenced_line(entry));
        }
        places
    }

    /// For a message that has changed in the book, the line that it once came from.
    fn referenced_line(&self, entry: usize) -> Option<(&Arc<Book>, Location)> {
        let (name, line) = *self.po.references(&self.po.entries[entry]).first()?;
        self.sources().find_map(|book| {
            let is_named =
                |&file: &FileId| book.path(file).file_name() == Path::new(name).file_name();
            let source = book.source(book.content_files().into_iter().find(is_named)?)?;
            let line = line?.saturating_sub(1).min(source.lines().count().saturating_sub(1));
            let start = source.lines().range(&source.text, line).start;
            Some((book, Location::new(source.file, start, start)))
        })
    }

    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        completion::at(&self.po, offset)
    }

    /// The translated book to show for a cursor in the PO file, and the offset of that message in
    /// its main file. Text that is not translated has a `revisionflag` there.
    ///
    /// With no cursor, it is the book that was last shown or changed.
    pub fn preview(&self, cursor: Option<usize>) -> Option<(Arc<Book>, Option<usize>)> {
        let entry = cursor.and_then(|offset| self.po.entry_at(offset));
        let place_in = |(index, edition): (usize, &Edition)| {
            Some((index, edition.placements(entry?).next()?.range.start))
        };
        let shown = self.shown.load(Ordering::Relaxed);
        let in_shown = self.editions.get(shown).and_then(|edition| place_in((shown, edition)));
        let placed = in_shown.or_else(|| self.editions.iter().enumerate().find_map(place_in));
        let index = placed.map_or(shown, |(index, _)| index);
        self.shown.store(index, Ordering::Relaxed);
        Some((self.editions.get(index)?.book.clone(), placed.map(|(_, offset)| offset)))
    }

    /// The translation in the PO file for a place in a book that `preview` gave.
    pub fn message_at(&self, place: Location) -> Option<Span> {
        let edition = self.editions.iter().find(|it| it.book.main_file() == place.file)?;
        let offset = place.span.start as usize;
        let placements = || edition.written.placements.iter();
        let around = placements().find(|it| it.range.contains(&offset));
        // A place may be that of an element, whose message starts after its tag.
        let next =
            placements().filter(|it| it.range.start >= offset).min_by_key(|it| it.range.start);
        let tag_end =
            edition.written.xml.get(offset..)?.find('>').map(|length| offset + length + 1);
        let own = next.filter(|it| Some(it.range.start) == tag_end);
        let text = self.po.entries[own.or(around)?.entry].translation.as_ref()?;
        Some(text.locate(Span::default()))
    }
}
