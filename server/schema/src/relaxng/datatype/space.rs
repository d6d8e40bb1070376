//! The built-in types, and the values that their strings stand for.

use std::cmp::Ordering;

use markup::chars::{is_name, is_ncname, is_token};

use super::moment::{self, Moment};
use super::number::{self, Decimal};
use super::uri::is_uri;

#[derive(Clone, Copy)]
pub enum Space {
    Text(fn(&str) -> bool),
    List(fn(&str) -> bool),
    QualifiedName,
    Boolean,
    Decimal,
    /// With its least and greatest values, where it has them.
    Integer(Option<i128>, Option<i128>),
    Float,
    /// With its form, as [`moment::parse`] takes it.
    Moment(&'static str),
    Duration,
    Hex,
    Base64,
}

const fn between(least: i128, greatest: i128) -> Space {
    Space::Integer(Some(least), Some(greatest))
}

const NAME: &str = "a name that starts with a letter or `_` and has no spaces or colons";
const NAMES: &str =
    "one or more names, each starting with a letter or `_`, with spaces between them";

/// Each type's name, its values, and words that complete "must be …".
pub const TYPES: &[(&str, Space, &str)] = &[
    ("token", Space::Text(|_| true), "text"),
    ("string", Space::Text(|_| true), "text"),
    ("normalizedString", Space::Text(|_| true), "text"),
    ("language", Space::Text(is_language), "a language code such as `en` or `pt-BR`"),
    ("anyURI", Space::Text(is_uri), "a valid URI"),
    ("Name", Space::Text(is_name), "a name that starts with a letter or `_` and has no spaces"),
    ("NCName", Space::Text(is_ncname), NAME),
    ("ID", Space::Text(is_ncname), NAME),
    ("IDREF", Space::Text(is_ncname), NAME),
    ("ENTITY", Space::Text(is_ncname), NAME),
    ("NMTOKEN", Space::Text(is_token), "one word of letters, digits, `.`, `-`, `_` or `:`"),
    ("IDREFS", Space::List(is_ncname), NAMES),
    ("ENTITIES", Space::List(is_ncname), NAMES),
    (
        "NMTOKENS",
        Space::List(is_token),
        "one or more words of letters, digits, `.`, `-`, `_` or `:`",
    ),
    ("QName", Space::QualifiedName, "a name, with or without a prefix"),
    ("NOTATION", Space::QualifiedName, "a name, with or without a prefix"),
    ("boolean", Space::Boolean, "`true`, `false`, `1` or `0`"),
    ("decimal", Space::Decimal, "a number"),
    ("float", Space::Float, "a number"),
    ("double", Space::Float, "a number"),
    ("integer", Space::Integer(None, None), "a whole number"),
    ("positiveInteger", Space::Integer(Some(1), None), "a whole number from 1 up"),
    ("nonNegativeInteger", Space::Integer(Some(0), None), "a whole number from 0 up"),
    ("negativeInteger", Space::Integer(None, Some(-1)), "a whole number from -1 down"),
    ("nonPositiveInteger", Space::Integer(None, Some(0)), "a whole number from 0 down"),
    ("long", between(i64::MIN as i128, i64::MAX as i128), "a whole number that fits in 64 bits"),
    (
        "int",
        between(i32::MIN as i128, i32::MAX as i128),
        "a whole number from -2147483648 to 2147483647",
    ),
    ("short", between(-32768, 32767), "a whole number from -32768 to 32767"),
    ("byte", between(-128, 127), "a whole number from -128 to 127"),
    ("unsignedLong", between(0, u64::MAX as i128), "a whole number from 0 to 18446744073709551615"),
    ("unsignedInt", between(0, u32::MAX as i128), "a whole number from 0 to 4294967295"),
    ("unsignedShort", between(0, 65535), "a whole number from 0 to 65535"),
    ("unsignedByte", between(0, 255), "a whole number from 0 to 255"),
    ("dateTime", Space::Moment("Y-M-DTh:m:s"), "a date and time such as `2001-12-31T23:59:00`"),
    ("date", Space::Moment("Y-M-D"), "a date such as `2001-12-31`"),
    ("time", Space::Moment("h:m:s"), "a time such as `23:59:00`"),
    ("gYearMonth", Space::Moment("Y-M"), "a year and month such as `2001-12`"),
    ("gYear", Space::Moment("Y"), "a year such as `2001`"),
    ("gMonthDay", Space::Moment("--M-D"), "a month and day such as `--12-31`"),
    ("gMonth", Space::Moment("--M"), "a month such as `--12`"),
    ("gDay", Space::Moment("---D"), "a day such as `---31`"),
    ("duration", Space::Duration, "a duration such as `P1DT2H`"),
    ("hexBinary", Space::Hex, "pairs of hexadecimal digits"),
    ("base64Binary", Space::Base64, "Base64 data"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Text(&'a str),
    List(&'a str),
    Boolean(bool),
    Decimal(Decimal),
    /// Also a duration, in seconds.
    Float(f64),
    Moment(Moment),
    /// Canonical digits, and how many bytes they stand for.
    Binary(String, usize),
}

impl Space {
    /// `text` has had its white space normalised.
    pub fn value(self, text: &str) -> Option<Value<'_>> {
        match self {
            Space::Text(allows) => allows(text).then_some(Value::Text(text)),
            Space::List(allows) => text.split(' ').all(allows).then_some(Value::List(text)),
            // The prefixes in scope are not known here, so the local name stands for the value.
            Space::QualifiedName => {
                let (prefix, local) = text.split_once(':').unwrap_or((text, text));
                (is_ncname(prefix) && is_ncname(local)).then_some(Value::Text(local))
            }
            Space::Boolean => match text {
                "true" | "1" => Some(Value::Boolean(true)),
                "false" | "0" => Some(Value::Boolean(false)),
                _ => None,
            },
            Space::Decimal => Decimal::parse(text).map(Value::Decimal),
            Space::Integer(least, greatest) => {
                number::integer(text, least, greatest).map(Value::Decimal)
            }
            Space::Float => number::float(text).map(Value::Float),
            Space::Moment(form) => moment::parse(form, text).map(Value::Moment),
            Space::Duration => moment::duration(text).map(Value::Float),
            Space::Hex => hex(text),
            Space::Base64 => base64(text),
        }
    }
}

impl Value<'_> {
    pub fn length(&self) -> Option<usize> {
        match self {
            Value::Text(text) => Some(text.chars().count()),
            Value::List(text) => Some(text.split(' ').count()),
            Value::Binary(_, bytes) => Some(*bytes),
            _ => None,
        }
    }

    pub fn compare(&self, other: &Value<'_>) -> Option<Ordering> {
        match (self, other) {
            (Value::Decimal(a), Value::Decimal(b)) => Some(a.compare(b)),
            (Value::Float(a), Value::Float(b)) => a.partial_cmp(b),
            (Value::Moment(a), Value::Moment(b)) => a.compare(b),
            _ => None,
        }
    }
}

fn is_language(text: &str) -> bool {
    const MAX_SUBTAG_BYTES: usize = 8;
    text.split('-').enumerate().all(|(index, subtag)| {
        let is_allowed =
            |byte: u8| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit());
        (1..=MAX_SUBTAG_BYTES).contains(&subtag.len()) && subtag.bytes().all(is_allowed)
    })
}

fn hex(text: &str) -> Option<Value<'_>> {
    let is_valid =
        text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_valid.then(|| Value::Binary(text.to_ascii_uppercase(), text.len() / 2))
}

fn base64(text: &str) -> Option<Value<'_>> {
    let padded = text.replace(' ', "");
    let digits = padded.trim_end_matches('=');
    // The bits that padding leaves unused must be zero.
    let ends_well = match padded.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/';
    let bytes = digits.len() * 3 / 4;
    let is_valid = ends_well && padded.len().is_multiple_of(4) && digits.bytes().all(is_digit);
    is_valid.then_some(Value::Binary(padded, bytes))
}
