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
}

impl Found {
    pub fn new(book: &Book, shape: Shape) -> Found {
        let has_links_out = book.has_links_out();
        Found { plan: book.context.plan, shape, top: Top::of(book), has_links_out }
    }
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
    /// Why an open file's book must be sought again, if it must.
    pub(super) fn needs_rediscovery(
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
        let has_new_shape = is_edited && self.library.shape(file) != found.shape;
        if has_new_shape || Top::of(book) != found.top {
            return Some("a DOCTYPE or root changed");
        }
        // The includer of a whole book is sought far away only once a link leads out of the book.
        let has_first_link_out = !found.has_links_out && book.has_links_out();
        if has_first_link_out && self.library.shape(found.plan.file()) == Shape::Whole {
            return Some("a link now leads out of it");
        }
        if found.plan.file() != file {
            return None;
        }
        let includes_it = |other: &Book| other.main_file() != file && other.contains_whole(file);
        if disk_changed && (found.shape != Shape::Whole || book.has_links_out()) {
            Some("a file that includes it may have come")
        } else if self.books.values().any(|other| includes_it(other)) {
            Some("another book now includes it")
        } else {
            None
        }
    }
}
