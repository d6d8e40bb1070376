//! Choosing the book of a file, from what the configuration names, a search finds, or the file
//! itself says.

use std::collections::BTreeMap;
use std::sync::Arc;

use markup::{FileId, Syntax};
use schema::dtd::BUILT_IN;

use super::passed_over::PassedOver;
use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;
use crate::prolog::Library;
use crate::prolog::Plan;
use files::is_markup_name;
use project::head::Head;
use project::{Search, Shape};

/// Documents that include documents are followed outwards this far.
const MAX_LEVELS: usize = 8;

/// More named main files than this are not all parsed to see which has a file.
const FEW_MAIN_FILES: usize = 8;

#[derive(Clone, Copy)]
enum Reach<'b> {
    /// With the book that the file has by itself.
    Nearby(&'b Book),
    Everywhere,
}

/// A book of another file that has this one whole, and a main file that declares it as an entity
/// but leaves it out.
type Includers = (Option<Arc<Book>>, Option<FileId>);

pub(super) struct Finder<'a> {
    pub passed_over: &'a PassedOver,
    pub library: &'a Arc<Library>,
    /// What has been parsed already. It gains what the search parses.
    pub books: BTreeMap<Plan, Arc<Book>>,
}

fn declares(book: &Book, file: FileId) -> bool {
    book.dtd().declared_entities().any(|entity| book.entity_file(entity) == Some(file))
}

