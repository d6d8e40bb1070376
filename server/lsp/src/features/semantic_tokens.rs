//! `textDocument/semanticTokens`

use ide::Meaning;
use markup::Span;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

const TYPES: [SemanticTokenType; 9] = [
    SemanticTokenType::TYPE,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::STRING,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::MACRO,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::DECORATOR,
    SemanticTokenType::NUMBER,
    SemanticTokenType::COMMENT,
];

/// In the order of [`TYPES`].
enum TokenType {
    Type,
    Property,
    String,
    Variable,
    Macro,
    Keyword,
    Decorator,
    Number,
    Comment,
}

const MODIFIERS: [SemanticTokenModifier; 2] =
    [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::new("inactive")];
const PLAIN: u32 = 0;
const DECLARATION: u32 = 1;
const INACTIVE: u32 = 2;

pub fn options() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TYPES.to_vec(),
            token_modifiers: MODIFIERS.to_vec(),
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

/// The index in [`TYPES`], and the bits of [`MODIFIERS`].
fn encode(meaning: Meaning) -> (u32, u32) {
    let (token_type, modifiers) = match meaning {
        Meaning::Element => (TokenType::Type, PLAIN),
        Meaning::Attribute => (TokenType::Property, PLAIN),
        Meaning::Value => (TokenType::String, PLAIN),
        Meaning::Id => (TokenType::Variable, DECLARATION),
        Meaning::Link => (TokenType::Variable, PLAIN),
        Meaning::Entity => (TokenType::Macro, PLAIN),
        Meaning::Declared => (TokenType::Macro, DECLARATION),
        Meaning::Keyword => (TokenType::Keyword, PLAIN),
        Meaning::Instruction => (TokenType::Decorator, PLAIN),
        Meaning::Character => (TokenType::Number, PLAIN),
        Meaning::Comment => (TokenType::Comment, PLAIN),
        Meaning::Inactive => (TokenType::Comment, INACTIVE),
    };
    (token_type as u32, modifiers)
}

pub fn tokens(snapshot: &Snapshot, range: Option<Range>) -> SemanticTokens {
    let positions = &snapshot.positions;
    let text = &positions.source.text;
    let lines = positions.source.lines();
    let wanted = range.map_or(Span::new(0, text.len()), |range| positions.span(range));
    let mut data = Vec::new();
    let mut previous = Position::default();
    for (span, meaning) in ide::meanings(&snapshot.parsed(), wanted) {
        let (token_type, token_modifiers_bitset) = encode(meaning);
        // Few clients take a token of several lines.
        for line in lines.line_of(span.start.max(wanted.start) as usize)
            ..=lines.line_of(span.end.min(wanted.end) as usize)
        {
            let line = lines.range(text, line);
            let Range { start, end } = positions.range(Span::new(
                line.start.max(span.start as usize),
                line.end.min(span.end as usize),
            ));
            if start < end {
                let delta_line = start.line - previous.line;
                let delta_start =
                    start.character - if delta_line == 0 { previous.character } else { 0 };
                let length = end.character - start.character;
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                previous = start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}
