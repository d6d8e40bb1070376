//! Start tags and end tags.

use std::cmp::Reverse;

use book::{Allowed, Namespace, Place};
use grammar::{Tag, Word};
use markup::{Span, chars};
use schema::{ElementId, Validator};
use vocabulary::Trait;

use super::habits::Habits;
use super::likelihood::{Likelihood, examples};
use super::precedents::Precedents;
use super::template::Templates;
use super::{Completions, Item, ItemKind};

use crate::descriptions;
use crate::insertion::Insertion;
use crate::parsed::Parsed;
use crate::tags::open_names;

/// What the text at the cursor lacks of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lacks {
    Everything,
    /// All after the `<`.
    Rest,
    Name,
}

/// Not in the middle of a word, where editors ask as prose is typed.
pub fn in_text(parsed: &Parsed<'_>, offset: usize) -> Completions {
    if parsed.text[..offset].ends_with(char::is_alphanumeric) {
        return Completions::default();
    }
    let here = Span::new(offset, offset);
    elements(parsed, here, here, Lacks::Everything).into_iter().collect()
}

pub fn start_tags(parsed: &Parsed<'_>, tag: &Tag, offset: usize) -> Completions {
    let start = tag.span.start as usize;
    let name = tag.name.span;
    let after = &parsed.text[name.end as usize..];
    // An editor that pairs brackets has put in the `>`, where a tag that is being renamed has an
    // end tag too.
    let is_new = after.starts_with('>')
        && offset == name.end as usize
        && parsed
            .book
            .element_at(parsed.file, start)
            .is_none_or(|it| it.start_tag().span != tag.span || it.end_tag().is_none());
    let (span, lacks) =
        match tag.closed && tag.attributes.iter().all(|attribute| attribute.value.is_some()) {
            true if is_new => (Span::new(start + 1, offset + 1), Lacks::Rest),
            true => (name, Lacks::Name),
            false => (Span::new(start + 1, offset), Lacks::Rest),
        };
    let mut items = elements(parsed, Span { start: tag.span.start, end: span.end }, span, lacks);
    if lacks == Lacks::Rest && tag.name.span.start as usize == offset {
        let is_open = parsed
            .book
            .place(parsed.file, start)
            .and_then(|place| place.parent())
            .is_some_and(|parent| parent.end_tag().is_none());
        let end_tag = open_names(parsed, start).into_iter().next().map(|name| Item {
            text: Insertion::of(&format!("/{name}>")),
            ..Item::new(ItemKind::EndTag, &format!("/{name}"), span)
        });
        let at = if is_open && !parsed.is_sgml() { 0 } else { items.len() };
        items.splice(at..at, end_tag);
    }
    items.into_iter().collect()
}

pub fn end_tags(parsed: &Parsed<'_>, name: &Word, closed: bool) -> Completions {
    let item = |open: String| {
        let text = Insertion::of(&if closed { open.clone() } else { format!("{open}>") });
        Item { text, ..Item::new(ItemKind::EndTag, &open, name.span) }
    };
    open_names(parsed, (name.span.start as usize).saturating_sub(2)).into_iter().map(item).collect()
}

/// `typed` is all of the tag that is there, and `span` what an item replaces.
fn elements(parsed: &Parsed<'_>, typed: Span, span: Span, lacks: Lacks) -> Vec<Item> {
    let book = parsed.book;
    let Some((validator, place)) =
        book.validator().zip(book.place(parsed.file, typed.start as usize))
    else {
        return Vec::new();
    };
    let examples = examples(parsed, typed.start as usize);
    let likelihood = Likelihood::at(parsed, &place, typed, &examples);
    let templates = Templates {
        precedents: Precedents::of(&examples),
        parsed,
        validator,
        place: &place,
        habits: Habits::around(parsed, span.start as usize),
    };
    let item = |allowed: Allowed| {
        let name = templates.name(allowed.element);
        let mut text = Insertion::of(if lacks == Lacks::Everything { "<" } else { "" });
        match lacks {
            Lacks::Name => _ = text.push(&name),
            _ => templates.write(&mut text, allowed.element, allowed.entered),
        }
        let detail = descriptions::of_element(book.dialect(), validator.name(allowed.element))
            .map(str::to_owned);
        Item { text, detail, ..Item::new(ItemKind::Element, &name, span) }
    };
    let following = if lacks == Lacks::Name { None } else { following(parsed, typed.end as usize) };
    let mut items: Vec<_> =
        ranked(parsed, validator, &place, &likelihood, following).into_iter().map(item).collect();
    let xinclude = place.prefix_of(Namespace::XInclude).map(|prefix| format!("{prefix}:include"));
    if let Some(name) = xinclude
        .filter(|name| !name.starts_with(':') && items.iter().all(|item| item.label != *name))
    {
        let mut text = Insertion::of(if lacks == Lacks::Everything { "<" } else { "" });
        text.push(&name);
        if lacks != Lacks::Name {
            text.push(" href=\"").choice().push("\"/>");
        }
        let detail = descriptions::of_element(book.dialect(), "xi:include").map(str::to_owned);
        items.push(Item { text, detail, ..Item::new(ItemKind::Element, &name, span) });
    }
    items
}

/// The element whose start tag comes next, if only white space is before it.
fn following(parsed: &Parsed<'_>, offset: usize) -> Option<ElementId> {
    let rest = parsed.text[offset..].trim_start().strip_prefix('<')?;
    parsed.element(&rest[..chars::name_end(rest, 0)])
}

/// First those that leave the next element valid, then what is required, and then the likeliest.
fn ranked(
    parsed: &Parsed<'_>,
    validator: &dyn Validator,
    place: &Place<'_>,
    likelihood: &Likelihood<'_>,
    following: Option<ElementId>,
) -> Vec<Allowed> {
    let family = parsed.book.dialect().family();
    let following =
        following.filter(|&next| place.allows(next).is_some_and(|allowed| allowed.ends == 0));
    let required = place
        .state()
        .and_then(|state| schema::completion(validator, state)?.into_iter().next())
        .unwrap_or_default();
    let mut allowed = place.allowed();
    allowed.sort_by_cached_key(|it| {
        let name = validator.name(it.element);
        let after = it.parent.and_then(|state| validator.after(state, it.element, None));
        let displaces = following
            .zip(after)
            .is_some_and(|(next, after)| validator.enter(after, next).is_none());
        let is_required = following.is_none() && required.contains(&it.element);
        let traits = family.traits(name);
        let breaks_sentence =
            likelihood.is_in_sentence && (traits.has(Trait::Block) || it.ends > 0);
        // The bits of a positive number are in its order.
        let score = Reverse(likelihood.of(name).to_bits());
        (displaces, !is_required, breaks_sentence, score, it.ends, name)
    });
    allowed
}
