//! Generated words, by language.
//!
//! A file in `words/` has a key and a value on each line. In a value `~` is a no-break space and
//! `_` a space. A pattern takes `%w` (the word for a kind of element), `%n` (its number), `%N`
//! (both, as `number` joins them), `%t` (its title) and `%q` (its title in quotation marks). The
//! key `kind.pattern` overrides `pattern` for one kind.

use std::sync::OnceLock;

use book::Node;
use rustc_hash::FxHashMap;

use crate::language::{language, normal_tag};

/// Each language's tag, the language that supplies what it lacks, and its words.
const LANGUAGES: [(&str, &str, &str); 29] = [
    ("en", "", include_str!("../words/en.txt")),
    ("ar", "en", include_str!("../words/ar.txt")),
    ("ca", "en", include_str!("../words/ca.txt")),
    ("cs", "en", include_str!("../words/cs.txt")),
    ("da", "en", include_str!("../words/da.txt")),
    ("de", "en", include_str!("../words/de.txt")),
    ("el", "en", include_str!("../words/el.txt")),
    ("es", "en", include_str!("../words/es.txt")),
    ("fa", "en", include_str!("../words/fa.txt")),
    ("fi", "en", include_str!("../words/fi.txt")),
    ("fr", "en", include_str!("../words/fr.txt")),
    ("he", "en", include_str!("../words/he.txt")),
    ("hu", "en", include_str!("../words/hu.txt")),
    ("id", "en", include_str!("../words/id.txt")),
    ("it", "en", include_str!("../words/it.txt")),
    ("ja", "en", include_str!("../words/ja.txt")),
    ("ko", "en", include_str!("../words/ko.txt")),
    ("nb", "en", include_str!("../words/nb.txt")),
    ("nl", "en", include_str!("../words/nl.txt")),
    ("pl", "en", include_str!("../words/pl.txt")),
    ("pt", "en", include_str!("../words/pt.txt")),
    ("pt-br", "pt", include_str!("../words/pt-br.txt")),
    ("ro", "en", include_str!("../words/ro.txt")),
    ("ru", "en", include_str!("../words/ru.txt")),
    ("sv", "en", include_str!("../words/sv.txt")),
    ("tr", "en", include_str!("../words/tr.txt")),
    ("uk", "en", include_str!("../words/uk.txt")),
    ("zh", "en", include_str!("../words/zh.txt")),
    ("zh-tw", "en", include_str!("../words/zh-tw.txt")),
];

#[derive(Clone)]
pub struct Words(FxHashMap<&'static str, String>);

impl Words {
    /// English stands in for a language that has no words here.
    pub fn of(tag: &str) -> &'static Words {
        static LOADED: [OnceLock<Words>; LANGUAGES.len()] =
            [const { OnceLock::new() }; LANGUAGES.len()];
        let tag = normal_tag(tag).to_ascii_lowercase();
        let tag = match tag.split('-').next() {
            _ if tag.starts_with("zh-hant") || tag == "zh-hk" => "zh-tw",
            Some("no" | "nn") => "nb",
            Some("iw") => "he",
            _ => &tag,
        };
        let position = |tag: &str| LANGUAGES.iter().position(|(known, ..)| *known == tag);
        let index = position(tag).or_else(|| position(tag.split('-').next()?)).unwrap_or(0);
        LOADED[index].get_or_init(|| {
            let (_, base, text) = LANGUAGES[index];
            let mut words =
                if base.is_empty() { FxHashMap::default() } else { Words::of(base).0.clone() };
            let entries = text.lines().filter_map(|line| line.split_once(' '));
            words.extend(
                entries.map(|(key, value)| {
                    (key, value.trim().replace('~', "\u{A0}").replace('_', " "))
                }),
            );
            Words(words)
        })
    }

    pub fn at(node: Node<'_>) -> &'static Words {
        Words::of(language(node).unwrap_or("en"))
    }

    /// Empty if there is no such word.
    pub fn get(&self, key: &str) -> &str {
        self.0.get(key).map_or("", String::as_str)
    }

    /// What comes before and after the `%t` of a pattern.
    pub fn around(&self, key: &str) -> (&str, &str) {
        self.get(key).split_once("%t").unwrap_or_default()
    }

    /// The pattern for a kind of element, with its word in place. `%n`, `%t` and `%q` remain.
    pub fn pattern(&self, kind: &str, name: &str) -> String {
        let find = |name: &str| {
            self.0.get(format!("{kind}.{name}").as_str()).map_or(self.get(name), String::as_str)
        };
        find(name).replace("%N", find("number")).replace("%w", self.get(kind))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_the_words_that_german_has() {
        let keys = |text: &'static str| {
            text.lines().filter_map(|line| line.split(' ').next()).collect::<Vec<_>>()
        };
        let german = keys(include_str!("../words/de.txt"));
        for (tag, _, text) in LANGUAGES.iter().filter(|(_, base, _)| *base == "en") {
            let lacking = |key: &&str| !key.ends_with("quote") && !keys(text).contains(key);
            assert_eq!(german.iter().copied().find(lacking), None, "{tag}");
        }
    }

    #[test]
    fn a_region_falls_back_on_its_language() {
        let section = |tag| Words::of(tag).get("section");
        assert_eq!(
            ["pt_BR", "pt-PT", "zh-Hant", "tlh"].map(section),
            ["Seção", "Secção", "節", "Section"]
        );
    }
}
