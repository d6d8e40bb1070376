//! Moving through the tree.

use markup::FileId;

use super::Node;
use crate::book::Book;
use crate::chunk::{Event, EventKind, NO_LINK, flag};

#[derive(Clone, Copy, Debug)]
pub enum Edge<'a> {
    /// Any node begins.
    Start(Node<'a>),
    /// The innermost open element ends.
    End,
}

impl<'a> Edge<'a> {
    pub fn start(self) -> Option<Node<'a>> {
        if let Edge::Start(node) = self { Some(node) } else { None }
    }
}

/// A walk in document order, which needs no recursion.
pub struct Walk<'a> {
    next: Option<Node<'a>>,
    /// `None` to go on to the end of the book.
    last: Option<Node<'a>>,
}

impl<'a> Iterator for Walk<'a> {
    type Item = Edge<'a>;

    #[inline]
    fn next(&mut self) -> Option<Edge<'a>> {
        loop {
            let node = self.next.filter(|node| self.last.is_none_or(|last| *node <= last))?;
            let event = node.event();
            if event.flags & flag::EXCLUDED == 0 {
                self.next = node.following_event();
                return Some(if event.kind == EventKind::End {
                    Edge::End
                } else {
                    Edge::Start(node)
                });
            }
            self.next = node.end().following_event();
        }
    }
}

impl Book {
    fn first_event(&self, slot: usize) -> Option<Node<'_>> {
        let skipped = self
            .slots
            .get(slot..)?
            .iter()
            .position(|slot| !slot.chunk.content.events.is_empty())?;
        Some(self.node(slot + skipped, 0))
    }

    /// The nodes outside all elements: the root and the comments around it. A fragment may have
    /// several elements.
    pub fn top_level(&self) -> impl Iterator<Item = Node<'_>> {
        std::iter::successors(self.first_event(0).and_then(Node::or_next_included), |node| {
            node.next_sibling()
        })
    }

    pub fn root(&self) -> Option<Node<'_>> {
        self.top_level().find(|node| node.is_element())
    }

    pub fn walk(&self) -> Walk<'_> {
        Walk { next: self.first_event(0), last: None }
    }

    /// Every element, in document order.
    pub fn all_elements(&self) -> impl Iterator<Item = Node<'_>> {
        self.walk().filter_map(Edge::start).filter(|node| node.is_element())
    }

    /// The nodes that start in a file, in order, excluded ones too. Of a file included twice, the
    /// first reading.
    pub fn nodes_in(&self, file: FileId) -> impl Iterator<Item = Node<'_>> {
        self.slots_of(file).flat_map(|slot| self.nodes_in_slot(slot))
    }

    /// About `count` nodes around a place, in document order, from whichever files hold them.
    pub fn nodes_around(
        &self,
        file: FileId,
        offset: usize,
        count: usize,
    ) -> impl Iterator<Item = Node<'_>> {
        let middle = self.slot_at(file, offset).unwrap_or(0);
        let size = |slot: usize| self.slots[slot].chunk.content.events.len();
        let mut taken = middle..middle;
        let mut events = 0;
        while events < count && taken.len() < self.slots.len() {
            let is_behind = taken.end - middle > middle - taken.start;
            if taken.start > 0 && (is_behind || taken.end == self.slots.len()) {
                taken.start -= 1;
                events += size(taken.start);
            } else {
                events += size(taken.end);
                taken.end += 1;
            }
        }
        taken.flat_map(|slot| self.nodes_in_slot(slot))
    }

    pub(crate) fn nodes_in_slot(&self, slot: usize) -> impl Iterator<Item = Node<'_>> {
        let events = self.slots[slot].chunk.content.events.iter().enumerate();
        events
            .filter(|(_, event)| event.kind != EventKind::End)
            .map(move |(index, _)| self.node(slot, index as u32))
    }

    /// The slots of a file's first whole reading, or else of its excerpts.
    pub(crate) fn slots_of(&self, file: FileId) -> impl Iterator<Item = usize> {
        let is_whole = self.index.is_parsed_whole(file);
        let mut reached = 0;
        let first = move |(_, slot): &(usize, &crate::chunk::Slot)| {
            let new =
                slot.file == file && slot.start >= reached && !(is_whole && slot.is_excerpt());
            reached = if new { slot.end } else { reached };
            new
        };
        self.slots.iter().enumerate().filter(first).map(|(index, _)| index)
    }

    /// The slot in which a cursor stands.
    pub(crate) fn slot_at(&self, file: FileId, offset: usize) -> Option<usize> {
        let holds = |&index: &usize| {
            let slot = &self.slots[index];
            slot.start as usize <= offset
                && (offset < slot.end as usize
                    || (offset == slot.end as usize && slot.exit == crate::chunk::Exit::Leave))
        };
        self.slots_of(file).find(holds)
    }

    /// The innermost element whose tags or content hold the byte at `offset`. It may start in
    /// another file, and it may be excluded. What an internal entity supplies is not looked into.
    pub fn element_at(&self, file: FileId, offset: usize) -> Option<Node<'_>> {
        let at = self.slot_at(file, offset)?;
        let slot = &self.slots[at];
        let events = &slot.chunk.content.events;
        let offset = offset as u32 - slot.start;
        let index = events.iter().position(|event| event.span.end > offset).unwrap_or(events.len());
        let depth = match events.get(index) {
            Some(event)
                if matches!(event.kind, EventKind::Start(_))
                    && event.span.start <= offset
                    && event.flags & flag::FROM_ENTITY == 0 =>
            {
                return Some(self.node(at, index as u32));
            }
            Some(event) if event.kind == EventKind::End => event.depth + 1,
            Some(event) => event.depth,
            None => slot.chunk.exit_state.depth,
        };
        self.open_at(at, index, depth.checked_sub(1)?)
    }
}

