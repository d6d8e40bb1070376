//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::analysis::Detached;
use crate::server::{Server, on_pool, refusal};
use crate::snapshot::Snapshot;

pub fn prepare(snapshot: &Snapshot, offset: usize) -> Option<Result<PrepareRenameResponse>> {
    let span = ide::prepare_rename(&snapshot.parsed(), offset)?.map_err(refusal);
    Some(span.map(|span| PrepareRenameResponse::Range(snapshot.positions.range(span))))
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let uri = params.text_document_position.text_document.uri.clone();
    let (snapshot, copy) = server
        .with_analysis(move |analysis| (analysis.snapshot(&uri), analysis.detach("Renaming")))
        .await?;
    let snapshot = snapshot.ok_or_else(|| refusal("The file is not open."))?;
    on_pool(move || rename_in(copy, snapshot, &params)).await?.map(Some)
}

fn rename_in(
    mut copy: Detached,
    snapshot: Snapshot,
    params: &RenameParams,
) -> Result<WorkspaceEdit> {
    copy.catch_up_with_disk();
    let book =
        copy.workspace.book(snapshot.file).ok_or_else(|| refusal("The file is not open."))?;
    let snapshot = Snapshot { book, ..snapshot };
    let at = &params.text_document_position;
    let workspace = &copy.workspace;
    let offset = snapshot.positions.offset(at.position);
    let renamed = ide::rename(&snapshot.parsed(), offset, &params.new_name, &|files| {
        workspace.all_books_with(files)
    });
    let renamed = renamed.map_err(refusal)?;
    if let Some(obstacle) = copy.view.encoding_obstacle(&renamed.edits, workspace) {
        return Err(refusal(obstacle));
    }
    if let Some(warning) = renamed.warning {
        copy.client.show_message(MessageType::WARNING, warning);
    }
    let edit = snapshot.workspace_edit(renamed.edits, |file| workspace.read(file).ok());
    edit.ok_or_else(|| refusal("A file that has the name cannot be read."))
}
