//! How the book already writes each element: its usual attributes, children and lines.

use book::Node;
use rustc_hash::FxHashMap;
use vocabulary::Trait;

use super::likelihood::Example;

/// One example may be an accident.
const MIN_EXAMPLES: usize = 2;
const MAX_EXAMPLES: usize = 6;
/// Only the start of a long element is read.
const MAX_CHILDREN: usize = 12;

/// The nearest examples of each element.
pub struct Precedents<'a>(FxHashMap<&'a str, Vec<Example<'a>>>);

/// Examples of one element, enough to learn from.
pub struct Usage<'a>(Vec<Node<'a>>);

impl<'a> Precedents<'a> {
    pub fn of(examples: &[Example<'a>]) -> Precedents<'a> {
        let mut by_name: FxHashMap<_, Vec<Example<'a>>> = FxHashMap::default();
        for example in examples.iter().filter(|it| !it.element.is_from_entity()) {
            by_name.entry(example.element.name()).or_default().push(*example);
        }
        by_name.values_mut().for_each(|all| all.sort_unstable_by_key(|it| it.distance));
        Precedents(by_name)
    }

    /// By examples under the same parent, if there are enough of those.
    pub fn usage(&self, name: &str, parent: &str) -> Option<Usage<'a>> {
        let all = self.0.get(name).filter(|all| all.len() >= MIN_EXAMPLES)?;
        let alike = all.iter().filter(|it| it.parent == parent).take(MAX_EXAMPLES);
        let mut chosen: Vec<_> = alike.map(|it| it.element).collect();
        if chosen.len() < MIN_EXAMPLES {
            chosen = all.iter().take(MAX_EXAMPLES).map(|it| it.element).collect();
        }
        Some(Usage(chosen))
    }
}

impl<'a> Usage<'a> {
    /// Whether three examples in four have it.
    fn is_usual(&self, holds: impl Fn(Node<'a>) -> bool) -> bool {
        4 * self.0.iter().filter(|&&element| holds(element)).count() >= 3 * self.0.len()
    }

    /// Each with its value, if all examples have the same.
    pub fn attributes(&self) -> Vec<(&'a str, Option<&'a str>)> {
        let richest = self.0.iter().rev().max_by_key(|element| element.attributes().count());
        let mut usual = Vec::new();
        for attribute in richest.into_iter().flat_map(|element| element.attributes()) {
            let name = attribute.name();
            if self.is_usual(|element| element.attribute(name).is_some()) {
                let is_constant =
                    self.0.iter().all(|it| it.attribute(name) == Some(attribute.value()));
                usual.push((name, is_constant.then_some(attribute.value())));
            }
        }
        usual
    }

    /// Each kind once, in their usual order. Sections and index terms are the writer's to add.
    pub fn children(&self) -> Vec<&'a str> {
        let children = |element: Node<'a>| element.elements().take(MAX_CHILDREN);
        let is_part =
            |child: &Node<'a>| child.division().is_none() && !child.has_trait(Trait::Unseen);
        let mut usual = Vec::new();
        let richest = self.0.iter().rev().max_by_key(|&&element| children(element).count());
        for name in richest.into_iter().flat_map(|&it| children(it)).filter(is_part).map(Node::name)
        {
            if !usual.contains(&name)
                && self.is_usual(|it| children(it).any(|child| child.name() == name))
            {
                usual.push(name);
            }
        }
        usual
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|element| element.first_child().is_none() && element.end_tag().is_none())
    }

    /// Whether its content starts on a line of its own. `None` if the examples differ.
    pub fn breaks_line(&self) -> Option<bool> {
        let breaks = |element: Node<'a>| {
            let first = element.first_child().filter(|child| child.is_text());
            first.is_some_and(|text| text.text().trim_start_matches([' ', '\t']).starts_with('\n'))
        };
        [true, false].into_iter().find(|&wanted| self.is_usual(|it| breaks(it) == wanted))
    }
}
