//! Checks that look across chunks. After an update, only the ids and elements that it touched are
//! looked at again, and only those found troubled are looked at when diagnostics are gathered.

mod assembly;
mod docbook5;
mod doubts;
mod gather;
mod guesses;
mod images;
mod links;
mod notes;
mod obsolete;
mod olinks;
pub(crate) mod schematron;
mod tables;
mod targets;
mod unused;

use markup::sync::map_in_halves;
use markup::{Diagnostic, namespace};
use smol_str::SmolStr;

use crate::book::Book;
use crate::chunk::{EventKind, NameKind, flag};
use crate::prolog::Plan;
use crate::prolog::Prolog;
use crate::tree::Node;
use doubts::Doubt;

/// Fewer new chunks, or ids, than these are checked sooner than a thread starts.
const CHUNKS_WORTH_A_THREAD: usize = 256;
const IDS_WORTH_A_THREAD: usize = 2048;

/// Whether a rule starts from elements of this name. It may look at their content and their
/// ancestors' names.
#[inline]
fn has_rule(prolog: &Prolog, name: &str) -> bool {
    match name {
        "tgroup" | "entrytbl" | "indexterm" => prolog.dialect.is_docbook(),
        "structure" | "module" | "merge" if prolog.is_assembly => true,
        _ => docbook5::applies(prolog) && docbook5::has_rule(name),
    }
}

fn check_element(element: Node<'_>, out: &mut Vec<Diagnostic>) {
    match element.name() {
        "tgroup" | "entrytbl" => tables::check(element, out),
        "indexterm" => targets::check_index_term(element, out),
        "structure" | "module" | "merge" => assembly::check(element, out),
        _ => docbook5::check(element, out),
    }
}

/// A set that is left alone stays shared with the snapshot before.
fn note<T: Ord + Clone>(troubled: &mut imbl::OrdSet<T>, verdicts: Vec<(T, bool)>) {
    for (subject, is_troubled) in verdicts {
        if is_troubled {
            troubled.insert(subject);
        } else if troubled.contains(&subject) {
            troubled.remove(&subject);
        }
    }
}

impl Book {
    /// Looks again at what the new chunks touch.
    pub(crate) fn recheck(&mut self, fresh: &[u32]) {
        let mut ids = std::mem::take(&mut self.index.touched);
        let mut slots: Vec<usize> =
            fresh.iter().map(|&id| self.positions[id as usize] as usize).collect();
        // A change inside an element may change what holds for the element, whose start tag may be
        // far away.
        if self.context.prolog.is_assembly {
            // What holds for a module depends on its resource and on the modules around it,
            // wherever those changed.
            slots = (0..self.slots.len())
                .filter(|&at| self.slots[at].file == self.main_file() || slots.contains(&at))
                .collect();
        }
        let run_starts: Vec<_> = slots
            .iter()
            .copied()
            .filter(|&at| at > 0 && slots.binary_search(&(at - 1)).is_err())
            .collect();
        for at in run_starts {
            for element in
                (0..self.slots[at].entry_depth).filter_map(|depth| self.open_at(at, 0, depth))
            {
                ids.extend(element.id().map(|id| SmolStr::new(self.index.key(id))));
                slots.extend(
                    has_rule(&self.context.prolog, element.name()).then(|| element.slot_index()),
                );
            }
        }
        let judge_id = |id: &SmolStr| (id.clone(), self.is_id_troubled(id));
        let judge_chunk = |&at: &usize| (self.slots[at].id, self.is_chunk_troubled(at));
        let ids = map_in_halves(&Vec::from_iter(ids), IDS_WORTH_A_THREAD, judge_id);
        let chunks = map_in_halves(&slots, CHUNKS_WORTH_A_THREAD, judge_chunk);
        note(&mut self.index.troubled_ids, ids);
        note(&mut self.index.troubled_chunks, chunks);
    }

    fn is_id_troubled(&self, id: &str) -> bool {
        let mut found = Vec::new();
        targets::check(self, id, &mut found);
        !found.is_empty() || links::is_troubled(self, id)
    }

    fn is_chunk_troubled(&self, at: usize) -> bool {
        let mut found = Vec::new();
        let marks = &self.slots[at].chunk.content.marks;
        self.check_chunk(at, &mut found);
        !found.is_empty()
            || marks.iter().any(|mark| mark.kind == NameKind::Image && mark.target.is_none())
    }

    fn check_chunk(&self, at: usize, out: &mut Vec<Diagnostic>) {
        let slot = &self.slots[at];
        for (index, event) in slot.chunk.content.events.iter().enumerate() {
            let EventKind::Start(namespace) = event.kind else { continue };
            if !namespace.is_native() || event.flags & flag::UNCHECKED != 0 {
                continue;
            }
            let written = slot.data(event);
            let name = if event.flags & flag::PREFIXED == 0 {
                written
            } else {
                namespace::split(written).1
            };
            if has_rule(&self.context.prolog, name) {
                check_element(self.node(at, index as u32), out);
            }
        }
    }

    fn run_checks<'a>(&'a self, out: &mut Vec<Diagnostic>, doubts: &mut Vec<Doubt<'a>>) {
        links::check(self, out, doubts);
        self.index.troubled_ids.iter().for_each(|id| targets::check(self, id, out));
        for at in self.index.troubled_chunks.iter().map(|&id| self.positions[id as usize] as usize)
        {
            self.check_chunk(at, out);
            self.occurrences_in_slot(at)
                .filter(|found| found.kind == NameKind::Image)
                .for_each(|image| images::check(&image, out));
        }

        obsolete::check(self, out);
        olinks::check(self, out);
        let is_incomplete =
            self.slots.iter().any(|slot| slot.has_findings && slot.chunk.content.is_incomplete);
        if !is_incomplete && matches!(self.context.plan, Plan::Main(_) | Plan::Part(_)) {
            unused::check(self, out);
        }
    }
}
