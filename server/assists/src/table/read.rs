//! Places the cells of a table in a grid.

use std::ops::Range;

use book::Node;
use markup::chars;

use super::{Cell, Column, Grid, Model, Row};
use crate::site::Site;

/// More columns than this are a mistake.
const MAX_COLUMNS: usize = 1000;

fn number(element: Node<'_>, name: &str) -> Option<usize> {
    element.attribute(name)?.trim().parse().ok().filter(|&number| number <= MAX_COLUMNS)
}

/// The child elements that are written in this file.
pub(super) fn elements<'a>(site: &Site<'a>, parent: Node<'a>) -> Vec<Node<'a>> {
    let mut children = site.children_of(parent);
    children.retain(|&child| child.is_element() && site.is_written(child));
    children
}

/// Whether an entity, an include or a marked section adds to an element's children.
fn has_hidden_children<'a>(site: &Site<'a>, parent: Node<'a>) -> bool {
    let content = site.content_of(parent);
    let mut seen_until = content.start;
    let mut is_hidden = |until: usize, next: usize| {
        let gap = site.text().get(seen_until..until).unwrap_or_default();
        seen_until = next.max(seen_until);
        !chars::is_blank(gap)
    };
    let mut children = site.children_of(parent);
    children.retain(|&child| !child.is_text() && site.is_written(child));
    children.iter().map(|&child| site.range_of(child)).any(|it| is_hidden(it.start, it.end))
        || is_hidden(content.end, content.end)
}

impl<'a> Grid<'a> {
    /// The innermost cell at a site, and its table.
    pub fn around(site: &Site<'a>) -> Option<(Grid<'a>, Node<'a>)> {
        let inner = site
            .enclosing()
            .find(|it| matches!(it.name(), "entry" | "td" | "th" | "row" | "tr"))?;
        let cell = if matches!(inner.name(), "row" | "tr") {
            let cells = elements(site, inner);
            let before = cells.iter().rfind(|&&cell| site.range_start(cell) <= site.start);
            *before.or(cells.first())?
        } else {
            inner
        };
        let is_group =
            |it: &Node<'_>| matches!(it.name(), "tgroup" | "entrytbl" | "table" | "informaltable");
        let group = cell.ancestors().find(is_group).filter(|&group| site.is_written(group))?;
        Some((Grid::read(site, group)?, cell))
    }

    fn read(site: &Site<'a>, group: Node<'a>) -> Option<Grid<'a>> {
        let is_cals = matches!(group.name(), "tgroup" | "entrytbl");
        let mut grid = Grid {
            group,
            model: if is_cals { Model::Cals } else { Model::Html },
            rows: Vec::new(),
            columns: Vec::new(),
            cells: Vec::new(),
            spans: Vec::new(),
            has_plain_columns: !has_hidden_children(site, group),
        };
        let children = elements(site, group);
        for &child in &children {
            match child.name() {
                "colspec" | "col" => grid.read_column(child),
                "colgroup" => {
                    let columns = elements(site, child);
                    grid.has_plain_columns &= grid.columns.is_empty() && !columns.is_empty();
                    columns.into_iter().for_each(|column| grid.read_column(column));
                }
                "spanspec" => grid.spans.push((child, grid.named_extent(child)??)),
                "thead" | "tbody" | "tfoot" => grid.read_part(site, child)?,
                _ => {}
            }
        }
        if children.iter().any(|child| child.is("tr")) {
            grid.read_part(site, group)?;
        }
        let count = match grid.model {
            Model::Cals => number(group, "cols")?,
            Model::Html => grid.cells.iter().map(|cell| cell.columns.end).max()?,
        };
        grid.has_plain_columns &= grid.columns.len() <= count;
        grid.columns.resize(count, Column { spec: None, is_new: false });
        Some(grid)
    }

    fn read_column(&mut self, spec: Node<'a>) {
        let index = number(spec, "colnum").map_or(self.columns.len(), |it| it.saturating_sub(1));
        self.has_plain_columns &= index >= self.columns.len() && spec.attribute("span").is_none();
        self.columns
            .resize(self.columns.len().max(index + 1), Column { spec: None, is_new: false });
        self.columns[index].spec = Some(spec);
    }

    fn read_part(&mut self, site: &Site<'a>, part: Node<'a>) -> Option<()> {
        let (rows, others): (Vec<_>, Vec<_>) =
            elements(site, part).into_iter().partition(|it| matches!(it.name(), "row" | "tr"));
        self.has_plain_columns &=
            !has_hidden_children(site, part) && !others.iter().any(|it| it.is("colspec"));
        let end = self.rows.len() + rows.len();
        // For each column, the row before which a cell above holds it.
        let mut held_until: Vec<usize> = Vec::new();
        for node in rows {
            if has_hidden_children(site, node) {
                return None;
            }
            let row = self.rows.len();
            self.rows.push(Row { node: Some(node), part });
            let mut next = 0;
            for cell in elements(site, node) {
                next += held_until.iter().skip(next).take_while(|&&until| until > row).count();
                let width = number(cell, "colspan").unwrap_or(1).max(1);
                let columns = self.named_extent(cell)?.unwrap_or(next..next + width);
                if columns.start < next {
                    return None;
                }
                let more = number(cell, "morerows").map(|more| more + 1);
                let height = more.or(number(cell, "rowspan")).unwrap_or(1).max(1);
                held_until.resize(held_until.len().max(columns.end), 0);
                held_until[columns.clone()].fill(row + height);
                next = columns.end;
                let rows = row..end.min(row + height);
                self.cells.push(Cell { node: Some(cell), joined: None, rows, columns });
            }
        }
        Some(())
    }

    /// The columns that a cell or `spanspec` names, if it names any. `None` if one is unknown.
    fn named_extent(&self, element: Node<'_>) -> Option<Option<Range<usize>>> {
        let has = |spec: Node<'_>, attribute: &str, name: &str| {
            spec.attribute(attribute).is_some_and(|own| own.eq_ignore_ascii_case(name.trim()))
        };
        if let Some(name) = element.attribute("spanname").filter(|_| !element.is("spanspec")) {
            let (_, columns) = self.spans.iter().find(|(spec, _)| has(*spec, "spanname", name))?;
            return Some(Some(columns.clone()));
        }
        let column = |name: &str| {
            self.columns.iter().position(|it| it.spec.is_some_and(|it| has(it, "colname", name)))
        };
        let Some(first) = element.attribute("namest").or(element.attribute("colname")) else {
            return element.attribute("nameend").is_none().then_some(None);
        };
        let first = column(first)?;
        let last = element.attribute("nameend").map_or(Some(first), column)?;
        Some(Some(first..last.max(first) + 1))
    }
}
