//! Derivatives: what is left of a pattern once a child or some text has matched it.
//!
//! A state is a choice of [`Shape::Inside`], one for each definition that the element may still
//! turn out to have. The parent is derived only when the child ends, by those that ended well, so
//! no state mentions an ancestor.

use std::sync::Arc;

use markup::chars::is_blank;
use rustc_hash::FxHashMap;

use super::attributes::Candidate;
use super::grammar::Grammar;
use super::names::Alphabet;
use super::pattern::{Pattern, Shape};
use super::validator::Query;
use super::values;
use crate::{ElementId, State};

/// What a pattern is derived by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A child that fits each of the elements in this choice.
    Child(Pattern),
    /// Text, of which datatypes take no notice.
    Text,
    /// The end of the start tag, after which attributes are missing.
    Close,
    /// The end of the start tag, supposing any attributes.
    SkipAttributes,
}

pub struct Derivatives {
    pub grammar: Grammar,
    /// For each element symbol, the sorted definitions that it may have.
    pub definitions_of: Vec<Vec<u32>>,
    derived: FxHashMap<(Pattern, Step), Pattern>,
    pub candidates: FxHashMap<(Pattern, u32), Arc<[Candidate]>>,
    firsts: FxHashMap<Pattern, Pattern>,
    pub answers: FxHashMap<Query, State>,
    pub expected: FxHashMap<Pattern, Vec<ElementId>>,
}

impl Derivatives {
    pub fn new(grammar: Grammar, elements: &Alphabet) -> Derivatives {
        let mut definitions_of = vec![Vec::new(); elements.symbols.len()];
        for (number, definition) in (0..).zip(&grammar.definitions) {
            if definition.content != Pattern::NOT_ALLOWED {
                for symbol in elements.matching(&definition.name) {
                    definitions_of[symbol as usize].push(number);
                }
            }
        }
        Derivatives {
            grammar,
            definitions_of,
            derived: FxHashMap::default(),
            candidates: FxHashMap::default(),
            firsts: FxHashMap::default(),
            answers: FxHashMap::default(),
            expected: FxHashMap::default(),
        }
    }

    /// The definitions that a state or a choice of elements is made of.
    pub fn definitions(&self, choice: Pattern) -> Vec<u32> {
        let patterns = &self.grammar.patterns;
        let definition = |&member| match patterns.shape(member) {
            Shape::Element(definition) | Shape::Inside(definition, _) => Some(*definition),
            _ => None,
        };
        patterns.members(&choice).iter().filter_map(definition).collect()
    }

    /// The state at the start tag of an element that has one of `definitions`.
    pub fn open(&mut self, definitions: &[u32]) -> Pattern {
        let Grammar { patterns, definitions: all, .. } = &mut self.grammar;
        let opened = definitions
            .iter()
            .map(|&number| patterns.inside(number, all[number as usize].content))
            .collect();
        patterns.choice(opened)
    }

    /// The definitions that an element may have if it comes next in `parent`.
    pub fn fitting(&mut self, parent: Pattern, symbol: u32) -> Vec<u32> {
        let next = self.firsts(parent);
        let mut definitions = self.definitions(next);
        definitions.retain(|definition| {
            self.definitions_of[symbol as usize].binary_search(definition).is_ok()
        });
        definitions
    }

    pub fn after(&mut self, parent: Pattern, symbol: u32, ended: Pattern) -> Pattern {
        let fitting = self.fitting(parent, symbol);
        let patterns = &self.grammar.patterns;
        let finished = patterns.members(&ended).iter().filter(|&&member| patterns.nullable(member));
        let mut chosen: Vec<_> = finished.flat_map(|&member| self.definitions(member)).collect();
        chosen.retain(|definition| fitting.contains(definition));
        let chosen = if chosen.is_empty() { fitting } else { chosen };
        let patterns = &mut self.grammar.patterns;
        let elements = chosen
            .into_iter()
            .map(|definition| patterns.intern(Shape::Element(definition)))
            .collect();
        let child = patterns.choice(elements);
        self.derive(parent, Step::Child(child))
    }

