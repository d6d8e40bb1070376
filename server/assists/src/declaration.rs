//! Where a new entity is declared: a file after the one that will include it, and otherwise with
//! the document's others of its kind.

use book::{Book, Dialect};
use markup::{Edit, FileId, Location};
use schema::dtd::{Entity, EntityBody};

use crate::site::Site;

/// How many of the last declarations are searched for one outside a marked section.
const MAX_PEERS_SEARCHED: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EntityKind {
    Text,
    File,
}

impl EntityKind {
    fn of(entity: &Entity) -> EntityKind {
        match entity.body {
            EntityBody::File(_) => EntityKind::File,
            _ => EntityKind::Text,
        }
    }
}

/// The edit that declares an entity for use in `file`. `definition` is given the file that will
/// hold it.
pub(crate) fn declare(
    book: &Book,
    file: FileId,
    name: &str,
    kind: EntityKind,
    definition: impl FnOnce(FileId) -> String,
) -> Option<Edit> {
    let Some(doctype) = book.doctype_of(file) else {
        return in_new_doctype(book, file, name, definition);
    };
    let main = Site::new(book, doctype.head)?;
    let line = |site: &Site<'_>| format!("<!ENTITY {name} {}>", definition(site.file));
    // A file outside the document's folder is shared with other documents, or is the system's.
    let main_path = book.path(main.file);
    let is_own = |at: &Location| {
        main_path.parent().is_some_and(|folder| book.path(at.file).starts_with(folder))
    };
    let is_conditional = |at: &Location| {
        book.source(at.file).is_none_or(|source| in_marked_section(&source.text, at))
    };
    let alike = book.dtd_of(file).entities().filter(|entity| EntityKind::of(entity) == kind);
    let mut peers: Vec<_> = alike.filter_map(|entity| entity.declared).collect();
    peers.sort_unstable();
    let fullest = peers
        .chunk_by(|a, b| a.file == b.file)
        .filter(|group| is_own(&group[0]))
        .max_by_key(|group| group.len());
    let peer = fullest.and_then(|group| {
        group.iter().rev().take(MAX_PEERS_SEARCHED).find(|at| !is_conditional(at))
    });
    let parent = (kind == EntityKind::File).then(|| declaration_of(book, file)).flatten();
    let parent = parent.filter(|at| !is_conditional(at) && !book.is_system_file(at.file));
    if let Some(site) = parent.or(peer.copied()).and_then(|at| Site::new(book, at)) {
        let start = site.text()[..site.start].rfind("<!")?;
        let indent = site.indent_before(start).unwrap_or_default();
        return Some(site.insert(
            declaration_end(&site)?,
            format!("{}{indent}{}", site.line_end(), line(&site)),
        ));
    }
    let line = line(&main);
    let line_end = main.line_end();
    Some(match doctype.subset_end {
        Some(end) if main.indent_before(end).is_some() => {
            main.insert(end, format!("{line}{line_end}"))
        }
        Some(end) => main.insert(end, format!("{line_end}{line}{line_end}")),
        None => main.insert(doctype.end.checked_sub(1)?, format!(" [{line_end}{line}{line_end}]")),
    })
}

/// Where the entity is declared that stands for a file.
fn declaration_of(book: &Book, file: FileId) -> Option<Location> {
    let path = book.path(file);
    let name = path.file_name()?.to_string_lossy();
    // Finding an entity's file is slow, and a book may have thousands.
    let may_be_it = |entity: &Entity| {
        entity.external_id().is_some_and(|id| {
            id.public.is_some() || id.system.as_ref().is_some_and(|system| system.ends_with(&*name))
        })
    };
    let entities = book.dtd_of(file).entities().filter(|entity| may_be_it(entity));
    entities.filter(|it| book.entity_file(it) == Some(file)).filter_map(|it| it.declared).min()
}

/// A DocBook 5 document needs no DOCTYPE until it has an entity.
fn in_new_doctype(
    book: &Book,
    file: FileId,
    name: &str,
    definition: impl FnOnce(FileId) -> String,
) -> Option<Edit> {
    if book.dialect() != Dialect::DocBook5 {
        return None;
    }
    let root = book.nodes_in(file).find(|node| node.is_element())?;
    let site = Site::new(book, root.start_tag())?;
    let lines = [
        format!("<!DOCTYPE {} [", root.written_name()),
        format!("<!ENTITY {name} {}>", definition(file)),
        "]>".to_owned(),
    ];
    Some(site.insert(site.start, lines.join(site.line_end()) + site.line_end()))
}

/// Such a declaration holds only while the section is switched on.
fn in_marked_section(text: &str, at: &Location) -> bool {
    let before = text.get(..at.span.start as usize).unwrap_or_default();
    before.matches("<![").count() > before.matches("]]>").count()
}

/// The end of the declaration whose name is at `site`, and of a comment after it on its line.
fn declaration_end(site: &Site<'_>) -> Option<usize> {
    let text = site.text();
    let mut at = site.end;
    while !text[at..].starts_with('>') {
        let rest = &text[at..];
        at += match ["\"", "'", "--"].into_iter().find(|delimiter| rest.starts_with(delimiter)) {
            Some(delimiter) => rest[delimiter.len()..].find(delimiter)? + 2 * delimiter.len(),
            None => rest.chars().next()?.len_utf8(),
        };
    }
    let line = text[at + 1..].split(['\n', '\r']).next().unwrap_or_default();
    let is_comment =
        line.trim_ascii_start().starts_with("<!--") && line.trim_ascii_end().ends_with("-->");
    Some(at + 1 + if is_comment { line.len() } else { 0 })
}
