//! One version of an open buffer. Clones share their text.

use std::sync::Arc;

use ropey::Rope;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use crate::positions::{BOM, Unit};
use crate::syntax::{LazyTree, Replaced};

#[derive(Clone)]
pub struct Document {
    pub uri: Url,
    pub version: i32,
    /// As the client has it, with any byte-order mark.
    pub rope: Rope,
    /// Of the text after any byte-order mark, which is where all offsets count from.
    pub syntax: Arc<LazyTree>,
}

fn has_bom(rope: &Rope) -> bool {
    rope.get_char(0) == Some(BOM)
}

fn without_bom(rope: &Rope) -> Rope {
    if has_bom(rope) { rope.slice(1..).into() } else { rope.clone() }
}

impl Document {
    pub fn new(uri: Url, version: i32, text: &str) -> Document {
        let rope = Rope::from(text);
        Document { uri, version, syntax: LazyTree::new(without_bom(&rope)), rope }
    }

    pub fn apply(&mut self, version: i32, changes: &[TextDocumentContentChangeEvent], unit: Unit) {
        let edits: Vec<_> = changes.iter().map(|change| self.replace(change, unit)).collect();
        self.version = version;
        self.syntax = match edits.into_iter().collect() {
            Some(edits) => self.syntax.edited(without_bom(&self.rope), edits),
            None => LazyTree::new(without_bom(&self.rope)),
        };
    }

    /// `None` if the byte-order mark is involved.
    fn replace(&mut self, change: &TextDocumentContentChangeEvent, unit: Unit) -> Option<Replaced> {
        let rope = &mut self.rope;
        let ends = change
            .range
            .map(|range| (unit.char_in(rope, range.start), unit.char_in(rope, range.end)));
        let chars = ends.map_or(0..rope.len_chars(), |(start, end)| start.min(end)..start.max(end));
        let start = rope.char_to_byte(chars.start);
        let end = rope.char_to_byte(chars.end);
        let had_bom = has_bom(rope);
        rope.remove(chars.clone());
        rope.insert(chars.start, &change.text);
        let lead = if had_bom { BOM.len_utf8() } else { 0 };
        (has_bom(rope) == had_bom && start >= lead)
            .then(|| (start - lead..end - lead, change.text.len()))
    }
}
