//! A short way for four start tags in five: one without attributes, of an element that a DTD allows just here.

use markup::{Span, chars, limits};
use schema::Validator;

use crate::checks;
use crate::chunk::EventKind;
use crate::parse::Parser;
use crate::parse::state::Frame;
use markup::namespace::Namespace;

impl Parser<'_> {
    /// Does what `xml_start_tag` would, and gives the tag's end. `None`, with nothing done, if there is more to it.
    #[inline]
    pub(super) fn plain_start_tag(&mut self, text: &str, at: usize) -> Option<usize> {
        let (prolog, name_end) = (&*self.context.prolog, chars::token_end(text, at + 1));
        if text.as_bytes().get(name_end) != Some(&b'>')
            || !prolog.dtd_validates
            || self.prolog.standalone
        {
            return None;
        }
        let (name, parent, depth) =
            (&text[at + 1..name_end], self.state.top(), self.state.open.len());
        let element = prolog.dtd.element_named(name)?;
        let entered = prolog.dtd.enter(parent.state?, element)?;
        let declaration = prolog.dtd.declaration(element);
        let namespace = self.namespace_uri("").map_or(Namespace::None, |(_, namespace)| namespace);
        let is_plain = parent.is_in_tree()
            && parent.element != Some(element)
            && parent.branches.is_none()
            && self.state.target_at_top().is_none_or(|target| target.conditions.is_empty())
            && (2..limits::ELEMENT_DEPTH).contains(&depth)
            && !self.outside_root()
            && namespace.is_native()
            && name.bytes().all(|byte| byte != b':')
            && declaration.notable_attributes().next().is_none()
            && !declaration.is_too_complex()
            && !checks::has_rule(prolog, name)
            && !vocabulary::is_obsolete(name);
        if !is_plain {
            return None;
        }
        let frame = Frame {
            name: declaration.name.clone(),
            element: Some(element),
            state: Some(entered),
            first_state: Some(entered),
            bindings: self.state.bindings.len() as u32,
            excluded: parent.excluded,
            bare: true,
            ..Frame::default()
        };
        self.state.top_mut().recovering = false;
        self.emit_start(
            EventKind::Start(namespace),
            name,
            Span::new(at, name_end + 1),
            self.out.attributes.len(),
            0,
        );
        self.state.open.push(frame);
        Some(name_end + 1)
    }
}
