//! SGML start and end tags, written or supposed.

use markup::sgml::{self, RawAttribute};
use markup::{Code, Severity, Span};
use schema::dtd::{AttributeDefault, Content, Element};
use schema::{ElementId, Validator};
use smol_str::{SmolStr, StrExt};

use super::infer::{Admission, Implied, Stack, admission};
use crate::chunk::{EventKind, NameKind, flag};
use crate::namespace::Namespace;
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::content::Child;
use crate::parse::state::{Frame, Record, SgmlFrame};

/// How far ahead an end tag is sought after a fault.
const END_TAG_REACH: usize = 256 << 10;

/// Whether the text from `at` on has an end tag for an element of this name that is open before it.
fn closes_later(text: &str, at: usize, name: &str) -> bool {
    let bytes = &text.as_bytes()[..text.len().min(at + END_TAG_REACH)];
    let mut depth = 0usize;
    for (count, at) in memchr::memchr_iter(b'<', &bytes[at..]).map(|length| at + length + 1).enumerate() {
        let start = at + usize::from(bytes.get(at) == Some(&b'/'));
        let end = sgml::token_end(text, start);
        let short = start > at && text[start..].starts_with('>') && (count == 0 || depth > 0);
        match (text[start..end].eq_ignore_ascii_case(name) || short, start > at) {
            (true, true) if depth == 0 => return true,
            (true, true) => depth -= 1,
            (true, false) if !text[end..].starts_with('/') => depth += 1,
            _ => {}
        }
    }
    false
}

