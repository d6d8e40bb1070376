//! Finds and reads Hunspell dictionaries.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::{env, fmt};

use book::{Book, Disk, RealDisk};
use markup::{Encoding, limits};
use spellbook::Dictionary;

const SYSTEM_FOLDERS: [&str; 7] = [
    "/usr/share/hunspell",
    "/usr/local/share/hunspell",
    "/opt/homebrew/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/usr/local/share/myspell",
    "/Library/Spelling",
];

pub(crate) type Loaded = Result<Arc<Dictionary>, LoadError>;

#[derive(Clone, Debug)]
pub(crate) enum LoadError {
    NotInstalled { language: String },
    Unusable { path: PathBuf, cause: Cause },
}

/// Why a dictionary that was found cannot be used. The texts are those of the reader and the
/// parser.
#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Unreadable(String),
    UnknownEncoding,
    Malformed(String),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoadError::NotInstalled { language } => {
                let language = markup::wording::excerpt(language);
                write!(f, "no Hunspell dictionary for `{language}` is installed")
            }
            LoadError::Unusable { path, cause } => {
                let cause = match cause {
                    Cause::Unreadable(text) | Cause::Malformed(text) => text,
                    Cause::UnknownEncoding => "its encoding is not known",
                };
                write!(f, "the dictionary `{}` cannot be used: {cause}", path.display())
            }
        }
    }
}

/// By the path of the `.dic` file.
#[derive(Default)]
pub(crate) struct Dictionaries(Mutex<HashMap<PathBuf, Loaded>>);

impl Dictionaries {
    /// The project's folders come first, and are read under the book's safety rules.
    pub fn get(&self, book: &Book, language: &str) -> Loaded {
        let configured =
            book.config().proofread.dictionaries.0.iter().filter_map(|name| book.config_path(name));
        let own = configured
            .flat_map(|folder| book.list_folder(book.main_file(), &folder.to_string_lossy()));
        if let Some(path) = best(own.map(|(path, _)| path), language) {
            return self.load(path, |path| {
                book.read_bytes(book.file_id(path))
                    .map_err(|refusal| Cause::Unreadable(refusal.message))
            });
        }
        let installed =
            installed_folders().flat_map(|folder| RealDisk.list(&folder)).map(|(path, _)| path);
        let missing = || LoadError::NotInstalled { language: language.to_owned() };
        let path = best(installed, language).ok_or_else(missing)?;
        self.load(path, |path| {
            RealDisk
                .read(path, limits::FILE_BYTES)
                .map_err(|error| Cause::Unreadable(error.to_string()))
        })
    }

    fn load(&self, path: PathBuf, read: impl Fn(&Path) -> Result<Vec<u8>, Cause>) -> Loaded {
        let mut known = markup::sync::lock(&self.0);
        let load = |path: &PathBuf| {
            let loaded =
                read(&path.with_extension("aff")).and_then(|affixes| parse(&affixes, &read(path)?));
            loaded.map(Arc::new).map_err(|cause| LoadError::Unusable { path: path.clone(), cause })
        };
        known.entry(path).or_insert_with_key(load).clone()
    }
}

fn installed_folders() -> impl Iterator<Item = PathBuf> {
    let chosen: Vec<_> =
        env::var_os("DICPATH").map(|list| env::split_paths(&list).collect()).unwrap_or_default();
    let personal = env::home_dir()
        .into_iter()
        .flat_map(|home| [".local/share/hunspell", "Library/Spelling"].map(|f| home.join(f)));
    chosen.into_iter().chain(personal).chain(SYSTEM_FOLDERS.map(PathBuf::from))
}

/// The dictionary of that very name, else that of the language's usual country, else any of the
/// language.
fn best(paths: impl Iterator<Item = PathBuf>, language: &str) -> Option<PathBuf> {
    let normal = |name: &str| {
        name.split('.').next().unwrap_or_default().to_ascii_lowercase().replace('-', "_")
    };
    let wanted = normal(language);
    let base = wanted.split('_').next()?;
    let usual = if base == "en" { "en_us".to_owned() } else { format!("{base}_{base}") };
    let ranked = paths
        .filter(|path| path.extension().is_some_and(|found| found == "dic"))
        .filter_map(|path| {
            let name = normal(path.file_name()?.to_str()?);
            let rank = [name == wanted, name == usual, name.split('_').next() == Some(base)]
                .iter()
                .position(|&is| is)?;
            Some((rank, path))
        });
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, path)| path)
}

/// Both files are in the encoding that the affix file names, by default Latin-1.
fn parse(affixes: &[u8], words: &[u8]) -> Result<Dictionary, Cause> {
    let header = String::from_utf8_lossy(affixes);
    let label = header
        .lines()
        .find_map(|line| line.trim_start_matches('\u{FEFF}').strip_prefix("SET "))
        .map(str::trim);
    let known = |label: &str| Encoding::from_label(&label.replace("microsoft-cp", "windows-"));
    let encoding = label.map_or(Some(Encoding::LATIN_1), known).ok_or(Cause::UnknownEncoding)?;
    let [affixes, words] = [affixes, words].map(|bytes| encoding.decode(bytes).0);
    let [affixes, words] = [&affixes, &words].map(|text| text.trim_start_matches('\u{FEFF}'));
    Dictionary::new(affixes, words).map_err(|error| Cause::Malformed(error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_dictionary_is_chosen() {
        let names = ["en_AU.dic", "en_GB.aff", "en_GB.dic", "en_US.dic", "pt_BR.dic"];
        let chosen = ["en", "en-gb", "pt", "ja"]
            .map(|language| best(names.map(PathBuf::from).into_iter(), language));
        assert_eq!(
            chosen,
            [Some("en_US.dic".into()), Some("en_GB.dic".into()), Some("pt_BR.dic".into()), None]
        );
    }

    #[test]
    fn a_legacy_encoding_is_read() {
        assert!(parse(b"SET ISO8859-1\n", b"1\ncaf\xE9\n").unwrap().check("café"));
    }
}
