//! Where ids, links, entity references and includes stand. Navigation, rename and the checks all
//! use this one notion.

use markup::{FileId, Location};

use crate::book::Book;
use crate::chunk::{Mark, NO_LINK, NameKind, Written};
use crate::tree::Node;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Occurrence<'a> {
    pub kind: NameKind,
    /// As written, with references replaced and transclusion applied.
    pub name: &'a str,
    /// Where it takes effect in the content: the name itself, or the reference to the entity that
    /// holds it.
    pub location: Location,
    /// Where exactly its characters stand, which may be in an entity's declaration. `None` if it is
    /// put together from references or comes from a default, so that it cannot be rewritten.
    pub written: Option<Location>,
    /// The element in whose start tag it is, for ids, links and images.
    pub element: Option<Node<'a>>,
    /// The file that an entity reference, include or image names. It may be missing.
    pub target: Option<FileId>,
}

impl Book {
    fn occurrence<'a>(&'a self, at: usize, mark: &'a Mark) -> Occurrence<'a> {
        let slot = &self.slots[at];
        let element = (mark.event != NO_LINK).then(|| self.node(at, mark.event));
        let own = Location { file: slot.file, span: mark.span.shifted(slot.start) };
        let location = match element {
            Some(element) if mark.kind == NameKind::Inactive => element.location(),
            _ => own,
        };
        let written = match mark.written {
            Written::Here => Some(location),
            Written::InEntity(location) => Some(location),
            Written::Nowhere => None,
        };
        Occurrence {
            kind: mark.kind,
            name: &mark.name,
            location,
            written,
            element,
            target: mark.target,
        }
    }

