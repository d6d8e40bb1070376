//! A short way for most start tags: those of an element that a DTD allows just here, whose
//! attributes are valid as they are written and say nothing about namespaces or profiles.

use markup::namespace::Namespace;
use markup::xml::{self, Closing, RawAttribute};
use markup::{Span, chars, limits};
use project::EFFECTIVITY;
use schema::dtd::{AttributeDefault, Element};
use schema::{AttributeKind, ElementId, State, Validator};

use crate::chunk::state::Frame;
use crate::chunk::{EventKind, flag};
use crate::parse::Parser;
use crate::parse::attributes::{Given, Tag};

/// An element that needs no more than to be opened.
#[derive(Clone, Copy)]
struct Plain<'a> {
    element: ElementId,
    declaration: &'a Element,
    entered: State,
    namespace: Namespace,
}

fn has_prefix(name: &str) -> bool {
    name.bytes().any(|byte| byte == b':')
}

impl<'a> Parser<'a> {
    /// Does what `xml_start_tag` would, and gives the tag's end. `None`, with nothing done, if
    /// there is more to it.
    #[inline]
    pub(super) fn fast_start_tag(&mut self, text: &str, at: usize) -> Option<usize> {
        let name_end = chars::token_end(text, at + 1);
        let name = &text[at + 1..name_end];
        let plain = self.plain_element(name)?;
        let is_bare = text.as_bytes().get(name_end) == Some(&b'>')
            && plain.declaration.notable_attributes().next().is_none()
            && !vocabulary::is_obsolete(name);
        if !is_bare {
            return self.fast_tag_with_attributes(text, at, plain);
        }
        self.emit_plain(plain, name, Span::new(at, name_end + 1), self.out.attributes.len());
        self.push_plain(plain, &[]);
        Some(name_end + 1)
    }

    #[inline]
    fn plain_element(&self, name: &str) -> Option<Plain<'a>> {
        let context = self.context;
        let prolog = &*context.prolog;
        if !prolog.dtd_validates || self.prolog.standalone || !context.library.tuning.fast_path {
            return None;
        }
        let parent = self.state.top();
        let element = prolog.dtd.element_named(name)?;
        let entered = prolog.dtd.enter(parent.state?, element)?;
        let declaration = prolog.dtd.declaration(element);
        let namespace = self.namespace_uri("").map_or(Namespace::None, |(_, namespace)| namespace);
        let is_plain = parent.is_in_tree()
            && parent.element != Some(element)
            && parent.branches.is_none()
            && self.state.target_at_top().is_none_or(|target| target.conditions.is_empty())
            && self.state.copied_at_top().is_none()
            && (2..limits::ELEMENT_DEPTH).contains(&self.state.open.len())
            && !self.outside_root()
            && namespace.is_native()
            && !has_prefix(name)
            && !declaration.is_too_complex();
        is_plain.then_some(Plain { element, declaration, entered, namespace })
    }

    #[inline(never)]
    fn fast_tag_with_attributes(
        &mut self,
        text: &str,
        at: usize,
        plain: Plain<'a>,
    ) -> Option<usize> {
        let context = self.context;
        let is_module = self.state.target_at_top().is_some_and(|it| it.arrival.is_module());
        if context.setup.profile.is_some() || context.prolog.is_assembly || is_module {
            return None;
        }
        let scanned = xml::start_tag(text, at, &mut self.raw_attributes, &mut self.faults);
        if !self.faults.is_empty() {
            self.faults.clear();
            return None;
        }
        let mut tag = self.tag(text, scanned.name.of(text), Span::new(at, scanned.end), false);
        self.accept_plain_attributes(&mut tag, plain.declaration)?;
        for given in &tag.given {
            self.record_plain_attribute(text, given);
        }
        let event = self.emit_plain(plain, tag.name, tag.span, tag.first);
        self.mark_names(&tag, Some(plain.element), event, self.state.top().excluded);
        self.push_plain(plain, &tag.given);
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
    fn emit_plain(&mut self, plain: Plain<'_>, name: &str, span: Span, attributes: usize) -> u32 {
        let parent = self.state.top_mut();
        parent.recovering = false;
        let flags = if parent.excluded { flag::UNCHECKED } else { 0 };
        self.emit_start(EventKind::Start(plain.namespace), name, span, attributes, flags)
    }

    #[inline]
    fn push_plain(&mut self, plain: Plain<'_>, attributes: &[Given]) {
        self.state.open.push(Frame {
            name: plain.declaration.name.clone(),
            element: Some(plain.element),
            state: Some(plain.entered),
            first_state: Some(plain.entered),
            bindings: self.state.bindings.len() as u32,
            excluded: self.state.top().excluded,
            lacks_attributes: attributes.is_empty(),
            ..Frame::default()
        });
    }
}
