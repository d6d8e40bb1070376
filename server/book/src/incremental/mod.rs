//! Running the parser: a book's first parse, its updates after edits, and trials of edits not yet
//! made.

mod declarations;
mod further;
mod id_fixup;
mod images;
mod old_slots;
mod place;
mod selector;
mod speculative;
mod trial;
mod update;

use std::sync::Arc;

use markup::Source;

use crate::chunk::state::{Halt, ParseState};
use crate::chunk::{Content, Slot};
use crate::parse::Parser;
use crate::prolog::Context;
use selector::Documents;

pub use place::{Allowed, Place};

/// Makes the chunks of one book on one thread.
struct Chunker<'a> {
    context: Context,
    documents: &'a Documents,
    /// Buffers that each chunk's parser borrows.
    scratch: Content,
}

impl<'a> Chunker<'a> {
    fn new(context: &Context, documents: &'a Documents) -> Chunker<'a> {
        Chunker { context: context.clone(), documents, scratch: Content::default() }
    }

    /// The chunk that starts where `wanted` does, and ends at the first tag from its end on.
    fn chunk(
        &mut self,
        source: &Arc<Source>,
        wanted: std::ops::Range<usize>,
        entry: Arc<ParseState>,
        halt: Halt,
    ) -> Slot {
        let state = ParseState { halt, ..ParseState::clone(&entry) };
        let start = source.text.floor_char_boundary(wanted.start);
        let parser = Parser::new(&self.context, self.documents, source, state, start);
        let mut slot = parser.chunk(entry, wanted.end, &mut self.scratch);
        images::resolve(&self.context, &mut slot);
        slot
    }
}
