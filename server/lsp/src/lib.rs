//! The language server: the protocol, position encodings and scheduling. Features are computed in
//! `ide`.
//!
//! One thread reads messages and applies edits in their order, one owns the [`book::Workspace`] and
//! publishes diagnostics, and one writes. Requests are answered from snapshots, on a pool.

mod abilities;
mod analysis;
mod attention;
mod client;
mod document;
mod extensions;
mod features;
mod log;
mod positions;
mod progress;
mod proofreader;
mod routes;
mod server;
mod settings;
mod snapshot;
mod syntax;
mod transport;
mod uris;

pub use log::log_to_editor;
pub use transport::{Ending, serve};
