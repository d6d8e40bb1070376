//! Gathering a book's diagnostics. The cost follows their number, not the size of the book.

use markup::{Code, Diagnostic, FileId, Location};
use project::Detour;
use rustc_hash::FxHashSet;

use super::doubts::{self, Doubt, Subject};
use super::{guesses, notes};
use crate::book::Book;
use crate::chunk::state::Halt;
use crate::chunk::{At, Finding};
use crate::prolog::Plan;
use crate::prolog::{Dialect, Prolog};
use crate::tree::Node;

/// Tells one absent file from another: by where it would be, or else by what it is called.
#[derive(PartialEq, Eq, Hash)]
enum FileKey<'a> {
    Place(FileId),
    Name(&'a str),
}

/// One warning stands for all such characters in a file.
fn wide_character(file: FileId, at: usize, c: char) -> Diagnostic {
    let entity = schema::dtd::character_name(c)
        .map_or_else(|| format!("&#{};", u32::from(c)), |name| format!("&{name};"));
    let message = format!(
        "Jade rejects `{c}` and others beyond Latin-1 unless it is set to read UTF-8; `{entity}` \
         is safe"
    );
    Diagnostic::new(Code::NonSgmlCharacter, Location::new(file, at, at + c.len_utf8()), message)
}

fn bare_element(place: Location) -> Diagnostic {
    let message = format!(
        "xmllint and xsltproc put an element from an entity in no namespace, unless it has \
         `xmlns=\"{}\"` itself",
        markup::namespace::DOCBOOK
    );
    Diagnostic::new(Code::EntityNamespace, place, message)
}

