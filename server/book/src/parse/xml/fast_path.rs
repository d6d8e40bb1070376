//! A short way for four start tags in five: one without attributes, of an element that a DTD allows
//! just here.

use markup::{Span, chars, limits};
use schema::Validator;

use crate::chunk::state::Frame;
use crate::chunk::{EventKind, flag};
use crate::parse::Parser;
use markup::namespace::Namespace;

impl Parser<'_> {
    /// Does what `xml_start_tag` would, and gives the tag's end. `None`, with nothing done, if
    /// there is more to it.
    #[inline]
    pub(super) fn fast_start_tag(&mut self, text: &str, at: usize) -> Option<usize> {
        let prolog = &*self.context.prolog;
        let name_end = chars::token_end(text, at + 1);
        if text.as_bytes().get(name_end) != Some(&b'>')
            || !prolog.dtd_validates
            || self.prolog.standalone
            || !self.context.library.tuning.fast_path
        {
            return None;
        }
        let name = &text[at + 1..name_end];
        let parent = self.state.top();
        let depth = self.state.open.len();
        let element = prolog.dtd.element_named(name)?;
        let entered = prolog.dtd.enter(parent.state?, element)?;
        let declaration = prolog.dtd.declaration(element);
        let namespace = self.namespace_uri("").map_or(Namespace::None, |(_, namespace)| namespace);
        let is_plain = parent.is_in_tree()
            && parent.element != Some(element)
            && parent.branches.is_none()
            && self.state.target_at_top().is_none_or(|target| target.conditions.is_empty())
            && self.state.copied_at_top().is_none()
            && (2..limits::ELEMENT_DEPTH).contains(&depth)
            && !self.outside_root()
            && namespace.is_native()
            && name.bytes().all(|byte| byte != b':')
            && declaration.notable_attributes().next().is_none()
            && !declaration.is_too_complex()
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
            lacks_attributes: true,
            ..Frame::default()
        };
        let flags = if frame.excluded { flag::UNCHECKED } else { 0 };
        self.state.top_mut().recovering = false;
        self.emit_start(
            EventKind::Start(namespace),
            name,
            Span::new(at, name_end + 1),
            self.out.attributes.len(),
            flags,
        );
        self.state.open.push(frame);
        Some(name_end + 1)
    }
}
