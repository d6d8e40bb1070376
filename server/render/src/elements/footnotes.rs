//! Footnotes, numbered through each chapter and gathered at its end, or at the page's.

use book::Node;

use super::links;
use crate::model::{Kind, Property};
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
        return links::dangling(w, id, |w| w.generated(Kind::Superscript, "", "?"));
    };
    w.begin(Kind::NoteMark, "footnote-mark");
    if note == node {
        let anchor = mark_anchor(w, note);
        w.set(Property::Id(anchor.into()));
        w.footnotes.push(note);
    }
    let label = w.labels.label(note).unwrap_or_default();
    // Other media put the note where its mark is, so they need the link even within another.
    let was_in_link = w.in_link;
    w.in_link &= w.medium.is_screen();
    links::to(w, note, |w| w.text(&label));
    w.in_link = was_in_link;
    w.close();
}

/// Writes the footnotes met so far, and any that they have themselves.
pub(crate) fn flush(w: &mut Writer<'_>) {
    if w.footnotes.is_empty() {
        return;
    }
    w.mark(None);
    w.begin(Kind::Notes, "footnotes");
    while !w.footnotes.is_empty() {
        for note in std::mem::take(&mut w.footnotes) {
            let back = mark_anchor(w, note);
            let label = w.labels.label(note).unwrap_or_default();
            w.open_target(Kind::Note, note);
            w.begin(Kind::Backlink, "number");
            w.attribute("role", "doc-backlink");
            w.set(Property::Address(format!("#{back}").into()));
            w.text(&label);
            w.close();
            w.within(Kind::Body, "", |w| w.children(note));
            w.close();
        }
    }
    w.close();
}
