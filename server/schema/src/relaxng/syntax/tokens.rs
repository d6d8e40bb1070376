//! The tokens of the compact syntax (appendix A.2 of its specification), without comments and
//! annotations.

use markup::chars::{is_name_char, is_name_start};
use markup::{FileId, Location};
use smol_str::SmolStr;

use super::Source;
use crate::relaxng::error::{Fault, Outcome};

const KEYWORDS: &[&str] = &[
    "attribute",
    "datatypes",
    "default",
    "div",
    "element",
    "empty",
    "external",
    "grammar",
    "include",
    "inherit",
    "list",
    "mixed",
    "namespace",
    "notAllowed",
    "parent",
    "start",
    "string",
    "text",
    "token",
];

/// Longer ones first.
const MARKS: &[&str] =
    &["|=", "&=", ">>", "=", "{", "}", "(", ")", "[", "]", ",", "|", "&", "?", "*", "+", "-", "~"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Keyword(&'static str),
    Mark(&'static str),
    Identifier(SmolStr),
    /// A prefix, and a local name or `*`.
    Prefixed(SmolStr, SmolStr),
    Literal(String),
    End,
}

pub struct Spanned {
    pub token: Token,
    pub at: Location,
    /// An annotation in brackets came just before.
    pub annotated: bool,
}

/// The last token is [`Token::End`].
pub fn tokenize(source: &Source<'_>) -> Outcome<Vec<Spanned>> {
    let offset = source.text.len() - source.text.trim_start_matches('\u{FEFF}').len();
    let mut lexer = Lexer { file: source.file, text: source.text, offset };
    let mut tokens = Vec::new();
    let mut annotated = false;
    loop {
        let (token, at) = lexer.token()?;
        match token {
            Token::Mark("[") => {
                lexer.skip_annotation(at)?;
                annotated = true;
            }
            Token::Mark(">>") => match (lexer.token()?, lexer.token()?) {
                (_, (Token::Mark("["), open)) => lexer.skip_annotation(open)?,
                _ => return Err(Fault::new(at, "expected a name and `[` after `>>`")),
            },
            Token::End => {
                tokens.push(Spanned { token, at, annotated });
                return Ok(tokens);
            }
            _ => tokens.push(Spanned { token, at, annotated: std::mem::take(&mut annotated) }),
        }
    }
}

/// With those of annotations, and the offset of each. `None` if some text is no token.
pub(super) fn all_tokens(text: &str) -> Option<Vec<(Token, u32)>> {
    let mut lexer = Lexer { file: FileId::default(), text, offset: 0 };
    let mut tokens = Vec::new();
    loop {
        match lexer.token().ok()? {
            (Token::End, _) => return Some(tokens),
            (token, at) => tokens.push((token, at.span.start)),
        }
    }
}

#[derive(Clone, Copy)]
struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    offset: usize,
}

impl Lexer<'_> {
    /// The next character and the length of its source, which may be an escape such as `\x{A0}`.
    fn peek(&self) -> Option<(char, usize)> {
        let rest = &self.text[self.offset..];
        let escaped = rest.strip_prefix("\\x").and_then(|after| {
            let digits = after.trim_start_matches('x').strip_prefix('{')?;
            let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
            let code = u32::from_str_radix(&digits[..digits.len() - after.len()], 16).ok()?;
            Some((char::from_u32(code)?, rest.len() - after.strip_prefix('}')?.len()))
        });
        escaped.or_else(|| rest.chars().next().map(|c| (c, c.len_utf8())))
    }

    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let (c, length) = self.peek().filter(|&(c, _)| wanted(c))?;
        self.offset += length;
        Some(c)
    }

    fn eat(&mut self, text: &str) -> bool {
        let mut ahead = *self;
        let found = text.chars().all(|wanted| ahead.take_if(|c| c == wanted).is_some());
        if found {
            *self = ahead;
        }
        found
    }

    fn at_line_end(&self) -> bool {
        matches!(self.text.as_bytes().get(self.offset), None | Some(b'\n' | b'\r'))
    }

    fn skip_space(&mut self) {
        while let Some(c) = self.take_if(|c| matches!(c, ' ' | '\t' | '\n' | '\r' | '#')) {
            if c == '#' {
                self.offset = self.text[self.offset..]
                    .find(['\n', '\r'])
                    .map_or(self.text.len(), |end| self.offset + end);
            }
        }
    }

    fn skip_annotation(&mut self, open: Location) -> Outcome<()> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.token()?.0 {
                Token::Mark("[") => depth += 1,
                Token::Mark("]") => depth -= 1,
                Token::End => return Err(Fault::new(open, "this `[` has no `]`")),
                _ => {}
            }
        }
        Ok(())
    }

    fn token(&mut self) -> Outcome<(Token, Location)> {
        self.skip_space();
        let start = self.offset;
        let Some((first, _)) = self.peek() else {
            return Ok((Token::End, Location::new(self.file, start, start)));
        };
        let is_quote = matches!(first, '"' | '\'');
        let token =
            if is_quote { self.literal(first) } else { self.word().or_else(|| self.mark()) };
        let at = Location::new(self.file, start, self.offset);
        match token {
            Some(token) => Ok((token, at)),
            None if is_quote => Err(Fault::new(at, "this string has no closing quote")),
            None => {
                let shown = first.escape_debug();
                let message = format!("`{shown}` has no meaning in RELAX NG's compact syntax");
                Err(Fault::new(at, message))
            }
        }
    }

    fn mark(&mut self) -> Option<Token> {
        MARKS.iter().find(|mark| self.eat(mark)).map(|mark| Token::Mark(mark))
    }

    fn name(&mut self) -> Option<SmolStr> {
        let first = self.take_if(|c| is_name_start(c) && c != ':')?;
        let rest = std::iter::from_fn(|| self.take_if(|c| is_name_char(c) && c != ':'));
        Some(std::iter::once(first).chain(rest).collect())
    }

    fn word(&mut self) -> Option<Token> {
        let mut ahead = *self;
        let quoted = ahead.eat("\\");
        let name = ahead.name()?;
        *self = ahead;
        if ahead.eat(":")
            && let Some(local) = if ahead.eat("*") { Some("*".into()) } else { ahead.name() }
        {
            *self = ahead;
            return Some(Token::Prefixed(name, local));
        }
        let keyword = KEYWORDS.iter().find(|&&keyword| !quoted && name == keyword);
        Some(keyword.map_or(Token::Identifier(name), |keyword| Token::Keyword(keyword)))
    }

    fn literal(&mut self, quote: char) -> Option<Token> {
        let (triple, single) = if quote == '"' { ("\"\"\"", "\"") } else { ("'''", "'") };
        let delimiter = [triple, single].into_iter().find(|delimiter| self.eat(delimiter))?;
        let mut value = String::new();
        while !self.eat(delimiter) {
            if !self.at_line_end() {
                value.push(self.take_if(|_| true)?);
            } else if delimiter == triple && (self.eat("\r\n") || self.eat("\r") || self.eat("\n"))
            {
                value.push('\n');
            } else {
                return None;
            }
        }
        Some(Token::Literal(value))
    }
}
