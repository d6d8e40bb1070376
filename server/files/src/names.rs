//! What a file's name says about it.

use std::borrow::Cow;
use std::path::Path;

const MARKUP_EXTENSIONS: [&str; 12] = [
    "xml", "sgml", "sgm", "ent", "dtd", "mod", "dbk", "docbook", "xhtml", "rng", "rnc", "linuxdoc",
];

/// The last part of a path, or "" if it has none.
pub fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// Whether the extension is one of these, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

pub fn is_markup_name(path: &Path) -> bool {
    has_extension(path, &MARKUP_EXTENSIONS)
}
