//! Renaming an id or entity in every book that shares its files.

mod element;
#[cfg(test)]
mod tests;
mod users;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use book::{Book, Dialect};
use markup::{Edit, FileId, Location, Span, Syntax, chars, wording};

use crate::dormant;
use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::references::{Mention, mentions, mentions_elsewhere};
use crate::symbol::{PREDEFINED, Symbol, symbol_at};
use crate::target::{file_name, place};

pub struct Renamed {
    pub edits: Vec<Edit>,
    /// Names the references that are left as they are.
    pub warning: Option<String>,
}

/// The name under the cursor, or why it cannot be renamed. `None` if there is none.
pub fn prepare_rename(parsed: &Parsed<'_>, offset: usize) -> Option<Result<Span, String>> {
    let Some((symbol, span)) = symbol_at(parsed, offset) else {
        return element::name_at(parsed, offset).map(Ok);
    };
    Some(check_old_name(parsed, &symbol, span).map(|()| span))
}

/// `books_with` gives every book that has any of some files.
pub fn rename(
    parsed: &Parsed<'_>,
    offset: usize,
    new_name: &str,
    books_with: &dyn Fn(&[FileId]) -> Vec<Arc<Book>>,
) -> Result<Renamed, String> {
    let Some((symbol, span)) = symbol_at(parsed, offset) else {
        return element::rename(parsed, offset, new_name)
            .map(|edits| Renamed { edits, warning: None });
    };
    check_old_name(parsed, &symbol, span)?;
    let new = Symbol { name: new_name.to_owned(), ..symbol };
    let mut found = BTreeMap::new();
    let mut tokens = dormant::Tokens::default();
    gather(parsed.book, &symbol, &new, &mut tokens, &mut found)?;
    gather_elsewhere(parsed.book, &symbol, &new, &mut found)?;
    let mut searched = BTreeSet::new();
    let mut mains = BTreeSet::from([parsed.book.main_file()]);
    let is_in_shared_file = |at: &Location| parsed.book.is_declaration_file(at.file);
    let mut strays = Vec::new();
    if symbol.kind != SymbolKind::Id && found.keys().any(is_in_shared_file) {
        let users = users::of(parsed.book, &symbol, &found, books_with);
        for book in users.books.iter().filter(|book| mains.insert(book.main_file())) {
            gather(book, &symbol, &new, &mut tokens, &mut found)?;
        }
        strays = users.strays;
    }
    // Another book may have the name in files of its own, which a third one shares.
    loop {
        let files: Vec<_> = [parsed.file]
            .into_iter()
            .chain(found.keys().map(|at| at.file))
            .filter(|file| searched.insert(*file))
            .collect();
        if files.is_empty() {
            break;
        }
        for book in books_with(&files).iter().filter(|book| mains.insert(book.main_file())) {
            gather(book, &symbol, &new, &mut tokens, &mut found)?;
        }
    }
    check_encodings(parsed.book, &strays, &new)?;
    found.extend(strays.into_iter().map(|mention| (mention.location, mention)));
    let (left, direct): (Vec<Mention>, _) =
        found.into_values().partition(|mention| mention.indirect);
    let places = left.iter().map(|mention| place(parsed.book, mention.location));
    let warning = (!left.is_empty()).then(|| {
        let places = places.collect::<Vec<_>>().join(", ");
        format!(
            "`{}` is not renamed where it comes from an entity or a default: {places}.",
            symbol.name
        )
    });
    Ok(Renamed {
        edits: direct
            .into_iter()
            .map(|mention| rewrite(parsed.book, mention.location, new_name))
            .collect(),
        warning,
    })
}

/// SGML lets a value go without quotes only while it is a name token, which a LinuxDoc label need
/// not be.
fn rewrite(book: &Book, location: Location, name: &str) -> Edit {
    let is_token = name.chars().all(|c| c.is_ascii_alphanumeric() || ".-".contains(c));
    let is_bare = || {
        book.read_text(location.file).is_ok_and(|source| {
            source
                .text
                .get(..location.span.start as usize)
                .is_some_and(|before| before.trim_end().ends_with('='))
        })
    };
    Edit::replace(
        location,
        if !is_token && book.syntax() == Syntax::Sgml && is_bare() {
            format!("\"{name}\"")
        } else {
            name.to_owned()
        },
    )
}

fn check_old_name(parsed: &Parsed<'_>, symbol: &Symbol, span: Span) -> Result<(), String> {
    let book = parsed.book;
    let name = wording::excerpt(&symbol.name);
    let is_standard = match symbol.entity(book, parsed.file) {
        Some(entity) => entity.declared.is_none_or(|declared| book.is_system_file(declared.file)),
        None => {
            symbol.kind == SymbolKind::Entity
                && PREDEFINED.iter().any(|(known, _)| *known == symbol.name)
        }
    };
    if book.config().entities.values.iter().any(|(set, _)| *set == symbol.name)
        && symbol.kind == SymbolKind::Entity
    {
        Err(format!("`{name}` is set in the configuration, and cannot be renamed from here."))
    } else if let Err(refusal) = check_transclusion(book, symbol) {
        Err(refusal)
    } else if is_standard {
        Err(format!("`{name}` belongs to the document type, and cannot be renamed."))
    } else if !symbol.is(book, symbol.kind, &chars::collapse(span.of(parsed.text))) {
        Err(format!("`{name}` is not written out here, but comes from an entity or a default."))
    } else {
        Ok(())
    }
}

