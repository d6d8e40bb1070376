//! The compact text form of a DTD's facts, in which the built-in schemas are kept.
//!
//! A line is a kind and its fields, parted by spaces. `attribute` and `model` lines are numbered
//! from 0 in their order, and `element` lines refer to them by number. Entities stand together,
//! sorted by name. In text, `%` and two hex digits stand for an ASCII character.
//!
//! A document uses a small part of DocBook, so a line is read only when it is first asked for.

mod elements;
mod entities;
mod write;

use std::ops::Range;
use std::sync::OnceLock;

use smol_str::SmolStr;

use super::{Content, Dtd};
use crate::AttributeKind;

pub(super) use elements::ElementRows;
pub(super) use entities::EntityRows;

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

pub(super) fn unescape(text: &str) -> String {
    let mut pieces = pieces(text, b'%');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for (code, rest) in pieces.filter_map(|piece| piece.split_at_checked(2)) {
        plain.extend(u8::from_str_radix(code, 16).map(char::from));
        plain.push_str(rest);
    }
    plain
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

/// A line without its kind, and what it has been read as.
#[derive(Debug)]
struct Row<T> {
    fields: &'static str,
    value: OnceLock<T>,
}

impl<T> Row<T> {
    fn new(fields: &'static str) -> Row<T> {
        Row { fields, value: OnceLock::new() }
    }

    fn get(&self, read: impl FnOnce(&'static str) -> T) -> &T {
        self.value.get_or_init(|| read(self.fields))
    }
}

fn first_and_rest(fields: &str) -> (&str, &str) {
    let first = pieces(fields, b' ').next().unwrap_or_default();
    (first, fields.get(first.len() + 1..).unwrap_or_default())
}

impl Dtd {
    /// Adds a table's declarations after those that are here.
    pub(super) fn load_table(&mut self, table: &'static str) {
        let mut elements = ElementRows::default();
        let mut entities: Option<Range<usize>> = None;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', table.as_bytes()) {
            let (kind, fields) = first_and_rest(&table[start..end]);
            let names = || pieces(fields, b' ').filter(|name| !name.is_empty());
            match kind {
                "text" | "data" => entities.get_or_insert(start..end).end = end,
                "element" => elements.add_element(fields),
                "attribute" => elements.add_attribute(fields),
                "model" => elements.add_model(fields),
                "undeclared" => names().for_each(|name| _ = self.elements_mut().intern(name)),
                "map" => {
                    let (map, rest) = first_and_rest(fields);
                    let (delimiter, entity) = first_and_rest(rest);
                    let map = self.short_references.intern_map(map);
                    self.short_references.add(map, &unescape(delimiter), entity.into());
                }
                "usemap" => {
                    let (element, map) = first_and_rest(fields);
                    let map = self.short_references.intern_map(map);
                    self.short_references.used.entry(element.into()).or_insert(map);
                }
                "notations" => self.notations.extend(names().map(SmolStr::from)),
                _ => {}
            }
            start = end + 1;
        }
        self.elements_mut().add_table(elements);
        self.general.add_table(EntityRows::new(&table[entities.unwrap_or_default()]));
    }
}
