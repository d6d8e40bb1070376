//! Simplified patterns.
//! Each is stored once and in a normal form, so equal numbers mean equal patterns.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::datatype::Datatype;
use super::names::NameClass;

/// A pattern's number is greater than those of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pattern(pub u32);

impl Pattern {
    pub const NOT_ALLOWED: Pattern = Pattern(0);
    pub const EMPTY: Pattern = Pattern(1);
    pub const TEXT: Pattern = Pattern(2);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    NotAllowed,
    Empty,
    Text,
    /// Two or more, sorted, and none of them a choice.
    Choice(Arc<[Pattern]>),
    Group(Pattern, Pattern),
    Interleave(Pattern, Pattern),
    OneOrMore(Pattern),
    List(Pattern),
    /// With its exception.
    Data(Box<Datatype>, Pattern),
    Value(Box<Datatype>, SmolStr),
    Attribute(Arc<NameClass>, Pattern),
    /// By the number of its definition.
    Element(u32),
    /// What is left of a definition's content. A state is a choice of these.
    Inside(u32, Pattern),
}

#[derive(Clone, Copy)]
pub struct Measure {
    pub nullable: bool,
    pub has_attribute: bool,
    pub depth: u32,
    /// As a tree, where shared parts count each time.
    pub size: u32,
}

pub struct Patterns {
    shapes: Vec<(Shape, Measure)>,
    numbers: FxHashMap<Shape, Pattern>,
    stored_size: usize,
}

impl Default for Patterns {
    fn default() -> Patterns {
        let mut patterns =
            Patterns { shapes: Vec::new(), numbers: FxHashMap::default(), stored_size: 0 };
        for shape in [Shape::NotAllowed, Shape::Empty, Shape::Text] {
            patterns.intern(shape);
        }
        patterns
    }
}

impl Shape {
    pub fn parts(&self) -> impl Iterator<Item = Pattern> {
        let (pair, many): ([Option<&Pattern>; 2], &[Pattern]) = match self {
            Shape::Choice(members) => ([None, None], members),
            Shape::Group(a, b) | Shape::Interleave(a, b) => ([Some(a), Some(b)], &[]),
            Shape::OneOrMore(a)
            | Shape::List(a)
            | Shape::Data(_, a)
            | Shape::Attribute(_, a)
            | Shape::Inside(_, a) => ([Some(a), None], &[]),
            Shape::NotAllowed
            | Shape::Empty
            | Shape::Text
            | Shape::Value(..)
            | Shape::Element(_) => ([None, None], &[]),
        };
        pair.into_iter().flatten().chain(many).copied()
    }
}

impl Patterns {
    pub fn shape(&self, pattern: Pattern) -> &Shape {
        &self.shapes[pattern.0 as usize].0
    }

    pub fn measure(&self, pattern: Pattern) -> Measure {
        self.shapes[pattern.0 as usize].1
    }

    pub fn nullable(&self, pattern: Pattern) -> bool {
        self.measure(pattern).nullable
    }

    pub fn stored_size(&self) -> usize {
        self.stored_size
    }

    /// In the order of their numbers.
    pub fn shapes(&self) -> impl ExactSizeIterator<Item = &Shape> {
        self.shapes.iter().map(|(shape, _)| shape)
    }

    pub fn attribute_names(&self) -> impl Iterator<Item = &NameClass> {
        self.shapes().filter_map(|shape| {
            if let Shape::Attribute(name, _) = shape { Some(&**name) } else { None }
        })
    }

    /// The members of a choice.
    /// Any other pattern is its own only member, and `notAllowed` has none.
    pub fn members<'a>(&'a self, pattern: &'a Pattern) -> &'a [Pattern] {
        match self.shape(*pattern) {
            Shape::Choice(members) => members,
            Shape::NotAllowed => &[],
            _ => std::slice::from_ref(pattern),
        }
    }

    /// `shape` must be in normal form already.
    pub fn intern(&mut self, shape: Shape) -> Pattern {
        if let Some(&pattern) = self.numbers.get(&shape) {
            return pattern;
        }
        let parts = || shape.parts().map(|part| self.measure(part));
        let measure = Measure {
            nullable: match shape {
                Shape::Empty | Shape::Text => true,
                Shape::Choice(_) => parts().any(|part| part.nullable),
                Shape::Group(..)
                | Shape::Interleave(..)
                | Shape::OneOrMore(_)
                | Shape::Inside(..) => parts().all(|part| part.nullable),
                _ => false,
            },
            has_attribute: matches!(shape, Shape::Attribute(..))
                || parts().any(|part| part.has_attribute),
            depth: parts().map(|part| part.depth).max().unwrap_or(0) + 1,
            size: parts().fold(1, |sum: u32, part| sum.saturating_add(part.size)),
        };
        let pattern = Pattern(self.shapes.len() as u32);
        self.stored_size += 1 + shape.parts().count();
        self.shapes.push((shape.clone(), measure));
        self.numbers.insert(shape, pattern);
        pattern
    }