impl Parser<'_> {
    fn admission(&self, element: ElementId) -> Option<Admission> {
        admission(
            self.sgml_dtd(),
            self.state.open.iter().map(|frame| frame.element),
            self.state.top().state,
            Child::Element(element),
        )
    }

    /// Supposes the tags that let `child` come next. With `text`, end tags that were forgotten are supplied too.
    pub(super) fn imply_tags(&mut self, child: Child, span: Span, text: Option<&str>) -> bool {
        let root = self.context.root_element().filter(|_| !self.state.scopes[0].has_root);
        let open = &self.state.open;
        let mut unclosed =
            |index: usize| text.is_some_and(|text| !closes_later(text, span.start as usize, &open[index].name));
        let steps = Stack::new(self.sgml_dtd(), open, root).infer(child, &mut unclosed);
        if text.is_some() {
            self.looked_far(END_TAG_REACH);
        }
        let nowhere = Span { start: span.start, end: span.start };
        for step in steps.iter().flatten() {
            match *step {
                Implied::End => self.close_down_to(self.state.open.len() - 1, nowhere),
                Implied::Start(element) => {
                    let mut tag = self.tag("", &self.sgml_dtd().declaration(element).name, nowhere, false);
                    self.open_sgml(&mut tag, Frame { element: Some(element), ..Frame::default() }, Admission::Model);
                }
            }
        }
        steps.is_some()
    }

    pub(super) fn sgml_start_tag(&mut self, text: &str, at: usize) -> usize {
        let mut raw = Vec::new();
        let scanned = sgml::start_tag(text, at, &mut raw, &mut self.faults);
        let name = match scanned.name.of(text) {
            "" if self.state.open.len() > 1 => self.state.top().name.clone(),
            "" => self.context.prolog.doctype.as_ref().map(|(_, doctype)| doctype.root.clone()).unwrap_or_default(),
            written => written.to_ascii_lowercase_smolstr(),
        };
        let broken = self.flush_faults();
        if raw.iter().any(|attribute| attribute.value.of(text).contains(['>', '='])) {
            self.looked_far(0);
        }
        let mut tag = self.tag(text, &name, Span::new(at, scanned.end), broken);
        let mut frame = Frame { element: self.sgml_dtd().element_named(&name), quiet: broken, ..Frame::default() };
        frame.sgml.net = scanned.net;
        let mut empty = false;
        if frame.element.is_none() {
            empty = self.identify_unknown_sgml(&mut tag, &mut frame);
        }
        let declaration = self.declaration_of(&frame);
        self.add_sgml_attributes(&mut tag, declaration, &raw, scanned.unclosed);
        frame.aside = self.profile_excludes(&tag);
        let admitted = frame.element.map_or(Admission::Model, |element| self.place_sgml(&tag, element));
        let conref = |d: &Element| {
            d.attributes.iter().any(|a| a.default == AttributeDefault::Conref && self.value_of(&tag, &a.name).is_some())
        };
        empty |= declaration.is_some_and(|d| d.content == Content::Empty || (!tag.given.is_empty() && conref(d)));
        self.open_sgml(&mut tag, frame, admitted);
        if empty {
            self.state.top_mut().state = None;
            self.close_sgml(Span::new(scanned.end, scanned.end), true);
        }
        if empty && scanned.net && !tag.broken && text[scanned.end..].starts_with('>') {
            let message = "SGML has no `/>`: the `>` after `/` shows as text; delete the `/`";
            self.report(Code::MalformedTag, self.origin(Span::new(scanned.end - 1, scanned.end + 1)), message)
                .severity(Severity::Warning);
        }
        scanned.end
    }

    /// Reports a name that the DTD lacks, and takes it for a near one. True if it is taken to be empty.
    #[cold]
    fn identify_unknown_sgml(&mut self, tag: &mut Tag<'_>, frame: &mut Frame) -> bool {
        let end = tag.span.end as usize;
        let closed = closes_later(tag.text, end, tag.name) || (frame.sgml.net && !tag.text[end..].starts_with('>'));
        self.looked_far(END_TAG_REACH);
        frame.quiet = true;
        if self.validator.is_none() {
            return !closed;
        }
        let dtd = self.sgml_dtd();
        let near = self.near_element(tag.name);
        if !std::mem::replace(&mut tag.broken, true) {
            self.report_unknown(tag.name, self.origin(tag.head), near.map(|near| dtd.name(near)), closed);
        }
        let fits = |&near: &ElementId| {
            Stack::new(dtd, &self.state.open, None).infer(Child::Element(near), &mut |_| false).is_some()
        };
        let ends =
            |&near: &ElementId| closed || dtd.declaration(near).omit_end || closes_later(tag.text, end, dtd.name(near));
        frame.element = near.filter(fits).filter(ends);
        frame.alias = frame.element.map(|element| dtd.name(element).into());
        self.state.top_mut().recovering = true;
        frame.element.is_none() && !closed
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
            let owner = || definitions.iter().find(|d| d.values.iter().any(|known| known.eq_ignore_ascii_case(value)));
            let name = attribute
                .name
                .map(|name| name.of(tag.text).to_ascii_lowercase_smolstr())
                .or_else(|| Some(owner()?.name.clone()));
            if let Some(name) = name {
                self.add_attribute(tag, &name, value, attribute.name.unwrap_or(attribute.value), attribute.value);
            } else if declaration.is_some() && !std::mem::replace(&mut tag.broken, true) {
                let (at, message) = match tag.name {
                    name if unclosed => (tag.head, format!("the start tag `<{name}` lacks its closing `>`")),
                    name => (
                        attribute.value,
                        format!("`{value}` is not the value of any attribute of `<{name}>`; write `name=\"value\"`"),
                    ),
                };
                self.report(Code::MalformedTag, self.origin(at), message);
            }
        }
        for definition in
            declaration.iter().flat_map(|d| d.notable_attributes()).filter(|d| d.default == AttributeDefault::Current)
        {
            let given = self.value_of(tag, &definition.name).map(|(value, _)| SmolStr::new(value));
            let current = &mut self.state.sgml.current;
            match (given, current.iter().position(|(name, _)| *name == definition.name)) {
                (Some(value), Some(index)) => current[index].1 = value,
                (Some(value), None) => current.push((definition.name.clone(), value)),
                (None, Some(index)) => {
                    let (value, nowhere) = (current[index].1.clone(), Span { start: tag.head.end, end: tag.head.end });
                    self.add_attribute(tag, &definition.name, &value, nowhere, nowhere);
                }
                (None, None) => {
                    let message = format!("the first `<{}>` needs the attribute `{}`", tag.name, definition.name);
                    self.report(Code::MissingAttribute, self.origin(tag.head), message).remedy(Some(&definition.name));
                }
            }
        }
    }

    /// Finds an element its place, supposing tags or reporting it as need be.
    fn place_sgml(&mut self, tag: &Tag<'_>, element: ElementId) -> Admission {
        let at_top = self.state.open.len() == 1 && self.state.top().state.is_some();
        let child = Child::Element(element);
        let direct = self.admission(element).filter(|_| !at_top);
        if direct.is_some()
            || self.imply_tags(child, tag.span, None)
            || self.imply_tags(child, tag.span, Some(tag.text))
        {
            self.state.top_mut().recovering = tag.broken;
            return direct.or_else(|| self.admission(element)).unwrap_or(Admission::Model);
        }
        let dtd = self.sgml_dtd();
        let excludes =
            |frame: &&Frame| frame.element.is_some_and(|open| dtd.declaration(open).exclusions.contains(&element));
        if at_top && self.state.scopes[0].has_root {
            if !std::mem::replace(&mut self.state.top_mut().recovering, true) {
                let message = format!("`<{}>` cannot stand after the end of the root element", tag.name);
                self.report(Code::DocumentStructure, self.here(tag.head), message);
            }
        } else if at_top {
            self.check_root(tag);
        } else if let Some(outer) = self.state.open.iter().rfind(excludes) {
            let message = format!("`<{}>` is not allowed anywhere inside `<{}>`", tag.name, outer.name);
            self.report(Code::MisplacedElement, self.here(tag.head), message);
        } else {
            self.close_to_best_parent(element, tag.span);
            self.report_misplaced(element, tag.head, tag.broken);
        }
        Admission::Model
    }

    /// Ends the elements that may end unseen, if that uncovers one which could hold `element` after others.
    fn close_to_best_parent(&mut self, element: ElementId, span: Span) {
        let dtd = self.sgml_dtd();
        let open = &self.state.open;
        let may_end = |frame: &Frame| {
            self.declaration_of(frame).is_some_and(|d| d.omit_end) && frame.state.is_some_and(|s| dtd.can_end(s))
        };
        let lowest = open.iter().rposition(|frame| !may_end(frame)).unwrap_or(0).max(1);
        let could_hold = |&index: &usize| {
            open[index].state.is_some_and(|state| {
                schema::insertions_before(dtd, state, element).is_some_and(|(steps, _)| !steps.is_empty())
            })
        };
        if let Some(index) = (lowest..open.len()).rev().find(could_hold) {
            self.close_down_to(index + 1, Span { start: span.start, end: span.start });
        }
    }

    fn open_sgml(&mut self, tag: &mut Tag<'_>, mut frame: Frame, admitted: Admission) {
        let dtd = self.sgml_dtd();
        frame.state = self
            .validator
            .zip(frame.element)
            .map(|(validator, element)| self.check_attributes(validator, tag, validator.enter_anywhere(element)));
        let outer_record = (admitted == Admission::Inclusion).then_some(self.state.sgml.record);
        if outer_record.is_none() {
            self.release_line_end(tag.span);
        }
        self.state.sgml.record = Record::AfterMarkup;
        self.state.scopes[0].has_root = true;
        let parent = self.state.top();
        let map = dtd.short_references().map_of(frame.alias.as_deref().unwrap_or(tag.name)).unwrap_or(parent.sgml.map);
        frame.sgml = SgmlFrame { map, net: frame.sgml.net, outer_record, scopes: self.state.scopes.len() as u16 };
        frame.excluded = frame.aside || parent.excluded;
        let starts_exclusion = frame.aside && !parent.excluded;
        let flags = if frame.aside { flag::EXCLUDED } else { 0 } | if tag.span.is_empty() { flag::IMPLIED } else { 0 };
        let event = self.emit_start(EventKind::Start(Namespace::None), tag.name, tag.span, tag.first, flags);
        if starts_exclusion {
            self.mark(NameKind::Inactive, "", tag.span, event);
        }
        self.mark_names(tag, frame.element, event, frame.excluded);
        (frame.name, frame.aside) = (tag.name.into(), frame.aside || outer_record.is_some());
        self.open_element(frame, tag.head);
    }

    fn close_sgml(&mut self, span: Span, implied: bool) {
        let outer_record = self.state.top().sgml.outer_record;
        self.close_element(span, implied);
        self.state.sgml.record = outer_record.unwrap_or(Record::AfterData);
        self.note_markup();
    }

    /// Ends elements until `count` frames are left. Those that need an end tag are reported.
    pub(super) fn close_down_to(&mut self, count: usize, span: Span) {
        while self.state.open.len() > count {
            if self.declaration_of(self.state.top()).is_none_or(|declaration| declaration.omit_end) {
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
        let (name, end) = sgml::end_tag(text, at, &mut self.faults);
        let (name, span) = (name.of(text).to_ascii_lowercase_smolstr(), Span::new(at, end));
        let broken = self.flush_faults();
        let found = self.state.open.iter().rposition(|frame| name.is_empty() || frame.answers_to(&name));
        match found.filter(|&index| index > 0) {
            Some(index) if !self.is_premature(text, index, end) => {
                self.close_down_to(index + 1, span);
                self.close_sgml(span, false);
            }
            found => self.unmatched_end_tag(text, &name, span, broken, found.is_some()),
        }
        end
    }

    /// Whether ending the frame at `index` would cut short an element whose own end tag is still to come.
    fn is_premature(&mut self, text: &str, index: usize, at: usize) -> bool {
        let needs_tag = |frame: &&Frame| !frame.quiet && self.declaration_of(frame).is_some_and(|d| !d.omit_end);
        let Some(inner) = self.state.open[index + 1..].iter().rfind(needs_tag) else { return false };
        let nested = self.state.open.iter().filter(|frame| frame.name == inner.name).count() > 1;
        let premature = !nested && closes_later(text, at, &inner.name);
        self.looked_far(END_TAG_REACH);
        premature
    }

    #[cold]
    fn unmatched_end_tag(&mut self, text: &str, name: &str, span: Span, broken: bool, open: bool) {
        let (dtd, top) = (self.sgml_dtd(), self.state.top().clone());
        let declaration = dtd.element_named(name).map(|element| dtd.declaration(element));
        let verbatim = self.declaration_of(&top).is_some_and(|d| matches!(d.content, Content::Cdata | Content::Rcdata));
        let slip = declaration.is_none() && markup::nearest(name, [top.name.as_str()]).is_some();
        let unclosed =
            self.declaration_of(&top).is_some_and(|d| !d.omit_end) && !closes_later(text, span.end as usize, &top.name);
        let meant_for_top = self.state.open.len() > 1 && (slip || unclosed);
        self.looked_far(END_TAG_REACH);
        let (code, message) = if meant_for_top {
            (Code::MismatchedEndTag, format!("`</{name}>` does not match `<{}>`", top.name))
        } else if verbatim {
            let escape = if dtd.entity("etago").is_some() { "&etago;" } else { "&lt;/" };
            (Code::UnescapedCharacter, format!("`</` starts an end tag even inside `<{}>`; write `{escape}`", top.name))
        } else if open && !name.is_empty() {
            (Code::MismatchedEndTag, format!("`</{name}>` comes too early: `<{}>` is still open", top.name))
        } else if declaration.is_some_and(|declaration| declaration.content == Content::Empty) {
            (Code::StrayEndTag, format!("`<{name}>` is empty, so in SGML it has no end tag"))
        } else {
            (Code::StrayEndTag, format!("`</{name}>` ends no open element"))
        };
        if !broken && (!top.recovering || declaration.is_none() || verbatim) && self.validator.is_some() {
            self.report(code, self.origin(span), message).suggest(meant_for_top.then_some(&top.name));
        }
        if meant_for_top {
            self.close_sgml(span, false);
        } else if let Some(frame) = self.state.open.iter_mut().rfind(|frame| frame.answers_to(name)) {
            frame.quiet = true;
        } else if verbatim {
            self.sgml_data(span.of(text), span, false);
        }
    }
}
