//! Lays pieces out in lines, each as full as its rules allow.

use markup::{Edit, Location, Source};
use unicode_width::UnicodeWidthChar;

use crate::gaps::Rule;
use crate::pieces::Piece;
use crate::style::{Style, TAB_WIDTH};

/// However deep a paragraph is, its lines may hold this much.
pub(crate) const MIN_TEXT_WIDTH: usize = 20;

pub(crate) fn edits(pieces: &[Piece], rules: &[Rule], source: &Source, style: &Style) -> Vec<Edit> {
    let text = source.text.as_str();
    let line_end = source.line_end();
    let line_break = |lines: usize, level: usize| {
        line_end.repeat(lines) + &style.indentation(level * style.indent)
    };
    let mut edits = Vec::new();
    let mut column = 0;
    let mut start = 0;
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
                let width = style.width.max(margin + MIN_TEXT_WIDTH);
                let fits = |column, tight_gaps| {
                    unbroken_end(column, &pieces[index..], &rules[index..], tight_gaps, text)
                        <= width
                };
                let fits_on_own_line = !tight && fits(margin, TightGaps::Hold);
                let tight_gaps =
                    if fits_on_own_line { TightGaps::Hold } else { TightGaps::MayBreak };
                if fits(column + room, tight_gaps) || column <= margin {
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

pub(crate) fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' | '\r' => 0,
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + c.width().unwrap_or(0),
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TightGaps {
    Hold,
    MayBreak,
}

/// The column at which a line could next end, if the first of `pieces` starts at `column`.
pub(crate) fn unbroken_end(
    mut column: usize,
    pieces: &[Piece],
    rules: &[Rule],
    tight_gaps: TightGaps,
    text: &str,
) -> usize {
    let mut start = pieces[0].span.start as usize;
    for (index, (piece, rule)) in pieces.iter().zip(rules).enumerate() {
        match rule {
            _ if index == 0 => {}
            Rule::Keep => {}
            Rule::Fill { tight: true, .. } if tight_gaps == TightGaps::MayBreak => break,
            Rule::Space | Rule::Fill { tight: true, .. } => {
                column += 1;
                start = piece.span.start as usize;
            }
            Rule::Break { .. } | Rule::Fill { .. } => break,
        }
        let part = &text[start..piece.span.end as usize];
        if let Some(length) = part.find(['\n', '\r']) {
            return advance(column, &part[..length]);
        }
        column = advance(column, part);
        start = piece.span.end as usize;
    }
    column
}
