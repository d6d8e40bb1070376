//! Buffers and files, as they change.

use tower_lsp::lsp_types::*;

use crate::document::Document;
use crate::server::Server;
use crate::uris::local_path;

/// A larger file's syntax tree takes so much memory that it waits until it is needed.
const MAX_EAGER_BYTES: usize = 4 << 20;

/// Editors that derive their HTML mode from SGML's send web pages too, under either's name.
fn is_web_page(item: &TextDocumentItem) -> bool {
    let extension = item.uri.path().rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_called_html = matches!(extension.as_str(), "html" | "htm" | "shtml")
        || matches!(item.language_id.as_str(), "html" | "mhtml");
    let is_declared_ours = || {
        let marks = ["//DTD DocBook", "//docbook.org/ns/docbook", "linuxdoc system"];
        let mut tags = item.text.split('<').skip(1);
        let is_first = |tag: &&str| !tag.starts_with('?') && !tag.starts_with("!--");
        tags.find(is_first).is_some_and(|tag| marks.iter().any(|mark| tag.contains(mark)))
    };
    is_called_html && !is_declared_ours()
}

/// A web page is never taken as open, so it gets no diagnostics and no answers.
pub fn open(server: &Server, item: TextDocumentItem) {
    if is_web_page(&item) {
        return;
    }
    let document = Document::new(item.uri, item.version, &item.text);
    server.documents.insert(document.uri.clone(), document.clone());
    // The first parse is the slow one, so it is not left for the first request.
    let syntax = document.syntax.clone();
    server.analysis.post(move |analysis| {
        analysis.attention.note_open(&document.uri);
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
    server.analysis.post(move |analysis| {
        analysis.attention.note_change(&document.uri);
        analysis.set_document(document);
    });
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
