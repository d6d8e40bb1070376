//! Paragraphs, titles, quotations, admonitions and formal objects.

use book::Node;

use super::divisions;
use crate::writer::Writer;

/// HTML's `p` cannot hold the lists and listings that a `para` can, so one that has any becomes a
/// `div`.
pub(crate) fn paragraph<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let start = w.out.len();
    let blocks = w.blocks.len();
    w.open_block("p", node);
    w.children(node);
    if w.blocks.len() > blocks + 1 {
        w.out.replace_range(start + 1..start + 2, "v");
        w.insert(start + 1, "di");
        w.close("div");
    } else {
        w.close("p");
    }
}

/// The title of anything but a division or a formal object.
pub(crate) fn title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.block("div", node);
}

pub(crate) fn bridgehead<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let rank = match super::token(node, "renderas").as_str() {
        "sect1" => "rank-1",
        "sect2" => "rank-2",
        "sect3" => "rank-3",
        "sect4" | "sect5" => "rank-4",
        _ => divisions::rank(node),
    };
    let tag = divisions::heading_tag(w);
    w.mark(Some(node));
    w.start_as(tag, &format!("bridgehead heading {rank}"), node);
    w.raw(">");
    w.children(node);
    w.close(tag);
}

/// Writes an element's title, or else the word for its kind.
pub(crate) fn title_or_word<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if !w.title(node) {
        w.raw("<div class=\"title\">");
        w.word(node.name());
        w.close("div");
    }
}

pub(crate) fn named<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    title_or_word(w, node);
    w.children(node);
    w.close("div");
}

pub(crate) fn admonition<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.mark(Some(node));
    w.start_as("div", &format!("admonition {}", node.name()), node);
    w.attribute("role", "note");
    w.attribute("aria-label", w.words.get(node.name()));
    w.raw(">");
    title_or_word(w, node);
    w.children(node);
    w.close("div");
}

/// The attribution comes first in the source and last on the page.
pub(crate) fn quotation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("blockquote", node);
    w.title(node);
    let attribution = node.child("attribution").map(|attribution| w.take(attribution));
    w.children(node);
    attribution.into_iter().for_each(|attribution| w.block("footer", attribution));
    w.close("blockquote");
}

/// A formal object's number and title.
pub(crate) fn formal_title<'a>(w: &mut Writer<'a>, tag: &str, node: Node<'a>) {
    let Some(title) =
        node.title().filter(|title| title.is("title") || node.is("table") || is_linuxdoc(node))
    else {
        return;
    };
    w.mark(Some(title));
    w.start_as(tag, "title", title);
    w.raw(">");
    if let Some(label) = w.labels.label(node) {
        divisions::numbered(w, labels::kind(node), &label);
    }
    w.take(title);
    w.children(title);
    w.close(tag);
}

fn is_linuxdoc(node: Node<'_>) -> bool {
    node.book().dialect() == book::Dialect::LinuxDoc
}

pub(crate) fn formal<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target("figure", node);
    formal_title(w, "figcaption", node);
    w.children(node);
    w.close("figure");
}

pub(crate) fn caption<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.block("div", node);
}

pub(crate) fn message_detail<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("div", node);
    w.span("term", &format!("{}: ", w.words.get(node.name())));
    w.children(node);
    w.close("div");
}
