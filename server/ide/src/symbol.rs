//! The id or entity under the cursor. Definition, hover, references and rename all start here.

use std::sync::Arc;

use book::Book;
use grammar::{Cursor, DeclarationPart};
use markup::{FileId, Span};
use schema::dtd::Entity;

use crate::names::SymbolKind;
use crate::parsed::Parsed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub name: String,
}

/// XML's five, which need no declaration.
pub const PREDEFINED: [(&str, &str); 5] =
    [("amp", "&"), ("lt", "<"), ("gt", ">"), ("quot", "\""), ("apos", "'")];

impl Symbol {
    pub fn is(&self, book: &Book, kind: SymbolKind, name: &str) -> bool {
        kind == self.kind
            && if kind == SymbolKind::Id {
                book.same_id(name, &self.name)
            } else {
                name == self.name
            }
    }

    /// The declaration in force in `file`.
    pub fn entity<'a>(&self, book: &'a Book, file: FileId) -> Option<&'a Arc<Entity>> {
        let declared =
            [book.dtd_of(file), book.dtd()].into_iter().find_map(|dtd| match self.kind {
                SymbolKind::Id => None,
                SymbolKind::Entity => dtd.entity(&self.name),
                SymbolKind::ParameterEntity => dtd.parameter_entity(&self.name),
            });
        match declared {
            None if self.kind == SymbolKind::Entity => book.borrowed_entity(&self.name),
            _ => declared,
        }
    }
}

/// The symbol, and where its name stands.
pub fn symbol_at(parsed: &Parsed<'_>, offset: usize) -> Option<(Symbol, Span)> {
    let Parsed { book, file, .. } = *parsed;
    let found = |kind, name: &str, span| Some((Symbol { kind, name: name.to_owned() }, span));
    let on_delimiter = parsed.text[offset..].starts_with(['&', '%', '"', '\'']);
    let mut offsets = [offset].into_iter().chain(on_delimiter.then_some(offset + 1));
    if let Some(occurrence) = offsets.find_map(|offset| book.occurrence_at(file, offset))
        && let Some(kind) = SymbolKind::of(occurrence.kind)
    {
        return found(
            kind,
            occurrence.name,
            occurrence.written.unwrap_or(occurrence.location).span,
        );
    }
    let is_dormant = is_in_declarations(parsed, offset)
        || crate::inactive::inactive_spans(book, file).iter().any(|span| span.touches(offset));
    match parsed.pointed(offset) {
        // XML's own five leave no occurrence.
        Cursor::EntityReference { name, parameter, terminated }
            if !name.text.is_empty()
                && (is_dormant || (terminated && !parameter && !parsed.is_sgml())) =>
        {
            found(SymbolKind::entity(parameter), &name.text, name.span)
        }
        Cursor::Declaration {
            keyword,
            name: Some(name),
            parameter,
            part: DeclarationPart::DeclaredName,
            ..
        } if keyword.text.eq_ignore_ascii_case("ENTITY") => {
            found(SymbolKind::entity(parameter), &name.text, name.span)
        }
        Cursor::AttributeValue { .. }
        | Cursor::Declaration { part: DeclarationPart::Literal(_), .. }
            if is_dormant =>
        {
            let mut names = crate::dormant::names_in_file(book, file).into_iter();
            let name = names.find(|name| name.location.span.touches(offset))?;
            found(name.kind, &name.text, name.location.span)
        }
        _ => None,
    }
}

pub fn is_in_declarations(parsed: &Parsed<'_>, offset: usize) -> bool {
    let in_subset = |doctype: &schema::dtd::Doctype| {
        doctype.head.file == parsed.file
            && (doctype.head.span.end as usize..=doctype.subset_end.unwrap_or(0)).contains(&offset)
    };
    parsed.book.is_declaration_file(parsed.file)
        || parsed.book.doctype_of(parsed.file).is_some_and(in_subset)
}
