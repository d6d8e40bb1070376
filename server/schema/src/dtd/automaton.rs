//! A content model as a deterministic automaton, built from partial derivatives so that SGML's `&`
//! groups and ambiguous models need no special case.

use markup::limits::MODEL_STATES;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::element::{Model, TEXT};
use crate::ElementId;

const DEAD: u16 = u16::MAX;
/// Steps of construction, after which a model counts as pathological.
const MAX_WORK: usize = 2_000_000;
/// What has matched of an `&` group is a set of bits.
const MAX_ALL_MEMBERS: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    /// Elements that the model treats alike share a class.
    /// Index 0 is text, and class 0 is "not in the model".
    class_of: Vec<u16>,
    classes: usize,
    next: Vec<u16>,
    accepting: Vec<bool>,
    required: Vec<Option<ElementId>>,
}

fn slot(element: ElementId) -> usize {
    element.0.wrapping_add(1) as usize
}

fn only_element(names: &[ElementId]) -> Option<ElementId> {
    match *names {
        [name] if name != TEXT => Some(name),
        _ => None,
    }
}

impl Automaton {
    #[inline]
    pub fn step(&self, state: u32, element: ElementId) -> Option<u32> {
        let class = *self.class_of.get(slot(element))?;
        let next = self.next[state as usize * self.classes + class as usize];
        (next != DEAD).then_some(next.into())
    }

    #[inline]
    pub fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    /// The contextually required element (ISO 8879, 4.62), whose start tag may be implied.
    pub fn required(&self, state: u32) -> Option<ElementId> {
        self.required[state as usize]
    }

    /// Class 1 for these names, and 0 for the others.
    fn one_class(names: &[ElementId]) -> Vec<u16> {
        let mut class_of = vec![0; names.iter().map(|&name| slot(name) + 1).max().unwrap_or(1)];
        names.iter().for_each(|&name| class_of[slot(name)] = 1);
        class_of
    }

    /// For `(a | b | c)*` and `(a | b | c)+`, which most of DocBook's elements have.
    fn of_repeated_names(model: &Model) -> Option<Automaton> {
        let (Model::ZeroOrMore(inner) | Model::OneOrMore(inner)) = model else { return None };
        let Model::OneOf(names) = &**inner else { return None };
        let (next, accepting, required) = if matches!(model, Model::ZeroOrMore(_)) {
            (vec![DEAD, 0], vec![true], vec![None])
        } else {
            (vec![DEAD, 1, DEAD, 1], vec![false, true], vec![only_element(names), None])
        };
        Some(Automaton { class_of: Self::one_class(names), classes: 2, next, accepting, required })
    }

    /// `None` if the model is past the limits.
    pub fn compile(model: &Model) -> Option<Automaton> {
        if let Some(simple) = Automaton::of_repeated_names(model) {
            return Some(simple);
        }
        let mut builder = Builder::default();
        let root = builder.add(model)?;
        let (class_of, classes_of_node, classes) = builder.classes()?;
        let start = Rests::from_slice(&[builder.cons(Item::Node(root), EMPTY)]);
        let mut automaton = Automaton {
            class_of,
            classes,
            next: Vec::new(),
            accepting: Vec::new(),
            required: Vec::new(),
        };
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut states = vec![start];
        let mut moves = Vec::new();
        let mut targets = vec![Rests::new(); classes];
        while let Some(state) = states.get(automaton.accepting.len()).cloned() {
            let mut accepting = false;
            for &rest in &state {
                accepting |= builder.moves(rest, &mut moves);
            }
            for (leaf, rest) in moves.drain(..) {
                classes_of_node[leaf].iter().for_each(|&class| targets[class as usize].push(rest));
                builder.work += classes_of_node[leaf].len();
            }
            builder.work += classes;
            if builder.work > MAX_WORK || states.len() > MODEL_STATES {
                return None;
            }
            for mut target in targets.iter_mut().map(std::mem::take) {
                target.sort_unstable();
                target.dedup();
                let add = |target: &Rests| {
                    states.push(target.clone());
                    u16::try_from(states.len() - 1).unwrap_or(DEAD)
                };
                automaton.next.push(if target.is_empty() {
                    DEAD
                } else {
                    *numbers.entry(target).or_insert_with_key(add)
                });
            }
            automaton.accepting.push(accepting);
            automaton.required.push(if accepting { None } else { builder.required(state[0]) });
        }
        Some(automaton)
    }
}

