//! Telling which mistake the author made. The end tags that follow show which elements are really
//! open.

use markup::xml::UnmatchedEndTags;
use markup::{Code, Span};

use super::tags::Identity;
use crate::chunk::state::Frame;
use crate::chunk::{EventKind, flag};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::content::{Child, accepts};
use markup::namespace::Namespace;

/// The end tags ahead, read only as far as they are asked for.
struct Ahead<'t> {
    tags: UnmatchedEndTags<'t>,
    start: usize,
    read: Vec<&'t str>,
}

impl<'t> Ahead<'t> {
    fn new(text: &'t str, start: usize) -> Self {
        Ahead { tags: UnmatchedEndTags::new(text, start), start, read: Vec::new() }
    }

    fn get(&mut self, index: usize) -> Option<&'t str> {
        while self.read.len() <= index {
            self.read.push(self.tags.next()?);
        }
        Some(self.read[index])
    }

    /// Whether the end tags fit `this` stack of open elements better than `that` one.
    fn favours(&mut self, this: &[Frame], that: &[Frame]) -> bool {
        let mut stacks = [this, that].map(|stack| stack.iter().rev().filter(|frame| !frame.ended));
        for index in 0.. {
            let tag = self.get(index);
            let fits = stacks.each_mut().map(|stack| match (stack.next(), tag) {
                (Some(frame), Some(name)) => frame.answers_to(name),
                (frame, name) => frame.is_none() && name.is_none(),
            });
            if fits != [true, true] || tag.is_none() {
                return fits == [true, false];
            }
        }
        false
    }
}

