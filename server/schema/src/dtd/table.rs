//! The compact text form of a DTD's facts, in which the built-in schemas are kept.
//!
//! A line is a kind and its fields, parted by spaces. `attribute` and `model` lines are numbered
//! from 0 in their order, and `element` lines refer to them by number. In text, `%` and two hex
//! digits stand for an ASCII character.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::element::{Model, TEXT};
use super::{
    AttributeDefault, AttributeDefinition, Content, Dtd, Element, Entity, EntityBody, Replacement,
};
use crate::{AttributeKind, ElementId};

/// How many of [`KINDS`], from the first on, are keywords in each syntax.
pub(super) const XML_KINDS: usize = 9;
pub(super) const SGML_KINDS: usize = 15;

pub(super) const KINDS: [(&str, AttributeKind); 16] = [
    ("CDATA", AttributeKind::Text),
    ("ID", AttributeKind::Id),
    ("IDREF", AttributeKind::IdRef),
    ("IDREFS", AttributeKind::IdRefs),
    ("ENTITY", AttributeKind::Entity),
    ("ENTITIES", AttributeKind::Entities),
    ("NMTOKEN", AttributeKind::Token),
    ("NMTOKENS", AttributeKind::Tokens),
    ("NOTATION", AttributeKind::Notation),
    ("NAME", AttributeKind::Name),
    ("NAMES", AttributeKind::Names),
    ("NUMBER", AttributeKind::Number),
    ("NUMBERS", AttributeKind::Numbers),
    ("NUTOKEN", AttributeKind::NumberToken),
    ("NUTOKENS", AttributeKind::NumberTokens),
    ("|", AttributeKind::Choice),
];

/// How many of [`DECLARED_CONTENT`], from the first on, XML has.
pub(super) const XML_DECLARED_CONTENT: usize = 2;

pub(super) const DECLARED_CONTENT: [(&str, Content); 4] = [
    ("EMPTY", Content::Empty),
    ("ANY", Content::Any),
    ("CDATA", Content::Cdata),
    ("RCDATA", Content::Rcdata),
];

fn escape(text: &str) -> String {
    let plain = |c: char| c != '%' && c != ' ' && !c.is_ascii_control();
    text.chars()
        .map(|c| if plain(c) { c.to_string() } else { format!("%{:02X}", c as u8) })
        .collect()
}

pub(super) fn unescape(text: &str) -> String {
    let mut pieces = pieces(text, b'%');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for (code, rest) in pieces.filter_map(|piece| piece.split_at_checked(2)) {
        plain.extend(u8::from_str_radix(code, 16).map(char::from));
        plain.push_str(rest);
    }
    plain
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort();
    items
}

fn keyword<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Option<&'static str> {
    table.iter().find(|(_, known)| *known == value).map(|(name, _)| *name)
}

/// As `str::split`, which is slow to start on each of a table's many short pieces.
fn pieces(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.bytes().position(|byte| byte == separator).unwrap_or(text.len());
        rest = text.get(end + 1..);
        text.get(..end)
    })
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    pieces(list, b',').filter(|item| !item.is_empty())
}

/// The lines of one kind that others refer to by number. Each is written once.
struct NumberedLines {
    kind: &'static str,
    numbers: FxHashMap<String, usize>,
}

impl NumberedLines {
    fn new(kind: &'static str) -> NumberedLines {
        NumberedLines { kind, numbers: FxHashMap::default() }
    }

    /// The number of the line with these fields. A new line is appended to `out`.
    fn number(&mut self, fields: String, out: &mut String) -> String {
        let next = self.numbers.len();
        let add = |fields: &String| {
            out.extend([self.kind, " ", fields, "\n"]);
            next
        };
        self.numbers.entry(fields).or_insert_with_key(add).to_string()
    }
}

