//! The names of attributes.

use std::cmp::Reverse;

use book::{Namespace, Place};
use grammar::{Tag, Word};
use schema::{AttributeKind, AttributeSpec};

use super::habits::Habits;
use super::likelihood::{commonness, sample, tally};
use super::{Completions, Item, ItemKind};
use crate::symbol::is_xinclude;
use crate::{Insertion, Parsed, descriptions};

/// The attributes that a tag may have where it stands, or anywhere if it is misplaced.
pub fn specs(parsed: &Parsed<'_>, tag: &Tag) -> Vec<AttributeSpec> {
    match parsed.book.validator().zip(parsed.element(&tag.name.text)) {
        Some((validator, element)) => {
            let allowed = parsed
                .book
                .place(parsed.file, tag.span.start as usize)
                .and_then(|place| place.allows(element));
            validator.attribute_specs(
                allowed
                    .map_or_else(|| validator.enter_anywhere(element), |allowed| allowed.entered),
            )
        }
        None if is_xinclude(&tag.name.text) && tag.name.text.contains(':') => of_xinclude(),
        None => Vec::new(),
    }
}

/// XInclude works whether or not the schema declares it.
fn of_xinclude() -> Vec<AttributeSpec> {
    let spec = |name: &str| {
        let values = if name == "parse" { vec!["xml".into(), "text".into()] } else { Vec::new() };
        AttributeSpec {
            name: name.into(),
            kind: AttributeKind::Text,
            values,
            required: false,
            default: None,
        }
    };
    ["href", "xpointer", "parse", "encoding"].map(spec).into()
}

/// The name with the prefix that is bound here.
fn written_name(place: Option<&Place<'_>>, habits: &Habits<'_>, name: &str) -> String {
    match name.strip_prefix("xlink:").zip(place.and_then(|place| place.prefix_of(Namespace::XLink)))
    {
        Some((local, prefix)) => format!("{prefix}:{local}"),
        None => habits.attributes.spell(name),
    }
}

/// Appends a name, after a declaration of its prefix if there is none yet.
pub fn write_name(
    out: &mut Insertion,
    parsed: &Parsed<'_>,
    place: Option<&Place<'_>>,
    habits: &Habits<'_>,
    name: &str,
) {
    let is_unbound = place.is_some_and(|place| place.prefix_of(Namespace::XLink).is_none());
    if name.starts_with("xlink:") && is_unbound && !parsed.book.dtd().declares_elements() {
        out.push(&format!("xmlns:xlink={0}http://www.w3.org/1999/xlink{0} ", habits.quote));
    }
    out.push(&written_name(place, habits, name));
}

pub fn names(parsed: &Parsed<'_>, tag: &Tag, name: &Word, index: Option<usize>) -> Completions {
    let (book, start, element) =
        (parsed.book, tag.span.start as usize, parsed.fold(&tag.name.text));
    let habits = Habits::around(parsed, name.span.start as usize);
    let declares_xlink =
        tag.attributes.iter().any(|attribute| attribute.name.text == "xmlns:xlink");
    let place = book.place(parsed.file, start).filter(|_| !declares_xlink);
    let others = tag.attributes.iter().enumerate().filter(|(at, _)| Some(*at) != index);
    let present: Vec<_> = others.map(|(_, attribute)| parsed.fold(&attribute.name.text)).collect();
    let alike = sample(parsed, start).filter(|(_, other)| other.written_name() == element);
    let used =
        tally(alike.flat_map(|(_, other)| other.attributes()).map(|attribute| attribute.name()));
    let mut specs = specs(parsed, tag);
    specs.retain(|spec| {
        !present.contains(&parsed.fold(&written_name(place.as_ref(), &habits, &spec.name)))
    });
    specs.sort_by_cached_key(|spec| {
        let name = spec.name.as_str();
        (!spec.required, Reverse(used.get(name).copied()), commonness(name), spec.name.clone())
    });
    let has_value = index.is_some_and(|index| tag.attributes[index].value.is_some());
    let item = |spec: AttributeSpec| {
        let mut text = Insertion::default();
        write_name(&mut text, parsed, place.as_ref(), &habits, &spec.name);
        if !has_value {
            text.push("=").push(habits.quote).stop().push(habits.quote);
        }
        let detail = descriptions::of_attribute(book.dialect(), &spec.name).map(str::to_owned);
        let documentation = (spec.required || !spec.values.is_empty())
            .then(|| crate::hover::of_attribute(book, &spec));
        let label = written_name(place.as_ref(), &habits, &spec.name);
        Item { text, detail, documentation, ..Item::new(ItemKind::Attribute, &label, name.span) }
    };
    specs.into_iter().map(item).collect()
}
