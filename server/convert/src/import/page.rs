//! HTML, and where in the source each part of it comes from.

use markup::xml::write::push_text;

#[derive(Default)]
pub(super) struct Page {
    pub html: String,
    /// Offsets in the HTML and in the source, in order. `None` if the HTML is the source.
    origins: Option<Vec<(usize, usize)>>,
}

impl Page {
    pub fn of_html(html: &str) -> Page {
        Page { html: html.to_owned(), origins: None }
    }

    /// What is written next comes from this offset of the source.
    pub fn mark(&mut self, origin: usize) {
        self.origins.get_or_insert_default().push((self.html.len(), origin));
    }

    pub fn origin(&self, offset: usize) -> usize {
        let Some(origins) = &self.origins else { return offset };
        let before = &origins[..origins.partition_point(|&(written, _)| written <= offset)];
        before.last().map_or(0, |&(_, origin)| origin)
    }

    pub fn push_text(&mut self, text: &str) {
        push_text(&mut self.html, text);
    }
}
