//! The presentation model: what a reader sees, as nested blocks and inlines with properties.
//!
//! `elements` says what each source element shows in these terms, once. HTML is written as that
//! goes along; the other formats get it as a tree.

mod grid;
mod kind;
mod tree;

use std::borrow::Cow;

pub(crate) use grid::{Grid, GridCell, fit_columns};
pub(crate) use kind::{Heading, Kind, Rank, Section};
pub(crate) use tree::{Content, Element, TreeBuilder};

/// The columns between a listing's tab stops.
pub(crate) const TAB_STOP: usize = 8;

/// Where the result will be read. It decides which image is chosen, and which aids are generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Browser,
    Ebook,
    Print,
    Text,
    Manual,
}

impl Medium {
    pub fn is_screen(self) -> bool {
        matches!(self, Medium::Browser | Medium::Ebook)
    }

    pub fn is_terminal(self) -> bool {
        matches!(self, Medium::Text | Medium::Manual)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Property<'a> {
    Id(Cow<'a, str>),
    Language(String),
    Direction(Direction),
    /// Where a link leads: `#` and an id, or a URL.
    Address(Cow<'a, str>),
    /// The address at which a range of pages ends.
    Until(String),
    /// The address of a picture.
    Source(String),
    Alternative(String),
    /// A number with a unit of CSS.
    Width(String),
    MaxHeight(String),
    /// A percentage of a picture's own size.
    Scale(String),
    Align(Align),
    Cell(CellStyle),
    ColumnSpan(usize),
    RowSpan(usize),
    Bullet(Bullet),
    /// One of DocBook's `numeration` styles.
    Numeration(&'a str),
    /// The number of a list's first item.
    Start(usize),
    /// The number of an item that breaks the sequence.
    Value(usize),
    /// An attribute of a foreign element, or a refinement that only HTML can show.
    Attribute(&'static str, Cow<'a, str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    LeftToRight,
    RightToLeft,
}

impl Direction {
    pub fn of(language: &str) -> Direction {
        match labels::is_right_to_left(language) {
            true => Direction::RightToLeft,
            false => Direction::LeftToRight,
        }
    }

    /// As HTML and Typst both write it.
    pub fn keyword(self) -> &'static str {
        match self {
            Direction::LeftToRight => "ltr",
            Direction::RightToLeft => "rtl",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
    Justify,
}

impl Align {
    /// Text that is aligned on a character is most often numbers.
    pub fn named(name: &str) -> Option<Align> {
        match name.trim().to_ascii_lowercase().as_str() {
            "left" => Some(Align::Left),
            "center" => Some(Align::Center),
            "right" | "char" => Some(Align::Right),
            "justify" => Some(Align::Justify),
            _ => None,
        }
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Align::Left => "left",
            Align::Center => "center",
            Align::Right => "right",
            Align::Justify => "justify",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CellStyle {
    pub align: Option<Align>,
    /// `top`, `middle`, `bottom` or `baseline`.
    pub vertical: Option<&'static str>,
    pub lacks_column_rule: bool,
    pub lacks_row_rule: bool,
    pub width: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bullet {
    Disc,
    Circle,
    Square,
    Dash,
    None,
}

impl Bullet {
    pub fn character(self) -> &'static str {
        match self {
            Bullet::Disc => "•",
            Bullet::Circle => "◦",
            Bullet::Square => "▪",
            Bullet::Dash => "–",
            Bullet::None => "",
        }
    }
}
