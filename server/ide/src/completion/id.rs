//! The ids of the whole book, for a link.

use book::Occurrence;
use markup::Span;

use super::{Completions, Item, ItemKind, best_matches};
use crate::target::{caption, file_name, subject};
use crate::{Parsed, Prose};

/// The kinds of target that a kind of link is for.
fn targets_of(link: &str) -> &'static [&'static str] {
    match link {
        "footnoteref" => &["footnote"],
        "glossterm" | "firstterm" | "glosssee" | "glossseealso" => &["glossentry"],
        "callout" => &["co", "area", "areaset"],
        "coref" => &["co"],
        "co" | "area" => &["callout"],
        "biblioref" => &["biblioentry", "bibliomixed"],
        "synopfragmentref" => &["synopfragment"],
        _ => &[],
    }
}

/// The fitting kind of target comes first, and then this file's ids, the nearest first.
pub fn ids(parsed: &Parsed<'_>, link: &str, span: Span, offset: usize) -> Completions {
    let (book, kinds) = (parsed.book, targets_of(link));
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
        book.ids().map(|id| (id.name, id)),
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
    Completions { items: found.into_iter().map(item).collect(), incomplete }
}
