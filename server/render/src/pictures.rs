//! The images that go into an e-book or a printed book. Those formats reject a file that is not
//! what its name says, so its content decides.

use book::Book;
use markup::FileId;
use rustc_hash::FxHashMap;

use crate::model::Medium;
use crate::names::{Names, portable};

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

pub(crate) struct Picture {
    /// A file name that needs no escaping, with the extension of its true format.
    pub name: String,
    pub file: FileId,
    pub format: Format,
}

#[derive(Default)]
pub(crate) struct Pictures {
    names: Names,
    by_file: FxHashMap<FileId, Picture>,
}

impl Pictures {
    pub fn name(&mut self, book: &Book, file: FileId, medium: Medium) -> String {
        let picture = self.by_file.entry(file).or_insert_with(|| {
            let format = format_of(book, file, medium).unwrap_or(PNG);
            let stem = portable(&book.path(file).file_stem().unwrap_or_default().to_string_lossy());
            let name = self.names.unique(&format!("{stem}.{}", format.extension));
            Picture { name, file, format }
        });
        picture.name.clone()
    }

    pub fn into_list(self) -> Vec<Picture> {
        let mut list: Vec<_> = self.by_file.into_values().collect();
        list.sort_by(|a, b| a.name.cmp(&b.name));
        list
    }
}
