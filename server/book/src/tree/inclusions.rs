//! How a chunk came to be in the book: the chain of entity references and includes, and their
//! conditions.

use markup::Location;
use project::Conditions;

use crate::book::Book;
use crate::chunk::state::Arrival;
use crate::tree::Node;

impl Book {
    /// The references and includes that led to a slot, the innermost first.
    pub(crate) fn inclusions(&self, slot: usize) -> impl Iterator<Item = Location> {
        let mut level = self.slots[slot].chunk.entry.targets().count();
        self.slots[..slot].iter().rev().filter_map(move |earlier| {
            let span = earlier.chunk.content.last_inclusion?;
            let own_level = earlier.chunk.entry.targets().count();
            (own_level < level).then(|| {
                level = own_level;
                Location { file: earlier.file, span: span.shifted(earlier.start) }
            })
        })
    }

    /// The include that quotes an element, if that is part of an excerpt.
    pub(crate) fn quotation_of(&self, element: Node<'_>) -> Option<Location> {
        let mut targets = self.slots[element.slot_index()].chunk.entry.targets();
        let level = targets.position(|target| target.arrival == Arrival::Excerpt)?;
        self.inclusions(element.slot_index()).nth(level)
    }

    /// The conditions that no profile decides, on an element, its ancestors and the includes that
    /// led to it.
    pub(crate) fn conditions_of(&self, element: Node<'_>) -> Conditions {
        // What holds for the root holds for the whole document, and makes no branch.
        let path = [element].into_iter().chain(element.ancestors()).filter(|node| node.depth() > 0);
        let attributes = path.flat_map(Node::attributes);
        let mut conditions =
            self.context.open_conditions(attributes.map(|it| (it.name(), it.value())));
        self.slots[element.slot_index()]
            .chunk
            .entry
            .targets()
            .for_each(|target| conditions.add(&target.conditions));
        conditions
    }
}
