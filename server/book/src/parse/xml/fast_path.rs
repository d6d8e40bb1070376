//! A short way through most of an XML document that has a DTD: text and tags that are valid as they
//! are written, and say nothing about namespaces or profiles. What holds for a whole run of them is
//! asked once. Each function does what `xml_token` would, and gives the token's end; or it does
//! nothing, and gives `None`.

use markup::namespace::Namespace;
use markup::xml::{self, Closing, RawAttribute};
use markup::{Span, chars, limits};
use project::EFFECTIVITY;
use schema::dtd::{AttributeDefault, Dtd, Element};
use schema::{AttributeKind, ElementId, State, TextRule, Validator};

use crate::chunk::state::Frame;
use crate::chunk::{EventKind, flag};
use crate::parse::attributes::{Given, Tag};
use crate::parse::output::TextKind;
use crate::parse::{Parser, Stop};

/// After this many bytes the caller looks again at the chunk's weight.
const MAX_RUN_BYTES: usize = 8 << 10;

/// What stays the same from one plain token to the next.
#[derive(Clone, Copy)]
struct Run<'a, 't> {
    dtd: &'a Dtd,
    text: &'t str,
    namespace: Namespace,
    /// The number of frames outside the file.
    floor: usize,
}

/// An element that its parent allows just here.
#[derive(Clone, Copy)]
struct Admitted<'a> {
    element: ElementId,
    declaration: &'a Element,
    entered: State,
}

fn has_prefix(name: &str) -> bool {
    name.bytes().any(|byte| byte == b':')
}

impl<'a> Parser<'a> {
    pub(in crate::parse) fn has_fast_path(&self) -> bool {
        let context = self.context;
        self.is_xml()
            && context.prolog.dtd_validates
            && context.library.tuning.fast_path
            && !context.prolog.is_assembly
            && !self.prolog.standalone
    }

    /// Reads the plain tokens of a file that has the fast path from `at` on, and gives their end.
    #[inline(never)]
    pub(in crate::parse) fn read_plain_run(&mut self, text: &str, mut at: usize) -> usize {
        let Some(run) = self.plain_run(text) else { return at };
        let (Stop::Near(stop) | Stop::At(stop)) = self.stop;
        let limit = stop.min(at + MAX_RUN_BYTES).min(text.len());
        while at < limit
            && let Some(end) = self.plain_token(run, at)
        {
            at = end;
        }
        at
    }

