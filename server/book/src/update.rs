//! Keeping a book up to date. One walk serves the first parse and every later one: it follows the text from chunk
//! to chunk, keeps each old chunk that starts at the same place in the same state, and parses the others.

use std::sync::Arc;

use markup::{Change, FileId, Source, Syntax, limits};

use crate::ahead::Ahead;
use crate::book::{Book, Context, Plan};
use crate::chunk::{Content, Exit, Slot};

use crate::parse::{Halt, ParseState, Parser, Selections, Target, TargetKind};

/// A keystroke parses about this much. Debug builds use tiny chunks, so that small tests cross many boundaries.
pub(crate) const CHUNK_BYTES: usize = if cfg!(debug_assertions) { 256 } else { 8 << 10 };
/// How far before its start a chunk may have looked.
const LOOKBEHIND: usize = 2;
const MOST_HELPERS: usize = 3;

/// The slots from before an update.
struct Old {
    slots: Vec<Option<Slot>>,
    /// Where to look next.
    cursor: usize,
    /// The slot before the cursor was kept, so the state is the one that the next began with.
    in_step: bool,
}

impl Old {
    /// The next sound slot of a file that starts at or after `at`, and its start.
    fn next(&self, file: FileId, at: u32) -> Option<(usize, u32)> {
        let mut later = self
            .slots
            .iter()
            .enumerate()
            .skip(self.cursor)
            .filter_map(|(index, slot)| Some((index, slot.as_ref()?)));
        later
            .find(|(_, slot)| !slot.dirty && slot.file == file && slot.start >= at)
            .map(|(index, slot)| (index, slot.start))
    }

    /// The slot that starts just here in the present state. Else, where a new chunk had best end.
    fn take(
        &mut self,
        file: FileId,
        at: u32,
        state: impl Fn() -> Arc<ParseState>,
    ) -> Result<Slot, usize> {
        let (mut next, was_in_step) = (self.next(file, at), std::mem::take(&mut self.in_step));
        if let Some((index, _)) = next.filter(|&(_, start)| start == at) {
            let follows = was_in_step && index == self.cursor;
            self.cursor = index + 1;
            if let Some(slot) =
                self.slots[index].take_if(|slot| follows || slot.chunk.entry == state())
            {
                self.in_step = true;
                return Ok(slot);
            }
            next = self.next(file, at + 1);
        }
        let boundary = next
            .map(|(_, start)| start as usize)
            .filter(|&start| start <= at as usize + CHUNK_BYTES * 3 / 2);
        Err(boundary.unwrap_or(at as usize + CHUNK_BYTES))
    }
}

impl Book {
    pub(crate) fn parse(context: Context, selections: &Selections) -> Book {
        let mut book = Book::empty(context);
        if matches!(book.context.plan, Plan::Declarations(_)) {
            return book;
        }
        let (ahead, first) = (Ahead::new(&book.context), book.first_state());
        // In SGML an element may stay open past the end of its file, so a file's first tag tells too little.
        let mut helpers = book.syntax() == Syntax::Xml && selections.borrow().is_empty();
        std::thread::scope(|scope| {
            book.follow_text(selections, &mut |offset, entry| {
                for _ in 1..if std::mem::take(&mut helpers) {
                    markup::sync::cores().min(MOST_HELPERS + 1)
                } else {
                    0
                } {
                    // Without a helper the main thread does it all.
                    markup::sync::spawn_helper(scope, || ahead.help(first.clone()));
                }
                ahead.take(offset, entry)
            });
            ahead.finish();
        });
        book
    }

    pub(crate) fn is_affected_by(&self, changed: &[FileId]) -> bool {
        changed.iter().any(|&file| self.index.uses(file))
    }

    /// Takes in the present texts of these files.
    pub(crate) fn update(&mut self, changed: &[FileId]) {
        let Context { library, setup, plan, prolog, .. } = self.context.clone();
        let (file, role) = plan.prolog_source();
        if changed.iter().any(|changed| {
            *changed == file || prolog.files.iter().any(|(known, _)| known == changed)
        }) {
            let setup = library.setup_for_main(file);
            let current = library.prolog(&setup, file, role);
            if current != prolog {
                self.slots = Vec::new();
                *self = Book::parse(
                    Context { prolog: current, setup, ..self.context.clone() },
                    &Selections::default(),
                );
                return;
            }
        }
        for &file in changed.iter().filter(|&&file| self.index.uses(file)).collect::<Vec<_>>() {
            let old = self.index.source(file);
            let new = old.as_ref().and_then(|_| library.files.load(file, setup.encoding).ok());
            let sound = |source: &Source| source.encoding_fault(prolog.syntax).is_none();
            match old.as_ref().zip(new.as_ref()).filter(|(old, new)| sound(old) && sound(new)) {
                Some((old, new)) => self.shift(new, new.change_from(old)),
                None => self
                    .slots
                    .iter_mut()
                    .filter(|slot| slot.file == file)
                    .for_each(|slot| slot.dirty = true),
            }
            for id in self.index.dependents(file) {
                self.slots[self.positions[id as usize] as usize].dirty = true;
            }
            self.index.set_source(file, new);
        }
        if !matches!(plan, Plan::Declarations(_)) {
            self.follow_text(&Selections::default(), &mut |_, _| None);
        }
    }

