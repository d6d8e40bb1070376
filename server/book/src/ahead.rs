//! Parsing the files of a book on other cores, during its first parse.
//!
//! A file's result depends on the state in which it is entered, which depends on the files before it. A helper
//! thread guesses those states by reading only each file's first tag, and then parses files from the last
//! backwards, until it meets the main thread. A result is used only if the guess was right.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use markup::{FileId, limits};
use schema::dtd::{DtdParser, EntityBody, Resolver, Wanted};

use crate::book::Context;
use crate::chunk::{Content, Exit, Slot};
use crate::library::Library;
use crate::parse::{ParseState, Parser, Selections};
use crate::update::CHUNK_BYTES;
use markup::sync::lock;
use project::Loader;
use project::head::{self, Head};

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

pub(crate) struct Ahead {
    context: Context,
    jobs: OnceLock<Vec<Job>>,
    /// How far the main thread has come in the main file.
    reached: AtomicUsize,
    /// The memory of all results so far.
    weight: AtomicUsize,
}

impl Ahead {
    pub fn new(context: &Context) -> Ahead {
        Ahead {
            context: context.clone(),
            jobs: OnceLock::new(),
            reached: AtomicUsize::new(0),
            weight: AtomicUsize::new(0),
        }
    }

    /// The chunks of the file that is included at `offset`, if a helper has parsed it from the right state.
    pub fn take(&self, offset: u32, entry: &ParseState) -> Option<Vec<Slot>> {
        self.reached.store(offset as usize, Ordering::Relaxed);
        let jobs = self.jobs.get()?;
        let job = &jobs[jobs.binary_search_by_key(&offset, |job| job.offset).ok()?];
        match std::mem::replace(&mut *lock(&job.progress), Progress::Taken) {
            Progress::Done(slots) if *job.entry == *entry => Some(slots),
            _ => None,
        }
    }

    /// Tells the helpers that there is nothing more to do.
    pub fn finish(&self) {
        self.reached.store(usize::MAX, Ordering::Relaxed);
    }

    fn is_passed(&self, offset: u32) -> bool {
        self.reached.load(Ordering::Relaxed) >= offset as usize
    }

    /// What a helper thread does.
    pub fn help(&self, first: Arc<ParseState>) {
        let selections = Selections::default();
        for job in self.jobs.get_or_init(|| self.plan(first, &selections)).iter().rev() {
            if let Ok(mut progress) = job.progress.try_lock()
                && matches!(*progress, Progress::Waiting)
                && !self.is_passed(job.offset)
            {
                *progress = self.parse(job, &selections).map_or(Progress::Taken, Progress::Done);
            }
        }
    }

    fn chunk(
        &self,
        (file, at): (FileId, u32),
        entry: Arc<ParseState>,
        selections: &Selections,
        scratch: &mut Content,
    ) -> Slot {
        let source = self.context.library.source_or_empty(file, &self.context.setup);
        let parser =
            Parser::new(&self.context, selections, &source, ParseState::clone(&entry), at as usize);
        parser.chunk(entry, at as usize + CHUNK_BYTES, scratch)
    }

    fn plan(&self, mut state: Arc<ParseState>, selections: &Selections) -> Vec<Job> {
        let (mut jobs, mut at, mut scratch) = (Vec::new(), 0, Content::default());
        while !self.is_passed(u32::MAX) {
            let slot = self.chunk((self.context.plan.file(), at), state, selections, &mut scratch);
            (at, state) = (slot.end, slot.chunk.exit_state.clone());
            match slot.exit {
                Exit::Leave => break,
                Exit::Stay => {}
                Exit::Enter { file, start } => {
                    let source = self.context.library.source_or_empty(file, &self.context.setup);
                    let guess = Parser::new(
                        &self.context,
                        selections,
                        &source,
                        ParseState::clone(&state),
                        start as usize,
                    )
                    .skim();
                    let entry = std::mem::replace(&mut state, Arc::new(guess));
                    jobs.push(Job {
                        offset: at,
                        file,
                        start,
                        entry,
                        progress: Mutex::new(Progress::Waiting),
                    });
                }
            }
        }
        jobs
    }

    /// `None` where limits may come into play, which only the main thread can apply.
    fn parse(&self, job: &Job, selections: &Selections) -> Option<Vec<Slot>> {
        let (mut slots, mut scratch, mut trouble) = (Vec::<Slot>::new(), Content::default(), 0);
        let mut inputs = vec![(job.file, job.start)];
        while let Some(input) = inputs.pop() {
            let entry = slots.last().map_or(&job.entry, |slot| &slot.chunk.exit_state).clone();
            let slot = self.chunk(input, entry, selections, &mut scratch);
            trouble += slot.trouble as usize;
            let weight = self.weight.fetch_add(slot.weight as usize, Ordering::Relaxed);
            if slot.dirty
                || trouble > limits::FAULTS / 10
                || weight > 4 * limits::TREE_BYTES
                || self.is_passed(u32::MAX)
            {
                return None;
            }
            slot.push_next(&mut inputs);
            slots.push(slot);
        }
        Some(slots)
    }
}

/// Reads the first files that a main file declares as entities, while another thread is busy with its DTD.
pub(crate) fn read_entity_files(library: &Library, main: FileId) {
    const MOST_BYTES: usize = 1 << 20;
    let setup = library.setup_for_main(main);
    let source = library.source_or_empty(main, &setup);
    let head = Head::scan(&source.text, 0);
    let Some(at) = head.doctype else { return };
    let syntax = head::syntax_of(&source.text, &head, &library.files.path(main));
    let mut loader = Loader::new(library, &setup, syntax);
    let mut parser = DtdParser::new(syntax, &mut loader);
    parser.doctype(&source, at);
    let (dtd, _) = parser.finish();
    let mut entities: Vec<_> = dtd.entities().collect();
    entities.sort_by_key(|entity| entity.declared);
    let mut bytes = 0;
    for entity in entities {
        if let (EntityBody::File(id), ..MOST_BYTES) = (&entity.body, bytes) {
            bytes += loader
                .resolve(id, Wanted::General(&entity.name))
                .map_or(0, |source| source.text.len());
        }
    }
}
