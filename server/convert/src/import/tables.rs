//! HTML's tables, as CALS tables.

use super::importer::Importer;
use super::{html, model};
use crate::tree::{Element, Node};

/// HTML's own limit on `colspan`.
const MAX_SPAN: usize = 1000;

fn cells(row: &Element) -> impl Iterator<Item = &Element> {
    row.elements().filter(|cell| matches!(cell.name.as_str(), "td" | "th"))
}

fn rows_in<'a>(table: &'a Element, group: &str) -> Vec<&'a Element> {
    let groups = table.elements().filter(|child| child.name == group);
    groups.flat_map(Element::elements).filter(|row| cells(row).next().is_some()).collect()
}

fn span(cell: &Element, attribute: &str) -> usize {
    cell.attribute(attribute).and_then(|it| it.trim().parse().ok()).unwrap_or(1).clamp(1, MAX_SPAN)
}

fn alignment(cell: &Element) -> Option<&str> {
    let align = html::style(cell, "text-align").or(cell.attribute("align"));
    align.filter(|it| matches!(*it, "left" | "right" | "center" | "justify"))
}

fn column_name(index: usize) -> String {
    format!("c{}", index + 1)
}

/// What the rows so far show of the columns.
#[derive(Default)]
struct Columns {
    count: usize,
    are_named: bool,
}

impl Importer<'_> {
    pub fn table(&mut self, source: &Element) -> Vec<Node> {
        let mut head = rows_in(source, "thead");
        let mut body = rows_in(source, "tbody");
        let mut foot = rows_in(source, "tfoot");
        let is_heading =
            |row: &Element| cells(row).all(|it| it.name == "th" && span(it, "rowspan") == 1);
        if head.is_empty() && body.len() > 1 && is_heading(body[0]) {
            head.push(body.remove(0));
        }
        if body.is_empty() {
            body = [std::mem::take(&mut head), std::mem::take(&mut foot)].concat();
        }
        // Markdown has no table without a heading row, so writers leave it empty.
        head.retain(|row| cells(row).any(|cell| cell.children.iter().any(Node::is_content)));

        let mut title = Vec::new();
        for caption in source.elements().filter(|child| child.name == "caption") {
            title.extend(self.line(caption));
        }
        let mut columns = Columns::default();
        let mut groups = Vec::new();
        for (name, rows) in [("thead", head), ("tfoot", foot), ("tbody", body)] {
            if !rows.is_empty() {
                groups.push(Element::new(name, self.rows(&rows, &mut columns)).into());
            }
        }
        if groups.is_empty() {
            let caption = (!title.is_empty()).then(|| Element::new("para", title).into());
            return caption.into_iter().collect();
        }
        let named = if columns.are_named { 0..columns.count } else { 0..0 };
        let specs =
            named.map(|at| Element::empty("colspec").with("colname", &column_name(at)).into());
        let group = Element::new("tgroup", specs.chain(groups).collect())
            .with("cols", &columns.count.to_string());
        let table = if title.is_empty() {
            Element::around("informaltable", group)
        } else {
            Element::new("table", vec![Element::new("title", title).into(), group.into()])
        };
        vec![table.into()]
    }

    fn rows(&mut self, source: &[&Element], columns: &mut Columns) -> Vec<Node> {
        // For each column, the first row that no cell above reaches.
        let mut free_from: Vec<usize> = Vec::new();
        let mut rows = Vec::new();
        for (index, &row) in source.iter().enumerate() {
            let id = self.id_if_linked(row, "row");
            let mut entries = Vec::new();
            let mut column = 0;
            for cell in cells(row) {
                let is_free = |column: usize| free_from.get(column).is_none_or(|&row| row <= index);
                column += (column..).take_while(|&column| !is_free(column)).count();
                let wanted = column..column + span(cell, "colspan");
                let end = column + wanted.take_while(|&column| is_free(column)).count();
                let height = span(cell, "rowspan").min(source.len() - index);
                let mut entry = self.entry(cell);
                if end > column + 1 {
                    entry.set("namest", &column_name(column));
                    entry.set("nameend", &column_name(end - 1));
                    columns.are_named = true;
                }
                if height > 1 {
                    entry.set("morerows", &(height - 1).to_string());
                }
                entries.push(entry.into());
                free_from.resize(free_from.len().max(end), 0);
                free_from[column..end].fill(index + height);
                column = end;
            }
            rows.push(Element::new("row", entries).with_optional("id", id.as_deref()).into());
        }
        columns.count = columns.count.max(free_from.len());
        rows
    }

    fn entry(&mut self, cell: &Element) -> Element {
        let id = self.id_if_linked(cell, "entry");
        let mut blocks = self.blocks(&cell.children);
        let entry = match &mut blocks[..] {
            [] => Element::empty("entry"),
            [Node::Element(only)] if only.name == "para" && only.attributes.is_empty() => {
                Element::new("entry", std::mem::take(&mut only.children))
            }
            _ => model::container("entry", blocks),
        };
        entry.with_optional("id", id.as_deref()).with_optional("align", alignment(cell))
    }
}
