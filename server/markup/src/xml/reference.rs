//! Character and entity references (XML 1.0, section 4.1).

use crate::chars::{is_char, name_end, token_end};
use crate::{Code, Fault, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    Character(char),
    Entity(Span),
    /// The text that was scanned stands for itself.
    Broken(Fault),
}

/// The character of one of the five entities that need no declaration.
#[inline]
pub fn predefined(name: &str) -> Option<char> {
    match name {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => None,
    }
}

/// Scans from `&`, and gives the end too.
#[inline]
pub fn reference(text: &str, at: usize) -> (Reference, usize) {
    let bytes = text.as_bytes();
    if bytes.get(at + 1) == Some(&b'#') {
        return character(text, at);
    }
    let end = name_end(text, at + 1);
    if end > at + 1 && bytes.get(end) == Some(&b';') {
        return (Reference::Entity(Span::new(at + 1, end)), end + 1);
    }
    let fault = if end > at + 1 {
        let message =
            format!("`{}` lacks its closing `;`; for a plain `&`, write `&amp;`", &text[at..end]);
        Fault::new(Code::MalformedReference, at, end, message)
    } else {
        Fault::new(Code::UnescapedCharacter, at, end, "write a plain `&` as `&amp;`")
    };
    (Reference::Broken(fault), end)
}

fn character(text: &str, at: usize) -> (Reference, usize) {
    let digits_end = token_end(text, at + 2);
    let closed = text[digits_end..].starts_with(';');
    let end = digits_end + usize::from(closed);
    let digits = &text[at + 2..digits_end];
    let (digits, radix) = digits.strip_prefix('x').map_or((digits, 10), |digits| (digits, 16));
    let is_well_formed = closed && !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    let fault = if !is_well_formed {
        let message = "a character reference is written as `&#233;` or `&#xE9;`";
        Fault::new(Code::MalformedReference, at, end, message)
    } else if let Some(c) =
        u32::from_str_radix(digits, radix).ok().and_then(char::from_u32).filter(|&c| is_char(c))
    {
        return (Reference::Character(c), end);
    } else {
        let message = format!("`{}` is not a character that XML allows", &text[at..end]);
        Fault::new(Code::IllegalCharacter, at, end, message)
    };
    (Reference::Broken(fault), end)
}
