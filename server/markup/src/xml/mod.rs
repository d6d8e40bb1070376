//! Scanners for the tokens of XML 1.0. Each starts at a token's first byte, always makes progress,
//! and after a fault ends the token where the author most likely meant it to end.

mod ahead;
mod declaration;
mod misc;
mod pointer;
mod reference;
mod tag;
pub mod write;

pub use ahead::UnmatchedEndTags;
pub use declaration::{Declaration, declaration};
pub use misc::{Delimited, cdata, character_faults, comment, instruction};
pub use pointer::pointer_ids;
pub use reference::{Reference, predefined, reference};
pub use tag::{Closing, RawAttribute, Tag, end_tag, start_tag};
