//! The live preview: starting it, keeping it up with the editor, and its jumps back.

use std::sync::Arc;

use book::Dialect;
use markup::{Source, Span};
use preview::Preview;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::ShowDocument;
use tower_lsp::lsp_types::*;

use super::commands::{Argument, OPEN_PREVIEW};
use crate::analysis::Analysis;
use crate::extensions::{Cursor, Lines};
use crate::server::{Server, refusal};
use crate::snapshot::Snapshot;

pub const ACTION_KIND: CodeActionKind = CodeActionKind::new("source.preview");

pub fn actions(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    if snapshot.book.dialect() == Dialect::Other {
        return Vec::new();
    }
    vec![action(params)]
}

pub fn action(params: &CodeActionParams) -> CodeAction {
    let title = "Open the live preview".to_owned();
    let argument = json!({ "uri": params.text_document.uri, "position": params.range.start });
    let command = Some(Command::new(title.clone(), OPEN_PREVIEW.to_owned(), Some(vec![argument])));
    CodeAction { title, kind: Some(ACTION_KIND), command, ..Default::default() }
}

/// `docbook.preview`
pub fn start(analysis: &mut Analysis, argument: Argument) -> Result<Value> {
    let uri = argument.uri(analysis)?;
    let is_translation = analysis.translation(&uri).is_some();
    let snapshot = if is_translation { None } else { Some(argument.snapshot(analysis)?) };
    let preview = match analysis.preview.take() {
        Some(preview) => preview,
        None => {
            let queue = analysis.queue.clone();
            let on_jump =
                move |source, offset| queue.post(move |analysis| jump(analysis, source, offset));
            let options = analysis.preview_options();
            let started = match &argument.resume {
                Some(url) => Preview::resume(url, options, on_jump),
                None => Preview::start(options, on_jump),
            };
            started.map_err(|error| refusal(format!("The preview cannot start: {error}")))?
        }
    };
    let preview = analysis.preview.insert(preview);
    let url = preview.url();
    match (snapshot, argument.position) {
        (Some(snapshot), Some(position)) => {
            preview.cursor(snapshot.book, snapshot.file, snapshot.positions.offset(position))
        }
        (Some(snapshot), None) => preview.show(snapshot.book, snapshot.file),
        (None, position) => _ = analysis.preview_translation(&uri, position),
    }
    analysis.configure_preview();
    analysis.attention.turn_to(uri.clone());
    analysis.active = Some(uri);
    Ok(url.into())
}

/// `docbook.openPreview`
pub fn open(analysis: &mut Analysis, argument: Argument) -> Result<Value> {
    let url = start(analysis, argument)?;
    let uri = url
        .as_str()
        .and_then(|url| Url::parse(url).ok())
        .ok_or_else(crate::server::internal_error)?;
    let params = ShowDocumentParams {
        uri: uri.clone(),
        external: Some(true),
        take_focus: Some(true),
        selection: None,
    };
    let client = analysis.client.clone();
    let shown =
        analysis.abilities.show_document.then(|| analysis.client.ask::<ShowDocument>(params));
    tokio::spawn(async move {
        let opened = if let Some(shown) = shown {
            shown.await.is_some_and(|result| result.success)
        } else {
            false
        };
        if !opened {
            client.show_message(MessageType::INFO, format!("The preview is at {uri}"));
        }
    });
    Ok(url)
}

/// `docbook/cursor`
pub async fn cursor(server: &Server, params: Cursor) {
    server.analysis.post(move |analysis| {
        analysis.attention.note_cursor_report();
        if analysis.preview.is_some() {
            analysis.settle();
            follow(analysis, &params);
        }
        let uri = params.text_document.uri;
        if analysis.view.open.values().any(|document| document.uri == uri) {
            analysis.active = Some(uri);
        }
    });
}

fn follow(analysis: &mut Analysis, cursor: &Cursor) {
    if analysis.preview_translation(&cursor.text_document.uri, Some(cursor.position)) {
        return analysis.attention.turn_to(cursor.text_document.uri.clone());
    }
    let Some(snapshot) = analysis.snapshot(&cursor.text_document.uri) else { return };
    let Some(preview) = &analysis.preview else { return };
    if snapshot.book.dialect() == Dialect::Other {
        return;
    }
    let offset = snapshot.positions.offset(cursor.position);
    match cursor.visible {
        Some(Lines { first, last }) if analysis.config.settings.scroll_preview => {
            preview.window(snapshot.book, snapshot.file, offset, first..=last);
        }
        _ => preview.cursor(snapshot.book, snapshot.file, offset),
    }
    analysis.attention.turn_to(snapshot.document.uri);
}

/// The changes that the client is about to make for an edit of ours are no moves of the writer's.
pub fn stay_during(server: &Server, edit: Option<&WorkspaceEdit>) {
    if let Some(edit) = edit.cloned() {
        server.analysis.post(move |analysis| analysis.attention.await_edit(&edit));
    }
}

fn jump(analysis: &mut Analysis, source: Arc<Source>, offset: usize) {
    let Some((source, offset)) = analysis.place_in_editor(source, offset) else { return };
    let Some(uri) = analysis.view.uri(source.file, &analysis.workspace.path(source.file)) else {
        return;
    };
    let selection = Some(analysis.view.positions(source).range(Span::new(offset, offset)));
    // Sent even if the client has not announced it, as eglot does not when a package adds the
    // handler.
    analysis.client.tell::<ShowDocument>(ShowDocumentParams {
        uri,
        external: None,
        take_focus: Some(true),
        selection,
    });
}