    /// The choice of the elements, datatypes, values and lists that may come next.
    pub fn firsts(&mut self, pattern: Pattern) -> Pattern {
        if let Some(&known) = self.firsts.get(&pattern) {
            return known;
        }
        let parts: Vec<_> = match self.grammar.patterns.shape(pattern) {
            Shape::Element(_) | Shape::Data(..) | Shape::Value(..) | Shape::List(_) => {
                return pattern;
            }
            Shape::Attribute(..) => Vec::new(),
            Shape::Group(first, _) if !self.grammar.patterns.nullable(*first) => vec![*first],
            shape => shape.parts().collect(),
        };
        let firsts = parts.into_iter().map(|part| self.firsts(part)).collect();
        let firsts = self.grammar.patterns.choice(firsts);
        self.firsts.insert(pattern, firsts);
        firsts
    }

    /// Whether it matters what the text says.
    /// It does not where `text` is offered beside each datatype.
    pub fn is_typed(&mut self, state: Pattern) -> bool {
        self.grammar.patterns.members(&state).to_vec().into_iter().any(|member| {
            let next = self.firsts(member);
            let after_text = self.derive(member, Step::Text);
            let patterns = &self.grammar.patterns;
            let is_datatype =
                |&first: &Pattern| !matches!(patterns.shape(first), Shape::Element(_));
            let takes_any_text = patterns.nullable(member) && patterns.nullable(after_text);
            !takes_any_text && patterns.members(&next).iter().any(is_datatype)
        })
    }

    /// The state after the whole text of an element.
    pub fn typed_text(&mut self, state: Pattern, text: &str) -> Pattern {
        let derived = values::derive(&mut self.grammar.patterns, state, text);
        if !is_blank(text) {
            return derived;
        }
        // White space may also count as nothing (section 6.2.7), if the element can then go on or
        // end.
        let next = self.firsts(state);
        let can_do_without =
            self.grammar.patterns.nullable(state) || !self.definitions(next).is_empty();
        if can_do_without { self.grammar.patterns.either(state, derived) } else { derived }
    }

    pub fn derive(&mut self, pattern: Pattern, step: Step) -> Pattern {
        let patterns = &self.grammar.patterns;
        let ends_tag = matches!(step, Step::Close | Step::SkipAttributes);
        match (patterns.shape(pattern), step) {
            _ if ends_tag && !patterns.measure(pattern).has_attribute => return pattern,
            (Shape::Attribute(..), Step::SkipAttributes) => return Pattern::EMPTY,
            (Shape::Text, Step::Text) => return pattern,
            (Shape::Element(_), Step::Child(child))
                if patterns.members(&child).contains(&pattern) =>
            {
                return Pattern::EMPTY;
            }
            (
                Shape::Choice(_)
                | Shape::Group(..)
                | Shape::Interleave(..)
                | Shape::OneOrMore(_)
                | Shape::Inside(..),
                _,
            ) => {}
            _ => return Pattern::NOT_ALLOWED,
        }
        if let Some(&known) = self.derived.get(&(pattern, step)) {
            return known;
        }
        let derived =
            if ends_tag { self.end_tag(pattern, step) } else { self.advance(pattern, step) };
        self.derived.insert((pattern, step), derived);
        derived
    }

    fn end_tag(&mut self, pattern: Pattern, step: Step) -> Pattern {
        let shape = self.grammar.patterns.shape(pattern).clone();
        let parts: Vec<_> = shape.parts().map(|part| self.derive(part, step)).collect();
        let patterns = &mut self.grammar.patterns;
        match shape {
            Shape::Group(..) => patterns.group(parts[0], parts[1]),
            Shape::Interleave(..) => patterns.interleave(parts[0], parts[1]),
            Shape::OneOrMore(_) => patterns.one_or_more(parts[0]),
            Shape::Inside(definition, _) => patterns.inside(definition, parts[0]),
            _ => patterns.choice(parts),
        }
    }

    fn advance(&mut self, pattern: Pattern, step: Step) -> Pattern {
        let shape = self.grammar.patterns.shape(pattern).clone();
        let count = match shape {
            Shape::Group(first, _) if !self.grammar.patterns.nullable(first) => 1,
            _ => usize::MAX,
        };
        let parts = shape.parts().take(count).map(|part| self.derive(part, step)).collect();
        self.grammar.patterns.advanced(pattern, parts)
    }
}
