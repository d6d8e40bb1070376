//! Which file the writer is in. The preview shows that one, whichever others an edit touches.

use std::collections::HashSet;

use tower_lsp::lsp_types::{DocumentChangeOperation, DocumentChanges, Url, WorkspaceEdit};

#[derive(Default)]
pub struct Attention {
    file: Option<Url>,
    /// The client says where its cursor is, so nothing need be guessed from edits.
    reports_cursor: bool,
    /// The files that the client has yet to change for an edit of ours, such as a rename.
    awaited: HashSet<Url>,
    is_last_change_typed: bool,
}

impl Attention {
    pub fn file(&self) -> Option<&Url> {
        self.file.as_ref()
    }

    /// Whether the last change is the best sign of where the writer is.
    pub fn follows_edits(&self) -> bool {
        !self.reports_cursor && self.is_last_change_typed
    }

    pub fn turn_to(&mut self, uri: Url) {
        self.file = Some(uri);
    }

    pub fn note_cursor_report(&mut self) {
        self.reports_cursor = true;
    }

    pub fn note_open(&mut self, uri: &Url) {
        if !self.reports_cursor && !self.awaited.contains(uri) {
            self.file = Some(uri.clone());
        }
    }

    pub fn note_change(&mut self, uri: &Url) {
        self.is_last_change_typed = !self.awaited.remove(uri);
        if self.follows_edits() {
            self.file = Some(uri.clone());
            self.awaited.clear();
        }
    }

    pub fn await_edit(&mut self, edit: &WorkspaceEdit) {
        self.awaited = edit.changes.iter().flat_map(|changes| changes.keys().cloned()).collect();
        let edited = match &edit.document_changes {
            None => Vec::new(),
            Some(DocumentChanges::Edits(edits)) => edits.iter().collect(),
            Some(DocumentChanges::Operations(operations)) => operations
                .iter()
                .filter_map(|operation| match operation {
                    DocumentChangeOperation::Edit(edit) => Some(edit),
                    DocumentChangeOperation::Op(_) => None,
                })
                .collect(),
        };
        self.awaited.extend(edited.into_iter().map(|edit| edit.text_document.uri.clone()));
    }
}
