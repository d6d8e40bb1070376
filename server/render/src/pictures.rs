//! The images that go into an e-book or a printed book. Those formats reject a file that is not
//! what its name says, so its content decides.

use book::Book;
use markup::FileId;

use crate::model::Medium;

/// An SVG file's root comes after its declarations and comments.
const MAX_SVG_PROLOG_BYTES: usize = 8192;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Format {
    pub extension: &'static str,
    pub media_type: &'static str,
}

pub(crate) const SVG: Format = Format { extension: "svg", media_type: "image/svg+xml" };
const PNG: Format = Format { extension: "png", media_type: "image/png" };
const JPEG: Format = Format { extension: "jpg", media_type: "image/jpeg" };
const GIF: Format = Format { extension: "gif", media_type: "image/gif" };
const WEBP: Format = Format { extension: "webp", media_type: "image/webp" };

fn recognize(bytes: &[u8]) -> Option<Format> {
    let prolog = &bytes[..bytes.len().min(MAX_SVG_PROLOG_BYTES)];
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some(PNG),
        [0xFF, 0xD8, 0xFF, ..] => Some(JPEG),
        [b'G', b'I', b'F', b'8', ..] => Some(GIF),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(WEBP),
        _ => memchr::memmem::find(prolog, b"<svg").map(|_| SVG),
    }
}

/// `None` if the medium cannot show the file.
pub(crate) fn format_of(book: &Book, file: FileId, medium: Medium) -> Option<Format> {
    let format = recognize(&book.read_bytes(file).ok()?)?;
    let is_too_new = format == WEBP && medium == Medium::Ebook;
    (!is_too_new).then_some(format)
}
