//! Every element name that a DTD mentions, each with its number and its declaration.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Element;
use super::table::ElementRows;
use crate::ElementId;

#[derive(Clone, Debug)]
struct Entry {
    /// Empty until the element's row is read.
    element: OnceLock<Box<Element>>,
    row: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct ElementTable {
    entries: Vec<Entry>,
    ids: FxHashMap<SmolStr, ElementId>,
    /// Of the built-in table that was added last.
    rows: Arc<ElementRows>,
}

impl ElementTable {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn reserve(&mut self, count: usize) {
        self.entries.reserve(count);
        self.ids.reserve(count);
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<ElementId> {
        self.ids.get(name).copied()
    }

    #[inline]
    pub fn get(&self, id: ElementId) -> Option<&Element> {
        self.entries.get(id.0 as usize).map(|entry| self.element_of(entry))
    }

    #[inline]
    fn element_of<'a>(&self, entry: &'a Entry) -> &'a Element {
        entry.element.get_or_init(|| Box::new(self.read(entry.row).unwrap_or_default()))
    }

    fn read(&self, row: Option<u32>) -> Option<Element> {
        self.rows.read(row? as usize, &|name| self.find(name))
    }

    /// In the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = &Element> {
        self.entries.iter().map(|entry| self.element_of(entry))
    }

    /// Those that a built-in table was not the first to mention.
    pub fn without_rows(&self) -> impl Iterator<Item = &Element> {
        let own = self.entries.iter().filter(|entry| entry.row.is_none());
        own.map(|entry| self.element_of(entry))
    }

    /// Whether the two have the same numbers, states and verdicts, wherever they are declared.
    pub fn has_same_rules(&self, other: &ElementTable) -> bool {
        let is_same = |(a, b): (&Element, &Element)| {
            a.name == b.name
                && a.content == b.content
                && a.model() == b.model()
                && a.attributes == b.attributes
                && (a.omit_start, a.omit_end) == (b.omit_start, b.omit_end)
                && a.inclusions == b.inclusions
                && a.exclusions == b.exclusions
                && a.external_markup == b.external_markup
        };
        self.len() == other.len() && self.iter().zip(other.iter()).all(is_same)
    }

    pub fn intern(&mut self, name: &str) -> ElementId {
        self.find(name).unwrap_or_else(|| {
            let element = OnceLock::from(Box::new(Element::undeclared(name)));
            self.push(name, Entry { element, row: None })
        })
    }

    fn push(&mut self, name: &str, entry: Entry) -> ElementId {
        let id = ElementId(self.entries.len() as u32);
        self.entries.push(entry);
        self.ids.insert(name.into(), id);
        id
    }

    /// Adds a built-in table's declarations after those that are here.
    pub fn add_table(&mut self, rows: ElementRows) {
        // The rows of an earlier table are about to go.
        self.iter().for_each(drop);
        let rows = Arc::new(rows);
        self.rows = rows.clone();
        self.reserve(rows.names().len());
        let mut mentioned = Vec::new();
        for (name, row) in rows.names().zip((0..).map(Some)) {
            match self.find(name) {
                Some(id) => mentioned.push((id, row)),
                None => _ = self.push(name, Entry { element: OnceLock::new(), row }),
            }
        }
        for (id, row) in mentioned {
            let Some(built_in) = self.read(row) else { continue };
            let element = &mut self[id];
            element.declare(&built_in);
            built_in.attributes.into_iter().for_each(|it| element.add_attribute(it));
        }
    }
}

impl std::ops::Index<ElementId> for ElementTable {
    type Output = Element;

    #[inline]
    fn index(&self, id: ElementId) -> &Element {
        self.element_of(&self.entries[id.0 as usize])
    }
}

impl std::ops::IndexMut<ElementId> for ElementTable {
    fn index_mut(&mut self, id: ElementId) -> &mut Element {
        self.get(id);
        self.entries[id.0 as usize].element.get_mut().expect("it has just been read")
    }
}
