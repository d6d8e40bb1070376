//! Reading a table's elements, with their content models and attributes.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{DECLARED_CONTENT, KINDS, Row, first_and_rest, pieces, unescape};
use crate::ElementId;
use crate::dtd::element::{Model, SharedModel, TEXT};
use crate::dtd::{AttributeDefault, AttributeDefinition, Element};

/// Gives the number of a name that the table has.
type Numbering<'a> = &'a dyn Fn(&str) -> Option<ElementId>;

#[derive(Debug, Default)]
pub(in crate::dtd) struct ElementRows {
    elements: Vec<&'static str>,
    attributes: Vec<Row<Option<Box<AttributeDefinition>>>>,
    models: Vec<Row<Option<Arc<SharedModel>>>>,
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    pieces(list, b',').filter(|item| !item.is_empty())
}

impl ElementRows {
    pub(super) fn add_element(&mut self, fields: &'static str) {
        self.elements.push(fields);
    }

    pub(super) fn add_attribute(&mut self, fields: &'static str) {
        self.attributes.push(Row::new(fields));
    }

    pub(super) fn add_model(&mut self, fields: &'static str) {
        self.models.push(Row::new(fields));
    }

    /// The elements' names, in the order of their rows.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &'static str> {
        self.elements.iter().map(|fields| first_and_rest(fields).0)
    }

    /// `None` if the row is damaged.
    pub fn read(&self, row: usize, id_of: Numbering<'_>) -> Option<Element> {
        let mut fields = pieces(self.elements[row], b' ');
        let name = fields.next()?;
        let flags = fields.next()?;
        let content = fields.next()?;
        let mut element = match DECLARED_CONTENT.iter().find(|(keyword, _)| *keyword == content) {
            Some(&(_, content)) => Element::new(content),
            None => {
                let row = self.models.get(content.parse::<usize>().ok()?)?;
                let shared = row.get(|fields| read_model(fields, id_of).map(SharedModel::new));
                Element::with_model(shared.clone()?)
            }
        };
        element.name = name.into();
        element.omit_start = flags.starts_with('o');
        element.omit_end = flags.ends_with('o');
        element.external_markup = true;
        element.inclusions = items(fields.next()?.get(1..)?).map(id_of).collect::<Option<_>>()?;
        element.exclusions = items(fields.next()?.get(1..)?).map(id_of).collect::<Option<_>>()?;
        let numbers = fields.next()?.get(1..)?;
        element.attributes.reserve_exact(items(numbers).count());
        for number in items(numbers) {
            let row = self.attributes.get(number.parse::<usize>().ok()?)?;
            let definition = row.get(|fields| read_attribute(fields).map(Box::new)).as_deref()?;
            element.attributes.push(definition.clone());
        }
        Some(element)
    }
}

fn read_model(fields: &str, id_of: Numbering<'_>) -> Option<Model> {
    let member = |name: &str| if name == "#" { Some(TEXT) } else { id_of(name) };
    let mut stack = Vec::new();
    for field in pieces(fields, b' ') {
        let mut last =
            |count: &str| Some(stack.split_off(stack.len().checked_sub(count.parse().ok()?)?));
        let model = match field.split_at_checked(1)? {
            (",", count) => Model::Sequence(last(count)?),
            ("|", count) => Model::Choice(last(count)?),
            ("&", count) => Model::All(last(count)?),
            ("?", _) => Model::Optional(Box::new(stack.pop()?)),
            ("*", _) => Model::ZeroOrMore(Box::new(stack.pop()?)),
            ("+", _) => Model::OneOrMore(Box::new(stack.pop()?)),
            _ => Model::OneOf(pieces(field, b'|').map(member).collect::<Option<_>>()?),
        };
        stack.push(model);
    }
    stack.pop()
}

fn read_attribute(fields: &str) -> Option<AttributeDefinition> {
    let mut fields = pieces(fields, b' ');
    let name = fields.next()?.into();
    let kind = fields.next()?;
    let default = fields.next()?;
    let default = match default.split_once('=').unwrap_or((default, "")) {
        ("required", _) => AttributeDefault::Required,
        ("current", _) => AttributeDefault::Current,
        ("conref", _) => AttributeDefault::Conref,
        ("value", value) => AttributeDefault::Value(unescape(value).into()),
        ("fixed", value) => AttributeDefault::Fixed(unescape(value).into()),
        _ => AttributeDefault::Implied,
    };
    let kind = KINDS.iter().find(|(known, _)| *known == kind)?.1;
    let values = items(fields.next().unwrap_or_default()).map(SmolStr::from).collect();
    Some(AttributeDefinition { name, kind, values, default, external_markup: true })
}
