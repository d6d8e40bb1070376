//! Omitted tags (ISO 8879, clause 7.3.1): which tags must be supposed so that something may come
//! next.

use schema::dtd::{Content, Dtd};
use schema::{ElementId, State, Validator};

use crate::chunk::state::Frame;
pub(crate) use crate::parse::content::Child;
use crate::parse::content::accepts;

/// A DTD that implies start tags without end would otherwise loop.
const MAX_IMPLIED_STARTS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Implied {
    End,
    Start(ElementId),
}

/// An open element, as far as inference needs it.
#[derive(Clone, Copy)]
pub(crate) struct Open {
    pub element: Option<ElementId>,
    pub state: Option<State>,
    /// It does not advance its parent's content model.
    aside: bool,
    omit_end: bool,
    /// It has a fault already, so it may end unfinished.
    faulty: bool,
}

pub(crate) struct Stack<'a> {
    dtd: &'a Dtd,
    /// The document comes first.
    pub open: Vec<Open>,
    /// The root element, while it is still to come.
    root: Option<ElementId>,
    /// Whether an element may end before it has all that it needs.
    pub lenient: bool,
}

/// How a child is allowed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Admission {
    Model,
    Inclusion,
}

/// Whether `child` may come next in the innermost of `open`, with no tag supposed.
pub(crate) fn admission(
    dtd: &Dtd,
    open: impl Iterator<Item = Option<ElementId>> + Clone,
    state: Option<State>,
    child: Child,
) -> Option<Admission> {
    let by_model = state.is_none_or(|state| accepts(dtd, state, child));
    let Child::Element(element) = child else { return by_model.then_some(Admission::Model) };
    let mut declarations = open.flatten().map(|open| dtd.declaration(open));
    if declarations.clone().any(|declaration| declaration.exclusions.contains(&element)) {
        None
    } else if by_model {
        Some(Admission::Model)
    } else {
        declarations
            .any(|declaration| declaration.inclusions.contains(&element))
            .then_some(Admission::Inclusion)
    }
}

impl<'a> Stack<'a> {
    pub fn new(dtd: &'a Dtd, frames: &[Frame], root: Option<ElementId>) -> Stack<'a> {
        let open = |frame: &Frame| Open {
            element: frame.element,
            state: frame.state,
            aside: frame.aside,
            faulty: frame.has_faulty_start || frame.recovering,
            omit_end: frame.has_faulty_start
                || frame.element.is_some_and(|element| dtd.declaration(element).omit_end),
        };
        Stack { dtd, open: frames.iter().map(open).collect(), root, lenient: false }
    }

    fn admits(&self, child: Child) -> bool {
        match self.open.as_slice() {
            [Open { state: Some(_), .. }] => {
                self.root.is_some_and(|root| child == Child::Element(root))
            }
            open => admission(
                self.dtd,
                open.iter().map(|open| open.element),
                open[open.len() - 1].state,
                child,
            )
            .is_some(),
        }
    }

    /// The tags to suppose before `child`, which the stack then reflects. `unclosed` may let an
    /// element end whose end tag is required, given its index.
    pub fn infer(
        &mut self,
        child: Child,
        unclosed: &mut dyn FnMut(usize) -> bool,
    ) -> Option<Vec<Implied>> {
        let mut steps = Vec::new();
        let mut starts = 0;
        while !self.admits(child) {
            let index = self.open.len() - 1;
            let top = *self.open.last()?;
            let implies = |state| {
                self.dtd
                    .required_element(state)
                    .is_some_and(|next| self.dtd.declaration(next).omit_start)
            };
            let gives_up = |state| self.lenient || (top.faulty && !implies(state));
            if index > 0 && top.state.is_none_or(|state| self.dtd.can_end(state) || gives_up(state))
            {
                // An element whose start tag is omitted cannot be empty.
                if starts > 0 || !(top.omit_end || unclosed(index)) {
                    return None;
                }
                self.open.pop();
                let parent = &mut self.open[index - 1];
                if let (Some(state), Some(element), false) = (parent.state, top.element, top.aside)
                {
                    parent.state = self.dtd.after(state, element, None).or(parent.state);
                }
                steps.push(Implied::End);
                continue;
            }
            let element = if index == 0 {
                self.root.take()?
            } else {
                self.dtd.required_element(top.state?)?
            };
            let declaration = self.dtd.declaration(element);
            let modelled =
                matches!(declaration.content, Content::Elements | Content::Mixed | Content::Any);
            starts += 1;
            if !declaration.omit_start || !modelled || starts > MAX_IMPLIED_STARTS {
                return None;
            }
            let state = Some(self.dtd.enter_anywhere(element));
            self.open.push(Open {
                element: Some(element),
                state,
                aside: false,
                omit_end: declaration.omit_end,
                faulty: false,
            });
            steps.push(Implied::Start(element));
        }
        Some(steps)
    }
}
