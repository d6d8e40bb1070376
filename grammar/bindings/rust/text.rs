//! The text that a tree describes, whether a rope or a string.

use markup::Span;
use ropey::Rope;

/// UTF-8 text that can be read in pieces.
pub trait Text {
    /// Some of the bytes from `offset` on, ending between characters.
    /// Empty at the end of the text and beyond.
    fn chunk(&self, offset: usize) -> &[u8];

    /// A copy of as much of `span` as is in the text.
    fn copy(&self, span: Span) -> String {
        let mut bytes = Vec::new();
        while bytes.len() < span.len() {
            let chunk = self.chunk(span.start as usize + bytes.len());
            if chunk.is_empty() {
                break;
            }
            bytes.extend_from_slice(&chunk[..chunk.len().min(span.len() - bytes.len())]);
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

impl Text for str {
    fn chunk(&self, offset: usize) -> &[u8] {
        self.as_bytes().get(offset..).unwrap_or_default()
    }
}

impl Text for Rope {
    fn chunk(&self, offset: usize) -> &[u8] {
        self.get_chunk_at_byte(offset)
            .map_or(&[], |(chunk, start, ..)| &chunk.as_bytes()[offset - start..])
    }
}
