//! Which general entities an edit has changed.

use std::sync::Arc;

use markup::{Location, Syntax};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::entity::DEFAULT_NAME;
use super::entity_table::{EntityTable, Map};
use super::{Dtd, Entity, EntityBody, EntityFile};

/// Gathers the differences between DTDs from before an edit and after it. All of them must stay
/// alive while this does.
pub struct EntityChanges<'a> {
    /// Where some text is after the edit. `None` if the edit has touched it.
    moved: &'a dyn Fn(Location) -> Option<Location>,
    names: FxHashSet<SmolStr>,
    /// By their addresses, the tables that have been compared. Many documents share one.
    compared: FxHashSet<(*const Map, *const Map)>,
}

impl<'a> EntityChanges<'a> {
    pub fn new(moved: &'a dyn Fn(Location) -> Option<Location>) -> EntityChanges<'a> {
        EntityChanges { moved, names: FxHashSet::default(), compared: FxHashSet::default() }
    }

    /// The entities that have come, gone or changed. Those that have only moved are not among them.
    pub fn into_names(self) -> FxHashSet<SmolStr> {
        self.names
    }

    /// False if the two also differ in something else that content depends on.
    pub fn compare(&mut self, old: &Dtd, new: &Dtd) -> bool {
        let has_same_elements =
            Arc::ptr_eq(&old.elements, &new.elements) || old.elements.has_same_rules(&new.elements);
        let is_alike = has_same_elements
            && (old.syntax, old.naming) == (new.syntax, new.naming)
            && old.general.has_same_rows(&new.general)
            && old.notations == new.notations
            && old.gaps == new.gaps;
        if !is_alike {
            return false;
        }
        self.compare_tables(&old.general, &new.general);
        if old.syntax == Syntax::Xml {
            return true;
        }
        // SGML content uses parameter entities too, and general ones without naming them.
        let mut parameters = EntityChanges::new(self.moved);
        parameters.compare_tables(&old.parameter, &new.parameter);
        let has_short_references = |dtd: &Dtd| !dtd.short_references.maps.is_empty();
        parameters.names.is_empty()
            && !self.names.contains(DEFAULT_NAME)
            && !has_short_references(old)
            && !has_short_references(new)
    }

    pub fn compare_files(&mut self, old: &EntityFile, new: &EntityFile) {
        self.compare_tables(&old.dtd.general, &new.dtd.general);
    }

    fn compare_tables(&mut self, old: &EntityTable, new: &EntityTable) {
        if old.parts().count() != new.parts().count() {
            let all = old.parts().chain(new.parts()).flat_map(Map::keys);
            self.names.extend(all.cloned());
            return;
        }
        for (old, new) in old.parts().zip(new.parts()) {
            if std::ptr::eq(old, new) || !self.compared.insert((old, new)) {
                continue;
            }
            let moved = self.moved;
            let has_changed = |entity: &&Arc<Entity>| {
                new.get(&entity.name).is_none_or(|now| !is_same(entity, now, moved))
            };
            self.names.extend(old.values().filter(has_changed).map(|entity| entity.name.clone()));
            self.names.extend(new.keys().filter(|&name| !old.contains_key(name)).cloned());
        }
    }
}

fn is_same(old: &Entity, new: &Entity, moved: &dyn Fn(Location) -> Option<Location>) -> bool {
    let has_same_body = match (&old.body, &new.body) {
        (EntityBody::Text(old), EntityBody::Text(new)) => old.has_only_moved(new, moved),
        (old, new) => old == new,
    };
    has_same_body && old.external_markup == new.external_markup
}
