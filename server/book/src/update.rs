//! Keeping a book up to date. One walk serves the first parse and every later one: it follows the text from chunk
//! to chunk, keeps each old chunk that starts at the same place in the same state, and parses the others.

use std::sync::Arc;

use markup::{Change, FileId, Source, limits};

use crate::book::{Book, Context, Plan};
use crate::chunk::{Content, Exit, Slot};
use crate::index::Index;
use crate::parse::{Halt, ParseState, Parser, Selections, Target, TargetKind};

/// A keystroke parses about this much.
const CHUNK_BYTES: usize = if cfg!(debug_assertions) { 256 } else { 8 << 10 };
/// How far before its start a chunk may have looked.
const LOOKBEHIND: usize = 2;

impl Book {
    pub(crate) fn parse(context: Context, selections: &Selections) -> Book {
        let index = Index::new(&context);
        let mut book =
            Book { context, slots: Vec::new(), positions: Vec::new(), free_ids: Vec::new(), index, parsed_bytes: 0 };
        if !matches!(book.context.plan, Plan::Declarations(_)) {
            book.follow_text(selections);
        }
        book
    }

    pub(crate) fn is_affected_by(&self, changed: &[FileId]) -> bool {
        changed.iter().any(|&file| self.index.uses(file))
    }

    /// Takes in the present texts of these files.
    pub(crate) fn update(&mut self, changed: &[FileId]) {
        let Context { library, setup, plan, prolog, .. } = self.context.clone();
        let (file, role) = plan.prolog_source();
        if changed.iter().any(|changed| *changed == file || prolog.files.iter().any(|(known, _)| known == changed)) {
            let current = library.prologs.get(&library, &setup, &library.source_or_empty(file, &setup), role);
            if current != prolog {
                self.slots = Vec::new();
                *self = Book::parse(Context { prolog: current, ..self.context.clone() }, &Selections::default());
                return;
            }
        }
        for &file in changed.iter().filter(|&&file| self.index.uses(file)).collect::<Vec<_>>() {
            let old = self.index.source(file);
            let new = old.as_ref().and_then(|_| library.files.load(file, setup.encoding).ok());
            let sound = |source: &Source| source.encoding_fault(prolog.syntax).is_none();
            match old.as_ref().zip(new.as_ref()).filter(|(old, new)| sound(old) && sound(new)) {
                Some((old, new)) => new.change_from(old).into_iter().for_each(|change| self.shift(file, change)),
                None => self.slots.iter_mut().filter(|slot| slot.file == file).for_each(|slot| slot.dirty = true),
            }
            for id in self.index.dependents(file) {
                self.slots[self.positions[id as usize] as usize].dirty = true;
            }
            self.index.set_source(file, new);
        }
        if !matches!(plan, Plan::Declarations(_)) {
            self.follow_text(&Selections::default());
        }
    }

    /// Moves the chunks after a change, and spoils those that saw any of it.
    fn shift(&mut self, file: FileId, change: Change) {
        for slot in self.slots.iter_mut().filter(|slot| slot.file == file) {
            if slot.start as usize > change.old_end + LOOKBEHIND {
                let moved = |offset: u32| (offset as usize - change.old_end + change.new_end) as u32;
                (slot.start, slot.end) = (moved(slot.start), moved(slot.end));
            } else if change.start <= slot.end.saturating_add(slot.lookahead) as usize {
                slot.dirty = true;
            }
        }
    }

    fn first_state(&self) -> Arc<ParseState> {
        let Context { plan, prolog, .. } = &self.context;
        let whole = matches!(plan, Plan::Main(_));
        let kind = if whole { TargetKind::Document } else { TargetKind::Fragment };
        let document = prolog.validator.as_ref().filter(|_| whole).map(|validator| validator.document());
        Arc::new(ParseState::new(Target { file: plan.file(), kind, prolog: prolog.clone() }, document))
    }

