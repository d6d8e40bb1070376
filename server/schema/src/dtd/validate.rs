//! A DTD as a [`Validator`]. A state is an element and a state of its automaton.

use markup::{Syntax, chars};
use smol_str::SmolStr;

use super::element::TEXT;
use super::{AttributeDefault, AttributeDefinition, Content, Dtd, Element};
use crate::{
    AttributeFault, AttributeKind, AttributeSpec, AttributeValue, ElementId, Name, State, TextRule,
    Validator,
};

/// Any element may be the root here: it is the DOCTYPE that names one.
const DOCUMENT: State = State(u32::MAX, 0);

impl Dtd {
    #[inline]
    fn owner(&self, state: State) -> Option<&Element> {
        self.elements.get(ElementId(state.0))
    }

    #[inline]
    fn step(&self, state: State, next: ElementId) -> Option<State> {
        let Some(element) = self.owner(state) else { return (next != TEXT).then_some(state) };
        match (element.automaton(), element.content) {
            (Some(automaton), _) => automaton.step(state.1, next).map(|to| State(state.0, to)),
            (None, Content::Empty) => None,
            (None, Content::Cdata | Content::Rcdata) => (next == TEXT).then_some(state),
            (None, _) => Some(state),
        }
    }

    /// Whether an attribute that this DTD defines may have this value.
    pub fn accepts(&self, definition: &AttributeDefinition, value: &str) -> bool {
        definition.contradicted(self.syntax, value).is_none() && definition.allows(self, value)
    }

    /// The element whose start tag SGML may imply next.
    pub fn required_element(&self, state: State) -> Option<ElementId> {
        self.owner(state)?.automaton()?.required(state.1)
    }
}

impl Validator for Dtd {
    fn element(&self, name: Name<'_>) -> Option<ElementId> {
        self.element_named(name.written)
    }

    fn name(&self, element: ElementId) -> &str {
        &self.declaration(element).name
    }

    fn elements(&self) -> Vec<ElementId> {
        (0..self.elements.len() as u32)
            .map(ElementId)
            .filter(|&id| self.declaration(id).is_declared())
            .collect()
    }

    fn document(&self) -> State {
        DOCUMENT
    }

    #[inline]
    fn enter(&self, parent: State, element: ElementId) -> Option<State> {
        self.step(parent, element).map(|_| State(element.0, 0))
    }

    fn enter_anywhere(&self, element: ElementId) -> State {
        State(element.0, 0)
    }

    fn attributes(
        &self,
        entered: State,
        values: &mut [AttributeValue<'_>],
        faults: &mut Vec<AttributeFault>,
    ) -> State {
        let Some(element) = self.owner(entered) else { return entered };
        for (index, given) in values.iter_mut().enumerate() {
            let Some(definition) = element.attribute(given.name.written) else {
                faults.push(AttributeFault::Unknown { index });
                continue;
            };
            given.kind = definition.kind;
            if let Some(fixed) = definition.contradicted(self.syntax, given.value) {
                faults.push(AttributeFault::Value {
                    index,
                    expected: String::new(),
                    values: vec![fixed.clone()],
                });
            } else if !definition.allows(self, given.value) {
                faults.push(AttributeFault::Value {
                    index,
                    expected: definition.expected_form(self),
                    values: definition.values.to_vec(),
                });
            }
        }
        for definition in
            element.notable_attributes().filter(|d| d.default == AttributeDefault::Required)
        {
            if !values.iter().any(|given| definition.name == given.name.written) {
                faults.push(AttributeFault::Missing { names: vec![definition.name.clone()] });
            }
        }
        entered
    }

    fn attribute_specs(&self, entered: State) -> Vec<AttributeSpec> {
        let spec = |definition: &AttributeDefinition| AttributeSpec {
            name: definition.name.clone(),
            kind: definition.kind,
            values: match &definition.default {
                AttributeDefault::Fixed(value) => vec![value.clone()],
                _ => definition.values.to_vec(),
            },
            required: definition.default == AttributeDefault::Required,
            default: definition.default_value().cloned(),
        };
        self.owner(entered)
            .map_or_else(Vec::new, |element| element.attributes.iter().map(spec).collect())
    }

    fn skip_attributes(&self, entered: State) -> State {
        entered
    }

    #[inline]
    fn text_rule(&self, state: State) -> TextRule {
        match self.owner(state).map(|element| element.content) {
            Some(Content::Empty) => TextRule::Nothing,
            None | Some(Content::Elements) => TextRule::Space,
            _ => TextRule::Any,
        }
    }

    #[inline]
    fn text(&self, state: State, _: &str) -> Option<State> {
        self.step(state, TEXT)
    }

    #[inline]
    fn can_end(&self, state: State) -> bool {
        self.owner(state)
            .and_then(Element::automaton)
            .is_none_or(|automaton| automaton.accepts(state.1))
    }

    #[inline]
    fn after(&self, parent: State, element: ElementId, _: Option<State>) -> Option<State> {
        self.step(parent, element)
    }

    fn expected(&self, state: State) -> Vec<ElementId> {
        let mut elements = self.elements();
        elements.retain(|&element| self.step(state, element).is_some());
        elements
    }
}

fn tokens(value: &str) -> impl Iterator<Item = &str> {
    value.split(' ').filter(|token| !token.is_empty())
}

fn has_space(value: &str) -> bool {
    value.bytes().any(|byte| byte == b' ')
}

impl AttributeDefinition {
    /// The fixed value, if `value` is another.
    fn contradicted(&self, syntax: Syntax, value: &str) -> Option<&SmolStr> {
        let AttributeDefault::Fixed(fixed) = &self.default else { return None };
        (!self.is_among(syntax, std::slice::from_ref(fixed), value)).then_some(fixed)
    }