    pub(crate) fn occurrences_in_slot(&self, at: usize) -> impl Iterator<Item = Occurrence<'_>> {
        self.slots[at].chunk.content.marks.iter().map(move |mark| self.occurrence(at, mark))
    }

    fn occurrences_in_chunks(
        &self,
        chunks: &[u32],
        wanted: impl Fn(&Mark) -> bool,
    ) -> Vec<Occurrence<'_>> {
        let mut slots: Vec<_> =
            chunks.iter().map(|&id| self.positions[id as usize] as usize).collect();
        slots.sort_unstable();
        let marks = slots
            .into_iter()
            .flat_map(|at| self.slots[at].chunk.content.marks.iter().map(move |mark| (at, mark)));
        marks.filter(|(_, mark)| wanted(mark)).map(|(at, mark)| self.occurrence(at, mark)).collect()
    }

    /// Whether two spellings are one id. DocBook SGML's ids ignore case.
    pub fn same_id(&self, a: &str, b: &str) -> bool {
        a.len() == b.len() && self.index.key(a) == self.index.key(b)
    }

    /// Whether DocBook transclusion changes an id or link from this name, or to it. The occurrences
    /// of such an id have its new name, which is not what their text says.
    pub fn is_transcluded_id(&self, id: &str) -> bool {
        self.transcluded_ids.contains_key(id)
    }

    /// An id as a writer knows it, before transclusion has changed it.
    pub fn id_as_written<'a>(&'a self, id: &'a str) -> &'a str {
        self.transcluded_ids.get(id).map_or(id, |written| written)
    }

    /// The definitions of an id and the links to it, in document order.
    pub fn id_occurrences(&self, id: &str) -> Vec<Occurrence<'_>> {
        let chunks = self.index.id(id).map_or(&[][..], |entry| &entry.chunks);
        self.occurrences_in_chunks(chunks, |mark| {
            (mark.kind.is_id() || mark.kind.is_link()) && self.same_id(&mark.name, id)
        })
    }

    /// The references to a general entity in the content. Those in declarations are in
    /// [`schema::dtd::Dtd::entity_uses`].
    pub fn entity_occurrences(&self, name: &str) -> Vec<Occurrence<'_>> {
        self.occurrences_in_chunks(self.index.named(NameKind::Entity, name), |mark| {
            mark.kind == NameKind::Entity && mark.name == name
        })
    }

    /// The elements that link to other documents, in document order.
    pub(crate) fn olink_elements(&self) -> impl Iterator<Item = Node<'_>> {
        let chunks = self.index.named(NameKind::Olink, "");
        let found = self.occurrences_in_chunks(chunks, |mark| mark.kind == NameKind::Olink);
        found.into_iter().filter_map(|it| it.element)
    }

    /// In how many of the book's chunks an entity is used, which is a measure of how common it is.
    pub fn entity_spread(&self, name: &str) -> usize {
        self.index.named(NameKind::Entity, name).len()
    }

    /// The first element with this id.
    pub fn element_by_id(&self, id: &str) -> Option<Node<'_>> {
        let defined = |&chunk: &u32| {
            let at = self.positions[chunk as usize] as usize;
            let mark = self.slots[at]
                .chunk
                .content
                .marks
                .iter()
                .find(|m| m.kind == NameKind::Id && self.same_id(&m.name, id))?;
            Some(self.node(at, mark.event))
        };
        self.index.id(id)?.defining.iter().filter_map(defined).min()
    }

    /// Whether any link has no target in the book.
    pub(crate) fn has_links_out(&self) -> bool {
        self.index
            .troubled_ids
            .iter()
            .any(|id| self.link_count(id) > 0 && self.element_by_id(id).is_none())
    }

    /// The number of checked links to an id.
    pub fn link_count(&self, id: &str) -> usize {
        self.index.id(id).map_or(0, |entry| entry.links as usize)
    }

    /// Everything that takes effect in a file, in order.
    pub fn occurrences_in(&self, file: FileId) -> impl Iterator<Item = Occurrence<'_>> {
        self.slots_of(file).flat_map(|at| self.occurrences_in_slot(at))
    }

    /// Everything in the book, in document order.
    pub fn occurrences(&self) -> impl Iterator<Item = Occurrence<'_>> {
        (0..self.slots.len()).flat_map(|at| self.occurrences_in_slot(at))
    }

    /// The definitions of ids, in document order.
    pub fn ids(&self) -> impl Iterator<Item = Occurrence<'_>> {
        let marks = self
            .slots
            .iter()
            .enumerate()
            .flat_map(|(at, slot)| slot.chunk.content.marks.iter().map(move |mark| (at, mark)));
        marks
            .filter(|(_, mark)| mark.kind == NameKind::Id)
            .map(|(at, mark)| self.occurrence(at, mark))
    }

    /// The name under a cursor: in the content, or in the text of an entity that the book uses.
    pub fn occurrence_at(&self, file: FileId, offset: usize) -> Option<Occurrence<'_>> {
        let touches = |location: Location| location.file == file && location.span.touches(offset);
        let named = |found: &Occurrence<'_>| {
            use NameKind::{IgnoredEntity, Inactive, Obsolete, Olink};
            !matches!(found.kind, Inactive | IgnoredEntity | Obsolete | Olink)
        };
        let direct = |found: &Occurrence<'_>| {
            found.written.is_none_or(|written| written == found.location) && touches(found.location)
        };
        let near = self.slot_at(file, offset).into_iter().flat_map(|at| at.saturating_sub(2)..=at);
        let near = near
            .filter(|&at| self.slots[at].file == file)
            .flat_map(|at| self.occurrences_in_slot(at));
        let declares = || {
            self.prologs().any(|prolog| {
                prolog.source.file == file
                    && prolog.doctype.as_ref().is_some_and(|(_, d)| offset < d.end)
            }) || self.is_declaration_file(file)
        };
        let in_entity = || {
            declares().then(|| {
                self.occurrences().filter(named).find(|found| found.written.is_some_and(touches))
            })?
        };
        near.filter(named)
            .filter(direct)
            .min_by_key(|found| found.location.span.len())
            .or_else(in_entity)
    }
}
