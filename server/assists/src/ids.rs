//! New ids.

use book::{Book, Dialect, Node};
use markup::{Syntax, chars};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// With a suffix, this stays within the 44 characters of DocBook SGML's NAMELEN.
const MAX_SLUG_LENGTH: usize = 40;
/// How many ancestors are searched for elements whose ids are a model.
const MAX_LEVELS_SEARCHED: usize = 4;
const MAX_PEERS: usize = 8;

pub(crate) fn attribute_name(book: &Book) -> &'static str {
    let declared =
        book.dtd().attributes_of("para").iter().any(|attribute| attribute.name == "xml:id");
    if book.dialect() == Dialect::DocBook5 || declared { "xml:id" } else { "id" }
}

/// Words as a name that suits XML, SGML, URLs and file systems alike. `fallback` stands in for
/// other scripts.
pub(crate) fn slug(words: &str, fallback: &str) -> String {
    let unaccented = words.nfkd().filter(|&c| !is_combining_mark(c) && !"'’".contains(c));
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
    slug(&title_of(element), element.name())
}

fn title_of(element: Node<'_>) -> String {
    element.title().map(Node::plain_text).unwrap_or_default()
}

/// A free id that is made from an element's title, with the prefix and the separator that its
/// neighbours' ids have.
pub(crate) fn like_neighbours(element: Node<'_>) -> String {
    let book = element.book();
    let peers = peers(element);
    let prefix = prefix(element, &peers);
    let ids: Vec<_> = peers.iter().filter_map(|&peer| id_of(peer)).collect();
    let uses = |separator: &char| {
        ids.iter().filter(|id| id.strip_prefix(&prefix).unwrap_or(id).contains(*separator)).count()
    };
    let is_sgml = book.syntax() == Syntax::Sgml;
    let separator = if !is_sgml && uses(&'_') > uses(&'-') { "_" } else { "-" };
    let mut words = words(&title_of(element));
    if is_sgml {
        words.retain(|word| word.is_ascii());
    }
    // The prefix may have said the title's first words already.
    let said = self::words(&prefix);
    let repeated = (1..words.len()).rfind(|&count| said.ends_with(&words[..count]));
    words.drain(..repeated.unwrap_or(0));
    let starts_name = words.first().is_some_and(|word| word.starts_with(char::is_alphabetic));
    if words.is_empty() || (prefix.is_empty() && !starts_name) {
        words.insert(0, element.name().to_owned());
    }
    let limit = MAX_SLUG_LENGTH + if is_sgml { 0 } else { prefix.chars().count() };
    let mut id = prefix + &words[0];
    for word in &words[1..] {
        if id.chars().count() + 1 + word.chars().count() > limit {
            break;
        }
        id.extend([separator, word]);
    }
    unique(book, &id.chars().take(limit).collect::<String>())
}

/// In lower case. Latin letters lose their accents, and other scripts stay as they are.
fn words(text: &str) -> Vec<String> {
    let plain = |c: char| c.nfd().next().filter(char::is_ascii_alphabetic).unwrap_or(c);
    let letters = text.nfkc().filter(|&c| !"'’".contains(c)).map(plain);
    let lower = letters.collect::<String>().to_lowercase().replace('ß', "ss");
    let is_letter =
        |c: char| chars::is_name_char(c) && (c.is_alphanumeric() || is_combining_mark(c));
    lower.split(|c| !is_letter(c)).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn id_of(element: Node<'_>) -> Option<&str> {
    element.id().or_else(|| element.title()?.child("label")?.id())
}

/// The id of the nearest element around this one that has any.
fn outer_id(element: Node<'_>) -> Option<&str> {
    element.ancestors().find_map(id_of)
}

/// The nearest elements of the same name that have ids: those of the smallest division with any.
fn peers(element: Node<'_>) -> Vec<Node<'_>> {
    let name = element.name();
    let distance = |peer: &Node<'_>| {
        let [own, other] = [element, *peer].map(Node::start_tag);
        (own.file != other.file, own.span.start.abs_diff(other.span.start))
    };
    let is_peer = |peer: &Node<'_>| {
        let is_at_its_level = element.division().is_none() || peer.depth() == element.depth();
        is_at_its_level && id_of(*peer).is_some()
    };
    let under = |outer| {
        let alike = Node::named(outer, |other| other == name);
        let peers: Vec<_> = alike.filter(is_peer).collect();
        (!peers.is_empty()).then_some(peers)
    };
    let mut peers =
        element.ancestors().take(MAX_LEVELS_SEARCHED).find_map(under).unwrap_or_default();
    if peers.iter().any(|peer| peer.parent() == element.parent()) {
        peers.retain(|peer| peer.parent() == element.parent());
    }
    peers.sort_by_key(distance);
    peers.truncate(MAX_PEERS);
    peers
}

/// Each start of an id that ends with a separator, the longest first.
fn prefixes(id: &str) -> impl Iterator<Item = &str> {
    id.rmatch_indices(['-', '_', '.']).map(|(at, _)| &id[..=at])
}

fn prefix(element: Node<'_>, peers: &[Node<'_>]) -> String {
    // Without peers, the parent shows whether ids continue the one around them.
    let parent = element.ancestors().find(|&outer| id_of(outer).is_some());
    let models = if peers.is_empty() { parent.as_slice() } else { peers };
    let is_most = |count: usize| count * 2 > models.len();
    let joint = |&model: &Node<'_>| {
        id_of(model)?.strip_prefix(outer_id(model)?)?.chars().next().filter(|c| "-_.".contains(*c))
    };
    let joints: Vec<_> = models.iter().filter_map(joint).collect();
    let continued = outer_id(element).zip(joints.first()).filter(|_| is_most(joints.len()));
    let continued = continued.map(|(outer, joint)| format!("{outer}{joint}"));
    let ids: Vec<_> = peers.iter().filter_map(|&peer| id_of(peer)).collect();
    let shared = match (peers, &ids[..]) {
        ([peer], [id]) => lone_prefix(*peer, id),
        _ => ids.iter().find_map(|id| {
            prefixes(id).find(|it| is_most(ids.iter().filter(|id| id.starts_with(it)).count()))
        }),
    };
    continued.or(shared.map(str::to_owned)).unwrap_or_default()
}

/// What comes before the words of the title, or else what the id shares with the one around it.
fn lone_prefix<'a>(peer: Node<'a>, id: &'a str) -> Option<&'a str> {
    let title = words(&title_of(peer));
    let is_from_title = |part: &str| words(part).iter().all(|word| title.contains(word));
    if is_from_title(id) {
        return None;
    }
    let before_title = prefixes(id).filter(|prefix| is_from_title(&id[prefix.len()..])).last();
    let shared = || prefixes(id).find(|it| outer_id(peer).is_some_and(|id| id.starts_with(it)));
    let short = || prefixes(id).last().filter(|prefix| !is_from_title(prefix));
    before_title.or_else(shared).or_else(short)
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
