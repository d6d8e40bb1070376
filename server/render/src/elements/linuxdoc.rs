//! The LinuxDoc elements that DocBook has nothing like: their parts are set off by separators, not
//! held in elements.

use book::Node;

use super::{links, media};
use crate::model::{Align, Kind, Property, Section};
use crate::writer::Writer;

/// Each author, with the institute and thanks that follow, up to an `and`.
pub(crate) fn authors<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let children: Vec<_> = node.children().collect();
    w.mark(Some(node));
    w.begin(Kind::Group, "authorgroup");
    for author in children.split(|child| child.is("and")) {
        w.begin(Kind::Credit, "item");
        author.iter().for_each(|&part| w.node(part));
        w.close();
    }
    w.close();
}

pub(crate) fn descriptions<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Definitions, node);
    for run in w.parts(node).chunk_by(|a, b| !a.is("tag") && !b.is("tag")) {
        if run[0].is("tag") {
            w.block(Kind::Term, run[0]);
        } else {
            w.begin(Kind::Definition, "");
            run.iter().for_each(|&part| w.node(part));
            w.close();
        }
    }
    w.close();
}

pub(crate) fn tabular<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let align = |letter| match letter {
        'l' | 'p' => Some(Align::Left),
        'c' => Some(Align::Center),
        'r' => Some(Align::Right),
        _ => None,
    };
    // TeX's column letters, as in `l|p{3cm}`.
    let outside_braces = node.attribute("ca").unwrap_or_default().split(['{', '}']).step_by(2);
    let columns: Vec<_> = outside_braces.flat_map(str::chars).filter_map(align).collect();
    w.open_block(Kind::Group, node);
    w.begin(Kind::Group, "scroll");
    w.within(Kind::Table, "", |w| {
        w.within(Kind::Rows(Section::Body), "", |w| rows(w, node, &columns))
    });
    w.close();
    w.close();
}

fn rows<'a>(w: &mut Writer<'a>, node: Node<'a>, columns: &[Align]) {
    let children: Vec<_> = node.children().collect();
    let shows = |child: &Node<'_>| {
        !child.is("hline") && (child.is_element() || !child.text().trim().is_empty())
    };
    for row in children.split(|child| child.is("rowsep")).filter(|row| row.iter().any(shows)) {
        w.mark(row.first().copied());
        w.begin(Kind::Row, "");
        for (index, cell) in row.split(|child| child.is("colsep")).enumerate() {
            w.begin(Kind::Cell, "");
            w.set(Property::Align(columns.get(index).copied().unwrap_or(Align::Left)));
            cell.iter().for_each(|&part| w.node(part));
            w.close();
        }
        w.close();
    }
}

/// A figure's `eps` is for print, and shows only where it has no `img` beside it.
pub(crate) fn image<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let has_img = || node.parent().is_some_and(|figure| figure.child("img").is_some());
    if node.is("img") || !has_img() {
        media::data(w, node);
    }
}

pub(crate) fn theorem<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.mark(Some(node));
    w.open_as(Kind::Group, "theorem", node);
    w.begin(Kind::Title, "title");
    w.word(node.name());
    w.text(" ");
    node.child("thtag").into_iter().for_each(|tag| w.early(tag));
    w.close();
    w.children(node);
    w.close();
}

pub(crate) fn url<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let url = node.attribute("url").unwrap_or_default();
    links::to_url(w, url, |w| {
        w.text(node.attribute("name").filter(|name| !name.trim().is_empty()).unwrap_or(url))
    });
}

/// The bibliography is BibTeX's, so a citation can show only its key.
pub(crate) fn citation<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let parts: Vec<_> =
        ["id", "note"].into_iter().filter_map(|name| node.attribute(name)).collect();
    w.generated(Kind::Span, "citation", &format!("[{}]", parts.join(", ")));
}
