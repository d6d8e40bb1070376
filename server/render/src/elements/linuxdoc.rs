//! The LinuxDoc elements that DocBook has nothing like: their parts are set off by separators, not
//! held in elements.

use book::Node;

use super::{links, media};
use crate::writer::Writer;

/// Each author, with the institute and thanks that follow, up to an `and`.
pub(crate) fn authors<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let children: Vec<_> = node.children().collect();
    w.mark(Some(node));
    w.raw("<div class=\"authorgroup\">");
    for author in children.split(|child| child.is("and")) {
        w.raw("<div class=\"item\">");
        author.iter().for_each(|&part| w.node(part));
        w.close("div");
    }
    w.close("div");
}

pub(crate) fn descriptions<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block("dl", node);
    for run in w.parts(node).chunk_by(|a, b| !a.is("tag") && !b.is("tag")) {
        if run[0].is("tag") {
            w.block("dt", run[0]);
        } else {
            w.raw("<dd>");
            run.iter().for_each(|&part| w.node(part));
            w.close("dd");
        }
    }
    w.close("dl");
}

pub(crate) fn tabular<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let align = |letter| match letter {
        'l' | 'p' => Some("left"),
        'c' => Some("center"),
        'r' => Some("right"),
        _ => None,
    };
    // TeX's column letters, as in `l|p{3cm}`.
    let outside_braces = node.attribute("ca").unwrap_or_default().split(['{', '}']).step_by(2);
    let columns: Vec<_> = outside_braces.flat_map(str::chars).filter_map(align).collect();
    let children: Vec<_> = node.children().collect();
    let shows = |child: &Node<'_>| {
        !child.is("hline") && (child.is_element() || !child.text().trim().is_empty())
    };
    w.open_block("div", node);
    w.raw("<div class=\"scroll\"><table><tbody>");
    for row in children.split(|child| child.is("rowsep")).filter(|row| row.iter().any(shows)) {
        w.mark(row.first().copied());
        w.raw("<tr>");
        for (index, cell) in row.split(|child| child.is("colsep")).enumerate() {
            w.out.extend(["<td style=\"text-align:", columns.get(index).unwrap_or(&"left"), "\">"]);
            cell.iter().for_each(|&part| w.node(part));
            w.close("td");
        }
        w.close("tr");
    }
    w.raw("</tbody></table></div></div>");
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
    w.start_as("div", "theorem", node);
    w.raw("><div class=\"title\">");
    w.word(node.name());
    w.raw(" ");
    node.child("thtag").into_iter().for_each(|tag| w.early(tag));
    w.close("div");
    w.children(node);
    w.close("div");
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
    w.span("citation", &format!("[{}]", parts.join(", ")));
}
