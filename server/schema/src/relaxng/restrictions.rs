//! What a simplified schema may not contain (section 7).
//! Derivatives rely on it to be right, and to stay small.

use std::rc::Rc;

use markup::Location;
use rustc_hash::FxHashMap;

use super::error::{Fault, Outcome};
use super::grammar::Grammar;
use super::names::Alphabet;
use super::pattern::{Pattern, Shape};

/// Names copied while checking.
const MAX_WORK: usize = 20_000_000;

/// Kinds of pattern, as bits.
type Kinds = u16;
const ATTRIBUTE: Kinds = 1;
const ELEMENT: Kinds = 1 << 1;
const TEXT: Kinds = 1 << 2;
const LIST: Kinds = 1 << 3;
const INTERLEAVE: Kinds = 1 << 4;
const GROUP: Kinds = 1 << 5;
const REPEAT: Kinds = 1 << 6;
const EMPTY: Kinds = 1 << 7;
const DATA: Kinds = 1 << 8;
const GROUPED_ATTRIBUTE: Kinds = 1 << 9;
const SINGLE_WILDCARD_ATTRIBUTE: Kinds = 1 << 10;
const GROUPED_DATA: Kinds = 1 << 11;

const DESCRIPTIONS: [(Kinds, &str); 12] = [
    (GROUPED_DATA, "a datatype or value beside other content"),
    (SINGLE_WILDCARD_ATTRIBUTE, "a wildcard attribute that is not repeated"),
    (GROUPED_ATTRIBUTE, "an attribute in a group"),
    (ATTRIBUTE, "an attribute"),
    (ELEMENT, "an element"),
    (TEXT, "`text`"),
    (LIST, "a list"),
    (INTERLEAVE, "an interleave"),
    (GROUP, "a group"),
    (REPEAT, "a repetition"),
    (EMPTY, "`empty` or an optional part"),
    (DATA, "a datatype or value"),
];

/// What a pattern holds, short of what is inside its elements and attributes.
/// The symbols are sorted.
#[derive(Default)]
struct Summary {
    kinds: Kinds,
    attributes: Vec<u32>,
    elements: Vec<u32>,
}

pub fn check(grammar: &Grammar, elements: &Alphabet, attributes: &Alphabet) -> Outcome<()> {
    let mut checker = Checker {
        grammar,
        elements,
        attributes,
        known: FxHashMap::default(),
        work: 0,
        at: grammar.start_at,
    };
    checker.forbid(grammar.start, !ELEMENT, "`start`")?;
    for definition in &grammar.definitions {
        checker.at = definition.at;
        checker.forbid(
            definition.content,
            GROUPED_DATA | SINGLE_WILDCARD_ATTRIBUTE,
            "an element",
        )?;
    }
    Ok(())
}

struct Checker<'a> {
    grammar: &'a Grammar,
    elements: &'a Alphabet,
    attributes: &'a Alphabet,
    known: FxHashMap<Pattern, Rc<Summary>>,
    work: usize,
    /// The element being checked. Patterns are shared, so they have no place of their own.
    at: Location,
}

