//! Telling which mistake the author of an SGML document made.

use markup::{Code, Span, chars};
use schema::dtd::Content;
use schema::{ElementId, Validator};

use super::infer::{Admission, Stack};
use super::tags::Repair;
use crate::chunk::state::Frame;
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::content::{Child, accepts};
use crate::parse::output::TextKind;

/// How far ahead an end tag is sought after a fault.
pub(super) const END_TAG_REACH: usize = 256 << 10;

/// Whether the text from `at` on has an end tag for an element of this name that is open before it.
pub(super) fn closes_later(text: &str, at: usize, name: &str) -> bool {
    let bytes = &text.as_bytes()[..text.len().min(at + END_TAG_REACH)];
    let mut depth = 0usize;
    for (count, at) in
        memchr::memchr_iter(b'<', &bytes[at..]).map(|length| at + length + 1).enumerate()
    {
        let start = at + usize::from(bytes.get(at) == Some(&b'/'));
        let end = chars::token_end(text, start);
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

/// An element that may stand in more than this many others says nothing about its parent.
const MAX_TELLING_PARENTS: usize = 8;

impl Parser<'_> {
    fn fits_as_things_are(&self, element: ElementId) -> bool {
        Stack::new(self.sgml_dtd(), &self.state.open, None)
            .infer(Child::Element(element), &mut |_| false)
            .is_some()
    }

    /// Takes a bare start tag that cannot stand here for the end tag of an open element that has no
    /// other.
    pub(super) fn ends_instead(&mut self, tag: &Tag<'_>, element: Option<ElementId>) -> bool {
        let Some(element) =
            element.filter(|&element| !self.sgml_dtd().declaration(element).omit_end)
        else {
            return false;
        };
        let Some(index) = self.state.open.iter().rposition(|frame| frame.element == Some(element))
        else {
            return false;
        };
        if self.fits_as_things_are(element) {
            return false;
        }
        self.note_lookahead(END_TAG_REACH);
        if closes_later(tag.text, tag.span.end as usize, tag.name) {
            return false;
        }
        self.report_missing_slash(tag);
        self.close_down_to(index + 1, tag.span);
        self.close_sgml(tag.span, false);
        true
    }

    /// Reports why an element cannot come next. True if mending that has made room for it.
    #[cold]
    pub(super) fn repair_before(&mut self, tag: &Tag<'_>, element: ElementId) -> bool {
        let dtd = self.sgml_dtd();
        let child = Child::Element(element);
        let nowhere = Span { start: tag.span.start, end: tag.span.start };
        if self.imply_tags(child, tag.span, Repair::EndTags(tag.text)) {
            return true;
        }
        let open = &self.state.open;
        let excludes = |frame: &&Frame| {
            frame.element.is_some_and(|open| dtd.declaration(open).exclusions.contains(&element))
        };
        if open.len() == 1 && self.state.scopes[0].has_root {
            if !std::mem::replace(&mut self.state.top_mut().recovering, true) {
                let message =
                    format!("`<{}>` cannot stand after the end of the root element", tag.name);
                self.report(Code::DocumentStructure, self.here(tag.head), message);
            }
        } else if open.len() == 1 {
            self.check_root(tag);
        } else if let Some(outer) = open.iter().rfind(excludes) {
            let message =
                format!("`<{}>` is not allowed anywhere inside `<{}>`", tag.name, outer.name);
            self.report(Code::MisplacedElement, self.here(tag.head), message);
        } else if let Some(twin) =
            open.iter().rposition(|frame| frame.misplaced && frame.element == Some(element))
        {
            // The first of a run of them has been reported.
            self.close_down_to(twin, nowhere);
        } else if self.supply_sgml_start_tag(tag, element) {
            return true;
        } else if let Some(parent) = self.parent_after_insertions(element) {
            self.close_down_to(parent + 1, nowhere);
            self.report_misplaced(element, tag.head, tag.broken);
            return self.admission(element).is_some();
        } else if self.imply_tags(child, tag.span, Repair::Content(tag.text)) {
            return true;
        } else {
            self.report_misplaced(element, tag.head, tag.broken);
        }
        false
    }

    /// Opens an element that would hold this one, and whose end tag follows though it never
    /// started.
    fn supply_sgml_start_tag(&mut self, tag: &Tag<'_>, element: ElementId) -> bool {
        let dtd = self.sgml_dtd();
        let start = tag.span.start as usize;
        let holds = |&outer: &ElementId| {
            !dtd.declaration(outer).omit_end
                && accepts(dtd, dtd.enter_anywhere(outer), Child::Element(element))
        };
        let holders: Vec<_> = dtd.elements().into_iter().filter(holds).take(9).collect();
        let forgotten = |&&outer: &&ElementId| {
            self.state.open.iter().all(|frame| frame.element != Some(outer))
                && self.fits_as_things_are(outer)
                && closes_later(tag.text, start, dtd.name(outer))
        };
        let telling = if holders.len() <= MAX_TELLING_PARENTS { &holders[..] } else { &[] };
        let Some(&outer) = telling.iter().find(forgotten) else {
            return false;
        };
        if !self.state.top().recovering {
            let message =
                format!("`<{}>` is missing before this; its end tag follows", dtd.name(outer));
            self.report(Code::MissingStartTag, self.origin(tag.head), message)
                .remedy(Some(dtd.name(outer)));
        }
        self.imply_tags(Child::Element(outer), tag.span, Repair::None);
        let mut supplied = self.tag("", dtd.name(outer), Span::new(start, start), true);
        self.open_sgml(
            &mut supplied,
            Frame { element: Some(outer), ..Frame::default() },
            Admission::Model,
        );
        true
    }

    /// Under the elements that may end unseen, one which could hold `element` after others.
    fn parent_after_insertions(&self, element: ElementId) -> Option<usize> {
        let dtd = self.sgml_dtd();
        let open = &self.state.open;
        let may_end = |frame: &Frame| {
            self.declaration_of(frame).is_some_and(|d| d.omit_end)
                && frame.state.is_some_and(|s| dtd.can_end(s))
        };
        let lowest = open.iter().rposition(|frame| !may_end(frame)).unwrap_or(0).max(1);
        let could_hold = |state| {
            schema::insertions_before(dtd, state, element)
                .is_some_and(|(steps, _)| !steps.is_empty())
        };
        (lowest..open.len()).rev().find(|&index| open[index].state.is_some_and(could_hold))
    }

    /// Reports a name that the DTD lacks, and takes it for a near one. True if it is taken to be
    /// empty.
    #[cold]
    pub(super) fn identify_unknown_sgml(&mut self, tag: &mut Tag<'_>, frame: &mut Frame) -> bool {
        let end = tag.span.end as usize;
        let closed = closes_later(tag.text, end, tag.name)
            || (frame.sgml.net && !tag.text[end..].starts_with('>'));
        self.note_lookahead(END_TAG_REACH);
        frame.has_faulty_start = true;
        if self.validator.is_none() {
            return !closed;
        }
        let dtd = self.sgml_dtd();
        let near = self.near_element(tag.name);
        if !std::mem::replace(&mut tag.broken, true) {
            self.report_unknown(
                tag.name,
                self.origin(tag.head),
                near.map(|near| dtd.name(near)),
                closed,
            );
        }
        let fits = |&near: &ElementId| self.fits_as_things_are(near);
        let ends = |&near: &ElementId| {
            closed || dtd.declaration(near).omit_end || closes_later(tag.text, end, dtd.name(near))
        };
        frame.element = near.filter(fits).filter(ends);
        frame.alias = frame.element.map(|element| dtd.name(element).into());
        self.state.top_mut().recovering = true;
        frame.element.is_none() && !closed
    }

    /// Whether ending the frame at `index` would cut short an element whose own end tag is still to
    /// come.
    pub(super) fn is_premature(&mut self, text: &str, index: usize, at: usize) -> bool {
        let needs_tag = |frame: &&Frame| {
            !frame.has_faulty_start && self.declaration_of(frame).is_some_and(|d| !d.omit_end)
        };
        let Some(inner) = self.state.open[index + 1..].iter().rfind(needs_tag) else {
            return false;
        };
        let nested = self.state.open.iter().filter(|frame| frame.name == inner.name).count() > 1;
        let premature = !nested && closes_later(text, at, &inner.name);
        self.note_lookahead(END_TAG_REACH);
        premature
    }

    #[cold]
    pub(super) fn unmatched_end_tag(
        &mut self,
        text: &str,
        name: &str,
        span: Span,
        broken: bool,
        open: bool,
    ) {
        let dtd = self.sgml_dtd();
        let top = self.state.top().clone();
        let declaration = dtd.element_named(name).map(|element| dtd.declaration(element));
        let verbatim = self
            .declaration_of(&top)
            .is_some_and(|d| matches!(d.content, Content::Cdata | Content::Rcdata));
        let slip = declaration.is_none() && markup::nearest(name, [top.name.as_str()]).is_some();
        let unclosed = self.declaration_of(&top).is_some_and(|d| !d.omit_end)
            && !closes_later(text, span.end as usize, &top.name);
        let meant_for_top = self.state.open.len() > 1 && (slip || unclosed);
        self.note_lookahead(END_TAG_REACH);
        let (code, message) = if meant_for_top {
            (Code::MismatchedEndTag, format!("`</{name}>` does not match `<{}>`", top.name))
        } else if verbatim {
            let escape = if dtd.entity("etago").is_some() { "&etago;" } else { "&lt;/" };
            (
                Code::UnescapedCharacter,
                format!("`</` starts an end tag even inside `<{}>`; write `{escape}`", top.name),
            )
        } else if open && !name.is_empty() {
            (
                Code::MismatchedEndTag,
                format!("`</{name}>` comes too early: `<{}>` is still open", top.name),
            )
        } else if declaration.is_some_and(|declaration| declaration.content == Content::Empty) {
            (Code::StrayEndTag, format!("`<{name}>` is empty, so in SGML it has no end tag"))
        } else {
            (Code::StrayEndTag, format!("`</{name}>` ends no open element"))
        };
        if !broken
            && (!top.recovering || declaration.is_none() || verbatim)
            && self.validator.is_some()
        {
            self.report(code, self.origin(span), message)
                .suggest(meant_for_top.then_some(&top.name));
        }
        if meant_for_top {
            self.close_sgml(span, false);
        } else if let Some(frame) = self.state.open.iter_mut().rfind(|frame| frame.answers_to(name))
        {
            frame.has_faulty_start = true;
        } else if verbatim {
            self.sgml_data(span.of(text), span, TextKind::Source);
        }
    }
}
