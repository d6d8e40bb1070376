//! The validating parser. It turns one stretch of one file into a chunk, starting from a saved
//! state.

mod attributes;
mod branches;
mod content;
mod entities;
mod gaps;
mod misfits;
mod names;
mod output;
mod sgml;
pub(crate) mod xml;

use std::sync::Arc;

use markup::{Code, Fault, Source, Span, Syntax, limits};
use schema::Validator;
use schema::dtd::Entity;

pub(crate) use sgml::infer;
pub(crate) use xml::selection::{Selection, Selector};

use crate::chunk::state::{Frame, Halt, ParseState, Scope, ScopeKind, Target, TargetKind};
use crate::chunk::{At, Chunk, Content, Exit, Slot};
use crate::prolog::Context;
use crate::prolog::Prolog;

/// A chunk is cut at the first tag after it weighs this much, wherever it was meant to end.
const MAX_WEIGHT: usize = 256 << 10;
/// How far any token may look past its end without saying so.
const USUAL_LOOKAHEAD: usize = 16;
/// A file with this many findings before its first element gives no useful guess.
const MAX_SKIMMED_FINDINGS: usize = 10;

/// Where a chunk should end.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// At the first tag from this offset on.
    Near(usize),
    /// At this very offset, to learn the state there.
    At(usize),
}

pub(crate) struct Parser<'a> {
    context: &'a Context,
    selector: &'a dyn Selector,
    validator: Option<&'a dyn Validator>,
    source: &'a Arc<Source>,
    /// Of the file being read, which for an included document is not the book's.
    prolog: Arc<Prolog>,
    /// What the saved states have for it.
    original_prolog: Arc<Prolog>,
    state: ParseState,
    out: Content,
    start: usize,
    stop: Stop,
    /// The internal entity being read, and the reference in the file that led to it.
    inside: Option<Arc<Entity>>,
    anchor: Span,
    /// Work that has left no trace in `out`, in bytes.
    hidden_weight: usize,
    weight_at_anchor: usize,
    /// The length of `out.data` after the last text. If more has been stored since, an include
    /// stood in between.
    data_after_text: usize,
    recovery_cost: usize,
    reach: usize,
    last_unclosed: Option<misfits::Unclosed>,
    /// The repository's entities, once one has been sought there.
    spare: Option<Arc<project::SpareEntities>>,
    /// Buffers that scanners fill.
    faults: Vec<Fault>,
    raw_attributes: Vec<markup::xml::RawAttribute>,
}

/// Keeps a copy of the exact size, and returns the buffer to where it was borrowed from.
fn give_back<T: Clone>(filled: &mut Vec<T>, scratch: &mut Vec<T>) {
    let exact = filled.clone();
    *scratch = std::mem::replace(filled, exact);
    scratch.clear();
}

impl<'a> Parser<'a> {
    pub fn new(
        context: &'a Context,
        selector: &'a dyn Selector,
        source: &'a Arc<Source>,
        state: ParseState,
        start: usize,
    ) -> Self {
        let original_prolog = match state.targets().next() {
            Some(target) => target.prolog.clone(),
            None => context.revisions.original_of(&context.prolog).clone(),
        };
        let prolog = context.revisions.current(&original_prolog).clone();
        Parser {
            context,
            selector,
            validator: context.prolog.validator.as_deref(),
            source,
            prolog,
            original_prolog,
            state,
            out: Content::default(),
            start,
            stop: Stop::Near(start),
            inside: None,
            anchor: Span::default(),
            hidden_weight: 0,
            weight_at_anchor: 0,
            data_after_text: 0,
            recovery_cost: 0,
            reach: 0,
            last_unclosed: None,
            spare: None,
            faults: Vec::new(),
            raw_attributes: Vec::new(),
        }
    }

