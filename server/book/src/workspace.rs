//! The open files and their books.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Diagnostic, FileId, Source};
use schema::dtd::Unresolved;

use crate::book::{Book, Plan};
use crate::discovery::{self, Search, Shape};
use crate::disk::Disk;
use crate::files::Files;
use crate::library::Library;
use crate::loader::unreadable;
use crate::options::Options;
use crate::prolog::Dialect;

/// Changes are noted at once and taken in by [`Workspace::update`], so that several edits cost one analysis.
pub struct Workspace {
    library: Arc<Library>,
    books: BTreeMap<Plan, Arc<Book>>,
    /// Each open file's book, and how the file looked when that was found.
    open: BTreeMap<FileId, Option<(Plan, Shape)>>,
    changed: Vec<FileId>,
    /// A file has come, gone or been saved, so one that is alone may have found its book.
    search_again: bool,
}

impl Workspace {
    pub fn new(disk: Arc<dyn Disk>, options: Options) -> Workspace {
        let library = Arc::new(Library::new(Arc::new(Files::new(disk)), options));
        Workspace { library, books: BTreeMap::new(), open: BTreeMap::new(), changed: Vec::new(), search_again: false }
    }

    pub fn options(&self) -> &Options {
        &self.library.options
    }

    pub fn set_options(&mut self, options: Options) {
        self.library = Arc::new(Library::new(self.library.files.clone(), options));
        self.books.clear();
        self.open.values_mut().for_each(|found| *found = None);
    }

    /// An absolute path names a file; a relative one, such as `untitled:1`, a buffer that has none.
    pub fn file_id(&self, path: &Path) -> FileId {
        self.library.files.id(path)
    }

    pub fn path(&self, file: FileId) -> Arc<Path> {
        self.library.files.path(file)
    }

    /// A file's present text, from its buffer or the disk. The user has named it, so the safety rules do not apply.
    pub fn read(&self, file: FileId) -> Result<Arc<Source>, Unresolved> {
        let read = self.library.files.load(file, self.library.setup_for(file).encoding);
        read.map_err(|error| unreadable(&error, &self.path(file).to_string_lossy()))
    }

    /// Opens a file, or gives an open one new text. Only the difference is parsed.
    pub fn set_text(&mut self, file: FileId, text: String) {
        self.library.files.set_buffer(file, Some(text));
        self.open.entry(file).or_default();
        self.changed.push(file);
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
        self.changed.push(file);
        self.search_again = true;
    }

