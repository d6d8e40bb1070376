//! The open files and their books.

mod explain;
mod finder;
mod found;
mod passed_over;
mod surroundings;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use markup::{Code, Diagnostic, FileId, Source};
use schema::dtd::Unresolved;

use crate::book::Book;
use crate::prolog::Library;
use crate::prolog::Plan;
use crate::prolog::Tuning;
use files::Disk;
use files::{Files, Watcher};
use finder::Finder;
use found::Found;
use passed_over::PassedOver;
use project::Options;
use project::Shape;
use project::unreadable;

pub use explain::{Explanation, Guesses};
pub use surroundings::Surroundings;

/// Changes are noted at once and taken in by [`Workspace::update`], so that several edits cost one
/// analysis.
pub struct Workspace {
    library: Arc<Library>,
    books: BTreeMap<Plan, Arc<Book>>,
    open: BTreeMap<FileId, Option<Found>>,
    changed: Vec<FileId>,
    /// A file has come, gone or been saved, so one that is alone may have found its book.
    search_again: bool,
    /// Forgotten at any change.
    passed_over: PassedOver,
}

impl Workspace {
    pub fn new(disk: Arc<dyn Disk>, options: Options) -> Workspace {
        Workspace::with_tuning(disk, options, Tuning::default())
    }

    pub fn with_tuning(disk: Arc<dyn Disk>, options: Options, tuning: Tuning) -> Workspace {
        let library = Arc::new(Library::new(Arc::new(Files::new(disk)), options, tuning));
        Workspace {
            library,
            books: BTreeMap::new(),
            open: BTreeMap::new(),
            changed: Vec::new(),
            search_again: false,
            passed_over: PassedOver::default(),
        }
    }

    pub fn options(&self) -> &Options {
        &self.library.options
    }

    pub fn set_options(&mut self, options: Options) {
        self.library =
            Arc::new(Library::new(self.library.files.clone(), options, self.library.tuning));
        self.books.clear();
        self.passed_over.clear();
        self.open.values_mut().for_each(|found| *found = None);
    }

    /// An absolute path names a file; a relative one, such as `untitled:1`, a buffer that has none.
    pub fn file_id(&self, path: &Path) -> FileId {
        self.library.files.id(path)
    }

    pub fn path(&self, file: FileId) -> Arc<Path> {
        self.library.files.path(file)
    }

    /// A file's present text, from its buffer or the disk. The user has named it, so the safety
    /// rules do not apply.
    pub fn read(&self, file: FileId) -> Result<Arc<Source>, Unresolved> {
        let read = self.library.files.load(file, self.library.setup_for(file).encoding);
        read.map_err(|error| unreadable(&error, &self.path(file).to_string_lossy()))
    }

    /// Opens a file, or gives an open one new text. Only the difference is parsed.
    pub fn set_text(&mut self, file: FileId, text: String) {
        self.library.files.set_buffer(file, Some(text));
        self.open.entry(file).or_default();
        self.changed.push(file);
        self.passed_over.clear();
    }

    /// Gives text to an open file that is in no book, such as a PO file, so that `read` has it.
    pub fn set_foreign_text(&mut self, file: FileId, text: String) {
        self.library.files.set_buffer(file, Some(text));
    }

    /// Keeps a file's book up to date while the file stays on disk.
    pub fn follow(&mut self, file: FileId) {
        self.open.entry(file).or_default();
    }

    pub fn close(&mut self, file: FileId) {
        self.library.files.set_buffer(file, None);
        self.open.remove(&file);
        self.reload(file);
    }

    /// Reads a file from the disk again. Call it for a new file too.
    pub fn reload(&mut self, file: FileId) {
        self.library.files.forget(file);
        self.passed_over.clear();
        self.changed.push(file);
        self.search_again = true;
    }

