//! Parsing and reparsing.

use std::cell::RefCell;
use std::ops::Range;

use markup::Span;
use tree_sitter::{InputEdit, Node, Parser, Point, Tree};

use crate::{LANGUAGE, Text};

/// How much text the parser gets at once. Each piece is searched for U+0000 first.
const MAX_CHUNK_BYTES: usize = 1024;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser
            .set_language(&LANGUAGE.into())
            .expect("the parser was generated for this version of tree-sitter");
        parser
    });
}

/// The syntax tree of one file. Clones share their nodes. All offsets are in bytes.
#[derive(Clone, Debug)]
pub struct SyntaxTree(Tree);

impl SyntaxTree {
    pub fn parse(text: &(impl Text + ?Sized)) -> SyntaxTree {
        SyntaxTree(run_parser(text, None))
    }

    /// Notes that `old` was replaced by `new_length` bytes.
    /// Call [`SyntaxTree::reparse`] after one or more edits.
    pub fn edit(&mut self, old: Range<usize>, new_length: usize) {
        // Neither the grammar nor this crate looks at rows and columns.
        let nowhere = Point::default();
        self.0.edit(&InputEdit {
            start_byte: old.start,
            old_end_byte: old.end,
            new_end_byte: old.start + new_length,
            start_position: nowhere,
            old_end_position: nowhere,
            new_end_position: nowhere,
        });
    }

    /// Brings the tree up to date with the edited text, reusing all that the edits left alone.
    pub fn reparse(&mut self, text: &(impl Text + ?Sized)) {
        self.0 = run_parser(text, Some(&self.0));
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.0.root_node()
    }

    /// The nodes that hold the byte at `offset`, outermost first, without the root.
    pub(crate) fn path(&self, offset: usize) -> Vec<Node<'_>> {
        let mut walker = self.0.walk();
        let mut path = Vec::new();
        while walker.goto_first_child_for_byte(offset).is_some()
            && walker.node().start_byte() <= offset
        {
            path.push(walker.node());
        }
        path
    }
}

fn run_parser(text: &(impl Text + ?Sized), old: Option<&Tree>) -> Tree {
    PARSER
        .with_borrow_mut(|parser| {
            parser.parse_with_options(&mut |offset, _| without_nul(text.chunk(offset)), old, None)
        })
        .expect("a parser with a language and no deadline gives a tree")
}

/// No token of a tree-sitter grammar can hold U+0000, so another control character stands in for
/// it.
fn without_nul(chunk: &[u8]) -> &[u8] {
    let chunk = &chunk[..chunk.len().min(MAX_CHUNK_BYTES)];
    match memchr::memchr(0, chunk) {
        Some(0) => b"\x01",
        Some(at) => &chunk[..at],
        None => chunk,
    }
}

pub(crate) fn span(node: Node<'_>) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}

pub(crate) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).collect()
}

/// What lies between the first child and the last, or the node's end where that last one is still
/// missing.
pub(crate) fn inside(node: Node<'_>) -> Span {
    let start = node.child(0).map_or(node.start_byte(), |open| open.end_byte());
    Span::new(start, closer(node).map_or(node.end_byte(), |close| close.start_byte()))
}

/// The delimiter or end tag that finishes `node`.
pub(crate) fn closer(node: Node<'_>) -> Option<Node<'_>> {
    let last = node.child(node.child_count().checked_sub(1).filter(|&index| index > 0)?)?;
    let closes = match node.kind() {
        "element" => last.kind() == "end_tag",
        _ => matches!(last.kind(), ">" | "/>" | "/" | "\"" | "'" | ")" | "[" | "]" | "]>" | "]]>"),
    };
    closes.then_some(last)
}
