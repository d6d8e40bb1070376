//! Reference pages.

use book::Node;
use vocabulary::Division;

use super::divisions;
use super::xref;
use crate::model::{Kind, Medium, Rank};
use crate::writer::Writer;

pub(crate) fn heading<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.mark(node.child("refmeta").or(Some(node)));
    w.begin(divisions::heading_kind(w, Rank::Component), "");
    match node.child("refmeta").and_then(|meta| meta.child("refentrytitle")) {
        Some(title) => w.early(title),
        None => xref::title(w, node),
    }
    node.child("refmeta")
        .and_then(|meta| meta.child("manvolnum"))
        .into_iter()
        .for_each(|volume| w.early(volume));
    w.close();
}

/// What the heading has left of it.
pub(crate) fn meta<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    w.separated(node, " · ");
    w.close();
}

pub(crate) fn names<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Division(Division::Minor), node);
    if node.parent().and_then(|entry| entry.child("refnamediv")) == Some(node) {
        w.within(divisions::heading_kind(w, Rank::Section(1)), "", |w| w.word("refnamediv"));
    }
    w.begin(Kind::Paragraph, "");
    for (index, part) in w.parts(node).into_iter().enumerate() {
        w.text(match part.name() {
            _ if index == 0 => "",
            // `whatis` looks for this.
            "refpurpose" if w.medium == Medium::Manual => " - ",
            "refpurpose" => " — ",
            "refname" => ", ",
            _ => " ",
        });
        w.node(part);
    }
    w.close();
    w.close();
}

pub(crate) fn citation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    w.separated(node, "");
    w.close();
}
