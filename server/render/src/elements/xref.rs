//! Generated text as HTML.

use book::Node;
use labels::{Piece, Words};

use super::{callouts, metadata};
use crate::model::Kind;
use crate::writer::Writer;

/// Writes what `link` says of `target`, when it has no text of its own.
pub(crate) fn text<'a>(w: &mut Writer<'a>, link: Node<'a>, target: Node<'a>) {
    let pieces = w.labels.reference(link, target);
    let outer = std::mem::replace(&mut w.words, Words::at(target));
    w.copying(|w| pieces.into_iter().for_each(|piece| write(w, piece)));
    w.words = outer;
}

pub(crate) fn write<'a>(w: &mut Writer<'a>, piece: Piece<'a>) {
    match piece {
        Piece::Words(words) => w.text(&words),
        Piece::Content(node) => w.copy(node),
        Piece::Element(node) => w.node(node),
        Piece::Cited(title) => w.within(Kind::Cite, "", |w| write(w, *title)),
        Piece::Person(person) => metadata::name(w, person),
        Piece::People(group) => metadata::names(w, group),
        Piece::CalloutNumber(mark) => callouts::number(w, mark),
    }
}

pub(crate) fn short_title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    write(w, labels::short_title(node, w.words));
}

pub(crate) fn title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    write(w, labels::title(node, w.words));
}
