//! The `targetdoc` and `targetptr` of a link to another book.

use grammar::Tag;
use markup::Span;

use super::{Completions, Item, ItemKind, best_matches, id};
use crate::parsed::Parsed;

pub fn documents(parsed: &Parsed<'_>, span: Span) -> Completions {
    let item = |(name, title): (String, String)| Item {
        detail: (!title.is_empty()).then_some(title),
        ..Item::new(ItemKind::Id, &name, span)
    };
    parsed.book.olink_documents().into_iter().map(item).collect()
}

pub fn pointers(parsed: &Parsed<'_>, tag: &Tag, span: Span, offset: usize) -> Completions {
    let named = tag.attributes.iter().find(|it| parsed.fold(&it.name.text) == "targetdoc");
    let document = named.and_then(|it| it.value.as_ref()).map(|value| value.text.as_str());
    let Some(document) = document.filter(|name| !parsed.book.is_own_document(name)) else {
        return id::ids(parsed, "olink", span, offset);
    };
    let targets = parsed.book.olink_targets(document);
    let (found, incomplete) = best_matches(
        &parsed.text[span.start as usize..offset],
        targets.iter().map(|target| (target.id.as_str(), target)),
        |_| (),
    );
    let items = found.into_iter().map(|(_, target)| id::neighbour_item(parsed, target, span));
    Completions { items: items.collect(), incomplete }
}
