//! The CALS table model: named columns, spans, and properties that cells inherit.

use book::Node;

use super::{alignment, is_on, kind_of_part, number, set_style};
use crate::elements::has_value;
use crate::html;
use crate::model::{Kind, Property};
use crate::writer::Writer;

/// HTML's own limit on `colspan`.
const MAX_COLUMNS: usize = 1000;

/// The columns of a `tgroup`, or of a `thead` that has its own.
#[derive(Clone)]
struct Grid<'a> {
    group: Node<'a>,
    table: Option<Node<'a>>,
    count: usize,
    columns: Vec<Option<Node<'a>>>,
    spans: Vec<Node<'a>>,
}

fn columns(parent: Node<'_>) -> Vec<Option<Node<'_>>> {
    let mut columns = Vec::new();
    for column in
        parent.elements().take_while(|child| !child.is("row")).filter(|child| child.is("colspec"))
    {
        let place = number(column, "colnum").unwrap_or(0).min(MAX_COLUMNS).saturating_sub(1);
        columns.resize(columns.len().max(place), None);
        columns.push(Some(column));
    }
    columns
}

impl<'a> Grid<'a> {
    fn new(group: Node<'a>) -> Grid<'a> {
        Grid {
            group,
            table: if group.is("tgroup") { group.parent() } else { None },
            count: number(group, "cols").unwrap_or(0).min(MAX_COLUMNS),
            columns: columns(group),
            spans: group.elements().filter(|child| child.is("spanspec")).collect(),
        }
    }

    fn column_named(&self, name: Option<&str>) -> Option<usize> {
        let name = name?;
        self.columns
            .iter()
            .position(|column| column.is_some_and(|column| has_value(column, "colname", name)))
    }

    fn span_of(&self, cell: Node<'a>) -> Option<Node<'a>> {
        let name = cell.attribute("spanname")?;
        self.spans.iter().copied().find(|&span| has_value(span, "spanname", name))
    }

    /// The first and last column of a cell that cannot start before `free`.
    fn place(&self, cell: Node<'a>, free: usize) -> (usize, usize) {
        let named = self.span_of(cell).unwrap_or(cell);
        let first = self
            .column_named(named.attribute("namest").or(cell.attribute("colname")))
            .unwrap_or(0)
            .max(free);
        (first, self.column_named(named.attribute("nameend")).unwrap_or(0).max(first))
    }

    /// Proportional widths, such as `2*`, become percentages. A column with no width counts as
    /// `1*`.
    fn write_widths(&self, w: &mut Writer<'a>) {
        let width =
            |index: usize| self.columns.get(index).copied().flatten()?.attribute("colwidth");
        let widths: Vec<_> = (0..self.count.max(self.columns.len())).map(width).collect();
        let share = |width: Option<&str>| match width.map(|width| width.split_once('*')) {
            Some(None) => None,
            Some(Some((factor, _))) => Some(
                factor.trim().parse().ok().filter(|f: &f32| f.is_normal()).unwrap_or(1.0).abs(),
            ),
            None => Some(1.0),
        };
        if widths.iter().all(Option::is_none) {
            return;
        }
        let total: f32 = widths.iter().filter_map(|&width| share(width)).sum();
        let all_shares = widths.iter().all(|&width| share(width).is_some());
        w.begin(Kind::Columns, "");
        for width in widths {
            let relative = match share(width) {
                Some(share) if all_shares => Some(format!("{:.0}%", 100.0 * share / total)),
                _ => None,
            };
            w.begin(Kind::Column, "");
            if let Some(width) = relative.or_else(|| html::length(width?)) {
                w.set(Property::Width(width));
            }
            w.close();
        }
        w.close();
    }
}

pub(crate) fn group<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let grid = Grid::new(node);
    w.mark(Some(node));
    super::open(w, grid.table.unwrap_or(node));
    grid.write_widths(w);
    for name in ["thead", "tbody", "tfoot"] {
        node.elements().filter(|child| child.is(name)).for_each(|section| rows(w, &grid, section));
    }
    w.close();
    w.children(node);
    w.close();
}

fn rows<'a>(w: &mut Writer<'a>, grid: &Grid<'a>, section: Node<'a>) {
    let own = Some(columns(section))
        .filter(|own| !own.is_empty())
        .map(|columns| Grid { columns, ..grid.clone() });
    let grid = own.as_ref().unwrap_or(grid);
    w.take(section);
    w.open_block(kind_of_part(section), section);
    // For each column, how many more rows a cell from above covers.
    let mut covered = Vec::new();
    for child in w.parts(section) {
        if child.is("row") {
            row(w, grid, [child, section], &mut covered);
        } else {
            w.within(Kind::Row, "", |w| w.within(Kind::Cell, "", |w| w.node(child)));
        }
    }
    w.close();
}

fn row<'a>(
    w: &mut Writer<'a>,
    grid: &Grid<'a>,
    [row, section]: [Node<'a>; 2],
    covered: &mut Vec<usize>,
) {
    let is_free =
        |covered: &[usize], column: usize| covered.get(column).is_none_or(|&rows| rows == 0);
    let fill = |w: &mut Writer<'a>, covered: &[usize], gap: std::ops::Range<usize>| {
        gap.filter(|&column| is_free(covered, column))
            .for_each(|_| w.generated(Kind::Cell, "", ""));
    };
    w.open_block(Kind::Row, row);
    let mut next = 0;
    for entry in w.parts(row) {
        while !is_free(covered, next) {
            next += 1;
        }
        let (first, last) = grid.place(entry, next);
        fill(w, covered, next..first);
        let height = number(entry, "morerows").unwrap_or(0).saturating_add(1);
        covered.resize(covered.len().max(last + 1), 0);
        covered[first..=last].fill(height);
        cell(w, grid, [entry, row, section], first, [last - first + 1, height]);
        next = last + 1;
    }
    fill(w, covered, next..grid.count);
    covered.iter_mut().for_each(|rows| *rows = rows.saturating_sub(1));
    w.close();
}

fn cell<'a>(
    w: &mut Writer<'a>,
    grid: &Grid<'a>,
    nodes: [Node<'a>; 3],
    column: usize,
    [width, height]: [usize; 2],
) {
    let [entry, row, section] = nodes;
    let spec = grid.columns.get(column).copied().flatten();
    let sources = [
        Some(entry),
        Some(row),
        grid.span_of(entry),
        spec,
        Some(section),
        Some(grid.group),
        grid.table,
    ];
    let inherited =
        |name: &str| sources.into_iter().flatten().find_map(|source| source.attribute(name));
    let heads_row = inherited("rowheader")
        .is_some_and(|value| value == "headers" || (value == "firstcol" && column == 0));
    if section.is("thead") || heads_row {
        w.open_block(Kind::HeaderCell, entry);
        w.attribute("scope", if section.is("thead") { "col" } else { "row" });
    } else {
        w.open_block(Kind::Cell, entry);
    }
    if width > 1 {
        w.set(Property::ColumnSpan(width));
    }
    if height > 1 {
        w.set(Property::RowSpan(height));
    }
    let is_off = |rule: &str| inherited(rule).is_some_and(|value| !is_on(value));
    let mut style = alignment(inherited("align"), inherited("valign"));
    style.lacks_column_rule = is_off("colsep");
    style.lacks_row_rule = is_off("rowsep");
    set_style(w, style);
    if entry.is("entry") {
        w.children(entry)
    } else {
        w.node(entry)
    }
    w.close();
}
