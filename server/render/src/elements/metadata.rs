//! Title pages: credits, copyright and revision history.

use book::Node;

use super::blocks;
use crate::writer::{Flow, Writer};

/// Each item on a line of its own, the people first.
pub(crate) fn info<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let mut items = w.parts(node);

    if items.is_empty() {
        return;
    }
    items.sort_by_key(|item| match item.name() {
        "title" | "subtitle" => 0,
        "author" | "authorgroup" | "corpauthor" => 1,
        "editor" | "othercredit" | "collab" => 2,
        "abstract" => 4,
        "legalnotice" | "revhistory" | "printhistory" => 5,
        _ => 3,
    });
    w.mark(Some(node));
    w.start_as("div", "info", node);
    w.raw(">");
    items.into_iter().for_each(|item| line(w, item));
    w.close("div");
}

fn line<'a>(w: &mut Writer<'a>, item: Node<'a>) {
    if item.is("authorgroup") {
        w.open_block("div", item);
        w.parts(item).into_iter().for_each(|member| line(w, member));
        w.close("div");
    } else if matches!(w.flow(item), None | Some(Flow::Inline)) {
        w.mark(Some(item));
        w.raw("<div class=\"item\">");
        if item.is("editor") {
            w.span("credit", w.words.get("editor"));
            w.raw(" ");
        }
        w.node(item);
        w.close("div");
    } else {
        w.node(item);
    }
}

/// Writes the parts of a name that are children of `node`, or else the element that holds the name.
pub(crate) fn name<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let all = w.parts(node);
    let parts = labels::name_parts(node, &all, w.words);
    if node.is("personname") && (parts.is_empty() || all.iter().any(|part| part.is_text())) {
        return all
            .first()
            .into_iter()
            .for_each(|_| node.children().for_each(|child| w.early(child)));
    } else if parts.is_empty() {
        return node
            .child("personname")
            .or(node.child("orgname"))
            .into_iter()
            .for_each(|whole| w.early(whole));
    }

    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            w.raw(if part.is("lineage") { ", " } else { " " });
        }
        w.early(part);
    }
}

pub(crate) fn person_name<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("span", node);
    name(w, node);
    rest(w, node, " ");
    w.close("span");
}

/// The elements beside a name. A copy has the name alone.
fn rest<'a>(w: &mut Writer<'a>, node: Node<'a>, separator: &str) {
    let mixed = node.is("personname");
    for part in w
        .parts(node)
        .into_iter()
        .filter(|part| !w.is_copying() && (part.is_element() || !mixed))
        .collect::<Vec<_>>()
    {
        w.span("separator", separator);
        w.node(part);
    }
}

pub(crate) fn credit<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("span", node);
    w.raw("<span class=\"name\">");
    name(w, node);
    w.close("span");
    rest(w, node, ", ");
    w.close("span");
}

/// As "A, B, and C".
pub(crate) fn names<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let members = w.parts(node);
    for (index, &member) in members.iter().enumerate() {
        w.text(labels::separator_before(index, members.len(), w.words));
        w.node(member);
    }
}

pub(crate) fn group<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("span", node);
    names(w, node);
    w.close("span");
}

pub(crate) fn copyright<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("span", node);
    w.word("copyright");
    w.raw(" © ");
    let (years, holders): (Vec<_>, Vec<_>) =
        w.parts(node).into_iter().partition(|part| part.is("year"));
    w.joined(years, ", ");
    w.raw(" ");
    w.joined(holders, ", ");
    w.close("span");
}

pub(crate) fn history<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    blocks::title_or_word(w, node);
    w.children(node);
    w.close("div");
}

/// Number, date and authors, beside the remark.
pub(crate) fn revision<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let is_remark = |part: &Node<'_>| part.is("revremark") || part.is("revdescription");
    let (remarks, facts): (Vec<_>, Vec<_>) = w.parts(node).into_iter().partition(is_remark);
    w.open_block("div", node);
    w.raw("<div class=\"facts\">");
    for fact in facts {
        if fact.is("revnumber") {
            w.raw("<b>");
            w.word("revision");
            w.raw(" ");
            w.node(fact);
            w.close("b");
        } else {
            w.node(fact);
        }
        w.raw(" ");
    }
    w.raw("</div><div>");
    w.joined(remarks, " ");
    w.raw("</div></div>");
}
