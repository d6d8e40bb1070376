//! What most features are given.

use book::Book;
use grammar::{Cursor, SyntaxTree};
use markup::{FileId, Syntax};

/// One file of a book, with the syntax tree of its text.
#[derive(Clone, Copy)]
pub struct Parsed<'a> {
    pub book: &'a Book,
    pub file: FileId,
    pub text: &'a str,
    pub tree: &'a SyntaxTree,
}

impl Parsed<'_> {
    pub(crate) fn cursor(&self, offset: usize) -> Cursor {
        self.tree.cursor(self.text, offset)
    }

    /// What the character after `offset` is part of, if a caret there is in plain text: a pointer
    /// or a block cursor on a `<` or `&` means that markup.
    pub(crate) fn pointed(&self, offset: usize) -> Cursor {
        match self.cursor(offset) {
            Cursor::Text { .. } if self.text[offset..].starts_with(['<', '&', '%']) => {
                self.cursor(offset + 1)
            }
            cursor => cursor,
        }
    }

    pub(crate) fn is_sgml(&self) -> bool {
        self.book.syntax() == Syntax::Sgml
    }

    /// An element's or attribute's name as the schema has it.
    pub(crate) fn fold(&self, name: &str) -> String {
        if self.is_sgml() { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    /// The schema's element for a name as it is written, with whatever prefix.
    pub(crate) fn element(&self, written: &str) -> Option<schema::ElementId> {
        let exact = self.book.element_named(&self.fold(written));
        if exact.is_some() || self.book.dialect() != book::Dialect::DocBook5 {
            return exact;
        }
        let (_, local) = written.split_once(':')?;
        self.book.element_named(local)
    }
}
