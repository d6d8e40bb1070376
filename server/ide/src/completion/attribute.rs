//! The names of attributes.

use std::cmp::Reverse;

use book::{Namespace, Place};
use grammar::{Tag, Word};
use schema::AttributeSpec;

use super::habits::Habits;
use super::likelihood::{sample, tally};
use super::{Completions, Item, ItemKind};
use crate::attribute_specs::attribute_specs;
use crate::commonness::commonness;
use crate::descriptions;
use crate::insertion::Insertion;
use crate::parsed::Parsed;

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
    let book = parsed.book;
    let start = tag.span.start as usize;
    let element = parsed.fold(&tag.name.text);
    let habits = Habits::around(parsed, name.span.start as usize);
    let declares_xlink =
        tag.attributes.iter().any(|attribute| attribute.name.text == "xmlns:xlink");
    let place = if declares_xlink { None } else { book.place(parsed.file, start) };
    let others = tag.attributes.iter().enumerate().filter(|(at, _)| Some(*at) != index);
    let present: Vec<_> = others.map(|(_, attribute)| parsed.fold(&attribute.name.text)).collect();
    let alike = sample(parsed, start).filter(|(_, other)| other.written_name() == element);
    let used =
        tally(alike.flat_map(|(_, other)| other.attributes()).map(|attribute| attribute.name()));
    let mut specs = attribute_specs(parsed, tag);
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
            text.push("=").push(habits.quote);
            if super::value::has_choices(&spec) { text.choice() } else { text.stop() }
                .push(habits.quote);
        }
        let detail = descriptions::of_attribute(book.dialect(), &spec.name).map(str::to_owned);
        let documentation = (spec.required || !spec.values.is_empty())
            .then(|| crate::hover::of_attribute(book, &spec));
        let label = written_name(place.as_ref(), &habits, &spec.name);
        Item { text, detail, documentation, ..Item::new(ItemKind::Attribute, &label, name.span) }
    };
    specs.into_iter().map(item).collect()
}
