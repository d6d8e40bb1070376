//! Tables of both models: CALS, and HTML's own.

pub(crate) mod cals;

use book::Node;

use super::{blocks, token};
use crate::html;
use crate::model::{Align, CellStyle, Kind, Property, Section};
use crate::writer::Writer;

pub(crate) fn table<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if node.is("table") {
        w.open_target(Kind::Figure, node)
    } else {
        w.open_block(Kind::Figure, node)
    }
    blocks::formal_title(w, Kind::FigureTitle, node);
    let is_html = |child: &Node<'_>| {
        matches!(child.name(), "col" | "colgroup" | "thead" | "tfoot" | "tbody" | "tr")
    };
    let parts: Vec<_> = node.elements().filter(is_html).collect();
    if !parts.is_empty() {
        open(w, node);
        parts.into_iter().for_each(|part| w.early(part));
        w.close();
        w.close();
    }
    w.children(node);
    w.close();
}

/// Opens a box that scrolls when the pane is too narrow, and the table in it.
fn open<'a>(w: &mut Writer<'a>, table: Node<'a>) {
    w.begin(Kind::Group, "scroll");
    w.begin(Kind::Table, "");
    let frame = token(table, "frame");
    if !frame.is_empty() {
        w.attribute("data-frame", frame);
    }
    let width = table.attribute("width").and_then(html::length);
    if let Some(width) =
        width.or_else(|| is_on(table.attribute("pgwide")?).then(|| "100%".to_owned()))
    {
        w.set(Property::Width(width));
    }
}

/// CALS's `yesorno`: zero is off.
fn is_on(value: &str) -> bool {
    value.trim().parse::<u32>().is_ok_and(|number| number != 0)
}

fn alignment(align: Option<&str>, valign: Option<&str>) -> CellStyle {
    let is_given = |known: &&str| valign.is_some_and(|value| value.eq_ignore_ascii_case(known));
    CellStyle {
        align: align.and_then(Align::named),
        vertical: ["top", "middle", "bottom", "baseline"].into_iter().find(is_given),
        ..CellStyle::default()
    }
}

fn set_style(w: &mut Writer<'_>, style: CellStyle) {
    if style != CellStyle::default() {
        w.set(Property::Cell(style));
    }
}

fn kind_of_part(part: Node<'_>) -> Kind {
    match part.name() {
        "colgroup" => Kind::Columns,
        "col" => Kind::Column,
        "thead" => Kind::Rows(Section::Head),
        "tbody" => Kind::Rows(Section::Body),
        "tfoot" => Kind::Rows(Section::Foot),
        "tr" => Kind::Row,
        "th" => Kind::HeaderCell,
        _ => Kind::Cell,
    }
}

fn number(node: Node<'_>, attribute: &str) -> Option<usize> {
    node.attribute(attribute)?.trim().parse().ok()
}

/// A part of an HTML table.
pub(crate) fn html_part<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(kind_of_part(node), node);
    number(node, "colspan").into_iter().for_each(|count| w.set(Property::ColumnSpan(count)));
    number(node, "rowspan").into_iter().for_each(|count| w.set(Property::RowSpan(count)));
    for name in ["span", "scope", "abbr"] {
        node.attribute(name).into_iter().for_each(|value| w.attribute(name, value));
    }
    let mut style = alignment(node.attribute("align"), node.attribute("valign"));
    style.width = node.attribute("width").and_then(html::length);
    set_style(w, style);
    w.children(node);
    w.close();
}