    /// The files that have changed on disk, to be passed to `reload`. The closure may run on any
    /// thread while the workspace is in use. It asks the disk once for each file and folder that
    /// the open books depend on.
    pub fn changes_on_disk(&self) -> impl Fn() -> Vec<FileId> + Send + 'static {
        let files = self.library.files.clone();
        move || files.stale()
    }

    /// As `changes_on_disk`, for having a watcher cover the same files. See [`Watcher::cover`].
    pub fn watching(&self) -> impl Fn(&mut Watcher) -> bool + Send + 'static {
        let files = self.library.files.clone();
        move |watcher| watcher.cover(&files)
    }

    /// A number that changes when there is more to watch.
    pub fn watch_count(&self) -> usize {
        self.library.files.stamps_taken()
    }

    /// A copy for long work on another thread, which shares no later change with this one. The files
    /// that both know have the same numbers.
    pub fn fork(&self) -> Workspace {
        let library = Arc::new(self.library.fork());
        let in_copy = |(plan, book): (&Plan, &Arc<Book>)| {
            let mut book = Book::clone(book);
            book.context.library = library.clone();
            (*plan, Arc::new(book))
        };
        Workspace {
            books: self.books.iter().map(in_copy).collect(),
            library,
            open: self.open.clone(),
            changed: self.changed.clone(),
            search_again: self.search_again,
            passed_over: PassedOver::default(),
        }
    }

    /// Brings every open file's book up to date.
    pub fn update(&mut self) {
        self.passed_over.clear();
        let mut changed = std::mem::take(&mut self.changed);
        if self.search_again {
            changed.extend(self.library.note_change_on_disk());
        } else if !changed.is_empty() {
            self.library.note_edit();
        }
        changed.sort_unstable();
        changed.dedup();
        if let Some(&file) =
            changed.iter().find(|&&file| self.library.setups.depend_on(&self.library, file))
        {
            tracing::info!("{} changed, so every book is loaded again", self.path(file).display());
            self.set_options(self.library.options.clone());
        }
        self.library.prologs.forget_absent(&changed);

        self.books.retain(|plan, _| {
            !changed.contains(&plan.prolog_source().0)
                || self.library.files.exists(plan.prolog_source().0)
        });
        for book in self.books.values_mut().filter(|book| book.is_affected_by(&changed)) {
            Arc::make_mut(book).update(&changed);
        }
        let search_again = std::mem::take(&mut self.search_again);
        let mut has_new_books = self.find_books(&changed, search_again);
        if !self.options().index_in_background {
            has_new_books |= self.search_far();
        }
        if has_new_books {
            // One of those may include a file that was looked at before.
            self.find_books(&[], false);
        }
        self.passed_over.clear();
        let count = self.books.len();
        self.books.retain(|plan, _| self.open.values().flatten().any(|found| found.plan == *plan));
        if self.books.len() < count || search_again {
            self.release_memory();
        }
        // Completion will want the index, even where no diagnostic does.
        if self.options().index_in_background {
            self.books.values().for_each(|book| book.request_index());
        }
    }

    /// The work of indexing the repository's ids, if any is due. It may run on any thread while the
    /// workspace is in use, and says whether `note_new_index` is to be called. See
    /// [`Options::index_in_background`].
    pub fn indexing(&self) -> Option<impl FnOnce() -> bool + Send + 'static> {
        let library = self.library.clone();
        library.needs_indexing().then_some(move || library.index_ids())
    }

    /// Has the next `indexing` look for changes in files that no open book depends on.
    pub fn doubt_index(&self) {
        self.library.doubt_indexes();
    }

    /// Has the next update look again at what rests on the index of ids.
    pub fn note_new_index(&mut self) {
        self.changed.push(self.library.index_marker());
    }

    /// Frees the texts and DTDs that no book in use needs.
    pub fn release_memory(&self) {
        self.library.prologs.release_unused();
        self.library.files.release_unused();
    }

    /// The book of an open file, as of the last update.
    pub fn book(&self, file: FileId) -> Option<Arc<Book>> {
        self.books.get(&self.open.get(&file)?.as_ref()?.plan).cloned()
    }

    /// The books of all open files.
    pub fn books(&self) -> impl Iterator<Item = &Arc<Book>> {
        self.books.values()
    }

    /// The diagnostics of all open books by file, with the text that they refer to. An open file
    /// has those of its own book alone.
    pub fn diagnostics(&self) -> BTreeMap<FileId, (Arc<Source>, Vec<Diagnostic>)> {
        let mut by_file: BTreeMap<FileId, (Arc<Source>, Vec<Diagnostic>)> = BTreeMap::new();
        for (plan, book) in &self.books {
            let mut diagnostics = book.diagnostics();
            diagnostics.extend(
                diagnostics
                    .iter()
                    .filter_map(|diagnostic| self.mirror(diagnostic))
                    .collect::<Vec<_>>(),
            );
            for diagnostic in diagnostics {
                let file = diagnostic.location.file;
                let elsewhere = self
                    .open
                    .get(&file)
                    .and_then(Option::as_ref)
                    .is_some_and(|own| own.plan != *plan && book.contains(file));
                if let Some(source) = (!elsewhere).then(|| book.source(file)).flatten() {
                    by_file.entry(file).or_insert((source, Vec::new())).1.push(diagnostic);
                }
            }
        }
        for (_, diagnostics) in by_file.values_mut() {
            diagnostics.sort_unstable();
            diagnostics.dedup();
        }
        by_file
    }

    /// A duplicate id is reported at its later place, but the author may have just typed the
    /// earlier one.
    fn mirror(&self, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let later = diagnostic.location;
        let first = diagnostic.related.as_ref()?.location;
        (diagnostic.code == Code::DuplicateId
            && first.file != later.file
            && self.open.contains_key(&first.file))
        .then(|| {
            let message = format!(
                "this id is defined again in {}",
                self.path(later.file).file_name().unwrap_or_default().display()
            );
            Diagnostic { location: first, message, ..diagnostic.clone() }
                .with_related(later, "defined again here")
        })
    }

    /// Finds and parses the book of any file, without keeping it up to date.
    pub fn load(&self, file: FileId) -> Arc<Book> {
        let started = Instant::now();
        let mut finder = self.finder();
        let book = finder.find(file);
        for (plan, other) in finder.books {
            if plan.file() != file && !self.books.contains_key(&plan) {
                self.passed_over.keep(other);
            }
        }
        // The explanation is made only if someone listens.
        tracing::info!(
            "{} took {} ms to load\n{}",
            self.path(file).display(),
            started.elapsed().as_millis(),
            book.explain(file).to_string().trim_end()
        );
        book
    }

    /// The book that a `DC-*` file of DAPS builds, with its profile. `None` for any other file.
    pub fn load_build(&self, file: FileId) -> Option<Result<Arc<Book>, Unresolved>> {
        let path = self.path(file);
        let name = files::file_name(&path);
        if !name.starts_with("DC-") {
            return None;
        }
        let setup = self.library.setup_for(file);
        let build = setup.builds(&self.library).iter().find(|build| build.name == name)?;
        let main = self.file_id(&build.main);
        if !setup.sandbox.allows_as_main(&self.library, main) && self.library.files.exists(main) {
            return Some(Err(project::forbidden(&build.main.to_string_lossy())));
        }
        let mut options = self.library.options.clone();
        options.profile.get_or_insert_with(|| build.name.clone());
        let library =
            Arc::new(Library::new(self.library.files.clone(), options, self.library.tuning));
        Some(self.read(main).map(|_| Arc::new(Book::new(&library, Plan::Main(main)))))
    }

    /// Parses a file as a main file, with no search.
    pub fn load_main(&self, file: FileId) -> Arc<Book> {
        self.finder().parsed(Plan::Main(file))
    }

    /// Every book in the project that has one of these files. It searches the disk, so it is for
    /// rare actions.
    pub fn all_books_with(&self, files: &[FileId]) -> Vec<Arc<Book>> {
        let mut finder = self.finder();
        finder.parse_all_with(files);
        finder
            .books
            .into_values()
            .filter(|book| files.iter().any(|&file| book.contains(file)))
            .collect()
    }

    /// The markup files under a folder: first those that can be parsed by themselves, then the
    /// other content.
    pub fn files_under(&self, folder: &Path) -> (Vec<FileId>, Vec<FileId>) {
        let mut documents = Vec::new();
        let mut parts = Vec::new();
        for path in self.library.markup_files(folder) {
            let file = self.file_id(&path);
            // A link in the folder must not lead the search out of the project.
            if !self.library.setup_for(file).sandbox.allows(&self.library, file) {
                continue;
            }
            match self.library.shape(file) {
                Shape::Whole | Shape::Document => documents.push(file),
                Shape::Fragment => parts.push(file),
                Shape::Declarations => {}
            }
        }
        (documents, parts)
    }

    /// Whether a file looks like a chapter or a smaller part, not like a book or an article.
    pub fn may_be_included(&self, file: FileId) -> bool {
        self.library.shape(file) != Shape::Whole
    }

    fn finder(&self) -> Finder<'_> {
        Finder { library: &self.library, passed_over: &self.passed_over, books: self.books.clone() }
    }
}
