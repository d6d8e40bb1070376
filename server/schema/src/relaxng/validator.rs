//! The [`Validator`] interface.
//! A state is a pattern and some facts about it, which can be read without the lock.

use super::RelaxNg;
use super::attributes::StartTag;
use super::derive::{Derivatives, Step};
use super::pattern::Pattern;
use crate::{
    AttributeFault, AttributeSpec, AttributeValue, ElementId, Name, State, TextRule, Validator,
};

const CAN_END: u32 = 1;
const TAKES_TEXT: u32 = 1 << 1;
const TEXT_CHANGES_NOTHING: u32 = 1 << 2;
const TYPED: u32 = 1 << 3;

/// Something whose answer is a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Query {
    StateOf(Pattern),
    Enter(Pattern, ElementId),
    EnterAnywhere(ElementId),
    /// The parent, the child, and the child's last state or `notAllowed`.
    After(Pattern, ElementId, Pattern),
    Derive(Pattern, Step),
}

impl Derivatives {
    fn answer(&mut self, query: Query) -> State {
        if let Some(&known) = self.answers.get(&query) {
            return known;
        }
        let pattern = match query {
            Query::StateOf(pattern) => pattern,
            Query::Enter(parent, element) => {
                let definitions = self.fitting(parent, element.0);
                self.open(&definitions)
            }
            Query::EnterAnywhere(element) => {
                self.open(&self.definitions_of[element.0 as usize].clone())
            }
            Query::After(parent, element, ended) => self.after(parent, element.0, ended),
            Query::Derive(pattern, step) => self.derive(pattern, step),
        };
        let state = State(pattern.0, self.facts(pattern));
        self.answers.insert(query, state);
        state
    }

    fn facts(&mut self, pattern: Pattern) -> u32 {
        let after_text = self.derive(pattern, Step::Text);
        let facts = [
            (CAN_END, self.grammar.patterns.nullable(pattern)),
            (TAKES_TEXT, after_text != Pattern::NOT_ALLOWED),
            (TEXT_CHANGES_NOTHING, after_text == pattern),
            (TYPED, self.is_typed(pattern)),
        ];
        facts.into_iter().filter(|(_, holds)| *holds).map(|(fact, _)| fact).sum()
    }
}

fn allowed(state: State) -> Option<State> {
    (Pattern(state.0) != Pattern::NOT_ALLOWED).then_some(state)
}

impl RelaxNg {
    fn start_tag<'a>(&'a self, derivatives: &'a mut Derivatives, entered: State) -> StartTag<'a> {
        StartTag {
            derivatives,
            elements: &self.elements,
            attributes: &self.attributes,
            entered: Pattern(entered.0),
        }
    }

    /// The names that `definitions` spell out, leaving out those whose content is `notAllowed`.
    fn named(
        &self,
        derivatives: &Derivatives,
        definitions: impl IntoIterator<Item = u32>,
    ) -> Vec<ElementId> {
        let definitions =
            definitions.into_iter().map(|number| &derivatives.grammar.definitions[number as usize]);
        let usable = definitions.filter(|definition| definition.content != Pattern::NOT_ALLOWED);
        let mut names: Vec<_> = usable
            .flat_map(|definition| self.elements.named(&definition.name))
            .map(ElementId)
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

impl Validator for RelaxNg {
    fn element(&self, name: Name<'_>) -> Option<ElementId> {
        let symbol = self.elements.find(name.namespace, name.local);
        self.defined[symbol as usize].then_some(ElementId(symbol))
    }

    fn name(&self, element: ElementId) -> &str {
        &self.elements.symbol(element.0).shown
    }

    fn elements(&self) -> Vec<ElementId> {
        let derivatives = self.lock();
        self.named(&derivatives, 0..derivatives.grammar.definitions.len() as u32)
    }

    fn document(&self) -> State {
        let mut derivatives = self.lock();
        let start = derivatives.grammar.start;
        derivatives.answer(Query::StateOf(start))
    }

    fn enter(&self, parent: State, element: ElementId) -> Option<State> {
        allowed(self.lock().answer(Query::Enter(Pattern(parent.0), element)))
    }

    fn enter_anywhere(&self, element: ElementId) -> State {
        self.lock().answer(Query::EnterAnywhere(element))
    }

    fn attributes(
        &self,
        entered: State,
        values: &mut [AttributeValue<'_>],
        faults: &mut Vec<AttributeFault>,
    ) -> State {
        let mut derivatives = self.lock();
        let content = self.start_tag(&mut derivatives, entered).check(values, faults);
        derivatives.answer(Query::StateOf(content))
    }

    fn attribute_specs(&self, entered: State) -> Vec<AttributeSpec> {
        self.start_tag(&mut self.lock(), entered).specs()
    }

    fn skip_attributes(&self, entered: State) -> State {
        self.lock().answer(Query::Derive(Pattern(entered.0), Step::SkipAttributes))
    }

    fn text_rule(&self, state: State) -> TextRule {
        match state.1 {
            facts if facts & TYPED != 0 => TextRule::Typed,
            facts if facts & TAKES_TEXT != 0 => TextRule::Any,
            _ => TextRule::Space,
        }
    }

    fn text(&self, state: State, text: &str) -> Option<State> {
        let pattern = Pattern(state.0);
        allowed(if state.1 & TYPED != 0 {
            let mut derivatives = self.lock();
            let derived = derivatives.typed_text(pattern, text);
            derivatives.answer(Query::StateOf(derived))
        } else if state.1 & TEXT_CHANGES_NOTHING != 0 {
            state
        } else {
            self.lock().answer(Query::Derive(pattern, Step::Text))
        })
    }

    fn can_end(&self, state: State) -> bool {
        state.1 & CAN_END != 0
    }

    fn after(&self, parent: State, element: ElementId, ended: Option<State>) -> Option<State> {
        let ended = ended.map_or(Pattern::NOT_ALLOWED, |ended| Pattern(ended.0));
        allowed(self.lock().answer(Query::After(Pattern(parent.0), element, ended)))
    }

    fn expected(&self, state: State) -> Vec<ElementId> {
        let mut derivatives = self.lock();
        if let Some(known) = derivatives.expected.get(&Pattern(state.0)) {
            return known.clone();
        }
        let next = derivatives.firsts(Pattern(state.0));
        let names = self.named(&derivatives, derivatives.definitions(next));
        derivatives.expected.insert(Pattern(state.0), names.clone());
        names
    }
}
