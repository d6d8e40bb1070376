//! Character and entity references (ISO 8879, clauses 9.4 and 9.5).

use super::{Naming, line_end_length};
use crate::{Code, Fault, Span, xml};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    Character(char),
    /// `&#RS;`
    RecordStart,
    Entity(Span),
    Broken(Fault),
}

impl Reference {
    /// The same reference in XML's terms, where a record start is a line feed.
    pub fn into_xml(self) -> xml::Reference {
        match self {
            Reference::Character(c) => xml::Reference::Character(c),
            Reference::RecordStart => xml::Reference::Character('\n'),
            Reference::Entity(name) => xml::Reference::Entity(name),
            Reference::Broken(fault) => xml::Reference::Broken(fault),
        }
    }
}

/// The end of a reference whose name ends at `at`: `;` or a line end closes it, and may be left
/// out.
#[inline]
pub fn reference_close(text: &str, at: usize) -> usize {
    at + if text.as_bytes().get(at) == Some(&b';') { 1 } else { line_end_length(text, at) }
}

impl Naming {
    /// Scans from `&`, and gives the end too. `None` if the `&` is plain text.
    pub fn reference(self, text: &str, at: usize) -> Option<(Reference, usize)> {
        if !text[at + 1..].starts_with('#') {
            let end = self.name_end(text, at + 1);
            if end == at + 1 {
                return None;
            }
            return Some((Reference::Entity(Span::new(at + 1, end)), reference_close(text, end)));
        }
        let digits = text[at + 2..].bytes().take_while(u8::is_ascii_digit).count();
        let end = if digits > 0 { at + 2 + digits } else { self.name_end(text, at + 2) };
        let broken = |message: String| {
            Reference::Broken(Fault::new(Code::MalformedReference, at, end, message))
        };
        let found = match text[at + 2..end].to_ascii_uppercase().as_str() {
            "" => return None,
            "RS" => Reference::RecordStart,
            "RE" => Reference::Character('\n'),
            "SPACE" => Reference::Character(' '),
            "TAB" => Reference::Character('\t'),
            number if digits > 0 => match number.parse().ok().and_then(char::from_u32) {
                Some(c) => Reference::Character(c),
                None => broken(format!("there is no character number {number}")),
            },
            name => broken(advice_for_unknown_name(name)),
        };
        Some((found, reference_close(text, end)))
    }
}

/// What to write in place of `&#NAME;`. `name` is in upper case.
fn advice_for_unknown_name(name: &str) -> String {
    match name.strip_prefix('X').and_then(|hex| u32::from_str_radix(hex, 16).ok()) {
        Some(number) => format!("SGML has no hexadecimal references; write `&#{number};`"),
        None => "a character reference is written as `&#233;`; for a plain `&`, write `&amp;`"
            .to_owned(),
    }
}
