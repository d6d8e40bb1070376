//! Tables with rules of ASCII.

use std::ops::Range;

use super::layout::{self, Extent};
use super::{Cell, Glyph, Text, width};
use crate::model::{Align, Grid, GridCell, Section, fit_columns};

/// A rule with a space on each side.
const GAP: usize = " | ".len();
const MARGIN: usize = "| ".len();

fn needs(grid: &Grid<Cell>, extent: Extent) -> Vec<usize> {
    grid.column_needs(GAP, |cell| layout::measure(&cell.blocks, extent))
}

fn rules_width(grid: &Grid<Cell>) -> usize {
    grid.columns * GAP + 1
}

pub(super) fn measure(grid: &Grid<Cell>, extent: Extent) -> usize {
    needs(grid, extent).iter().sum::<usize>() + rules_width(grid)
}

pub(crate) fn column_widths(grid: &Grid<Cell>, room: usize) -> Vec<usize> {
    let least = needs(grid, Extent::Least);
    let most = needs(grid, Extent::Most);
    fit_columns(&least, &most, room.saturating_sub(rules_width(grid)))
}

/// A cell with its lines. Its ranges run from the rule before it to the one after.
struct Placed {
    across: Range<usize>,
    rows: Range<usize>,
    lines: Vec<Text>,
    align: Option<Align>,
}

impl Placed {
    fn new(cell: &GridCell<Cell>, row: usize, verticals: &[usize]) -> Placed {
        let across = verticals[cell.column]..verticals[cell.column + cell.width];
        let blocks = cell.content.as_ref().map_or(&[][..], |content| &content.blocks);
        Placed {
            lines: layout::lay_out(blocks, across.len() - GAP),
            across,
            rows: row..row + cell.height,
            align: cell.content.as_ref().and_then(|content| content.align),
        }
    }

    fn start_of(&self, line: &[Glyph]) -> usize {
        let spare = (self.across.len() - GAP).saturating_sub(width(line));
        let shift = match self.align {
            Some(Align::Right) => spare,
            Some(Align::Center) if self.lines.len() == 1 => spare / 2,
            _ => 0,
        };
        self.across.start + MARGIN + shift
    }
}

/// The line of the rule above each row, and of the last rule.
fn horizontals(cells: &[Placed], rows: usize) -> Vec<usize> {
    let mut by_end: Vec<_> = cells.iter().collect();
    by_end.sort_by_key(|cell| cell.rows.end);
    let mut pending = by_end.into_iter().peekable();
    let mut rules = vec![0];
    for row in 0..rows {
        let mut rule = rules[row] + 2;
        while let Some(cell) = pending.next_if(|cell| cell.rows.end == row + 1) {
            rule = rule.max(rules[cell.rows.start] + cell.lines.len() + 1);
        }
        rules.push(rule);
    }
    rules
}

pub(super) fn draw(grid: &Grid<Cell>, room: usize) -> Vec<Text> {
    let mut verticals = vec![0];
    for (column, width) in column_widths(grid, room).into_iter().enumerate() {
        verticals.push(verticals[column] + width + GAP);
    }
    let rows = grid.rows.iter().enumerate();
    let cells = rows.flat_map(|(index, row)| row.cells.iter().map(move |cell| (index, cell)));
    let cells: Vec<_> = cells.map(|(row, cell)| Placed::new(cell, row, &verticals)).collect();
    let horizontals = horizontals(&cells, grid.rows.len());
    let head_rows = grid.rows.iter().take_while(|row| row.section == Section::Head).count();

    let height = horizontals[grid.rows.len()] + 1;
    let mut rules = vec![vec![' '; verticals[grid.columns] + 1]; height];
    let mut texts: Vec<Vec<(usize, &Text)>> = vec![Vec::new(); height];
    for cell in &cells {
        let top = horizontals[cell.rows.start];
        for row in [cell.rows.start, cell.rows.end] {
            let mark = if row == head_rows && row > 0 { '=' } else { '-' };
            rules[horizontals[row]][cell.across.clone()].fill(mark);
        }
        for line in &mut rules[top..horizontals[cell.rows.end]] {
            line[cell.across.start] = '|';
            line[cell.across.end] = '|';
        }
        for (line, text) in texts[top + 1..].iter_mut().zip(&cell.lines) {
            line.push((cell.start_of(text), text));
        }
    }
    for cell in &cells {
        for row in [cell.rows.start, cell.rows.end] {
            rules[horizontals[row]][cell.across.start] = '+';
            rules[horizontals[row]][cell.across.end] = '+';
        }
    }
    rules.iter().zip(texts).map(|(rules, texts)| overlay(rules, texts)).collect()
}

/// Puts texts, each at its column, in the blanks of a line of rules.
fn overlay(rules: &[char], mut texts: Vec<(usize, &Text)>) -> Text {
    texts.sort_by_key(|(start, _)| *start);
    let mut line = Text::new();
    let mut column = 0;
    for (start, text) in texts.into_iter().chain([(rules.len(), &Text::new())]) {
        let before = rules.get(column..start).unwrap_or_default();
        line.extend(before.iter().copied().map(Glyph::plain));
        line.extend(text);
        column = start + width(text);
    }
    line
}
