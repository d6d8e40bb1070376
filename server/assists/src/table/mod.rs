//! A CALS or HTML table as a grid. It is read from the tree (`read`), changed as a grid
//! (`change`), and the difference is written as edits (`write`).

mod change;
mod read;
mod write;

use std::ops::Range;

use book::Node;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Rows,
    Columns,
}

impl Axis {
    fn other(self) -> Axis {
        match self {
            Axis::Rows => Axis::Columns,
            Axis::Columns => Axis::Rows,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Model {
    Cals,
    Html,
}

#[derive(Clone)]
pub(crate) struct Cell<'a> {
    /// `None` for a new one.
    pub node: Option<Node<'a>>,
    /// A cell that has been joined to this one, and whose content follows its own.
    joined: Option<Node<'a>>,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Cell<'_> {
    fn empty(row: usize, column: usize) -> Self {
        Cell { node: None, joined: None, rows: row..row + 1, columns: column..column + 1 }
    }

    pub fn extent(&self, axis: Axis) -> Range<usize> {
        match axis {
            Axis::Rows => self.rows.clone(),
            Axis::Columns => self.columns.clone(),
        }
    }

    fn extent_mut(&mut self, axis: Axis) -> &mut Range<usize> {
        match axis {
            Axis::Rows => &mut self.rows,
            Axis::Columns => &mut self.columns,
        }
    }
}

#[derive(Clone, Copy)]
struct Row<'a> {
    /// `None` for a new one.
    node: Option<Node<'a>>,
    /// The head, body or foot that holds it.
    part: Node<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    /// Its `colspec` or `col`.
    spec: Option<Node<'a>>,
    is_new: bool,
}

#[derive(Clone)]
pub(crate) struct Grid<'a> {
    /// The `tgroup` or `entrytbl`, or HTML's `table`.
    group: Node<'a>,
    model: Model,
    rows: Vec<Row<'a>>,
    columns: Vec<Column<'a>>,
    cells: Vec<Cell<'a>>,
    /// Each `spanspec`, and its columns.
    spans: Vec<(Node<'a>, Range<usize>)>,
    /// Whether all rows are written in this file, and all columns are declared in one place.
    has_plain_columns: bool,
}

impl<'a> Grid<'a> {
    pub fn cell(&self, node: Node<'_>) -> Option<&Cell<'a>> {
        self.cells.iter().find(|cell| cell.node.is_some_and(|own| own == node))
    }

    /// Whether some cell lies beyond the declared columns.
    pub fn overflows(&self) -> bool {
        self.cells.iter().any(|cell| cell.columns.end > self.columns.len())
    }

    fn len(&self, axis: Axis) -> usize {
        match axis {
            Axis::Rows => self.rows.len(),
            Axis::Columns => self.columns.len(),
        }
    }
}
