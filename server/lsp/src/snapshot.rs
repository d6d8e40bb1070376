//! An open file and its book, as they were when a request came.

use std::sync::Arc;

use book::Book;
use markup::{Diagnostic, Edit, FileId, Location, Source};
use tower_lsp::lsp_types::{self as lsp, *};

use crate::abilities::Abilities;
use crate::document::Document;
use crate::positions::Positions;
use crate::uris::ClientView;

pub struct Snapshot {
    pub book: Arc<Book>,
    pub file: FileId,
    pub document: Document,
    /// For this file.
    pub positions: Positions,
    pub view: Arc<ClientView>,
    pub abilities: Abilities,
    /// What the slow checks last found in this file.
    pub slow_diagnostics: Arc<Vec<Diagnostic>>,
}

impl Snapshot {
    /// The file with its syntax tree, which this brings up to date.
    pub fn parsed(&self) -> ide::Parsed<'_> {
        ide::Parsed {
            book: &self.book,
            file: self.file,
            text: &self.positions.source.text,
            tree: self.document.syntax.get(),
        }
    }

    pub fn location(&self, location: Location) -> Option<lsp::Location> {
        self.view.location(&self.book, location)
    }

    /// `source_of` gives the text that a file's edits refer to. `None` if a file cannot be named or
    /// read, as half of an edit is worse than none.
    pub fn workspace_edit(
        &self,
        edits: Vec<Edit>,
        source_of: impl Fn(FileId) -> Option<Arc<Source>>,
    ) -> Option<WorkspaceEdit> {
        self.view.workspace_edit(edits, self.abilities.edit_form, |file| {
            Some((source_of(file)?, self.book.path(file)))
        })
    }
}
