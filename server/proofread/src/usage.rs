//! The words that a book uses, and how often.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use book::Book;
use markup::{FileId, Source, chars};
use rustc_hash::{FxHashMap, FxHashSet};
use vocabulary::{Family, Trait};

/// These introduce a term, and so vouch for its spelling.
const TERMS: [&str; 2] = ["firstterm", "glossterm"];
const MAX_SIBLINGS: usize = 100;
const ADDRESSES: [&str; 3] = ["fileref", "href", "url"];

/// The words of one file, in lower case.
#[derive(Default)]
pub(crate) struct FileWords {
    prose: FxHashMap<String, usize>,
    /// Those in code, names, terms and addresses, marked up or not.
    technical: FxHashSet<String>,
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty())
}

/// Whether a token is words, and not `rc.conf`, `NFS` or the like.
fn is_plain(token: &str) -> bool {
    let core = token.trim_matches(|c: char| !c.is_alphanumeric() && !"/_$-".contains(c));
    let is_word = |word: &str| {
        word.chars().all(|c| c.is_alphabetic() || "'’".contains(c))
            && !word.chars().skip(1).any(char::is_uppercase)
    };
    !core.starts_with('-') && core.split(['-', '—', '–']).all(is_word)
}

fn is_technical(family: Family, name: &str) -> bool {
    family.traits(name).has(Trait::NotProse) || TERMS.contains(&name)
}

/// Words as they are written.
#[derive(Default)]
struct Gathered<'a> {
    prose: FxHashMap<&'a str, usize>,
    technical: FxHashSet<&'a str>,
}

impl<'a> Gathered<'a> {
    fn add_prose(&mut self, text: &'a str) {
        for token in text.split_whitespace() {
            match is_plain(token) {
                true => parts(token).for_each(|word| *self.prose.entry(word).or_default() += 1),
                false => self.technical.extend(parts(token)),
            }
        }
    }

    fn finish(self) -> FileWords {
        let mut words = FileWords::default();
        for (word, count) in self.prose {
            *words.prose.entry(word.to_lowercase()).or_default() += count;
        }
        words.technical.extend(self.technical.into_iter().map(str::to_lowercase));
        words
    }
}

impl FileWords {
    fn read(book: &Book, file: FileId) -> FileWords {
        let family = book.dialect().family();
        let mut words = Gathered::default();
        // The depth of the outermost open element that is not prose.
        let mut technical_depth = None;
        for node in book.nodes_in(file) {
            technical_depth = technical_depth.filter(|&depth| depth < node.depth());
            if node.is_element() {
                let addresses = node.attributes().filter(|it| ADDRESSES.contains(&it.local_name()));
                words.technical.extend(addresses.flat_map(|address| parts(address.value())));
                if technical_depth.is_none() && is_technical(family, node.name()) {
                    technical_depth = Some(node.depth());
                }
            } else if node.is_text() && technical_depth.is_some() {
                words.technical.extend(parts(node.text()));
            } else if node.is_text() {
                words.add_prose(node.text());
            }
        }
        words.finish()
    }

    /// For a file that is not parsed. Only the tag just before a text says what that is.
    fn scan(family: Family, text: &str) -> FileWords {
        let mut words = Gathered::default();
        for (tag, text) in text.split('<').filter_map(|part| part.split_once('>')) {
            match is_technical(family, &tag[..chars::name_end(tag, 0)]) {
                true => words.technical.extend(parts(text)),
                false => words.add_prose(text),
            }
        }
        words.finish()
    }
}

/// The man pages beside one make a manual with it, though each is a book of its own.
fn sibling_pages(book: &Book) -> Vec<FileId> {
    if book.root().is_none_or(|root| !root.has_trait(Trait::RefEntry)) {
        return Vec::new();
    }
    let own = book.path(book.main_file());
    let listed = book.list_folder(book.main_file(), "").into_iter().map(|(path, _)| path);
    let mut paths: Vec<_> = listed.filter(|path| path.extension() == own.extension()).collect();
    paths.sort_unstable();
    let place = paths.partition_point(|path| **path < *own);
    let first =
        place.saturating_sub(MAX_SIBLINGS / 2).min(paths.len().saturating_sub(MAX_SIBLINGS));
    let nearest = paths[first..].iter().take(MAX_SIBLINGS).map(|path| book.file_id(path));
    nearest.filter(|&file| !book.has_content_in(file)).collect()
}

/// Keeps each file's words for as long as its text stays.
#[derive(Default)]
pub(crate) struct Cache(Mutex<HashMap<CacheKey, CacheEntry>>);

/// A file, and whether it was parsed.
type CacheKey = (FileId, bool);
/// A text, and its words.
type CacheEntry = (Weak<Source>, Arc<FileWords>);

impl Cache {
    pub fn words_of(&self, book: &Book) -> Vec<Arc<FileWords>> {
        let mut known = markup::sync::lock(&self.0);
        known.retain(|_, (source, _)| source.strong_count() > 0);
        let words_in = |file: FileId| {
            let is_parsed = book.has_content_in(file);
            let source = if is_parsed { book.source(file)? } else { book.read_text(file).ok()? };
            let version = Arc::downgrade(&source);
            if known.get(&(file, is_parsed)).is_none_or(|(old, _)| !old.ptr_eq(&version)) {
                let words = match is_parsed {
                    true => FileWords::read(book, file),
                    false => FileWords::scan(book.dialect().family(), &source.text),
                };
                known.insert((file, is_parsed), (version, Arc::new(words)));
            }
            Some(known.get(&(file, is_parsed))?.1.clone())
        };
        book.content_files().into_iter().chain(sibling_pages(book)).filter_map(words_in).collect()
    }
}

/// The words of a whole book, in lower case.
#[derive(Default)]
pub(crate) struct Usage<'a> {
    prose: FxHashMap<&'a str, usize>,
    technical: FxHashSet<&'a str>,
    /// The length of the prose, in words.
    pub length: usize,
}

impl<'a> Usage<'a> {
    pub fn new(files: &'a [Arc<FileWords>]) -> Usage<'a> {
        let mut usage = Usage::default();
        for file in files {
            for (word, count) in &file.prose {
                *usage.prose.entry(word).or_default() += count;
                usage.length += count;
            }
            usage.technical.extend(file.technical.iter().map(String::as_str));
        }
        usage
    }

    /// How often the prose has a word.
    pub fn count(&self, word: &str) -> usize {
        self.prose.get(word).copied().unwrap_or(0)
    }

    pub fn is_technical(&self, word: &str) -> bool {
        self.technical.contains(word)
    }

    /// Each word once.
    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        let only_technical = self.technical.iter().filter(|word| !self.prose.contains_key(*word));
        self.prose.keys().chain(only_technical).copied()
    }
}