    /// Parses one chunk. `entry` is the state that the parser was made with; `scratch` lends its
    /// buffers.
    pub fn chunk(mut self, entry: Arc<ParseState>, stop: usize, scratch: &mut Content) -> Slot {
        self.out = std::mem::take(scratch);
        let (exit, end) = self.run(Stop::Near(stop));
        self.check_characters(end);
        let saved_state = size_of::<Frame>() * self.state.open.len()
            + size_of::<Scope>() * self.state.scopes.len();
        let weight = self.weight() + size_of::<Chunk>() + saved_state;
        let content = &mut self.out;
        give_back(&mut content.events, &mut scratch.events);
        give_back(&mut content.attributes, &mut scratch.attributes);
        let exact = content.data.clone();
        scratch.data = std::mem::replace(&mut content.data, exact);
        scratch.data.clear();
        // The parser's own state has room to grow, which a saved one would waste.
        let exit_state = Arc::new(self.state.clone());
        let clamp = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        Slot {
            id: 0,
            source: self.source.clone(),
            file: self.source.file,
            start: self.start as u32,
            end: end as u32,
            lookahead: clamp(self.reach.saturating_sub(end).max(USUAL_LOOKAHEAD)),
            weight: clamp(weight),
            recovery_cost: clamp(self.recovery_cost + content.findings.len()),
            entry_depth: entry.depth,
            least_depth: entry.depth - content.closers.len() as u16,
            exit,
            has_findings: content.has_findings(),
            has_declared_places: content.places_mut().next().is_some() || self.state.is_in_entity(),
            dirty: self.state.halt != Halt::Running,
            chunk: Arc::new(Chunk { entry, exit_state, content: self.out }),
        }
    }

    /// The state at an offset, and the number of events before it.
    pub fn state_at(mut self, offset: usize) -> (ParseState, usize) {
        self.run(Stop::At(offset));
        (self.state, self.out.events.len())
    }

    /// A guess at the state after the file: that it holds one element, and that this is sound.
    pub fn skim(mut self) -> ParseState {
        let text = self.source.text.as_str();
        let floor = self.state.open.len();
        let scopes = self.state.scopes.len();
        let mut at = self.begin_file(self.start, true);
        while at < text.len()
            && self.state.open.len() == floor
            && self.state.scopes.len() == scopes
            && self.out.findings.len() < MAX_SKIMMED_FINDINGS
        {
            at = self.token(text, at);
        }
        self.state.scopes.truncate(scopes);
        self.leave_scope(at);
        self.state
    }

    fn run(&mut self, stop: Stop) -> (Exit, usize) {
        self.stop = stop;
        let text = self.source.text.as_str();
        let mut at = self.start;
        loop {
            if self.state.halt != Halt::Running {
                return (self.abandon_file(at), text.len());
            }
            let index = self.state.scopes.len() - 1;
            let Scope { kind, begun, .. } = &mut self.state.scopes[index];
            match kind {
                ScopeKind::Queue(targets) => match targets.pop() {
                    Some(target) => return (self.enter_file(target), at),
                    None => {
                        self.state.scopes.pop();
                        self.close_module(at);
                    }
                },
                ScopeKind::Internal { entity, at: inner } => {
                    let entity = entity.0.clone();
                    let inner = *inner;
                    self.read_entity(&entity, inner, index);
                }
                ScopeKind::File(target) => {
                    let (entity, end) = match &target.kind {
                        TargetKind::Selection(span, _) => {
                            (false, text.floor_char_boundary(span.end as usize))
                        }
                        kind => (*kind != TargetKind::Document, text.len()),
                    };
                    self.inside = None;
                    if !std::mem::replace(begun, true) {
                        at = self.begin_file(at, entity);
                    }
                    if let Some(exit) = self.read_file(&text[..end], &mut at, index) {
                        return (exit, at);
                    }
                }
            }
        }
    }

    /// Reads tokens until the chunk ends or another text is to be read.
    fn read_file(&mut self, text: &str, at: &mut usize, scope: usize) -> Option<Exit> {
        let has_fast_path = self.has_fast_path();
        while self.state.scopes.len() == scope + 1 && self.state.halt == Halt::Running {
            let ends = match self.stop {
                Stop::At(offset) => *at >= offset,
                Stop::Near(_) if *at == self.start || *at >= text.len() => false,
                Stop::Near(offset) => {
                    let weight = self.weight();
                    (text.as_bytes()[*at] == b'<' && (*at >= offset || weight > MAX_WEIGHT))
                        || weight > limits::EXPANSION_BYTES
                        || self.recovery_cost + self.out.findings.len() > limits::FAULTS / 10
                }
            };
            if ends {
                return Some(Exit::Stay);
            } else if *at >= text.len() {
                self.leave_scope(text.len());
                return Some(Exit::Leave);
            }
            let after_run = if has_fast_path { self.read_plain_run(text, *at) } else { *at };
            *at = if after_run > *at { after_run } else { self.token(text, *at) };
        }
        None
    }

