//! The four types, and the conversions between them (section 4).

use crate::document::{Document, NodeId};
use crate::lexer::number_length;

pub(crate) const SPACES: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// In document order, each once.
    Nodes(Vec<NodeId>),
    Boolean(bool),
    Number(f64),
    String(String),
}

impl Value {
    pub fn boolean(&self) -> bool {
        match self {
            Value::Nodes(nodes) => !nodes.is_empty(),
            Value::Boolean(truth) => *truth,
            Value::Number(number) => *number != 0.0 && !number.is_nan(),
            Value::String(text) => !text.is_empty(),
        }
    }

    pub fn number(&self, document: &Document) -> f64 {
        match self {
            Value::Boolean(truth) => f64::from(u8::from(*truth)),
            Value::Number(number) => *number,
            Value::Nodes(_) | Value::String(_) => parse_number(&self.string(document)),
        }
    }

    pub fn string(&self, document: &Document) -> String {
        match self {
            Value::Nodes(nodes) => {
                nodes.first().map(|&first| document.string_value(first)).unwrap_or_default()
            }
            Value::Boolean(truth) => truth.to_string(),
            // Adding zero makes a negative zero positive.
            Value::Number(number) => (number + 0.0).to_string().replace("inf", "Infinity"),
            Value::String(text) => text.clone(),
        }
    }
}

/// XPath's numbers have no exponent and no plus sign.
pub(crate) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(SPACES);
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if number_length(unsigned) == unsigned.len() {
        text.parse().unwrap_or(f64::NAN)
    } else {
        f64::NAN
    }
}
