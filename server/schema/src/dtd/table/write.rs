//! Writing a DTD's facts as a table.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{DECLARED_CONTENT, KINDS};
use crate::ElementId;
use crate::dtd::element::{Model, TEXT};
use crate::dtd::{AttributeDefault, AttributeDefinition, Dtd, Entity, EntityBody};

fn escape(text: &str) -> String {
    let plain = |c: char| c != '%' && c != ' ' && !c.is_ascii_control();
    text.chars()
        .map(|c| if plain(c) { c.to_string() } else { format!("%{:02X}", c as u8) })
        .collect()
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort();
    items
}

fn keyword<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Option<&'static str> {
    table.iter().find(|(_, known)| *known == value).map(|(name, _)| *name)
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
        let declared = self.elements.iter().filter(|element| element.is_declared());
        for name in sorted(declared.map(|element| &element.name)) {
            let Some(element) = self.element_named(name).map(|id| self.declaration(id)) else {
                continue;
            };
            let content = match element.model() {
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
        let undeclared = self.elements.iter().filter(|element| !element.is_declared());
        let undeclared = sorted(undeclared.map(|element| element.name.as_str()));
        if !undeclared.is_empty() {
            let _ = writeln!(out, "undeclared {}", undeclared.join(" "));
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
