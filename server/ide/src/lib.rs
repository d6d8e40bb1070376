//! Editor features as plain functions of a book and an offset. This crate knows no protocol and no
//! disk.

mod attribute_specs;
mod commonness;
mod completion;
mod definition;
mod descriptions;
mod dormant;
mod folding;
mod hints;
mod hover;
mod inactive;
mod insertion;
mod links;
mod matching;
mod meanings;
mod names;
mod olink;
mod outline;
mod parsed;
mod prose;
mod references;
mod rename;
mod selection;
mod symbol;
mod tags;
mod target;
#[cfg(test)]
mod testing;

pub use completion::{Completions, Item, ItemKind, complete};
pub use definition::definition;
pub use folding::{Fold, folds};
pub use hints::link_texts;
pub use hover::hover;
pub use inactive::inactive_spans;
pub use insertion::Insertion;
pub use links::{Destination, links};
pub use meanings::{Meaning, meanings};
pub use outline::{Found, Heading, HeadingKind, outline, search};
pub use parsed::Parsed;
pub use prose::Prose;
pub use references::{Mention, highlights, reference_counts, references};
pub use rename::{Renamed, prepare_rename, rename};
pub use selection::selections;
pub use tags::{close_tag, tag_names};
