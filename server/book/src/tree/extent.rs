//! What an element spans, found without a walk through it.

use super::Node;
use crate::chunk::NameKind;

impl<'a> Node<'a> {
    /// How many bytes of source the node spans, with the files that it includes.
    pub fn extent(self) -> usize {
        let end = self.end();
        let slots = &self.book.slots[self.slot as usize..end.slot as usize];
        let before_last: usize = slots.iter().map(|slot| (slot.end - slot.start) as usize).sum();
        (before_last + end.event().span.end as usize).saturating_sub(self.event().span.start as usize)
    }

    /// The elements with an id, of this one and those under it, in document order.
    pub fn identified(self) -> impl Iterator<Item = Node<'a>> {
        let end = self.end();
        let marked = (self.slot as usize..=end.slot as usize).flat_map(move |at| {
            let marks = self.book.slots[at].chunk.content.marks.iter();
            marks.filter(|mark| mark.kind == NameKind::Id).map(move |mark| self.book.node(at, mark.event))
        });
        marked.filter(move |node| (self..=end).contains(node))
    }
}