    /// The files that have changed on disk, to be passed to `reload`. The closure may run on any thread while the
    /// workspace is in use. It asks the disk once for each file and folder that the open books depend on.
    pub fn changes_on_disk(&self) -> impl Fn() -> Vec<FileId> + Send + 'static {
        let files = self.library.files.clone();
        move || files.stale()
    }

    /// Brings every open file's book up to date.
    pub fn update(&mut self) {
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        if changed.iter().any(|&file| self.library.is_setup_file(file)) {
            self.set_options(self.library.options.clone());
        }
        self.library.prologs.forget_absent(&changed);
        let mut restructured = false;
        self.books.retain(|plan, _| {
            !changed.contains(&plan.prolog_source().0) || self.library.files.exists(plan.prolog_source().0)
        });
        for book in self.books.values_mut().filter(|book| book.is_affected_by(&changed)) {
            let before = book.index.file_count();
            Arc::make_mut(book).update(&changed);
            restructured |= book.index.file_count() != before;
        }
        let search_again = std::mem::take(&mut self.search_again);
        for (file, found) in self.open.clone() {
            let same_shape = |shape: Shape| !changed.contains(&file) || self.shape(file) == shape;
            let holds = found.filter(|(plan, shape)| {
                self.books.get(plan).is_some_and(|book| book.contains(file)) && same_shape(*shape)
            });
            let lonely = |(plan, shape): (Plan, Shape)| plan.file() == file && shape != Shape::Whole;
            let adopted = || self.books.values().any(|book| book.main_file() != file && book.contains(file));
            if holds.is_none_or(|found| {
                (lonely(found) && search_again) || (found.0.file() == file && restructured && adopted())
            }) {
                let book = self.find(file, &mut self.books.clone());
                self.open.insert(file, Some((book.context.plan, self.shape(file))));
                self.books.insert(book.context.plan, book);
            }
        }
        let count = self.books.len();
        self.books.retain(|plan, _| self.open.values().flatten().any(|(used, _)| used == plan));
        if self.books.len() < count || search_again {
            self.release_memory();
        }
    }

    /// Frees the texts and DTDs that no book in use needs.
    pub fn release_memory(&self) {
        self.library.prologs.release_unused();
        self.library.files.release_unused();
    }

    /// The book of an open file, as of the last update.
    pub fn book(&self, file: FileId) -> Option<Arc<Book>> {
        self.books.get(&self.open.get(&file)?.as_ref()?.0).cloned()
    }

    /// The books of all open files.
    pub fn books(&self) -> impl Iterator<Item = &Arc<Book>> {
        self.books.values()
    }

    /// The diagnostics of all open books by file, with the text that they refer to. An open file has those of its
    /// own book alone.
    pub fn diagnostics(&self) -> BTreeMap<FileId, (Arc<Source>, Vec<Diagnostic>)> {
        let mut by_file: BTreeMap<FileId, (Arc<Source>, Vec<Diagnostic>)> = BTreeMap::new();
        for (plan, book) in &self.books {
            for diagnostic in book.diagnostics() {
                let file = diagnostic.location.file;
                let elsewhere =
                    self.open.get(&file).copied().flatten().is_some_and(|(own, _)| own != *plan && book.contains(file));
                if let Some(source) = (!elsewhere).then(|| book.source(file)).flatten() {
                    by_file.entry(file).or_insert((source, Vec::new())).1.push(diagnostic);
                }
            }
        }
        for (_, diagnostics) in by_file.values_mut().filter(|_| self.books.len() > 1) {
            diagnostics.sort_unstable();
            diagnostics.dedup();
        }
        by_file
    }

    /// Finds and parses the book of any file, without keeping it up to date.
    pub fn load(&self, file: FileId) -> Arc<Book> {
        self.find(file, &mut self.books.clone())
    }

    /// Parses a file as a main file, with no search.
    pub fn load_main(&self, file: FileId) -> Arc<Book> {
        self.parsed(Plan::Main(file), &mut self.books.clone())
    }

    /// Every book in the project that has one of these files. It searches the disk, so it is for rare actions.
    pub fn all_books_with(&self, files: &[FileId]) -> Vec<Arc<Book>> {
        let mut books = self.books.clone();
        if let Some(&first) = files.first().filter(|_| !self.options().standalone) {
            self.named_main_files(first).for_each(|main| drop(self.parsed(Plan::Main(main), &mut books)));
            Search::new(&self.library, first, true).run(files, false, &mut |plan| {
                self.parsed(plan, &mut books);
                false
            });
        }
        books.into_values().filter(|book| files.iter().any(|&file| book.contains(file))).collect()
    }

    /// The markup files under a folder: first those that can be parsed by themselves, then the other content.
    pub fn files_under(&self, folder: &Path) -> (Vec<FileId>, Vec<FileId>) {
        let (mut documents, mut parts) = (Vec::new(), Vec::new());
        for path in discovery::markup_files(&self.library, folder, true) {
            let file = self.file_id(&path);
            // A link in the folder must not lead the search out of the project.
            if !self.library.setup_for(file).may_read(&self.library, file) {
                continue;
            }
            match self.shape(file) {
                Shape::Whole | Shape::Document => documents.push(file),
                Shape::Fragment => parts.push(file),
                Shape::Declarations => {}
            }
        }
        (documents, parts)
    }

    /// Whether a file looks like a chapter or a smaller part, not like a book or an article.
    pub fn may_be_included(&self, file: FileId) -> bool {
        self.shape(file) != Shape::Whole
    }

    fn shape(&self, file: FileId) -> Shape {
        self.read(file).map_or(Shape::Fragment, |source| discovery::shape(&source.text, &self.path(file)))
    }

    fn parsed(&self, plan: Plan, books: &mut BTreeMap<Plan, Arc<Book>>) -> Arc<Book> {
        books.entry(plan).or_insert_with(|| Arc::new(Book::new(&self.library, plan))).clone()
    }

    /// The main files that the user and the configuration name.
    fn named_main_files(&self, file: FileId) -> impl Iterator<Item = FileId> {
        let setup = self.library.setup_for(file);
        let configured: Vec<PathBuf> = setup.config.main.0.iter().filter_map(|name| setup.config_path(name)).collect();
        let permitted = configured
            .into_iter()
            .map(|path| self.file_id(&path))
            .filter(move |&main| setup.may_read(&self.library, main));
        let chosen = self.options().main_files.iter().map(|path| self.file_id(path));
        chosen.chain(permitted).filter(|&main| self.library.files.exists(main))
    }

    /// `books` holds what has been parsed, and gains what the search parses.
    fn find(&self, file: FileId, books: &mut BTreeMap<Plan, Arc<Book>>) -> Arc<Book> {
        let shape = self.shape(file);
        if self.options().standalone {
            return self.parsed(
                if shape == Shape::Declarations && self.options().syntax.is_none() {
                    Plan::Declarations(file)
                } else {
                    Plan::Main(file)
                },
                books,
            );
        }
        if let Some(book) = self
            .named_main_files(file)
            .map(|main| self.parsed(Plan::Main(main), books))
            .find(|book| book.contains(file))
        {
            return book;
        }
        let holds = |book: &&Arc<Book>| book.main_file() != file && !book.is_alone() && book.contains(file);
        if let Some(book) = books.values().find(holds) {
            return book.clone();
        }
        let (setup, folder) = (self.library.setup_for(file), self.library.folder_of(file));
        let (mut found, mut declaring) = (None, None);
        let mut consider = |plan: Plan| {
            let book = Some(plan)
                .filter(|plan| plan.file() != file && setup.may_read_near(&self.library, plan.file()))
                .map(|plan| self.parsed(plan, books));
            let declares = |book: &Book| book.dtd().entities().any(|entity| book.entity_file(entity) == Some(file));
            match book {
                Some(book) if book.contains(file) => found = Some(book),
                Some(book) if declaring.is_none() && shape == Shape::Fragment && declares(&book) => {
                    declaring = Some(plan.file())
                }
                _ => {}
            }
            found.is_some()
        };
        let document = matches!(shape, Shape::Whole | Shape::Document);
        Search::new(&self.library, file, shape != Shape::Whole).run(
            &[file],
            document && self.has_doctype(file),
            &mut consider,
        );
        let parent = self.read(file).ok().and_then(|source| discovery::parent_document(&source.text, &folder));
        let parent = parent
            .map(|path| self.file_id(&path))
            .filter(|&main| !document && main != file && self.library.files.exists(main));
        let parent = parent.filter(|&main| {
            setup.may_read_near(&self.library, main) && matches!(self.shape(main), Shape::Whole | Shape::Document)
        });
        if let Some(book) =
            found.or_else(|| parent.map(|main| self.parsed(Plan::Main(main), books)).filter(|book| book.contains(file)))
        {
            return book;
        }
        // A new main file would show in one of these folders.
        for folder in setup.folders.iter().filter(|folder| !self.library.is_shared_folder(folder)) {
            self.library.files.stamp(self.file_id(folder));
        }
        let plan = match shape {
            Shape::Whole => Plan::Main(file),
            Shape::Document if self.has_doctype(file) => Plan::Main(file),
            Shape::Declarations => Plan::Declarations(file),
            _ => Plan::Fragment(
                file,
                declaring.or(parent).or_else(|| self.named_main_files(file).next().filter(|_| !document)),
            ),
        };
        let book = self.parsed(plan, books);
        // XML that is not ours is no part of a book.
        let foreign = matches!(plan, Plan::Fragment(..)) && self.is_foreign(file, books);
        if foreign { self.parsed(Plan::Main(file), books) } else { book }
    }

    fn has_doctype(&self, file: FileId) -> bool {
        self.read(file).is_ok_and(|source| crate::head::Head::scan(&source.text, 0).doctype.is_some())
    }

    fn is_foreign(&self, file: FileId, books: &mut BTreeMap<Plan, Arc<Book>>) -> bool {
        let alone = self.parsed(Plan::Fragment(file, None), books);
        let declared = |book: &Arc<Book>| {
            !book.is_alone() && book.dtd().entities().any(|entity| book.entity_file(entity) == Some(file))
        };
        let named = self
            .path(file)
            .extension()
            .is_some_and(|extension| extension != "xml" && crate::setup::is_markup_name(&self.path(file)));
        alone.dialect() == Dialect::Other && alone.root().is_some() && !named && !books.values().any(declared)
    }
}
