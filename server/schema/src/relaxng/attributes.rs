//! Start tags: matching attributes in any order, and explaining those that do not match.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::derive::{Derivatives, Step};
use super::names::Alphabet;
use super::pattern::{Pattern, Patterns, Shape};
use super::values;
use crate::{AttributeFault, AttributeKind, AttributeSpec, AttributeValue};

/// One way to match an attribute of some name: the values that it takes, and what is then left to
/// match.
#[derive(Clone, Copy)]
pub struct Candidate {
    value: Pattern,
    kind: AttributeKind,
    rest: Pattern,
}

pub struct StartTag<'a> {
    pub derivatives: &'a mut Derivatives,
    pub elements: &'a Alphabet,
    pub attributes: &'a Alphabet,
    pub entered: Pattern,
}

impl StartTag<'_> {
    fn patterns(&mut self) -> &mut Patterns {
        &mut self.derivatives.grammar.patterns
    }

    /// Gives the pattern for the element's content.
    pub fn check(
        &mut self,
        given: &mut [AttributeValue<'_>],
        faults: &mut Vec<AttributeFault>,
    ) -> Pattern {
        let mut state = self.entered;
        for (index, attribute) in given.iter_mut().enumerate() {
            let is_declaration =
                markup::namespace::declared_prefix(attribute.name.written).is_some();
            if !is_declaration {
                state = self.attribute(state, index, attribute, faults);
            }
        }
        let closed = self.derivatives.derive(state, Step::Close);
        if closed != Pattern::NOT_ALLOWED {
            return self.merged(closed);
        }
        for symbols in self.missing(state) {
            let names = symbols
                .into_iter()
                .map(|symbol| self.attributes.symbol(symbol).shown.clone())
                .collect();
            faults.push(AttributeFault::Missing { names });
        }
        let supposed = self.derivatives.derive(state, Step::SkipAttributes);
        self.merged(supposed)
    }

    /// `state` with each definition only once, however many ways its attributes matched.
    fn merged(&mut self, state: Pattern) -> Pattern {
        let patterns = self.patterns();
        let Shape::Choice(members) = patterns.shape(state) else { return state };
        let mut rests: BTreeMap<u32, Vec<Pattern>> = BTreeMap::new();
        for &member in members.iter() {
            let &Shape::Inside(definition, rest) = patterns.shape(member) else { return state };
            rests.entry(definition).or_default().push(rest);
        }
        let merged = rests.into_iter().map(|(definition, rests)| {
            let rest = patterns.choice(rests);
            patterns.inside(definition, rest)
        });
        let merged = merged.collect();
        patterns.choice(merged)
    }

    fn attribute(
        &mut self,
        state: Pattern,
        index: usize,
        attribute: &mut AttributeValue<'_>,
        faults: &mut Vec<AttributeFault>,
    ) -> Pattern {
        let symbol = self.attributes.find(attribute.name.namespace, attribute.name.local);
        let candidates = self.candidates(state, symbol);
        if candidates.is_empty() {
            let elsewhere = self.anywhere();
            let elsewhere = self.candidates(elsewhere, symbol);
            attribute.kind = kind(&elsewhere);
            faults.push(if elsewhere.is_empty() {
                AttributeFault::Unknown { index }
            } else {
                AttributeFault::Conflict { index }
            });
            return state;
        }
        attribute.kind = kind(&candidates);
        let rest = self.matching(&candidates, attribute.value);
        if rest != Pattern::NOT_ALLOWED {
            return rest;
        }
        let alone = self.candidates(self.entered, symbol);
        if self.matching(&alone, attribute.value) == Pattern::NOT_ALLOWED {
            let patterns = self.patterns();
            let allowed =
                patterns.choice(candidates.iter().map(|candidate| candidate.value).collect());
            let expected = values::describe(patterns, allowed);
            let values = values::listed(patterns, allowed);
            faults.push(AttributeFault::Value { index, expected, values });
        } else {
            faults.push(AttributeFault::Conflict { index });
        }
        self.patterns().choice(candidates.iter().map(|candidate| candidate.rest).collect())
    }

    fn matching(&mut self, candidates: &[Candidate], text: &str) -> Pattern {
        let patterns = self.patterns();
        candidates.iter().fold(Pattern::NOT_ALLOWED, |rest, candidate| {
            if values::matches(patterns, candidate.value, text) {
                patterns.either(rest, candidate.rest)
            } else {
                rest
            }
        })
    }

    /// The start of every definition of this element, wherever it may stand.
    fn anywhere(&mut self) -> Pattern {
        let all = &self.derivatives.grammar.definitions;
        let mut definitions = self.derivatives.definitions(self.entered);
        let names: Vec<_> = definitions
            .iter()
            .flat_map(|&it| self.elements.named(&all[it as usize].name))
            .collect();
        definitions.extend(
            names.into_iter().flat_map(|name| &self.derivatives.definitions_of[name as usize]),
        );
        self.derivatives.open(&definitions)
    }

    fn candidates(&mut self, pattern: Pattern, symbol: u32) -> Arc<[Candidate]> {
        if !self.patterns().measure(pattern).has_attribute {
            return Arc::default();
        }
        if let Some(known) = self.derivatives.candidates.get(&(pattern, symbol)) {
            return known.clone();
        }
        let mut rests: BTreeMap<Pattern, Vec<Pattern>> = BTreeMap::new();
        let shape = self.patterns().shape(pattern).clone();
        let name = self.attributes.symbol(symbol);
        if let Shape::Attribute(class, value) = &shape
            && class.contains(&name.namespace, &name.local)
        {
            rests.insert(*value, vec![Pattern::EMPTY]);
        }
        for (position, part) in shape.parts().enumerate() {
            for candidate in self.candidates(part, symbol).iter() {
                let rest = replace(self.patterns(), pattern, position, candidate.rest);
                rests.entry(candidate.value).or_default().push(rest);
            }
        }
        let patterns = self.patterns();
        let candidate = |(value, rests)| Candidate {
            value,
            kind: values::kind(patterns, value),
            rest: patterns.choice(rests),
        };
        let candidates: Arc<[_]> = if rests.is_empty() {
            Arc::default()
        } else {
            rests.into_iter().map(candidate).collect()
        };
        self.derivatives.candidates.insert((pattern, symbol), candidates.clone());
        candidates
    }

    /// Sets of attribute symbols, where one of each set is required.
    fn missing(&mut self, pattern: Pattern) -> Vec<Vec<u32>> {
        if self.derivatives.derive(pattern, Step::Close) != Pattern::NOT_ALLOWED {
            return Vec::new();
        }
        let shape = self.patterns().shape(pattern).clone();
        if let Shape::Attribute(name, _) = &shape {
            return vec![self.attributes.matching(name)];
        }
        let parts: Vec<_> = shape.parts().map(|part| self.missing(part)).collect();
        if !matches!(shape, Shape::Choice(_)) {
            return parts.concat();
        }
        // What every branch lacks, and then one attribute from each branch that lacks more.
        let mut sets = parts[0].clone();
        sets.retain(|set| parts.iter().all(|part| part.contains(set)));
        let others: Option<Vec<_>> =
            parts.iter().map(|part| part.iter().find(|set| !sets.contains(set))).collect();
        if let Some(others) = others {
            let mut symbols: Vec<_> = others.into_iter().flatten().copied().collect();
            symbols.sort_unstable();
            symbols.dedup();
            sets.push(symbols);
        }
        sets
    }

    pub fn specs(&mut self) -> Vec<AttributeSpec> {
        let required = self.missing(self.entered);
        let mut allowed: BTreeMap<u32, Vec<Pattern>> = BTreeMap::new();
        let patterns = &mut self.derivatives.grammar.patterns;
        let mut pending = vec![self.entered];
        while let Some(pattern) = pending.pop() {
            match patterns.shape(pattern) {
                Shape::Attribute(name, value) => {
                    self.attributes
                        .named(name)
                        .into_iter()
                        .for_each(|it| allowed.entry(it).or_default().push(*value));
                }
                shape => pending
                    .extend(shape.parts().filter(|&part| patterns.measure(part).has_attribute)),
            }
        }
        let spec = |(symbol, alternatives)| {
            let value = patterns.choice(alternatives);
            AttributeSpec {
                name: self.attributes.symbol(symbol).shown.clone(),
                kind: values::kind(patterns, value),
                values: values::listed(patterns, value),
                required: required.iter().any(|set| *set == [symbol]),
                default: None,
            }
        };
        allowed.into_iter().map(spec).collect()
    }
}

/// What is left of `pattern` when an attribute has matched in its part at `position`, leaving
/// `rest` of that.
fn replace(patterns: &mut Patterns, pattern: Pattern, position: usize, rest: Pattern) -> Pattern {
    match *patterns.shape(pattern) {
        Shape::Group(_, second) if position == 0 => patterns.group(rest, second),
        Shape::Group(first, _) => patterns.group(first, rest),
        Shape::Interleave(a, b) => patterns.interleave(rest, if position == 0 { b } else { a }),
        _ => patterns.advanced(pattern, vec![rest]),
    }
}

fn kind(candidates: &[Candidate]) -> AttributeKind {
    use AttributeKind::{Entities, Entity, Id, IdRef, IdRefs};
    let mut kinds = candidates.iter().map(|candidate| candidate.kind);
    kinds.find(|kind| matches!(kind, Id | IdRef | IdRefs | Entity | Entities)).unwrap_or_default()
}
