//! Proofreading, which a project turns on in `[proofread]`: spelling, and the rules of a style
//! guide.

mod dictionary;
mod english;
mod freebsd;
mod ldp;
mod letters;
mod lexicon;
mod prose;
mod slips;
mod spelling;
#[cfg(test)]
mod testing;
mod usage;
mod word_list;

use std::sync::Arc;

use book::config::Preset;
use book::{Book, Dialect};
use markup::{Code, Diagnostic, Edit, FileId};

use lexicon::Lexicon;
use usage::{FileWords, Usage};
pub use word_list::{Addition, add_word};

/// It keeps the dictionaries and the words that it has read, so one should serve a whole run.
#[derive(Default)]
pub struct Proofreader {
    dictionaries: dictionary::Dictionaries,
    words: usage::Cache,
}

/// A way to mend what proofreading found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    pub title: String,
    pub edit: Edit,
}

pub fn is_on(book: &Book) -> bool {
    let settings = &book.config().proofread;
    (settings.spelling || settings.style.is_some()) && book.dialect() != Dialect::Other
}

impl Proofreader {
    /// What is found in one file, in order and with the configured severities.
    pub fn check(&self, book: &Book, file: FileId) -> Vec<Diagnostic> {
        if !is_on(book) || !book.has_content_in(file) {
            return Vec::new();
        }
        let words = self.words_of(book);
        self.check_file(book, file, &Lexicon::new(book, Usage::new(&words)))
    }

    /// As [`Proofreader::check`] for every file of a book, whose words are gathered only once.
    pub fn check_book(&self, book: &Book) -> Vec<Diagnostic> {
        if !is_on(book) {
            return Vec::new();
        }
        let words = self.words_of(book);
        let lexicon = Lexicon::new(book, Usage::new(&words));
        let own = book.content_files().into_iter().filter(|&file| book.has_content_in(file));
        own.flat_map(|file| self.check_file(book, file, &lexicon)).collect()
    }

    fn words_of(&self, book: &Book) -> Vec<Arc<FileWords>> {
        if book.config().proofread.spelling { self.words.words_of(book) } else { Vec::new() }
    }

    fn check_file(&self, book: &Book, file: FileId, lexicon: &Lexicon<'_>) -> Vec<Diagnostic> {
        let Some(source) = book.source(file) else {
            return Vec::new();
        };
        let settings = &book.config().proofread;
        let prose = prose::read(book, &source);
        let mut found = Vec::new();
        if settings.spelling {
            spelling::check(&self.dictionaries, lexicon, book, &prose, &mut found);
        }
        match settings.style {
            Some(Preset::Freebsd) => freebsd::check(book, &prose, &mut found),
            Some(Preset::Ldp) => ldp::check(book, file, &mut found),
            None => {}
        }
        let mut found: Vec<_> =
            found.into_iter().filter_map(|diagnostic| book.config().adjust(diagnostic)).collect();
        found.sort_unstable();
        found
    }

    /// The corrections for one of [`Proofreader::check`]'s diagnostics. Those for spelling take
    /// some milliseconds.
    pub fn corrections(&self, book: &Book, diagnostic: &Diagnostic) -> Vec<Correction> {
        let texts = match diagnostic.code {
            Code::Spelling => spelling::suggestions(&self.dictionaries, book, diagnostic.location)
                .unwrap_or_default(),
            _ => diagnostic.suggestion.iter().cloned().collect(),
        };
        let correction = |text: String| Correction {
            title: if text.is_empty() {
                "Delete it".to_owned()
            } else {
                format!("Change to {text}")
            },
            edit: Edit::replace(diagnostic.location, text),
        };
        texts.into_iter().map(correction).collect()
    }
}

/// The word that a diagnostic of spelling is about, with its references replaced.
pub fn misspelt_word(book: &Book, diagnostic: &Diagnostic) -> Option<String> {
    (diagnostic.code == Code::Spelling).then(|| spelling::word_at(book, diagnostic.location))?
}