    #[inline]
    fn token(&mut self, text: &str, at: usize) -> usize {
        if self.is_xml() { self.xml_token(text, at) } else { self.sgml_token(text, at) }
    }

    #[inline]
    fn is_xml(&self) -> bool {
        self.context.prolog.syntax == Syntax::Xml
    }

    fn enter_file(&mut self, target: Target) -> Exit {
        let file = target.file;
        let start = if let TargetKind::Selection(span, _) = &target.kind { span.start } else { 0 };
        self.state.push_scope(ScopeKind::File(target));
        if let Some(bindings) = self.state.scope().own_bindings() {
            self.isolate_namespaces(bindings.to_vec());
        }
        Exit::Enter { file, start }
    }

    fn begin_file(&mut self, at: usize, entity: bool) -> usize {
        if let Some(fault) = self.source.encoding_fault(self.context.prolog.syntax) {
            let at = At::Fixed(markup::Location { file: self.source.file, span: fault.span });
            let severity = self.context.prolog.encoding_severity(self.source);
            self.report(fault.code, at, fault.message.clone()).severity(severity);
        }
        if at > 0 || !self.is_xml() {
            return at;
        }
        let fragment = self.is_fragment_file();
        let declaration = markup::xml::declaration(&self.source.text, entity, &mut self.faults);
        // A file without its book may be a document or an entity, so either form of declaration
        // will do.
        if fragment && !self.faults.is_empty() {
            self.faults.clear();
            markup::xml::declaration(&self.source.text, false, &mut self.faults);
        }
        if entity && !fragment {
            self.faults.extend(declaration.version_fault());
        }
        self.flush_faults();
        declaration.end
    }

    fn is_fragment_file(&self) -> bool {
        matches!(
            &self.state.scope().kind,
            ScopeKind::File(Target { kind: TargetKind::Fragment, .. })
        )
    }

    fn leave_scope(&mut self, end: usize) {
        if self.is_xml() {
            self.xml_scope_ends(end)
        } else {
            self.sgml_scope_ends(end)
        }
        if let Some(scope) = self.state.scopes.pop()
            && self.is_xml()
        {
            self.state.bindings.truncate(scope.bindings);
        }
    }

    /// After a limit is passed: closes everything, and skips the rest of the file.
    fn abandon_file(&mut self, at: usize) -> Exit {
        self.inside = None;
        let message = match std::mem::replace(&mut self.state.halt, Halt::Reported) {
            Halt::TooLarge => Some(format!(
                "entities or includes expand this book past the limit of {} MB and {} times its \
                 files; checking stops here",
                limits::TREE_BYTES >> 20,
                limits::TREE_BYTES_PER_SOURCE_BYTE
            )),
            Halt::TooManyFaults => {
                Some("this book has too many faults; checking stops here".to_owned())
            }
            _ => None,
        };
        if let Some(message) = message {
            self.report(Code::LimitExceeded, self.here(Span::new(at, at)), message);
        }
        while self.state.open.len() > 1 {
            self.state.top_mut().has_faulty_start = true;
            self.close_element(Span::new(at, at), true);
        }
        while self.state.scopes.pop().is_some_and(|scope| !matches!(scope.kind, ScopeKind::File(_)))
        {
        }
        Exit::Leave
    }

    fn halt(&mut self, at: Span, message: String) {
        self.report(Code::LimitExceeded, self.here(at), message + "; checking stops here");
        self.state.halt = Halt::Reported;
    }

    fn check_characters(&mut self, end: usize) {
        let text = &self.source.text[self.start..end];
        self.inside = None;
        if self.state.halt != Halt::Running {
            return;
        } else if self.is_xml() {
            self.faults
                .extend(markup::xml::character_faults(text, self.start).take(limits::FAULTS));
        } else {
            self.faults
                .extend(markup::sgml::character_faults(text, self.start).take(limits::FAULTS));
            let is_legacy = self.source.has_guessed_encoding()
                && self.source.encoding != markup::Encoding::UTF_8;
            if self.context.setup.config.encoding.is_none() && !is_legacy {
                let wide = markup::sgml::first_wide_character(text);
                self.out.wide_character = wide.map(|(at, c)| (at as u32, c));
            }
        }
        let reach = self.reach;
        self.flush_faults();
        self.reach = reach;
    }
}
