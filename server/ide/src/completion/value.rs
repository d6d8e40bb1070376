//! The values of attributes.

use std::cmp::Reverse;

use book::Dialect;
use grammar::{Tag, Value};
use markup::Span;
use schema::dtd::EntityBody;
use schema::{AttributeKind, AttributeSpec};

use super::likelihood::{sample, tally};
use super::path::Preferred;
use super::{Completions, Item, ItemKind, MAX_NAMES, id, olink, path};
use crate::attribute_specs::attribute_specs;
use crate::insertion::Insertion;
use crate::names::{Holds, holds, is_xinclude};
use crate::parsed::Parsed;

/// Those that DocBook XSL gives a meaning.
const EMPHASIS_ROLES: [&str; 4] = ["bold", "strong", "strikethrough", "underline"];

/// Whether an attribute leads to an element, a file or a web page.
pub fn names_target(spec: &AttributeSpec) -> bool {
    let is_link = matches!(spec.kind, AttributeKind::IdRef | AttributeKind::IdRefs);
    is_link
        || matches!(spec.name.as_str(), "linkend" | "fileref" | "targetptr" | "url" | "xlink:href")
}

/// Whether there is a list to choose an attribute's value from.
pub fn has_choices(spec: &AttributeSpec) -> bool {
    let is_address = matches!(spec.name.as_str(), "url" | "xlink:href");
    !spec.values.is_empty() || (names_target(spec) && !is_address)
}

pub fn values(
    parsed: &Parsed<'_>,
    tag: &Tag,
    index: usize,
    value: &Value,
    offset: usize,
) -> Completions {
    let book = parsed.book;
    let element = parsed.fold(&tag.name.text);
    let attribute = parsed.fold(&tag.attributes[index].name.text);
    let is_path = matches!(
        (element.as_str(), attribute.as_str()),
        (_, "fileref") | ("img", "src") | ("eps", "file")
    ) || (is_xinclude(&element) && attribute == "href");
    let mut found = match holds(book, &element, &attribute) {
        _ if is_path => {
            let preferred =
                if is_xinclude(&element) { Preferred::Texts } else { Preferred::Images };
            return path::entries(parsed, value, offset, preferred);
        }
        _ if attribute == "targetdoc" => olink::documents(parsed, value.span),
        _ if attribute == "targetptr" => olink::pointers(parsed, tag, value.span, offset),
        Some(Holds::Links) if book.dialect() == Dialect::LinuxDoc => {
            id::ids(parsed, &element, value.span, offset)
        }
        Some(Holds::Links) => {
            id::ids(parsed, &element, word_at(parsed.text, value.span, offset), offset)
        }
        Some(Holds::Fragment)
            if value.text.starts_with('#') && offset > value.span.start as usize =>
        {
            id::ids(parsed, &element, Span { start: value.span.start + 1, ..value.span }, offset)
        }
        Some(Holds::Entities) => {
            unparsed_entities(parsed, word_at(parsed.text, value.span, offset))
        }
        Some(Holds::Id | Holds::Fragment | Holds::Pointer) => Completions::default(),
        None => choices(parsed, tag, &attribute, value.span),
    };
    for item in &mut found.items {
        item.text = Insertion::of(&quoted(item.text.plain(), value, book.syntax()));
    }
    found
}

/// `text` with the escapes and the quotes that it needs as this value.
fn quoted(text: &str, value: &Value, syntax: markup::Syntax) -> String {
    let quote = value.quote.unwrap_or('"');
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace(quote, &format!("&#{};", u32::from(quote)));
    let may_be_bare = syntax == markup::Syntax::Sgml
        && !value.text.is_empty()
        && text.chars().all(|c| c.is_ascii_alphanumeric() || ".-".contains(c));
    match value.quote {
        Some(_) if value.closed => text,
        Some(_) => format!("{text}{quote}"),
        None if may_be_bare => text,
        None => format!("{quote}{text}{quote}"),
    }
}

/// One of several names in a value.
fn word_at(text: &str, value: Span, offset: usize) -> Span {
    let is_letter = |c: char| !c.is_ascii_whitespace();
    let before = &text[value.start as usize..offset];
    let after = &text[offset..value.end as usize];
    Span::new(
        value.start as usize + before.trim_end_matches(is_letter).len(),
        value.end as usize - after.trim_start_matches(is_letter).len(),
    )
}

fn unparsed_entities(parsed: &Parsed<'_>, span: Span) -> Completions {
    let all = parsed.book.dtd_of(parsed.file).entities();
    let mut entities: Vec<_> =
        all.filter(|entity| matches!(entity.body, EntityBody::Unparsed { .. })).collect();
    entities.sort_by_key(|entity| &entity.name);
    entities
        .into_iter()
        .map(|it| Item {
            detail: Some(crate::hover::summary(it)),
            ..Item::new(ItemKind::Entity, &it.name, span)
        })
        .collect()
}

/// The schema's values or, where it leaves them open, those that the file and the profiles use.
fn choices(parsed: &Parsed<'_>, tag: &Tag, attribute: &str, span: Span) -> Completions {
    let element = parsed.fold(&tag.name.text);
    let start = tag.span.start as usize;
    let spec = attribute_specs(parsed, tag).into_iter().find(|spec| spec.name == attribute);
    let alike = sample(parsed, start).filter(|(_, other)| other.written_name() == element);
    let used = tally(alike.filter_map(|(_, other)| other.attribute(attribute)));
    let mut values: Vec<&str> =
        spec.iter().flat_map(|spec| &spec.values).map(|value| value.as_str()).collect();
    if matches!(attribute, "colname" | "namest" | "nameend" | "spanname") && values.is_empty() {
        let parent = parsed.book.place(parsed.file, start).and_then(|place| place.parent());
        let group = std::iter::successors(parent, |node| node.parent())
            .find(|node| node.is("tgroup") || node.is("entrytbl"));
        let (kind, key) =
            if attribute == "spanname" { ("spanspec", "spanname") } else { ("colspec", "colname") };
        values.extend(
            group
                .iter()
                .flat_map(|group| group.elements())
                .filter(|it| it.is(kind))
                .filter_map(|it| it.attribute(key)),
        );
    } else if values.is_empty() && spec.is_some() {
        let profiles = parsed
            .book
            .config()
            .profiles
            .values()
            .filter_map(|profile| profile.attributes.get(attribute));
        values.extend(
            profiles
                .flat_map(|kept| &kept.0)
                .flat_map(|list| list.split(';'))
                .chain(used.keys().copied()),
        );
        if (element.as_str(), attribute) == ("emphasis", "role") {
            values.extend(EMPHASIS_ROLES);
        }
        values.retain(|value| !value.is_empty());
        values.sort_unstable();
        values.dedup();
    }
    values.sort_by_key(|value| Reverse(used.get(value).copied()));
    let default = spec.as_ref().and_then(|spec| spec.default.as_deref());
    let item = |value| Item {
        detail: (default == Some(value)).then(|| "the default".to_owned()),
        ..Item::new(ItemKind::Value, value, span)
    };
    values.into_iter().take(MAX_NAMES).map(item).collect()
}
