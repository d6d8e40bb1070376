//! The disk, addresses, and the texts of files. This crate knows nothing of markup's structure, or
//! of what may be read.

mod address;
mod disk;
mod names;
mod store;
mod watch;

pub use address::{Address, escape_path, has_scheme, normalize, rebase, relative_path};
pub use disk::{Disk, EntryKind, MemoryDisk, Probe, RealDisk, Stamp};
pub use names::{file_name, has_extension, is_markup_name};
pub use store::{Files, ReadError};
pub use watch::Watcher;
