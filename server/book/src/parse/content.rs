//! Following content models, for XML and SGML alike: opening and closing elements, and taking in
//! text.

use markup::{Code, Span, chars, limits};
use schema::{ElementId, State, TextRule, Validator};

use super::Parser;
use crate::chunk::state::Frame;
use crate::chunk::{At, flag};

/// Something that may or may not come next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Child {
    Element(ElementId),
    Text,
}

pub(crate) fn accepts(validator: &dyn Validator, state: State, child: Child) -> bool {
    match child {
        Child::Element(element) => validator.enter(state, element).is_some(),
        Child::Text => {
            validator.text_rule(state) == TextRule::Typed || validator.text(state, "x").is_some()
        }
    }
}

impl Parser<'_> {
    /// Pushes a frame whose start tag, if it is in the tree, has been emitted.
    #[inline]
    pub(super) fn open_element(&mut self, mut frame: Frame, tag: Span) {
        frame.first_state = frame.state;
        frame.lacks_attributes =
            self.out.events.last().is_some_and(|start| start.flags & flag::HAS_ATTRIBUTES == 0)
                && frame.is_in_tree();
        if self.context.prolog.dtd_validates
            && let Some(element) = frame.element
        {
            self.check_complexity(element, tag);
        }
        self.state.typed.clear();
        self.state.open.push(frame);
        if self.state.open.len() > limits::ELEMENT_DEPTH + 1 {
            self.halt(
                tag,
                format!("elements nest past the limit of {} levels", limits::ELEMENT_DEPTH),
            );
        }
    }

    #[inline]
    fn check_complexity(&mut self, element: ElementId, tag: Span) {
        let declaration = self.context.prolog.dtd.declaration(element);
        if declaration.is_too_complex() {
            let message = format!(
                "the content model of `<{}>` is past the limit of {} states, so it is not checked",
                declaration.name,
                limits::MODEL_STATES
            );
            self.report(
                Code::LimitExceeded,
                declaration.declared.map_or(self.here(tag), At::Fixed),
                message,
            );
        }
    }

    /// Closes the innermost frame, at its end tag or, if `implied`, where that would be.
    #[inline]
    pub(super) fn close_element(&mut self, tag: Span, implied: bool) {
        let top = self.state.top();
        let mut ended = top.state;
        let in_tree = top.is_in_tree();
        if let (Some(validator), Some(state)) = (self.validator, ended) {
            if validator.text_rule(state) == TextRule::Typed {
                ended = self.check_typed_text(validator, state, tag);
            }
            if let Some(state) = ended.filter(|&state| !validator.can_end(state)) {
                self.report_unfinished(validator, state, tag);
            }
        }
        let &Frame { bindings, element, aside, .. } = self.state.top();
        self.state.open.truncate(self.state.open.len() - 1);
        self.state.bindings.truncate(bindings as usize);
        if !in_tree {
            return;
        }
        self.emit_end(tag, implied);
        let parent = self.state.owner_mut();
        if let (Some(validator), Some(state), Some(element), false) =
            (self.validator, parent.state, element, aside)
        {
            parent.state = validator.after(state, element, ended).or(parent.state);
            parent.last_child = Some(element);
        }
    }

    fn check_typed_text(
        &mut self,
        validator: &dyn Validator,
        state: State,
        tag: Span,
    ) -> Option<State> {
        let text = std::mem::take(&mut self.state.typed);
        let after = validator.text(state, &text).or(chars::is_blank(&text).then_some(state));
        if after.is_none() {
            let shown = markup::wording::excerpt(text.trim());
            let name = &self.state.top().name;
            let message = format!("`{shown}` is not a value that `<{name}>` allows");
            self.report(
                Code::InvalidValue,
                self.start_tag_of(self.state.open.len() - 1, tag),
                message,
            );
        }
        after
    }

    /// Passes character data that is not mere white space to the content model. False if it may not
    /// come here.
    #[inline]
    pub(super) fn accept_text(&mut self, text: &str) -> bool {
        let owner = self.state.owner_mut();
        let (Some(validator), Some(state)) = (self.validator, owner.state) else { return true };
        let next = validator.text(state, text);
        if next.is_some() {
            (owner.state, owner.recovering) = (next, false);
        }
        next.is_some()
    }
}
