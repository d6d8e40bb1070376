//! A file's outline, and the search through the open books.

use ide::{Heading, HeadingKind};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::abilities::SymbolKinds;
use crate::server::{Server, internal_error};
use crate::snapshot::Snapshot;

/// Clients' JSON parsers have limits on nesting, and no outline is read this deep.
const MAX_LEVELS: usize = 32;

fn kind(kind: HeadingKind, known: SymbolKinds) -> SymbolKind {
    match kind {
        HeadingKind::Division => SymbolKind::MODULE,
        _ if known == SymbolKinds::Original => SymbolKind::FIELD,
        HeadingKind::Object => SymbolKind::OBJECT,
        HeadingKind::Entry => SymbolKind::KEY,
    }
}

#[allow(deprecated, reason = "the field must be given")]
fn information(
    name: String,
    kind: SymbolKind,
    location: Location,
    container_name: Option<String>,
) -> SymbolInformation {
    SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name }
}

pub fn outline(snapshot: &Snapshot) -> Option<DocumentSymbolResponse> {
    let headings = ide::outline(&snapshot.book, snapshot.file);
    if snapshot.abilities.nested_symbols {
        return Some(nested(snapshot, headings, 0).into());
    }
    let mut all = Vec::new();
    flatten(snapshot, headings, None, &mut all);
    Some(all.into())
}

#[allow(deprecated, reason = "the field must be given")]
fn nested(snapshot: &Snapshot, headings: Vec<Heading>, level: usize) -> Vec<DocumentSymbol> {
    let convert = |heading: Heading| DocumentSymbol {
        name: heading.name,
        detail: Some(heading.detail),
        kind: kind(heading.kind, snapshot.abilities.outline_kinds),
        tags: None,
        deprecated: None,
        range: snapshot.positions.range(heading.span),
        selection_range: snapshot.positions.range(heading.head),
        children: (level < MAX_LEVELS).then(|| nested(snapshot, heading.children, level + 1)),
    };
    headings.into_iter().map(convert).collect()
}

fn flatten(
    snapshot: &Snapshot,
    headings: Vec<Heading>,
    container: Option<&str>,
    all: &mut Vec<SymbolInformation>,
) {
    for heading in headings {
        let location =
            Location::new(snapshot.document.uri.clone(), snapshot.positions.range(heading.span));
        all.push(information(
            heading.name.clone(),
            kind(heading.kind, snapshot.abilities.outline_kinds),
            location,
            container.map(str::to_owned),
        ));
        flatten(snapshot, heading.children, Some(&heading.name), all);
    }
}

pub async fn search(server: &Server, query: String) -> Result<Option<Vec<SymbolInformation>>> {
    let (books, view) = server
        .with_analysis(|analysis| {
            (analysis.workspace.books().cloned().collect::<Vec<_>>(), analysis.view.clone())
        })
        .await?;
    let known = server.abilities().search_kinds;
    let search = move || {
        let mut seen = std::collections::HashSet::new();
        let found = books
            .iter()
            .flat_map(|book| ide::search(book, &query).into_iter().map(move |found| (book, found)));
        let found = found.filter(|(_, found)| seen.insert((found.location, found.name.clone())));
        found
            .filter_map(|(book, it)| {
                Some(information(
                    it.name,
                    kind(it.kind, known),
                    view.location(book, it.location)?,
                    Some(it.file_name),
                ))
            })
            .collect()
    };
    tokio::task::spawn_blocking(search).await.map(Some).map_err(|_| internal_error())
}
