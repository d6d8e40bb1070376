//! The ids and links in a text, read from its tags alone. It needs no schema, no entities and no
//! main file.

use markup::xml::{self, RawAttribute};
use markup::{Span, chars};
use smol_str::SmolStr;
use vocabulary::{Family, LINK_ATTRIBUTES, Trait};

use crate::head::past_unparsed;

/// Beside metadata, what may stand between a start tag and the title.
const TITLE_WRAPPERS: [&str; 3] = ["refnamediv", "refmeta", "indexterm"];
/// How far after a start tag its title is sought.
const TITLE_REACH: usize = 600;

/// An id, or a link to one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mention {
    pub span: Span,
    pub defines: bool,
}

/// What a file says of an element that has an id.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    pub id: SmolStr,
    pub element: SmolStr,
    /// Its `xreflabel` or the text of its title, with references as they are written. It may be
    /// empty.
    pub caption: SmolStr,
}

/// A start tag that has attributes.
pub(super) struct Tag<'a> {
    pub name: Span,
    attributes: &'a [RawAttribute],
    pub end: usize,
}

impl Tag<'_> {
    pub fn value(&self, text: &str, name: &str) -> Option<Span> {
        let found = self.attributes.iter().find(|it| it.name.of(text).eq_ignore_ascii_case(name));
        found.map(|attribute| attribute.value)
    }
}

pub(super) fn for_each_tag(text: &str, mut visit: impl FnMut(Tag<'_>)) {
    let mut attributes = Vec::new();
    let mut faults = Vec::new();
    let mut at = 0;
    while let Some(length) = memchr::memchr(b'<', &text.as_bytes()[at..]) {
        at += length;
        let name_end = chars::name_end(text, at + 1);
        let has_attributes = name_end > at + 1
            && text.as_bytes().get(name_end).is_some_and(|&byte| chars::is_space(byte));
        if has_attributes {
            attributes.clear();
            faults.clear();
            let tag = xml::start_tag(text, at, &mut attributes, &mut faults);
            visit(Tag { name: tag.name, attributes: &attributes, end: tag.end });
        }
        at = past_unparsed(text, at).unwrap_or(name_end);
    }
}

fn mentions_in(text: &str, attribute: &RawAttribute, out: &mut Vec<Mention>) {
    let name = attribute.name.of(text);
    let value = attribute.value.of(text);
    let mut add = |at: usize, defines: bool| {
        let span = Span::new(at, chars::name_end(value, at));
        let is_whole = !value[span.end as usize..].starts_with(['&', '@', '$']);
        if !span.is_empty() && is_whole {
            out.push(Mention { span: span.shifted(attribute.value.start), defines });
        }
    };
    if name == "xml:id" || name.eq_ignore_ascii_case("id") {
        add(0, true);
    } else if LINK_ATTRIBUTES.iter().any(|known| name.eq_ignore_ascii_case(known)) {
        let after_spaces = value.match_indices([' ', '\t', '\r', '\n']).map(|(at, _)| at + 1);
        [0].into_iter().chain(after_spaces).for_each(|at| add(at, false));
    } else if name.ends_with(":href") && value.starts_with('#') {
        add(1, false);
    } else if matches!(name, "xpointer" | "fragid") {
        markup::xml::pointer_ids(value).into_iter().for_each(|id| add(id.start as usize, false));
    }
}

/// In order.
pub fn id_mentions(text: &str) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for_each_tag(text, |tag| {
        tag.attributes.iter().for_each(|attribute| mentions_in(text, attribute, &mut mentions))
    });
    mentions
}

/// The definitions in a text, and the ids that it links to.
pub(super) fn ids_and_links(text: &str) -> (Vec<Definition>, Vec<SmolStr>) {
    let mut definitions = Vec::new();
    let mut links = Vec::new();
    let mut mentions = Vec::new();
    for_each_tag(text, |tag| {
        tag.attributes.iter().for_each(|attribute| mentions_in(text, attribute, &mut mentions));
        for mention in mentions.drain(..) {
            let id = SmolStr::new(mention.span.of(text));
            if mention.defines {
                definitions.push(Definition {
                    id,
                    element: tag.name.of(text).into(),
                    caption: caption(text, &tag),
                });
            } else {
                links.push(id);
            }
        }
    });
    links.sort_unstable();
    links.dedup();
    (definitions, links)
}

fn caption(text: &str, tag: &Tag<'_>) -> SmolStr {
    if let Some(label) = tag.value(text, "xreflabel") {
        return label.of(text).into();
    } else if text[..tag.end].ends_with("/>") {
        return SmolStr::default();
    }
    let ahead = &text[tag.end..text.floor_char_boundary(tag.end + TITLE_REACH)];
    let starts = ahead
        .match_indices('<')
        .map(|(at, _)| (at, &ahead[at + 1..chars::name_end(ahead, at + 1)]));
    let is_wrapper = |name: &str| {
        Family::DocBook.traits(name).has(Trait::Metadata) || TITLE_WRAPPERS.contains(&name)
    };
    let mut inner =
        starts.filter(|(at, name)| !is_wrapper(name) && !ahead[at + 1..].starts_with(['?', '!']));
    let Some((at, name)) = inner
        .next()
        .filter(|(_, name)| Family::DocBook.traits(name).has(Trait::Naming) || *name == "question")
    else {
        return SmolStr::default();
    };
    let title = ahead[at..].split(&format!("</{name}>")).next().unwrap_or_default();
    let words: String =
        title.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    chars::collapse(&words).into()
}
