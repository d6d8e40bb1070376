//! Gathering a book's diagnostics. The cost follows their number, not the size of the book.

use markup::{Code, Diagnostic, FileId, Location};

use crate::book::{Book, Plan};
use crate::chunk::{At, Finding};
use crate::parse::Halt;
use crate::prolog::Dialect;
use crate::tree::Node;

/// One warning stands for all such characters in a file.
fn wide_character(file: FileId, at: usize, c: char) -> Diagnostic {
    let entity = schema::dtd::character_name(c)
        .map_or_else(|| format!("&#{};", u32::from(c)), |name| format!("&{name};"));
    let message = format!(
        "Jade rejects `{c}` and others beyond Latin-1 unless it is set to read UTF-8; `{entity}` is safe"
    );
    Diagnostic::new(Code::NonSgmlCharacter, Location::new(file, at, at + c.len_utf8()), message)
}

impl Book {
    /// Sorted by file and place, with the configured severities.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let setup = &self.context.setup;
        let mut all = setup.diagnostics.clone();
        let top = Location::new(self.main_file(), 0, 0);
        all.extend(
            setup.notices.iter().map(|(code, message)| Diagnostic::new(*code, top, message)),
        );
        all.extend(self.alone_hint());
        // A borrowed prolog's faults are its own book's.
        let borrowed = matches!(self.context.plan, Plan::Fragment(_, Some(_)));
        all.extend(
            self.prologs()
                .skip(usize::from(borrowed))
                .flat_map(|prolog| prolog.diagnostics.iter().cloned()),
        );
        let (mut missing, mut warned) = (None, Vec::new());
        for (at, slot) in self.slots.iter().enumerate().filter(|(_, slot)| slot.has_findings) {
            all.extend(
                slot.chunk.content.findings.iter().map(|finding| self.place_finding(at, finding)),
            );
            missing = missing.or(slot.chunk.content.missing.first());
            if let Some((offset, c)) =
                slot.chunk.content.wide_character.filter(|_| !warned.contains(&slot.file))
            {
                warned.push(slot.file);
                all.push(wide_character(slot.file, (slot.start + offset) as usize, c));
            }
        }
        if self.slots.last().is_none_or(|slot| slot.chunk.exit_state.halt == Halt::Running) {
            self.run_checks(missing.map(|name| name.as_str()), &mut all);
        }
        let mut all: Vec<_> =
            all.into_iter().filter_map(|diagnostic| setup.config.adjust(diagnostic)).collect();
        all.sort_unstable();
        all.dedup_by(|a, b| (a.location, a.code, &a.message) == (b.location, b.code, &b.message));
        all
    }

    fn alone_hint(&self) -> Option<Diagnostic> {
        let (prolog, schema) = (&self.context.prolog, self.schema_title());
        let head = || self.root().map_or(Location::new(self.main_file(), 0, 0), Node::head);
        let message = match self.context.plan {
            _ if self.dialect() == Dialect::Other => return None,
            Plan::Fragment(_, Some(main)) => {
                let path = self.path(main);
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                format!(
                    "`{name}` does not include this file, so it is checked alone, with that file's declarations"
                )
            }
            Plan::Fragment(..) => {
                format!("no main file includes this file, so it is checked alone, as {schema}")
            }
            _ => prolog
                .guessed
                .map(|_| format!("this file names no DTD, so it is checked as {schema}"))?,
        };
        Some(Diagnostic::new(Code::CheckedAlone, head(), message))
    }

    fn place_finding(&self, at: usize, finding: &Finding) -> Diagnostic {
        let slot = &self.slots[at];
        let unclosed = finding.diagnostic.code == Code::UnclosedElement;
        let locate = |place: At| match place {
            At::Here(span) => Location { file: slot.file, span: span.shifted(slot.start) },
            At::Fixed(location) => location,
            At::Element { depth, event } => {
                let element = self.open_at(at, event as usize, depth);
                let element = element
                    .map(|element| if unclosed { self.truly_unclosed(element) } else { element });
                element.map_or(
                    Location::new(slot.file, slot.start as usize, slot.start as usize),
                    Node::head,
                )
            }
        };
        let mut diagnostic =
            Diagnostic { location: locate(finding.at), ..finding.diagnostic.clone() };
        if let (Some(related), Some(place)) = (&mut diagnostic.related, finding.related) {
            related.location = locate(place);
        }
        diagnostic
    }

    /// Where elements of one name nest, an inner one that lacks its end tag takes its parent's, and so on outwards.
    /// Indentation shows which one began it.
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
                let (start, end) = (indent(inner.start_tag()), inner.end_tag().and_then(indent));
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
