//! Who else uses an entity that is declared in a file of entities.
//!
//! A book may reach that file by a catalog or a search path, so that no search for the file's name
//! would find the book. But the book does spell the entity's name.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use book::Book;
use markup::{FileId, Location};

use crate::names::SymbolKind;
use crate::references::Mention;
use crate::symbol::Symbol;

pub struct Users {
    pub books: Vec<Arc<Book>>,
    /// References in files that are in no book, if no other declaration could be meant.
    pub strays: Vec<Mention>,
}

/// `found` has the entity's mentions in `book`.
pub fn of(
    book: &Book,
    entity: &Symbol,
    found: &BTreeMap<Location, Mention>,
    books_with: &dyn Fn(&[FileId]) -> Vec<Arc<Book>>,
) -> Users {
    let mut files = book.files_naming_entity(&entity.name);
    let all = books_with(&files);
    files.retain(|&file| !all.iter().any(|other| other.has_content_in(file)));

    let definitions = found.values().filter(|mention| mention.defines);
    let declaring: BTreeSet<_> = definitions.map(|mention| mention.location.file).collect();
    let loads_it = |other: &Arc<Book>| declaring.iter().any(|&file| other.contains(file));
    let (books, others): (Vec<_>, Vec<_>) = all.into_iter().partition(loads_it);

    let loose = book.entity_mentions_in(&files, &entity.name);
    let has_namesake = others.iter().any(|other| entity.entity(other, other.main_file()).is_some())
        || loose.iter().any(|(at, defines)| *defines && !declaring.contains(&at.file));
    if entity.kind != SymbolKind::Entity || has_namesake {
        return Users { books, strays: Vec::new() };
    }
    let mention = |(location, defines)| Mention { location, defines, indirect: false };
    Users { books, strays: loose.into_iter().map(mention).collect() }
}
