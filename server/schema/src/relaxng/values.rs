//! Matching a string against a pattern, and saying which strings would match.

use markup::chars::is_blank;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::pattern::{Pattern, Patterns, Shape};
use crate::AttributeKind;

/// Whether `pattern` allows `text` as an attribute's value.
pub fn matches(patterns: &mut Patterns, pattern: Pattern, text: &str) -> bool {
    let derived = derive(patterns, pattern, text);
    patterns.nullable(derived) || (patterns.nullable(pattern) && is_blank(text))
}

pub fn derive(patterns: &mut Patterns, pattern: Pattern, text: &str) -> Pattern {
    let matched = match patterns.shape(pattern) {
        Shape::Text => return pattern,
        Shape::NotAllowed | Shape::Empty | Shape::Attribute(..) | Shape::Element(_) => false,
        Shape::Value(datatype, value) => datatype.equal(value, text),
        &Shape::Data(ref datatype, except) => {
            datatype.allows(text) && !matches(patterns, except, text)
        }
        &Shape::List(inner) => {
            let rest = text
                .split_ascii_whitespace()
                .fold(inner, |rest, token| derive(patterns, rest, token));
            patterns.nullable(rest)
        }
        &Shape::Group(first, _) if !patterns.nullable(first) => {
            let first = derive(patterns, first, text);
            return patterns.advanced(pattern, vec![first]);
        }
        composite => {
            let mut parts: Vec<_> = composite.parts().collect();
            parts.iter_mut().for_each(|part| *part = derive(patterns, *part, text));
            return patterns.advanced(pattern, parts);
        }
    };
    if matched { Pattern::EMPTY } else { Pattern::NOT_ALLOWED }
}

/// Whether the values of `pattern` are ids, references, entities or tokens.
pub fn kind(patterns: &Patterns, pattern: Pattern) -> AttributeKind {
    match patterns.shape(pattern) {
        Shape::Data(datatype, _) => datatype.kind(),
        Shape::Value(datatype, _) if datatype.kind() == AttributeKind::Id => AttributeKind::Id,
        Shape::Value(..) => AttributeKind::Choice,
        Shape::List(_) => AttributeKind::Tokens,
        Shape::Choice(members) => {
            let kinds = members
                .iter()
                .filter(|&&member| member != Pattern::EMPTY)
                .map(|&member| kind(patterns, member));
            kinds.reduce(|a, b| if a == b { a } else { AttributeKind::Text }).unwrap_or_default()
        }
        _ => AttributeKind::Text,
    }
}

/// The values that `pattern` spells out, alone or as the items of a list.
pub fn listed(patterns: &Patterns, pattern: Pattern) -> Vec<SmolStr> {
    let mut values = match patterns.shape(pattern) {
        Shape::Value(_, value) => vec![value.clone()],
        Shape::Data(..) => Vec::new(),
        shape => shape.parts().flat_map(|part| listed(patterns, part)).collect(),
    };
    let mut seen = FxHashSet::default();
    values.retain(|value| seen.insert(value.clone()));
    values
}

/// Completes "must be …" for all that `pattern` allows besides its [`listed`] values.
pub fn describe(patterns: &Patterns, pattern: Pattern) -> String {
    let mut seen = FxHashSet::default();
    let mut phrases = phrases(patterns, pattern);
    phrases.retain(|phrase| seen.insert(phrase.clone()));
    phrases.join(" or ")
}

fn phrases(patterns: &Patterns, pattern: Pattern) -> Vec<String> {
    match patterns.shape(pattern) {
        Shape::Empty => vec!["empty".to_owned()],
        Shape::Data(datatype, except) => {
            let mut excluded: Vec<_> =
                listed(patterns, *except).iter().map(|value| format!("`{value}`")).collect();
            excluded.extend(phrases(patterns, *except));
            let but = if excluded.is_empty() { "" } else { " other than " };
            vec![format!("{}{but}{}", datatype.describe(), excluded.join(" or "))]
        }
        Shape::List(_) => vec!["a list of allowed items with spaces between them".to_owned()],
        shape => shape.parts().flat_map(|part| phrases(patterns, part)).collect(),
    }
}