struct Node<'a> {
    model: &'a Model,
    children: Vec<usize>,
    nullable: bool,
}

/// Part of what remains to be matched.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Node(usize),
    /// Zero or more further repetitions.
    Again(usize),
    /// A sequence from this member on.
    From(usize, usize),
    /// An `&` group without the members in this set.
    Without(usize, u64),
}

/// All that remains to be matched: an interned list of items.
type Rest = usize;
const EMPTY: Rest = usize::MAX;

/// A state. Only an ambiguous model has several ways to go on.
type Rests = SmallVec<[Rest; 2]>;

/// Those of one leaf.
type Classes = SmallVec<[u16; 8]>;

#[derive(Default)]
struct Builder<'a> {
    nodes: Vec<Node<'a>>,
    cells: Vec<(Item, Rest)>,
    interned: FxHashMap<(Item, Rest), Rest>,
    work: usize,
}

impl<'a> Builder<'a> {
    fn add(&mut self, model: &'a Model) -> Option<usize> {
        let members = match model {
            Model::OneOf(_) => &[],
            Model::All(members) if members.len() > MAX_ALL_MEMBERS => return None,
            Model::Sequence(members) | Model::Choice(members) | Model::All(members) => {
                members.as_slice()
            }
            Model::Optional(inner) | Model::ZeroOrMore(inner) | Model::OneOrMore(inner) => {
                std::slice::from_ref(&**inner)
            }
        };
        let children = members.iter().map(|member| self.add(member)).collect::<Option<Vec<_>>>()?;
        let nullable = match model {
            Model::OneOf(_) => false,
            Model::Optional(_) | Model::ZeroOrMore(_) => true,
            Model::Choice(_) => children.iter().any(|&child| self.nodes[child].nullable),
            _ => children.iter().all(|&child| self.nodes[child].nullable),
        };
        self.nodes.push(Node { model, children, nullable });
        Some(self.nodes.len() - 1)
    }

    /// Each element's class, each leaf's classes, and the number of classes.
    fn classes(&self) -> Option<(Vec<u16>, Vec<Classes>, usize)> {
        let leaves = || {
            self.nodes.iter().enumerate().filter_map(|(index, node)| match node.model {
                Model::OneOf(names) => Some((index, names)),
                _ => None,
            })
        };
        let size =
            leaves().flat_map(|(_, names)| names).map(|&name| slot(name) + 1).max().unwrap_or(1);
        // Each leaf splits the classes that it cuts across.
        // A class remembers the last leaf to do so, and the new half.
        let mut sparse_class_of = vec![0; size];
        let mut splits = vec![(usize::MAX, 0)];
        for (index, names) in leaves() {
            for &name in names {
                let class = sparse_class_of[slot(name)];
                let fresh = splits.len();
                if splits[class].0 != index {
                    splits[class] = (index, fresh);
                    splits.push((index, fresh));
                }
                sparse_class_of[slot(name)] = splits[class].1;
            }
        }
        let mut numbers = vec![0u16; splits.len()];
        let mut class_of = vec![0; size];
        let mut count = 1u16;
        for &name in leaves().flat_map(|(_, names)| names) {
            let number = &mut numbers[sparse_class_of[slot(name)]];
            if *number == 0 {
                *number = count;
                count = count.checked_add(1)?;
            }
            class_of[slot(name)] = *number;
        }
        let mut classes_of_node = vec![Classes::new(); self.nodes.len()];
        for (index, names) in leaves() {
            let classes = &mut classes_of_node[index];
            for class in names.iter().map(|&name| class_of[slot(name)]) {
                if classes.last() != Some(&class) {
                    classes.push(class);
                }
            }
            classes.sort_unstable();
            classes.dedup();
        }
        Some((class_of, classes_of_node, count.into()))
    }

