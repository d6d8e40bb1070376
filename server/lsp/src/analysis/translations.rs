//! The open PO files. They are in no book, and one that translates none gets no answer at all.

use std::collections::BTreeMap;
use std::sync::Arc;

use book::{Book, Workspace};
use markup::{Diagnostic, FileId, Location, Source};
use tower_lsp::lsp_types::{Position, Url};
use translate::{Po, Translation};

use super::{Analysis, Pending};
use crate::document::Document;
use crate::extensions::Status;

/// Each open PO file, with what is known of it if it translates a book.
pub(super) type Translations = BTreeMap<FileId, Option<Analysed>>;

pub(super) struct Analysed {
    translation: Arc<Translation>,
    diagnostics: Vec<Diagnostic>,
}

/// Gives the workspace a buffer's text.
pub(super) fn set_text(workspace: &mut Workspace, file: FileId, document: &Document) {
    if translate::is_po_file(&workspace.path(file)) {
        workspace.set_foreign_text(file, String::from(&document.rope));
    } else {
        workspace.set_text(file, String::from(&document.rope));
    }
}

impl Analysis {
    /// Typing in a book does not wait for its translations. They follow when it is saved, or when
    /// they are next used.
    pub(super) fn update_translations(&mut self, pending: &Pending) {
        self.translations.retain(|file, _| self.view.open.contains_key(file));
        let is_po = |&file: &FileId| translate::is_po_file(&self.workspace.path(file));
        for file in self.view.open.keys().copied().filter(is_po).collect::<Vec<_>>() {
            if pending.loading {
                self.translations.remove(&file);
            }
            // A file with no book is not sought for again until something is saved.
            let known = self.translations.get(&file);
            if known.is_none_or(|known| known.is_some() && pending.edited.contains(&file)) {
                self.analyse_translation(file);
            }
        }
    }

    fn analyse_translation(&mut self, file: FileId) {
        let Ok(source) = self.workspace.read(file) else { return };
        let po = Po::parse(source);
        // Taken out, so that after a panic nothing of it is left.
        let previous = self.translations.remove(&file).flatten().map(|it| it.translation);
        let up_to_date = |book: &Arc<Book>| match self.is_current(book) {
            true => book.clone(),
            false => self.workspace.load(book.main_file()),
        };
        let books: Vec<_> = match &previous {
            Some(previous) => previous.sources().map(up_to_date).collect(),
            None => translate::find_books(&self.workspace, &po),
        };
        let analysed = (!books.is_empty()).then(|| {
            let translation = Arc::new(Translation::new(po, &books, previous.as_deref()));
            Analysed { diagnostics: translation.diagnostics(), translation }
        });
        self.translations.insert(file, analysed);
    }

    fn is_current(&self, book: &Book) -> bool {
        let open = self.view.open.keys().copied().filter(|&file| book.is_declaration_file(file));
        book.content_files().into_iter().chain(open).all(|file| {
            let texts = book.source(file).zip(self.workspace.read(file).ok());
            texts.is_some_and(|(old, now)| Arc::ptr_eq(&old, &now))
        })
    }

    fn known_translation(&self, uri: &Url) -> Option<&Arc<Translation>> {
        let (file, _) = self.buffers.get(uri)?;
        Some(&self.translations.get(file)?.as_ref()?.translation)
    }

    /// `None` if this is not an open PO file of a book.
    pub fn translation(&mut self, uri: &Url) -> Option<Arc<Translation>> {
        let known = self.known_translation(uri)?;
        if !known.sources().all(|book| self.is_current(book)) {
            self.analyse_translation(known.po().source().file);
            self.publish_diagnostics();
        }
        self.known_translation(uri).cloned()
    }

    pub(super) fn translation_diagnostics(&self, file: FileId) -> &[Diagnostic] {
        self.translations.get(&file).and_then(Option::as_ref).map_or(&[], |it| &it.diagnostics)
    }

    /// The status of a PO file is that of its first book.
    pub(super) fn translation_status(&self, file: FileId, uri: &Url) -> Option<Status> {
        let analysed = self.translations.get(&file)?.as_ref();
        Some(match analysed.and_then(|it| it.translation.sources().next()) {
            Some(book) => self.status(book, uri),
            None => Status {
                uri: uri.clone(),
                ours: false,
                main_file: None,
                schema: String::new(),
                syntax: "xml".to_owned(),
                profile: None,
                profiles: Vec::new(),
            },
        })
    }

    /// Shows the translated book in the preview, at the message that `position` is in or else at
    /// the last one shown. False if `uri` is not the PO file of a book.
    pub fn preview_translation(&self, uri: &Url, position: Option<Position>) -> bool {
        let Some(translation) = self.known_translation(uri) else { return false };
        let positions = self.view.positions(translation.po().source().clone());
        let shown = translation.preview(position.map(|position| positions.offset(position)));
        if let Some((preview, (book, offset))) = self.preview.as_ref().zip(shown) {
            let main = book.main_file();
            match offset {
                Some(offset) => preview.cursor(book, main, offset),
                None if self.attention.follows_edits() => preview.show(book, main),
                None => preview.refresh(book, main),
            }
        }
        true
    }

    /// A place in the previewed book, as one in the file that the writer has. For a translated
    /// book, that is the PO file.
    pub fn place_in_editor(
        &self,
        source: Arc<Source>,
        offset: usize,
    ) -> Option<(Arc<Source>, usize)> {
        let Some(translation) = self.attention.file().and_then(|uri| self.known_translation(uri))
        else {
            return Some((source, offset));
        };
        let message = translation.message_at(Location::new(source.file, offset, offset))?;
        Some((translation.po().source().clone(), message.start as usize))
    }
}
