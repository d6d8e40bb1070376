//! Reading a table's general entities.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Row, first_and_rest, unescape};
use crate::dtd::{Entity, EntityBody, Replacement};

/// A book uses a few of a table's thousand entities, so only their sections are cut into lines.
const SECTION_BYTES: usize = 256;

/// Some lines that follow each other.
type Section = Row<Vec<Row<Arc<Entity>>>>;

/// Whole `text` and `data` lines, sorted by name.
#[derive(Debug, Default)]
pub(in crate::dtd) struct EntityRows {
    lines: &'static str,
    sections: Vec<Section>,
}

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

fn rows_of(section: &Section) -> &[Row<Arc<Entity>>] {
    section.get(|lines| lines.split_terminator('\n').map(Row::new).collect()).as_slice()
}

impl EntityRows {
    pub(super) fn new(lines: &'static str) -> EntityRows {
        let mut sections = Vec::new();
        let mut rest = lines;
        while !rest.is_empty() {
            let line_end = rest.bytes().skip(SECTION_BYTES).position(|byte| byte == b'\n');
            let length = line_end.map_or(rest.len(), |end| SECTION_BYTES + end + 1);
            sections.push(Row::new(&rest[..length]));
            rest = &rest[length..];
        }
        EntityRows { lines, sections }
    }

    pub fn get(&self, name: &str) -> Option<&Arc<Entity>> {
        let after = self.sections.partition_point(|it| compare_name(it.fields, name).is_le());
        let rows = rows_of(self.sections[..after].last()?);
        let index = rows.binary_search_by(|row| compare_name(row.fields, name)).ok()?;
        Some(rows[index].get(read))
    }

    pub fn values(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.sections.iter().flat_map(rows_of).map(|row| row.get(read))
    }

    pub fn has_same_lines(&self, other: &EntityRows) -> bool {
        self.lines == other.lines
    }
}