impl Dtd {
    /// The DTD's facts as a table.
    /// Of parameter entities it keeps the names alone, and it has no external entities.
    pub fn to_table(&self) -> String {
        let mut out = String::new();
        let mut attribute_lines = NumberedLines::new("attribute");
        let mut model_lines = NumberedLines::new("model");
        let declared = self.elements.list.iter().filter(|element| element.is_declared());
        for name in sorted(declared.map(|element| &element.name)) {
            let Some(element) = self.element_named(name).map(|id| self.declaration(id)) else {
                continue;
            };
            let content = match &element.model {
                Some(model) => model_lines.number(self.model_text(model), &mut out),
                None => keyword(&DECLARED_CONTENT, element.content).unwrap_or("ANY").to_owned(),
            };
            let attributes: Vec<_> = element
                .attributes
                .iter()
                .map(|a| attribute_lines.number(attribute_text(a), &mut out))
                .collect();
            let flags = [element.omit_start, element.omit_end]
                .map(|omit| if omit { "o" } else { "-" })
                .concat();
            let plus = self.names(&element.inclusions, ",");
            let minus = self.names(&element.exclusions, ",");
            let _ = writeln!(
                out,
                "element {name} {flags} {content} +{plus} -{minus} @{}",
                attributes.join(",")
            );
        }
        let mut entities: Vec<_> = self.general.values().collect();
        entities.sort_by_key(|entity| &entity.name);
        for Entity { name, body, .. } in entities.into_iter().map(Arc::as_ref) {
            let _ = match body {
                EntityBody::Text(replacement) => {
                    writeln!(out, "text {name} {}", escape(&replacement.text))
                }
                EntityBody::Data(text) => writeln!(out, "data {name} {}", escape(text)),
                _ => Ok(()),
            };
        }
        let maps = &self.short_references;
        for map in &maps.maps {
            for (delimiter, entity) in &map.entries {
                let _ = writeln!(
                    out,
                    "map {} {} {entity}",
                    map.name,
                    escape(&maps.delimiters[*delimiter])
                );
            }
        }
        for element in sorted(maps.used.keys()) {
            let _ = writeln!(out, "usemap {element} {}", maps.name(maps.used[element]));
        }
        let _ = writeln!(
            out,
            "notations {}",
            sorted(self.notations.iter().map(SmolStr::as_str)).join(" ")
        );
        let _ = writeln!(
            out,
            "parameters {}",
            sorted(self.parameter.values().map(|entity| entity.name.as_str())).join(" ")
        );
        out
    }

    fn names(&self, elements: &[ElementId], separator: &str) -> String {
        let name = |&id: &ElementId| if id == TEXT { "#" } else { &self.declaration(id).name };
        elements.iter().map(name).collect::<Vec<_>>().join(separator)
    }

    /// In postfix form: `a|b` is a set of names, `,3` a sequence of the last three, and `*` repeats
    /// the last.
    fn model_text(&self, model: &Model) -> String {
        let group = |members: &[Model], connector: char| {
            let texts: Vec<_> = members.iter().map(|member| self.model_text(member)).collect();
            format!("{} {connector}{}", texts.join(" "), members.len())
        };
        match model {
            Model::OneOf(names) => self.names(names, "|"),
            Model::Sequence(members) => group(members, ','),
            Model::Choice(members) => group(members, '|'),
            Model::All(members) => group(members, '&'),
            Model::Optional(inner) => self.model_text(inner) + " ?",
            Model::ZeroOrMore(inner) => self.model_text(inner) + " *",
            Model::OneOrMore(inner) => self.model_text(inner) + " +",
        }
    }

