//! Reading a table's general entities.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Row, first_and_rest, unescape};
use crate::dtd::{Entity, EntityBody, Replacement};

/// Whole `text` and `data` lines, sorted by name.
#[derive(Debug, Default)]
pub(in crate::dtd) struct EntityRows(Vec<Row<Arc<Entity>>>);

fn compare_name(line: &str, name: &str) -> Ordering {
    let own = line.bytes().skip("text ".len()).take_while(|&byte| byte != b' ');
    own.cmp(name.bytes())
}

fn read(line: &str) -> Arc<Entity> {
    let (kind, fields) = first_and_rest(line);
    let (name, text) = first_and_rest(fields);
    let body = match kind {
        "data" => EntityBody::Data(unescape(text)),
        _ => EntityBody::Text(Replacement::plain(unescape(text))),
    };
    Arc::new(Entity::built_in(name, body))
}

impl EntityRows {
    pub(super) fn add(&mut self, line: &'static str) {
        self.0.push(Row::new(line));
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Entity>> {
        let index = self.0.binary_search_by(|row| compare_name(row.fields, name)).ok()?;
        Some(self.0[index].get(read))
    }

    pub fn values(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.0.iter().map(|row| row.get(read))
    }

    pub fn has_same_lines(&self, other: &EntityRows) -> bool {
        self.0.iter().map(|row| row.fields).eq(other.0.iter().map(|row| row.fields))
    }
}
