//! The presentation model cut down to what a terminal can show. Text and man pages are written
//! from this.

mod flatten;
mod formula;
mod layout;
mod table;
mod wrap;

use unicode_width::UnicodeWidthChar;

use crate::model::{Align, Grid, Heading};

pub(crate) use flatten::flatten;
pub(crate) use layout::{INDENT, item_indent, lay_out, lay_out_shape};
pub(crate) use table::column_widths;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Style {
    pub is_bold: bool,
    pub is_italic: bool,
}

impl Style {
    pub const BOLD: Style = Style { is_bold: true, is_italic: false };
}

#[derive(Clone, Copy)]
pub(crate) struct Glyph {
    pub character: char,
    pub style: Style,
}

impl Glyph {
    pub fn plain(character: char) -> Glyph {
        Glyph { character, style: Style::default() }
    }

    pub fn width(self) -> usize {
        self.character.width().unwrap_or(0)
    }
}

/// In a block's text, `\n` ends a line.
pub(crate) type Text = Vec<Glyph>;

pub(crate) fn styled(text: &str, style: Style) -> Text {
    text.chars().map(|character| Glyph { character, style }).collect()
}

pub(crate) fn plain(text: &str) -> Text {
    styled(text, Style::default())
}

pub(crate) fn width(text: &[Glyph]) -> usize {
    text.iter().map(|glyph| glyph.width()).sum()
}

pub(crate) fn lines(text: &[Glyph]) -> impl Iterator<Item = &[Glyph]> {
    text.split(|glyph| glyph.character == '\n')
}

pub(crate) fn indented(columns: usize, line: &[Glyph]) -> Text {
    let margin = if line.is_empty() { 0 } else { columns };
    std::iter::repeat_n(Glyph::plain(' '), margin).chain(line.iter().copied()).collect()
}

/// A finished line without its styles. A no-break space has done its work by now.
pub(crate) fn characters(line: &[Glyph]) -> String {
    line.iter()
        .map(|glyph| if glyph.character == '\u{A0}' { ' ' } else { glyph.character })
        .collect()
}

pub(crate) struct Block {
    pub shape: Shape,
    /// No blank line parts it from the block before.
    pub is_tight: bool,
}

pub(crate) enum Shape {
    Heading(Heading, Text),
    /// Filled, with its later lines indented by so many columns.
    Paragraph(Text, usize),
    Verbatim(Text),
    Indented(Vec<Block>),
    /// A label, with blocks beside it.
    Item(Text, Vec<Block>),
    Table(Grid<Cell>),
}

pub(crate) struct Cell {
    pub blocks: Vec<Block>,
    pub align: Option<Align>,
}
