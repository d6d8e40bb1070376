//! Parsing the files of a book speculatively on other threads, during its first parse.
//!
//! A file's chunks depend on the state in which it is entered, which depends on the files before
//! it. A speculating thread predicts those states by reading only each file's first tag. It then
//! parses files from the last backwards, until it meets the main thread. A result is used only if
//! its predicted state equals the real one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use markup::{FileId, limits};

use super::Chunker;
use super::selector::Documents;
use crate::chunk::state::{Halt, ParseState};
use crate::chunk::{Exit, Slot};
use crate::parse::Parser;
use crate::prolog::Context;
use markup::sync::lock;

/// A file that the main file includes.
struct Job {
    /// The end of its reference in the main file.
    offset: u32,
    file: FileId,
    start: u32,
    entry: Arc<ParseState>,
    /// Held by whoever works on it.
    progress: Mutex<Progress>,
}

enum Progress {
    Waiting,
    Done(Vec<Slot>),
    Taken,
}

pub(crate) struct Speculator {
    context: Context,
    /// The state at the start of the main file.
    first: Arc<ParseState>,
    jobs: OnceLock<Vec<Job>>,
    /// How far the main thread has come in the main file.
    reached: AtomicUsize,
    /// The memory of all results so far.
    weight: AtomicUsize,
}

impl Speculator {
    pub fn new(context: &Context, first: Arc<ParseState>) -> Speculator {
        Speculator {
            context: context.clone(),
            first,
            jobs: OnceLock::new(),
            reached: AtomicUsize::new(0),
            weight: AtomicUsize::new(0),
        }
    }

    /// The chunks of the file that is included at `offset`, if they were parsed from the right
    /// state.
    pub fn take(&self, offset: u32, entry: &ParseState) -> Option<Vec<Slot>> {
        self.reached.store(offset as usize, Ordering::Relaxed);
        let jobs = self.jobs.get()?;
        let job = &jobs[jobs.binary_search_by_key(&offset, |job| job.offset).ok()?];
        match std::mem::replace(&mut *lock(&job.progress), Progress::Taken) {
            Progress::Done(slots) if *job.entry == *entry => Some(slots),
            _ => None,
        }
    }

    /// Tells the threads that there is nothing more to do.
    pub fn finish(&self) {
        self.reached.store(usize::MAX, Ordering::Relaxed);
    }

    fn is_passed(&self, offset: u32) -> bool {
        self.reached.load(Ordering::Relaxed) >= offset as usize
    }

    fn is_finished(&self) -> bool {
        self.is_passed(u32::MAX)
    }

    /// Parses files until none is left that the main thread has not reached.
    pub fn run(&self) {
        let documents = Documents::default();
        let mut chunker = Chunker::new(&self.context, &documents);
        for job in self.jobs.get_or_init(|| self.plan(&mut chunker)).iter().rev() {
            if let Ok(mut progress) = job.progress.try_lock()
                && matches!(*progress, Progress::Waiting)
                && !self.is_passed(job.offset)
            {
                *progress = self.parse(job, &mut chunker).map_or(Progress::Taken, Progress::Done);
            }
        }
    }

    fn chunk(
        &self,
        (file, at): (FileId, u32),
        entry: Arc<ParseState>,
        chunker: &mut Chunker<'_>,
    ) -> Slot {
        let source = self.context.library.source_or_empty(file, &self.context.setup);
        let end = at as usize + self.context.library.tuning.chunk_bytes;
        chunker.chunk(&source, at as usize..end, entry, Halt::Running)
    }

    /// Reads the main file, and predicts the state in which each file that it includes starts.
    fn plan(&self, chunker: &mut Chunker<'_>) -> Vec<Job> {
        let mut jobs = Vec::new();
        let mut state = self.first.clone();
        let mut at = 0;
        let mut weight = 0;
        // The limits are the main thread's to apply, so planning stops short of them.
        while !self.is_finished() && weight < limits::TREE_BYTES {
            let slot = self.chunk((self.context.plan.file(), at), state, chunker);
            at = slot.end;
            weight += slot.weight as usize;
            state = slot.chunk.exit_state.clone();
            match slot.exit {
                _ if slot.dirty => break,
                Exit::Leave => break,
                Exit::Stay => {}
                Exit::Enter { file, start } => {
                    let source = self.context.library.source_or_empty(file, &self.context.setup);
                    let parser = Parser::new(
                        &self.context,
                        chunker.documents,
                        &source,
                        ParseState::clone(&state),
                        start as usize,
                    );
                    let entry = std::mem::replace(&mut state, Arc::new(parser.skim()));
                    let progress = Mutex::new(Progress::Waiting);
                    jobs.push(Job { offset: at, file, start, entry, progress });
                }
            }
        }
        jobs
    }

    /// `None` where limits may come into play, which only the main thread can apply.
    fn parse(&self, job: &Job, chunker: &mut Chunker<'_>) -> Option<Vec<Slot>> {
        let mut slots = Vec::<Slot>::new();
        let mut recovery_cost = 0;
        let mut inputs = vec![(job.file, job.start)];
        while let Some(input) = inputs.pop() {
            let entry = slots.last().map_or(&job.entry, |slot| &slot.chunk.exit_state).clone();
            let slot = self.chunk(input, entry, chunker);
            recovery_cost += slot.recovery_cost as usize;
            let weight = self.weight.fetch_add(slot.weight as usize, Ordering::Relaxed);
            if slot.dirty
                || recovery_cost > limits::FAULTS / 10
                || weight > 4 * limits::TREE_BYTES
                || self.is_finished()
            {
                return None;
            }
            slot.push_next(&mut inputs);
            slots.push(slot);
        }
        Some(slots)
    }
}
