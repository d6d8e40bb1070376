//! What the choice of an open file's book rested on, and when it must be made again.

use markup::FileId;
use project::Shape;
use smol_str::SmolStr;

use super::Workspace;
use crate::book::Book;
use crate::prolog::{Dialect, Plan};

/// An open file's book, and how the two looked when it was found.
#[derive(Clone)]
pub(super) struct Found {
    pub plan: Plan,
    shape: Shape,
    top: Top,
    /// The whole repository was searched, and the disk has not changed since.
    has_searched_far: bool,
    /// The other books that had its main file, and were passed over.
    includers: Vec<Plan>,
}

/// Where nothing includes a file, these tell a document from a part of one, and from other XML.
#[derive(Clone, PartialEq, Eq)]
struct Top {
    doctype_name: Option<SmolStr>,
    root_name: Option<SmolStr>,
    has_version: bool,
    dialect: Dialect,
}

impl Top {
    fn of(book: &Book) -> Top {
        let root = book.root();
        Top {
            doctype_name: book.doctype().map(|doctype| doctype.root.clone()),
            root_name: root.map(|root| root.written_name().into()),
            has_version: root.is_some_and(|root| root.attribute("version").is_some()),
            dialect: book.dialect(),
        }
    }
}

impl Workspace {
    /// Gives a book to each open file that lacks one, or may have another now. True if any did.
    pub(super) fn find_books(&mut self, changed: &[FileId], disk_changed: bool) -> bool {
        if disk_changed {
            self.open.values_mut().flatten().for_each(|found| found.has_searched_far = false);
        }
        let mut has_sought = false;
        for (file, found) in self.open.clone() {
            let is_edited = changed.contains(&file);
            let reason = match found {
                Some(found) => self.needs_rediscovery(file, &found, is_edited, disk_changed),
                None => Some("it was opened"),
            };
            let Some(reason) = reason else { continue };
            self.find_book(file, reason);
            has_sought = true;
        }
        has_sought
    }

    /// Searches the whole repository for the includers of books whose links have come to lead out
    /// of them. True if one was found, so that an update is due.
    ///
    /// Every half-typed link leads out, and the search may take many frames. So with
    /// [`Options::index_in_background`](project::Options) it is left to the caller, for a pause.
    pub fn search_far(&mut self) -> bool {
        let awaits_update = !self.changed.is_empty();
        if awaits_update {
            return false;
        }
        let is_due = |found: &Found| {
            !found.has_searched_far
                && self.books.get(&found.plan).is_some_and(|book| book.has_links_out())
                && self.is_whole(found.plan.file())
        };
        let all = self.open.iter().filter_map(|(&file, found)| Some((file, found.as_ref()?)));
        let due: Vec<_> = all
            .filter(|(_, found)| is_due(found))
            .map(|(file, found)| (file, found.plan))
            .collect();
        let mut has_found = false;
        for (file, plan) in due {
            has_found |= self.find_book(file, "a link leads out of its book") != plan;
        }
        self.passed_over.clear();
        has_found
    }

    fn is_whole(&self, main: FileId) -> bool {
        self.library.shape(main) == Shape::Whole
    }

    fn find_book(&mut self, file: FileId, reason: &str) -> Plan {
        tracing::debug!("seeking the book of {}, because {reason}", self.path(file).display());
        let book = self.load(file);
        let plan = book.context.plan;
        let found = Found {
            plan,
            shape: self.library.shape(file),
            top: Top::of(&book),
            has_searched_far: book.has_links_out(),
            includers: self.includers_of(plan.file()).collect(),
        };
        self.books.insert(plan, book);
        self.open.insert(file, Some(found));
        plan
    }

    /// The other books in use that have the whole of a main file.
    fn includers_of(&self, main: FileId) -> impl Iterator<Item = Plan> {
        let includes_it =
            move |other: &Book| other.main_file() != main && other.contains_whole(main);
        self.books.iter().filter(move |(_, other)| includes_it(other)).map(|(&plan, _)| plan)
    }

    /// Why an open file's book must be sought again, if it must.
    fn needs_rediscovery(
        &self,
        file: FileId,
        found: &Found,
        is_edited: bool,
        disk_changed: bool,
    ) -> Option<&'static str> {
        let Some(book) = self.books.get(&found.plan).filter(|book| book.contains_whole(file))
        else {
            return Some("its book no longer has it");
        };
        let main = found.plan.file();
        let has_new_shape = is_edited && self.library.shape(file) != found.shape;
        if has_new_shape || Top::of(book) != found.top {
            Some("a DOCTYPE or root changed")
        } else if disk_changed && !self.is_whole(main) {
            Some("a file that includes it may have come")
        } else if self.includers_of(main).any(|plan| !found.includers.contains(&plan)) {
            Some("another book now includes it")
        } else {
            None
        }
    }
}
