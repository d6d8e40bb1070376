//! The units of po4a, xml2pot and xml2po. Each tool, and each of its versions and options, cuts a
//! book in its own way. So the likely cuts are tried, and the one that the PO file has is taken.

use book::{Book, Node};
use rustc_hash::FxHashSet;
use vocabulary::Trait;

use super::{Draft, Unit};
use crate::its::is_inline_name;

/// No tool makes one message of a larger element.
const MAX_UNIT_BYTES: usize = 32 << 10;

/// What a PO file shows of the tool that made it.
#[derive(Default)]
pub(crate) struct Habits<'a> {
    /// The elements that stand inside its messages.
    pub inlines: FxHashSet<&'a str>,
    /// Those that its placeholders say that they stand for.
    pub holes: FxHashSet<&'a str>,
}

/// Whether a placeholder is written for an element.
type IsHole<'a> = &'a dyn Fn(Node<'_>) -> bool;

fn is_aside(element: Node<'_>) -> bool {
    element.is("footnote") || element.is("indexterm")
}

fn is_block(node: Node<'_>) -> bool {
    node.has_trait(Trait::Block)
}

fn is_text(node: Node<'_>) -> bool {
    node.is_text() && !node.text().trim().is_empty()
}

fn holds_text(element: Node<'_>) -> bool {
    element.children().any(is_text)
}

struct Cutter<'a, 'k> {
    habits: &'k Habits<'k>,
    is_known: &'k dyn Fn(&str) -> bool,
    units: Vec<Unit<'a>>,
}

/// `is_known` says whether the PO file has a message. Text that is in none becomes a unit too.
pub(crate) fn units<'a>(
    book: &'a Book,
    habits: &Habits<'_>,
    is_known: &dyn Fn(&str) -> bool,
) -> Vec<Unit<'a>> {
    let mut cutter = Cutter { habits, is_known, units: Vec::new() };
    book.top_level().filter(|node| node.is_element()).for_each(|top| cutter.element(top));
    cutter.units
}

fn write<'a>(draft: &mut Draft<'a>, node: Node<'a>, is_hole: IsHole<'_>) {
    if !node.is_element() {
        draft.text(node);
    } else if is_hole(node) {
        draft.hole(node);
    } else {
        draft.start_tag(node);
        node.children().for_each(|child| write(draft, child, is_hole));
        draft.end_tag(node);
    }
}

fn unit<'a>(parent: Node<'a>, run: &[Node<'a>], is_hole: IsHole<'_>) -> Option<Unit<'a>> {
    let mut draft = Draft::default();
    run.iter().for_each(|&node| write(&mut draft, node, is_hole));
    let Draft { id, holes, has_text: true } = draft else { return None };
    let (&first, &last) = run.first().zip(run.last())?;
    Some(Unit {
        parent,
        first,
        last,
        id,
        context: None,
        holes,
        preserves_space: parent.is_verbatim(),
    })
}

impl<'a> Cutter<'a, '_> {
    fn element(&mut self, element: Node<'a>) {
        let children: Vec<_> = element.children().collect();
        if element.division().is_none() && self.take_if_known(element, &children) {
            return;
        }
        let is_mixed = holds_text(element) || element.has_trait(Trait::Paragraph);
        let Habits { inlines, holes } = self.habits;
        let is_inline =
            |name: &str| is_inline_name(name) || inlines.contains(name) || holes.contains(name);
        let parts_text = |node: &Node<'_>| match is_mixed {
            true => is_block(*node) && !holes.contains(node.name()),
            false => node.is_element() && !is_inline(node.name()),
        };
        for run in children.chunk_by(|a, b| !parts_text(a) && !parts_text(b)) {
            if run.len() < children.len() && self.take_if_known(element, run) {
                continue;
            }
            if run.iter().copied().any(is_text) {
                let missing = unit(element, run, &is_aside);
                missing.into_iter().for_each(|unit| self.take(unit));
                continue;
            }
            for &child in run.iter().filter(|node| node.is_element()) {
                if run.len() == 1 || !self.take_if_known(element, &[child]) {
                    self.element(child);
                }
            }
        }
    }

    fn take_if_known(&mut self, parent: Node<'a>, run: &[Node<'a>]) -> bool {
        let is_too_large = run.iter().map(|node| node.extent()).sum::<usize>() > MAX_UNIT_BYTES;
        if is_too_large || run.iter().any(|node| node.division().is_some()) {
            return false;
        }
        let named = &self.habits.holes;
        let ways: [IsHole<'_>; 4] = [
            &|element| named.contains(element.name()),
            &is_aside,
            &|element| element.is("footnote") || is_block(element),
            &|element| !is_inline_name(element.name()) && element.parent().is_some_and(holds_text),
        ];
        let has_elements = run.iter().any(|node| node.is_element());
        let mut cuts = ways[..if has_elements { ways.len() } else { 1 }]
            .iter()
            .filter_map(|&is_hole| unit(parent, run, is_hole));
        let known = cuts.find(|unit| (self.is_known)(&unit.id));
        known.map(|unit| self.take(unit)).is_some()
    }

    fn take(&mut self, unit: Unit<'a>) {
        unit.holes.iter().for_each(|&hole| self.element(hole));
        self.units.push(unit);
    }
}
