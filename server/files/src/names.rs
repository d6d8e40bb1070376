//! What a file's name says about it.

use std::borrow::Cow;
use std::path::Path;

const MARKUP_EXTENSIONS: [&str; 12] = [
    "xml", "sgml", "sgm", "ent", "dtd", "mod", "dbk", "docbook", "xhtml", "rng", "rnc", "linuxdoc",
];

/// As `Path::file_name`, which is slow for the tens of thousands of paths in a repository.
fn name_bytes(path: &Path) -> &[u8] {
    let bytes = path.as_os_str().as_encoded_bytes();
    let last = bytes.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
    if cfg!(windows) || matches!(last, b"" | b"." | b"..") {
        return path.file_name().unwrap_or_default().as_encoded_bytes();
    }
    last
}

/// The last part of a path, or "" if it has none.
pub fn file_name(path: &Path) -> Cow<'_, str> {
    String::from_utf8_lossy(name_bytes(path))
}

/// Whether the extension is one of these, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let name = name_bytes(path);
    // A name's leading dot starts no extension.
    let Some(dot @ 1..) = name.iter().rposition(|&byte| byte == b'.') else { return false };
    extensions.iter().any(|known| name[dot + 1..].eq_ignore_ascii_case(known.as_bytes()))
}

pub fn is_markup_name(path: &Path) -> bool {
    has_extension(path, &MARKUP_EXTENSIONS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_extensions_are_those_of_the_standard_library() {
        let paths =
            ["", "/", ".", "..", "a/..", "a.xml/", "a.xml/.", "/b/é.XML", ".xml", "a.", "a"];
        for path in paths.map(Path::new) {
            assert_eq!(*file_name(path), *path.file_name().unwrap_or_default(), "{path:?}");
            let is_xml = path.extension().is_some_and(|found| found.eq_ignore_ascii_case("xml"));
            assert_eq!(has_extension(path, &["xml"]), is_xml, "{path:?}");
        }
    }
}
