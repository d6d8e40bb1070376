//! What an element spans, found sooner than by a walk through it.

use super::Node;
use crate::chunk::{EventKind, NameKind, flag};
use markup::namespace;

impl<'a> Node<'a> {
    /// How many bytes of source the node spans, with the files that it includes.
    pub fn extent(self) -> usize {
        let end = self.end();
        let slots = &self.book.slots[self.slot as usize..end.slot as usize];
        let before_last: usize = slots.iter().map(|slot| (slot.end - slot.start) as usize).sum();
        (before_last + end.event().span.end as usize)
            .saturating_sub(self.event().span.start as usize)
    }

    /// The elements with an id, of this one and those under it, in document order.
    pub fn identified(self) -> impl Iterator<Item = Node<'a>> {
        let end = self.end();
        let marked = (self.slot as usize..=end.slot as usize).flat_map(move |at| {
            let marks = self.book.slots[at].chunk.content.marks.iter();
            marks
                .filter(|mark| mark.kind == NameKind::Id)
                .map(move |mark| self.book.node(at, mark.event))
        });
        marked.filter(move |node| (self..=end).contains(node))
    }

    /// The elements whose names pass a test, of this one and those under it, in document order.
    pub fn named(self, wanted: impl Fn(&str) -> bool + Copy) -> impl Iterator<Item = Node<'a>> {
        let end = self.end();
        let in_slot = move |at: usize| {
            let slot = &self.book.slots[at];
            let starts = slot
                .chunk
                .content
                .events
                .iter()
                .zip(0..)
                .filter(|(event, _)| matches!(event.kind, EventKind::Start(_)));
            let found = starts.filter(move |(event, _)| {
                let name = slot.data(event);
                wanted(if event.flags & flag::PREFIXED == 0 {
                    name
                } else {
                    namespace::split(name).1
                })
            });
            found.map(move |(_, index)| self.book.node(at, index))
        };
        let found = (self.slot as usize..=end.slot as usize).flat_map(in_slot);
        found.filter(move |node| (self..=end).contains(node) && !node.is_excluded())
    }
}
