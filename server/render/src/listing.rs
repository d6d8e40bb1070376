//! What the writer keeps while it is inside a listing. `elements::verbatim` fills and writes it.

use std::ops::Range;

use book::Node;

use crate::highlight::Token;

/// A listing's text in one piece. Markup within it cuts it into many nodes, which colours and
/// callouts run across.
pub(crate) struct Listing<'a> {
    pub text: String,
    /// Each node's part of the text, in document order.
    pub pieces: Vec<(Node<'a>, Range<usize>)>,
    /// The text without the blank lines at its ends.
    pub shown: Range<usize>,
    pub tokens: Vec<Token>,
    /// The areas that are still to be marked, and their offsets, last first.
    pub areas: Vec<(usize, Node<'a>)>,
}
