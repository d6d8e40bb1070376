//! Buffers and files, as they change.

use tower_lsp::lsp_types::*;

use crate::document::Document;
use crate::server::Server;
use crate::uris::local_path;

/// A larger file's syntax tree takes so much memory that it waits until it is needed.
const MAX_EAGER_BYTES: usize = 4 << 20;

pub fn open(server: &Server, item: TextDocumentItem) {
    let document = Document::new(item.uri, item.version, &item.text);
    server.documents.insert(document.uri.clone(), document.clone());
    // The first parse is the slow one, so it is not left for the first request.
    let syntax = document.syntax.clone();
    server.analysis.post(move |analysis| {
        analysis.republish(&document.uri);
        analysis.set_document(document);
    });
    if item.text.len() <= MAX_EAGER_BYTES {
        tokio::task::spawn_blocking(move || _ = syntax.get());
    }
}

/// An edit to a file that is not open has no text to apply to, and is dropped.
pub fn change(server: &Server, params: DidChangeTextDocumentParams) {
    let Some(mut document) = server.documents.get_mut(&params.text_document.uri) else { return };
    document.apply(params.text_document.version, &params.content_changes, server.abilities().unit);
    let document = document.clone();
    server.analysis.post(move |analysis| analysis.set_document(document));
}

pub fn save(server: &Server, uri: Url) {
    server.analysis.post(move |analysis| {
        analysis.reload(
            local_path(&uri).map(|path| analysis.workspace.file_id(&path)).into_iter().collect(),
        );
        analysis.republish(&uri);
        analysis.poll_disk();
    });
}

pub fn close(server: &Server, uri: Url) {
    server.documents.remove(&uri);
    server.analysis.post(move |analysis| analysis.close(&uri));
}

pub fn files_changed(server: &Server, events: Vec<FileEvent>) {
    server.analysis.post(move |analysis| {
        let paths = events.iter().filter_map(|event| local_path(&event.uri));
        analysis.reload(paths.map(|path| analysis.workspace.file_id(&path)).collect());
        // A folder that moves is one event, whatever it holds.
        analysis.poll_disk();
    });
}
