//! The book as a tree. There is no tree in memory: a node is a place in the chunks' events.
//!
//! Entities and XIncludes are resolved, omitted tags are supplied, and tags always balance, however
//! broken the text. SGML names are in lower case. What the profile leaves out is skipped by every
//! walk.

mod attribute;
mod expand;
mod extent;
mod inclusions;
mod occurrence;
pub(crate) mod projection;
mod titles;
mod walk;
pub(crate) mod xpointer;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use markup::{Location, Span};

pub use attribute::Attribute;
pub use occurrence::Occurrence;
pub use walk::{Edge, Walk};

use crate::book::Book;
use crate::chunk::state::{Scope, ScopeKind};
use crate::chunk::{Content, Event, EventKind, NO_LINK, Slot, flag};
use crate::prolog::Prolog;
use markup::namespace::{self, Namespace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Element,
    /// Character data. Text nodes may be adjacent.
    Text,
    Comment,
    Instruction,
    /// An ignored marked section, or the place of a file that could not be included.
    Ignored,
}

/// Nodes of one snapshot compare in document order.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    book: &'a Book,
    event: &'a Event,
    slot: u32,
    index: u32,
}

impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node<'_> {}

impl PartialOrd for Node<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Node<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.slot, self.index).cmp(&(other.slot, other.index))
    }
}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.slot, self.index).hash(state);
    }
}

impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} {:?} at {:?}", self.kind(), self.data(), self.start_tag())
    }
}

impl Book {
    #[inline]
    pub(crate) fn node(&self, slot: usize, index: u32) -> Node<'_> {
        Node {
            book: self,
            event: &self.slots[slot].chunk.content.events[index as usize],
            slot: slot as u32,
            index,
        }
    }

    /// The element at `depth` that is open just before an event.
    pub(crate) fn open_at(&self, slot: usize, event: usize, depth: u16) -> Option<Node<'_>> {
        let events = &self.slots[slot].chunk.content.events;
        let mut at = event.min(events.len());
        while let Some(index) = at.checked_sub(1) {
            let event = &events[index];
            match event.kind {
                EventKind::Start(_) if event.depth == depth => {
                    return Some(self.node(slot, index as u32));
                }
                EventKind::End if event.link == NO_LINK => break,
                EventKind::End => at = event.link as usize,
                _ => at = index,
            }
        }
        let outer = self.slots[..slot].iter().rposition(|slot| slot.least_depth <= depth)?;
        let opened = &self.slots[outer];
        Some(self.node(
            outer,
            *opened.chunk.content.unclosed.get(usize::from(depth - opened.least_depth))?,
        ))
    }
}

