//! The order of an index and its letter headings, which depend on the language.

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::{Collator, CollatorBorrowed};
use icu_locale_core::LanguageIdentifier;
use unicode_normalization::UnicodeNormalization;

use labels::normal_tag;

/// Before a Latin letter, this sorts where the characters whose pinyin starts with that letter
/// begin (UTS 35, part 5, "CJK Index Markers").
const PINYIN_MARKER: &str = "\u{FDD0}";
/// The heading of Chinese characters that are not filed by sound.
const HAN: &str = "漢字";

pub(crate) struct Alphabet {
    collator: CollatorBorrowed<'static>,
    latin: Vec<(SortKey, char)>,
    pinyin: Vec<(SortKey, char)>,
}

/// Compares as its text does in the language, ignoring case and those accents that make no letter
/// of their own.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SortKey(Vec<u8>);

impl SortKey {
    fn new(collator: &CollatorBorrowed<'_>, text: &str) -> SortKey {
        let mut key = Vec::new();
        let Ok(()) = collator.write_sort_key_to(text, &mut key);
        SortKey(key)
    }

    fn starts_with(&self, other: &SortKey) -> bool {
        self.0.starts_with(&other.0)
    }
}

impl Alphabet {
    /// An unknown language gets Unicode's default order.
    pub fn of(tag: &str) -> Alphabet {
        let language = normal_tag(tag).parse().unwrap_or(LanguageIdentifier::UNKNOWN);
        let mut options = CollatorOptions::default();
        options.strength = Some(Strength::Primary);
        let collator = Collator::try_new(language.into(), options)
            .expect("every language falls back to the root's data");
        let letters = |prefix: &str| -> Vec<_> {
            ('A'..='Z')
                .map(|letter| (SortKey::new(&collator, &format!("{prefix}{letter}")), letter))
                .collect()
        };
        let latin = letters("");
        let mut pinyin = letters(PINYIN_MARKER);
        let unmarked = SortKey::new(&collator, PINYIN_MARKER);
        pinyin.retain(|(key, _)| !key.starts_with(&unmarked));
        Alphabet { collator, latin, pinyin }
    }

    pub fn key(&self, text: &str) -> SortKey {
        SortKey::new(&self.collator, text)
    }

    /// The heading that a term is filed under, or none for a symbol. Two headings with one key are
    /// the same heading.
    pub fn heading(&self, term: &str) -> Option<String> {
        let first = term.nfc().next().filter(|c| c.is_alphabetic())?;
        let key = self.key(first.encode_utf8(&mut [0; 4]));
        if matches!(first, '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}')
        {
            let sound = self.pinyin.iter().rfind(|(start, _)| *start <= key);
            return Some(sound.map_or(HAN.to_owned(), |(_, letter)| letter.to_string()));
        }
        let latin = self
            .latin
            .iter()
            .find(|(letter, _)| key.starts_with(letter))
            .map(|(_, letter)| *letter);
        let unaccented =
            || first.nfd().next().filter(|base| key.starts_with(&self.key(&base.to_string())));
        Some(latin.or_else(unaccented).unwrap_or(first).to_uppercase().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words in order, each after its heading.
    fn filed(tag: &str, words: &str) -> String {
        let alphabet = Alphabet::of(tag);
        let mut filed: Vec<_> = words
            .split(' ')
            .map(|word| (alphabet.heading(word).unwrap_or_default(), word))
            .collect();
        filed.sort_by_key(|(heading, word)| (alphabet.key(heading), alphabet.key(word)));
        filed
            .iter()
            .map(|(heading, word)| format!("{heading}:{word}"))
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn an_accent_makes_a_letter_only_where_the_language_says_so() {
        assert_eq!(filed("de", "Zug Öl Ofen Oper 2D"), ":2D O:Ofen O:Öl O:Oper Z:Zug");
        assert_eq!(filed("sv_SE", "zon öl ord"), "O:ord Z:zon Ö:öl");
        assert_eq!(filed("es", "ñu nube oso"), "N:nube Ñ:ñu O:oso");
        assert_eq!(filed("pl", "łuk mysz las"), "L:las Ł:łuk M:mysz");
        assert_eq!(filed("not a tag", "łuk œuf e\u{301}te"), "E:e\u{301}te L:łuk O:œuf");
    }

    #[test]
    fn other_scripts_have_their_own_headings() {
        assert_eq!(filed("ru_RU.KOI8-R", "ёж йод иск жук"), "Е:ёж Ж:жук И:иск Й:йод");
        assert_eq!(filed("el", "ώρα άλφα"), "Α:άλφα Ω:ώρα");
        assert_eq!(
            filed("ja", "索引 きかい がぞう 画像"),
            "か:がぞう き:きかい 漢字:画像 漢字:索引"
        );
        assert_eq!(filed("zh_CN", "中断 内核 安装 bus"), "A:安装 B:bus N:内核 Z:中断");
        assert_eq!(filed("zh_TW", "核心 中斷"), "漢字:中斷 漢字:核心");
    }
}
