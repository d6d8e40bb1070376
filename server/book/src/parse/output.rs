//! Writing a chunk: events, marks and findings.

use std::ops::Range;

use markup::{Code, Diagnostic, FileId, Location, Span};
use schema::dtd::EntityBody;
use smol_str::SmolStr;

use super::Parser;
use crate::chunk::{
    At, AttributeRecord, Event, EventKind, Finding, Mark, NO_LINK, NameKind, Written, flag,
};

/// Reading this many bytes ahead counts as much towards the limit as one finding.
const LOOKAHEAD_PER_FINDING: usize = 32 << 10;

/// Where some text comes from, and whether it counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextKind {
    /// As the file has it. Its line ends become line feeds.
    Source,
    /// What a character reference or the like stands for. Its line ends are left alone.
    Literal,
    /// White space where the schema allows only elements.
    Ignorable,
}

impl Parser<'_> {
    /// A span of the text being read, as the chunk keeps it.
    #[inline]
    pub(super) fn relative(&self, span: Span) -> Span {
        match self.inside {
            Some(_) => self.anchor,
            None => {
                Span { start: span.start - self.start as u32, end: span.end - self.start as u32 }
            }
        }
    }

    #[inline]
    pub(super) fn here(&self, span: Span) -> At {
        At::Here(self.relative(span))
    }

    pub(super) fn written(&self, span: Span) -> Written {
        match self.inside.as_ref().map(|entity| &entity.body) {
            None => Written::Here,
            Some(EntityBody::Text(replacement)) => {
                replacement.locate(span).map_or(Written::Nowhere, Written::InEntity)
            }
            Some(_) => Written::Nowhere,
        }
    }

    /// Where to type to mend the text itself, which inside an entity is its declaration.
    pub(super) fn origin(&self, span: Span) -> At {
        match self.written(span) {
            Written::InEntity(location) => At::Fixed(location),
            _ => self.here(span),
        }
    }

    /// Where to say that something is out of place. An excerpt is where it should be in its own
    /// file.
    pub(super) fn placement(&self, span: Span) -> At {
        let is_excerpt = self
            .state
            .target_at_top()
            .is_some_and(|target| target.arrival == crate::chunk::state::Arrival::Excerpt);
        if is_excerpt { At::Include } else { self.here(span) }
    }

    /// The start tag of an open frame, or `otherwise` for one that is not in the tree.
    pub(super) fn start_tag_of(&self, frame: usize, otherwise: Span) -> At {
        if frame == 0 || !self.state.open[frame].is_in_tree() {
            return self.here(otherwise);
        }
        let depth =
            self.state.open[1..frame].iter().filter(|outer| outer.is_in_tree()).count() as u16;
        At::Element { depth, event: self.out.events.len() as u32 }
    }

    #[inline]
    pub(super) fn weight(&self) -> usize {
        self.out.events.len() * size_of::<Event>()
            + self.out.attributes.len() * size_of::<AttributeRecord>()
            + (self.out.marks.len() + self.out.images.len()) * size_of::<Mark>()
            + self.out.undeclared.len() * size_of::<crate::chunk::Undeclared>()
            + self.out.data.len()
            + self.hidden_weight
    }

    pub(super) fn report(&mut self, code: Code, at: At, message: impl Into<String>) -> Report<'_> {
        self.out.findings.push(Finding {
            diagnostic: Diagnostic::new(code, Location::default(), message),
            at,
            related: None,
            missing: None,
        });
        let index = self.out.findings.len() - 1;
        Report(&mut self.out.findings[index])
    }

    /// Reports what a scanner found. True if there was anything.
    #[inline]
    pub(super) fn flush_faults(&mut self) -> bool {
        let any = !self.faults.is_empty();
        if any {
            self.report_faults();
        }
        any
    }

    #[cold]
    fn report_faults(&mut self) {
        for fault in std::mem::take(&mut self.faults) {
            self.report(fault.code, self.origin(fault.span), fault.message);
        }
        self.depend_on_rest_of_file();
    }

    /// Has any later edit of the file spoil this chunk.
    pub(super) fn depend_on_rest_of_file(&mut self) {
        self.reach = usize::MAX;
    }

    /// Notes that recovery has read `bytes` ahead, and might have read on to the end.
    pub(super) fn note_lookahead(&mut self, bytes: usize) {
        self.depend_on_rest_of_file();
        self.recovery_cost += bytes / LOOKAHEAD_PER_FINDING;
    }

    /// Notes that recovery has read this part of the file, and no more.
    pub(super) fn note_bounded_lookahead(&mut self, read: Range<usize>) {
        self.reach = self.reach.max(read.end + super::USUAL_LOOKAHEAD);
        self.recovery_cost += read.len() / LOOKAHEAD_PER_FINDING;
    }

    pub(super) fn depend_on(&mut self, files: impl IntoIterator<Item = FileId>) {
        self.out.depend_on(files);
    }

    #[inline]
    pub(super) fn store(&mut self, text: &str) -> Span {
        let start = self.out.data.len();
        self.out.data.push_str(text);
        Span::new(start, self.out.data.len())
    }

    /// Where `text` is, if it is a part of the file itself within `span`, and has no line end to
    /// normalise.
    #[inline]
    fn in_source(&mut self, text: &str, span: Span) -> Option<Span> {
        let start = text.as_ptr().addr().wrapping_sub(self.source.text.as_ptr().addr());
        let within = self.inside.is_none()
            && span.range().contains(&start)
            && start + text.len() <= span.end as usize;
        if !within || (self.source.has_carriage_returns() && text.contains('\r')) {
            return None;
        }
        self.hidden_weight += text.len();
        Some(self.relative(Span::new(start, start + text.len())))
    }

    /// As `store`, with a file's line ends as line feeds.
    fn store_lines(&mut self, text: &str) -> Span {
        if self.source.has_carriage_returns() && self.inside.is_none() && text.contains('\r') {
            return self.store(&text.replace("\r\n", "\n").replace('\r', "\n"));
        }
        self.store(text)
    }

    /// An event's data, and the flag that says where it is.
    #[inline]
    fn keep(&mut self, text: &str, span: Span) -> (Span, u8) {
        match self.in_source(text, span) {
            Some(data) => (data, flag::IN_SOURCE),
            None => (self.store_lines(text), 0),
        }
    }

    #[inline]
    fn push_event(&mut self, kind: EventKind, flags: u8, span: Span, data: Span) -> u32 {
        let flags = flags | if self.inside.is_some() { flag::FROM_ENTITY } else { 0 };
        let span = self.relative(span);
        let depth = self.state.depth;
        self.out.events.push(Event {
            kind,
            flags,
            depth,
            span,
            data,
            link: NO_LINK,
            first_attribute: 0,
        });
        self.out.events.len() as u32 - 1
    }

    /// Source text, as a comment, an instruction or an ignored section.
    pub(super) fn emit_leaf(&mut self, kind: EventKind, content: &str, span: Span) {
        let (data, place) = self.keep(content, span);
        self.push_event(kind, place, span, data);
    }

    #[inline]
    pub(super) fn emit_text(&mut self, text: &str, span: Span, kind: TextKind) {
        let literal = kind == TextKind::Literal;
        let flags = if kind == TextKind::Ignorable { flag::IGNORABLE } else { 0 };
        let follows_text = self.out.events.last().is_some_and(|last| last.kind == EventKind::Text);
        if follows_text && self.data_after_text == self.out.data.len() {
            self.extend_text(text, span, kind, flags);
        } else {
            let (data, place) = if literal { (self.store(text), 0) } else { self.keep(text, span) };
            self.push_event(EventKind::Text, flags | place, span, data);
        }
        self.data_after_text = self.out.data.len();
    }

    /// Marks the place of something that the build will supply. As text it merges with no other.
    #[cold]
    pub(super) fn emit_placeholder(&mut self, kind: EventKind, name: &str, span: Span) {
        let data = self.store(name);
        self.push_event(kind, flag::IMPLIED, span, data);
        self.data_after_text = usize::MAX;
    }

    /// Adds to the last event, which is text.
    fn extend_text(&mut self, text: &str, span: Span, kind: TextKind, flags: u8) {
        let Some(mut last) = self.out.events.pop() else { return };
        if last.flags & flag::IN_SOURCE != 0 {
            self.hidden_weight -= last.data.len();
            last.data = self.store(last.data.shifted(self.start as u32).of(&self.source.text));
        }
        let added = match kind {
            TextKind::Literal => self.store(text),
            _ => self.store_lines(text),
        };
        last.data.end = added.end;
        last.span.end = last.span.end.max(self.relative(span).end);
        last.flags &= flags | if self.inside.is_some() { flag::FROM_ENTITY } else { 0 };
        self.out.events.push(last);
    }

    /// `attributes` is the index of the tag's first record.
    #[inline]
    pub(super) fn emit_start(
        &mut self,
        kind: EventKind,
        name: &str,
        span: Span,
        attributes: usize,
        mut flags: u8,
    ) -> u32 {
        if let Some(last) = self.out.attributes[attributes..].last_mut() {
            last.last = true;
            flags |= flag::HAS_ATTRIBUTES;
        }
        let (data, place) = self.keep(name, span);
        let index = self.push_event(kind, flags | place, span, data);
        self.out.events[index as usize].first_attribute = attributes as u32;
        self.out.unclosed.push(index);
        self.state.depth += 1;
        index
    }

    #[inline]
    pub(super) fn emit_end(&mut self, span: Span, implied: bool) {
        self.state.depth -= 1;
        let index = self.push_event(
            EventKind::End,
            if implied { flag::IMPLIED } else { 0 },
            span,
            Span::default(),
        );
        match self.out.unclosed.pop() {
            Some(start) => {
                self.out.events[start as usize].link = index;
                self.out.events[index as usize].link = start;
            }
            None => self.out.closers.push(index),
        }
    }

    pub(super) fn new_mark(&self, kind: NameKind, name: SmolStr, span: Span, event: u32) -> Mark {
        let written = self.written(span);
        Mark { kind, name, span: self.relative(span), written, event, target: None }
    }

    /// A name that stands at `span` in the text being read.
    pub(super) fn mark(
        &mut self,
        kind: NameKind,
        name: impl Into<SmolStr>,
        span: Span,
        event: u32,
    ) -> &mut Mark {
        self.out.marks.push(self.new_mark(kind, name.into(), span, event));
        let index = self.out.marks.len() - 1;
        &mut self.out.marks[index]
    }
}

