//! Completion: the syntax tree tells what is being typed, and the book what may come there.

mod attribute;
mod declaration;
mod element;
mod entity;
mod habits;
mod id;
mod likelihood;
mod olink;
mod path;
mod precedents;
mod surroundings;
mod template;
#[cfg(test)]
mod tests;
mod value;

use grammar::Cursor;
use markup::Span;

use crate::insertion::Insertion;
use crate::matching::grade;
use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::prose::Prose;

/// Of ids and entities, a book has thousands.
const MAX_NAMES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Element,
    EndTag,
    Attribute,
    Value,
    Id,
    Entity,
    File,
    Folder,
    Keyword,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub label: String,
    pub kind: ItemKind,
    pub detail: Option<String>,
    pub documentation: Option<Prose>,
    /// What `text` replaces. It lies on the cursor's line, around the cursor.
    pub span: Span,
    pub text: Insertion,
    /// What the typed part of `span` is matched against, if not the label.
    pub filter: Option<String>,
}

/// The likeliest first.
#[derive(Debug, Default)]
pub struct Completions {
    pub items: Vec<Item>,
    /// The list depends on what is typed, so the client must ask again as that changes.
    pub incomplete: bool,
}

impl Item {
    fn new(kind: ItemKind, label: &str, span: Span) -> Item {
        Item {
            label: label.to_owned(),
            kind,
            detail: None,
            documentation: None,
            span,
            text: Insertion::of(label),
            filter: None,
        }
    }
}

impl FromIterator<Item> for Completions {
    fn from_iter<T: IntoIterator<Item = Item>>(items: T) -> Completions {
        Completions { items: items.into_iter().collect(), incomplete: false }
    }
}

/// `asked` tells that the user wants a list, as opposed to having typed a character that may start
/// markup.
pub fn complete(parsed: &Parsed<'_>, offset: usize, asked: bool) -> Completions {
    let in_dtd = |offset| crate::symbol::is_in_declarations(parsed, offset);
    let mut found = match parsed.cursor(offset) {
        Cursor::Text { in_subset: false } if asked && !in_dtd(offset) => {
            element::in_text(parsed, offset)
        }
        Cursor::StartTagName { tag } if !in_dtd(offset) => {
            element::start_tags(parsed, &tag, offset)
        }
        Cursor::EndTagName { name, closed } => element::end_tags(parsed, &name, closed),
        Cursor::AttributeName { tag, name, index } if asked || !name.text.is_empty() => {
            attribute::names(parsed, &tag, &name, index)
        }
        Cursor::AttributeValue { tag, index, value } => {
            value::values(parsed, &tag, index, &value, offset)
        }
        Cursor::EntityReference { name, parameter, terminated } => {
            entity::names(parsed, &name, SymbolKind::entity(parameter), terminated, offset)
        }
        Cursor::Declaration { keyword, name, part, in_subset, .. } => {
            declaration::complete(parsed, &keyword, name.as_ref(), &part, in_subset, offset)
        }
        Cursor::MarkedSection { keyword } => {
            declaration::section_keywords(parsed, &keyword, offset)
        }
        _ => Completions::default(),
    };
    found.items.retain(|item| {
        item.span.touches(offset) && !item.span.of(parsed.text).contains(['\n', '\r'])
    });
    if parsed.is_sgml() {
        filter_in_typed_case(&mut found.items, parsed.text, offset);
    }
    found
}

/// Some clients match by case, which SGML ignores.
fn filter_in_typed_case(items: &mut [Item], text: &str, offset: usize) {
    for item in items.iter_mut().filter(|item| item.filter.is_none()) {
        let typed = &text[item.span.start as usize..offset];
        let parts = item.label.split_at_checked(typed.len());
        let differs =
            |(start, _): &(&str, &str)| *start != typed && start.eq_ignore_ascii_case(typed);
        item.filter = parts.filter(differs).map(|(_, rest)| format!("{typed}{rest}"));
    }
}

/// The best of many candidates for what is typed, and whether any were left out. `rank` breaks
/// ties.
fn best_matches<'a, T, R: Ord>(
    typed: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
    rank: impl Fn(&T) -> R,
) -> (Vec<(&'a str, T)>, bool) {
    let mut graded = Vec::new();
    let mut too_many = false;
    for (order, (name, it)) in candidates.enumerate() {
        let Some(key) = grade(typed, name).map(|grade| (grade, rank(&it), order)) else { continue };
        // After a cut, the last of those kept is the worst.
        if too_many && graded.get(MAX_NAMES - 1).is_some_and(|(worst, _): &(_, _)| key > *worst) {
            continue;
        }
        graded.push((key, (name, it)));
        if graded.len() == 2 * MAX_NAMES {
            graded.select_nth_unstable_by(MAX_NAMES - 1, |a, b| a.0.cmp(&b.0));
            graded.truncate(MAX_NAMES);
            too_many = true;
        }
    }
    too_many |= graded.len() > MAX_NAMES;
    graded.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    (
        graded.into_iter().take(MAX_NAMES).map(|(_, found)| found).collect(),
        too_many || !typed.is_empty(),
    )
}
