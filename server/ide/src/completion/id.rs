//! The ids of the whole book, for a link.

use book::{Edge, Neighbour, Node, Occurrence};
use markup::Span;

use super::{Completions, Item, ItemKind, MAX_NAMES, best_matches};
use crate::matching::{PART, grade};
use crate::parsed::Parsed;
use crate::prose::Prose;
use crate::target::{caption, file_name, subject};

/// Fewer bytes than this start a word of too many titles.
const MIN_TITLE_QUERY: usize = 3;

/// Whether each of `words`, which are in lower case, is in the element's title.
fn has_title_with(element: Node<'_>, words: &[&str]) -> bool {
    let Some(title) = subject(element).title() else { return false };
    let texts = || title.walk().filter_map(Edge::start).filter(|node| node.is_text());
    words.iter().all(|word| texts().any(|text| starts_a_word(text.text(), word)))
}

fn starts_a_word(text: &str, word: &str) -> bool {
    if !word.is_ascii() {
        // Some scripts put no space between words.
        return text.to_lowercase().contains(word);
    }
    let fits = |part: &[u8]| {
        part.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
    };
    text.as_bytes().split(|byte| !byte.is_ascii_alphanumeric()).any(fits)
}

/// The kinds of target that a kind of link is for.
fn targets_of(link: &str) -> &'static [&'static str] {
    match vocabulary::LINK_TARGETS.iter().find(|(element, ..)| *element == link) {
        Some((_, _, targets)) => targets,
        // A mark leads back to its callout, which no check insists on.
        None if matches!(link, "co" | "area") => &["callout"],
        None => &[],
    }
}

/// The fitting kind of target comes first, and then this file's ids, the nearest first.
pub fn ids(parsed: &Parsed<'_>, link: &str, span: Span, offset: usize) -> Completions {
    let book = parsed.book;
    let kinds = targets_of(link);
    // An assembly's resources are for its modules alone.
    let wants_resource = matches!(link, "module" | "structure" | "merge");
    let is_offered = |id: &Occurrence<'_>| {
        !book.is_assembly() || id.element.is_some_and(|it| it.is("resource")) == wants_resource
    };
    let rank = |id: &Occurrence<'_>| {
        let misfits =
            !kinds.is_empty() && id.element.is_none_or(|element| !kinds.contains(&element.name()));
        (
            misfits,
            if id.location.file == parsed.file {
                id.location.span.start.abs_diff(span.start)
            } else {
                u32::MAX
            },
        )
    };
    let typed = &parsed.text[span.start as usize..offset];
    let all = || book.ids().filter(is_offered).map(|id| (book.id_as_written(id.name), id));
    let (mut found, incomplete) = best_matches(typed, all(), rank);
    found.dedup_by_key(|(name, _)| *name);

    // Ids with a fitting title come before those that only have the typed letters here and there.
    let spells_it = |name: &str| grade(typed, name).is_some_and(|grade| grade <= PART);
    let spelt = found.partition_point(|(name, _)| spells_it(name));
    let lower = typed.to_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let mut titled = Vec::new();
    if typed.len() >= MIN_TITLE_QUERY && !words.is_empty() && spelt < MAX_NAMES {
        let fits = |(name, id): &(&str, Occurrence<'_>)| {
            id.element.is_some_and(|it| has_title_with(it, &words)) && !spells_it(name)
        };
        titled.extend(all().filter(fits).take(MAX_NAMES - spelt));
        titled.sort_by_key(|(_, id)| rank(id));
        found.retain(|(name, _)| titled.iter().all(|(other, _)| other != name));
    }
    let by_title = spelt..spelt + titled.len();
    found.splice(spelt..spelt, titled);
    found.truncate(MAX_NAMES);
    let item = |(name, id): (&str, Occurrence<'_>)| {
        let detail = id.element.map(subject).map(|target| match caption(target) {
            Some(title) => format!("{title} ({})", target.name()),
            None => format!("({})", target.name()),
        });
        let documentation =
            Some(Prose::default().text("In ").code(&file_name(book, id.location.file)));
        Item { detail, documentation, ..Item::new(ItemKind::Id, name, span) }
    };
    let mut completions = Completions { items: found.into_iter().map(item).collect(), incomplete };
    for item in &mut completions.items[by_title] {
        // Or the editor would drop it, for not having what is typed.
        item.filter = Some(format!("{typed}-{}", item.label));
    }
    add_neighbours(parsed, kinds, span, offset, &mut completions);
    completions
}

/// For a part that no main file reaches, the ids of the repository's other files.
fn add_neighbours(
    parsed: &Parsed<'_>,
    kinds: &[&str],
    span: Span,
    offset: usize,
    completions: &mut Completions,
) {
    let book = parsed.book;
    let typed = &parsed.text[span.start as usize..offset];
    let neighbours = book.choose_neighbours(|all| {
        let others = all.map(|(id, element)| (id, (id.len(), element)));
        let (found, incomplete) = best_matches(typed, others, |(length, element)| {
            (!kinds.is_empty() && !kinds.contains(element), *length)
        });
        completions.incomplete |= incomplete;
        let mut ids: Vec<_> = found
            .into_iter()
            .filter(|(id, _)| book.element_by_id(id).is_none())
            .map(|(id, _)| id.to_owned())
            .collect();
        ids.dedup();
        ids
    });
    completions.items.extend(neighbours.iter().map(|it| neighbour_item(parsed, it, span)));
}

pub fn neighbour_item(parsed: &Parsed<'_>, neighbour: &Neighbour, span: Span) -> Item {
    let detail = format!("{} ({})", neighbour.caption, neighbour.element);
    let file = file_name(parsed.book, neighbour.file);
    Item {
        detail: Some(detail.trim_start().to_owned()),
        documentation: Some(Prose::default().text("In ").code(&file)),
        ..Item::new(ItemKind::Id, &neighbour.id, span)
    }
}
