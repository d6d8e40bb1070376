//! Where a document's files are, and whether they may be read: configuration, catalogs and the sandbox.
//! This crate knows nothing of trees and books.

mod catalog;
pub mod config;
pub mod head;
mod loader;
mod options;
mod project;
mod sandbox;
mod search;
mod setup;
mod shape;

pub use loader::{Loader, unreadable};
pub use options::Options;
pub use project::Project;
pub use sandbox::{Sandbox, forbidden, is_system_path};
pub use search::{Search, markup_files, parent_document};
pub use setup::{Origin, Setup, SetupKey, Setups};
pub use shape::Shape;
