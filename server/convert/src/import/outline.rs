//! Makes sections of a flat list of headings and blocks.

use std::iter::Peekable;

use super::Headings;
use super::blocks::{DEEPEST_SECTION, LEVEL};
use crate::tree::{Element, Node};

pub(super) fn level(block: &Node) -> Option<usize> {
    block.element().filter(|it| it.name == "bridgehead")?.attribute(LEVEL)?.parse().ok()
}

pub(super) fn nest(blocks: Vec<Node>, headings: Headings) -> Vec<Node> {
    let mut nested = content_under(0, &mut blocks.into_iter().peekable(), headings);
    finish_bridgeheads(&mut nested);
    nested
}

/// Takes the blocks and sections that belong under a heading of this level.
fn content_under(
    outer: usize,
    blocks: &mut Peekable<impl Iterator<Item = Node>>,
    headings: Headings,
) -> Vec<Node> {
    let section = match headings {
        Headings::Sections => Some(("section".to_owned(), headings)),
        Headings::Numbered(depth @ 1..=DEEPEST_SECTION) => {
            Some((format!("sect{depth}"), Headings::Numbered(depth + 1)))
        }
        Headings::Numbered(_) | Headings::Bridgeheads => None,
    };
    let mut content = Vec::new();
    while let Some(block) = blocks.next_if(|block| level(block).is_none_or(|own| own > outer)) {
        match (level(&block), block, &section) {
            (Some(own), Node::Element(heading), Some((name, inner))) => {
                let id = heading.attribute("id");
                let mut section = Element::empty(name).with_optional("id", id);
                section.children.push(Element::new("title", heading.children).into());
                section.children.extend(not_empty(content_under(own, blocks, *inner)));
                content.push(section.into());
            }
            (_, block, _) => content.push(block),
        }
    }
    content
}

/// DocBook has no empty division.
pub(super) fn not_empty(mut content: Vec<Node>) -> Vec<Node> {
    if !content.iter().any(Node::is_content) {
        content.push(Element::empty("para").into());
    }
    content
}

fn finish_bridgeheads(nodes: &mut [Node]) {
    for node in nodes {
        let level = level(node);
        let Node::Element(element) = node else { continue };
        if let Some(level) = level {
            element.set(LEVEL, &format!("sect{}", level.min(DEEPEST_SECTION)));
        }
        finish_bridgeheads(&mut element.children);
    }
}
