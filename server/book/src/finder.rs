//! Choosing the book of a file, from what the configuration names, a search finds, or the file itself says.

use std::collections::BTreeMap;
use std::sync::Arc;

use markup::FileId;

use crate::book::{Book, Plan};
use crate::library::Library;
use crate::prolog::Dialect;
use files::is_markup_name;
use project::head::Head;
use project::{Search, Shape};

/// Documents that include documents are followed outwards this far.
const MOST_LEVELS: usize = 8;

pub(crate) struct Finder<'a> {
    pub library: &'a Arc<Library>,
    /// What has been parsed already. It gains what the search parses.
    pub books: BTreeMap<Plan, Arc<Book>>,
}

fn declares(book: &Book, file: FileId) -> bool {
    book.dtd().entities().any(|entity| book.entity_file(entity) == Some(file))
}

impl Finder<'_> {
    pub fn parsed(&mut self, plan: Plan) -> Arc<Book> {
        self.books.entry(plan).or_insert_with(|| Arc::new(Book::new(self.library, plan))).clone()
    }

    /// The main files that the user and the configuration name.
    fn named_main_files(&self, file: FileId) -> Vec<FileId> {
        let (setup, files) = (self.library.setup_for(file), &self.library.files);
        let configured =
            setup.config.main.0.iter().filter_map(|name| Some(files.id(&setup.config_path(name)?)));
        let chosen = self.library.options.main_files.iter().map(|path| files.id(path));
        let all = chosen
            .chain(configured.filter(|&main| setup.sandbox.allows_as_main(self.library, main)));
        all.filter(|&main| files.exists(main)).collect()
    }

    /// Parses every book in the project that may have one of these files.
    pub fn parse_all_with(&mut self, files: &[FileId]) {
        let Some(&first) = files.first().filter(|_| !self.library.options.standalone) else {
            return;
        };
        for main in self.named_main_files(first) {
            self.parsed(Plan::Main(main));
        }
        let (library, setup) = (self.library, self.library.setup_for(first));
        Search::new(library, &setup, first, true).run(files, false, &mut |main| {
            if setup.sandbox.allows_as_main(library, main) {
                self.parsed(Plan::Main(main));
            }
            false
        });
    }

    pub fn find(&mut self, file: FileId) -> Arc<Book> {
        let (options, shape) = (&self.library.options, self.library.shape(file));
        if options.standalone {
            let declarations = shape == Shape::Declarations && options.syntax.is_none();
            return self.parsed(if declarations {
                Plan::Declarations(file)
            } else {
                Plan::Main(file)
            });
        }
        let named = self.named_main_files(file);
        if let Some(book) =
            named.iter().map(|&main| self.parsed(Plan::Main(main))).find(|book| book.contains(file))
        {
            return book;
        }
        let (found, declaring) = if shape == Shape::Whole && self.books.is_empty() {
            // A whole book is nearly always its own main file, so it is parsed while the search goes on.
            let library = self.library;
            let search = || {
                let mut finder = Finder { library, books: BTreeMap::new() };
                let outcome = finder.includer(file);
                crate::ahead::read_entity_files(library, file);
                (outcome, finder.books)
            };
            let (_, (outcome, books)) =
                markup::sync::both(|| self.parsed(Plan::Main(file)), search);
            self.books.extend(books);
            outcome
        } else {
            self.includer(file)
        };
        let Some(mut book) =
            found.or_else(|| self.parent_document(file).filter(|book| book.contains(file)))
        else {
            return self.alone(file, shape, declaring.or(named.first().copied()));
        };
        for _ in 0..MOST_LEVELS {
            let main = book.main_file();
            match self
                .includer(main)
                .0
                .filter(|outer| outer.contains(file) && !book.contains(outer.main_file()))
            {
                Some(outer) => book = outer,
                None => break,
            }
        }
        book
    }

    /// A book of another file that has this one, and a main file that declares it as an entity but leaves it out.
    fn includer(&mut self, file: FileId) -> (Option<Arc<Book>>, Option<FileId>) {
        let holds =
            |book: &&Arc<Book>| book.main_file() != file && !book.is_alone() && book.contains(file);
        if let Some(book) = self.books.values().find(holds) {
            return (Some(book.clone()), None);
        }
        let (library, setup, shape) =
            (self.library, self.library.setup_for(file), self.library.shape(file));
        let (mut found, mut declaring) = (None, None);
        Search::new(library, &setup, file, shape != Shape::Whole).run(
            &[file],
            self.has_doctype(file),
            &mut |main| {
                match (main != file && setup.sandbox.allows_as_main(library, main))
                    .then(|| self.parsed(Plan::Main(main)))
                {
                    Some(book) if book.contains(file) => found = Some(book),
                    Some(book) if declaring.is_none() && declares(&book, file) => {
                        declaring = Some(main)
                    }
                    _ => {}
                }
                found.is_some()
            },
        );
        (found, declaring)
    }

    /// The book that an Emacs variable in the file names.
    fn parent_document(&mut self, file: FileId) -> Option<Arc<Book>> {
        let (library, setup) = (self.library, self.library.setup_for(file));
        let text = &library.source_or_empty(file, &setup).text;
        let main = library.files.id(&project::parent_document(text, &library.folder_of(file))?);
        let usable = main != file
            && setup.sandbox.allows_as_main(library, main)
            && matches!(library.shape(main), Shape::Whole | Shape::Document);
        usable.then(|| self.parsed(Plan::Main(main)))
    }

    fn has_doctype(&self, file: FileId) -> bool {
        Head::scan(&self.library.source_or_empty(file, &self.library.setup_for(file)).text, 0)
            .doctype
            .is_some()
    }

    /// The book of a file that nothing includes. `likely` is the main file that it was probably written for.
    fn alone(&mut self, file: FileId, shape: Shape, likely: Option<FileId>) -> Arc<Book> {
        let (library, path) = (self.library, self.library.files.path(file));
        // A new main file would show as a change to one of these folders.
        for folder in library
            .setup_for(file)
            .folders
            .iter()
            .filter(|folder| !library.is_shared_folder(folder))
        {
            library.files.stamp(library.files.id(folder));
        }
        if shape == Shape::Declarations {
            return self.parsed(Plan::Declarations(file));
        } else if shape == Shape::Whole || self.has_doctype(file) {
            return self.parsed(Plan::Main(file));
        }
        let guessed = self.parsed(Plan::Fragment(file, None));
        let lender = self.parent_document(file).or_else(|| Some(self.parsed(Plan::Main(likely?))));
        let plain_xml = !is_markup_name(&path)
            || path.extension().is_some_and(|extension| extension == "xml" || extension == "xhtml");
        match lender {
            Some(book) if guessed.dialect() != Dialect::Other || declares(&book, file) => {
                self.parsed(Plan::Fragment(file, Some(book.main_file())))
            }
            // XML that is not ours is a document in its own right.
            _ if guessed.dialect() == Dialect::Other
                && guessed.root().is_some()
                && plain_xml
                && guessed.top_level().filter(|node| node.is_element()).count() == 1 =>
            {
                self.parsed(Plan::Main(file))
            }
            _ => guessed,
        }
    }
}
