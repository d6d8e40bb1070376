//! Keeping the live preview up with the analysis.

use std::sync::Arc;

use book::Dialect;
use markup::Source;

use super::Analysis;
use crate::extensions::Scroll;

impl Analysis {
    pub fn preview_options(&self) -> preview::Options {
        let settings = &self.config.settings;
        preview::Options {
            remote_images: settings.remote_images,
            allowed_hosts: settings.proxy_hosts.clone(),
        }
    }

    pub fn configure_preview(&self) {
        let Some(preview) = &self.preview else { return };
        preview.set_options(self.preview_options());
        if self.abilities.scroll && self.config.settings.scroll_editor {
            let queue = self.queue.clone();
            preview.report_scrolling(move |source, offset| {
                queue.post(move |analysis| analysis.scroll_editor(source, offset));
            });
        } else {
            preview.ignore_scrolling();
        }
    }

    fn scroll_editor(&self, source: Arc<Source>, offset: usize) {
        let Some((source, offset)) = self.place_in_editor(source, offset) else { return };
        if let Some(document) = self.view.open.get(&source.file) {
            let line = self.view.positions(source).position(offset).line;
            self.client.notify::<Scroll>(Scroll { uri: document.uri.clone(), line });
        }
    }

    pub(super) fn update_preview(&self) {
        if self.attention.file().is_some_and(|uri| self.preview_translation(uri, None)) {
            return;
        }
        let active = self
            .view
            .open
            .iter()
            .find(|(_, document)| Some(&document.uri) == self.attention.file());
        if let (Some(preview), Some((&file, _))) = (&self.preview, active)
            && let Some(book) =
                self.workspace.book(file).filter(|book| book.dialect() != Dialect::Other)
        {
            if self.attention.follows_edits() {
                preview.show(book, file);
            } else {
                preview.refresh(book, file);
            }
        }
    }
}
