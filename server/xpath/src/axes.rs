//! The thirteen axes (section 2.2).

use std::iter::{empty, once, successors};

use crate::document::{Document, NodeId, NodeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

type Nodes<'a> = Box<dyn Iterator<Item = NodeId> + 'a>;

impl Axis {
    pub fn named(name: &str) -> Option<Axis> {
        Some(match name {
            "ancestor" => Axis::Ancestor,
            "ancestor-or-self" => Axis::AncestorOrSelf,
            "attribute" => Axis::Attribute,
            "child" => Axis::Child,
            "descendant" => Axis::Descendant,
            "descendant-or-self" => Axis::DescendantOrSelf,
            "following" => Axis::Following,
            "following-sibling" => Axis::FollowingSibling,
            "namespace" => Axis::Namespace,
            "parent" => Axis::Parent,
            "preceding" => Axis::Preceding,
            "preceding-sibling" => Axis::PrecedingSibling,
            "self" => Axis::Itself,
            _ => return None,
        })
    }

    /// What `*` and names stand for on it.
    pub fn principal_kind(self) -> NodeKind {
        match self {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        }
    }

    /// The nearest node first.
    pub fn nodes(self, document: &Document, from: NodeId) -> Nodes<'_> {
        let kind = document.kind(from);
        let is_content = |node: &NodeId| document.kind(*node) != NodeKind::Attribute;
        let has_siblings =
            !matches!(kind, NodeKind::Root | NodeKind::Attribute | NodeKind::Namespace);
        let next = from.index + 1;
        let end = if kind == NodeKind::Namespace { next } else { document.record(from).end };
        let parent = document.parent(from).unwrap_or(NodeId::ROOT);
        match self {
            Axis::Itself => Box::new(once(from)),
            Axis::Parent => Box::new(document.parent(from).into_iter()),
            Axis::Ancestor => Box::new(Axis::AncestorOrSelf.nodes(document, from).skip(1)),
            Axis::AncestorOrSelf => Box::new(successors(Some(from), |&node| document.parent(node))),
            Axis::Attribute => {
                Box::new((next..end).map(NodeId::at).take_while(move |node| !is_content(node)))
            }
            Axis::Child => Box::new(siblings(document, next, end).filter(is_content)),
            Axis::Descendant => Box::new((next..end).map(NodeId::at).filter(is_content)),
            Axis::DescendantOrSelf => {
                Box::new(once(from).chain(Axis::Descendant.nodes(document, from)))
            }
            Axis::Following => {
                Box::new((end..document.records.len() as u32).map(NodeId::at).filter(is_content))
            }
            Axis::Preceding => {
                let is_no_ancestor = move |node: &NodeId| document.record(*node).end <= from.index;
                Box::new(
                    (0..from.index).rev().map(NodeId::at).filter(is_content).filter(is_no_ancestor),
                )
            }
            Axis::FollowingSibling if has_siblings => {
                Box::new(siblings(document, end, document.record(parent).end))
            }
            Axis::PrecedingSibling if has_siblings => {
                let earlier = siblings(document, parent.index + 1, from.index).filter(is_content);
                Box::new(earlier.collect::<Vec<_>>().into_iter().rev())
            }
            Axis::Namespace if kind == NodeKind::Element => {
                let count = document.scope(from).len() as u32;
                Box::new((1..=count).map(move |binding| NodeId { binding, ..from }))
            }
            Axis::FollowingSibling | Axis::PrecedingSibling | Axis::Namespace => Box::new(empty()),
        }
    }
}

/// The nodes of one level from `first` on, attributes included.
fn siblings(document: &Document, first: u32, end: u32) -> impl Iterator<Item = NodeId> {
    let next = move |&index: &u32| (index < end).then(|| document.records[index as usize].end);
    successors(Some(first), next).take_while(move |&index| index < end).map(NodeId::at)
}
