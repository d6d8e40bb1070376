//! From a name to what it stands for.

use book::NameKind;
use grammar::{Cursor, DeclarationPart};
use markup::{Location, Span};
use schema::dtd::Dtd;

use crate::names::SymbolKind;
use crate::parsed::Parsed;
use crate::symbol::{Symbol, symbol_at};
use crate::{dormant, references};

/// The name under the cursor, and where it leads.
pub fn definition(parsed: &Parsed<'_>, offset: usize) -> Option<(Span, Vec<Location>)> {
    let found = match symbol_at(parsed, offset) {
        Some((symbol, span)) => (span, of_symbol(parsed, &symbol)),
        None => crate::olink::definition(parsed, offset)
            .or_else(|| of_file(parsed, offset))
            .or_else(|| of_element(parsed, offset))
            .map(|(span, target)| (span, vec![target]))?,
    };
    Some(found).filter(|(_, targets)| !targets.is_empty())
}

fn of_symbol(parsed: &Parsed<'_>, symbol: &Symbol) -> Vec<Location> {
    let book = parsed.book;
    if let Some(entity) = symbol.entity(book, parsed.file) {
        let file = book.entity_file(entity).filter(|&file| book.exists(file));
        return file
            .map(|file| Location::new(file, 0, 0))
            .or(entity.declared)
            .or_else(|| book.installed_dtd(parsed.file)?.dtd().entity(&entity.name)?.declared)
            .into_iter()
            .collect();
    }
    let ids =
        if symbol.kind == SymbolKind::Id { book.id_occurrences(&symbol.name) } else { Vec::new() };
    let active: Vec<_> = ids
        .iter()
        .filter(|id| id.kind == NameKind::Id)
        .map(|id| id.written.unwrap_or(id.location))
        .collect();
    if !active.is_empty() {
        return active;
    }
    if let Some(neighbour) = book.neighbour(&symbol.name)
        && symbol.kind == SymbolKind::Id
    {
        let in_file = book.id_mentions_in(neighbour.file, &symbol.name).into_iter();
        return in_file.filter(|(_, defines)| *defines).map(|(location, _)| location).collect();
    }
    let mentions = references::mentions(book, symbol, &dormant::names_in_book(book));
    mentions.into_iter().filter(|mention| mention.defines).map(|mention| mention.location).collect()
}

fn of_file(parsed: &Parsed<'_>, offset: usize) -> Option<(Span, Location)> {
    let Parsed { book, file, .. } = *parsed;
    let (span, target) = match (book.occurrence_at(file, offset), parsed.cursor(offset)) {
        (Some(found), _) => (found.written.unwrap_or(found.location).span, found.target?),
        (
            _,
            Cursor::Declaration {
                keyword,
                part: DeclarationPart::SystemId(id) | DeclarationPart::PublicId(id),
                ..
            },
        ) if keyword.text.eq_ignore_ascii_case("DOCTYPE") => (id.span, book.doctype_file(file)?),
        (
            _,
            Cursor::Declaration {
                name,
                parameter,
                part: DeclarationPart::SystemId(id) | DeclarationPart::PublicId(id),
                ..
            },
        ) => {
            let symbol = Symbol { kind: SymbolKind::entity(parameter), name: name?.text };
            let written = book.locate(file, &id.text).ok().filter(|&file| book.exists(file));
            (id.span, written.or_else(|| book.entity_file(symbol.entity(book, file)?))?)
        }
        _ => return None,
    };
    book.exists(target).then_some((span, Location::new(target, 0, 0)))
}

fn of_element(parsed: &Parsed<'_>, offset: usize) -> Option<(Span, Location)> {
    let name = match parsed.pointed(offset) {
        Cursor::StartTagName { tag } => tag.name,
        Cursor::EndTagName { name, .. }
        | Cursor::Declaration { part: DeclarationPart::Name(name), .. }
        | Cursor::Declaration { part: DeclarationPart::DeclaredName, name: Some(name), .. } => name,
        _ => return None,
    };
    let element = parsed.fold(&name.text);
    let place_in = |dtd: &Dtd| dtd.declaration(dtd.element_named(&element)?).declared;
    let book = parsed.book;
    let installed = || place_in(book.installed_dtd(book.main_file())?.dtd());
    Some((name.span, place_in(book.dtd()).or_else(installed)?))
}

#[cfg(test)]
mod tests {
    use crate::testing::{DOCBOOK5, LINUXDOC, SGML, with};

    #[track_caller]
    fn check(text: &str, expected: &str) {
        with(text, |fixture, parsed, offset| {
            let targets =
                super::definition(parsed, offset).map(|(_, targets)| targets).unwrap_or_default();
            assert_eq!(
                targets
                    .iter()
                    .map(|&target| fixture.describe(target))
                    .collect::<Vec<_>>()
                    .join(" "),
                expected
            );
        });
    }

    #[test]
    fn links_lead_to_ids() {
        check(
            &format!("{SGML}\n<article id=Top><para><xref linkend=$0TOP></article>"),
            "book.xml:2:13",
        );
        check(
            &format!(
                "{SGML}<article><para><xref linkend=$0a>\n<![IGNORE[<anchor id=a>]]></article>"
            ),
            "book.xml:2:22",
        );
        check(
            &format!("{LINUXDOC}<sect>S\n<label id='a b'><p><ref id='a $0b'></article>"),
            "book.xml:2:12",
        );
        let link = "<link xmlns:l='http://www.w3.org/1999/xlink' l:href='#$0a'/>";
        check(&format!("{DOCBOOK5}\n<para xml:id='a'>{link}</para></article>"), "book.xml:2:15");
    }

    #[test]
    fn entities_includes_and_elements_lead_to_their_sources() {
        let book = "<!DOCTYPE a [\n<!ELEMENT a ANY>\n<!ENTITY text 'x'><!ENTITY file SYSTEM 'b.xml'>]>\n\
            <a>&text;&file;<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='c.xml'/></a>\n//- b.xml\n\n//- c.xml\n<a/>";
        for (before, expected) in [
            ("&text", "book.xml:3:10"),
            ("file;", "b.xml:1:1"),
            ("b.xml'", "b.xml:1:1"),
            ("c.xml'", "c.xml:1:1"),
            ("a>&", "book.xml:2:11"),
            ("xmlns", ""),
        ] {
            check(&book.replacen(before, &format!("$0{before}"), 1), expected);
        }
    }
}