    /// Adds a table's declarations after those that are here. `None` if the table is damaged.
    pub(super) fn load_table(&mut self, table: &str) -> Option<()> {
        let mut attributes = Vec::new();
        let mut models = Vec::new();
        for line in table.lines() {
            let mut fields = pieces(line, b' ');
            match fields.next()? {
                "attribute" => attributes.push(read_attribute(fields)?),
                "model" => models.push(Arc::new(self.read_model(fields)?)),
                "element" => self.read_element(fields, &attributes, &models)?,
                kind @ ("text" | "data") => {
                    let name = fields.next()?;
                    let text = unescape(fields.next()?);
                    let body = if kind == "data" {
                        EntityBody::Data(text)
                    } else {
                        EntityBody::Text(Replacement::plain(text))
                    };
                    self.declare_entity(Arc::new(Entity::built_in(name, body)));
                }
                "map" => {
                    let map = self.short_references.intern_map(fields.next()?);
                    self.short_references.add(
                        map,
                        &unescape(fields.next()?),
                        fields.next()?.into(),
                    );
                }
                "usemap" => {
                    let element = fields.next()?;
                    let map = self.short_references.intern_map(fields.next()?);
                    self.short_references.used.entry(element.into()).or_insert(map);
                }
                "notations" => {
                    self.notations.extend(fields.filter(|name| !name.is_empty()).map(SmolStr::from))
                }
                _ => {}
            }
        }
        Some(())
    }

    fn read_model<'a>(&mut self, fields: impl Iterator<Item = &'a str>) -> Option<Model> {
        let elements = self.elements_mut();
        let mut stack = Vec::new();
        for field in fields {
            let mut last =
                |count: &str| Some(stack.split_off(stack.len().checked_sub(count.parse().ok()?)?));
            let model = match field.split_at_checked(1)? {
                (",", count) => Model::Sequence(last(count)?),
                ("|", count) => Model::Choice(last(count)?),
                ("&", count) => Model::All(last(count)?),
                ("?", _) => Model::Optional(Box::new(stack.pop()?)),
                ("*", _) => Model::ZeroOrMore(Box::new(stack.pop()?)),
                ("+", _) => Model::OneOrMore(Box::new(stack.pop()?)),
                _ => Model::OneOf(
                    pieces(field, b'|')
                        .map(|n| if n == "#" { TEXT } else { elements.intern(n) })
                        .collect(),
                ),
            };
            stack.push(model);
        }
        stack.pop()
    }

    fn read_element<'a>(
        &mut self,
        mut fields: impl Iterator<Item = &'a str>,
        attributes: &[AttributeDefinition],
        models: &[Arc<Model>],
    ) -> Option<()> {
        let elements = self.elements_mut();
        let id = elements.intern(fields.next()?);
        let flags = fields.next()?;
        let content = fields.next()?;
        let mut element = match DECLARED_CONTENT.iter().find(|(name, _)| *name == content) {
            Some(&(_, content)) => Element::new(content, None),
            None => {
                let model = models.get(content.parse::<usize>().ok()?)?;
                Element::new(
                    if model.has_text() { Content::Mixed } else { Content::Elements },
                    Some(model.clone()),
                )
            }
        };
        element.omit_start = flags.starts_with('o');
        element.omit_end = flags.ends_with('o');
        element.external_markup = true;
        element.inclusions =
            items(fields.next()?.get(1..)?).map(|name| elements.intern(name)).collect();
        element.exclusions =
            items(fields.next()?.get(1..)?).map(|name| elements.intern(name)).collect();
        elements.declare(id, &element);
        let numbers = fields.next()?.get(1..)?;
        elements.reserve_attributes(id, numbers.bytes().filter(|&byte| byte == b',').count() + 1);
        for number in items(numbers) {
            elements.add_attribute(id, attributes.get(number.parse::<usize>().ok()?)?.clone());
        }
        Some(())
    }
}

fn attribute_text(definition: &AttributeDefinition) -> String {
    let default = match &definition.default {
        AttributeDefault::Required => "required".to_owned(),
        AttributeDefault::Implied => "implied".to_owned(),
        AttributeDefault::Current => "current".to_owned(),
        AttributeDefault::Conref => "conref".to_owned(),
        AttributeDefault::Value(value) => format!("value={}", escape(value)),
        AttributeDefault::Fixed(value) => format!("fixed={}", escape(value)),
    };
    let kind = keyword(&KINDS, definition.kind).unwrap_or("CDATA");
    format!("{} {kind} {default} {}", definition.name, definition.values.join(","))
        .trim_end()
        .to_owned()
}

fn read_attribute<'a>(mut fields: impl Iterator<Item = &'a str>) -> Option<AttributeDefinition> {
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
