//! Writing an element as its role says.

use book::{Namespace, Node};

use super::Role;
use crate::elements::{divisions, foreign, index, inlines, links, verbatim};
use crate::model::{Kind, Medium};
use crate::writer::{Dispatch, Flow, Writer};

pub(crate) const DISPATCH: Dispatch = Dispatch {
    element,
    text_in_listing: verbatim::piece,
    flow: |node| super::of(node).map(Role::flow),
};

fn is_foreign(node: Node<'_>) -> bool {
    matches!(node.namespace(), Namespace::MathMl | Namespace::Svg | Namespace::Xhtml)
        || foreign::is_prefixed_root(node)
}

fn element<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match super::of(node) {
        Some(Role::Hidden) if w.medium == Medium::Print => index::anchor(w, node),
        Some(Role::Hidden) => {}
        Some(role) if role.flow() == Flow::Inline => {
            links::around(w, node, |w| write_as(w, role, node))
        }
        Some(_) if w.is_copying() => w.children(node),
        Some(role) => write_as(w, role, node),
        None if is_foreign(node) => foreign::element(w, node),
        None => inlines::unknown(w, node),
    }
}

fn write_as<'a>(w: &mut Writer<'a>, role: Role, node: Node<'a>) {
    match role {
        Role::Hidden => {}
        Role::Inline(kind) => w.inline(kind, node),
        Role::Between(before, after) => {
            w.open(Kind::Span, node);
            w.text(before);
            w.children(node);
            w.text(after);
            w.close();
        }
        Role::Joined(separator) => {
            w.open(Kind::Span, node);
            w.separated(node, separator);
            w.close();
        }
        Role::Block(kind) => w.titled(kind, node),
        Role::Division(division) => divisions::division(w, node, division),
        Role::Phrase(write) | Role::Display(write) => write(w, node),
    }
}
