//! Tables of both models: CALS, and HTML's own.

pub(crate) mod cals;

use book::Node;

use super::{blocks, token};
use crate::html;
use crate::writer::Writer;

pub(crate) fn table<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if node.is("table") {
        w.open_target("figure", node)
    } else {
        w.open_block("figure", node)
    }
    blocks::formal_title(w, "figcaption", node);
    let is_html = |child: &Node<'_>| {
        matches!(child.name(), "col" | "colgroup" | "thead" | "tfoot" | "tbody" | "tr")
    };
    let parts: Vec<_> = node.elements().filter(is_html).collect();
    if !parts.is_empty() {
        open(w, node);
        parts.into_iter().for_each(|part| w.early(part));
        w.raw("</table></div>");
    }
    w.children(node);
    w.close("figure");
}

/// Opens HTML's `table` for a DocBook one, in a box that scrolls when the pane is too narrow.
fn open<'a>(w: &mut Writer<'a>, table: Node<'a>) {
    w.raw("<div class=\"scroll\"><table");
    let frame = token(table, "frame");
    if !frame.is_empty() {
        w.attribute("data-frame", &frame);
    }
    let width = table.attribute("width").and_then(html::length);
    if let Some(width) =
        width.or_else(|| is_on(table.attribute("pgwide")?).then(|| "100%".to_owned()))
    {
        w.attribute("style", &format!("width:{width}"));
    }
    w.raw(">");
}

/// CALS's `yesorno`: zero is off.
fn is_on(value: &str) -> bool {
    value.trim().parse::<u32>().is_ok_and(|number| number != 0)
}

/// CSS for `align` and `valign`.
fn alignment(align: Option<&str>, valign: Option<&str>) -> String {
    let known = |value: Option<&str>, all: &'static str| {
        all.split(' ').find(|k| value.is_some_and(|v| v.eq_ignore_ascii_case(k)))
    };
    let across = known(align, "left right center justify char")
        .map(|align| if align == "char" { "right" } else { align });
    let down = known(valign, "top middle bottom baseline");
    let rules = [("text-align:", across), ("vertical-align:", down)];
    rules
        .into_iter()
        .filter_map(|(property, value)| Some(format!("{property}{};", value?)))
        .collect()
}

/// A part of an HTML table, which keeps its name.
pub(crate) fn html_part<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let tag = node.name();
    w.start_block(tag, node);
    for name in ["colspan", "rowspan", "span", "scope", "abbr"] {
        node.attribute(name).into_iter().for_each(|value| w.attribute(name, value));
    }
    let mut style = alignment(node.attribute("align"), node.attribute("valign"));
    style.extend(
        node.attribute("width").and_then(html::length).map(|width| format!("width:{width}")),
    );
    if !style.is_empty() {
        w.attribute("style", &style);
    }
    w.raw(">");
    w.children(node);
    if tag != "col" {
        w.close(tag);
    }
}
