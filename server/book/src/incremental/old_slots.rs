//! The chunks from before an update, and the choice of which to keep.

use std::sync::Arc;

use markup::FileId;

use crate::chunk::Slot;
use crate::chunk::state::ParseState;

pub(super) struct OldSlots {
    /// In document order. Those that were kept have been taken out.
    slots: Vec<Option<Slot>>,
    /// Where to look next.
    cursor: usize,
    /// The slot before the cursor was kept, so the state is the one that the next began with.
    in_step: bool,
    chunk_bytes: usize,
}

pub(super) enum Lookup {
    Kept(Slot),
    /// A new chunk is needed, which had best end at this offset.
    ParseUpTo(usize),
}

impl OldSlots {
    pub fn new(slots: Vec<Slot>, chunk_bytes: usize) -> OldSlots {
        let slots = slots.into_iter().map(Some).collect();
        OldSlots { slots, cursor: 0, in_step: false, chunk_bytes }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// The index and start of a file's next clean slot that starts at or after `at`.
    fn next(&self, file: FileId, at: u32) -> Option<(usize, u32)> {
        (self.cursor..self.slots.len()).find_map(|index| {
            let slot = self.slots[index].as_ref()?;
            (!slot.dirty && slot.file == file && slot.start >= at).then_some((index, slot.start))
        })
    }

    /// Looks for the slot that starts just here in the present state.
    pub fn take(&mut self, file: FileId, at: u32, state: impl Fn() -> Arc<ParseState>) -> Lookup {
        let was_in_step = std::mem::take(&mut self.in_step);
        let mut next = self.next(file, at);
        if let Some((index, start)) = next
            && start == at
        {
            let follows_kept = was_in_step && index == self.cursor;
            self.cursor = index + 1;
            if let Some(slot) =
                self.slots[index].take_if(|slot| follows_kept || slot.chunk.entry == state())
            {
                self.in_step = true;
                return Lookup::Kept(slot);
            }
            next = self.next(file, at + 1);
        }
        // Ending where an old chunk starts gives that one the chance to be kept.
        let furthest = at as usize + self.chunk_bytes * 3 / 2;
        match next {
            Some((_, start)) if start as usize <= furthest => Lookup::ParseUpTo(start as usize),
            _ => Lookup::ParseUpTo(at as usize + self.chunk_bytes),
        }
    }

    pub fn into_unused(self) -> impl Iterator<Item = Slot> {
        self.slots.into_iter().flatten()
    }
}