    /// `known` is from the DTD, and so is normalised.
    fn is_among(&self, syntax: Syntax, known: &[SmolStr], value: &str) -> bool {
        let is_text = self.kind == AttributeKind::Text;
        let normal =
            (!is_text && has_space(value)).then(|| Vec::from_iter(tokens(value)).join(" "));
        let value = normal.as_deref().unwrap_or(value);
        if is_text || syntax == Syntax::Xml {
            known.iter().any(|known| known == value)
        } else {
            known.iter().any(|known| known.eq_ignore_ascii_case(value))
        }
    }

    /// Whether a value has the form that the attribute's type asks for.
    pub(super) fn allows(&self, dtd: &Dtd, value: &str) -> bool {
        use AttributeKind::*;
        let syntax = dtd.syntax;
        let naming = dtd.naming;
        let fits = |token: &str| match (self.kind, syntax) {
            (Number | Numbers, _) => token.bytes().all(|byte| byte.is_ascii_digit()),
            (NumberToken | NumberTokens, _) => {
                naming.is_token(token) && token.starts_with(|c: char| c.is_ascii_digit())
            }
            (Token | Tokens, Syntax::Xml) => chars::is_token(token),
            (Token | Tokens, Syntax::Sgml) => naming.is_token(token),
            (_, Syntax::Xml) => chars::is_ncname(token),
            (_, Syntax::Sgml) => naming.is_name(token),
        };
        match self.kind {
            Text => true,
            Choice | Notation => self.is_among(syntax, &self.values, value),
            _ if !has_space(value) => !value.is_empty() && fits(value),
            IdRefs | Entities | Tokens | Names | Numbers | NumberTokens => {
                tokens(value).next().is_some() && tokens(value).all(fits)
            }
            _ => tokens(value).count() == 1 && tokens(value).all(fits),
        }
    }

    /// Completes "must be …". It is empty for a list of values.
    fn expected_form(&self, dtd: &Dtd) -> String {
        use AttributeKind::*;
        let naming = dtd.naming;
        match (self.kind, dtd.syntax) {
            (Choice | Notation, _) => String::new(),
            (Number | Numbers, _) => "a whole number".to_owned(),
            (NumberToken | NumberTokens, _) => format!("a digit, then {}", naming.describe()),
            (Token | Tokens, Syntax::Xml) => {
                "made of letters, digits, `-`, `_`, `:` or `.`".to_owned()
            }
            (Token | Tokens, Syntax::Sgml) => format!("made of {}", naming.describe()),
            (_, Syntax::Xml) => {
                "a name: a letter or `_`, then letters, digits, `-`, `_` or `.`".to_owned()
            }
            (_, Syntax::Sgml) => format!("a name: a letter, then {}", naming.describe()),
        }
    }
}
