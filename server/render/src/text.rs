//! A book as plain text.

use book::Book;
use labels::Words;

use crate::model::Medium;
use crate::presentation::present;
use crate::{structure, terminal};

/// Wrapped to `width` columns. Only a listing, a table that cannot be narrower, or a single long
/// word goes beyond them.
pub fn text(book: &Book, width: usize) -> String {
    let words = structure::document(book).map_or(Words::of("en"), Words::at);
    let blocks = present(book, Medium::Text, |presentation| {
        terminal::flatten(&presentation.tree, Medium::Text, words)
    });
    let mut text = String::new();
    // Block by block, since the lines of a whole book would take much memory.
    for block in blocks {
        if !text.is_empty() && !block.is_tight {
            text.push('\n');
        }
        for line in terminal::lay_out_shape(&block.shape, width) {
            text.push_str(terminal::characters(&line).trim_end());
            text.push('\n');
        }
    }
    text
}
