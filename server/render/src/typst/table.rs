//! The widths of a table's columns. Left to itself, Typst lets a long word run into the next cell.

use unicode_width::UnicodeWidthStr;

use super::source::{MAX_UNBROKEN, array, is_breakable};
use crate::model::{Align, Element, Grid, GridCell, Kind, fit_columns};

/// About how many characters of a table's text fit across a page.
const PAGE_CHARACTERS: usize = 88;
/// The padding of a cell, in characters.
const PADDING: usize = 3;
/// What a picture counts for.
const PICTURE_CHARACTERS: usize = 16;
const MIN_TEXT_PERCENT: usize = 50;

fn picture_width(cell: &Element<'_>) -> usize {
    if cell.walk().any(|inner| inner.kind == Kind::Image) { PICTURE_CHARACTERS } else { 0 }
}

fn least_width(cell: &Element<'_>) -> usize {
    let width = |word: &str| match word.width() {
        _ if is_breakable(word) => MAX_UNBROKEN,
        // Wide characters may break anywhere.
        width if width > word.chars().count() => width.min(PADDING * 2),
        // Capitals are wider than the letters that a page is measured in.
        width => width + word.matches(char::is_uppercase).count() / 3,
    };
    cell.text().split(' ').map(width).max().unwrap_or(0).max(picture_width(cell))
}

fn most_width(cell: &Element<'_>) -> usize {
    let has_wide_blocks = cell
        .walk()
        .skip(1)
        .any(|inner| inner.kind.is_block() && !matches!(inner.kind, Kind::Paragraph | Kind::Group));
    let indentation = if has_wide_blocks { PADDING * 2 } else { 0 };
    (cell.text().width() + indentation).max(least_width(cell))
}

/// The writer's own shares of the room, if every column has one.
fn given_widths(table: &Element<'_>, room: usize) -> Option<Vec<usize>> {
    let width = |column: &Element<'_>| {
        let percent: usize = column.width()?.strip_suffix('%')?.parse().ok()?;
        Some(percent * room / 100)
    };
    table.child(Kind::Columns)?.elements().map(width).collect()
}

/// The first arguments of `data-table`: the columns, and a factor for the size of the text.
pub(super) fn columns(table: &Element<'_>, grid: &Grid<&Element<'_>>) -> String {
    let room = PAGE_CHARACTERS.saturating_sub(PADDING * grid.columns);
    let least = grid.column_needs(PADDING, |cell| least_width(cell));
    let most = grid.column_needs(PADDING, |cell| most_width(cell));
    if most.iter().sum::<usize>() <= room {
        return format!("{}, 100%", grid.columns);
    }
    let suffices = |given: &Vec<usize>| {
        given.len() == least.len() && given.iter().zip(&least).all(|(given, least)| given >= least)
    };
    let given = given_widths(table, room).filter(suffices);
    let widths = given.unwrap_or_else(|| fit_columns(&least, &most, room));
    let total: usize = widths.iter().map(|width| width + PADDING).sum();
    let percent = (100 * PAGE_CHARACTERS / total).clamp(MIN_TEXT_PERCENT, 100);
    format!("{}, {percent}%", array(widths.iter().map(|width| format!("{}fr", width + PADDING))))
}

/// What goes before a cell's content.
pub(super) fn cell_call(cell: &GridCell<&Element<'_>>) -> String {
    let spans = [("colspan", cell.width), ("rowspan", cell.height)];
    let spans = spans.into_iter().filter(|(_, count)| *count > 1);
    let mut arguments: Vec<_> = spans.map(|(name, count)| format!("{name}: {count}")).collect();
    if let Some(align @ (Align::Center | Align::Right)) = cell.content.and_then(Element::align) {
        arguments.push(format!("align: {}", align.keyword()));
    }
    match cell.content.map(|content| content.kind) {
        Some(Kind::HeaderCell) => format!("header-cell({})", arguments.join(", ")),
        _ if arguments.is_empty() => String::new(),
        _ => format!("table.cell({})", arguments.join(", ")),
    }
}
