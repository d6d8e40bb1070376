//! New ids.

use book::{Book, Dialect, Node};
use unicode_normalization::UnicodeNormalization;

/// With a suffix, this stays within the 44 characters of DocBook SGML's NAMELEN.
const MAX_SLUG_LENGTH: usize = 40;

pub(crate) fn attribute_name(book: &Book) -> &'static str {
    let declared =
        book.dtd().attributes_of("para").iter().any(|attribute| attribute.name == "xml:id");
    if book.dialect() == Dialect::DocBook5 || declared { "xml:id" } else { "id" }
}

/// Words as a name that suits XML, SGML, URLs and file systems alike. `fallback` stands in for
/// other scripts.
pub(crate) fn slug(words: &str, fallback: &str) -> String {
    let unaccented = words
        .nfkd()
        .filter(|&c| !unicode_normalization::char::is_combining_mark(c) && !"'’".contains(c));
    let plain = unaccented.collect::<String>().to_lowercase().replace('ß', "ss");
    let mut parts: Vec<_> =
        plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let starts_with_letter =
        parts.first().is_some_and(|first| first.starts_with(|c: char| c.is_ascii_alphabetic()));
    if !starts_with_letter {
        parts.insert(0, fallback);
    }
    let whole = parts.join("-");
    let cut = whole.get(..=MAX_SLUG_LENGTH).map(|head| head.rfind('-').unwrap_or(MAX_SLUG_LENGTH));
    whole[..cut.unwrap_or(whole.len())].to_owned()
}

/// `base`, with a number if it is not free.
pub(crate) fn numbered(base: &str, is_free: impl Fn(&str) -> bool) -> String {
    let mut candidates =
        [base.to_owned()].into_iter().chain((2..).map(|number| format!("{base}-{number}")));
    candidates.find(|candidate| is_free(candidate)).unwrap_or_default()
}

pub(crate) fn unique(book: &Book, base: &str) -> String {
    numbered(base, |id| !book.id_occurrences(id).iter().any(|found| found.kind.is_id()))
}

pub(crate) fn from_title(element: Node<'_>) -> String {
    slug(&element.title().map(Node::plain_text).unwrap_or_default(), element.name())
}

#[cfg(test)]
mod tests {
    use super::slug;

    #[test]
    fn a_slug_is_a_short_ascii_name() {
        assert_eq!(slug("What's New in Café 2.0?", "s"), "whats-new-in-cafe-2-0");
        assert_eq!([slug("3 Ways", "sect1"), slug("日本語", "sect1")], ["sect1-3-ways", "sect1"]);
        assert_eq!(slug(&"many words ".repeat(9), "s"), "many-words-many-words-many-words-many");
    }
}
