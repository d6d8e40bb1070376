//! Choosing among files of one name: the nearest, and never one in the folder of another language.

use std::path::Path;

/// The ISO 639 codes that name translations' folders. Those that are mostly something else, as `id`
/// is, need a region.
const LANGUAGES: &str = "af ar be bg bn br ca cs da de el en eo es et eu fa fi fr ga gl he hi hr \
    hu it ja ka kk ko lt lv mk mn nb nl nn no pl pt ro ru sk sl sq sr sv ta th tr uk vi zh";

/// A folder's language, with its region if it has one: `pt_br` for `pt-BR.UTF-8`. English has no
/// regions here.
fn language_of_folder(name: &str) -> Option<String> {
    let locale = name.split(['.', '@']).next()?;
    let (language, region) = locale.split_once(['_', '-']).unwrap_or((locale, ""));
    let is_code = language.len() == 2 && language.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_region = region.len() == 2 && region.bytes().all(|byte| byte.is_ascii_uppercase());
    let is_listed =
        || region.len() <= 4 && LANGUAGES.split_whitespace().any(|known| known == language);
    if name == "C" || (language == "en" && region.len() <= 2) {
        return Some("en".to_owned());
    }
    (is_code && (is_region || is_listed())).then(|| locale.to_ascii_lowercase().replace('-', "_"))
}

fn shared_components(a: &Path, b: &Path) -> usize {
    a.components().zip(b.components()).take_while(|(a, b)| a == b).count()
}

/// Whether a file may serve the documents of `folder`. Those in no language's folder are taken to
/// be English.
pub(crate) fn suits(folder: &Path, file: &Path) -> bool {
    let theirs = file.parent().unwrap_or(file);
    let shared = shared_components(folder, theirs);
    let language_below = |path: &Path, skipped: usize| {
        let names = path.components().skip(skipped);
        names.filter_map(|name| language_of_folder(name.as_os_str().to_str()?)).last()
    };
    let Some(language) = language_below(theirs, shared) else { return true };
    language
        == language_below(folder, shared)
            .or_else(|| language_below(folder, 0))
            .unwrap_or_else(|| "en".to_owned())
}

/// A key that sorts files by their distance from a folder.
pub(crate) fn distance(folder: &Path, file: &Path) -> (std::cmp::Reverse<usize>, usize) {
    (std::cmp::Reverse(shared_components(folder, file)), file.components().count())
}

/// As `distance`, and then by name.
pub(crate) fn nearest_first(folder: &Path, file: &Path) -> impl Ord + use<> {
    (distance(folder, file), file.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_suits_its_own_language_and_a_neutral_one_suits_all() {
        let suits = |folder: &str, file: &str| suits(Path::new(folder), Path::new(file));
        assert!(suits("/r/de/guide", "/r/images/de/a.png"));
        assert!(suits("/r/po/uk/docs", "/r/doc/a.png"));
        assert!(suits("/r/xml", "/r/en_US.ISO8859-1/a.ent"));
        assert!(suits("/r/de/guide", "/r/de/ui/a.png"));
        assert!(!suits("/r/de/guide", "/r/C/guide/a.png"));
        assert!(!suits("/r/xml", "/r/l10n/ja-jp/xml/a.ent"));
        assert!(!suits("/r/zh_TW/a", "/r/zh_CN/a/a.ent"));
    }
}
