//! Which of the valid elements and attributes a writer most likely wants.

use book::{Node, Place};
use markup::Span;
use rustc_hash::FxHashMap;

use super::surroundings::Surroundings;
use crate::commonness::commonness;
use crate::parsed::Parsed;

/// How much of the book around the cursor is read to learn its writers' choices.
const MAX_NODES: usize = 10_000;
/// An example this many elements from the cursor counts half as much as one beside it.
const HALVING_DISTANCE: f32 = 40.0;
/// How much an example counts however far away it is.
const LEAST_WEIGHT: f32 = 0.03;
/// Evidence of less weight than this is not yet trusted.
const DOUBT: f32 = 0.3;
/// Of each resemblance: the parent; that and the kind of place; what comes before; what comes after;
/// being in prose.
const IMPORTANCE: [f32; 5] = [0.5, 1.0, 3.0, 1.5, 0.3];
/// How much it counts that an element is common in books at large.
const PRIOR: f32 = 1.0;

/// The elements around `offset`, other than the one that starts there, each with its parent's name.
pub fn sample<'a>(
    parsed: &Parsed<'a>,
    offset: usize,
) -> impl Iterator<Item = (&'a str, Node<'a>)> + use<'a> {
    let mut open: Vec<&str> = Vec::new();
    let file = parsed.file;
    let elements =
        parsed.book.nodes_around(file, offset, MAX_NODES).filter(|node| node.is_element());
    let with_parent = elements.map(move |element| {
        if open.len() < element.depth() {
            open = element.ancestors().map(Node::name).collect();
            open.reverse();
        }
        open.truncate(element.depth());
        let parent = open.last().copied().unwrap_or_default();
        open.push(element.name());
        (parent, element)
    });
    with_parent.filter(move |(_, element)| {
        let tag = element.start_tag();
        tag.file != file || tag.span.start as usize != offset
    })
}

/// One of the book's elements, from which to learn.
#[derive(Clone, Copy)]
pub struct Example<'a> {
    pub element: Node<'a>,
    pub parent: &'a str,
    /// The number of elements between it and the cursor.
    pub distance: usize,
}

pub fn examples<'a>(parsed: &Parsed<'a>, offset: usize) -> Vec<Example<'a>> {
    let all: Vec<_> = sample(parsed, offset).collect();
    let precedes = |(_, element): &(&str, Node<'_>)| {
        let tag = element.start_tag();
        tag.file == parsed.file && (tag.span.start as usize) < offset
    };
    let first_in_file = || all.iter().position(|(_, it)| it.start_tag().file == parsed.file);
    let cursor = all.iter().rposition(precedes).or_else(first_in_file).unwrap_or(0);
    let example = |(index, (parent, element)): (usize, _)| Example {
        element,
        parent,
        distance: index.abs_diff(cursor),
    };
    all.into_iter().enumerate().map(example).collect()
}

/// What the examples that resemble the cursor's place in one way have there.
#[derive(Default)]
struct Evidence<'a> {
    weights: FxHashMap<&'a str, f32>,
    total: f32,
}

impl Evidence<'_> {
    fn share(&self, name: &str) -> f32 {
        self.weights.get(name).map_or(0.0, |weight| weight / (self.total + DOUBT))
    }
}

/// How likely each element is at one place.
pub struct Likelihood<'a> {
    /// One for each way in which `Likelihood::at` compares places.
    evidence: [Evidence<'a>; 5],
    pub is_in_sentence: bool,
}

impl<'a> Likelihood<'a> {
    /// `typed` is as much of the new tag as is there.
    pub fn at(
        parsed: &Parsed<'a>,
        place: &Place<'_>,
        typed: Span,
        examples: &[Example<'a>],
    ) -> Likelihood<'a> {
        let here = Surroundings::between(
            &parsed.text[..typed.start as usize],
            &parsed.text[typed.end as usize..],
        );
        let parent = place.parent().map_or("", |parent| parent.name());
        let mut evidence: [Evidence<'a>; 5] = Default::default();
        for in_file in
            examples.chunk_by(|a, b| a.element.start_tag().file == b.element.start_tag().file)
        {
            let Some(source) = parsed.book.source(in_file[0].element.start_tag().file) else {
                continue;
            };
            for example in in_file.iter().filter(|it| it.parent == parent || here.follows_word()) {
                let span = example.element.location().span.range();
                let (Some(before), Some(after)) =
                    (source.text.get(..span.start), source.text.get(span.end..))
                else {
                    continue;
                };
                let there = Surroundings::between(before, after);
                let has_parent = example.parent == parent;
                let is_comparable = has_parent || there.follows_word();
                let resemblances = [
                    has_parent,
                    has_parent
                        && there.starts_line == here.starts_line
                        && there.follows_word() == here.follows_word(),
                    is_comparable && there.before == here.before,
                    is_comparable && there.after == here.after,
                    here.follows_word() && there.follows_word(),
                ];
                let weight =
                    LEAST_WEIGHT + HALVING_DISTANCE / (HALVING_DISTANCE + example.distance as f32);
                for (kind, _) in evidence.iter_mut().zip(resemblances).filter(|(_, holds)| *holds) {
                    *kind.weights.entry(example.element.name()).or_default() += weight;
                    kind.total += weight;
                }
            }
        }
        Likelihood { evidence, is_in_sentence: here.is_in_sentence() }
    }

    /// On no fixed scale.
    pub fn of(&self, name: &str) -> f32 {
        let prior = PRIOR / (commonness(name) as f32 + 100.0);
        let shares = self.evidence.iter().map(|kind| kind.share(name));
        prior + shares.zip(IMPORTANCE).map(|(share, importance)| share * importance).sum::<f32>()
    }
}

/// How often each name comes.
pub fn tally<'a>(names: impl Iterator<Item = &'a str>) -> FxHashMap<&'a str, usize> {
    let mut counts = FxHashMap::default();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}
