//! The cursor in a start tag.

use markup::Span;
use markup::chars::{is_name, is_name_char};
use tree_sitter::Node;

use super::{Cursor, Place, Word};
use crate::tree::{children, closer, inside, span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    /// From the `<`. Without its `>`, a tag runs on to the next `<`.
    pub span: Span,
    pub name: Word,
    /// In a tag without its `>`, only those that have an `=` or hold the cursor: other words are
    /// likely prose.
    pub attributes: Vec<Attribute>,
    /// Whether it ends in `>` or `/>`.
    pub closed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub name: Word,
    /// `None` without an `=`, as in SGML's minimised attributes.
    pub value: Option<Value>,
}

/// An attribute value or a literal as written, without its quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub text: String,
    pub span: Span,
    pub quote: Option<char>,
    /// Whether the closing quote is there.
    /// If not, the value is taken to end with the word at the cursor.
    pub closed: bool,
}

/// Whether a value has its closing quote.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    Closed,
    Unclosed,
}

impl Place<'_> {
    pub(super) fn start_tag(&self, node: Node<'_>) -> Cursor {
        let closed = self.ends_with(node, ">");
        let parts = children(node);
        let attributes = parts
            .iter()
            .filter(|part| part.kind() == "attribute")
            .map(|&part| self.attribute(part));
        let is_meant =
            |it: &Attribute| closed || it.value.is_some() || it.name.span.touches(self.offset);
        let attributes = attributes.filter(is_meant).collect();
        let tag = Tag { span: span(node), name: self.field(node, "name", "<"), attributes, closed };
        if tag.name.span.touches(self.offset) {
            return Cursor::StartTagName { tag };
        }
        for (index, attribute) in tag.attributes.iter().enumerate() {
            if attribute.name.span.touches(self.offset) {
                return Cursor::AttributeName {
                    name: attribute.name.clone(),
                    index: Some(index),
                    tag,
                };
            }
            if let Some(value) =
                attribute.value.clone().filter(|value| value.span.touches(self.offset))
            {
                return Cursor::AttributeValue { tag, index, value };
            }
        }
        let holds_caret =
            |part: &Node<'_>| part.start_byte() < self.offset && self.offset <= part.end_byte();
        if parts.iter().any(|part| part.kind() == "space" && holds_caret(part)) {
            return Cursor::AttributeName { tag, name: self.gap(), index: None };
        }
        Cursor::Other
    }

    fn attribute(&self, node: Node<'_>) -> Attribute {
        let bare = |span| Value { text: (self.text)(span), span, quote: None, closed: false };
        let value = node.child(1).map(|equals| match node.child(2) {
            Some(value) if value.kind() == "quoted_value" => self.attribute_value(value),
            // After `name=` and before a space, what follows is not this attribute's value.
            _ if self.is_just_after_equals(equals) => bare(self.gap().span),
            Some(value) => bare(span(value)),
            None => bare(Span::new(equals.end_byte(), equals.end_byte())),
        });
        Attribute { name: self.field(node, "name", ""), value }
    }

    fn is_just_after_equals(&self, equals: Node<'_>) -> bool {
        (equals.start_byte() + 1..equals.end_byte()).contains(&self.offset)
            && (self.text)(Span::new(self.offset - 1, self.offset)) == "="
    }

    fn attribute_value(&self, node: Node<'_>) -> Value {
        let span = inside(node);
        let closed = closer(node).is_some() && !self.took_next_quote(node, span);
        self.quoted(span, if closed { Quoting::Closed } else { Quoting::Unclosed })
    }

    /// In `linkend="a role="b"`, the second quote opens another value.
    fn took_next_quote(&self, node: Node<'_>, value: Span) -> bool {
        let text = (self.text)(value);
        let last = text.strip_suffix('=').and_then(|rest| rest.rsplit_once(char::is_whitespace));
        last.is_some_and(|(_, name)| is_name(name))
            && (self.text)(Span::new(node.end_byte(), node.end_byte() + 1))
                .starts_with(|c| is_name_char(c) || c == '"')
    }

    /// The value at `span`, which follows a quote.
    pub(super) fn quoted(&self, mut span: Span, quoting: Quoting) -> Value {
        let closed = quoting == Quoting::Closed;
        let quote = (self.text)(Span { start: span.start - 1, end: span.start }).chars().next();
        if !closed {
            let from = if span.touches(self.offset) { self.offset } else { span.start as usize };
            let rest = (self.text)(Span::new(from, span.end as usize));
            let word = rest
                .split(|c: char| c.is_whitespace() || c == '>' || c == '<')
                .next()
                .unwrap_or_default();
            let slash = word.ends_with('/') && rest[word.len()..].starts_with('>');
            span = Span::new(span.start as usize, from + word.len() - usize::from(slash));
        }
        Value { text: (self.text)(span), span, quote, closed }
    }
}
