//! Translating a book through PO files, with the messages of itstool.
//!
//! A book is cut into *units*, each the source of one message. [`extract`] writes those as a
//! template. [`Translation`] puts a [`Po`] file's texts in their place and parses the result, so
//! that each is checked where it really stands. [`compare`] is for translations that are kept as a
//! parallel tree.

mod catalog;
mod check;
mod completion;
mod content;
mod extract;
mod its;
mod language;
mod locate;
mod merge;
mod parallel;
mod po;
#[cfg(test)]
mod tests;
mod translation;
mod units;

pub use completion::Completion;
pub use extract::{Template, extract};
pub use its::{RuleFile, RuleFileError};
pub use locate::find_books;
pub use merge::Counts;
pub use parallel::{Difference, Side, Tree, compare, original_of};
pub use po::{PO_EXTENSIONS, Po, is_po_file};
pub use translation::{MergeOptions, Merged, Translation, is_translatable, merge};