    pub fn choice(&mut self, mut parts: Vec<Pattern>) -> Pattern {
        parts.retain(|&part| part != Pattern::NOT_ALLOWED);
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] {
            return only;
        }
        let mut members: Vec<_> =
            parts.iter().flat_map(|part| self.members(part)).copied().collect();
        members.sort_unstable();
        members.dedup();
        if members.iter().any(|&member| member != Pattern::EMPTY && self.nullable(member)) {
            members.retain(|&member| member != Pattern::EMPTY);
        }
        match members[..] {
            [] => Pattern::NOT_ALLOWED,
            [only] => only,
            _ => self.intern(Shape::Choice(members.into())),
        }
    }

    pub fn either(&mut self, a: Pattern, b: Pattern) -> Pattern {
        match (a, b) {
            (Pattern::NOT_ALLOWED, only) | (only, Pattern::NOT_ALLOWED) => only,
            _ => self.choice(vec![a, b]),
        }
    }

    pub fn group(&mut self, a: Pattern, b: Pattern) -> Pattern {
        self.pair(a, b, Shape::Group(a, b))
    }

    pub fn interleave(&mut self, a: Pattern, b: Pattern) -> Pattern {
        self.pair(a, b, Shape::Interleave(a.min(b), a.max(b)))
    }

    fn pair(&mut self, a: Pattern, b: Pattern, shape: Shape) -> Pattern {
        match (a, b) {
            (Pattern::NOT_ALLOWED, _) | (_, Pattern::NOT_ALLOWED) => Pattern::NOT_ALLOWED,
            (Pattern::EMPTY, only) | (only, Pattern::EMPTY) => only,
            _ => self.intern(shape),
        }
    }

    /// `(a+ | b)+` becomes `(a | b)+`, so that the state after `a` is the state after `b`.
    pub fn one_or_more(&mut self, inner: Pattern) -> Pattern {
        let once =
            |&member| if let Shape::OneOrMore(once) = self.shape(member) { *once } else { member };
        match self.choice(self.members(&inner).iter().map(once).collect()) {
            inner @ (Pattern::NOT_ALLOWED | Pattern::EMPTY) => inner,
            inner => self.intern(Shape::OneOrMore(inner)),
        }
    }

    pub fn list(&mut self, inner: Pattern) -> Pattern {
        if inner == Pattern::NOT_ALLOWED { inner } else { self.intern(Shape::List(inner)) }
    }

    pub fn attribute(&mut self, name: &NameClass, value: Pattern) -> Pattern {
        if value == Pattern::NOT_ALLOWED {
            value
        } else {
            self.intern(Shape::Attribute(Arc::new(name.clone()), value))
        }
    }

    pub fn inside(&mut self, definition: u32, rest: Pattern) -> Pattern {
        if rest == Pattern::NOT_ALLOWED {
            rest
        } else {
            self.intern(Shape::Inside(definition, rest))
        }
    }

    /// The derivative of a composite pattern, from those of its parts.
    /// That of a group's second part is given only if the first may be left out.
    pub fn advanced(&mut self, pattern: Pattern, parts: Vec<Pattern>) -> Pattern {
        match *self.shape(pattern) {
            Shape::Group(_, second) => {
                let within_first = self.group(parts[0], second);
                self.either(within_first, parts.get(1).copied().unwrap_or(Pattern::NOT_ALLOWED))
            }
            Shape::Interleave(a, b) => {
                let within_a = self.interleave(parts[0], b);
                let within_b = self.interleave(a, parts[1]);
                self.either(within_a, within_b)
            }
            // More text is one more round of `(text | a)+`, which needs no state of its own.
            Shape::OneOrMore(inner)
                if parts[0] == Pattern::TEXT && self.members(&inner).contains(&Pattern::TEXT) =>
            {
                pattern
            }
            Shape::OneOrMore(_) => {
                let more = self.either(pattern, Pattern::EMPTY);
                self.group(parts[0], more)
            }
            Shape::Inside(definition, _) => self.inside(definition, parts[0]),
            _ => self.choice(parts),
        }
    }
}
