//! The ids of the whole book, for a link.

use book::{Neighbour, Occurrence};
use markup::Span;

use super::{Completions, Item, ItemKind, best_matches};
use crate::parsed::Parsed;
use crate::prose::Prose;
use crate::target::{caption, file_name, subject};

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
    let (mut found, incomplete) = best_matches(
        &parsed.text[span.start as usize..offset],
        book.ids().filter(is_offered).map(|id| (book.id_as_written(id.name), id)),
        rank,
    );
    found.dedup_by_key(|(name, _)| *name);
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