impl<'a> Node<'a> {
    #[inline]
    fn slot(self) -> &'a Slot {
        &self.book.slots[self.slot as usize]
    }

    #[inline]
    fn content(self) -> &'a Content {
        &self.slot().chunk.content
    }

    #[inline]
    fn event(self) -> &'a Event {
        self.event
    }

    /// Another event of the same chunk.
    #[inline]
    fn at(self, index: u32) -> Node<'a> {
        self.book.node(self.slot as usize, index)
    }

    #[inline]
    fn data(self) -> &'a str {
        self.slot().data(self.event)
    }

    #[inline]
    fn has(self, flag: u8) -> bool {
        self.event().flags & flag != 0
    }

    fn locate(self, span: Span) -> Location {
        Location { file: self.slot().file, span: span.shifted(self.slot().start) }
    }

    pub(crate) fn flags(self) -> u8 {
        self.event.flags
    }

    pub(crate) fn slot_index(self) -> usize {
        self.slot as usize
    }

    pub(crate) fn prolog(self) -> &'a Arc<Prolog> {
        self.slot().chunk.entry.targets().next().map_or(&self.book.context.prolog, |target| {
            self.book.context.revisions.current(&target.prolog)
        })
    }

    /// For an element that an XInclude brought in, the namespace declarations that it had around
    /// it.
    pub(crate) fn included_bindings(self) -> Vec<(String, &'a str)> {
        let state = &self.slot().chunk.entry;
        // A chunk may start at the end of an include or an entity, whose scope is still there.
        let is_file = |scope: &&Scope| matches!(scope.kind, ScopeKind::File(_));
        let Some(scope) = state.scopes.iter().skip(1).rfind(is_file) else {
            return Vec::new();
        };
        let depth =
            state.open.iter().take(scope.floor).skip(1).filter(|frame| frame.is_in_tree()).count();
        let is_at_top = self.depth() == depth;
        let (true, Some(bindings)) = (is_at_top, scope.own_bindings()) else {
            return Vec::new();
        };
        let mut declared = std::collections::BTreeMap::from([("xmlns".to_owned(), "")]);
        for binding in bindings {
            let colon = if binding.prefix.is_empty() { "" } else { ":" };
            declared.insert(format!("xmlns{colon}{}", binding.prefix), &binding.uri);
        }
        declared.into_iter().collect()
    }

    pub fn book(self) -> &'a Book {
        self.book
    }

    #[inline]
    pub fn kind(self) -> NodeKind {
        match self.event().kind {
            EventKind::Start(_) | EventKind::End => NodeKind::Element,
            EventKind::Text => NodeKind::Text,
            EventKind::Comment => NodeKind::Comment,
            EventKind::Instruction => NodeKind::Instruction,
            EventKind::Ignored => NodeKind::Ignored,
        }
    }

    #[inline]
    pub fn is_element(self) -> bool {
        self.kind() == NodeKind::Element
    }

    #[inline]
    pub fn is_text(self) -> bool {
        self.kind() == NodeKind::Text
    }

    /// An element's name without its prefix; "" for other nodes.
    #[inline]
    pub fn name(self) -> &'a str {
        if self.has(flag::PREFIXED) { self.name_after_prefix() } else { self.written_name() }
    }

    #[cold]
    fn name_after_prefix(self) -> &'a str {
        namespace::split(self.data()).1
    }

    /// An element's name with its prefix; "" for other nodes.
    #[inline]
    pub fn written_name(self) -> &'a str {
        if self.is_element() { self.data() } else { "" }
    }

    #[inline]
    pub fn namespace(self) -> Namespace {
        if let EventKind::Start(namespace) = self.event().kind {
            namespace
        } else {
            Namespace::None
        }
    }

    /// Whether this is the DocBook or LinuxDoc element of that name.
    #[inline]
    pub fn is(self, name: &str) -> bool {
        // The length alone tells most names apart, without a look at the text.
        let may_fit = self.event.data.len() == name.len() || self.has(flag::PREFIXED);
        may_fit && self.name() == name && self.namespace().is_native()
    }

    /// The content of a text, comment, instruction (with its target) or ignored section; "" for an
    /// element.
    #[inline]
    pub fn text(self) -> &'a str {
        if self.is_element() { "" } else { self.data() }
    }

    /// All the character data in and under this node.
    pub fn text_content(self) -> String {
        self.walk().filter_map(Edge::start).filter(|node| node.is_text()).map(Node::text).collect()
    }

    /// White space where the schema allows only elements.
    pub fn is_ignorable(self) -> bool {
        self.has(flag::IGNORABLE)
    }

    /// It stands for a file that could not be included, or an entity that the build may supply.
    /// Its text is the file's name, or the reference.
    #[inline]
    pub fn is_placeholder(self) -> bool {
        self.has(flag::IMPLIED) && !self.is_element()
    }

    /// It comes from an internal entity, so its locations are those of the reference.
    pub fn is_from_entity(self) -> bool {
        self.has(flag::FROM_ENTITY)
    }

    /// It is left out of the book, itself or with an ancestor. Only a search by location finds such
    /// a node.
    pub fn is_excluded(self) -> bool {
        [self].into_iter().chain(self.ancestors()).any(|node| node.has(flag::EXCLUDED))
    }

    /// The number of ancestors.
    #[inline]
    pub fn depth(self) -> usize {
        self.event().depth.into()
    }

    /// An element's start tag, which is empty if it is omitted; the whole of any other node.
    pub fn start_tag(self) -> Location {
        self.locate(self.event().span)
    }

    /// The `<` and name of a start tag, or as `start_tag` where there are none.
    pub fn head(self) -> Location {
        let Location { file, span } = self.start_tag();
        let written = self.is_element() && !self.is_from_entity();
        let end = if written {
            span.end.min(span.start + 1 + self.data().len() as u32)
        } else {
            span.end
        };
        Location { file, span: Span { start: span.start, end } }
    }

    /// `None` for `<a/>`, and for an end tag that is omitted or forgotten.
    pub fn end_tag(self) -> Option<Location> {
        let end = self.end();
        (self.is_element() && !end.has(flag::IMPLIED)).then(|| end.start_tag())
    }

    /// The whole node. An SGML element that ends in another file is cut at the end of its own.
    pub fn location(self) -> Location {
        let start = self.start_tag();
        let end = self.end();
        let same_file = |slot: &&Slot| slot.file == start.file;
        let last = if same_file(&end.slot()) {
            end.start_tag().span.end
        } else {
            self.book.slots[self.slot as usize..end.slot as usize]
                .iter()
                .rfind(same_file)
                .map_or(0, |slot| slot.end)
        };
        Location {
            file: start.file,
            span: Span { start: start.span.start, end: last.max(start.span.end) },
        }
    }

    /// The node's last event.
    #[inline]
    pub(crate) fn end(self) -> Node<'a> {
        let event = self.event();
        if !matches!(event.kind, EventKind::Start(_)) {
            return self;
        } else if event.link != NO_LINK {
            return self.at(event.link);
        }
        self.end_in_later_chunk()
    }

    fn end_in_later_chunk(self) -> Node<'a> {
        let event = self.event;
        let later = self.book.slots.iter().enumerate().skip(self.slot as usize + 1);
        let closing = later.into_iter().find(|(_, slot)| slot.least_depth <= event.depth);
        let closer = |(at, slot): (usize, &Slot)| {
            Some(self.book.node(
                at,
                *slot.chunk.content.closers.get(usize::from(slot.entry_depth - event.depth - 1))?,
            ))
        };
        closing.and_then(closer).unwrap_or(self)
    }

    pub fn parent(self) -> Option<Node<'a>> {
        self.book.open_at(
            self.slot as usize,
            self.index as usize,
            self.event().depth.checked_sub(1)?,
        )
    }

    /// The parent first.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// Whether `other` is this node or lies under it.
    pub fn contains(self, other: Node<'_>) -> bool {
        let end = self.end();
        let at = (other.slot, other.index);
        ((self.slot, self.index)..=(end.slot, end.index)).contains(&at)
    }
}
