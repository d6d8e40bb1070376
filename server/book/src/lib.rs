//! Books: finding a file's main file, reading catalogs, parsing incrementally, and checking across files.
//!
//! A [`Workspace`] holds open files and gives each a [`Book`], a snapshot with a tree of [`Node`]s, an index of
//! [`Occurrence`]s, and diagnostics. The disk is reached only through [`Disk`].

mod address;
mod ahead;
mod assets;
mod book;
mod catalog;
mod checks;
mod chunk;
pub mod config;
mod diagnostics;
mod discovery;
mod disk;
mod expand;
mod files;
mod finder;
#[cfg(feature = "fixture")]
pub mod fixture;
mod head;
mod index;
mod library;
mod loader;
mod namespace;
mod occurrence;
mod options;
mod parse;
mod place;
mod prolog;
mod setup;
mod sync;
mod titles;
mod tree;
mod trial;
mod update;
mod workspace;

pub use address::{escape_path, normalize, relative_path};
pub use assets::IMAGE_EXTENSIONS;
pub use book::Book;
pub use chunk::NameKind;
pub use disk::{Disk, EntryKind, MemoryDisk, RealDisk, Stamp};
pub use namespace::Namespace;
pub use occurrence::Occurrence;
pub use options::Options;
pub use parse::LINK_ATTRIBUTES;
pub use parse::xml::pointer::ids as pointer_ids;
pub use place::{Allowed, Place};
pub use prolog::Dialect;
pub use tree::{Attribute, Edge, Node, NodeKind, Walk};
pub use workspace::Workspace;