impl Checker<'_> {
    fn forbid(&mut self, pattern: Pattern, kinds: Kinds, holder: &str) -> Outcome<()> {
        let found = self.summary(pattern)?.kinds & kinds;
        match DESCRIPTIONS.iter().find(|(kind, _)| found & kind != 0) {
            Some((_, what)) => {
                Err(Fault::new(self.at, format!("in RELAX NG, {holder} cannot hold {what}")))
            }
            None => Ok(()),
        }
    }

    fn summary(&mut self, pattern: Pattern) -> Outcome<Rc<Summary>> {
        if let Some(known) = self.known.get(&pattern) {
            return Ok(known.clone());
        }
        let summary = Rc::new(self.summarize(self.grammar.patterns.shape(pattern))?);
        self.known.insert(pattern, summary.clone());
        Ok(summary)
    }

    fn summarize(&mut self, shape: &Shape) -> Outcome<Summary> {
        let only = |kinds| Ok(Summary { kinds, ..Summary::default() });
        match shape {
            Shape::NotAllowed => only(0),
            Shape::Empty => only(EMPTY),
            Shape::Text => only(TEXT),
            Shape::Value(..) => only(DATA),
            Shape::Data(_, except) => {
                self.forbid(*except, !DATA, "the exception to a datatype").and(only(DATA))
            }
            Shape::List(inner) => self
                .forbid(*inner, LIST | ELEMENT | ATTRIBUTE | TEXT | INTERLEAVE, "a list")
                .and(only(LIST | DATA)),
            Shape::Attribute(name, value) => {
                self.forbid(*value, ATTRIBUTE | ELEMENT | GROUPED_DATA, "an attribute")?;
                let kinds = if name.is_infinite() {
                    ATTRIBUTE | SINGLE_WILDCARD_ATTRIBUTE
                } else {
                    ATTRIBUTE
                };
                Ok(Summary {
                    kinds,
                    attributes: self.attributes.matching(name),
                    elements: Vec::new(),
                })
            }
            Shape::Element(definition) => {
                let elements =
                    self.elements.matching(&self.grammar.definitions[*definition as usize].name);
                Ok(Summary { kinds: ELEMENT, attributes: Vec::new(), elements })
            }
            Shape::OneOrMore(inner) => {
                self.forbid(*inner, GROUPED_ATTRIBUTE, "a repetition")?;
                let mut summary = self.union(shape)?;
                summary.kinds &= !SINGLE_WILDCARD_ATTRIBUTE;
                summary.kinds |=
                    if summary.kinds & DATA != 0 { REPEAT | GROUPED_DATA } else { REPEAT };
                Ok(summary)
            }
            Shape::Group(a, b) => self.pair(shape, *a, *b, GROUP),
            Shape::Interleave(a, b) => self.pair(shape, *a, *b, INTERLEAVE),
            Shape::Choice(_) | Shape::Inside(..) => self.union(shape),
        }
    }

    fn union(&mut self, shape: &Shape) -> Outcome<Summary> {
        let mut all = Summary::default();
        for part in shape.parts() {
            let part = self.summary(part)?;
            self.work += part.attributes.len() + part.elements.len();
            if self.work > MAX_WORK {
                return Err(Fault::too_large(self.at));
            }
            all.kinds |= part.kinds;
            all.attributes.extend(&part.attributes);
            all.elements.extend(&part.elements);
        }
        for symbols in [&mut all.attributes, &mut all.elements] {
            symbols.sort();
            symbols.dedup();
        }
        Ok(all)
    }

    /// Sections 7.2 to 7.4.
    fn pair(&mut self, shape: &Shape, a: Pattern, b: Pattern, kind: Kinds) -> Outcome<Summary> {
        let a = self.summary(a)?;
        let b = self.summary(b)?;
        let shared =
            |a: &[u32], b: &[u32]| a.iter().copied().find(|symbol| b.binary_search(symbol).is_ok());
        if let Some(symbol) = shared(&a.attributes, &b.attributes) {
            let name = &self.attributes.symbol(symbol).shown;
            let message = format!("this element is given the attribute `{name}` twice");
            return Err(Fault::new(self.at, message));
        }
        if kind == INTERLEAVE {
            let both_have_text = a.kinds & b.kinds & TEXT != 0;
            let on_both_sides = match shared(&a.elements, &b.elements) {
                Some(symbol) => Some(format!("`<{}>`", self.elements.symbol(symbol).shown)),
                None if both_have_text => Some("`text`".to_owned()),
                None => None,
            };
            if let Some(what) = on_both_sides {
                let message = format!("this element has {what} on both sides of an interleave");
                return Err(Fault::new(self.at, message));
            }
        }
        let mut summary = self.union(shape)?;
        let beside = |a: &Summary, b: &Summary| {
            a.kinds & DATA != 0 && b.kinds & (DATA | TEXT | ELEMENT) != 0
        };
        summary.kinds |= kind;
        if beside(&a, &b) || beside(&b, &a) {
            summary.kinds |= GROUPED_DATA;
        }
        if summary.kinds & ATTRIBUTE != 0 {
            summary.kinds |= GROUPED_ATTRIBUTE;
        }
        Ok(summary)
    }
}
