//! What a browser forgives, and the checker of an e-book shop does not.

use icu_locale_core::LanguageIdentifier;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::html;
use crate::model::{Content, Element, Grid, Kind, Property};

const NOT_IN_URLS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Text without the characters that XML forbids, though SGML may have them.
pub(super) fn xml_characters(text: &str) -> String {
    let is_forbidden = |c: char| {
        (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(is_forbidden, "\u{FFFD}")
}

pub(super) fn xml_name(id: &str) -> String {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    let name = id.replace(|c| !is_allowed(c), "-");
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    if starts_well { name } else { format!("_{name}") }
}

pub(super) fn language_tag(tag: &str) -> String {
    LanguageIdentifier::try_from_str(tag).map_or("und".to_owned(), |tag| tag.to_string())
}

/// An absolute URL, with what it may not hold escaped. An e-book has no files around it.
pub(super) fn url(address: &str) -> Option<String> {
    let scheme = html::scheme(address).filter(|scheme| scheme != "file")?;
    let (_, rest) = address.split_once(':')?;
    let is_empty = rest.trim_matches('/').is_empty();
    if is_empty || !scheme.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    if matches!(scheme.as_str(), "http" | "https" | "ftp") {
        let authority = rest.strip_prefix("//")?.split(['/', '?', '#']).next()?;
        let is_plain = |c: char| c.is_alphanumeric() || "-._:@".contains(c);
        if authority.is_empty() || !authority.chars().all(is_plain) {
            return None;
        }
    }
    let parts: Vec<_> = rest.splitn(2, '#').map(escape_part).collect();
    Some(format!("{scheme}:{}", parts.join("#")))
}

fn escape_part(part: &str) -> String {
    let mut escaped = String::new();
    for (index, piece) in part.split('%').enumerate() {
        if index > 0 {
            let digits = piece.as_bytes().get(..2);
            let is_escape = digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
            escaped.push_str(if is_escape { "%" } else { "%25" });
        }
        escaped.extend(utf8_percent_encode(piece, NOT_IN_URLS));
    }
    escaped
}

/// Makes a tree fit the content models of XHTML.
pub(super) fn repair(element: &mut Element<'_>) {
    if matches!(element.kind, Kind::Foreign("math" | "svg")) {
        element.class = "";
        return element.properties.retain(|property| {
            !matches!(property, Property::Language(_) | Property::Attribute("data-role", _))
        });
    }
    element.properties.retain_mut(|property| match property {
        Property::Attribute(name, _) => matches!(*name, "style" | "data-role" | "aria-hidden"),
        Property::Language(tag) => {
            *tag = language_tag(tag);
            true
        }
        _ => true,
    });
    match element.kind {
        Kind::Bullets | Kind::Numbers | Kind::PlainList | Kind::Outline => repair_list(element),
        Kind::Definitions => repair_definitions(element),
        Kind::Table => repair_table(element),
        // A `header` may hold no `footer`.
        Kind::Attribution => element.kind = Kind::Group,
        kind if holds_only_text(kind) && element.holds_blocks() => {
            element.kind = Kind::Group;
            element.properties.retain(|property| !matches!(property, Property::Address(_)));
        }
        _ => {}
    }
    element.elements_mut().for_each(repair);
}

fn holds_only_text(kind: Kind) -> bool {
    use Kind::*;
    !kind.is_block() || matches!(kind, Paragraph | Subtitle | Heading(_) | Listing | Verse)
}

fn wrapped<'a>(kind: Kind, children: Vec<Content<'a>>) -> Content<'a> {
    Content::Element(Element { children, ..Element::new(kind, "") })
}

fn repair_list(list: &mut Element<'_>) {
    list.children.retain(|child| !child.is_blank());
    for child in list.children.iter_mut().filter(|child| !child.is(Kind::Item)) {
        *child = wrapped(Kind::Item, vec![child.clone()]);
    }
    if list.kind != Kind::Numbers {
        for item in list.elements_mut() {
            item.properties.retain(|property| !matches!(property, Property::Value(_)));
        }
    }
}

/// Terms and definitions must take turns, whether or not each pair has a wrapper.
fn repair_definitions(list: &mut Element<'_>) {
    list.children.retain(|child| !child.is_blank());
    if list.children.iter().all(|child| child.is(Kind::Group)) && list.kind == Kind::Definitions {
        return list.elements_mut().for_each(repair_definitions);
    }
    let is_stray = |child: &&mut Content<'_>| !child.is(Kind::Term) && !child.is(Kind::Definition);
    for child in list.children.iter_mut().filter(is_stray) {
        *child = wrapped(Kind::Definition, vec![child.clone()]);
    }
    if !list.children.first().is_some_and(|first| first.is(Kind::Term)) {
        list.children.insert(0, wrapped(Kind::Term, Vec::new()));
    }
    if list.children.last().is_some_and(|last| last.is(Kind::Term)) {
        list.children.push(wrapped(Kind::Definition, Vec::new()));
    }
}

/// Builds the table anew from its grid, so that its parts are in order and no spans overlap.
fn repair_table(table: &mut Element<'_>) {
    let (grid, strays) = Grid::of(table);
    let columns = table.children.iter().filter(|child| child.is(Kind::Columns));
    let mut parts: Vec<_> = columns.cloned().collect();
    for group in grid.rows.chunk_by(|a, b| a.section == b.section) {
        let rows = group.iter().map(|row| {
            let cells = row.cells.iter().map(|cell| {
                let mut element = cell.content.cloned().unwrap_or(Element::new(Kind::Cell, ""));
                for property in &mut element.properties {
                    match property {
                        Property::ColumnSpan(count) => *count = cell.width,
                        Property::RowSpan(count) => *count = cell.height,
                        _ => {}
                    }
                }
                Content::Element(element)
            });
            wrapped(Kind::Row, cells.collect())
        });
        parts.push(wrapped(Kind::Rows(group[0].section), rows.collect()));
    }
    if !strays.is_empty() {
        let mut all: Vec<_> = strays.into_iter().cloned().collect();
        all.push(wrapped(Kind::Table, parts));
        parts = all;
        table.kind = Kind::Group;
    }
    table.children = parts;
}
