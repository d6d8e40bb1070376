//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::analysis::Analysis;
use crate::server::{Server, refusal};
use crate::snapshot::Snapshot;

pub fn prepare(snapshot: &Snapshot, offset: usize) -> Option<Result<PrepareRenameResponse>> {
    let span = ide::prepare_rename(&snapshot.parsed(), offset)?.map_err(refusal);
    Some(span.map(|span| PrepareRenameResponse::Range(snapshot.positions.range(span))))
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    server.with_analysis(move |analysis| rename_now(analysis, &params)).await?.map(Some)
}

fn rename_now(analysis: &mut Analysis, params: &RenameParams) -> Result<WorkspaceEdit> {
    let _progress = analysis.progress("Renaming");
    // An edit made for a stale copy of a closed file would land in the wrong place.
    analysis.catch_up_with_disk();
    let at = &params.text_document_position;
    let snapshot =
        analysis.snapshot(&at.text_document.uri).ok_or_else(|| refusal("The file is not open."))?;
    let workspace = &analysis.workspace;
    let offset = snapshot.positions.offset(at.position);
    let renamed = ide::rename(&snapshot.parsed(), offset, &params.new_name, &|files| {
        workspace.all_books_with(files)
    });
    let renamed = renamed.map_err(refusal)?;
    if let Some(obstacle) = analysis.view.encoding_obstacle(&renamed.edits, workspace) {
        return Err(refusal(obstacle));
    }
    if let Some(warning) = renamed.warning {
        analysis.client.show_message(MessageType::WARNING, warning);
    }
    let edit = snapshot.workspace_edit(renamed.edits, |file| workspace.read(file).ok());
    edit.ok_or_else(|| refusal("A file that has the name cannot be read."))
}
