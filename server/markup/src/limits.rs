//! Bounds on what a document can make us do. `docs/limits.md` states them for users.

/// The size of one file on disk.
pub const FILE_BYTES: u64 = 256 << 20;
/// Elements open at once.
pub const ELEMENT_DEPTH: usize = 500;
/// Entities and includes open at once, and groups nested in one content model.
pub const ENTITY_DEPTH: usize = 64;
/// What one reference to an internal entity may expand to.
pub const EXPANSION_BYTES: usize = 8 << 20;
/// What all the parameter entities of one DTD may expand to.
pub const DTD_EXPANSION_BYTES: usize = 64 << 20;
/// The memory for a book's tree: this much, and [`TREE_BYTES_PER_SOURCE_BYTE`] for each byte of its
/// files.
pub const TREE_BYTES: usize = 64 << 20;
pub const TREE_BYTES_PER_SOURCE_BYTE: usize = 40;
/// States in the automaton of one content model.
pub const MODEL_STATES: usize = 10_000;
/// Attributes in one start tag.
pub const ATTRIBUTES: usize = 1_000;
/// Diagnostics in one book, after which checking stops.
pub const FAULTS: usize = 20_000;
/// The stack of a thread that walks a book's tree, which may recurse to [`ELEMENT_DEPTH`].
pub const STACK_BYTES: usize = 32 << 20;