impl Parser<'_> {
    /// The frames that the text being read may close.
    fn own_frames(&self) -> &[Frame] {
        &self.state.open[self.state.scope().floor.min(self.state.open.len())..]
    }

    fn own_frames_and(&self, name: &str) -> Vec<Frame> {
        [self.own_frames(), &[Frame { name: name.into(), ..Frame::default() }]].concat()
    }

    fn done_with(&mut self, ahead: &Ahead<'_>) {
        let end = ahead.tags.offset();
        if ahead.tags.has_stopped_short() && self.inside.is_none() {
            self.note_bounded_lookahead(ahead.start..end);
        } else {
            self.note_lookahead(end - ahead.start);
        }
    }

    pub(super) fn has_end_tag(&mut self, tag: &Tag<'_>) -> bool {
        let mut ahead = Ahead::new(tag.text, tag.span.end as usize);
        let found = ahead.get(0) == Some(tag.name)
            && !ahead.favours(self.own_frames(), &self.own_frames_and(tag.name));
        self.done_with(&ahead);
        found
    }

    /// Whether a bare start tag, inside an element of the same name, was meant to end that.
    pub(super) fn lacks_its_slash(&mut self, tag: &Tag<'_>) -> bool {
        let (top, Some(validator)) = (self.state.top(), self.validator) else { return false };
        let entered =
            top.state.zip(top.element).and_then(|(state, element)| validator.enter(state, element));
        // Where the tag could be right, looking ahead would make edits to sound text reach far.
        let usual = top.state.is_none()
            || entered.is_some_and(|entered| {
                !validator.attribute_specs(entered).iter().any(|spec| spec.required)
            });
        let own = self.own_frames();
        if usual || own.is_empty() {
            return false;
        }
        let mut ahead = Ahead::new(tag.text, tag.span.end as usize);

        let ends = ahead.favours(&own[..own.len() - 1], own);
        self.done_with(&ahead);
        ends
    }

    /// Reports a name that the schema lacks, and decides what it stands for.
    #[cold]
    pub(super) fn identify_unknown(&mut self, tag: &Tag<'_>, identity: &mut Identity) {
        let Some(validator) = self.validator else { return };
        let near = self.near_element(tag.name);
        let owner = self.state.owner();
        identity.element = near
            .filter(|&near| owner.state.is_none_or(|state| validator.enter(state, near).is_some()));
        let inside_unknown = owner.element.is_none() && owner.has_faulty_start;
        let mut near = near.map(|near| validator.name(near));
        if !identity.closed {
            let mut ahead = Ahead::new(tag.text, tag.span.end as usize);
            match ahead.get(0) {
                Some(name) if name == tag.name => {}
                Some(name) if ahead.favours(&self.own_frames_and(name), self.own_frames()) => {
                    identity.alias = Some(name.into());
                    identity.element = self.element_by_namespace(name);
                    near = identity.element.map(|element| validator.name(element)).or(near);
                }
                _ => (identity.closed, identity.element) = (true, None),
            }
            self.done_with(&ahead);
        }
        let closed = !identity.closed || tag.span.of(tag.text).ends_with("/>");
        // That a tag has no partner rests on no guess, whatever the schema does.
        let is_schema_in_doubt = self.context.prolog.is_approximate;
        if is_schema_in_doubt && !identity.reported && (!closed || identity.alias.is_some()) {
            identity.reported = true;
            let name = tag.name;
            let (code, message) = match &identity.alias {
                Some(other) => {
                    (Code::MismatchedEndTag, format!("`<{name}>` is closed by `</{other}>`"))
                }
                None => (
                    Code::UnclosedElement,
                    format!("`<{name}>` is never closed; for a plain `<`, write `&lt;`"),
                ),
            };
            self.report(code, self.origin(tag.head), message);
        }
        // The children of a foreign element are foreign too, and need not be listed.
        if !std::mem::replace(&mut identity.reported, true) && (!inside_unknown || near.is_some()) {
            self.report_unknown(tag.name, self.origin(tag.head), near, closed);
        }
        self.state.owner_mut().recovering = true;
    }

    /// If `child`, which starts at `span`, is out of place only because a tag was forgotten,
    /// reports that tag and supplies it.
    #[cold]
    pub(super) fn make_room(&mut self, text: &str, span: Span, child: Child) -> bool {
        let Some(validator) = self.validator else { return false };
        let fits = |frame: &Frame, inner: Option<&Frame>| {
            let advanced = |state| {
                inner
                    .and_then(|inner| validator.after(state, inner.element?, None))
                    .unwrap_or(state)
            };
            let blank = child == Child::Text && markup::chars::is_blank(span.of(text));
            frame.is_in_tree()
                && (blank
                    || frame.state.is_none_or(|state| accepts(validator, advanced(state), child)))
        };
        let floor = self.state.scope().floor;
        let open = &self.state.open;
        let mut ahead = Ahead::new(text, span.start as usize);
        let own = self.own_frames();
        if ahead.get(0).is_some_and(|name| {
            own.last().is_some_and(|top| top.answers_to(name))
                && !own[..own.len() - 1].iter().any(|f| f.name == name)
        }) {
            self.done_with(&ahead);
            return false;
        }
        let keep =
            (floor.max(2)..open.len()).rev().find(|&keep| fits(&open[keep - 1], open.get(keep)));
        let unclosed = keep.filter(|&keep| ahead.favours(&open[floor..keep], own));
        // An element that must be empty is unclosed wherever the text that follows belongs.
        let hollow = self.text_rule() == schema::TextRule::Nothing && !own.is_empty();
        let unclosed = unclosed
            .or((hollow && ahead.favours(&own[..own.len() - 1], own)).then(|| open.len() - 1));
        let forgotten = ahead.get(0).filter(|name| ahead.favours(&self.own_frames_and(name), own));
        self.done_with(&ahead);
        let head = Span { start: span.start, end: span.start };
        if let Some(keep) = unclosed {
            while self.state.open.len() > keep {
                self.report_unclosed(head);
            }
            return self.state.owner().state.is_none_or(|state| accepts(validator, state, child))
                || hollow && child == Child::Text && markup::chars::is_blank(span.of(text));
        }
        forgotten.is_some_and(|name| self.supply_start_tag(text, name, span, child))
    }

    fn supply_start_tag(&mut self, text: &str, name: &str, span: Span, child: Child) -> bool {
        let (Some(validator), Some(element)) = (self.validator, self.element_by_namespace(name))
        else {
            return false;
        };
        let state = self.state.owner().state.and_then(|state| validator.enter(state, element));
        let Some(state) = state
            .map(|state| validator.skip_attributes(state))
            .filter(|&state| accepts(validator, state, child))
        else {
            return false;
        };
        let start = span.end as usize - span.of(text).trim_ascii_start().len();
        let word = Span::new(
            start,
            start
                + text[start..span.end as usize]
                    .find([' ', '\n', '\r'])
                    .unwrap_or(span.end as usize - start),
        );
        if !self.state.owner().recovering {
            let message = format!("`<{name}>` is missing before this; its end tag follows");
            self.report(Code::MissingStartTag, self.origin(word), message).remedy(Some(name));
        }
        let namespace = self.namespace_uri("").map_or(Namespace::None, |(_, namespace)| namespace);
        let nowhere = Span { start: span.start, end: span.start };
        self.emit_start(
            EventKind::Start(namespace),
            name,
            nowhere,
            self.out.attributes.len(),
            flag::IMPLIED,
        );
        let bindings = self.state.bindings.len() as u32;
        let excluded = self.state.top().excluded;
        let frame = Frame {
            name: name.into(),
            element: Some(element),
            state: Some(state),
            bindings,
            excluded,
            ..Frame::default()
        };
        self.open_element(frame, nowhere);
        true
    }

    /// An end tag that is not the innermost element's. If it is `broken`, that has been reported.
    #[cold]
    pub(super) fn mismatched_end_tag(&mut self, text: &str, name: &str, span: Span, broken: bool) {
        let mut ahead = Ahead::new(text, span.end as usize);
        let floor = self.state.scope().floor;
        let own = self.own_frames();
        let matching = own.iter().rposition(|frame| frame.answers_to(name) && !frame.ended);
        let stray = own.is_empty() || ahead.favours(own, &own[..matching.unwrap_or(own.len() - 1)]);
        let overlaps = matching.filter(|&index| {
            stray && !ahead.favours(own, &[&own[..index], &own[index + 1..]].concat())
        });
        self.done_with(&ahead);
        let top = self.state.open.len() - 1;
        let inner = self.state.top().name.clone();
        let start = self.start_tag_of(top, span);
        if let Some(index) = matching
            && !stray
        {
            while self.state.open.len() > floor + index + 1 {
                self.state.top_mut().has_faulty_start |= broken;
                self.report_unclosed(span);
            }
            self.close_element(span, false);
        } else if let Some(index) = overlaps {
            self.state.open[floor + index].ended = true;
            let message =
                format!("`</{name}>` comes before `</{inner}>`, but elements cannot overlap");
            self.report(Code::MismatchedEndTag, self.origin(span), message)
                .related(start, format!("`<{inner}>` starts here"));
        } else if stray {
            let elsewhere =
                self.state.open[..floor.min(top + 1)].iter().any(|frame| frame.name == name);
            let why = if elsewhere { " in this file or entity" } else { "" };
            if !broken && !self.state.owner().recovering {
                self.report(
                    Code::StrayEndTag,
                    self.origin(span),
                    format!("`</{name}>` has no start tag{why}"),
                );
            }
            self.state.owner_mut().recovering = true;
        } else {
            if !broken && !self.state.top().has_faulty_start {
                let message = format!("`</{name}>` does not match `<{inner}>`");
                let report = self
                    .report(Code::MismatchedEndTag, self.origin(span), message)
                    .suggest(Some(&inner));
                report.related(start, format!("`<{inner}>` starts here"));
            }
            self.state.top_mut().has_faulty_start = true;
            self.close_element(span, false);
        }
    }
}
