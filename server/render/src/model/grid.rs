//! A table as a full rectangle of cells, and the widths that suit its columns.

use super::{Content, Element, Kind, Section};

/// More than any page has room for. It bounds the work for a huge `colspan`.
const MAX_COLUMN_SPAN: usize = 100;

pub(crate) struct Grid<T> {
    pub columns: usize,
    /// The head first and the foot last.
    pub rows: Vec<GridRow<T>>,
}

pub(crate) struct GridRow<T> {
    pub section: Section,
    /// Those that start in this row, from the first column on. No cell overlaps another.
    pub cells: Vec<GridCell<T>>,
}

pub(crate) struct GridCell<T> {
    pub column: usize,
    pub width: usize,
    pub height: usize,
    /// `None` fills a gap.
    pub content: Option<T>,
}

impl<T> GridCell<T> {
    fn gap(column: usize) -> GridCell<T> {
        GridCell { column, width: 1, height: 1, content: None }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        self.column..self.column + self.width
    }
}

type Cells<'e, 'a> = Vec<&'e Element<'a>>;

/// Finds the rows. What half-typed markup has put between them is kept apart.
fn gather<'e, 'a>(
    parent: &'e Element<'a>,
    section: Section,
    rows: &mut Vec<(Section, Cells<'e, 'a>)>,
    strays: &mut Vec<&'e Content<'a>>,
) {
    let is_cell = |child: &&Content<'_>| child.is(Kind::Cell) || child.is(Kind::HeaderCell);
    for child in parent.children.iter().filter(|child| !child.is_blank()) {
        match child.element().map(|element| (element.kind, element)) {
            Some((Kind::Rows(section), group)) => gather(group, section, rows, strays),
            Some((Kind::Row, row)) => {
                let content = row.children.iter().filter(|child| !child.is_blank());
                let (cells, others): (Vec<_>, Vec<_>) = content.partition(is_cell);
                rows.push((section, cells.into_iter().filter_map(Content::element).collect()));
                strays.extend(others);
            }
            Some((Kind::Columns | Kind::Column, _)) => {}
            _ => strays.push(child),
        }
    }
}

impl<'e, 'a> Grid<&'e Element<'a>> {
    /// Also gives whatever is in the table and in no cell.
    pub fn of(table: &'e Element<'a>) -> (Self, Vec<&'e Content<'a>>) {
        let mut found = Vec::new();
        let mut strays = Vec::new();
        gather(table, Section::Body, &mut found, &mut strays);
        found.sort_by_key(|(section, _)| *section);
        let mut grid = Grid { columns: 0, rows: Vec::new() };
        // For each column, the first row that no cell from above covers.
        let mut free_from: Vec<usize> = Vec::new();
        for (row, (section, elements)) in found.iter().enumerate() {
            let rows_left = found.partition_point(|(other, _)| other <= section) - row;
            let cells = elements.iter().map(|element| {
                let is_free = |column: &usize| free_from.get(*column).is_none_or(|&at| at <= row);
                let column = (0..).find(is_free).unwrap_or_default();
                let wanted = element.column_span().clamp(1, MAX_COLUMN_SPAN);
                let width = (column..column + wanted).take_while(is_free).count();
                let height = element.row_span().clamp(1, rows_left);
                free_from.resize(free_from.len().max(column + width), 0);
                free_from[column..column + width].fill(row + height);
                GridCell { column, width, height, content: Some(*element) }
            });
            grid.rows.push(GridRow { section: *section, cells: cells.collect() });
        }
        grid.columns = free_from.len();
        grid.fill_gaps();
        (grid, strays)
    }
}

impl<T> Grid<T> {
    fn fill_gaps(&mut self) {
        let mut free_from = vec![0; self.columns];
        for (index, row) in self.rows.iter_mut().enumerate() {
            for cell in &row.cells {
                free_from[cell.columns()].fill(index + cell.height);
            }
            let gaps = (0..self.columns).filter(|&column| free_from[column] <= index);
            row.cells.extend(gaps.map(GridCell::gap));
            row.cells.sort_by_key(|cell| cell.column);
        }
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Grid<U> {
        let mut convert_cell = |GridCell { column, width, height, content }: GridCell<T>| {
            GridCell { column, width, height, content: content.map(&mut convert) }
        };
        let rows = self.rows.into_iter().map(|row| GridRow {
            section: row.section,
            cells: row.cells.into_iter().map(&mut convert_cell).collect(),
        });
        Grid { columns: self.columns, rows: rows.collect() }
    }

    /// For each column, the most that `measure` gives for a cell in it. A cell across several
    /// columns shares out what they lack.
    pub fn column_needs(&self, gap: usize, measure: impl Fn(&T) -> usize) -> Vec<usize> {
        let mut needs = vec![1; self.columns];
        let mut cells: Vec<_> = self.rows.iter().flat_map(|row| &row.cells).collect();
        cells.sort_by_key(|cell| cell.width);
        for cell in cells {
            let spanned = &mut needs[cell.columns()];
            let room = spanned.iter().sum::<usize>() + gap * (cell.width - 1);
            let lacking = cell.content.as_ref().map_or(0, &measure).saturating_sub(room);
            spanned.iter_mut().for_each(|need| *need += lacking.div_ceil(cell.width));
        }
        needs
    }
}

/// Widths between the least and the most that each column needs, which fill `room` if they must.
/// The least are kept even if they do not fit.
pub(crate) fn fit_columns(least: &[usize], most: &[usize], room: usize) -> Vec<usize> {
    // A column of long paragraphs must not leave the others one word a line.
    let most: Vec<_> = most.iter().map(|&most| most.min(room)).collect();
    let mut widths = least.to_vec();
    for _ in least.iter().sum()..room {
        let unsatisfied = (0..widths.len()).filter(|&column| widths[column] < most[column]);
        let crowding = |&column: &usize| most[column] * room * room / widths[column].pow(2).max(1);
        let Some(column) = unsatisfied.max_by_key(crowding) else { break };
        widths[column] += 1;
    }
    widths
}
