//! Lists and procedures.

use book::Node;

use super::{blocks, has_value, token};
use crate::model::{Bullet, Kind, Property, Section};
use crate::writer::Writer;

const MAX_COLUMNS: usize = 20;

fn is_item(node: Node<'_>) -> bool {
    node.has_trait(vocabulary::Trait::ListItem)
}

/// Writes the title and the introduction, then the items in a list of that kind.
fn list<'a>(
    w: &mut Writer<'a>,
    node: Node<'a>,
    kind: Kind,
    properties: impl FnOnce(&mut Writer<'a>),
) {
    if node.is("procedure") && node.title().is_some() {
        w.open_target(Kind::Group, node);
        blocks::formal_title(w, Kind::Title, node);
    } else {
        w.open_block(Kind::Group, node);
        w.title(node);
    }
    let mut children = node.children().peekable();
    while let Some(introduction) = children.next_if(|&child| !is_item(child)) {
        w.node(introduction);
    }
    w.begin(kind, if has_value(node, "spacing", "compact") { "compact" } else { "" });
    properties(w);
    let result = node.child("result").map(|result| w.take(result));
    children.for_each(|child| w.node(child));
    w.close();
    result.into_iter().for_each(|result| w.titled(Kind::Group, result));
    w.close();
}

fn bullet(w: &mut Writer<'_>, mark: &str) {
    w.set(Property::Bullet(match mark {
        "bullet" | "disc" => Bullet::Disc,
        "opencircle" | "circle" => Bullet::Circle,
        "box" | "square" => Bullet::Square,
        "dash" => Bullet::Dash,
        "none" => Bullet::None,
        _ => return,
    }));
}

pub(crate) fn unordered<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, Kind::Bullets, |w| {
        bullet(w, &if node.is("list") { "none".to_owned() } else { token(node, "mark") })
    });
}

pub(crate) fn ordered<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, Kind::Numbers, |w| {
        w.set(Property::Numeration(labels::numeration(node)));
        let first = w.labels.first_number(node);
        if first != 1 {
            w.set(Property::Start(first));
        }
    });
}

pub(crate) fn item<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Item, node);
    match node.attribute("override").map(str::parse::<u32>) {
        Some(Ok(number)) => w.set(Property::Value(number as usize)),
        Some(Err(_)) => bullet(w, &token(node, "override")),
        None => {}
    }
    w.title(node);
    w.children(node);
    w.close();
}

pub(crate) fn definitions<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, Kind::Definitions, |_| {});
}

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    for child in node.children() {
        match child.name() {
            "term" => w.block(Kind::Term, child),
            "listitem" => w.titled(Kind::Definition, child),
            _ => w.node(child),
        }
    }
    w.close();
}

pub(crate) fn simple<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let members = w.parts(node);
    if has_value(node, "type", "inline") || w.is_copying() {
        w.open(Kind::Span, node);
        w.joined(members, ", ");
        return w.close();
    }
    let columns = node
        .attribute("columns")
        .and_then(|n| n.trim().parse().ok())
        .unwrap_or(1_usize)
        .clamp(1, MAX_COLUMNS);
    w.open_block(Kind::PlainList, node);
    if has_value(node, "type", "horiz") {
        w.attribute("style", format!("grid-template-columns:repeat({columns},auto)"));
    } else if columns > 1 {
        let rows = members.len().div_ceil(columns).max(1);
        w.attribute(
            "style",
            format!("grid-auto-flow:column;grid-template-rows:repeat({rows},auto)"),
        );
    }
    for member in members {
        w.mark(Some(member));
        w.begin(Kind::Item, "");
        w.node(member);
        w.close();
    }
    w.close();
}

/// A table, with the segments' titles at the head of its columns.
pub(crate) fn segmented<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    w.title(node);
    w.begin(Kind::Group, "scroll");
    w.begin(Kind::Table, "");
    w.within(Kind::Rows(Section::Head), "", |w| {
        w.within(Kind::Row, "", |w| segment_titles(w, node))
    });
    w.within(Kind::Rows(Section::Body), "", |w| segments(w, node));
    w.close();
    w.close();
    w.children(node);
    w.close();
}

fn segment_titles<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    for title in node.elements().filter(|child| child.is("segtitle")) {
        w.take(title);
        w.block(Kind::HeaderCell, title);
    }
}

fn segments<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    for item in node.elements().filter(|child| child.is("seglistitem")) {
        w.take(item);
        w.open_block(Kind::Row, item);
        for segment in w.parts(item) {
            w.mark(Some(segment));
            w.begin(Kind::Cell, "");
            w.node(segment);
            w.close();
        }
        w.close();
    }
}
