//! Checks that look across chunks. After an update, only the ids and elements that it touched are looked at again,
//! and only those found troubled are looked at when diagnostics are gathered.

mod docbook5;
mod images;
mod links;
mod obsolete;
mod tables;
mod targets;
mod unused;

use markup::Diagnostic;
use smol_str::SmolStr;

pub(crate) use obsolete::is_obsolete;

use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::{Dialect, Prolog};
use crate::tree::Node;

/// Whether a rule starts from elements of this name. It may look at their content and their ancestors' names.
#[inline]
pub(crate) fn has_rule(prolog: &Prolog, name: &str) -> bool {
    match name {
        "tgroup" | "entrytbl" | "indexterm" => matches!(prolog.dialect, Dialect::DocBook | Dialect::DocBook5),
        _ => docbook5::applies(prolog) && docbook5::has_rule(name),
    }
}

fn check_element(element: Node<'_>, out: &mut Vec<Diagnostic>) {
    match element.name() {
        "tgroup" | "entrytbl" => tables::check(element, out),
        "indexterm" => targets::check_index_term(element, out),
        _ => docbook5::check(element, out),
    }
}

impl Book {
    /// Looks again at what the new chunks touch.
    pub(crate) fn recheck(&mut self, fresh: &[u32]) {
        let mut ids = std::mem::take(&mut self.index.touched);
        let mut slots: Vec<usize> = fresh.iter().map(|&id| self.positions[id as usize] as usize).collect();
        // A change inside an element may change what holds for the element, whose start tag may be far away.
        let run_starts: Vec<_> =
            slots.iter().copied().filter(|&at| at > 0 && slots.binary_search(&(at - 1)).is_err()).collect();
        for at in run_starts {
            for element in (0..self.slots[at].entry_depth).filter_map(|depth| self.open_at(at, 0, depth)) {
                ids.extend(element.id().map(|id| SmolStr::new(self.index.key(id))));
                slots.extend(has_rule(&self.context.prolog, element.name()).then(|| element.slot_index()));
            }
        }
        ids.sort_unstable();
        ids.dedup();
        let mut found = Vec::new();
        for id in ids {
            found.clear();
            targets::check(self, &id, &mut found);
            if links::is_troubled(self, &id) || !found.is_empty() {
                self.index.troubled_ids.insert(id);
            } else if self.index.troubled_ids.contains(&id) {
                self.index.troubled_ids.remove(&id);
            }
        }
        for at in slots {
            found.clear();
            self.check_chunk(at, &mut found);
            let (id, marks) = (self.slots[at].id, &self.slots[at].chunk.content.marks);
            if !found.is_empty() || marks.iter().any(|mark| mark.kind == NameKind::Image && mark.target.is_none()) {
                self.index.troubled_chunks.insert(id);
            } else if self.index.troubled_chunks.contains(&id) {
                self.index.troubled_chunks.remove(&id);
            }
        }
    }

    fn check_chunk(&self, at: usize, out: &mut Vec<Diagnostic>) {
        self.slots[at].chunk.content.ruled.iter().for_each(|&event| check_element(self.node(at, event), out));
    }

    /// `missing` is a file that could not be included.
    pub(crate) fn run_checks(&self, missing: Option<&str>, out: &mut Vec<Diagnostic>) {
        links::check(self, missing, out);
        self.index.troubled_ids.iter().for_each(|id| targets::check(self, id, out));
        for at in self.index.troubled_chunks.iter().map(|&id| self.positions[id as usize] as usize) {
            self.check_chunk(at, out);
            self.occurrences_in_slot(at)
                .filter(|found| found.kind == NameKind::Image)
                .for_each(|image| images::check(&image, out));
        }

        obsolete::check(self, out);
        if missing.is_none() && !self.is_alone() {
            unused::check(self, out);
        }
    }
}
