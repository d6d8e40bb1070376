//! Paragraphs, titles, quotations, admonitions and formal objects.

use book::Node;

use super::divisions;
use crate::model::{Kind, Rank};
use crate::writer::Writer;

pub(crate) fn paragraph<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.block(Kind::Paragraph, node);
}

/// The title of anything but a division or a formal object.
pub(crate) fn title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.block(Kind::Title, node);
}

pub(crate) fn bridgehead<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let rank = match super::token(node, "renderas").as_str() {
        "sect1" => Rank::Section(1),
        "sect2" => Rank::Section(2),
        "sect3" => Rank::Section(3),
        "sect4" | "sect5" => Rank::Section(4),
        _ => divisions::rank(node),
    };
    w.block(divisions::heading_kind(w, rank), node);
}

/// Writes an element's title, or else the word for its kind.
pub(crate) fn title_or_word<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if !w.title(node) {
        w.within(Kind::Title, "title", |w| w.word(node.name()));
    }
}

pub(crate) fn named<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    title_or_word(w, node);
    w.children(node);
    w.close();
}

pub(crate) fn admonition<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Admonition, node);
    w.attribute("role", "note");
    w.attribute("aria-label", w.words.get(node.name()));
    title_or_word(w, node);
    w.children(node);
    w.close();
}

/// The attribution comes first in the source and last on the page.
pub(crate) fn quotation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Quotation, node);
    w.title(node);
    let attribution = node.child("attribution").map(|attribution| w.take(attribution));
    w.children(node);
    attribution.into_iter().for_each(|attribution| w.block(Kind::Attribution, attribution));
    w.close();
}

/// A formal object's number and title.
pub(crate) fn formal_title<'a>(w: &mut Writer<'a>, kind: Kind, node: Node<'a>) {
    let Some(title) =
        node.title().filter(|title| title.is("title") || node.is("table") || is_linuxdoc(node))
    else {
        return untitled_number(w, kind, node);
    };
    w.mark(Some(title));
    w.open_as(kind, "title", title);
    if let Some(label) = w.labels.label(node) {
        divisions::numbered(w, labels::kind(node), &label);
    }
    w.take(title);
    w.children(title);
    w.close();
}

/// An equation has a number even without a title.
fn untitled_number<'a>(w: &mut Writer<'a>, kind: Kind, node: Node<'a>) {
    if let Some(label) = w.labels.label(node) {
        let number = w.words.pattern(labels::kind(node), "number").replace("%n", &label);
        w.within(kind, "title", |w| w.generated(Kind::Number, "number named", &number));
    }
}

fn is_linuxdoc(node: Node<'_>) -> bool {
    node.book().dialect() == book::Dialect::LinuxDoc
}

pub(crate) fn formal<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target(if node.is("equation") { Kind::Equation } else { Kind::Figure }, node);
    formal_title(w, Kind::FigureTitle, node);
    w.children(node);
    w.close();
}

pub(crate) fn caption<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.block(Kind::Caption, node);
}

pub(crate) fn message_detail<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Group, node);
    w.generated(Kind::Span, "term", &format!("{}: ", w.words.get(node.name())));
    w.children(node);
    w.close();
}
