//! The value of a keyword such as `msgstr`, and the way between its offsets and the file's.

use markup::Span;

#[derive(Default)]
pub(crate) struct Text {
    /// With its strings joined, and escapes replaced.
    pub value: String,
    /// From the keyword to the last quote.
    pub span: Span,
    /// The keyword alone.
    pub keyword: Span,
    /// Each is a run of plain characters, or one escape.
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
struct Piece {
    value: Span,
    written: Span,
}

impl Text {
    pub fn new(keyword: Span) -> Text {
        Text { span: keyword, keyword, ..Text::default() }
    }

    pub fn push(&mut self, value: &str, written: Span) {
        let start = self.value.len();
        self.value.push_str(value);
        self.pieces.push(Piece { value: Span::new(start, self.value.len()), written });
    }

    /// Where a span of the value is written.
    pub fn locate(&self, span: Span) -> Span {
        let first = self.pieces.partition_point(|piece| piece.value.end <= span.start);
        let last = self.pieces.partition_point(|piece| piece.value.end < span.end);
        let written = |index: usize, offset: u32| {
            let piece = self.pieces.get(index).or(self.pieces.last())?;
            let is_at_end = offset >= piece.value.end;
            let inside = piece.written.start + offset.saturating_sub(piece.value.start);
            Some(if is_at_end { piece.written.end } else { inside })
        };
        match written(first, span.start).zip(written(last, span.end)) {
            Some((start, end)) => Span { start, end: end.max(start) },
            None => self.keyword,
        }
    }

    /// The offset in the value of a cursor that is between the quotes of one of its strings.
    pub fn offset_of(&self, cursor: usize) -> Option<usize> {
        let piece = self.pieces.iter().find(|piece| piece.written.touches(cursor))?;
        let inside = piece.value.start as usize + cursor - piece.written.start as usize;
        Some(self.value.floor_char_boundary(inside.min(piece.value.end as usize)))
    }
}