impl<'a> Node<'a> {
    #[inline]
    fn following_event(self) -> Option<Node<'a>> {
        if self.index as usize + 1 < self.content().events.len() {
            return Some(self.at(self.index + 1));
        }
        self.book.first_event(self.slot as usize + 1)
    }

    fn preceding_event(self) -> Option<Node<'a>> {
        if self.index > 0 {
            return Some(self.at(self.index - 1));
        }
        let slot = self.book.slots[..self.slot as usize]
            .iter()
            .rposition(|slot| !slot.chunk.content.events.is_empty())?;
        Some(self.book.node(slot, self.book.slots[slot].chunk.content.events.len() as u32 - 1))
    }

    /// This event as a node, or the first sibling after it that is not excluded.
    #[inline]
    fn or_next_included(self) -> Option<Node<'a>> {
        let node = if self.has(flag::EXCLUDED) { self.past_excluded()? } else { self };
        (node.event.kind != EventKind::End).then_some(node)
    }

    #[cold]
    fn past_excluded(mut self) -> Option<Node<'a>> {
        while self.has(flag::EXCLUDED) {
            self = self.end().following_event()?;
        }
        Some(self)
    }

    #[inline]
    pub fn first_child(self) -> Option<Node<'a>> {
        if self.is_element() { self.node_after(self.index) } else { None }
    }

    #[inline]
    pub fn next_sibling(self) -> Option<Node<'a>> {
        self.node_after(self.last_index())
    }

    /// The index of the node's last event, or [`NO_LINK`] if that is in a later chunk.
    #[inline]
    fn last_index(self) -> u32 {
        if matches!(self.event.kind, EventKind::Start(_)) { self.event.link } else { self.index }
    }

    /// The node that starts after an event of this chunk, unless its parent ends there.
    #[inline]
    fn node_after(self, last: u32) -> Option<Node<'a>> {
        let index = last.saturating_add(1);
        match self.content().events.get(index as usize) {
            Some(event) if event.flags & flag::EXCLUDED == 0 => {
                (event.kind != EventKind::End).then_some(Node { event, index, ..self })
            }
            _ => self.distant_node_after(last),
        }
    }

    /// As `node_after`, where that is in a later chunk or behind excluded ones.
    #[cold]
    fn distant_node_after(self, last: u32) -> Option<Node<'a>> {
        let last = if last == NO_LINK { self.end() } else { self.at(last) };
        last.following_event()?.or_next_included()
    }

    pub fn previous_sibling(mut self) -> Option<Node<'a>> {
        loop {
            let before = self.preceding_event()?;
            self = match *before.event() {
                Event { kind: EventKind::Start(_), .. } => return None,
                Event { kind: EventKind::End, link: NO_LINK, depth, .. } => {
                    self.book.open_at(before.slot as usize, 0, depth)?
                }
                Event { kind: EventKind::End, link, .. } => before.at(link),
                _ => before,
            };
            if !self.has(flag::EXCLUDED) {
                return Some(self);
            }
        }
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(self.first_child(), |node| node.next_sibling())
    }

    /// The children that are elements.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(|node| node.is_element())
    }

    /// The first DocBook or LinuxDoc child of that name.
    pub fn child(self, name: &str) -> Option<Node<'a>> {
        self.children().find(|node| node.is(name))
    }

    /// This node and all under it.
    pub fn walk(self) -> Walk<'a> {
        Walk { next: Some(self), last: Some(self.end()) }
    }

    /// The elements under this one, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        self.walk().skip(1).filter_map(Edge::start).filter(|node| node.is_element())
    }
}
