//! The spans that a growing selection passes through.

use markup::Span;

use crate::SyntaxTree;
use crate::tree::{inside, span};

impl SyntaxTree {
    /// The spans around `offset`, innermost first, each larger than the one before.
    /// The last is the whole text.
    pub fn enclosing_spans(&self, offset: usize) -> Vec<Span> {
        let mut path = self.path(offset);
        // At the end of a name or a text, the author means that, not the delimiter after it.
        if offset > 0 && path.last().is_none_or(|leaf| !leaf.is_named()) {
            let before = self.path(offset - 1);
            if path.is_empty() || before.last().is_some_and(|leaf| leaf.is_named()) {
                path = before;
            }
        }
        let mut spans = Vec::new();
        for node in path.into_iter().rev().filter(|node| node.is_named()) {
            let has_content = matches!(
                node.kind(),
                "element" | "short_element" | "quoted_value" | "literal" | "cdata_section"
            );
            if has_content {
                let content = inside(node);
                let holds = |inner: &Span| content.start <= inner.start && inner.end <= content.end;
                if content.touches(offset) && spans.last().is_none_or(holds) {
                    spans.push(content);
                }
            }
            spans.push(span(node));
        }
        spans.push(span(self.root()));
        spans.dedup();
        spans
    }
}
