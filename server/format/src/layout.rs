//! Lays pieces out in lines, each as full as its rules allow.

use markup::{Edit, Location, Source};
use unicode_width::UnicodeWidthChar;

use crate::gaps::Rule;
use crate::pieces::Piece;
use crate::style::{Style, TAB_WIDTH};

/// However deep a paragraph is, its lines may hold this much.
const LEAST_TEXT_WIDTH: usize = 20;

pub(crate) fn edits(pieces: &[Piece], rules: &[Rule], source: &Source, style: &Style) -> Vec<Edit> {
    let (text, line_end) = (source.text.as_str(), source.line_end());
    let line_break =
        |lines: usize, level: usize| line_end.repeat(lines) + &style.indentation(level);
    let (mut edits, mut column, mut start) = (Vec::new(), 0, 0);
    for (index, (piece, rule)) in pieces.iter().zip(rules).enumerate() {
        let old = &text[start..piece.span.start as usize];
        let broken;
        let new = match *rule {
            Rule::Keep => old,
            Rule::Space => " ",
            Rule::Break { lines, level } => {
                broken = line_break(lines, level);
                &broken
            }
            Rule::Fill { spaces, room, level, tight } => {
                let margin = level * style.indent;
                let width = style.width.max(margin + LEAST_TEXT_WIDTH);
                let fits = |column, whole| {
                    unbroken_end(column, &pieces[index..], &rules[index..], whole, text) <= width
                };
                let whole = !tight && fits(margin, true);
                if fits(column + room, whole) || column <= margin {
                    &"  "[..spaces]
                } else {
                    broken = line_break(1, level);
                    &broken
                }
            }
        };
        if new != old {
            edits.push(Edit::replace(
                Location::new(source.file, start, piece.span.start as usize),
                new,
            ));
        }
        column = advance(advance(column, new), piece.span.of(text));
        start = piece.span.end as usize;
    }
    edits
}

fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' | '\r' => 0,
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + c.width().unwrap_or(0),
    })
}

/// The column at which a line could next end, if the first of `pieces` starts at `column`. With `whole`, no
/// tight gap ends a line.
fn unbroken_end(
    mut column: usize,
    pieces: &[Piece],
    rules: &[Rule],
    whole: bool,
    text: &str,
) -> usize {
    let mut start = pieces[0].span.start as usize;
    for (index, (piece, rule)) in pieces.iter().zip(rules).enumerate() {
        match rule {
            _ if index == 0 => {}
            Rule::Keep => {}
            Rule::Fill { tight: true, .. } if !whole => break,
            Rule::Space | Rule::Fill { tight: true, .. } => {
                (column, start) = (column + 1, piece.span.start as usize)
            }
            Rule::Break { .. } | Rule::Fill { .. } => break,
        }
        let part = &text[start..piece.span.end as usize];
        if let Some(length) = part.find(['\n', '\r']) {
            return advance(column, &part[..length]);
        }
        (column, start) = (advance(column, part), piece.span.end as usize);
    }
    column
}
