//! Byte offsets to lines and columns and back. Nothing else knows the protocol's position
//! encodings.

use std::cell::Cell;
use std::sync::Arc;

use markup::{Source, Span};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range};

pub const BOM: char = '\u{FEFF}';

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub fn named(name: &str) -> Option<Unit> {
        [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.kind().as_str() == name)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, c: char) -> usize {
        match self {
            Unit::Utf8 => c.len_utf8(),
            Unit::Utf16 => c.len_utf16(),
            Unit::Utf32 => 1,
        }
    }

    fn count(self, text: &str) -> usize {
        if self == Unit::Utf8 || text.is_ascii() {
            text.len()
        } else {
            text.chars().map(|c| self.width(c)).sum()
        }
    }

    /// The index of the character at a position. A position past its line or past the text is at
    /// the end of that, and one inside a character is before it.
    pub fn char_in(self, rope: &Rope, position: Position) -> usize {
        let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
        let ending = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\n' | '\r'))
            .count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.character as usize;
        let within = match self {
            Unit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Unit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            Unit::Utf32 => column.min(line.len_chars()),
        };
        rope.line_to_char(position.line as usize) + within
    }
}

/// Where the client has a text from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Buffer,
    Disk,
}

/// Converts for one text. Offsets in rising order cost no more on one long line than on many short
/// ones.
pub struct Positions {
    pub source: Arc<Source>,
    unit: Unit,
    /// The columns of a byte-order mark that the client's buffer has and `source` lacks.
    lead: usize,
    /// The last offset converted, and its column.
    last: Cell<(usize, usize)>,
}

impl Positions {
    /// An editor that opens a file hides its byte-order mark, so that counts only in a buffer that
    /// was sent with one.
    pub fn new(source: Arc<Source>, unit: Unit, origin: Origin) -> Positions {
        let lead = if origin == Origin::Buffer && source.bom { unit.width(BOM) } else { 0 };
        Positions { source, unit, lead, last: Cell::new((0, lead)) }
    }

    pub fn position(&self, offset: usize) -> Position {
        let text = &self.source.text;
        let lines = self.source.lines();
        let line = lines.line_of(offset.min(text.len()));
        let range = lines.range(text, line);
        let offset = text.floor_char_boundary(offset.min(range.end));
        let column = match self.last.get() {
            (last, column) if (range.start..=offset).contains(&last) => {
                column + self.unit.count(&text[last..offset])
            }
            (last, column) if (offset..=range.end).contains(&last) => {
                column - self.unit.count(&text[offset..last])
            }
            _ => {
                self.unit.count(&text[range.start..offset]) + if line == 0 { self.lead } else { 0 }
            }
        };
        self.last.set((offset, column));
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start as usize), self.position(span.end as usize))
    }

    /// Out of range as in [`Unit::char_in`].
    pub fn offset(&self, position: Position) -> usize {
        let line = self.source.lines().range(&self.source.text, position.line as usize);
        let mut left = (position.character as usize).saturating_sub(if position.line == 0 {
            self.lead
        } else {
            0
        });
        for (at, c) in self.source.text[line.clone()].char_indices() {
            let Some(rest) = left.checked_sub(self.unit.width(c)) else { return line.start + at };
            left = rest;
        }
        line.end
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        Span::new(start.min(end), start.max(end))
    }
}

#[cfg(test)]
mod tests {
    use markup::FileId;

    use super::*;

    #[test]
    fn buffers_and_sources_agree_on_every_position() {
        let text = "\u{FEFF}a😀é\r\n\u{2028}b\rc\n";
        let rope = Rope::from(text);
        let source = Arc::new(Source::from_text(FileId(0), text.to_owned()));
        for (unit, after_emoji) in [(Unit::Utf8, 8), (Unit::Utf16, 4), (Unit::Utf32, 3)] {
            let positions = Positions::new(source.clone(), unit, Origin::Buffer);
            assert_eq!(positions.position(5), Position::new(0, after_emoji));
            for position in
                (0..6).flat_map(|line| (0..12).rev().map(move |column| Position::new(line, column)))
            {
                let offset = positions.offset(position);
                assert_eq!(
                    rope.char_to_byte(unit.char_in(&rope, position)).saturating_sub(3),
                    offset,
                    "{position:?}"
                );
                assert_eq!(positions.offset(positions.position(offset)), offset);
            }
        }
        assert_eq!(
            Positions::new(source, Unit::Utf16, Origin::Disk).position(5),
            Position::new(0, 3)
        );
    }
}
