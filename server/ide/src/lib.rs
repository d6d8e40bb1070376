//! Editor features as plain functions of a book and an offset. This crate knows no protocol and no disk.

mod completion;
mod definition;
mod descriptions;
mod dormant;
mod folding;
mod hints;
mod hover;
mod inactive;
mod insertion;
mod links;
mod meanings;
mod outline;
mod prose;
mod references;
mod rename;
mod selection;
mod symbol;
mod tags;
mod target;
#[cfg(test)]
mod testing;

use book::Book;
use grammar::{Cursor, SyntaxTree};
use markup::{FileId, Syntax};

pub use completion::{Completions, Item, ItemKind, complete};
pub use definition::definition;
pub use folding::{Fold, folds};
pub use hints::link_texts;
pub use hover::hover;
pub use inactive::inactive_spans;
pub use insertion::Insertion;
pub use links::{Destination, links};
pub use meanings::{Meaning, meanings};
pub use outline::{Found, Heading, HeadingKind, outline, search};
pub use prose::Prose;
pub use references::{Mention, highlights, reference_counts, references};
pub use rename::{Renamed, prepare_rename, rename};
pub use selection::selections;
pub use tags::{close_tag, tag_names};

/// One file of a book, with the syntax tree of its text.
#[derive(Clone, Copy)]
pub struct Parsed<'a> {
    pub book: &'a Book,
    pub file: FileId,
    pub text: &'a str,
    pub tree: &'a SyntaxTree,
}

impl Parsed<'_> {
    fn cursor(&self, offset: usize) -> Cursor {
        self.tree.cursor(self.text, offset)
    }

    /// What the character after `offset` is part of, if a caret there is in plain text: a pointer or a block cursor
    /// on a `<` or `&` means that markup.
    fn pointed(&self, offset: usize) -> Cursor {
        match self.cursor(offset) {
            Cursor::Text { .. } if self.text[offset..].starts_with(['<', '&', '%']) => {
                self.cursor(offset + 1)
            }
            cursor => cursor,
        }
    }

    fn is_sgml(&self) -> bool {
        self.book.syntax() == Syntax::Sgml
    }

    /// An element's or attribute's name as the schema has it.
    fn fold(&self, name: &str) -> String {
        if self.is_sgml() { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    /// The schema's element for a name as it is written, with whatever prefix.
    fn element(&self, written: &str) -> Option<schema::ElementId> {
        let local =
            || written.split_once(':').filter(|_| self.book.dialect() == book::Dialect::DocBook5);
        self.book.element_named(&self.fold(written)).or_else(|| self.book.element_named(local()?.1))
    }
}
