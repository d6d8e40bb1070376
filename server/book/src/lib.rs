//! Books: finding a file's main file, parsing incrementally, and checking across files.
//!
//! A [`Workspace`] holds open files and gives each a [`Book`], a snapshot with a tree of [`Node`]s,
//! an index of [`Occurrence`]s, and diagnostics. The disk is reached only through [`Disk`].
//!
//! Each module uses only those before it in this order: `prolog`, `chunk`, `parse`, `index`,
//! `book`, `tree`, `repository`, `assembly`, `checks`, `incremental`, `workspace`, `fixture`.

mod assembly;
mod book;
mod checks;
mod chunk;
#[cfg(feature = "fixture")]
pub mod fixture;
mod incremental;
mod index;
mod parse;
mod prolog;
mod repository;
mod tree;
mod workspace;

pub use book::Book;
pub use chunk::NameKind;
pub use files::{Disk, EntryKind, MemoryDisk, RealDisk, Stamp, Watcher};
pub use files::{escape_path, normalize, relative_path};
pub use incremental::{Allowed, Place};
pub use markup::namespace::Namespace;
pub use markup::xml::pointer_ids;
pub use project::{Baseline, BaselineChoice, BaselineError, IMAGE_EXTENSIONS, Options, config};
pub use prolog::{Dialect, Speculation, Tuning};
pub use repository::{Neighbour, Olink, OlinkTarget};
pub use tree::{Attribute, Edge, Node, NodeKind, Occurrence, Walk};
pub use vocabulary::LINK_ATTRIBUTES;
pub use workspace::{Explanation, Guesses, Surroundings, Workspace};
