//! The general or the parameter entities of a DTD.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Entity;

type Map = FxHashMap<SmolStr, Arc<Entity>>;

/// A document's own few entities lie over the thousands of an external subset, which are shared and
/// not copied.
#[derive(Clone, Debug, Default)]
pub(super) struct EntityTable {
    own: Map,
    shared: Arc<Map>,
}

impl EntityTable {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Arc<Entity>> {
        self.own.get(name).or_else(|| self.shared.get(name))
    }

    /// In no order.
    pub fn values(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.own
            .values()
            .chain(self.shared.values().filter(|entity| !self.own.contains_key(&entity.name)))
    }

    /// Of two declarations of one name, the first holds.
    pub fn declare(&mut self, entity: Arc<Entity>) {
        if self.shared.is_empty() || !self.shared.contains_key(&entity.name) {
            self.own.entry(entity.name.clone()).or_insert(entity);
        }
    }

    pub fn reserve(&mut self, count: usize) {
        self.own.reserve(count);
    }

    /// Makes the entities so far available to `lay_over`.
    pub fn share(&mut self) {
        self.shared = Arc::new(std::mem::take(&mut self.own));
    }

    /// Undoes `share`.
    pub fn unshare(&mut self) {
        self.own = Arc::unwrap_or_clone(std::mem::take(&mut self.shared));
    }

    pub fn lay_over(&mut self, other: &EntityTable) {
        self.shared = other.shared.clone();
    }
}
