//! Making a book from the nodes of another, in a new order. Each node keeps its place in its file.

use std::sync::Arc;

use markup::Span;
use markup::namespace::Namespace;

use crate::book::Book;
use crate::chunk::state::{ParseState, Target, TargetKind};
use crate::chunk::{
    AttributeRecord, Chunk, Content, Event, EventKind, Exit, Mark, NO_LINK, NameKind, Slot,
    Written, flag,
};
use crate::tree::{Node, NodeKind};

/// A chunk in the making, from one chunk of the original.
struct Piece<'a> {
    first: Node<'a>,
    start: u32,
    end: u32,
    entry_depth: u16,
    content: Content,
}

pub(super) struct Builder<'a> {
    original: &'a Arc<Book>,
    book: Book,
    piece: Option<Piece<'a>>,
    depth: u16,
}

impl Piece<'_> {
    fn store(&mut self, text: &str) -> Span {
        let start = self.content.data.len();
        self.content.data.push_str(text);
        Span::new(start, self.content.data.len())
    }

    fn relative(&self, span: Span) -> Span {
        Span {
            start: span.start.saturating_sub(self.start),
            end: span.end.saturating_sub(self.start),
        }
    }
}

impl<'a> Builder<'a> {
    pub fn new(original: &'a Arc<Book>) -> Builder<'a> {
        let book = Book {
            assembled_from: Some(original.clone()),
            ..Book::empty(original.context.clone())
        };
        Builder { original, book, piece: None, depth: 0 }
    }

    /// Adds an event that stands where `node`'s own does, and gives its piece.
    fn push(
        &mut self,
        node: Node<'a>,
        kind: EventKind,
        flags: u8,
        data: &str,
        depth: u16,
    ) -> &mut Piece<'a> {
        let span = node.start_tag().span;
        if self.piece.as_ref().is_some_and(|piece| {
            piece.first.slot_index() != node.slot_index() || span.start < piece.start
        }) {
            self.finish_piece();
        }
        let new = || Piece {
            first: node,
            start: span.start,
            end: span.start,
            entry_depth: self.depth,
            content: Content::default(),
        };
        let piece = self.piece.get_or_insert_with(new);
        piece.end = piece.end.max(span.end);
        let span = piece.relative(span);
        let data = piece.store(data);
        let first_attribute = piece.content.attributes.len() as u32;
        piece.content.events.push(Event {
            kind,
            flags,
            depth,
            span,
            data,
            link: NO_LINK,
            first_attribute,
        });
        piece
    }

    /// Text, a comment or an instruction.
    pub fn leaf(&mut self, node: Node<'a>) {
        let kind = match node.kind() {
            NodeKind::Text => EventKind::Text,
            NodeKind::Instruction => EventKind::Instruction,
            NodeKind::Ignored => EventKind::Ignored,
            _ => EventKind::Comment,
        };
        self.push(
            node,
            kind,
            node.flags() & (flag::IGNORABLE | flag::FROM_ENTITY | flag::IMPLIED),
            node.text(),
            self.depth,
        );
    }

    /// An element as it is, without its content.
    pub fn start_copy(&mut self, node: Node<'a>) {
        let inherited = node.included_bindings();
        let inherited =
            inherited.iter().filter(|(name, _)| name != "xmlns" && node.attribute(name).is_none());
        let own = node
            .attributes()
            .filter(|it| !it.is_directive())
            .map(|it| (it.name(), it.value(), it.namespace()));
        let attributes: Vec<_> = own
            .chain(inherited.map(|(name, uri)| (name.as_str(), *uri, Namespace::Xmlns)))
            .collect();
        self.start(node, node.written_name(), node.namespace(), &attributes);
    }

    /// An element that stands where `node` does.
    pub fn start(
        &mut self,
        node: Node<'a>,
        name: &str,
        namespace: Namespace,
        attributes: &[(&str, &str, Namespace)],
    ) {
        let mut flags = node.flags() & flag::FROM_ENTITY;
        flags |= if name.contains(':') { flag::PREFIXED } else { 0 };
        flags |= if attributes.is_empty() { 0 } else { flag::HAS_ATTRIBUTES };
        let piece = self.push(node, EventKind::Start(namespace), flags, name, self.depth);
        let event = piece.content.events.len() as u32 - 1;
        let span = piece.relative(node.start_tag().span);
        piece.content.unclosed.push(event);
        for (index, &(name, value, namespace)) in attributes.iter().enumerate() {
            if name == "xml:id" {
                let written = Written::Nowhere;
                piece.content.marks.push(Mark {
                    kind: NameKind::Id,
                    name: value.into(),
                    span,
                    written,
                    event,
                    target: None,
                });
            }
            let name = piece.store(name);
            let value = piece.store(value);
            let last = index + 1 == attributes.len();
            piece.content.attributes.push(AttributeRecord {
                name,
                value,
                name_span: span,
                value_span: span,
                namespace,
                last,
                is_directive: false,
            });
        }
        self.depth += 1;
    }

    /// Ends the innermost element where `node` ends.
    pub fn end(&mut self, node: Node<'a>) {
        let place = node.end();
        let content = &mut self
            .push(place, EventKind::End, place.flags() & flag::IMPLIED, "", self.depth - 1)
            .content;
        let index = content.events.len() as u32 - 1;
        match content.unclosed.pop() {
            Some(start) => {
                content.events[start as usize].link = index;
                content.events[index as usize].link = start;
            }
            None => content.closers.push(index),
        }
        self.depth -= 1;
    }

    fn finish_piece(&mut self) {
        let Some(Piece { first, start, end, entry_depth, content }) = self.piece.take() else {
            return;
        };
        let from = &self.original.slots[first.slot_index()];
        let state = |depth: u16| {
            let mut target = Target::new(from.file, TargetKind::Document, first.prolog().clone());
            target.bases = first.bases_of_selection().to_vec();
            Arc::new(ParseState { depth, ..ParseState::new(target, None) })
        };
        let least_depth = entry_depth - content.closers.len() as u16;
        let chunk =
            Arc::new(Chunk { entry: state(entry_depth), exit_state: state(self.depth), content });
        let slot = Slot {
            chunk,
            start,
            end,
            entry_depth,
            least_depth,
            exit: Exit::Stay,
            has_findings: false,
            ..from.clone()
        };
        let slot = self.book.register(slot);
        self.book.positions[slot.id as usize] = self.book.slots.len() as u32;
        self.book.slots.push(slot);
    }

    pub fn finish(mut self) -> Book {
        self.finish_piece();
        for file in self.original.index.files() {
            self.book.index.set_source(file, self.original.index.source(file));
        }
        self.book
    }
}
