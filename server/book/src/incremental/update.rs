//! Keeping a book up to date. One walk serves the first parse and every later one. It follows the
//! text from chunk to chunk, keeps each old chunk that starts at the same place in the same state,
//! and parses the others.

use std::sync::Arc;

use markup::{Change, FileId, Source, Syntax, limits};

use super::Chunker;
use super::old_slots::{Lookup, OldSlots};
use super::selector::Documents;
use super::speculative::Speculator;
use crate::book::Book;
use crate::chunk::state::{Halt, ParseState, Target, TargetKind};
use crate::chunk::{Exit, Slot};
use crate::prolog::{Context, Library, Plan, Revisions, Speculation};

/// How far before its start a chunk may have looked.
const LOOKBEHIND: usize = 2;
const MAX_SPECULATING_THREADS: usize = 3;

/// Gives the chunks of the file that the main file includes at an offset, if they were parsed
/// speculatively. It is also told how many bytes have been parsed so far.
type Speculated<'a> = dyn FnMut(u32, &ParseState, usize) -> Option<Vec<Slot>> + 'a;

impl Book {
    pub(crate) fn new(library: &Arc<Library>, plan: Plan) -> Book {
        let (file, role) = plan.prolog_source();
        let setup = library.setup_for_main(file);
        let prolog = library.prolog(&setup, file, role);
        let context = Context {
            library: library.clone(),
            setup,
            prolog,
            revisions: Revisions::default(),
            plan,
            includes: true,
        };
        Book::parse(context, &Documents::default())
    }

    pub(super) fn parse(context: Context, documents: &Documents) -> Book {
        let mut book = Book::empty(context);
        if matches!(book.context.plan, Plan::Declarations(_)) {
            return book;
        }
        // In SGML an element may stay open past the end of its file, so a file's first tag tells
        // too little.
        let can_speculate = book.syntax() == Syntax::Xml && documents.is_outermost();
        let speculator = Speculator::new(&book.context, book.first_state());
        let tuning = book.context.library.tuning;
        if can_speculate && tuning.speculation == Speculation::Always {
            speculator.run();
        }
        let mut wants_threads = can_speculate && tuning.speculation == Speculation::OnOtherThreads;
        std::thread::scope(|scope| {
            book.follow_text(documents, &mut |offset, entry, parsed_bytes| {
                // The threads start at an include, so a book of one file needs none.
                if wants_threads && parsed_bytes >= tuning.bytes_before_threads {
                    wants_threads = false;
                    for _ in 0..(markup::sync::cores() - 1).min(MAX_SPECULATING_THREADS) {
                        markup::sync::spawn_helper(scope, || speculator.run());
                    }
                }
                speculator.take(offset, entry)
            });
            speculator.finish();
        });
        book
    }

    pub(crate) fn is_affected_by(&self, changed: &[FileId]) -> bool {
        changed.iter().any(|&file| self.index.uses(file))
    }

    /// Takes in the present texts of these files.
    pub(crate) fn update(&mut self, changed: &[FileId]) {
        if let Some(context) = self.take_new_declarations(changed) {
            tracing::debug!(
                "the declarations of {} changed, so the book is parsed anew",
                self.path(self.main_file()).display()
            );
            // The old chunks go first, so that two books are never in memory at once.
            self.slots = Vec::new();
            *self = Book::parse(context, &Documents::default());
            return;
        }
        for &file in changed {
            if self.index.uses(file) {
                self.take_new_text(file);
            }
        }
        if !matches!(self.context.plan, Plan::Declarations(_)) {
            self.follow_text(&Documents::default(), &mut |_, _, _| None);
        }
    }

