//! An expression's tokens (section 3.7). The parser tells from their place whether `*` and `div` are operators.

use markup::chars;

use crate::syntax::SyntaxError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Symbol(&'static str),
    /// `name`, `prefix:name` or `prefix:*`.
    Name(&'a str),
    Literal(&'a str),
    Number(&'a str),
}

/// Each stands before those that it starts with.
const SYMBOLS: [&str; 22] = [
    "//", "::", "..", "!=", "<=", ">=", "/", ".", "(", ")", "[", "]", "@", ",", "|", "+", "-", "=",
    "<", ">", "*", "$",
];

impl Token<'_> {
    pub fn text(&self) -> &str {
        let (Token::Symbol(text) | Token::Name(text) | Token::Literal(text) | Token::Number(text)) =
            *self;
        text
    }
}

pub(crate) fn tokens(text: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens = Vec::new();
    let mut at = chars::skip_space(text, 0);
    while at < text.len() {
        let (token, length) = first_token(&text[at..])?;
        tokens.push(token);
        at = chars::skip_space(text, at + length);
    }
    Ok(tokens)
}

fn first_token(rest: &str) -> Result<(Token<'_>, usize), SyntaxError> {
    if rest.starts_with(['"', '\'']) {
        let length = rest[1..].find(&rest[..1]).ok_or(SyntaxError::Unfinished)?;
        return Ok((Token::Literal(&rest[1..=length]), length + 2));
    }
    let number = number_length(rest);
    if number > 0 {
        return Ok((Token::Number(&rest[..number]), number));
    }
    if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
        return Ok((Token::Symbol(symbol), symbol.len()));
    }
    match name_length(rest) {
        0 => Err(SyntaxError::Unexpected(rest.chars().take(1).collect())),
        length => Ok((Token::Name(&rest[..length]), length)),
    }
}

/// Digits, with at most one point among them. 0 if the text starts with none.
pub(crate) fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(fraction) if whole + fraction > 0 => whole + 1 + fraction,
        _ => whole,
    }
}

fn name_length(text: &str) -> usize {
    let part = |text: &str| {
        let name = &text[..chars::name_end(text, 0)];
        name.find(':').unwrap_or(name.len())
    };
    let first = part(text);
    match text[first..].strip_prefix(':') {
        Some(local) if first > 0 && local.starts_with('*') => first + 2,
        Some(local) if first > 0 && part(local) > 0 => first + 1 + part(local),
        _ => first,
    }
}
