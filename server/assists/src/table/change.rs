//! What can be done to a grid. Each change gives a new grid, or `None` if it has no meaning there.
//! A line is a row or a column.

use std::ops::Range;

use book::Node;

use super::{Axis, Cell, Column, Grid, Row};

impl<'a> Grid<'a> {
    fn copy_for(&self, axis: Axis) -> Option<Grid<'a>> {
        (axis == Axis::Rows || self.has_plain_columns).then(|| self.clone())
    }

    /// The extents of all cells along an axis, and for columns those of the `spanspec`s too.
    fn extents_mut(&mut self, axis: Axis) -> impl Iterator<Item = &mut Range<usize>> {
        let spans = if axis == Axis::Columns { &mut self.spans[..] } else { &mut [] };
        let cells = self.cells.iter_mut().map(move |cell| cell.extent_mut(axis));
        cells.chain(spans.iter_mut().map(|(_, columns)| columns))
    }

    /// Puts an empty cell in each free place of an area.
    fn fill(&mut self, rows: Range<usize>, columns: Range<usize>) {
        for column in columns {
            let mut is_free = vec![true; self.rows.len()];
            for cell in self.cells.iter().filter(|cell| cell.columns.contains(&column)) {
                is_free[cell.rows.clone()].fill(false);
            }
            let free = rows.clone().filter(|&row| is_free[row]);
            self.cells.extend(free.map(|row| Cell::empty(row, column)));
        }
    }

    /// A new line at `index`, which a cell that spans the place grows over. A new row is in the
    /// same head, body or foot as `beside`.
    pub fn with_line(&self, axis: Axis, index: usize, beside: &Cell<'_>) -> Option<Grid<'a>> {
        let mut grid = self.copy_for(axis)?;
        for extent in grid.extents_mut(axis) {
            extent.end += usize::from(extent.end > index);
            extent.start += usize::from(extent.start >= index);
        }
        match axis {
            Axis::Rows => {
                let part = self.rows[beside.rows.start].part;
                grid.rows.insert(index, Row { node: None, part });
                grid.fill(index..index + 1, 0..grid.columns.len());
            }
            Axis::Columns => {
                grid.columns.insert(index, Column { spec: None, is_new: true });
                grid.fill(0..grid.rows.len(), index..index + 1);
            }
        }
        Some(grid)
    }

    /// A cell that spans other lines too keeps its content.
    pub fn without_line(&self, axis: Axis, index: usize) -> Option<Grid<'a>> {
        if self.len(axis) == 1 {
            return None;
        }
        let mut grid = self.copy_for(axis)?;
        for extent in grid.extents_mut(axis) {
            extent.end -= usize::from(extent.end > index);
            extent.start -= usize::from(extent.start > index);
        }
        grid.cells.retain(|cell| !cell.extent(axis).is_empty());
        match axis {
            Axis::Rows => _ = grid.rows.remove(index),
            Axis::Columns => _ = grid.columns.remove(index),
        }
        Some(grid)
    }

    /// Swaps the line at `first` with the next, unless that would tear a cell apart.
    pub fn with_swapped(&self, axis: Axis, first: usize) -> Option<Grid<'a>> {
        let second = first + 1;
        let is_torn = |cell: &Cell<'_>| {
            let extent = cell.extent(axis);
            extent.len() > 1 && extent.contains(&first) != extent.contains(&second)
        };
        if second >= self.len(axis) || self.cells.iter().any(is_torn) {
            return None;
        }
        let mut grid = self.copy_for(axis)?;
        for extent in grid.extents_mut(axis) {
            if *extent == (first..second) {
                *extent = second..second + 1;
            } else if *extent == (second..second + 1) {
                *extent = first..second;
            }
        }
        match axis {
            Axis::Rows if self.rows[first].part != self.rows[second].part => return None,
            Axis::Rows => grid.rows.swap(first, second),
            Axis::Columns => grid.columns.swap(first, second),
        }
        Some(grid)
    }

    /// Joins a cell with the next along an axis, if the two make a rectangle.
    pub fn with_joined(&self, axis: Axis, node: Node<'_>) -> Option<Grid<'a>> {
        let own = self.cells.iter().position(|cell| cell.node.is_some_and(|it| it == node))?;
        let first = &self.cells[own];
        let next = self.cells.iter().position(|cell| {
            cell.extent(axis).start == first.extent(axis).end
                && cell.extent(axis.other()) == first.extent(axis.other())
        })?;
        let second = &self.cells[next];
        let is_in_one_part = self.rows[first.rows.start].part == self.rows[second.rows.start].part;
        let can_go = |it: Node<'_>| it.id().is_none() && !it.is("entrytbl");
        if !is_in_one_part || node.is("entrytbl") || !second.node.is_some_and(can_go) {
            return None;
        }
        let mut grid = self.copy_for(axis)?;
        grid.cells[own].extent_mut(axis).end = second.extent(axis).end;
        grid.cells[own].joined = second.node;
        grid.cells.remove(next);
        Some(grid)
    }

    /// Makes a cell that spans several places into one for each. The first keeps the content.
    pub fn with_split(&self, node: Node<'_>) -> Option<Grid<'a>> {
        let mut grid = self.clone();
        let cell = grid.cells.iter_mut().find(|cell| cell.node.is_some_and(|it| it == node))?;
        let Cell { rows, columns, .. } = cell.clone();
        if rows.len() == 1 && columns.len() == 1 {
            return None;
        }
        *cell = Cell { node: cell.node, ..Cell::empty(rows.start, columns.start) };
        grid.fill(rows, columns);
        Some(grid)
    }

    /// Declares as many columns as the cells need, and gives the other rows empty cells in them.
    pub fn widened(&self) -> Option<Grid<'a>> {
        let mut grid = self.copy_for(Axis::Columns)?;
        let needed = self.cells.iter().map(|cell| cell.columns.end).max()?;
        grid.columns.resize(needed, Column { spec: None, is_new: true });
        grid.fill(0..self.rows.len(), self.columns.len()..needed);
        Some(grid)
    }
}
