//! Telling a client that asks for it which book each buffer is in, and which of its text is
//! inactive.

use book::{Book, Dialect};
use markup::{FileId, Syntax};
use tower_lsp::lsp_types::Url;

use super::Analysis;
use crate::extensions::{InactiveRegions, Status};

#[derive(Default)]
pub(super) struct Reported {
    status: Option<Status>,
    inactive: Option<InactiveRegions>,
}

impl Analysis {
    pub fn status(&self, book: &Book, uri: &Url) -> Status {
        let main = (!book.is_alone()).then(|| book.main_file());
        Status {
            uri: uri.clone(),
            ours: book.dialect() != Dialect::Other,
            main_file: main.and_then(|main| self.view.uri(main, &book.path(main))),
            schema: book.schema_title().to_owned(),
            syntax: if book.syntax() == Syntax::Xml { "xml" } else { "sgml" }.to_owned(),
            profile: book.profile().map(str::to_owned),
            profiles: book.profiles(),
        }
    }

    fn inactive_regions(&self, book: &Book, file: FileId) -> Option<InactiveRegions> {
        let document = self.view.open.get(&file)?;
        let positions = self.view.positions(book.source(file)?);
        let ranges: Vec<_> =
            ide::inactive_spans(book, file).into_iter().map(|span| positions.range(span)).collect();
        (!ranges.is_empty()).then(|| InactiveRegions {
            uri: document.uri.clone(),
            version: document.version,
            ranges,
        })
    }

    pub(super) fn report_status(&mut self) {
        for (&file, document) in &self.view.open {
            let uri = &document.uri;
            let book = self.workspace.book(file);
            let status = || match &book {
                Some(book) => Some(self.status(book, uri)),
                None => self.translation_status(file, uri),
            };
            let status = self.abilities.status.then(status).flatten();
            let inactive = || self.inactive_regions(book.as_ref()?, file);
            let inactive = self.abilities.inactive_regions.then(inactive).flatten();
            let reported = self.reported.entry(uri.clone()).or_default();
            if status != reported.status
                && let Some(status) = &status
            {
                self.client.notify::<Status>(status.clone());
            }
            if inactive != reported.inactive {
                let none = || InactiveRegions {
                    uri: uri.clone(),
                    version: document.version,
                    ranges: Vec::new(),
                };
                self.client.notify::<InactiveRegions>(inactive.clone().unwrap_or_else(none));
            }
            *reported = Reported { status, inactive };
        }
    }
}
