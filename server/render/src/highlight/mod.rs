//! Syntax colouring by comments, strings, numbers and keywords. It has no tables to build, so it
//! starts at once.

mod languages;

use std::ops::Range;

use crate::html::has_word;
use languages::{LANGUAGES, Language, MARKUP};

pub(crate) struct Token {
    pub range: Range<usize>,
    pub class: &'static str,
}

/// The language of a listing that names none, if its first characters leave no doubt.
fn evident_language(text: &str) -> Option<&'static str> {
    let first = text.trim_start().lines().next()?;
    match first.strip_prefix("#!") {
        Some(program) => ["python", "perl", "sh"].into_iter().find(|name| program.contains(name)),
        None if first.starts_with("#include") => Some("c"),
        None if first.starts_with("<?php") => Some("php"),
        None => (first.starts_with(['<'])
            && (text.contains("</") || first.starts_with("<!DOCTYPE")))
        .then_some("xml"),
    }
}

/// The coloured stretches of a text, in order.
pub(crate) fn tokens(language: Option<&str>, text: &str) -> Vec<Token> {
    let Some(name) = language.or_else(|| evident_language(text)).map(str::to_ascii_lowercase)
    else {
        return Vec::new();
    };
    match LANGUAGES.iter().find(|language| has_word(language.names, &name)) {
        Some(language) => scan(text, |at| language.token(text, at)),
        None if has_word(MARKUP, &name) => {
            let mut in_tag = false;
            scan(text, |at| markup_token(&text[at..], &mut in_tag))
        }
        None => Vec::new(),
    }
}

/// `next` gives the class, which may be empty, and the length of what starts at an offset.
fn scan(text: &str, mut next: impl FnMut(usize) -> (&'static str, usize)) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let (class, length) = next(at);
        let end = text.ceil_char_boundary(at + length.max(1));
        if !class.is_empty() {
            tokens.push(Token { range: at..end, class });
        }
        at = end;
    }
    tokens
}

fn word_length(text: &str, also: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_' && !also.contains(c)).unwrap_or(text.len())
}

/// The length up to the end of `close`, which is sought from `from` on, or else the whole.
fn length_through(text: &str, from: usize, close: &str) -> usize {
    text[from..].find(close).map_or(text.len(), |at| from + at + close.len())
}

/// A string that does not end on its line is taken for an apostrophe.
fn string_length(text: &str) -> Option<usize> {
    if let Some(triple) = ["\"\"\"", "'''"].into_iter().find(|triple| text.starts_with(triple)) {
        return Some(length_through(text, 3, triple));
    }
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at).filter(|&&byte| byte != b'\n')? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

impl Language {
    fn token(&self, text: &str, at: usize) -> (&'static str, usize) {
        let rest = &text[at..];
        let first = text.as_bytes()[at];
        let after_space = at == 0 || text.as_bytes()[at - 1].is_ascii_whitespace();
        let word = &rest[..word_length(rest, "")];
        if first.is_ascii_digit() {
            ("hl-number", rest[..word_length(rest, ".")].trim_end_matches('.').len())
        } else if !word.is_empty() {
            let is_word = |known: &str| {
                if self.ignores_case { known.eq_ignore_ascii_case(word) } else { known == word }
            };
            (
                if self.keywords.split_ascii_whitespace().any(is_word) { "hl-keyword" } else { "" },
                word.len(),
            )
        } else if after_space && self.line_comments.iter().any(|open| rest.starts_with(open)) {
            ("hl-comment", rest.find('\n').unwrap_or(rest.len()))
        } else if let Some((open, close)) =
            self.block_comment.filter(|(open, _)| rest.starts_with(open))
        {
            ("hl-comment", length_through(rest, open.len(), close))
        } else if self.quotes.as_bytes().contains(&first) {
            string_length(rest).map_or(("", 1), |length| ("hl-string", length))
        } else if self.sigil == Some(first) && word_length(&rest[1..], "") > 0 {
            ("hl-name", 1 + word_length(&rest[1..], ""))
        } else {
            ("", 1)
        }
    }
}

fn markup_token(rest: &str, in_tag: &mut bool) -> (&'static str, usize) {
    let opener =
        ["</", "<?", "<!", "<"].into_iter().find(|opener| rest.starts_with(opener)).map(str::len);
    let closer = [">", "/>", "?>"].into_iter().find(|closer| *in_tag && rest.starts_with(closer));
    let name = word_length(&rest[opener.unwrap_or(0)..], "-:.");
    if rest.starts_with("<!--") {
        ("hl-comment", length_through(rest, 4, "-->"))
    } else if let Some(opener) = opener {
        *in_tag = name > 0;
        (if *in_tag { "hl-keyword" } else { "" }, opener + name)
    } else if let Some(closer) = closer {
        *in_tag = false;
        ("hl-keyword", closer.len())
    } else if *in_tag && rest.starts_with(['"', '\'']) {
        ("hl-string", length_through(rest, 1, &rest[..1]))
    } else {
        (if *in_tag && name > 0 { "hl-name" } else { "" }, name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coloured(language: Option<&str>, text: &str) -> String {
        let describe = |token: Token| format!("{}:{}", &token.class[3..], &text[token.range]);
        tokens(language, text).into_iter().map(describe).collect::<Vec<_>>().join(" | ")
    }

    #[test]
    fn code_is_told_from_comments_and_strings() {
        let c = coloured(Some("C"), "#if x2 /* if */ return \"a\\\"é\" + 12; // it's");
        assert_eq!(
            c,
            "name:#if | comment:/* if */ | keyword:return | string:\"a\\\"é\" | number:12 | comment:// it's"
        );
        assert_eq!(coloured(None, "#!/bin/sh\necho don't $x a#b"), "comment:#!/bin/sh | name:$x");
        assert_eq!(
            coloured(Some("xml"), "<a b='>'>c < é</a>"),
            "keyword:<a | name:b | string:'>' | keyword:> | keyword:</a | keyword:>"
        );
        assert_eq!(coloured(None, "if (unknown) return"), "");
    }
}
