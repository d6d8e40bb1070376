//! Scanners for the tokens of SGML (ISO 8879), in the concrete syntax that OpenSP implies when a
//! document has no SGML declaration: the reference syntax, with OMITTAG and SHORTTAG. Those that
//! read names are methods of [`Naming`]; the functions of the same names here use its default.

mod misc;
mod naming;
mod reference;
mod tag;

pub use misc::{
    Status, character_faults, comment, first_wide_character, ignored_section_end, instruction,
};
pub use naming::Naming;
pub use reference::{Reference, reference_close};
pub use tag::{RawAttribute, StartTag};

use crate::{Fault, Span};

pub fn is_name_char(byte: u8) -> bool {
    Naming::default().is_name_char(byte)
}

pub fn token_end(text: &str, at: usize) -> usize {
    Naming::default().token_end(text, at)
}

pub fn name_end(text: &str, at: usize) -> usize {
    Naming::default().name_end(text, at)
}

pub fn is_name(text: &str) -> bool {
    Naming::default().is_name(text)
}

pub fn is_token(text: &str) -> bool {
    Naming::default().is_token(text)
}

pub fn reference(text: &str, at: usize) -> Option<(Reference, usize)> {
    Naming::default().reference(text, at)
}

pub fn start_tag(
    text: &str,
    at: usize,
    attributes: &mut Vec<RawAttribute>,
    faults: &mut Vec<Fault>,
) -> StartTag {
    Naming::default().start_tag(text, at, attributes, faults)
}

pub fn end_tag(text: &str, at: usize, faults: &mut Vec<Fault>) -> (Span, usize) {
    Naming::default().end_tag(text, at, faults)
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