    fn follow_text(&mut self, selections: &Selections) {
        let mut old: Vec<Option<Slot>> = std::mem::take(&mut self.slots).into_iter().map(Some).collect();
        self.slots.reserve(old.len() + 8);
        self.parsed_bytes = 0;
        let mut inputs = vec![(self.main_file(), 0)];
        // `cursor` is where to look among the old slots. The old slot before it was kept if `in_step`.
        let (mut cursor, mut in_step) = (0, false);
        let (mut weight, mut trouble) = (0, 0);
        let (mut fresh, mut scratch) = (Vec::new(), Content::default());
        while let Some(&(file, at)) = inputs.last() {
            let usable = |slot: &Option<Slot>| {
                slot.as_ref().is_some_and(|slot| !slot.dirty && slot.file == file && slot.start >= at)
            };
            let next = old[cursor..].iter().position(usable).map(|skipped| cursor + skipped);
            let next_start = next.and_then(|index| Some(old[index].as_ref()?.start));
            let halt = match () {
                _ if trouble > limits::FAULTS => Halt::TooManyFaults,
                _ if weight > limits::TREE_BYTES + limits::TREE_BYTES_PER_SOURCE_BYTE * self.index.source_bytes() => {
                    Halt::TooLarge
                }
                _ => Halt::Running,
            };
            let mut kept = None;
            if let Some(index) = next.filter(|_| next_start == Some(at) && halt == Halt::Running) {
                let same_state =
                    |slot: &mut Slot| (in_step && index == cursor) || slot.chunk.entry == self.last_state();
                kept = old[index].take_if(same_state);
                cursor = index + 1;
            }
            in_step = kept.is_some();
            let slot = kept.unwrap_or_else(|| {
                let ahead = next_start.filter(|&start| start > at).or_else(|| {
                    old[cursor..].iter().take(2).find(|slot| usable(slot))?.as_ref().map(|slot| slot.start)
                });
                let stop =
                    ahead.map(|start| start as usize).filter(|&start| start <= at as usize + CHUNK_BYTES * 3 / 2);
                let slot = self.parse_chunk(file, at as usize, stop, halt, selections, &mut scratch);
                fresh.push(slot.id);
                slot
            });
            weight += slot.weight as usize;
            trouble += slot.trouble as usize;
            inputs.pop();
            match slot.exit {
                Exit::Stay => inputs.push((file, slot.end)),
                Exit::Enter { file: inner, start } => inputs.extend([(file, slot.end), (inner, start)]),
                Exit::Leave => {}
            }
            self.positions[slot.id as usize] = self.slots.len() as u32;
            self.slots.push(slot);
        }
        for slot in old.into_iter().flatten() {
            self.index.remove(&slot);
            self.free_ids.push(slot.id);
        }
        self.recheck(&fresh);
    }

    fn last_state(&self) -> Arc<ParseState> {
        self.slots.last().map_or_else(|| self.first_state(), |slot| slot.chunk.exit_state.clone())
    }

    fn parse_chunk(
        &mut self,
        file: FileId,
        at: usize,
        stop: Option<usize>,
        halt: Halt,
        selections: &Selections,
        scratch: &mut Content,
    ) -> Slot {
        let Context { library, setup, .. } = &self.context;
        let source = self.index.source(file).unwrap_or_else(|| library.source_or_empty(file, setup));
        let entry = self.last_state();
        let mut state = ParseState::clone(&entry);
        if state.halt == Halt::Running {
            state.halt = halt;
        }
        let at = source.text.floor_char_boundary(at);
        let mut slot = Parser::new(&self.context, selections, &source, state, at).chunk(
            entry,
            stop.unwrap_or(at + CHUNK_BYTES),
            scratch,
        );
        slot.id = self.free_ids.pop().unwrap_or_else(|| {
            self.positions.push(0);
            self.positions.len() as u32 - 1
        });
        self.parsed_bytes += (slot.end - slot.start) as usize;
        self.index.add(&slot, &source, &library.files);
        slot
    }
}