    /// Moves the chunks after a change, and spoils those that saw any of it.
    fn shift(&mut self, source: &Arc<Source>, change: Option<Change>) {
        for slot in self.slots.iter_mut().filter(|slot| slot.file == source.file) {
            slot.source = source.clone();
            let Some(change) = change else { continue };
            if slot.start as usize > change.old_end + LOOKBEHIND {
                let moved =
                    |offset: u32| (offset as usize - change.old_end + change.new_end) as u32;
                (slot.start, slot.end) = (moved(slot.start), moved(slot.end));
            } else if change.start <= slot.end.saturating_add(slot.lookahead) as usize {
                slot.dirty = true;
            }
        }
    }

    fn first_state(&self) -> Arc<ParseState> {
        let Context { plan, prolog, .. } = &self.context;
        let whole = matches!(plan, Plan::Main(_));
        let kind = if whole || matches!(plan, Plan::Part(_)) {
            TargetKind::Document
        } else {
            TargetKind::Fragment
        };
        let document =
            prolog.validator.as_ref().filter(|_| whole).map(|validator| validator.document());
        Arc::new(ParseState::new(Target::new(plan.file(), kind, prolog.clone()), document))
    }

    fn last_state(&self) -> Arc<ParseState> {
        self.slots.last().map_or_else(|| self.first_state(), |slot| slot.chunk.exit_state.clone())
    }

    /// `parsed_ahead` may have the chunks of the file that the main file includes at an offset.
    fn follow_text(
        &mut self,
        selections: &Selections,
        parsed_ahead: &mut dyn FnMut(u32, &ParseState) -> Option<Vec<Slot>>,
    ) {
        let mut old = Old {
            slots: std::mem::take(&mut self.slots).into_iter().map(Some).collect(),
            cursor: 0,
            in_step: false,
        };
        self.slots.reserve(old.slots.len() + 8);
        self.parsed_bytes = 0;
        let mut inputs = vec![(self.main_file(), 0)];
        let (mut weight, mut trouble) = (0, 0);
        let (mut fresh, mut scratch, mut ready) =
            (Vec::new(), Content::default(), Vec::new().into_iter());
        while let Some((file, at)) = inputs.pop() {
            let halt = self.limit_passed(weight, trouble);
            let kept = if halt == Halt::Running {
                old.take(file, at, || self.last_state())
            } else {
                Err(0)
            };
            let slot = kept.unwrap_or_else(|stop| {
                let slot = ready.next().filter(|_| halt == Halt::Running);
                let slot = slot.unwrap_or_else(|| {
                    self.parse_chunk(file, at as usize..stop, halt, selections, &mut scratch)
                });
                let slot = self.register(slot);
                fresh.push(slot.id);
                slot
            });
            weight += slot.weight as usize;
            trouble += slot.trouble as usize;
            if inputs.is_empty() && matches!(slot.exit, Exit::Enter { .. }) && old.slots.is_empty()
            {
                ready =
                    parsed_ahead(slot.end, &slot.chunk.exit_state).unwrap_or_default().into_iter();
            }
            slot.push_next(&mut inputs);
            self.positions[slot.id as usize] = self.slots.len() as u32;
            self.slots.push(slot);
        }
        for slot in old.slots.into_iter().flatten() {
            self.index.remove(&slot);
            self.free_ids.push(slot.id);
        }
        self.recheck(&fresh);
    }

    fn limit_passed(&self, weight: usize, trouble: usize) -> Halt {
        if self.slots.last().is_some_and(|slot| slot.dirty) {
            Halt::Reported
        } else if trouble > limits::FAULTS {
            Halt::TooManyFaults
        } else if weight
            > limits::TREE_BYTES + limits::TREE_BYTES_PER_SOURCE_BYTE * self.index.source_bytes()
        {
            Halt::TooLarge
        } else {
            Halt::Running
        }
    }

    fn source_to_parse(&self, file: FileId) -> Arc<Source> {
        self.index
            .source(file)
            .unwrap_or_else(|| self.context.library.source_or_empty(file, &self.context.setup))
    }

    fn parse_chunk(
        &self,
        file: FileId,
        wanted: std::ops::Range<usize>,
        halt: Halt,
        selections: &Selections,
        scratch: &mut Content,
    ) -> Slot {
        let (entry, source) = (self.last_state(), &self.source_to_parse(file));
        let state = ParseState { halt, ..ParseState::clone(&entry) };
        Parser::new(
            &self.context,
            selections,
            source,
            state,
            source.text.floor_char_boundary(wanted.start),
        )
        .chunk(entry, wanted.end, scratch)
    }

    /// Numbers a new chunk and indexes it.
    pub(crate) fn register(&mut self, mut slot: Slot) -> Slot {
        slot.id = self.free_ids.pop().unwrap_or_else(|| {
            self.positions.push(0);
            self.positions.len() as u32 - 1
        });
        self.parsed_bytes += (slot.end - slot.start) as usize;
        self.index.add(&slot, &self.context.library.files);
        slot
    }
}