    fn cons(&mut self, item: Item, rest: Rest) -> Rest {
        if self.members(item).next().is_none() {
            return rest;
        }
        *self.interned.entry((item, rest)).or_insert_with(|| {
            self.cells.push((item, rest));
            self.cells.len() - 1
        })
    }

    /// The nodes that an item stands for, with their places in their group.
    fn members(&self, item: Item) -> impl Iterator<Item = (usize, usize)> {
        let (single, group, from, without) = match item {
            Item::Node(node) | Item::Again(node) => (Some((0, node)), &[][..], 0, 0),
            Item::From(node, from) => (None, &self.nodes[node].children[..], from, 0),
            Item::Without(node, done) => (None, &self.nodes[node].children[..], 0, done),
        };
        let left = move |(index, _): &(usize, usize)| without == 0 || without >> index & 1 == 0;
        single.into_iter().chain(group.iter().copied().enumerate().skip(from).filter(left))
    }

    fn first_required(&self, item: Item) -> Option<usize> {
        if matches!(item, Item::Again(_)) {
            return None;
        }
        self.members(item).map(|(_, node)| node).find(|&node| !self.nodes[node].nullable)
    }

    /// Adds each leaf that may match next, with what remains after it.
    /// True if `rest` may match nothing.
    fn moves(&mut self, mut rest: Rest, moves: &mut Vec<(usize, Rest)>) -> bool {
        while let Some(&(item, below)) = self.cells.get(rest) {
            self.expand(item, below, moves);
            if self.first_required(item).is_some() {
                return false;
            }
            rest = below;
        }
        true
    }

    fn expand(&mut self, item: Item, rest: Rest, moves: &mut Vec<(usize, Rest)>) {
        self.work += 1;
        if self.work > MAX_WORK {
            return;
        }
        match item {
            Item::Node(node) | Item::Again(node) => match self.nodes[node].model {
                Model::OneOf(_) => moves.push((node, rest)),
                Model::Sequence(_) => self.expand(Item::From(node, 0), rest, moves),
                Model::All(_) => self.expand(Item::Without(node, 0), rest, moves),
                Model::Choice(_) | Model::Optional(_) => {
                    for index in 0..self.nodes[node].children.len() {
                        self.expand(Item::Node(self.nodes[node].children[index]), rest, moves);
                    }
                }
                Model::ZeroOrMore(_) | Model::OneOrMore(_) => {
                    let again = self.cons(Item::Again(node), rest);
                    self.expand(Item::Node(self.nodes[node].children[0]), again, moves);
                }
            },
            Item::From(node, from) => {
                for index in from..self.nodes[node].children.len() {
                    let child = self.nodes[node].children[index];
                    let after = self.cons(Item::From(node, index + 1), rest);
                    self.expand(Item::Node(child), after, moves);
                    if !self.nodes[child].nullable {
                        break;
                    }
                }
            }
            Item::Without(node, done) => {
                for (index, child) in self.members(item).collect::<Vec<_>>() {
                    let after = self.cons(Item::Without(node, done | 1 << index), rest);
                    self.expand(Item::Node(child), after, moves);
                }
            }
        }
    }

    fn required(&self, mut rest: Rest) -> Option<ElementId> {
        let mut node = loop {
            let &(item, below) = self.cells.get(rest)?;
            match (item, self.first_required(item)) {
                (_, None) => rest = below,
                (Item::Without(..), _) => return None,
                (_, Some(node)) => break node,
            }
        };
        loop {
            match self.nodes[node].model {
                Model::OneOf(names) => return only_element(names),
                Model::Sequence(_) | Model::OneOrMore(_) => {
                    node = self.first_required(Item::From(node, 0))?
                }
                _ => return None,
            }
        }
    }
}
