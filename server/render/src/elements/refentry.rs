//! Reference pages.

use book::Node;

use super::divisions;
use super::xref;
use crate::writer::Writer;

pub(crate) fn heading<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let tag = divisions::heading_tag(w);
    w.mark(node.child("refmeta").or(Some(node)));
    w.out.extend(["<", tag, " class=\"heading rank-component\">"]);
    match node.child("refmeta").and_then(|meta| meta.child("refentrytitle")) {
        Some(title) => w.early(title),
        None => xref::title(w, node),
    }
    node.child("refmeta")
        .and_then(|meta| meta.child("manvolnum"))
        .into_iter()
        .for_each(|volume| w.early(volume));
    w.close(tag);
}

/// What the heading has left of it.
pub(crate) fn meta<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    w.separated(node, " · ");
    w.close("div");
}

pub(crate) fn names<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("section", node);
    if node.parent().and_then(|entry| entry.child("refnamediv")) == Some(node) {
        let tag = divisions::heading_tag(w);
        w.out.extend(["<", tag, " class=\"heading rank-1\">"]);
        w.word("refnamediv");
        w.close(tag);
    }
    w.raw("<p>");
    for (index, part) in w.parts(node).into_iter().enumerate() {
        w.raw(match part.name() {
            _ if index == 0 => "",
            "refpurpose" => " — ",
            "refname" => ", ",
            _ => " ",
        });
        w.node(part);
    }
    w.raw("</p></section>");
}

pub(crate) fn citation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("span", node);
    w.separated(node, "");
    w.close("span");
}
