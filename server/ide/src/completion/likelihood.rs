//! Which of the valid elements and attributes a writer most likely wants.

use book::Node;
use rustc_hash::FxHashMap;

use crate::parsed::Parsed;

/// How much of a file is read to learn its writer's choices.
const MAX_NODES: usize = 8000;

/// A sample of the file's elements, other than the one at `offset`, each with its parent's name.
pub fn sample<'a>(
    parsed: &Parsed<'a>,
    offset: usize,
) -> impl Iterator<Item = (&'a str, Node<'a>)> + use<'a> {
    let mut open: Vec<&str> = Vec::new();
    let elements =
        parsed.book.nodes_in(parsed.file).take(MAX_NODES).filter(|node| node.is_element());
    let with_parent = elements.map(move |element| {
        open.resize(element.depth(), "");
        let parent = open.last().copied().unwrap_or_default();
        open.push(element.name());
        (parent, element)
    });
    with_parent.filter(move |(_, element)| element.start_tag().span.start as usize != offset)
}

/// How often each name comes.
pub fn tally<'a>(names: impl Iterator<Item = &'a str>) -> FxHashMap<&'a str, usize> {
    let mut counts = FxHashMap::default();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}
