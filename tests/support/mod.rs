//! A language client for tests, which drives the real binary over stdio in a temporary project.
#![allow(dead_code, reason = "each test binary uses its own part")]

mod client;
mod project;
mod text;

#[allow(unused_imports, reason = "each test binary uses its own part")]
pub use {
    client::Client,
    project::Project,
    text::{apply_edits, offset_of, position_of},
};
