//! Bibliography entries and citations.

use book::Node;

use super::links;
use crate::model::Kind;
use crate::writer::{Flow, Writer};

/// What an entry is cited by.
pub(crate) fn key<'a>(w: &mut Writer<'a>, entry: Node<'a>) {
    super::xref::write(w, labels::citation_key(entry));
}

fn abbreviation(entry: Node<'_>) -> Option<Node<'_>> {
    entry.elements().next().filter(|first| first.is("abbrev"))
}

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Hanging, node);
    if abbreviation(node).is_some() || node.id().is_some() || node.attribute("xreflabel").is_some()
    {
        w.begin(Kind::Span, "key");
        w.text("[");
        key(w, node);
        w.text("]");
        w.close();
        w.text(" ");
        abbreviation(node).into_iter().for_each(|abbreviation| _ = w.take(abbreviation));
    }
    fields(w, node);
    w.close();
}

pub(crate) fn set<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    fields(w, node);
    w.close();
}

/// A mixed entry has its own punctuation. In any other, each field ends with a full stop.
fn fields<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if node.name().starts_with("bibliom") {
        return node.children().for_each(|child| field(w, child));
    }
    let parts = w.parts(node);
    for (index, &part) in parts.iter().enumerate() {
        field(w, part);
        let is_name = |part: &Node<'_>| {
            matches!(part.name(), "honorific" | "firstname" | "othername" | "surname")
        };
        let goes_on = is_name(&part) && parts.get(index + 1).is_some_and(is_name);
        let is_phrase =
            part.is("title") || part.is("subtitle") || w.flow(part) == Some(Flow::Inline);
        let stopped = part.plain_text().ends_with(['.', '?', '!']) || part.is("biblioset");
        w.text(if goes_on || stopped || !is_phrase { " " } else { ". " });
    }
}

fn field<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match node.name() {
        "title" | "subtitle" => links::around(w, node, |w| w.inline(Kind::Cite, node)),
        _ if node.is_info() => fields(w, node),
        _ => w.node(node),
    }
}

/// A citation is a link if its text is an entry's id, or its abbreviation or identifier.
pub(crate) fn citation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let text = node.plain_text();
    let entry =
        w.book.element_by_id(&text).filter(|entry| is_entry(*entry)).or_else(|| cited(w, &text));
    w.open(Kind::Span, node);
    w.text("[");
    match entry.filter(|entry| entry.id().is_some() && node.elements().next().is_none()) {
        Some(entry) => links::to(w, entry, |w| w.children(node)),
        None => w.children(node),
    }
    w.text("]");
    w.close();
}

fn is_entry(node: Node<'_>) -> bool {
    node.is("biblioentry") || node.is("bibliomixed")
}

fn cited<'a>(w: &mut Writer<'a>, text: &str) -> Option<Node<'a>> {
    let book = w.book;
    let keys = w.citable.get_or_insert_with(|| {
        let entries = book.ids().filter_map(|id| id.element).filter(|&element| is_entry(element));
        let is_key = |field: &Node<'_>| field.is("abbrev") || field.is("biblioid");
        entries
            .flat_map(|entry| {
                entry.elements().filter(is_key).map(move |key| (key.plain_text(), entry))
            })
            .collect()
    });
    keys.get(text).copied()
}
