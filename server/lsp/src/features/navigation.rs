//! Definition, references and highlights.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use tower_lsp::lsp_types::request::ShowDocument;

use super::commands::Argument;
use crate::analysis::Analysis;
use crate::server::Server;
use crate::snapshot::Snapshot;

pub fn definition(snapshot: &Snapshot, offset: usize) -> Option<GotoDefinitionResponse> {
    let (origin, targets) = ide::definition(&snapshot.parsed(), offset)?;
    let targets = targets.into_iter().filter_map(|target| snapshot.location(target));
    if !snapshot.abilities.definition_links {
        return Some(GotoDefinitionResponse::Array(targets.collect()));
    }
    let link = |target: Location| LocationLink {
        origin_selection_range: Some(snapshot.positions.range(origin)),
        target_uri: target.uri,
        target_range: target.range,
        target_selection_range: target.range,
    };
    Some(GotoDefinitionResponse::Link(targets.map(link).collect()))
}

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let answer = move |snapshot: &Snapshot, offset| {
        let mentions = ide::references(&snapshot.parsed(), offset)?.into_iter();
        let wanted =
            mentions.filter(|mention| params.context.include_declaration || !mention.defines);
        Some(wanted.filter_map(|mention| snapshot.location(mention.location)).collect())
    };
    server.read_at(params.text_document_position, answer).await
}

/// `docbook.goToReference`, for a code lens in a client that has no command to list references.
pub fn go_to_reference(analysis: &mut Analysis, argument: Argument) -> Result<serde_json::Value> {
    let snapshot = argument.snapshot(analysis)?;
    let mentions = ide::references(
        &snapshot.parsed(),
        snapshot.positions.offset(argument.position.unwrap_or_default()),
    );
    let first = mentions
        .into_iter()
        .flatten()
        .filter(|mention| !mention.defines)
        .find_map(|mention| snapshot.location(mention.location));
    if let Some(Location { uri, range }) = first.clone() {
        analysis.client.tell::<ShowDocument>(ShowDocumentParams {
            uri,
            external: None,
            take_focus: Some(true),
            selection: Some(range),
        });
    }
    Ok(serde_json::json!(first))
}

pub fn highlights(snapshot: &Snapshot, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let convert = |mention: ide::Mention| DocumentHighlight {
        range: snapshot.positions.range(mention.location.span),
        kind: Some(if mention.defines {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    Some(ide::highlights(&snapshot.parsed(), offset)?.into_iter().map(convert).collect())
}