/// Which links lead to such an id depends on where each copy of its text lands.
fn check_transclusion(book: &Book, symbol: &Symbol) -> Result<(), String> {
    if symbol.kind == SymbolKind::Id && book.is_transcluded_id(&symbol.name) {
        return Err(format!(
            "Transclusion changes the id `{}` in {}, so its links cannot be followed safely.",
            wording::excerpt(book.id_as_written(&symbol.name)),
            file_name(book, book.main_file())
        ));
    }
    Ok(())
}

/// Adds one book's mentions, if the rename is sound in that book.
fn gather(
    book: &Book,
    old: &Symbol,
    new: &Symbol,
    tokens: &mut dormant::Tokens,
    found: &mut BTreeMap<Location, Mention>,
) -> Result<(), String> {
    check_transclusion(book, old)?;
    let dormant = dormant::names_in_one_of_many(book, tokens);
    let own = mentions(book, old, &dormant);
    if own.is_empty() {
        return Ok(());
    }
    check_new_name(book, new)?;
    check_transclusion(book, new)?;
    if !old.is(book, new.kind, &new.name) {
        if let Some(taken) = mentions(book, new, &dormant).iter().find(|mention| mention.defines) {
            return Err(format!("`{}` is taken, at {}.", new.name, place(book, taken.location)));
        } else if new.entity(book, book.main_file()).is_some()
            || (new.kind == SymbolKind::Entity
                && PREDEFINED.iter().any(|(name, _)| *name == new.name))
        {
            return Err(format!("`{}` is taken by the document type.", new.name));
        }
    }
    if let Some(fixed) = own.iter().find(|mention| {
        book.is_system_file(mention.location.file) || (mention.indirect && mention.defines)
    }) {
        let reason = if fixed.indirect {
            "its definition comes from an entity or an include"
        } else {
            "the document type uses it"
        };
        return Err(format!(
            "`{}` cannot be renamed: {reason}, at {}.",
            old.name,
            place(book, fixed.location)
        ));
    }
    check_encodings(book, &own, new)?;
    found.extend(own.into_iter().map(|mention| (mention.location, mention)));
    Ok(())
}

/// Adds the mentions in files that no main file ties to the book.
fn gather_elsewhere(
    book: &Book,
    old: &Symbol,
    new: &Symbol,
    found: &mut BTreeMap<Location, Mention>,
) -> Result<(), String> {
    let others = mentions_elsewhere(book, old);
    let mut defining =
        others.iter().filter(|mention| mention.defines).map(|mention| mention.location);
    if let Some(first) = defining.next()
        && let Some(second) = defining.find(|other| other.file != first.file)
    {
        let first = place(book, first);
        let second = place(book, second);
        return Err(format!(
            "`{}` is defined at both {first} and {second}, and their references cannot be told \
             apart.",
            old.name
        ));
    }
    let taken_in = match new.kind {
        _ if old.is(book, new.kind, &new.name) => None,
        SymbolKind::Id => book.neighbour(&new.name).map(|neighbour| neighbour.file),
        _ => book
            .spare_entities()
            .iter()
            .find(|entity| entity.name == new.name)
            .and_then(|entity| Some(entity.declared?.file)),
    };
    if let Some(file) = taken_in {
        return Err(format!("`{}` is taken, in {}.", new.name, file_name(book, file)));
    }
    check_encodings(book, &others, new)?;
    found.extend(others.into_iter().map(|mention| (mention.location, mention)));
    Ok(())
}

fn check_encodings(book: &Book, mentions: &[Mention], new: &Symbol) -> Result<(), String> {
    let mut files: Vec<_> = mentions.iter().map(|mention| mention.location.file).collect();
    files.dedup();
    if let Some(source) = files
        .into_iter()
        .filter_map(|file| book.source(file))
        .find(|source| source.encode(&new.name).is_err())
    {
        let file = file_name(book, source.file);
        let encoding = source.encoding.name();
        return Err(format!("`{}` cannot be written in {file}, which is in {encoding}.", new.name));
    }
    Ok(())
}

fn check_new_name(book: &Book, new: &Symbol) -> Result<(), String> {
    let name = new.name.as_str();
    let (is_valid, rule) = match book.syntax() {
        Syntax::Sgml if book.dialect() == Dialect::LinuxDoc && new.kind == SymbolKind::Id => {
            let is_fit = |c: char| !c.is_control() && !"\"'<>&".contains(c);
            (
                !name.is_empty() && name.chars().all(is_fit) && chars::collapse(name) == name,
                "use no quotes, `<`, `>`, `&` or extra spaces".to_owned(),
            )
        }
        Syntax::Sgml => {
            let naming = book.dtd().naming();
            (
                naming.is_name(name),
                format!("start with a letter, and use only ASCII {}", naming.describe()),
            )
        }
        Syntax::Xml => (
            chars::is_ncname(name),
            "start with a letter or `_`, and use only letters, digits, `.`, `-` and `_`".to_owned(),
        ),
    };
    if is_valid {
        Ok(())
    } else {
        Err(format!("`{}` is not a valid name: {rule}.", wording::excerpt(name)))
    }
}
