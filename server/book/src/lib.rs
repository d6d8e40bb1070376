//! Books: finding a file's main file, parsing incrementally, and checking across files.
//!
//! A [`Workspace`] holds open files and gives each a [`Book`], a snapshot with a tree of [`Node`]s, an index of
//! [`Occurrence`]s, and diagnostics. The disk is reached only through [`Disk`].

mod ahead;
mod assembly;
mod assets;
mod book;
mod checks;
mod chunk;
mod diagnostics;
mod expand;
mod explain;
mod finder;
#[cfg(feature = "fixture")]
pub mod fixture;
mod gap;
mod inclusions;
mod index;
mod library;
mod neighbours;
mod occurrence;
mod parse;
mod place;
mod prolog;
mod titles;
mod tree;
mod trial;
mod update;
mod workspace;

pub use book::Book;
pub use chunk::NameKind;
pub use files::{Disk, EntryKind, MemoryDisk, RealDisk, Stamp};
pub use files::{escape_path, normalize, relative_path};
pub use markup::namespace::Namespace;
pub use occurrence::Occurrence;

pub use explain::{Explanation, Guesses};
pub use markup::xml::pointer_ids;
pub use neighbours::Neighbour;
pub use place::{Allowed, Place};
pub use project::{Baseline, BaselineChoice, BaselineError, IMAGE_EXTENSIONS, Options, config};
pub use prolog::Dialect;
pub use tree::{Attribute, Edge, Node, NodeKind, Walk};
pub use vocabulary::LINK_ATTRIBUTES;
pub use workspace::Workspace;
