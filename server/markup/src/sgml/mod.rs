//! Scanners for the tokens of SGML (ISO 8879), in the concrete syntax that OpenSP implies when a document has no
//! SGML declaration: the reference syntax, with OMITTAG and SHORTTAG.

mod misc;
mod reference;
mod tag;

pub use misc::{Status, character_faults, comment, first_wide_character, ignored_section_end, instruction};
pub use reference::{Reference, reference, reference_close};
pub use tag::{RawAttribute, StartTag, end_tag, start_tag};

#[inline]
pub fn is_name_char(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'.'
}

/// The end of the run of name characters that starts at `at`.
#[inline]
pub fn token_end(text: &str, at: usize) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|&&byte| is_name_char(byte)).count()
}

/// The end of the name that starts at `at`, or `at` if none does.
#[inline]
pub fn name_end(text: &str, at: usize) -> usize {
    if text.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic) { token_end(text, at) } else { at }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_end(text, 0) == text.len()
}

pub fn is_token(text: &str) -> bool {
    !text.is_empty() && token_end(text, 0) == text.len()
}

/// The length of the line end at `at`, or 0.
#[inline]
pub fn line_end_length(text: &str, at: usize) -> usize {
    match &text.as_bytes()[at..] {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}