    fn plain_run<'t>(&self, text: &'t str) -> Option<Run<'a, 't>> {
        let context = self.context;
        let namespace = self.namespace_uri("").map_or(Namespace::None, |(_, namespace)| namespace);
        let floor = self.state.scope().floor;
        namespace.is_native().then_some(Run { dtd: &context.prolog.dtd, text, namespace, floor })
    }

    #[inline]
    fn plain_token(&mut self, run: Run<'a, '_>, at: usize) -> Option<usize> {
        // What stands outside the file's own elements depends on how the file was included.
        let top = self.state.open.get(run.floor..)?.last().filter(|top| top.is_in_tree())?;
        let state = top.state?;
        match run.text.as_bytes()[at..] {
            [b'<', b'/', ..] => self.plain_end_tag(run, at, state),
            [b'<', ..] => self.plain_start_tag(run, at, state),
            _ => self.plain_text(run, at, state),
        }
    }

    #[inline]
    fn plain_text(&mut self, run: Run<'_, '_>, at: usize, state: State) -> Option<usize> {
        let after_space = chars::skip_space(run.text, at);
        let end = match &run.text.as_bytes()[after_space..] {
            [b'<' | b'&' | b']', ..] => after_space,
            rest => after_space + memchr::memchr3(b'<', b'&', b']', rest)?,
        };
        let span = Span::new(at, end);
        let characters = span.of(run.text);
        let kind = match run.dtd.text_rule(state) {
            _ if span.is_empty() => return None,
            TextRule::Space if end == after_space => TextKind::Ignorable,
            TextRule::Any => TextKind::Source,
            _ => return None,
        };
        if end > after_space {
            let next = run.dtd.text(state, characters)?;
            let top = self.state.top_mut();
            top.state = Some(next);
            top.recovering = false;
        }
        self.emit_text(characters, span, kind);
        Some(end)
    }

    #[inline]
    fn plain_end_tag(&mut self, run: Run<'_, '_>, at: usize, state: State) -> Option<usize> {
        let [.., parent, top] = &mut self.state.open[..] else { return None };
        let name_start = at + "</".len();
        let after_name = run.text.as_bytes()[name_start..].strip_prefix(top.name.as_bytes())?;
        let element = top.element?;
        let is_plain = after_name.first() == Some(&b'>')
            && run.dtd.can_end(state)
            && !top.aside
            && top.bindings as usize == self.state.bindings.len()
            && parent.is_in_tree()
            && !parent.ended;
        if !is_plain {
            return None;
        }
        parent.state = Some(run.dtd.after(parent.state?, element, Some(state))?);
        parent.last_child = Some(element);
        let end = name_start + top.name.len() + ">".len();
        self.state.open.truncate(self.state.open.len() - 1);
        self.emit_end(Span::new(at, end), false);
        Some(end)
    }

    #[inline]
    fn plain_start_tag(&mut self, run: Run<'a, '_>, at: usize, state: State) -> Option<usize> {
        let name_end = chars::name_end(run.text, at + 1);
        let name = &run.text[at + 1..name_end];
        let element = run.dtd.element_named(name)?;
        let entered = run.dtd.enter(state, element)?;
        let declaration = run.dtd.declaration(element);
        let parent = self.state.top();
        let is_plain = parent.branches.is_none()
            && self.state.open.len() < limits::ELEMENT_DEPTH
            && !has_prefix(name)
            && !declaration.is_too_complex();
        let may_lack_slash = parent.element == Some(element);
        if !is_plain || may_lack_slash {
            return None;
        }
        let admitted = Admitted { element, declaration, entered };
        let is_bare = run.text.as_bytes().get(name_end) == Some(&b'>');
        let needs_marks =
            declaration.notable_attributes().next().is_some() || vocabulary::is_obsolete(name);
        if !is_bare || needs_marks {
            return self.plain_tag_with_attributes(run, at, admitted);
        }
        self.emit_plain(run, name, Span::new(at, name_end + 1), self.out.attributes.len());
        self.push_plain(admitted, &[]);
        Some(name_end + 1)
    }

    #[inline(never)]
    fn plain_tag_with_attributes(
        &mut self,
        run: Run<'_, '_>,
        at: usize,
        admitted: Admitted<'_>,
    ) -> Option<usize> {
        if self.context.setup.profile.is_some() {
            return None;
        }
        let text = run.text;
        let scanned = xml::start_tag(text, at, &mut self.raw_attributes, &mut self.faults);
        if !self.faults.is_empty() {
            self.faults.clear();
            return None;
        }
        let mut tag = self.tag(text, scanned.name.of(text), Span::new(at, scanned.end), false);
        self.accept_plain_attributes(&mut tag, admitted.declaration)?;
        for given in &tag.given {
            self.record_plain_attribute(text, given);
        }
        let event = self.emit_plain(run, tag.name, tag.span, tag.first);
        self.mark_names(&tag, Some(admitted.element), event, self.state.top().excluded);
        self.push_plain(admitted, &tag.given);
        if scanned.closing == Closing::Empty {
            self.close_element(Span::new(scanned.end, scanned.end), true);
        }
        Some(scanned.end)
    }

    /// Gives the tag its scanned attributes. `None` unless all are plain, and none is lacking.
    fn accept_plain_attributes(&self, tag: &mut Tag<'_>, declaration: &Element) -> Option<()> {
        let text = tag.text;
        let has = |tag: &Tag<'_>, name: &str| tag.given.iter().any(|it| it.name.of(text) == name);
        for &RawAttribute { name, value } in self.raw_attributes.iter() {
            let kind = self.plain_attribute(declaration, name.of(text), value.of(text))?;
            if has(tag, name.of(text)) || tag.given.len() >= limits::ATTRIBUTES {
                return None;
            }
            tag.given.push(Given { name, value, kind, known: true, faulty: false });
        }
        let mut notable = declaration.notable_attributes();
        let is_complete =
            notable.all(|it| it.default == AttributeDefault::Required && has(tag, &it.name));
        is_complete.then_some(())
    }

    /// The kind of an attribute whose value is valid, and needs no normalising.
    fn plain_attribute(&self, element: &Element, name: &str, value: &str) -> Option<AttributeKind> {
        let definition = element.attribute(name)?;
        let least_byte = if definition.kind == AttributeKind::Text { b' ' } else { b'!' };
        let is_plain = !has_prefix(name)
            && name != "xmlns"
            && !EFFECTIVITY.contains(&name)
            && value.bytes().all(|byte| byte >= least_byte && byte != b'&')
            && self.context.prolog.dtd.accepts(definition, value);
        is_plain.then_some(definition.kind)
    }

    fn record_plain_attribute(&mut self, text: &str, given: &Given) {
        let name = self.store(given.name.of(text));
        let value = self.store(given.value.of(text));
        self.record_attribute(name, value, given.name, given.value);
    }

    /// Gives the start tag's event. `attributes` is the index of its first record.
    #[inline]
    fn emit_plain(&mut self, run: Run<'_, '_>, name: &str, span: Span, attributes: usize) -> u32 {
        let parent = self.state.top_mut();
        parent.recovering = false;
        let flags = if parent.excluded { flag::UNCHECKED } else { 0 };
        self.emit_start(EventKind::Start(run.namespace), name, span, attributes, flags)
    }

    #[inline]
    fn push_plain(&mut self, admitted: Admitted<'_>, attributes: &[Given]) {
        self.state.open.push(Frame {
            name: admitted.declaration.name.clone(),
            element: Some(admitted.element),
            state: Some(admitted.entered),
            first_state: Some(admitted.entered),
            bindings: self.state.bindings.len() as u32,
            excluded: self.state.top().excluded,
            lacks_attributes: attributes.is_empty(),
            ..Frame::default()
        });
    }
}
