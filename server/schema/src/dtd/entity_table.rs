//! The general or the parameter entities of a DTD.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Entity;
use super::table::EntityRows;

pub(super) type Map = FxHashMap<SmolStr, Arc<Entity>>;

/// A document's own few entities lie between the thousands of its entity files and of its external
/// subset, which are shared and not copied. Of two parts that have a name, the first holds.
#[derive(Clone, Debug, Default)]
pub(super) struct EntityTable {
    /// The shared files of entities, and what was declared before each.
    earlier: Vec<Arc<Map>>,
    own: Map,
    shared: Arc<Map>,
    /// Those of a built-in table. The other parts hide one only if they declared it earlier.
    rows: Arc<EntityRows>,
}

impl EntityTable {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Arc<Entity>> {
        let earlier = self.earlier.iter().find_map(|part| part.get(name));
        let declared = earlier.or_else(|| self.own.get(name)).or_else(|| self.shared.get(name));
        declared.or_else(|| self.rows.get(name))
    }

    pub fn parts(&self) -> impl Iterator<Item = &Map> {
        self.earlier.iter().map(|part| &**part).chain([&self.own, &*self.shared])
    }

    /// In no order.
    pub fn values(&self) -> impl Iterator<Item = &Arc<Entity>> {
        let is_hidden = |name| self.parts().any(|part| part.contains_key(name));
        let built_in = self.rows.values().filter(move |entity| !is_hidden(&entity.name));
        self.values_without_rows().chain(built_in)
    }

    pub fn values_without_rows(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.parts().enumerate().flat_map(move |(index, part)| {
            let is_hidden = move |name| self.parts().take(index).any(|it| it.contains_key(name));
            part.values().filter(move |entity| !is_hidden(&entity.name))
        })
    }

    /// Of two declarations of one name, the first holds.
    pub fn declare(&mut self, entity: Arc<Entity>) {
        let is_shared = !self.shared.is_empty() && self.shared.contains_key(&entity.name);
        if !is_shared && self.rows.get(&entity.name).is_none() {
            self.own.entry(entity.name.clone()).or_insert(entity);
        }
    }

    /// Adds a built-in table's entities after those so far.
    pub fn add_table(&mut self, rows: EntityRows) {
        self.declare_rows();
        self.rows = Arc::new(rows);
    }

    /// Makes room for a part that must give way to the built-in entities.
    fn declare_rows(&mut self) {
        std::mem::take(&mut self.rows).values().for_each(|entity| self.declare(entity.clone()));
    }

    pub fn has_same_rows(&self, other: &EntityTable) -> bool {
        Arc::ptr_eq(&self.rows, &other.rows) || self.rows.has_same_lines(&other.rows)
    }

    pub fn reserve(&mut self, count: usize) {
        self.own.reserve(count);
    }

    /// Makes the entities so far available to `lay_over` and `append`.
    pub fn share(&mut self) {
        self.shared = Arc::new(std::mem::take(&mut self.own));
    }

    /// Undoes `share`.
    pub fn unshare(&mut self) {
        self.own = Arc::unwrap_or_clone(std::mem::take(&mut self.shared));
    }

    pub fn lay_over(&mut self, other: &EntityTable) {
        self.shared = other.shared.clone();
        self.rows = other.rows.clone();
    }

    /// Takes in another table, after the entities so far and before all later ones.
    pub fn append(&mut self, other: &EntityTable) {
        self.declare_rows();
        if !self.own.is_empty() {
            self.earlier.push(Arc::new(std::mem::take(&mut self.own)));
        }
        self.earlier.push(other.shared.clone());
    }

    /// Puts `new` where `old` was appended.
    pub fn replace(&mut self, old: &EntityTable, new: &EntityTable) {
        for part in self.earlier.iter_mut().filter(|part| Arc::ptr_eq(part, &old.shared)) {
            *part = new.shared.clone();
        }
    }
}
