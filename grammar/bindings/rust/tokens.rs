//! Classified stretches of text, for semantic tokens.

use std::ops::Range;

use markup::Span;
use tree_sitter::Node;

use crate::SyntaxTree;
use crate::tree::span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Angle brackets, `=`, and the operators of content models.
    Delimiter,
    ElementName,
    AttributeName,
    /// An attribute value or a literal, with its quotes, between any references.
    Value,
    EntityReference,
    ParameterReference,
    CharacterReference,
    Comment,
    Cdata,
    ProcessingInstruction,
    /// `DOCTYPE`, `PUBLIC`, `IGNORE`, `#PCDATA` and the like.
    Keyword,
    DeclaredName,
    /// Any other name in a declaration.
    Name,
}

/// A token may run over several lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

impl SyntaxTree {
    /// The tokens that overlap `range`, whole and in order. Plain text has none.
    pub fn tokens(&self, range: Range<usize>) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut walker = self.root().walk();
        loop {
            let node = walker.node();
            if node.start_byte() >= range.end {
                return tokens;
            }
            match classify(node) {
                Some(kind) => push(&mut tokens, Token { span: span(node), kind }),
                None if walker.goto_first_child_for_byte(range.start).is_some() => continue,
                None => {}
            }
            while !walker.goto_next_sibling() {
                if !walker.goto_parent() {
                    return tokens;
                }
            }
        }
    }
}

fn push(tokens: &mut Vec<Token>, token: Token) {
    let continues = |last: &Token| {
        last.kind == TokenKind::Value
            && token.kind == TokenKind::Value
            && last.span.end == token.span.start
    };
    match tokens.last_mut() {
        Some(last) if continues(last) => last.span.end = token.span.end,
        _ => tokens.push(token),
    }
}

fn classify(node: Node<'_>) -> Option<TokenKind> {
    let length = node.byte_range().len();
    Some(match node.kind() {
        "tag_name" => TokenKind::ElementName,
        "attribute_name" => TokenKind::AttributeName,
        "value_text" | "unquoted_value" | "identifier" | "\"" | "'" => TokenKind::Value,
        // SGML reads a delimiter that no name follows as text.
        "entity_reference" | "parameter_reference" if length == 1 => return None,
        "entity_reference" => TokenKind::EntityReference,
        "parameter_reference" => TokenKind::ParameterReference,
        "character_reference" => TokenKind::CharacterReference,
        "comment" => TokenKind::Comment,
        "cdata_section" => TokenKind::Cdata,
        "processing_instruction" => TokenKind::ProcessingInstruction,
        "keyword" | "reserved_name" => TokenKind::Keyword,
        "declared_name" => TokenKind::DeclaredName,
        "name" => TokenKind::Name,
        "operator" | "marked_section_end" => TokenKind::Delimiter,
        "space" => return None,
        _ if !node.is_named() => TokenKind::Delimiter,
        _ => return None,
    })
}
