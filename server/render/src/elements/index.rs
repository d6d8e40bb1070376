//! The index, generated from the book's index terms.

use std::collections::{BTreeMap, BTreeSet};

use book::Node;

use super::xref;
use super::{divisions, has_value, links};
use crate::alphabet::{Alphabet, SortKey};
use crate::model::{Kind, Medium, Property, Rank};
use crate::writer::Writer;
use vocabulary::Division;

/// A line of the index. Subentries are keyed by how they sort, and then by their text.
#[derive(Default)]
struct Entry<'a> {
    term: Option<Node<'a>>,
    /// Where it is discussed: the first division, and the last of a range. In print these are
    /// the very elements, whose pages are known.
    places: BTreeMap<(Node<'a>, Option<Node<'a>>), Significance>,
    /// Each pointer's pattern, and the term that it names.
    pointers: BTreeSet<(&'static str, String)>,
    subentries: BTreeMap<Key, Entry<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Significance {
    #[default]
    Normal,
    Preferred,
}

impl Significance {
    fn kind(self) -> Kind {
        if self == Significance::Preferred { Kind::Strong } else { Kind::Span }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    group: SortKey,
    order: SortKey,
    text: String,
    /// None for symbols.
    heading: Option<String>,
}

impl Key {
    fn of(term: Node<'_>, alphabet: &Alphabet) -> Key {
        let text = term.plain_text();
        let sorted = term.attribute("sortas").filter(|sortas| !sortas.is_empty()).unwrap_or(&text);
        let heading = alphabet.heading(sorted);
        let order = alphabet.key(sorted);
        let group = heading.as_ref().map(|heading| alphabet.key(heading)).unwrap_or_default();
        Key { group, order, text, heading }
    }
}

/// The innermost division with a title, which is what an entry's link names.
fn place_of(node: Node<'_>) -> Option<Node<'_>> {
    crate::structure::self_and_ancestors(node).find(|&outer| crate::structure::is_listed(outer))
}

impl<'a> Entry<'a> {
    fn add(&mut self, term: Node<'a>, end: Option<Node<'a>>, alphabet: &Alphabet, medium: Medium) {
        let levels =
            ["primary", "secondary", "tertiary"].into_iter().map_while(|level| term.child(level));
        let entry = levels.fold(self, |entry, level| {
            let entry = entry.subentries.entry(Key::of(level, alphabet)).or_default();
            entry.term.get_or_insert(level);
            entry
        });
        for child in term.elements() {
            match child.name() {
                "see" => entry.pointers.insert(("see", child.plain_text())),
                "seealso" => entry.pointers.insert(("see-also", child.plain_text())),
                _ => false,
            };
        }
        let zones = term.attribute("zone").unwrap_or_default().split_whitespace();
        let mut subjects: Vec<_> = zones.filter_map(|id| term.book().element_by_id(id)).collect();
        if subjects.is_empty() && term.child("see").is_none() {
            subjects.push(term);
        }
        let preferred = has_value(term, "significance", "preferred");
        let place_of = |node| if medium == Medium::Print { Some(node) } else { place_of(node) };
        for first in subjects.into_iter().filter_map(place_of) {
            let known = entry
                .places
                .entry((first, end.and_then(place_of).filter(|&last| last != first)))
                .or_default();
            *known = if preferred { Significance::Preferred } else { *known };
        }
    }
}

fn gather<'a>(index: Node<'a>, medium: Medium) -> Entry<'a> {
    let book = index.book();
    let whole = index
        .ancestors()
        .find(|&outer| outer.division() == Some(Division::Document))
        .or(book.root());
    let terms: Vec<_> =
        whole.into_iter().flat_map(|whole| whole.named(|name| name == "indexterm")).collect();
    let end_of_range =
        |&end: &Node<'a>| Some((book.element_by_id(end.attribute("startref")?)?, end));
    let ends: BTreeMap<_, _> = terms.iter().filter_map(end_of_range).collect();
    let wanted = |term: &Node<'_>| {
        index.attribute("type").is_none_or(|kind| term.attribute("type") == Some(kind))
    };
    let mut root = Entry::default();
    let alphabet = Alphabet::of(labels::language(index).unwrap_or_default());
    for term in terms.into_iter().filter(|term| term.child("primary").is_some()).filter(wanted) {
        root.add(term, ends.get(&term).copied(), &alphabet, medium);
    }
    root
}

