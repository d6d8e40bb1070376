//! Links within the book and out of it.

use book::{Neighbour, Node, Olink, OlinkTarget};
use labels::{href, neighbour_text, target_id};

use super::xref;
use crate::html;
use crate::model::{Kind, Property};
use crate::writer::Writer;

/// Links cannot nest, so an inner one is only its content.
fn anchor<'a>(
    w: &mut Writer<'a>,
    class: &'static str,
    address: String,
    content: impl FnOnce(&mut Writer<'a>),
) {
    if w.in_link {
        return content(w);
    }
    w.begin(Kind::Link, class);
    w.set(Property::Address(address.into()));
    w.in_link = true;
    content(w);
    w.in_link = false;
    w.close();
}

pub(crate) fn to<'a>(w: &mut Writer<'a>, target: Node<'a>, content: impl FnOnce(&mut Writer<'a>)) {
    let address = w.address(target);
    anchor(w, "", address, content);
}

/// A link to a generated anchor of this page.
pub(crate) fn to_anchor<'a>(w: &mut Writer<'a>, id: &str, content: impl FnOnce(&mut Writer<'a>)) {
    anchor(w, "", format!("#{id}"), content);
}

pub(crate) fn dangling<'a>(w: &mut Writer<'a>, id: &str, content: impl FnOnce(&mut Writer<'a>)) {
    w.begin(Kind::Span, "dangling");
    w.attribute("title", format!("nothing has the id “{id}”"));
    content(w);
    w.close();
}

/// A link out of a part that is shown alone. It has its words, and leads nowhere on this page.
fn to_neighbour<'a>(w: &mut Writer<'a>, target: &Neighbour, content: impl FnOnce(&mut Writer<'a>)) {
    w.begin(Kind::Span, "elsewhere");
    w.attribute(
        "title",
        format!("in {}", w.book.path(target.file).file_name().unwrap_or_default().display()),
    );
    content(w);
    w.close();
}

pub(crate) fn to_id<'a>(w: &mut Writer<'a>, id: &str, content: impl FnOnce(&mut Writer<'a>)) {
    match w.book.element_by_id(id) {
        Some(target) => to(w, target, content),
        None => match w.book.neighbour(id) {
            Some(target) => to_neighbour(w, &target, content),
            None => dangling(w, id, content),
        },
    }
}

/// An address that is not safe leaves only the content.
pub(crate) fn to_url<'a>(w: &mut Writer<'a>, url: &str, content: impl FnOnce(&mut Writer<'a>)) {
    match url.trim().strip_prefix('#') {
        Some(id) => to_id(w, id, content),
        None if html::is_safe_link(url) && !url.trim().is_empty() => {
            anchor(w, "external", url.trim().to_owned(), content)
        }
        None => content(w),
    }
}

/// In DocBook 5 any inline element can be a link.
#[inline]
pub(crate) fn around<'a>(
    w: &mut Writer<'a>,
    node: Node<'a>,
    content: impl FnOnce(&mut Writer<'a>),
) {
    let links_itself = || {
        matches!(
            node.name(),
            "xref"
                | "biblioref"
                | "link"
                | "footnoteref"
                | "coref"
                | "synopfragmentref"
                | "constraint"
                | "ref"
                | "pageref"
        )
    };
    if node.attributes().next().is_none() || links_itself() {
        content(w)
    } else if let Some(id) = target_id(node) {
        to_id(w, id, content)
    } else if node.olink().is_some() {
        content(w)
    } else if let Some(url) = href(node) {
        to_url(w, url, content)
    } else {
        content(w)
    }
}

pub(crate) fn cross_reference<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let id = target_id(node).unwrap_or_default();
    let Some(target) = w.book.element_by_id(id) else {
        match w.book.neighbour(id) {
            Some(target) => to_neighbour(w, &target, |w| w.text(neighbour_text(&target))),
            None => dangling(w, id, |w| {
                w.text(node.attribute("name").unwrap_or(if id.is_empty() { "???" } else { id }))
            }),
        }
        return w.children(node);
    };

    let address = w.address(target);
    anchor(w, "xref", address, |w| xref::text(w, node, target));

    w.children(node);
}

pub(crate) fn link<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if let Some(link) = node.olink() {
        return olink(w, node, link);
    }
    let is_empty = w.parts(node).is_empty();
    let url = node.attribute("url").or_else(|| href(node));
    if is_empty && target_id(node).is_some() {
        return cross_reference(w, node);
    }
    let content = |w: &mut Writer<'a>| {
        w.open(Kind::Span, node);
        if is_empty {
            w.text(url.unwrap_or_default())
        } else {
            w.children(node)
        }
        w.close();
    };

    match (target_id(node), url) {
        (Some(id), _) => to_id(w, id, content),
        (None, Some(url)) => to_url(w, url, content),
        (None, None) => content(w),
    }
}

fn olink<'a>(w: &mut Writer<'a>, node: Node<'a>, link: Olink<'a>) {
    let target = w.book.olink_target(link);
    let name = link.pointer.or(link.document).map(|(name, _)| name);
    let content = |w: &mut Writer<'a>| {
        w.open(Kind::Span, node);
        match &target {
            _ if !w.parts(node).is_empty() => w.children(node),
            Some(OlinkTarget::Here(target)) => xref::text(w, node, *target),
            Some(OlinkTarget::Elsewhere(target)) => w.text(neighbour_text(target)),
            _ => w.text(name.or(node.attribute("targetdocent")).unwrap_or_default()),
        }
        w.close();
    };
    match &target {
        Some(OlinkTarget::Here(target)) => to(w, *target, content),
        Some(OlinkTarget::Elsewhere(target)) => to_neighbour(w, target, content),
        _ => content(w),
    }
}

pub(crate) fn email<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    to_url(w, &format!("mailto:{}", node.plain_text()), |w| w.inline(Kind::Email, node));
}

/// A line of a table of contents that the writer has typed.
pub(crate) fn line<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Line, node);
    match target_id(node) {
        Some(id) => to_id(w, id, |w| w.children(node)),
        None => w.children(node),
    }
    w.close();
}
