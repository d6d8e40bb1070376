//! A schema after simplification.

use markup::Location;

use super::names::NameClass;
use super::pattern::{Pattern, Patterns, Shape};

pub struct Grammar {
    pub patterns: Patterns,
    pub definitions: Vec<Definition>,
    pub start: Pattern,
    pub start_at: Location,
}

/// One `element` pattern. A name may have several.
pub struct Definition {
    pub name: NameClass,
    pub content: Pattern,
    pub at: Location,
}

impl Grammar {
    /// A copy with only what `start` leads to, numbered in the same order.
    pub fn pruned(&self) -> Grammar {
        let mut patterns = Patterns::default();
        let mut kept = Vec::new();
        let mut numbers = Vec::new();
        for (shape, used) in self.patterns.shapes().zip(self.used()) {
            let new = |old: &Pattern| numbers[old.0 as usize];
            let shape = match shape {
                _ if !used => Shape::NotAllowed,
                Shape::Choice(members) => Shape::Choice(members.iter().map(new).collect()),
                Shape::Group(a, b) => Shape::Group(new(a), new(b)),
                Shape::Interleave(a, b) => Shape::Interleave(new(a), new(b)),
                Shape::OneOrMore(inner) => Shape::OneOrMore(new(inner)),
                Shape::List(inner) => Shape::List(new(inner)),
                Shape::Data(datatype, except) => Shape::Data(datatype.clone(), new(except)),
                Shape::Attribute(name, value) => Shape::Attribute(name.clone(), new(value)),
                Shape::Element(definition) => {
                    kept.push(&self.definitions[*definition as usize]);
                    Shape::Element(kept.len() as u32 - 1)
                }
                leaf => leaf.clone(),
            };
            numbers.push(patterns.intern(shape));
        }
        let copy = |old: &Definition| Definition {
            name: old.name.clone(),
            content: numbers[old.content.0 as usize],
            at: old.at,
        };
        let definitions = kept.into_iter().map(copy).collect();
        Grammar {
            patterns,
            definitions,
            start: numbers[self.start.0 as usize],
            start_at: self.start_at,
        }
    }

    fn used(&self) -> Vec<bool> {
        let mut used = vec![false; self.patterns.shapes().len()];
        let mut pending = vec![self.start];
        while let Some(pattern) = pending.pop() {
            if !std::mem::replace(&mut used[pattern.0 as usize], true) {
                match self.patterns.shape(pattern) {
                    Shape::Element(definition) => {
                        pending.push(self.definitions[*definition as usize].content)
                    }
                    shape => pending.extend(shape.parts()),
                }
            }
        }
        used
    }
}
