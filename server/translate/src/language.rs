//! The names of languages, in headers and in the names of files and folders.

use std::path::Path;

use crate::po::Po;

/// The tag that a locale's name stands for: `pt-BR` for `pt_BR.ISO8859-1`.
pub(crate) fn tag(locale: &str) -> Option<String> {
    let (name, modifier) = locale.split_once('@').unwrap_or((locale, ""));
    let name = name.split('.').next()?;
    let (language, region) = name.split_once(['_', '-']).unwrap_or((name, ""));
    let is_code =
        (2..=3).contains(&language.len()) && language.bytes().all(|it| it.is_ascii_lowercase());
    let is_region = region.len() <= 4 && region.bytes().all(|it| it.is_ascii_alphanumeric());
    let script = match modifier {
        "latin" => "Latn",
        "cyrillic" => "Cyrl",
        _ => "",
    };
    let parts: Vec<_> =
        [language, script, region].into_iter().filter(|it| !it.is_empty()).collect();
    (is_code && is_region).then(|| parts.join("-"))
}

/// Whether a folder's name says that it holds the original.
pub(crate) fn is_original(folder: &Path) -> bool {
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    name == "C" || tag(name).is_some_and(|tag| tag == "en" || tag.starts_with("en-"))
}

/// The language of a PO file: by its header, else by its name, else by its folder's.
pub(crate) fn of(po: &Po, path: &Path) -> Option<String> {
    // Three letters are more often a word, such as `doc`.
    let by_name = |name: Option<&std::ffi::OsStr>| {
        tag(name?.to_str()?).filter(|tag| tag.len() != 3 && tag != "po")
    };
    let by_folder = || by_name(path.parent()?.file_name());
    po.language().and_then(tag).or_else(|| by_name(path.file_stem())).or_else(by_folder)
}
