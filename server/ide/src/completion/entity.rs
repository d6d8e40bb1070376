//! The names of entities, after `&` or `%`.

use std::cmp::Reverse;
use std::collections::HashSet;

use grammar::Word;
use markup::{Span, chars};
use rustc_hash::FxHashMap;
use schema::dtd::{Entity, EntityBody};

use super::surroundings::Surroundings;
use super::{Completions, Item, ItemKind, best_matches};
use crate::insertion::Insertion;
use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::symbol::{PREDEFINED, is_in_declarations};

/// The characters that prose most needs.
const COMMON: [&str; 9] = ["amp", "lt", "gt", "mdash", "ndash", "nbsp", "hellip", "quot", "copy"];

/// How far to either side of the cursor the references are counted.
const REACH: usize = 32 << 10;
/// What a reference beside the cursor counts for, against a use anywhere in the book.
const NEAR_WEIGHT: usize = 32;
/// A reference this many bytes from the cursor counts half as much.
const HALVING_DISTANCE: usize = 2 << 10;
/// How many times more it counts if the same word comes before it.
const SAME_WORD_FACTOR: usize = 4;

/// How much the text around `opener`, the new `&` or `%`, speaks for each entity.
fn nearby_uses(text: &str, opener: usize) -> FxHashMap<&str, usize> {
    let start = text.floor_char_boundary(opener.saturating_sub(REACH));
    let near = &text.as_bytes()[start..text.len().min(opener + REACH)];
    let word_before = |at: usize| Surroundings::between(&text[..at], "").before;
    let mut uses = FxHashMap::default();
    for at in memchr::memchr_iter(text.as_bytes()[opener], near)
        .map(|at| start + at)
        .filter(|&at| at != opener)
    {
        let weight = NEAR_WEIGHT * HALVING_DISTANCE / (HALVING_DISTANCE + at.abs_diff(opener));
        let factor = if word_before(at) == word_before(opener) { SAME_WORD_FACTOR } else { 1 };
        *uses.entry(&text[at + 1..chars::name_end(text, at + 1)]).or_default() += weight * factor;
    }
    uses
}

/// In the order of the list, for entities that are used equally often.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Common,
    OwnText,
    /// A file is seldom included twice.
    OwnFile,
    Other,
}

pub fn names(
    parsed: &Parsed<'_>,
    name: &Word,
    kind: SymbolKind,
    terminated: bool,
    offset: usize,
) -> Completions {
    let book = parsed.book;
    let parameter = kind == SymbolKind::ParameterEntity;
    let start = name.span.start as usize;
    let in_keywords = || parsed.text[..start.saturating_sub(1)].trim_end().ends_with("<![");
    if parameter && !is_in_declarations(parsed, offset) && !(parsed.is_sgml() && in_keywords()) {
        return Completions::default();
    }
    let dtd = book.dtd_of(parsed.file);
    let spare = book.spare_entities();
    let mut seen = HashSet::new();
    let lacking = spare
        .iter()
        .filter(|entity| dtd.entity(&entity.name).is_none() && seen.insert(&entity.name));
    let declared: Vec<_> = if parameter {
        dtd.parameter_entities().collect()
    } else {
        dtd.entities().chain(lacking).collect()
    };
    let parsable =
        declared.iter().filter(|entity| !matches!(entity.body, EntityBody::Unparsed { .. }));
    let predefined = PREDEFINED
        .iter()
        .filter(|(name, _)| !parameter && !parsed.is_sgml() && dtd.entity(name).is_none());
    let all = parsable
        .map(|&it| (it.name.as_str(), (it.name.as_str(), Some(&**it))))
        .chain(predefined.map(|it| (it.0, (it.0, None))));
    let mut files: Vec<_> =
        declared.iter().filter_map(|entity| Some(entity.declared?.file)).collect();
    files.sort_unstable();
    files.dedup();
    files.retain(|&file| !book.is_system_file(file));
    let is_own = |file| files.binary_search(&file).is_ok();
    let nearby = nearby_uses(parsed.text, start.saturating_sub(1));
    let rank = |&(name, entity): &(_, Option<&Entity>)| {
        let group = match entity
            .filter(|entity| entity.declared.is_some_and(|declared| is_own(declared.file)))
        {
            Some(entity) if entity.text().is_some() => Group::OwnText,
            Some(_) => Group::OwnFile,
            None if COMMON.contains(&name) => Group::Common,
            None => Group::Other,
        };
        let spread = book.entity_spread(name);
        let is_included = group == Group::OwnFile && spread <= 1;
        let uses =
            if is_included { 0 } else { nearby.get(name).unwrap_or(&0) + spread.min(NEAR_WEIGHT) };
        (Reverse(uses), group, name)
    };
    let (found, incomplete) = best_matches(&parsed.text[start..offset], all, rank);
    // Letters after the cursor are prose, unless a `;` makes them part of the name.
    let span = if terminated { name.span } else { Span::new(start, offset) };
    let item = |(name, (_, entity)): (&str, (_, Option<&Entity>))| {
        let detail = match PREDEFINED.iter().find(|(known, _)| *known == name) {
            Some((_, text)) if !parameter => Some((*text).to_owned()),
            _ => entity.map(crate::hover::summary),
        };
        let text = Insertion::of(&if terminated { name.to_owned() } else { format!("{name};") });
        Item { text, detail, ..Item::new(ItemKind::Entity, name, span) }
    };
    Completions { items: found.into_iter().map(item).collect(), incomplete }
}