/// A finding that was just made, for adding to.
pub(super) struct Report<'a>(&'a mut Finding);

impl Report<'_> {
    pub fn related(self, at: At, message: impl Into<String>) -> Self {
        self.0.diagnostic.related =
            Some(markup::Related { location: Location::default(), message: message.into() });
        self.0.related = Some(at);
        self
    }

    /// Adds a near miss to the message.
    pub fn suggest(self, suggestion: Option<&str>) -> Self {
        self.0.diagnostic = self.0.diagnostic.clone().with_suggestion(suggestion);
        self
    }

    /// Names what would mend it, which the message has said already.
    pub fn remedy(self, name: Option<&str>) -> Self {
        self.0.diagnostic.suggestion = name.map(str::to_owned);
        self
    }

    pub fn about_missing(self, file: Option<FileId>) -> Self {
        self.0.missing = file;
        self
    }

    pub fn severity(self, severity: markup::Severity) {
        self.0.diagnostic.severity = severity;
    }

    /// Makes it a warning, because of `doubt`, if there is one.
    pub fn unless(self, doubt: Option<String>) -> Self {
        if let Some(doubt) = doubt {
            self.0.diagnostic.severity = markup::Severity::Warning;
            self.0.diagnostic.message += &doubt;
        }
        self
    }
}
