//! Keeping the live preview up with the analysis.

use book::Dialect;

use super::Analysis;

impl Analysis {
    pub fn preview_options(&self) -> preview::Options {
        let settings = &self.config.settings;
        preview::Options {
            remote_images: settings.remote_images,
            allowed_hosts: settings.proxy_hosts.clone(),
        }
    }

    pub(super) fn configure_preview(&self) {
        if let Some(preview) = &self.preview {
            preview.set_options(self.preview_options());
        }
    }

    pub(super) fn update_preview(&self) {
        let active =
            self.view.open.iter().find(|(_, document)| Some(&document.uri) == self.active.as_ref());
        if let (Some(preview), Some((&file, _))) = (&self.preview, active)
            && let Some(book) =
                self.workspace.book(file).filter(|book| book.dialect() != Dialect::Other)
        {
            preview.show(book, file);
        }
    }
}
