//! How a chunk came to be in the book: the chain of entity references and includes, and their
//! conditions.

use std::sync::Arc;

use markup::Location;
use project::Conditions;

use crate::book::Book;
use crate::chunk::state::{Arrival, Binding, Copied, ScopeKind, Target, TargetKind};
use crate::tree::Node;

impl<'a> Node<'a> {
    /// The texts that are being read at this node, the innermost first, each with the depth of its
    /// outermost nodes.
    fn texts(self) -> impl Iterator<Item = (&'a Target, usize)> {
        let state = &self.slot().chunk.entry;
        state.scopes.iter().rev().filter_map(|scope| {
            let ScopeKind::File(target) = &scope.kind else { return None };
            let outside = state.open.iter().take(scope.floor).skip(1);
            Some((target, outside.filter(|frame| frame.is_in_tree()).count()))
        })
    }

    /// Of the document or excerpt that this node is in: the depth of its outermost nodes, and the
    /// namespace declarations that were around them.
    pub(crate) fn namespace_boundary(self) -> (usize, &'a [Binding]) {
        let boundary = self.texts().find_map(|(target, depth)| match &target.kind {
            TargetKind::Document => Some((depth, &[][..])),
            TargetKind::Selection(_, bindings) => Some((depth, &bindings[..])),
            TargetKind::Fragment | TargetKind::Entity(_) => None,
        });
        boundary.unwrap_or_default()
    }

    /// What the includes that brought in this very node have given it.
    pub(crate) fn copied(self) -> Option<Arc<Copied>> {
        let mut at_top = self.texts().take_while(|(_, depth)| *depth == self.depth());
        at_top.find_map(|(target, _)| target.copied.clone())
    }

    /// The `xml:base` attributes that were around the excerpt that this node is in.
    pub(crate) fn bases_of_selection(self) -> &'a [Arc<str>] {
        self.texts().next().map_or(&[], |(target, _)| &target.bases)
    }

    /// The `xml:base` attributes of its ancestors in its own file, the outermost first.
    pub(crate) fn outer_bases(self) -> Vec<&'a str> {
        let file = self.start_tag().file;
        let top = self.texts().next().map_or(0, |(_, depth)| depth);
        let is_own = |node: &Node<'_>| node.depth() >= top && node.start_tag().file == file;
        let own = self.ancestors().take_while(is_own);
        let mut bases: Vec<_> = own.filter_map(|node| node.attribute("xml:base")).collect();
        bases.extend(self.bases_of_selection().iter().rev().map(|base| &**base));
        bases.reverse();
        bases
    }
}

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

    /// Whether two elements are conditional text of which no profile keeps both.
    pub fn are_alternatives(&self, one: Node<'_>, other: Node<'_>) -> bool {
        self.conditions_of(one).excludes(&self.conditions_of(other))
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
