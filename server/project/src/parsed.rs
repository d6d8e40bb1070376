//! What has been made from single files' texts, kept for as long as each text is the same.

use std::sync::{Arc, Mutex};

use ignore::gitignore::Gitignore;
use markup::sync::{fork, lock};
use markup::{FileId, Source, Syntax};
use rustc_hash::FxHashMap;
use schema::dtd::Entity;
use smol_str::SmolStr;

pub(crate) type Entities = FxHashMap<SmolStr, Arc<Entity>>;

/// A text, and what it gave.
type Made<T> = (Arc<Source>, Arc<T>);

pub(crate) struct ByText<K, T>(Mutex<FxHashMap<(FileId, K), Made<T>>>);

impl<K, T> Default for ByText<K, T> {
    fn default() -> Self {
        ByText(Mutex::default())
    }
}

impl<K: Eq + std::hash::Hash + Clone, T> ByText<K, T> {
    /// Gives one value for one text, even to threads that ask at once.
    pub fn get(&self, source: &Arc<Source>, key: K, make: impl FnOnce() -> T) -> Arc<T> {
        let mut cache = lock(&self.0);
        let key = (source.file, key);
        if let Some((_, known)) = cache.get(&key).filter(|(then, _)| Arc::ptr_eq(then, source)) {
            return known.clone();
        }
        let made = Arc::new(make());
        cache.insert(key, (source.clone(), made.clone()));
        made
    }
}

#[derive(Default)]
pub(crate) struct ParsedFiles {
    pub ignore_rules: ByText<(), Gitignore>,
    pub entities: ByText<Syntax, Entities>,
}

impl ParsedFiles {
    pub fn fork(&self) -> ParsedFiles {
        ParsedFiles {
            ignore_rules: ByText(fork(&self.ignore_rules.0)),
            entities: ByText(fork(&self.entities.0)),
        }
    }
}
