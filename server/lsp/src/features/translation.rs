//! Requests in a PO file.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use translate::{Completion, Translation};

use super::preview;
use crate::server::Server;
use crate::uris::{ClientView, path_of};

pub fn is_for(document: &TextDocumentIdentifier) -> bool {
    translate::is_po_file(&path_of(&document.uri))
}

/// `None` if the file translates no book.
async fn read_at<T: Send + 'static>(
    server: &Server,
    at: TextDocumentPositionParams,
    answer: impl FnOnce(&Translation, &ClientView, usize) -> T + Send + 'static,
) -> Result<Option<T>> {
    let work = server.with_analysis(move |analysis| {
        let translation = analysis.translation(&at.text_document.uri)?;
        let offset = analysis.view.positions(translation.po().source().clone()).offset(at.position);
        Some(answer(&translation, &analysis.view, offset))
    });
    work.await
}

fn snippet(completion: &Completion) -> String {
    let escaped = |text: &str| text.replace('\\', "\\\\").replace('$', "\\$");
    format!("{}$0{}", escaped(&completion.before), escaped(&completion.after))
}

pub async fn complete(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let has_snippets = server.abilities().snippets;
    let trigger = params.context.and_then(|context| context.trigger_character);
    let answer = move |translation: &Translation, view: &ClientView, offset| {
        let positions = view.positions(translation.po().source().clone());
        let convert = |(rank, found): (usize, Completion)| {
            let is_snippet = has_snippets && !found.after.is_empty();
            let text = if is_snippet { snippet(&found) } else { found.before + &found.after };
            CompletionItem {
                label: found.label,
                kind: Some(CompletionItemKind::CLASS),
                sort_text: Some(format!("{rank:04}")),
                insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(positions.range(found.replaced), text).into()),
                ..Default::default()
            }
        };
        let mut found = translation.completions(offset);
        // In prose, a character such as `!` or `'` asks for nothing.
        found.retain(|it| trigger.is_none() || !it.replaced.is_empty());
        CompletionResponse::Array(found.into_iter().enumerate().map(convert).collect())
    };
    read_at(server, params.text_document_position, answer).await
}

pub async fn definition(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let answer = |translation: &Translation, view: &ClientView, offset| {
        let places = translation.definition(offset).into_iter();
        GotoDefinitionResponse::Array(
            places.filter_map(|(book, at)| view.location(book, at)).collect(),
        )
    };
    read_at(server, at, answer).await
}

pub async fn actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let covers = |kind: &CodeActionKind| preview::ACTION_KIND.as_str().starts_with(kind.as_str());
    let is_wanted = params.context.only.as_ref().is_none_or(|kinds| kinds.iter().any(covers));
    let at = TextDocumentPositionParams::new(params.text_document.clone(), params.range.start);
    let action = is_wanted.then(|| preview::action(&params).into());
    read_at(server, at, move |_, _, _| action.into_iter().collect()).await
}