impl Finder<'_> {
    pub fn parsed(&mut self, plan: Plan) -> Arc<Book> {
        let parse = || {
            tracing::debug!("parsing {}", self.library.files.path(plan.file()).display());
            Arc::new(Book::new(self.library, plan))
        };
        self.books
            .entry(plan)
            .or_insert_with(|| self.passed_over.get(plan).unwrap_or_else(parse))
            .clone()
    }

    /// The main files that the user, the chosen build and the configuration name.
    fn named_main_files(&self, file: FileId) -> Vec<FileId> {
        let library = self.library;
        let setup = self.library.setup_for(file);
        let build = setup.profile.iter().flat_map(|(name, _)| {
            setup.builds(library).iter().filter(move |build| build.name == *name)
        });
        let entries = setup
            .config_folder
            .iter()
            .flat_map(|folder| setup.config.main.0.iter().map(move |entry| (folder, entry)));
        let configured =
            entries.flat_map(|(folder, entry)| project::main_files(library, folder, entry));
        let of_project = build
            .map(|build| build.main.clone())
            .chain(configured)
            .map(|path| library.files.id(&path));
        let chosen = library.options.main_files.iter().map(|path| library.files.id(path));
        let all =
            chosen.chain(of_project.filter(|&main| setup.sandbox.allows_as_main(library, main)));
        all.filter(|&main| library.files.exists(main)).collect()
    }

    /// The first of the named main files that has the file. Of many, only those that lead to its
    /// name are parsed.
    fn first_named(&mut self, file: FileId, named: &[FileId]) -> Option<Arc<Book>> {
        let mut likely = vec![file];
        if named.len() > FEW_MAIN_FILES {
            Search::everywhere(self.library, &self.library.setup_for(file), file).run(
                &[file],
                &mut |main| {
                    likely.push(main);
                    false
                },
            );
        }
        let worth_parsing =
            named.iter().filter(|main| named.len() <= FEW_MAIN_FILES || likely.contains(main));
        worth_parsing
            .map(|&main| self.parsed(Plan::Main(main)))
            .find(|book| book.contains_whole(file))
    }

    /// Parses every book in the project that may have one of these files.
    pub fn parse_all_with(&mut self, files: &[FileId]) {
        if self.library.options.standalone {
            return;
        }
        let Some(&first) = files.first() else { return };
        for main in self.named_main_files(first) {
            self.parsed(Plan::Main(main));
        }
        let library = self.library;
        let setup = self.library.setup_for(first);
        Search::everywhere(library, &setup, first).with_stand_ins().run(files, &mut |main| {
            if setup.sandbox.allows_as_main(library, main) {
                self.parsed(Plan::Main(main));
            }
            false
        });
        for &file in files {
            let is_document = matches!(library.shape(file), Shape::Whole | Shape::Document);
            let is_reached = || self.books.values().any(|book| book.has_content_in(file));
            if is_document && setup.sandbox.allows_as_main(library, file) && !is_reached() {
                self.parsed(Plan::Main(file));
            }
        }
    }

    pub fn find(&mut self, file: FileId) -> Arc<Book> {
        let options = &self.library.options;
        let shape = self.library.shape(file);
        if options.standalone {
            let declarations = shape == Shape::Declarations && options.syntax.is_none();
            return self.parsed(if declarations {
                Plan::Declarations(file)
            } else {
                Plan::Main(file)
            });
        }
        let named = self.named_main_files(file);
        if let Some(book) = self.first_named(file, &named) {
            return book;
        }
        let (found, declaring) = if shape == Shape::Whole {
            self.includer_of_whole(file)
        } else {
            self.includer(file, Reach::Everywhere)
        };
        let Some(mut book) =
            found.or_else(|| self.parent_document(file).filter(|book| book.contains_whole(file)))
        else {
            let lender = if named.len() <= FEW_MAIN_FILES { named.first().copied() } else { None };
            return self.alone(file, shape, declaring.or(lender));
        };
        for _ in 0..MAX_LEVELS {
            let main = book.main_file();
            let outer = match self.library.shape(main) {
                _ if self.is_built(main) => None,
                Shape::Whole => self.includer_of_whole(main).0,
                _ => self.includer(main, Reach::Everywhere).0,
            };
            match outer
                .filter(|outer| outer.contains_whole(file) && !book.contains(outer.main_file()))
            {
                Some(outer) => book = outer,
                None => break,
            }
        }
        // The outermost file may itself be a part that no main file reaches.
        match self.is_part(&book) {
            true => Some(self.parsed(self.plan_for_part(book.main_file())))
                .filter(|part| part.contains_whole(file))
                .unwrap_or(book),
            false => book,
        }
    }

    fn is_built(&self, main: FileId) -> bool {
        let path = self.library.files.path(main);
        self.library.setup_for(main).builds(self.library).iter().any(|build| *build.main == *path)
    }

    /// A whole book is nearly always its own main file, so the nearby folders are searched. Only if
    /// its links lead out of it is the rest of the repository searched too.
    fn includer_of_whole(&mut self, file: FileId) -> Includers {
        if self.is_sgml_document(file) || self.is_built(file) {
            return (None, None);
        }
        let book = self.parsed(Plan::Main(file));
        let nearby = self.includer(file, Reach::Nearby(&book));
        if nearby.0.is_none() && book.has_links_out() {
            self.includer(file, Reach::Everywhere)
        } else {
            nearby
        }
    }

    fn includer(&mut self, file: FileId, reach: Reach<'_>) -> Includers {
        let holds = |book: &&Arc<Book>| {
            book.main_file() != file && !book.is_alone() && book.contains_whole(file)
        };
        if let Some(book) = self.books.values().find(holds) {
            return (Some(book.clone()), None);
        }
        let library = self.library;
        let setup = self.library.setup_for(file);
        let search = match reach {
            Reach::Nearby(own) => {
                let is_part = |&part: &FileId| part != file && own.contains_whole(part);
                let parts = own.content_files().into_iter().filter(is_part);
                Search::nearby(library, &setup, file).with_parts(parts)
            }
            Reach::Everywhere => Search::everywhere(library, &setup, file),
        };
        let search = if self.has_doctype(file) { search.for_document() } else { search };
        let mut found = None;
        let mut declaring = None;
        search.run(&[file], &mut |main| {
            match (main != file && setup.sandbox.allows_as_main(library, main))
                .then(|| self.parsed(Plan::Main(main)))
            {
                Some(book) if book.contains_whole(file) => found = Some(book),
                Some(book) if declaring.is_none() && declares(&book, file) => {
                    declaring = Some(main)
                }
                _ => {}
            }
            found.is_some()
        });
        (found, declaring)
    }

    /// Whether a book's main file is, by its root, no whole document. A DOCTYPE does not make it
    /// one.
    fn is_part(&self, book: &Book) -> bool {
        let (main, Some(root)) = (book.main_file(), book.root()) else { return false };
        let is_docbook = book.dialect().is_docbook();
        let is_page = root.is("refentry")
            && book.doctype().is_none_or(|doctype| doctype.root == root.written_name());
        let is_standard = root.is("topic") || BUILT_IN[0].has_element(root.name());
        let is_whole = self.library.shape(main) == Shape::Whole || self.is_built(main);
        is_docbook && is_standard && !is_page && !is_whole && !self.library.options.strict
    }

    fn plan_for_part(&self, file: FileId) -> Plan {
        if self.has_doctype(file) { Plan::Part(file) } else { Plan::Fragment(file, None) }
    }

    /// The book that an Emacs variable in the file names.
    fn parent_document(&mut self, file: FileId) -> Option<Arc<Book>> {
        let library = self.library;
        let setup = self.library.setup_for(file);
        let text = &library.source_or_empty(file, &setup).text;
        let main = library.files.id(&project::parent_document(text, &library.folder_of(file))?);
        let usable = main != file
            && setup.sandbox.allows_as_main(library, main)
            && matches!(library.shape(main), Shape::Whole | Shape::Document);
        usable.then(|| self.parsed(Plan::Main(main)))
    }

    /// The file with the declarations of a nearby document, if that has every entity that it uses.
    fn with_nearby_entities(&mut self, file: FileId) -> Option<Arc<Book>> {
        let library = self.library;
        let setup = self.library.setup_for(file);
        let source = library.source_or_empty(file, &setup);
        let lender = Search::nearby(library, &setup, file)
            .declaring(project::first_entity_used(&source.text)?)?;
        let book = self.parsed(Plan::Fragment(file, Some(lender)));
        let is_declared = |used: &crate::tree::Occurrence<'_>| {
            used.kind != NameKind::Entity || book.dtd().entity(used.name).is_some()
        };
        let has_all = book.occurrences().all(|used| is_declared(&used));
        has_all.then_some(book)
    }

    /// No entity can hold a DOCTYPE, and no XInclude can read SGML.
    fn is_sgml_document(&self, file: FileId) -> bool {
        let source = self.library.source_or_empty(file, &self.library.setup_for(file));
        let head = Head::scan(&source.text, 0);
        let syntax = project::head::syntax_of(&source.text, &head, &self.library.files.path(file));
        head.doctype.is_some() && syntax == Syntax::Sgml
    }

    fn has_doctype(&self, file: FileId) -> bool {
        Head::scan(&self.library.source_or_empty(file, &self.library.setup_for(file)).text, 0)
            .doctype
            .is_some()
    }

    /// The book of a file that nothing includes. `likely` is the main file that it was probably
    /// written for.
    fn alone(&mut self, file: FileId, shape: Shape, likely: Option<FileId>) -> Arc<Book> {
        let library = self.library;
        let path = self.library.files.path(file);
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
        } else if library.options.strict {
            return self.parsed(Plan::Main(file));
        } else if self.has_doctype(file) {
            let book = self.parsed(Plan::Main(file));
            return if self.is_part(&book) { self.parsed(Plan::Part(file)) } else { book };
        } else if shape == Shape::Whole {
            let book = self.parsed(Plan::Main(file));
            let is_part = book.has_links_out() && book.loader().is_named_as_entity(file);
            return if is_part { self.parsed(Plan::Fragment(file, None)) } else { book };
        } else if likely.is_none()
            && let Some(book) = self.with_nearby_entities(file)
        {
            return book;
        }
        let guessed = self.parsed(Plan::Fragment(file, None));
        let lender = self.parent_document(file).or_else(|| Some(self.parsed(Plan::Main(likely?))));
        let plain_xml = !is_markup_name(&path)
            || path.extension().is_some_and(|extension| extension == "xml" || extension == "xhtml");
        match lender {
            Some(book) if guessed.dialect() != Dialect::Other || declares(&book, file) => {
                self.parsed(Plan::Fragment(file, Some(book.main_file())))
            }
            // A manual page that has all that a root needs is a document in its own right.
            _ if shape == Shape::Document
                && guessed.root().is_some_and(|root| {
                    root.is("refentry") && root.attribute("version").is_some()
                }) =>
            {
                self.parsed(Plan::Main(file))
            }
            // So is XML that is not ours.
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
