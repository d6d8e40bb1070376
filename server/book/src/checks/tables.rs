//! CALS tables: rows fit `cols`, and name only columns that exist.

use markup::{Code, Diagnostic};

use crate::tree::{Attribute, Node};

/// More columns than this are a mistake of another kind.
const MAX_COLUMNS: usize = 1000;

/// Columns by name, counted from 0.
struct Columns<'a> {
    count: usize,
    named: Vec<(&'a str, usize)>,
    spans: Vec<(&'a str, (usize, usize))>,
}

fn number(element: Node<'_>, name: &str) -> Option<usize> {
    element.attribute(name)?.trim().parse().ok()
}

fn named_columns(holder: Node<'_>) -> Vec<(&str, usize)> {
    let mut next = 0;
    let place = |colspec: Node<'_>| {
        next = number(colspec, "colnum").unwrap_or(next + 1).clamp(1, MAX_COLUMNS);
        next - 1
    };
    let colspecs: Vec<_> = holder
        .elements()
        .take_while(|child| !child.is("row"))
        .filter(|child| child.is("colspec"))
        .collect();
    colspecs
        .iter()
        .copied()
        .map(place)
        .zip(&colspecs)
        .filter_map(|(at, spec)| Some((spec.attribute("colname")?, at)))
        .collect()
}

pub(super) fn check(group: Node<'_>, out: &mut Vec<Diagnostic>) {
    let Some(count) = number(group, "cols").filter(|count| (1..=MAX_COLUMNS).contains(count))
    else {
        return;
    };
    let mut columns = Columns { count, named: named_columns(group), spans: Vec::new() };
    for spanspec in group.elements().filter(|child| child.is("spanspec")) {
        let span = columns.extent(spanspec, 0, out).unwrap_or_default();
        columns.spans.extend(spanspec.attribute("spanname").map(|name| (name, span)));
    }
    for part in group.elements().filter(|child| matches!(child.name(), "thead" | "tbody" | "tfoot"))
    {
        let shared = columns.named.len();
        columns.named.extend(named_columns(part));
        let mut held = vec![0; count];
        part.elements()
            .filter(|row| row.is("row"))
            .for_each(|row| columns.check_row(row, &mut held, out));
        columns.named.truncate(shared);
    }
}

impl Columns<'_> {
    fn find<T: Copy>(
        known: &[(&str, T)],
        given: Attribute<'_>,
        declaration: &str,
        out: &mut Vec<Diagnostic>,
    ) -> Option<T> {
        let name = given.value().trim();
        let found = known
            .iter()
            .rfind(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, place)| *place);
        if found.is_none() {
            let message = format!(
                "this table has no `<{declaration}>` named `{}`",
                markup::wording::excerpt(name)
            );
            let near = markup::nearest(name, known.iter().map(|(known, _)| *known));
            out.push(
                Diagnostic::new(Code::TableColumns, given.value_location(), message)
                    .with_suggestion(near),
            );
        }
        found
    }

    /// The first and last column of a cell that would start at `next`. `None` if it names one that
    /// is unknown.
    fn extent(
        &self,
        cell: Node<'_>,
        next: usize,
        out: &mut Vec<Diagnostic>,
    ) -> Option<(usize, usize)> {
        let mut first = Some(next);
        let mut last = None;
        for given in cell.attributes() {
            match given.name() {
                "spanname" if !cell.is("spanspec") => {
                    return Columns::find(&self.spans, given, "spanspec", out);
                }
                "colname" if cell.attribute("namest").is_some() => {}
                "colname" | "namest" => first = Columns::find(&self.named, given, "colspec", out),
                "nameend" => last = Some(Columns::find(&self.named, given, "colspec", out)),
                _ => {}
            }
        }
        Some((first?, last.unwrap_or(first)?.max(first?)))
    }

    /// `held` tells for how many more rows each column is taken by a cell above.
    fn check_row(&self, row: Node<'_>, held: &mut [usize], out: &mut Vec<Diagnostic>) {
        let mut next = 0;
        for cell in row.elements().filter(|cell| matches!(cell.name(), "entry" | "entrytbl")) {
            next += held.iter().skip(next).take_while(|&&rows| rows > 0).count();
            let Some((first, last)) = self.extent(cell, next, out) else { continue };
            if last >= self.count {
                let message = format!(
                    "this cell is in column {}, but the table has `cols=\"{}\"`",
                    last + 1,
                    self.count
                );
                out.push(Diagnostic::new(Code::TableColumns, cell.head(), message));
                break;
            }
            held[first..=last].fill(number(cell, "morerows").unwrap_or(0).saturating_add(1));
            next = last + 1;
        }
        held.iter_mut().for_each(|rows| *rows = rows.saturating_sub(1));
    }
}
