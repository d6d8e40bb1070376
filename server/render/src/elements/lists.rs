//! Lists and procedures.

use book::Node;

use super::{blocks, has_value, token};
use crate::writer::Writer;

const MAX_COLUMNS: usize = 20;

fn is_item(node: Node<'_>) -> bool {
    node.has_trait(vocabulary::Trait::ListItem)
}

/// Writes the title and the introduction, then the items in a `tag`.
fn list<'a>(
    w: &mut Writer<'a>,
    node: Node<'a>,
    tag: &str,
    attributes: impl FnOnce(&mut Writer<'a>),
) {
    if node.is("procedure") && node.title().is_some() {
        w.open_target("div", node);
        blocks::formal_title(w, "div", node);
    } else {
        w.open_block("div", node);
        w.title(node);
    }
    let mut children = node.children().peekable();
    while let Some(introduction) = children.next_if(|&child| !is_item(child)) {
        w.node(introduction);
    }
    w.out.extend(["<", tag]);
    if has_value(node, "spacing", "compact") {
        w.attribute("class", "compact");
    }
    attributes(w);
    w.raw(">");
    let result = node.child("result").map(|result| w.take(result));
    children.for_each(|child| w.node(child));
    w.close(tag);
    result.into_iter().for_each(|result| w.titled("div", result));
    w.close("div");
}

fn bullet(w: &mut Writer<'_>, mark: &str) {
    let style = match mark {
        "bullet" | "disc" => "disc",
        "opencircle" | "circle" => "circle",
        "box" | "square" => "square",
        "dash" => "'– '",
        "none" => "none",
        _ => return,
    };
    w.attribute("style", &format!("list-style-type:{style}"));
}

pub(crate) fn unordered<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, "ul", |w| {
        bullet(w, &if node.is("list") { "none".to_owned() } else { token(node, "mark") })
    });
}

pub(crate) fn ordered<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, "ol", |w| {
        w.attribute("type", &labels::format_number(1, labels::numeration(node)));
        let first = w.labels.first_number(node);
        if first != 1 {
            w.attribute("start", &first.to_string());
        }
    });
}

pub(crate) fn item<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.start_block("li", node);
    match node.attribute("override") {
        Some(number) if number.parse::<u32>().is_ok() => w.attribute("value", number),
        Some(_) => bullet(w, &token(node, "override")),
        None => {}
    }
    w.raw(">");
    w.title(node);
    w.children(node);
    w.close("li");
}

pub(crate) fn definitions<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    list(w, node, "dl", |_| {});
}

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    for child in node.children() {
        match child.name() {
            "term" => w.block("dt", child),
            "listitem" => w.titled("dd", child),
            _ => w.node(child),
        }
    }
    w.close("div");
}

pub(crate) fn simple<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let members = w.parts(node);
    if has_value(node, "type", "inline") || w.is_copying() {
        w.open("span", node);
        w.joined(members, ", ");
        return w.close("span");
    }
    let columns = node
        .attribute("columns")
        .and_then(|n| n.trim().parse().ok())
        .unwrap_or(1_usize)
        .clamp(1, MAX_COLUMNS);
    w.start_block("ul", node);
    if has_value(node, "type", "horiz") {
        w.attribute("style", &format!("grid-template-columns:repeat({columns},auto)"));
    } else if columns > 1 {
        let rows = members.len().div_ceil(columns).max(1);
        w.attribute(
            "style",
            &format!("grid-auto-flow:column;grid-template-rows:repeat({rows},auto)"),
        );
    }
    w.raw(">");
    for member in members {
        w.mark(Some(member));
        w.raw("<li>");
        w.node(member);
        w.close("li");
    }
    w.close("ul");
}

/// A table, with the segments' titles at the head of its columns.
pub(crate) fn segmented<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    w.title(node);
    w.raw("<div class=\"scroll\"><table><thead><tr>");
    for title in node.elements().filter(|child| child.is("segtitle")) {
        w.take(title);
        w.block("th", title);
    }
    w.raw("</tr></thead><tbody>");
    for item in node.elements().filter(|child| child.is("seglistitem")) {
        w.take(item);
        w.open_block("tr", item);
        for segment in w.parts(item) {
            w.mark(Some(segment));
            w.raw("<td>");
            w.node(segment);
            w.close("td");
        }
        w.close("tr");
    }
    w.raw("</tbody></table></div>");
    w.children(node);
    w.close("div");
}
