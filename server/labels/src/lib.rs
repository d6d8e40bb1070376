//! What a book says that its writers did not type: numbers, generated words, and the text of
//! cross-references, each in the language of its place. This crate knows no output format.

mod anchors;
mod language;
mod numbers;
mod people;
mod plain;
mod words;
mod xref;

pub use language::{is_right_to_left, language, normal_tag, own_language};
pub use numbers::{Labels, children_of, format_number, numeration, running_objects};
pub use people::{NAME_PARTS, name_parts, separator_before};
pub use plain::neighbour_text;
pub use words::Words;
pub use xref::{
    Piece, beside_title, citation_key, href, kind, qanda_style, short_title, target_id, title,
};