impl Book {
    /// Sorted by file and place, with the configured severities, and without those that the
    /// baseline accepts.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        if let Some(sources) = &self.assembled_from {
            return sources.diagnostics();
        }
        let top = Location::new(self.main_file(), 0, 0);
        let mut all = self.context.setup.faults(&self.context.library, self.syntax(), top);
        all.extend(self.alone_hint());
        let mut doubts = Vec::new();
        self.gather_from_prologs(&mut all, &mut doubts);
        self.gather_from_content(&mut all, &mut doubts);
        if self.slots.last().is_none_or(|slot| slot.chunk.exit_state.halt == Halt::Running) {
            self.run_checks(&mut all, &mut doubts);
        }
        doubts::report(self, doubts, &mut all);
        let detours = self.detours();
        if !self.context.library.options.strict {
            guesses::soften(self, &mut all, &detours);
        }
        all.extend(notes::of(self, &detours));

        self.as_configured(all)
    }

    /// Sorted, with the configured severities, and without those that the baseline accepts.
    pub(crate) fn as_configured(&self, mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
        // A validator knows nothing of the project's own severities.
        if !self.context.library.options.strict {
            all =
                all.into_iter().filter_map(|diagnostic| self.config().adjust(diagnostic)).collect();
        }
        all.sort_unstable();
        let related_path = |it: &Diagnostic| Some(self.path(it.related.as_ref()?.location.file));
        all.dedup_by(|next, kept| {
            let is_same = (next.location, next.code, &next.message)
                == (kept.location, kept.code, &kept.message);
            // Copies of a transcluded link may lead to different files. Which is shown must not
            // depend on the order in which files were first read, as their numbers do.
            if is_same && kept.related.is_some() && related_path(next) < related_path(kept) {
                kept.related = next.related.take().or(kept.related.take());
            }
            is_same
        });
        let mut guessed = FxHashSet::default();
        all.retain(|it| it.code != Code::GuessedEncoding || guessed.insert(it.message.clone()));
        self.not_in_baseline(all)
    }

    /// Of diagnostics that are sorted by file, those that the project has not accepted.
    pub fn not_in_baseline(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let Some((_, baseline)) = &self.context.setup.baseline else { return diagnostics };
        let new_in_file = |found: &[Diagnostic]| {
            let file = found[0].location.file;
            self.source(file).map_or_else(
                || found.to_vec(),
                |source| baseline.new_among(found, &self.path(file), &source),
            )
        };
        diagnostics
            .chunk_by(|a, b| a.location.file == b.location.file)
            .flat_map(new_in_file)
            .collect()
    }

    /// As `not_in_baseline`, for diagnostics in a text that is no part of the book.
    pub fn not_in_baseline_of(
        &self,
        found: Vec<Diagnostic>,
        source: &markup::Source,
    ) -> Vec<Diagnostic> {
        match &self.context.setup.baseline {
            Some((_, baseline)) => baseline.new_among(&found, &self.path(source.file), source),
            None => found,
        }
    }

    /// A prolog that is borrowed from a main file is left out, since its faults are that book's.
    fn own_prologs(&self) -> impl Iterator<Item = &Prolog> {
        let is_borrowed = matches!(self.context.plan, Plan::Fragment(_, Some(_)));
        self.prologs().skip(usize::from(is_borrowed)).map(|prolog| &**prolog)
    }

    fn gather_from_prologs<'a>(&'a self, all: &mut Vec<Diagnostic>, doubts: &mut Vec<Doubt<'a>>) {
        let mut absent = FxHashSet::default();
        let mut assumed = FxHashSet::default();
        for prolog in self.own_prologs() {
            // Each XIncluded document may name the same DTD, of which one diagnostic is enough.
            let mut is_new = |it: &&'a Diagnostic| {
                let is_named =
                    |detour: &&Detour| it.message.contains(&format!("`{}`", detour.name));
                match (it.code, prolog.detours.iter().find(is_named)) {
                    (Code::MissingFile, Some(Detour { wanted: Some(file), .. })) => {
                        absent.insert(FileKey::Place(*file))
                    }
                    (Code::MissingFile | Code::SchemaNotInstalled, Some(detour)) => {
                        absent.insert(FileKey::Name(&detour.name))
                    }
                    _ => true,
                }
            };
            all.extend(prolog.diagnostics.iter().filter(&mut is_new).cloned());
            if matches!(self.context.plan, Plan::Declarations(_)) {
                continue;
            }
            let Some(gap) = &prolog.entity_gap else { continue };
            for used in
                prolog.dtd.assumed_parameters().iter().filter(|used| assumed.insert(used.location))
            {
                doubts.push(Doubt::new(
                    Subject::ParameterEntity,
                    &used.name,
                    used.location,
                    gap.clone(),
                ));
            }
        }
    }

    fn gather_from_content<'a>(&'a self, all: &mut Vec<Diagnostic>, doubts: &mut Vec<Doubt<'a>>) {
        let mut missing = FxHashSet::default();
        let mut warned = Vec::new();
        let mut bare = None;
        for (at, slot) in self.slots.iter().enumerate().filter(|(_, slot)| slot.has_findings) {
            let content = &slot.chunk.content;
            let new = content
                .findings
                .iter()
                .filter(|finding| finding.missing.is_none_or(|file| missing.insert(file)));
            all.extend(new.map(|finding| self.place_finding(at, finding)));
            for used in &content.undeclared {
                doubts.push(Doubt::new(
                    Subject::Entity,
                    &used.name,
                    self.locate_in(at, used.at),
                    used.gap.clone(),
                ));
            }
            bare = bare.or_else(|| content.bare_element.map(|place| self.locate_in(at, place)));
            if let Some((offset, c)) = content.wide_character
                && !warned.contains(&slot.file)
            {
                warned.push(slot.file);
                all.push(wide_character(slot.file, (slot.start + offset) as usize, c));
            }
        }
        all.extend(bare.map(bare_element));
    }

    /// Each file that is not where it is named, once, with the first place that names it.
    pub(crate) fn detours<'a>(&'a self) -> Vec<(&'a Detour, Location)> {
        let of_prologs = self
            .own_prologs()
            .flat_map(|prolog| prolog.detours.iter().map(|detour| (detour, prolog.top)));
        let slots = self.slots.iter().enumerate().filter(|(_, slot)| slot.has_findings);
        let of_content = slots.flat_map(|(at, slot)| {
            slot.chunk
                .content
                .detours
                .iter()
                .map(move |(detour, place)| (detour, self.locate_in(at, *place)))
        });
        let mut seen = FxHashSet::default();
        let is_new = |&(detour, _): &(&'a Detour, Location)| {
            let file = detour.stand_in().or(detour.wanted);
            seen.insert(file.map_or(FileKey::Name(&detour.name), FileKey::Place))
        };
        of_prologs.chain(of_content).filter(is_new).collect()
    }

    fn locate_in(&self, at: usize, place: At) -> Location {
        let slot = &self.slots[at];
        let start = Location::new(slot.file, slot.start as usize, slot.start as usize);
        match place {
            At::Here(span) => Location { file: slot.file, span: span.shifted(slot.start) },
            At::Fixed(location) => location,
            At::Include => self.inclusions(at).next().unwrap_or(start),
            At::Element { depth, event } => {
                self.open_at(at, event as usize, depth).map_or(start, Node::head)
            }
        }
    }

    fn alone_hint(&self) -> Option<Diagnostic> {
        let prolog = &self.context.prolog;
        let schema = self.schema_title();
        let head = || self.root().map_or(Location::new(self.main_file(), 0, 0), Node::head);
        let message = match self.context.plan {
            _ if self.dialect() == Dialect::Other => return None,
            Plan::Fragment(_, Some(main)) => {
                let path = self.path(main);
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                format!(
                    "`{name}` does not include this file, so it is checked alone, with that file's \
                     declarations"
                )
            }
            // With a DOCTYPE of its own and no link that leads out, being alone changes nothing.
            Plan::Part(_) if !self.has_links_out() && !prolog.is_guessed => return None,
            Plan::Fragment(..) | Plan::Part(_) => {
                format!("no main file includes this file, so it is checked alone, as {schema}")
            }
            _ if prolog.is_guessed => {
                format!("this file names no DTD, so it is checked as {schema}")
            }
            _ => return None,
        };
        Some(Diagnostic::new(Code::CheckedAlone, head(), message))
    }

    fn place_finding(&self, at: usize, finding: &Finding) -> Diagnostic {
        let locate = |place: At| match place {
            At::Element { depth, event }
                if finding.diagnostic.code == Code::UnclosedElement
                    && let Some(element) = self.open_at(at, event as usize, depth) =>
            {
                self.truly_unclosed(element).head()
            }
            _ => self.locate_in(at, place),
        };
        let mut diagnostic =
            Diagnostic { location: locate(finding.at), ..finding.diagnostic.clone() };
        if let (Some(related), Some(place)) = (&mut diagnostic.related, finding.related) {
            related.location = locate(place);
        }
        diagnostic
    }

    /// Where elements of one name nest, an inner one that lacks its end tag takes its parent's, and
    /// so on outwards. Indentation shows which one began it.
    fn truly_unclosed<'a>(&'a self, element: Node<'a>) -> Node<'a> {
        let indent = |tag: Location| {
            let source = self.source(tag.file)?;
            let before = source.text.get(..tag.span.start as usize)?;
            let line = before.trim_end_matches([' ', '\t']);
            (line.is_empty() || line.ends_with(['\n', '\r']))
                .then(|| before[line.len()..].replace('\t', "        ").len())
        };
        let mut culprit = element;
        loop {
            let Some(outer) = indent(culprit.start_tag()) else { return culprit };
            let robbed = |inner: &Node<'_>| {
                let start = indent(inner.start_tag());
                let end = inner.end_tag().and_then(indent);
                inner.name() == element.name()
                    && start.zip(end).is_some_and(|(start, end)| start > outer && end <= outer)
            };
            match culprit.elements().find(robbed) {
                Some(inner) => culprit = inner,
                None => return culprit,
            }
        }
    }
}
