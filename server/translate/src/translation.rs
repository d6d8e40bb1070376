//! A PO file together with its books, each parsed as it reads in translation.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use book::{Book, Dialect};
use markup::wording::counted;
use markup::{Code, Diagnostic, Edit, FileId, Location, Severity, Span, Syntax};
use rustc_hash::FxHashSet;

use crate::catalog::Catalog;
use crate::check::Message;
use crate::completion::{self, Completion};
use crate::its::{RuleFile, Rules};
use crate::language;
use crate::merge::{self, Counts, Plan, Relation, Untranslated, Written};
use crate::po::Po;

/// A snapshot, as a [`Book`] is.
pub struct Translation {
    po: Arc<Po>,
    editions: Vec<Edition>,
    /// The edition that the translator is at.
    shown: AtomicUsize,
}

/// One book in translation.
struct Edition {
    source: Arc<Book>,
    written: Written,
    /// `written`, parsed in place of the source's main file.
    book: Arc<Book>,
    /// What is wrong in the source already, and so is not the translator's doing.
    inherited: Arc<FxHashSet<(Code, String)>>,
    /// Of `book`.
    diagnostics: Arc<Vec<Diagnostic>>,
}

pub fn is_translatable(book: &Book) -> bool {
    let is_docbook = matches!(book.dialect(), Dialect::DocBook | Dialect::DocBook5);
    is_docbook && book.syntax() == Syntax::Xml && book.root().is_some()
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
    fn new(source: &Arc<Book>, written: Written, previous: Option<&Edition>) -> Option<Edition> {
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
    fn faults(&self, po: &Po) -> impl Iterator<Item = (usize, Diagnostic)> {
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

    fn placements(&self, entry: usize) -> impl Iterator<Item = &merge::Placement> {
        self.written.placements.iter().filter(move |placement| placement.entry == entry)
    }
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

#[derive(Default)]
#[non_exhaustive]
pub struct MergeOptions<'a> {
    /// A locale or a language tag, in place of the PO file's.
    pub language: Option<&'a str>,
    pub rules: &'a [RuleFile],
    /// Where the result will be, if that is known.
    pub folder: Option<&'a Path>,
}

#[non_exhaustive]
pub struct Merged {
    pub xml: String,
    pub counts: Counts,
    /// Why each broken message is not used.
    pub errors: Vec<Diagnostic>,
}

/// A book in translation, as one document. A message that is fuzzy, missing, or has an error in its
/// context stays as it is in the source.
pub fn merge(po: Po, book: &Arc<Book>, options: &MergeOptions<'_>) -> Merged {
    let translation =
        Translation::with_rules(Arc::new(po), std::slice::from_ref(book), options.rules, None);
    let po = translation.po();
    let homes = translation.homes();
    let mut errors = translation.faults();
    errors.retain(|(entry, it)| {
        homes[*entry].is_some() && it.severity == Severity::Error && it.code != Code::MalformedPo
    });
    let (rejected, mut errors): (FxHashSet<_>, Vec<_>) = errors.into_iter().unzip();
    errors.sort_unstable();
    errors.dedup_by(|a, b| a.location == b.location && a.message == b.message);

    let given = options.language.map(|it| language::tag(it).unwrap_or_else(|| it.to_owned()));
    let language = given.or_else(|| language::of(po, &book.path(po.source().file)));
    let plan = Plan {
        language: language.as_deref(),
        untranslated: Untranslated::Plain,
        rejected: &rejected,
    };
    let Written { xml, counts, .. } =
        merge::write(book, &Rules::new(book, options.rules), &Catalog::new(po), &plan);
    let xml = match options.folder {
        Some(folder) => merge::with_paths_from(folder, &xml, book),
        None => xml,
    };
    Merged { xml, counts, errors }
}
