//! Schematron (ISO/IEC 19757-3, and version 1.5) with XPath 1.0, by itself or embedded in RELAX NG.

mod read;
mod run;

use markup::{Severity, Span};
use xpath::{Expression, NodeId};

use crate::relaxng::Annotations;

pub const NAMESPACES: [&str; 2] =
    ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

#[derive(Default)]
pub struct Schematron {
    variables: Vec<Variable>,
    patterns: Vec<Pattern>,
    /// The parts that cannot be used.
    omissions: Vec<Omission>,
    /// What it was read from, if that was made from a schema in the compact syntax.
    annotations: Option<Annotations>,
}

struct Variable {
    name: String,
    value: Query,
}

/// An expression, and where the schema has it.
struct Query {
    expression: Expression,
    span: Span,
}

struct Pattern {
    variables: Vec<Variable>,
    /// A node is judged by the first that matches it.
    rules: Vec<Rule>,
}

struct Rule {
    context: Query,
    variables: Vec<Variable>,
    assertions: Vec<Assertion>,
}

struct Assertion {
    test: Query,
    /// False for `assert`, and true for `report`.
    fires_on: bool,
    subject: Option<Query>,
    severity: Severity,
    message: Vec<Piece>,
}

enum Piece {
    Text(String),
    Value(Query),
}

/// A part of the schema that was not checked, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    pub span: Span,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    pub node: NodeId,
    pub severity: Severity,
    pub message: String,
    /// Of the test, in the schema.
    pub span: Span,
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    pub violations: Vec<Violation>,
    pub omissions: Vec<Omission>,
}
