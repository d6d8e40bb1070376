//! What an editor draws into the text: links, inlay hints and code lenses.

use ide::Destination;
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::commands::GO_TO_REFERENCE;
use crate::extensions::SHOW_REFERENCES;
use crate::snapshot::Snapshot;

pub fn links(snapshot: &Snapshot) -> Option<Vec<DocumentLink>> {
    let convert = |(span, destination)| {
        let target = match destination {
            Destination::File(file) => snapshot.view.uri(file, &snapshot.book.path(file))?,
            Destination::Url(url) => Url::parse(&url).ok()?,
        };
        Some(DocumentLink {
            range: snapshot.positions.range(span),
            target: Some(target),
            tooltip: None,
            data: None,
        })
    };
    Some(ide::links(&snapshot.book, snapshot.file).into_iter().filter_map(convert).collect())
}

pub fn hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let convert = |(offset, text): (usize, String)| InlayHint {
        position: snapshot.positions.position(offset),
        label: text.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    ide::link_texts(&snapshot.book, snapshot.file, snapshot.positions.span(range))
        .into_iter()
        .map(convert)
        .collect()
}

pub fn lenses(snapshot: &Snapshot) -> Option<Vec<CodeLens>> {
    let command =
        if snapshot.abilities.show_references { SHOW_REFERENCES } else { GO_TO_REFERENCE };
    let convert = |(span, count)| {
        let range = snapshot.positions.range(span);
        let title =
            if count == 1 { "1 reference".to_owned() } else { format!("{count} references") };
        let argument = json!({ "uri": snapshot.document.uri, "position": range.start });
        CodeLens {
            range,
            command: Some(Command::new(title, command.to_owned(), Some(vec![argument]))),
            data: None,
        }
    };
    Some(ide::reference_counts(&snapshot.book, snapshot.file).into_iter().map(convert).collect())
}