    /// Marks as dirty the chunks that a file's change may have spoilt.
    fn take_new_text(&mut self, file: FileId) {
        let Context { library, setup, .. } = &self.context;
        let old = self.index.source(file);
        let new = old.as_ref().and_then(|_| library.files.load(file, setup.encoding).ok());
        let syntax = self.syntax();
        let is_decoded = |source: &Source| source.encoding_fault(syntax).is_none();
        match (&old, &new) {
            (Some(old), Some(new)) if is_decoded(old) && is_decoded(new) => {
                self.shift(new, new.change_from(old))
            }
            _ => self.slots.iter_mut().for_each(|slot| slot.dirty |= slot.file == file),
        }
        for id in self.index.dependents(file) {
            self.slots[self.positions[id as usize] as usize].dirty = true;
        }
        self.index.set_source(file, new);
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
        let Context { plan, prolog, revisions, .. } = &self.context;
        let whole = matches!(plan, Plan::Main(_));
        let kind = if whole || matches!(plan, Plan::Part(_)) {
            TargetKind::Document
        } else {
            TargetKind::Fragment
        };
        let document = match &prolog.validator {
            Some(validator) if whole => Some(validator.document()),
            _ => None,
        };
        let target = Target::new(plan.file(), kind, revisions.original_of(prolog).clone());
        Arc::new(ParseState::new(target, document))
    }

    fn last_state(&self) -> Arc<ParseState> {
        self.slots.last().map_or_else(|| self.first_state(), |slot| slot.chunk.exit_state.clone())
    }

    fn follow_text(&mut self, documents: &Documents, speculated: &mut Speculated<'_>) {
        let mut old =
            OldSlots::new(std::mem::take(&mut self.slots), self.context.library.tuning.chunk_bytes);
        let is_first_parse = old.is_empty();
        // A pointer sees the ids of a document as they are before transclusion.
        let fixes_ids = documents.is_outermost();
        self.slots.reserve(old.len() + 8);
        self.parsed_bytes = 0;
        self.further.take();
        self.speculated_bytes = 0;
        let mut chunker = Chunker::new(&self.context, documents);
        // The places from which the text goes on, the next one last.
        let mut inputs = vec![(self.main_file(), 0)];
        let mut weight = 0;
        let mut recovery_cost = 0;
        let mut fresh = Vec::new();
        let mut ready = Vec::<Slot>::new().into_iter();
        while let Some((file, at)) = inputs.pop() {
            let halt = self.limit_passed(weight, recovery_cost);
            let lookup = if halt == Halt::Running {
                old.take(file, at, || self.last_state())
            } else {
                ready = Vec::new().into_iter();
                Lookup::ParseUpTo(0)
            };
            let slot = match lookup {
                Lookup::Kept(slot) => slot,
                Lookup::ParseUpTo(end) => {
                    let slot = match ready.next() {
                        Some(slot) => {
                            self.speculated_bytes += (slot.end - slot.start) as usize;
                            slot
                        }
                        None => chunker.chunk(
                            &self.source_to_parse(file),
                            at as usize..end,
                            self.last_state(),
                            halt,
                        ),
                    };
                    let slot = self.register(slot);
                    fresh.push(slot.id);
                    slot
                }
            };
            weight += slot.weight as usize;
            recovery_cost += slot.recovery_cost as usize;
            let leaves_main_file = inputs.is_empty() && matches!(slot.exit, Exit::Enter { .. });
            if is_first_parse && leaves_main_file {
                ready = speculated(slot.end, &slot.chunk.exit_state, self.parsed_bytes)
                    .unwrap_or_default()
                    .into_iter();
            }
            slot.push_next(&mut inputs);
            self.positions[slot.id as usize] = self.slots.len() as u32;
            self.slots.push(slot);
        }
        for slot in old.into_unused() {
            self.index.remove(&slot);
            self.free_ids.push(slot.id);
        }
        if fixes_ids {
            self.fix_up_ids(&mut fresh);
        }
        self.recheck(&fresh);
    }

    fn limit_passed(&self, weight: usize, recovery_cost: usize) -> Halt {
        if self.slots.last().is_some_and(|slot| slot.dirty) {
            Halt::Reported
        } else if recovery_cost > limits::FAULTS {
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
}
