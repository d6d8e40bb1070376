//! An open file and its book, as they were when a request came.

use std::sync::Arc;

use book::Book;
use markup::{Edit, FileId, Location, Source};
use tower_lsp::lsp_types::{self as lsp, *};

use crate::capabilities::Abilities;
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

    /// `source_of` gives the text that a file's edits refer to. `None` if a file cannot be named or read, as half
    /// of an edit is worse than none.
    pub fn workspace_edit(
        &self,
        mut edits: Vec<Edit>,
        source_of: impl Fn(FileId) -> Option<Arc<Source>>,
    ) -> Option<WorkspaceEdit> {
        edits.sort_by_key(|edit| edit.location);
        let mut files = Vec::new();
        for edits in edits.chunk_by(|a, b| a.location.file == b.location.file) {
            let file = edits[0].location.file;
            let positions = self.view.positions(source_of(file)?);
            let convert = |edit: &Edit| TextEdit::new(positions.range(edit.location.span), edit.text.clone());
            let (uri, version) =
                (self.view.uri(file, &self.book.path(file))?, self.view.open.get(&file).map(|open| open.version));
            files.push((
                OptionalVersionedTextDocumentIdentifier { uri, version },
                edits.iter().map(convert).collect::<Vec<_>>(),
            ));
        }
        if !self.abilities.versioned_edits {
            return Some(WorkspaceEdit::new(files.into_iter().map(|(file, edits)| (file.uri, edits)).collect()));
        }
        let versioned = files.into_iter().map(|(text_document, edits)| TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        Some(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..Default::default()
        })
    }
}
