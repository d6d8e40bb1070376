//! What a book would be after edits, so that a fix or the formatter can check its own work.

use std::sync::Arc;

use markup::{Edit, FileId};

use crate::book::Book;

impl Book {
    /// A copy with these edits made, and with the `created` files. The workspace is not changed. It
    /// costs what a keystroke does, unless declarations change. `None` if the edits overlap or do
    /// not fit.
    pub fn after(&self, edits: &[Edit], created: &[(FileId, String)]) -> Option<Book> {
        let mut changed: Vec<FileId> = edits.iter().map(|edit| edit.location.file).collect();
        changed.sort_unstable();
        changed.dedup();
        let library = self.context.library.fork();
        for &file in &changed {
            library
                .files
                .set_buffer(file, Some(Edit::apply(edits, file, &self.source(file)?.text)?));
        }
        for (file, text) in created {
            library.files.set_buffer(*file, Some(text.clone()));
            changed.push(*file);
        }
        library.prologs.forget_absent(&changed);
        let mut book = self.clone();
        book.context.library = Arc::new(library);
        book.update(&changed);
        Some(book)
    }
}

#[cfg(test)]
mod tests {
    use markup::Edit;

    use crate::fixture::Fixture;

    #[test]
    fn a_trial_leaves_the_workspace_alone() {
        let fixture = Fixture::new("<!DOCTYPE para $DOCTYPE><para>$0</para>");
        let trial =
            fixture.book().after(&[Edit::insert(fixture.file, fixture.cursor, "&")], &[]).unwrap();
        assert_eq!(trial.diagnostics().len(), 1);
        assert!(fixture.text(fixture.file).ends_with("<para></para>"));
        assert_eq!(fixture.diagnostics(), "");
    }
}
