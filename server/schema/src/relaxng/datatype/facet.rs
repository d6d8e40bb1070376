//! The parameters that narrow a datatype (XML Schema part 2, section 4.3).

use std::cmp::Ordering;
use std::sync::Arc;

use smol_str::SmolStr;

use super::error::DatatypeError;
use super::regex::Regex;
use super::space::{Space, Value};

#[derive(Clone, Copy, Debug)]
enum Measure {
    Length,
    Size,
    Digits,
    Decimals,
}

type Accepts = fn(Ordering) -> bool;

/// Each limit's name, what it measures, how that must compare with its value, and words for it.
const LIMITS: &[(&str, Measure, Accepts, &str)] = &[
    ("length", Measure::Length, Ordering::is_eq, "has a length of {}"),
    ("minLength", Measure::Length, Ordering::is_ge, "has a length of at least {}"),
    ("maxLength", Measure::Length, Ordering::is_le, "has a length of at most {}"),
    ("minInclusive", Measure::Size, Ordering::is_ge, "is at least {}"),
    ("minExclusive", Measure::Size, Ordering::is_gt, "is more than {}"),
    ("maxInclusive", Measure::Size, Ordering::is_le, "is at most {}"),
    ("maxExclusive", Measure::Size, Ordering::is_lt, "is less than {}"),
    ("totalDigits", Measure::Digits, Ordering::is_le, "has at most {} digits"),
    ("fractionDigits", Measure::Decimals, Ordering::is_le, "has at most {} digits after the point"),
];

#[derive(Clone, Debug)]
pub struct Facet {
    name: &'static str,
    written: SmolStr,
    words: &'static str,
    test: Test,
}

#[derive(Clone, Debug)]
enum Test {
    Pattern(Arc<Regex>),
    Count(Measure, Accepts, usize),
    Bound(Accepts, Value<'static>),
}

impl Facet {
    pub fn new(space: Space, name: &str, written: &str) -> Result<Facet, DatatypeError> {
        if name == "pattern" {
            let test = Test::Pattern(Arc::new(Regex::new(written)?));
            return Ok(Facet {
                name: "pattern",
                written: written.into(),
                words: "matches `{}`",
                test,
            });
        }
        let Some(&(name, measure, accepts, words)) =
            LIMITS.iter().find(|(known, ..)| *known == name)
        else {
            return Err(DatatypeError::UnknownFacet(name.into()));
        };
        if !measure.applies_to(space) {
            return Err(DatatypeError::InapplicableFacet(name));
        }
        let written = written.trim();
        let test = match measure {
            Measure::Size => {
                space.value(written).and_then(ordered).map(|bound| Test::Bound(accepts, bound))
            }
            _ => written.parse().ok().map(|count| Test::Count(measure, accepts, count)),
        };
        let test = test.ok_or_else(|| DatatypeError::InvalidFacetValue {
            facet: name,
            value: written.into(),
        })?;
        Ok(Facet { name, written: written.into(), words, test })
    }

    pub fn written(&self) -> (&str, &str) {
        (self.name, &self.written)
    }

    /// Follows "that".
    pub fn describe(&self) -> String {
        self.words.replace("{}", &self.written)
    }

    pub fn allows(&self, text: &str, value: &Value<'_>) -> bool {
        match &self.test {
            Test::Pattern(regex) => regex.matches(text),
            Test::Bound(accepts, bound) => value.compare(bound).is_some_and(accepts),
            Test::Count(measure, accepts, limit) => {
                measure.count(value).is_some_and(|count| accepts(count.cmp(limit)))
            }
        }
    }
}

impl Measure {
    fn applies_to(self, space: Space) -> bool {
        match space {
            Space::Boolean => false,
            Space::Decimal | Space::Integer(..) => !matches!(self, Measure::Length),
            Space::Float | Space::Moment(_) | Space::Duration => matches!(self, Measure::Size),
            Space::Text(_) | Space::List(_) | Space::QualifiedName | Space::Hex | Space::Base64 => {
                matches!(self, Measure::Length)
            }
        }
    }

    fn count(self, value: &Value<'_>) -> Option<usize> {
        match (self, value) {
            (Measure::Digits, Value::Decimal(number)) => {
                Some(number.whole.len() + number.fraction.len())
            }
            (Measure::Decimals, Value::Decimal(number)) => Some(number.fraction.len()),
            _ => value.length(),
        }
    }
}

/// The values that have an order, none of which borrows its text.
fn ordered(value: Value<'_>) -> Option<Value<'static>> {
    match value {
        Value::Decimal(number) => Some(Value::Decimal(number)),
        Value::Float(number) => Some(Value::Float(number)),
        Value::Moment(moment) => Some(Value::Moment(moment)),
        _ => None,
    }
}
