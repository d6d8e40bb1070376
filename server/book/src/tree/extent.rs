//! The size of an element, without a walk through it.

use super::Node;

impl Node<'_> {
    /// How many bytes of source the node spans, with the files that it includes.
    pub fn extent(self) -> usize {
        let end = self.end();
        let slots = &self.book.slots[self.slot as usize..end.slot as usize];
        let before_last: usize = slots.iter().map(|slot| (slot.end - slot.start) as usize).sum();
        (before_last + end.event().span.end as usize).saturating_sub(self.event().span.start as usize)
    }
}
