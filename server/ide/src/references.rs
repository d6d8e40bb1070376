//! Everywhere an id or entity is named.

use book::{Book, Occurrence};
use markup::{FileId, Location, Span};

use crate::dormant::{self, Name};
use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::symbol::{Symbol, symbol_at};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mention {
    pub location: Location,
    pub defines: bool,
    /// The name is put together from references or comes from a default, so `location` is only
    /// where it takes effect.
    pub(crate) indirect: bool,
}

pub fn references(parsed: &Parsed<'_>, offset: usize) -> Option<Vec<Mention>> {
    let (symbol, _) = symbol_at(parsed, offset)?;
    let mut all = mentions(parsed.book, &symbol, &dormant::names_in_book(parsed.book));
    all.extend(mentions_elsewhere(parsed.book, &symbol));
    all.sort_unstable();
    all.dedup_by_key(|mention| mention.location);
    Some(all)
}

/// Those in the files of the repository that no main file ties to this book.
pub(crate) fn mentions_elsewhere(book: &Book, symbol: &Symbol) -> Vec<Mention> {
    let found = match symbol.kind {
        SymbolKind::Id => {
            let olinks = book.olinks_to(&symbol.name).into_iter().map(|place| (place, false));
            olinks.chain(book.id_mentions_elsewhere(&symbol.name)).collect()
        }
        SymbolKind::Entity => book.entity_mentions_elsewhere(&symbol.name),
        SymbolKind::ParameterEntity => Vec::new(),
    };
    found
        .into_iter()
        .map(|(location, defines)| Mention { location, defines, indirect: false })
        .collect()
}

/// Those in this file.
pub fn highlights(parsed: &Parsed<'_>, offset: usize) -> Option<Vec<Mention>> {
    let (symbol, _) = symbol_at(parsed, offset)?;
    let all = mentions(parsed.book, &symbol, &dormant::names_in_file(parsed.book, parsed.file));
    Some(all.into_iter().filter(|mention| mention.location.file == parsed.file).collect())
}

/// Each id that a file defines, with the number of links to it from the book's active text.
pub fn reference_counts(book: &Book, file: FileId) -> Vec<(Span, usize)> {
    let own =
        |id: &Occurrence<'_>| id.kind == book::NameKind::Id && id.written == Some(id.location);
    book.occurrences_in(file)
        .filter(own)
        .map(|id| (id.location.span, book.link_count(id.name)))
        .collect()
}

/// In order of file and place, with those of `dormant` that are the symbol's.
pub(crate) fn mentions(book: &Book, symbol: &Symbol, dormant: &[Name]) -> Vec<Mention> {
    let occurrences = match symbol.kind {
        SymbolKind::Id => book.id_occurrences(&symbol.name),
        SymbolKind::Entity => book.entity_occurrences(&symbol.name),
        SymbolKind::ParameterEntity => {
            let is_it = |found: &Occurrence<'_>| {
                SymbolKind::of(found.kind).is_some_and(|kind| symbol.is(book, kind, found.name))
            };
            book.occurrences().filter(is_it).collect()
        }
    };
    let parsed = occurrences.into_iter().map(|found| Mention {
        location: found.written.unwrap_or(found.location),
        defines: found.kind.is_id(),
        indirect: found.written.is_none(),
    });
    let direct = |location, defines| Mention { location, defines, indirect: false };
    let mut all: Vec<_> = parsed.collect();
    let mut searched = rustc_hash::FxHashSet::default();
    for dtd in book.dtds() {
        let entity = match symbol.kind {
            SymbolKind::Id => break,
            SymbolKind::Entity => dtd.entity(&symbol.name),
            SymbolKind::ParameterEntity => dtd.parameter_entity(&symbol.name),
        };
        all.extend(
            entity.and_then(|entity| entity.declared).map(|location| direct(location, true)),
        );
        let uses = dtd
            .entity_use_lists()
            .filter(|list| searched.insert(list.as_ptr()))
            .flatten()
            .filter(|used| symbol.is(book, SymbolKind::entity(used.parameter), &used.name));
        all.extend(uses.map(|used| direct(used.location, false)));
    }
    let dormant = dormant.iter().filter(|name| symbol.is(book, name.kind, &name.text));
    all.extend(dormant.map(|name| direct(name.location, name.defines)));
    all.sort_unstable();
    all.dedup_by_key(|mention| mention.location);
    all
}

#[cfg(test)]
mod tests {
    use crate::testing::with;

    const BOOK: &str = r#"<!DOCTYPE article $DOCTYPE [<!ENTITY see "<xref linkend='a'/>"><!ENTITY more SYSTEM "more.xml">]>
<article id="$0a"><title>a</title><para>&see; &see;<!-- <xref linkend="a"/> --></para>&more;</article>
//- more.xml
<para><link linkend="a">a</link></para>"#;

    #[test]
    fn references_are_where_the_name_is_written() {
        with(BOOK, |fixture, parsed, offset| {
            let describe = |found: Vec<super::Mention>| {
                found
                    .iter()
                    .map(|it| (fixture.describe(it.location), it.defines))
                    .collect::<Vec<_>>()
            };
            let found = describe(super::references(parsed, offset).unwrap());
            let expected =
                [("book.xml:1:150", false), ("book.xml:2:14", true), ("more.xml:1:22", false)];
            assert_eq!(found, expected.map(|(place, defines)| (place.to_owned(), defines)));
            assert_eq!(describe(super::highlights(parsed, offset).unwrap()), found[..2]);
            assert_eq!(
                super::reference_counts(parsed.book, parsed.file),
                [(markup::Span::new(offset, offset + 1), 3)]
            );
        });
    }
}
