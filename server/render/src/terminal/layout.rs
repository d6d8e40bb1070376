//! Blocks as lines of a given width.

use super::{Block, Glyph, Shape, Text, indented, lines, plain, table, width, wrap};
use crate::model::Rank;

/// The columns by which each level is indented.
pub(crate) const INDENT: usize = 4;

/// How far the blocks beside a label are indented.
pub(crate) fn item_indent(label: &[Glyph]) -> usize {
    (width(label) + 1).max(INDENT)
}

pub(crate) fn lay_out(blocks: &[Block], room: usize) -> Vec<Text> {
    let mut page = Vec::new();
    for block in blocks {
        if !page.is_empty() && !block.is_tight {
            page.push(Text::new());
        }
        page.extend(lay_out_shape(&block.shape, room));
    }
    page
}

pub(crate) fn lay_out_shape(shape: &Shape, room: usize) -> Vec<Text> {
    match shape {
        Shape::Heading(heading, text) => underlined(wrap::fill(text, room, 0), heading.rank),
        Shape::Paragraph(text, hang) => wrap::fill(text, room, *hang),
        Shape::Verbatim(text) => lines(text).map(<[Glyph]>::to_vec).collect(),
        Shape::Indented(blocks) => inset(blocks, room, INDENT),
        Shape::Item(label, blocks) => {
            let mut page = inset(blocks, room, item_indent(label));
            match page.first_mut() {
                Some(first) => _ = first.splice(..width(label).min(first.len()), label.clone()),
                None => page.push(label.clone()),
            }
            page
        }
        Shape::Table(grid) => table::draw(grid, room),
    }
}

fn inset(blocks: &[Block], room: usize, margin: usize) -> Vec<Text> {
    let page = lay_out(blocks, room.saturating_sub(margin));
    page.iter().map(|line| indented(margin, line)).collect()
}

fn underlined(mut heading: Vec<Text>, rank: Rank) -> Vec<Text> {
    let mark = match rank {
        Rank::Document => "*",
        Rank::Component => "=",
        Rank::Section(1) => "-",
        Rank::Section(2) => "~",
        Rank::Section(_) => ".",
    };
    let widest = heading.iter().map(|line| width(line)).max().unwrap_or(0);
    heading.push(plain(&mark.repeat(widest)));
    heading
}

/// How wide blocks are when they are given no room, or all that they want.
#[derive(Clone, Copy)]
pub(super) enum Extent {
    Least,
    Most,
}

pub(super) fn measure(blocks: &[Block], extent: Extent) -> usize {
    let widest_line = |text: &Text| lines(text).map(width).max().unwrap_or(0);
    let widths = blocks.iter().map(|block| match (&block.shape, extent) {
        (Shape::Paragraph(text, hang), Extent::Least) => hang + wrap::widest_word(text),
        (Shape::Paragraph(text, hang), Extent::Most) => hang + widest_line(text),
        (Shape::Heading(_, text) | Shape::Verbatim(text), _) => widest_line(text),
        (Shape::Indented(blocks), _) => INDENT + measure(blocks, extent),
        (Shape::Item(label, blocks), _) => item_indent(label) + measure(blocks, extent),
        (Shape::Table(grid), _) => table::measure(grid, extent),
    });
    widths.max().unwrap_or(0)
}
