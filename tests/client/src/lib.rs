//! A language client for the tests and the benchmark, which drives the real binary over stdio in a
//! temporary project. It panics when the server ends early or breaks the protocol.

mod client;
mod project;
mod text;

pub use client::Client;
pub use project::{Project, file_uri};
pub use text::{apply_edits, offset_of, position_of};
