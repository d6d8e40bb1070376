//! Going on after a panic in the analysis.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use book::Workspace;
use tower_lsp::lsp_types::MessageType;

use super::Analysis;
use crate::document::Document;
use crate::uris::path_of;

impl Analysis {
    /// Starts afresh, as the workspace may be half updated. A buffer that panics again is left out
    /// until its next edit.
    pub(super) fn recover(&mut self) {
        let mut sound: Vec<Document> = self.view.open.values().cloned().collect();
        let mut failed = Vec::new();
        self.workspace = loop {
            match self.rebuilt(&sound) {
                Ok(workspace) => break workspace,
                Err(culprit) => failed.push(sound.remove(culprit).uri.to_string()),
            }
        };
        // The new workspace numbers files anew.
        let number = |document: &Document| self.workspace.file_id(&path_of(&document.uri));
        self.buffers.values_mut().for_each(|(file, document)| *file = number(document));
        let open =
            self.view.open.values().map(|document| (number(document), document.clone())).collect();
        Arc::make_mut(&mut self.view).open = open;
        self.slow.clear();
        self.translations.clear();
        self.timers.forget_files();
        self.disk_watch.forget_files();
        catch_unwind(AssertUnwindSafe(|| self.analyse(&super::Pending::default()))).ok();
        if !failed.is_empty() && !std::mem::replace(&mut self.failing, true) {
            let message = format!(
                "docbook-ls failed on {}, and will try again at the next edit.",
                failed.join(", ")
            );
            self.client.show_message(MessageType::ERROR, message);
        }
    }

    /// Fails with the index of the first document that panics.
    fn rebuilt(&self, documents: &[Document]) -> Result<Workspace, usize> {
        let mut workspace = Workspace::new(self.disk.clone(), self.config.options());
        for (index, document) in documents.iter().enumerate() {
            let add = || {
                let file = workspace.file_id(&path_of(&document.uri));
                super::translations::set_text(&mut workspace, file, document);
                workspace.update();
                workspace.diagnostics();
            };
            catch_unwind(AssertUnwindSafe(add)).map_err(|_| index)?;
        }
        Ok(workspace)
    }
}
