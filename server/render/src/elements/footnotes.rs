//! Footnotes, numbered through each chapter and gathered at its end, or at the page's.

use book::Node;

use super::links;
use crate::writer::Writer;

/// The anchor of a footnote's mark in the text, for the way back.
fn mark_anchor<'a>(w: &mut Writer<'a>, note: Node<'a>) -> String {
    format!("{}/mark", w.labels.anchor(note))
}

pub(crate) fn mark<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if w.is_copying() {
        return;
    }
    let id = node.attribute("linkend").unwrap_or_default();
    let Some(note) = (if node.is("footnote") { Some(node) } else { w.book.element_by_id(id) })
    else {
        return links::dangling(w, id, |w| w.raw("<sup>?</sup>"));
    };
    w.raw("<sup class=\"footnote-mark\"");
    if note == node {
        let anchor = mark_anchor(w, note);
        w.attribute("id", &anchor);
        w.footnotes.push(note);
    }
    w.raw(">");
    let label = w.labels.label(note).unwrap_or_default();
    links::to(w, note, |w| w.text(&label));
    w.close("sup");
}

/// Writes the footnotes met so far, and any that they have themselves.
pub(crate) fn flush(w: &mut Writer<'_>) {
    if w.footnotes.is_empty() {
        return;
    }
    w.mark(None);
    w.raw("<footer class=\"footnotes\">");
    while !w.footnotes.is_empty() {
        for note in std::mem::take(&mut w.footnotes) {
            let back = mark_anchor(w, note);
            let label = w.labels.label(note).unwrap_or_default();
            w.open_target("div", note);
            w.raw("<a class=\"number\" role=\"doc-backlink\"");
            w.attribute("href", &format!("#{back}"));
            w.raw(">");
            w.text(&label);
            w.raw("</a><div>");
            w.children(note);
            w.raw("</div></div>");
        }
    }
    w.close("footer");
}
