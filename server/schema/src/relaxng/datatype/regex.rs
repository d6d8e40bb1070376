//! XML Schema's regular expressions (part 2, appendix F), translated for the `regex` crate.

use std::iter::Peekable;
use std::str::Chars;
use std::sync::OnceLock;

use super::error::DatatypeError;

const NAME_START: &str = concat!(
    r"A-Za-z:_\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D",
    r"\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}",
);
const NAME_REST: &str = r"0-9.\-\xB7\u0300-\u036F\u203F\u2040";

const BLOCKS: &[(&str, &str)] = &[
    ("IsBasicLatin", r"\x00-\x7F"),
    ("IsLatin-1Supplement", r"\x80-\xFF"),
    ("IsLatinExtended-A", r"\u0100-\u017F"),
    ("IsLatinExtended-B", r"\u0180-\u024F"),
    ("IsGreek", r"\u0370-\u03FF"),
    ("IsCyrillic", r"\u0400-\u04FF"),
    ("IsHebrew", r"\u0590-\u05FF"),
    ("IsArabic", r"\u0600-\u06FF"),
    ("IsGeneralPunctuation", r"\u2000-\u206F"),
    ("IsHiragana", r"\u3040-\u309F"),
    ("IsKatakana", r"\u30A0-\u30FF"),
    ("IsCJKUnifiedIdeographs", r"\u4E00-\u9FFF"),
    ("IsHangulSyllables", r"\uAC00-\uD7A3"),
];

/// Compiled on first use. One that names another block, or is too large to compile, allows
/// everything: a false error would be worse than a missed one.
#[derive(Debug)]
pub struct Regex {
    translated: Option<String>,
    compiled: OnceLock<Option<regex::Regex>>,
}

impl Regex {
    pub fn new(written: &str) -> Result<Regex, DatatypeError> {
        let mut translator =
            Translator { rest: written.chars().peekable(), has_unknown_block: false };
        let translated = translator
            .translate()
            .filter(|it| regex_syntax::ast::parse::Parser::new().parse(it).is_ok());
        let translated = translated.ok_or_else(|| DatatypeError::InvalidRegex(written.into()))?;
        let translated = (!translator.has_unknown_block).then(|| format!("^(?:{translated})$"));
        Ok(Regex { translated, compiled: OnceLock::new() })
    }

    pub fn matches(&self, text: &str) -> bool {
        let compiled =
            self.compiled.get_or_init(|| regex::Regex::new(self.translated.as_ref()?).ok());
        compiled.as_ref().is_none_or(|regex| regex.is_match(text))
    }
}

struct Translator<'a> {
    rest: Peekable<Chars<'a>>,
    has_unknown_block: bool,
}

/// What ends a group of characters in a class.
#[derive(PartialEq, Eq)]
enum GroupEnd {
    /// `]`
    Close,
    /// `-[`
    Subtraction,
}

fn literal(c: char) -> String {
    regex_syntax::escape(c.encode_utf8(&mut [0; 4]))
}

impl Translator<'_> {
    fn translate(&mut self) -> Option<String> {
        let mut out = String::new();
        while let Some(c) = self.rest.next() {
            out += &match c {
                '\\' => self.escape()?,
                '[' => self.class()?,
                '.' => r"[^\n\r]".to_owned(),
                '(' if self.rest.peek() == Some(&'?') => return None,
                '^' | '$' => literal(c),
                _ => c.to_string(),
            };
        }
        Some(out)
    }

    /// Follows a `[`. `[^a-[b]]` takes `b` from `[^a]`, so each group gets brackets of its own.
    fn class(&mut self) -> Option<String> {
        let mut out = String::new();
        let mut open = 0;
        loop {
            open += 1;
            out += if self.rest.next_if_eq(&'^').is_some() { "[[^" } else { "[[" };
            if self.group(&mut out)? == GroupEnd::Close {
                break;
            }
            out += "]--";
        }
        (1..open).try_for_each(|_| self.rest.next_if_eq(&']').map(drop))?;
        Some(out + &"]".repeat(open + 1))
    }

    fn group(&mut self, out: &mut String) -> Option<GroupEnd> {
        let mut may_start_range = false;
        loop {
            let item = match self.rest.next()? {
                ']' => return Some(GroupEnd::Close),
                '-' if self.rest.next_if_eq(&'[').is_some() => return Some(GroupEnd::Subtraction),
                '-' if may_start_range && self.rest.peek() != Some(&']') => "-".to_owned(),
                '\\' => self.escape()?,
                c => literal(c),
            };
            may_start_range = item != "-" && !item.starts_with('[');
            *out += &item;
        }
    }

    fn escape(&mut self) -> Option<String> {
        let c = self.rest.next()?;
        let members = match c.to_ascii_lowercase() {
            _ if matches!(c, 'n' | 'r' | 't') => return Some(format!("\\{c}")),
            _ if c.is_ascii_punctuation() => return Some(literal(c)),
            's' => r" \t\n\r".to_owned(),
            'd' => r"\p{Nd}".to_owned(),
            'w' => r"\p{L}\p{M}\p{N}\p{S}".to_owned(),
            'i' => NAME_START.to_owned(),
            'c' => format!("{NAME_START}{NAME_REST}"),
            'p' => self.property()?,
            _ => return None,
        };
        Some(format!("[{}{members}]", if c.is_ascii_uppercase() { "^" } else { "" }))
    }

    fn property(&mut self) -> Option<String> {
        self.rest.next_if_eq(&'{')?;
        let name: String = std::iter::from_fn(|| self.rest.next_if(|&c| c != '}')).collect();
        self.rest.next()?;
        if name.starts_with("Is") {
            let block = BLOCKS.iter().find(|(known, _)| *known == name);
            self.has_unknown_block |= block.is_none();
            return Some(block.map_or("a", |(_, range)| range).to_owned());
        }
        let category = format!("\\p{{gc={name}}}");
        regex_syntax::parse(&category).is_ok().then_some(category)
    }
}
