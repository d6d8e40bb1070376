//! Glossary entries, and the terms that lead to them.

use book::Node;

use super::links;
use crate::model::Kind;
use crate::writer::Writer;

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    // In a glossary, unlike in a list, nothing has opened the definitions.
    let is_in_list = node.parent().is_some_and(|parent| parent.is("glosslist"));
    w.open_target(if is_in_list { Kind::Group } else { Kind::Definitions }, node);
    w.begin(Kind::Term, "");
    node.child("glossterm").into_iter().for_each(|term| w.early(term));
    for short in node.elements().filter(|child| child.is("acronym") || child.is("abbrev")) {
        w.text(" (");
        w.early(short);
        w.text(")");
    }
    w.close();
    w.begin(Kind::Definition, "");
    w.children(node);
    w.close();
    w.close();
}

pub(crate) fn see<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (before, after) = w.words.around(if node.is("glosssee") { "see" } else { "see-also" });
    w.open_block(Kind::Paragraph, node);
    w.text(before);
    match node.attribute("otherterm").or_else(|| labels::target_id(node)) {
        Some(id) => links::to_id(w, id, |w| match w.book.element_by_id(id) {
            _ if !w.parts(node).is_empty() => w.children(node),
            Some(target) => super::xref::text(w, node, target),
            None => w.text(id),
        }),
        None => w.children(node),
    }
    w.text(after);
    w.text(".");
    w.close();
}

/// A term's first use and its entry define it.
pub(crate) fn term<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let defines =
        node.is("firstterm") || node.parent().is_some_and(|parent| parent.is("glossentry"));
    w.inline(if defines { Kind::Defined } else { Kind::Italic }, node);
}
