//! SGML start and end tags, written or supposed.

use markup::sgml::RawAttribute;
use markup::{Code, Severity, Span};
use schema::ElementId;
use schema::dtd::{AttributeDefault, Content, Element};
use smol_str::{SmolStr, StrExt};

use super::infer::{Admission, Implied, Stack, admission};
use super::recovery::{END_TAG_REACH, closes_later};
use crate::chunk::state::{Frame, Record, SgmlFrame};
use crate::chunk::{EventKind, NameKind, flag};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::content::Child;
use markup::namespace::Namespace;

/// What may be supposed beyond the tags that the DTD lets an author omit. The text is that being
/// read.
#[derive(Clone, Copy)]
pub(super) enum Repair<'t> {
    None,
    /// End tags that were forgotten.
    EndTags(&'t str),
    /// Those, and the content that the ended elements lack.
    Content(&'t str),
}

/// A name in lower case, as most are written already.
fn folded(name: &str) -> SmolStr {
    let has_capitals = name.bytes().any(|byte| byte.is_ascii_uppercase());
    if has_capitals { name.to_ascii_lowercase_smolstr() } else { name.into() }
}

impl Parser<'_> {
    pub(super) fn admission(&self, element: ElementId) -> Option<Admission> {
        admission(
            self.sgml_dtd(),
            self.state.open.iter().map(|frame| frame.element),
            self.state.top().state,
            Child::Element(element),
        )
    }

    /// Supposes the tags that let `child` come next.
    pub(super) fn imply_tags(&mut self, child: Child, span: Span, repair: Repair<'_>) -> bool {
        let text = match repair {
            Repair::None => None,
            Repair::EndTags(text) | Repair::Content(text) => Some(text),
        };
        let root = if self.state.scopes[0].has_root { None } else { self.context.root_element() };
        let open = &self.state.open;
        let mut unclosed = |index: usize| {
            text.is_some_and(|text| !closes_later(text, span.start as usize, &open[index].name))
        };
        let mut stack = Stack::new(self.sgml_dtd(), open, root);
        stack.lenient = matches!(repair, Repair::Content(_));
        let steps = stack.infer(child, &mut unclosed);
        if text.is_some() {
            self.note_lookahead(END_TAG_REACH);
        }
        let nowhere = Span { start: span.start, end: span.start };
        for step in steps.iter().flatten() {
            match *step {
                Implied::End => self.close_down_to(self.state.open.len() - 1, nowhere),
                Implied::Start(element) => {
                    let mut tag =
                        self.tag("", &self.sgml_dtd().declaration(element).name, nowhere, false);
                    self.open_sgml(
                        &mut tag,
                        Frame { element: Some(element), ..Frame::default() },
                        Admission::Model,
                    );
                }
            }
        }
        steps.is_some()
    }

    pub(super) fn sgml_start_tag(&mut self, text: &str, at: usize) -> usize {
        let mut raw = Vec::new();
        let scanned = self.naming().start_tag(text, at, &mut raw, &mut self.faults);
        let name = match scanned.name.of(text) {
            "" if self.state.open.len() > 1 => self.state.top().name.clone(),
            "" => self
                .context
                .prolog
                .doctype
                .as_ref()
                .map(|(_, doctype)| doctype.root.clone())
                .unwrap_or_default(),
            written => folded(written),
        };
        let broken = self.flush_faults();
        if raw.iter().any(|attribute| attribute.value.of(text).contains(['>', '='])) {
            self.depend_on_rest_of_file();
        }
        let mut tag = self.tag(text, &name, Span::new(at, scanned.end), broken);
        let mut frame = Frame {
            element: self.sgml_dtd().element_named(&name),
            has_faulty_start: broken,
            ..Frame::default()
        };
        frame.sgml.net = scanned.net;
        let mut empty = false;
        if frame.element.is_none() {
            empty = self.identify_unknown_sgml(&mut tag, &mut frame);
        }
        let declaration = self.declaration_of(&frame);
        self.add_sgml_attributes(&mut tag, declaration, &raw, scanned.unclosed);
        frame.aside = self.profile_excludes(&tag);
        if raw.is_empty() && !tag.broken && self.ends_instead(&tag, frame.element) {
            return scanned.end;
        }
        let admitted =
            frame.element.map_or(Some(Admission::Model), |element| self.place_sgml(&tag, element));
        frame.misplaced = admitted.is_none();
        let admitted = admitted.unwrap_or(Admission::Model);
        let conref = |d: &Element| {
            d.attributes.iter().any(|a| {
                a.default == AttributeDefault::Conref && self.value_of(&tag, &a.name).is_some()
            })
        };
        empty |= declaration
            .is_some_and(|d| d.content == Content::Empty || (!tag.given.is_empty() && conref(d)));
        self.open_sgml(&mut tag, frame, admitted);
        if empty {
            self.state.top_mut().state = None;
            self.close_sgml(Span::new(scanned.end, scanned.end), true);
        }
        if empty && scanned.net && !tag.broken && text[scanned.end..].starts_with('>') {
            let message = "SGML has no `/>`: the `>` after `/` shows as text; delete the `/`";
            self.report(
                Code::MalformedTag,
                self.origin(Span::new(scanned.end - 1, scanned.end + 1)),
                message,
            )
            .severity(Severity::Warning);
        }
        scanned.end
    }

    fn add_sgml_attributes(
        &mut self,
        tag: &mut Tag<'_>,
        declaration: Option<&Element>,
        raw: &[RawAttribute],
        unclosed: bool,
    ) {
        let definitions = declaration.map_or(&[][..], |declaration| &declaration.attributes);
        for attribute in raw {
            let value = attribute.value.of(tag.text);
            let owner = || {
                definitions
                    .iter()
                    .find(|d| d.values.iter().any(|known| known.eq_ignore_ascii_case(value)))
            };
            let name = attribute
                .name
                .map(|name| folded(name.of(tag.text)))
                .or_else(|| Some(owner()?.name.clone()));
            if let Some(name) = name {
                self.add_attribute(
                    tag,
                    &name,
                    value,
                    attribute.name.unwrap_or(attribute.value),
                    attribute.value,
                );
            } else if declaration.is_some() && !std::mem::replace(&mut tag.broken, true) {
                let (at, message) = match tag.name {
                    name if unclosed => {
                        (tag.head, format!("the start tag `<{name}` lacks its closing `>`"))
                    }
                    name => (
                        attribute.value,
                        format!(
                            "`{value}` is not the value of any attribute of `<{name}>`; write \
                             `name=\"value\"`"
                        ),
                    ),
                };
                self.report(Code::MalformedTag, self.origin(at), message);
            }
        }
        for definition in declaration
            .iter()
            .flat_map(|d| d.notable_attributes())
            .filter(|d| d.default == AttributeDefault::Current)
        {
            let given = self.value_of(tag, &definition.name).map(|(value, _)| SmolStr::new(value));
            let current = &mut self.state.sgml.current;
            match (given, current.iter().position(|(name, _)| *name == definition.name)) {
                (Some(value), Some(index)) => current[index].1 = value,
                (Some(value), None) => current.push((definition.name.clone(), value)),
                (None, Some(index)) => {
                    let value = current[index].1.clone();
                    let nowhere = Span { start: tag.head.end, end: tag.head.end };
                    self.add_attribute(tag, &definition.name, &value, nowhere, nowhere);
                }
                (None, None) => {
                    let message = format!(
                        "the first `<{}>` needs the attribute `{}`",
                        tag.name, definition.name
                    );
                    self.report(Code::MissingAttribute, self.origin(tag.head), message)
                        .remedy(Some(&definition.name));
                }
            }
        }
    }

    /// Finds an element its place, supposing tags as need be. `None` if it has none, which is
    /// reported.
    fn place_sgml(&mut self, tag: &Tag<'_>, element: ElementId) -> Option<Admission> {
        let at_top = self.state.open.len() == 1 && self.state.top().state.is_some();
        let direct = if at_top { None } else { self.admission(element) };
        let placed = direct.is_some()
            || self.imply_tags(Child::Element(element), tag.span, Repair::None)
            || self.repair_before(tag, element);
        if placed {
            self.state.top_mut().recovering = tag.broken;
        }
        placed.then(|| direct.or_else(|| self.admission(element)).unwrap_or(Admission::Model))
    }

    pub(super) fn open_sgml(&mut self, tag: &mut Tag<'_>, mut frame: Frame, admitted: Admission) {
        let dtd = self.sgml_dtd();
        frame.state = self.validator.zip(frame.element).map(|(validator, element)| {
            self.check_attributes(validator, tag, validator.enter_anywhere(element))
        });
        let outer_record = (admitted == Admission::Inclusion).then_some(self.state.sgml.record);
        if outer_record.is_none() {
            self.release_line_end(tag.span);
        }
        self.state.sgml.record = Record::AfterMarkup;
        self.state.scopes[0].has_root = true;
        let parent = self.state.top();
        let map = dtd
            .short_references()
            .map_of(frame.alias.as_deref().unwrap_or(tag.name))
            .unwrap_or(parent.sgml.map);
        frame.sgml = SgmlFrame {
            map,
            net: frame.sgml.net,
            outer_record,
            scopes: self.state.scopes.len() as u16,
        };
        frame.excluded = frame.aside || parent.excluded;
        let starts_exclusion = frame.aside && !parent.excluded;
        let flags = if frame.aside { flag::EXCLUDED } else { 0 }
            | if tag.span.is_empty() { flag::IMPLIED } else { 0 };
        let event = self.emit_start(
            EventKind::Start(Namespace::None),
            tag.name,
            tag.span,
            tag.first,
            flags,
        );
        if starts_exclusion {
            self.mark(NameKind::Inactive, "", tag.span, event);
        }
        self.mark_names(tag, frame.element, event, frame.excluded);
        (frame.name, frame.aside) = (tag.name.into(), frame.aside || outer_record.is_some());
        self.open_element(frame, tag.head);
    }

    pub(super) fn close_sgml(&mut self, span: Span, implied: bool) {
        let outer_record = self.state.top().sgml.outer_record;
        self.close_element(span, implied);
        self.state.sgml.record = outer_record.unwrap_or(Record::AfterData);
        self.note_markup();
    }

    /// Ends elements until `count` frames are left. Those that need an end tag are reported.
    pub(super) fn close_down_to(&mut self, count: usize, span: Span) {
        while self.state.open.len() > count {
            if self.declaration_of(self.state.top()).is_none_or(|declaration| declaration.omit_end)
            {
                self.close_sgml(Span { start: span.start, end: span.start }, true);
            } else {
                self.report_unclosed(span);
                self.state.sgml.record = Record::AfterData;
            }
        }
    }

    pub(super) fn null_end_tag(&mut self, at: usize) -> usize {
        let span = Span::new(at, at + 1);
        if let Some(index) = self.state.open.iter().rposition(|frame| frame.sgml.net) {
            self.close_down_to(index + 1, span);
            self.close_sgml(span, false);
        }
        at + 1
    }

    pub(super) fn sgml_end_tag(&mut self, text: &str, at: usize) -> usize {
        let (name, end) = self.naming().end_tag(text, at, &mut self.faults);
        let name = folded(name.of(text));
        let span = Span::new(at, end);
        let broken = self.flush_faults();
        let found =
            self.state.open.iter().rposition(|frame| name.is_empty() || frame.answers_to(&name));
        match found.filter(|&index| index > 0) {
            Some(index) if !self.is_premature(text, index, end) => {
                self.close_down_to(index + 1, span);
                self.close_sgml(span, false);
            }
            found => self.unmatched_end_tag(text, &name, span, broken, found.is_some()),
        }
        end
    }
}
