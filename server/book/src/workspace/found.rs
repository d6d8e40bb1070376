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
    has_links_out: bool,
    is_included: bool,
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
        let mut has_sought = false;
        for (file, found) in self.open.clone() {
            let is_edited = changed.contains(&file);
            let reason = match found {
                Some(found) => self.needs_rediscovery(file, &found, is_edited, disk_changed),
                None => Some("it was opened"),
            };
            let Some(reason) = reason else { continue };
            tracing::debug!("seeking the book of {}, because {reason}", self.path(file).display());
            self.find_book(file);
            has_sought = true;
        }
        has_sought
    }

    fn find_book(&mut self, file: FileId) {
        let book = self.load(file);
        let found = Found {
            plan: book.context.plan,
            shape: self.library.shape(file),
            top: Top::of(&book),
            has_links_out: book.has_links_out(),
            is_included: self.is_included(book.context.plan.file()),
        };
        self.books.insert(found.plan, book);
        self.open.insert(file, Some(found));
    }

    /// Whether another book in use has the whole of a main file.
    fn is_included(&self, main: FileId) -> bool {
        self.books.values().any(|other| other.main_file() != main && other.contains_whole(main))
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
        // The includer of a whole book is sought far away only if a link leads out of the book.
        let is_whole = || self.library.shape(main) == Shape::Whole;
        if has_new_shape || Top::of(book) != found.top {
            Some("a DOCTYPE or root changed")
        } else if !found.has_links_out && book.has_links_out() && is_whole() {
            Some("a link now leads out of its book")
        } else if disk_changed && (book.has_links_out() || !is_whole()) {
            Some("a file that includes it may have come")
        } else if !found.is_included && self.is_included(main) {
            Some("another book now includes it")
        } else {
            None
        }
    }
}
