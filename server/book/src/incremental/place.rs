//! What may come at a cursor. Completion and fixes ask this, and so agree with the diagnostics.

use markup::{FileId, Syntax};
use schema::{ElementId, Name, State};

use super::selector::Documents;
use crate::book::Book;
use crate::chunk::state::ParseState;
use crate::parse::Parser;
use crate::parse::infer::{Child, Implied, Stack};
use crate::prolog::Dialect;
use crate::tree::Node;
use markup::namespace::{self, Namespace};

/// The validator's state between two tokens.
pub struct Place<'a> {
    book: &'a Book,
    state: ParseState,
    parent: Option<Node<'a>>,
}

/// An element that may start at a place.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Allowed {
    pub element: ElementId,
    /// Its state before its attributes.
    pub entered: State,
    /// In SGML, how many open elements it would end by implication.
    pub ends: usize,
    /// The state of the element that would hold it, if that is checked.
    pub parent: Option<State>,
}

impl Book {
    /// The place at an offset, which should be in text or at the `<` of a tag. Inside a tag, it is
    /// the place after it.
    pub fn place(&self, file: FileId, offset: usize) -> Option<Place<'_>> {
        let at = self.slot_at(file, offset)?;
        let slot = &self.slots[at];
        let source = self.source(file)?;
        let documents = Documents::default();
        let entry = ParseState::clone(&slot.chunk.entry);
        let (state, events) =
            Parser::new(&self.context, &documents, &source, entry, slot.start as usize)
                .state_at(offset);
        let parent = state.depth.checked_sub(1).and_then(|depth| self.open_at(at, events, depth));
        Some(Place { book: self, state, parent })
    }

    /// The schema's element for a name as [`schema::Validator::name`] gives it.
    pub fn element_named(&self, name: &str) -> Option<ElementId> {
        let validator = self.validator()?;
        let namespace = if self.dialect() == Dialect::DocBook5 { namespace::DOCBOOK } else { "" };
        let direct = validator
            .element(Name { written: name, namespace, local: name })
            .filter(|&e| validator.name(e) == name);
        direct.or_else(|| {
            validator.elements().into_iter().find(|&element| validator.name(element) == name)
        })
    }
}

impl<'a> Place<'a> {
    /// The innermost open element, which may have started in another file.
    pub fn parent(&self) -> Option<Node<'a>> {
        self.parent
    }

    /// The state of the parent's content, if that is checked.
    pub fn state(&self) -> Option<State> {
        self.state.owner().state
    }

    /// The names of the open elements that an end tag here could close, innermost first.
    pub fn closable(&self) -> impl Iterator<Item = &str> {
        let floor = match self.book.syntax() {
            Syntax::Xml => self.state.scopes.last().map_or(1, |scope| scope.floor),
            Syntax::Sgml => 1,
        };
        self.state.open.iter().skip(floor).rev().map(|frame| frame.name.as_str())
    }

    /// The prefix bound to a namespace here; "" if it is the default one.
    pub fn prefix_of(&self, namespace: Namespace) -> Option<&str> {
        self.state
            .bindings
            .iter()
            .rfind(|binding| binding.namespace == namespace)
            .map(|binding| binding.prefix.as_str())
    }

    fn stack(&self) -> Stack<'a> {
        let started = self.state.scopes.first().is_none_or(|scope| scope.has_root);
        let awaited_root = if started { None } else { self.book.context.root_element() };
        Stack::new(self.book.dtd(), &self.state.open, awaited_root)
    }

    pub fn allows_text(&self) -> bool {
        match (self.book.validator(), self.state()) {
            (Some(_), Some(_)) if self.book.syntax() == Syntax::Sgml => {
                self.stack().infer(Child::Text, &mut |_| false).is_some()
            }
            (Some(validator), Some(state)) => validator.text(state, "x").is_some(),
            _ => true,
        }
    }

    /// Whether an element may start here. What follows the place is not considered.
    pub fn allows(&self, element: ElementId) -> Option<Allowed> {
        let validator = self.book.validator()?;
        let anywhere = Allowed {
            element,
            entered: validator.enter_anywhere(element),
            ends: 0,
            parent: self.state(),
        };
        if self.book.syntax() == Syntax::Sgml {
            let mut stack = self.stack();
            let steps = stack.infer(Child::Element(element), &mut |_| false)?;
            let ends = steps.iter().filter(|step| **step == Implied::End).count();
            return Some(Allowed { ends, parent: stack.open.last()?.state, ..anywhere });
        }
        let Some(state) = self.state() else { return Some(anywhere) };
        let at_top = self.state.owner_index() == 0;
        let context = &self.book.context;
        let has_root = self.state.owner().last_child.is_some();
        let is_wrong_root = context.prolog.dtd_validates
            && context.root_element().is_some_and(|root| root != element);
        if at_top && (has_root || is_wrong_root) {
            return None;
        }
        Some(Allowed { entered: validator.enter(state, element)?, ..anywhere })
    }

    /// Every element that may start here, in no order.
    pub fn allowed(&self) -> Vec<Allowed> {
        let Some(validator) = self.book.validator() else { return Vec::new() };
        // In SGML, omitted tags may make room for an element that the parent does not expect.
        let candidates = match (self.book.syntax(), self.state()) {
            (Syntax::Xml, Some(state)) => validator.expected(state),
            _ => validator.elements(),
        };
        candidates.into_iter().filter_map(|element| self.allows(element)).collect()
    }
}
