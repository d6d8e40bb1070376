//! The words that count as right beside a dictionary's.

use std::sync::LazyLock;

use book::Book;
use rustc_hash::FxHashSet;
use spellbook::Dictionary;

use crate::prose::{Prose, Run};
use crate::word_list;

/// Everyday words of English computer manuals that general dictionaries lack, in the singular.
static COMPUTING: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("computing.txt").split_whitespace().collect());
/// Technical English coins words with these freely.
const PREFIXES: [&str; 10] =
    ["auto", "de", "inter", "mis", "multi", "non", "pre", "re", "sub", "un"];
/// With a shorter stem, a slip such as "deside" would pass.
const SHORTEST_STEM: usize = 5;

pub(crate) struct Lexicon {
    /// In lower case: the project's word list, and the names that the file marks up.
    own: FxHashSet<String>,
}

impl Lexicon {
    pub fn new(book: &Book, prose: &Prose<'_>) -> Lexicon {
        let mut own = word_list::words(book);
        let names: FxHashSet<_> =
            prose.names.iter().flat_map(|name| name.split(|c: char| !c.is_alphabetic())).collect();
        own.extend(names.into_iter().map(str::to_lowercase));
        Lexicon { own }
    }

    pub fn knows(&self, dictionary: &Dictionary, run: &Run<'_>, word: &str) -> bool {
        if dictionary.check(word) || self.own.contains(&word.to_lowercase()) {
            return true;
        }
        let stem = word.strip_suffix("'s").unwrap_or(word);
        let lower = stem.to_lowercase();
        let listed = |word: &str| self.own.contains(word) || COMPUTING.contains(word);
        let known = |word: &str| listed(word) || word.strip_suffix('s').is_some_and(listed);
        let coined = |prefix: &&str| {
            let fits = |rest: &str| {
                rest.is_empty()
                    || (rest.len() >= SHORTEST_STEM && (known(rest) || dictionary.check(rest)))
            };
            lower.strip_prefix(prefix).is_some_and(fits)
        };
        run.is_english() && (dictionary.check(stem) || known(&lower) || PREFIXES.iter().any(coined))
    }
}