/// Fills an index in which the writer has typed no entries.
pub(crate) fn generated<'a>(w: &mut Writer<'a>, index: Node<'a>) {
    if index.elements().any(|child| child.is("indexentry") || child.is("indexdiv")) {
        return;
    }
    let root = gather(index, w.medium);
    let anchor = w.labels.anchor(index);
    let entries: Vec<_> = root.subentries.iter().collect();
    let groups: Vec<_> = entries.chunk_by(|(a, _), (b, _)| a.group == b.group).collect();
    let words = w.words;
    let letter = |key: &Key| key.heading.as_deref().unwrap_or(words.get("symbols")).to_owned();
    let letters: Vec<_> = groups.iter().map(|group| letter(group[0].0)).collect();
    if w.medium.is_screen() && letters.len() > 1 {
        letter_links(w, &anchor, &letters);
    }
    for (group, letter) in groups.into_iter().zip(&letters) {
        w.mark(None);
        w.begin(Kind::IndexGroup, "index-group");
        w.set(Property::Id(letter_anchor(&anchor, letter).into()));
        w.generated(divisions::heading_kind(w, Rank::Section(2)), "", letter);
        lines(w, &root, &anchor, group.iter().map(|(_, entry)| *entry).collect());
        w.close();
    }
}

fn letter_links(w: &mut Writer<'_>, index: &str, letters: &[String]) {
    w.mark(None);
    w.begin(Kind::Contents, "index-letters");
    for letter in letters {
        links::to_anchor(w, &letter_anchor(index, letter), |w| w.text(letter));
        w.text(" ");
    }
    w.close();
}

/// No term starts with a space, so this is no entry's anchor.
fn letter_anchor(index: &str, letter: &str) -> String {
    entry_anchor(index, &format!(" {letter}"))
}

/// In print, marks the place of an index term, so that its page can be found.
pub(crate) fn anchor<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if node.is("indexterm") && !w.is_copying() && w.anchored.insert(node) {
        let anchor = w.labels.anchor(node);
        w.within(Kind::Span, "", |w| w.set(Property::Id(anchor.into())));
    }
}

fn entry_anchor(index: &str, term: &str) -> String {
    format!("{index}/{}", term.replace([' ', '%'], "+"))
}

fn lines<'a>(w: &mut Writer<'a>, root: &Entry<'a>, anchor: &str, entries: Vec<&Entry<'a>>) {
    if entries.is_empty() {
        return;
    }
    w.begin(Kind::PlainList, "");
    for entry in entries {
        w.mark(entry.term);
        w.begin(Kind::Item, "");
        if let Some(term) = entry.term.filter(|term| term.is("primary")) {
            w.set(Property::Id(entry_anchor(anchor, &term.plain_text()).into()));
        }
        entry.term.into_iter().for_each(|term| w.copy(term));
        if w.medium == Medium::Print {
            pages(w, entry)
        } else {
            places(w, entry)
        }
        entry.pointers.iter().for_each(|(pattern, term)| pointer(w, root, anchor, pattern, term));
        lines(w, root, anchor, entry.subentries.values().collect());
        w.close();
    }
    w.close();
}

fn places<'a>(w: &mut Writer<'a>, entry: &Entry<'a>) {
    for (&(first, last), &significance) in &entry.places {
        w.text(", ");
        w.begin(significance.kind(), "");
        links::to(w, first, |w| xref::short_title(w, first));
        if let Some(last) = last {
            w.text(" – ");
            links::to(w, last, |w| xref::short_title(w, last));
        }
        w.close();
    }
}

fn pages<'a>(w: &mut Writer<'a>, entry: &Entry<'a>) {
    w.begin(Kind::Pages, "");
    for (&(first, last), &significance) in &entry.places {
        let address = w.address(first);
        let until = last.map(|last| w.address(last));
        w.begin(significance.kind(), "");
        w.set(Property::Address(address.into()));
        until.into_iter().for_each(|address| w.set(Property::Until(address)));
        w.close();
    }
    w.close();
}

fn pointer(w: &mut Writer<'_>, root: &Entry<'_>, anchor: &str, pattern: &str, term: &str) {
    let (before, after) = w.words.around(pattern);
    w.text(" ");
    w.begin(Kind::Span, "pointer");
    w.text("(");
    w.text(before);
    if root.subentries.keys().any(|key| key.text == term) {
        links::to_anchor(w, &entry_anchor(anchor, term), |w| w.text(term));
    } else {
        w.text(term);
    }
    w.text(after);
    w.text(")");
    w.close();
}

/// A line of an index that the writer, or a tool, has typed.
pub(crate) fn written_line<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (before, after) = w.words.around(match node.name() {
        "seeie" => "see",
        "seealsoie" => "see-also",
        _ => "",
    });
    w.open_block(Kind::Line, node);
    w.text(before);
    w.children(node);
    w.text(after);
    let ids = node
        .attribute("linkends")
        .or(node.attribute("linkend"))
        .unwrap_or_default()
        .split_whitespace();
    for place in ids.filter_map(|id| place_of(node.book().element_by_id(id)?)) {
        w.text(", ");
        links::to(w, place, |w| xref::short_title(w, place));
    }
    w.close();
}
