//! DOCTYPEs, the other declarations, and marked sections.

use grammar::{DeclarationPart, Word};
use markup::{Span, Syntax};
use schema::dtd::{BUILT_IN, BuiltIn};

use super::{Completions, Item, ItemKind, path};
use crate::insertion::Insertion;
use crate::parsed::Parsed;
use crate::symbol::is_in_declarations;

/// A DOCTYPE is not offered further into a file than this.
const MAX_PROLOG_BYTES: usize = 64 << 10;

/// A label, and its text with `|` for each place to fill in.
const IN_DTD: [(&str, &str); 7] = [
    ("ENTITY", "ENTITY | \"|\">"),
    ("ENTITY SYSTEM", "ENTITY | SYSTEM \"|\">"),
    ("ENTITY %", "ENTITY % | \"|\">"),
    ("ELEMENT", "ELEMENT | (|)>"),
    ("ATTLIST", "ATTLIST | | CDATA #IMPLIED>"),
    ("NOTATION", "NOTATION | SYSTEM \"|\">"),
    ("--", "-- | -->"),
];
const IN_CONTENT: [(&str, &str); 2] = [("--", "-- | -->"), ("[CDATA[", "[CDATA[|]]>")];

pub fn complete(
    parsed: &Parsed<'_>,
    keyword: &Word,
    name: Option<&Word>,
    part: &DeclarationPart,
    in_subset: bool,
    offset: usize,
) -> Completions {
    let is_doctype = keyword.text.eq_ignore_ascii_case("DOCTYPE");
    let rest = &parsed.text[offset..];
    let is_new = rest.starts_with('>')
        || rest.split(['\n', '\r', '<']).next().is_none_or(|line| line.trim().is_empty());
    let span = Span::new(keyword.span.start as usize, offset + usize::from(rest.starts_with('>')));
    match part {
        DeclarationPart::SystemId(value) => {
            path::entries(parsed, value, offset, path::Preferred::Texts)
        }
        DeclarationPart::PublicId(value) if is_doctype => {
            let item = |known: &BuiltIn| Item {
                detail: Some(known.title.to_owned()),
                ..Item::new(ItemKind::Value, known.public_id, value.span)
            };
            BUILT_IN.iter().map(item).collect()
        }
        DeclarationPart::Keyword | DeclarationPart::Other
            if is_new
                && is_before_root(parsed, span)
                && !in_subset
                && name.is_none_or(|name| name.span.start as usize > offset) =>
        {
            doctypes(parsed, span)
        }
        DeclarationPart::Keyword if is_new => {
            let in_dtd = in_subset || is_in_declarations(parsed, offset);
            let item = |&(label, template): &(&str, &str)| Item {
                text: filled(template),
                ..Item::new(ItemKind::Keyword, label, span)
            };
            if in_dtd { &IN_DTD[..] } else { &IN_CONTENT }.iter().map(item).collect()
        }
        _ => Completions::default(),
    }
}

fn filled(template: &str) -> Insertion {
    let mut text = Insertion::default();
    for (index, piece) in template.split('|').enumerate() {
        if index > 0 { text.stop() } else { &mut text }.push(piece);
    }
    text
}

/// Whether only comments and processing instructions come before the declaration whose keyword is
/// at `span`.
fn is_before_root(parsed: &Parsed<'_>, span: Span) -> bool {
    let start = (span.start as usize).saturating_sub(2);
    let is_prolog = |token: &grammar::Token| {
        matches!(
            token.kind,
            grammar::TokenKind::Comment | grammar::TokenKind::ProcessingInstruction
        )
    };
    let is_dtd = parsed
        .book
        .path(parsed.file)
        .extension()
        .is_some_and(|it| it == "dtd" || it == "ent" || it == "mod");
    !is_dtd && start < MAX_PROLOG_BYTES && parsed.tree.tokens(0..start).iter().all(is_prolog)
}

fn doctypes(parsed: &Parsed<'_>, span: Span) -> Completions {
    let mut names = parsed.text[span.end as usize..]
        .split('<')
        .skip(1)
        .map(|tag| &tag[..markup::chars::name_end(tag, 0)]);
    let root = names.find(|name| !name.is_empty()).unwrap_or("article");
    let is_xml = parsed.text.starts_with("<?xml");
    let item = |known: &BuiltIn| {
        let text = match known.syntax {
            _ if known.table_name == "linuxdoc" => "doctype linuxdoc system>".to_owned(),
            Syntax::Sgml => format!("DOCTYPE {root} PUBLIC \"{}\">", known.public_id),
            Syntax::Xml => {
                format!("DOCTYPE {root} PUBLIC \"{}\" \"{}\">", known.public_id, known.system_id)
            }
        };
        let label = format!("DOCTYPE {}", known.title);
        Item {
            text: Insertion::of(&text),
            detail: Some(known.public_id.to_owned()),
            ..Item::new(ItemKind::Keyword, &label, span)
        }
    };
    BUILT_IN.iter().filter(|known| !is_xml || known.syntax == Syntax::Xml).map(item).collect()
}

pub fn section_keywords(parsed: &Parsed<'_>, keyword: &Word, offset: usize) -> Completions {
    let keywords: &[&str] = match (parsed.is_sgml(), is_in_declarations(parsed, offset)) {
        (_, true) => &["IGNORE", "INCLUDE"],
        (true, false) => &["IGNORE", "INCLUDE", "CDATA", "RCDATA", "TEMP"],
        (false, false) => &["CDATA"],
    };
    keywords.iter().map(|word| Item::new(ItemKind::Keyword, word, keyword.span)).collect()
}
