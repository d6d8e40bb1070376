//! `textDocument/completion`

use ide::{Item, ItemKind};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::hover::markdown;
use crate::server::Server;
use crate::snapshot::Snapshot;

pub const TRIGGERS: &[&str] = &["<", "/", "&", "%", "\"", "'", "=", "#", "!"];

/// VS Code's own command, which our other clients know too.
pub const COMPLETE_AGAIN: &str = "editor.action.triggerSuggest";

pub async fn complete(
    server: &Server,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let asked =
        params.context.is_none_or(|context| context.trigger_kind == CompletionTriggerKind::INVOKED);
    let answer = move |snapshot: &Snapshot, offset| {
        let found = ide::complete(&snapshot.parsed(), offset, asked);
        let items =
            found.items.into_iter().enumerate().map(|(rank, item)| convert(snapshot, rank, item));
        let items = items.chain(super::assists::template_items(snapshot, offset)).collect();
        Some(CompletionList { is_incomplete: found.incomplete, items }.into())
    };
    server.read_at(params.text_document_position, answer).await
}

fn convert(snapshot: &Snapshot, rank: usize, item: Item) -> CompletionItem {
    let snippet = if snapshot.abilities.snippets { item.text.snippet() } else { None };
    let documentation =
        item.documentation.map(|prose| match snapshot.abilities.markdown_completion {
            true => Documentation::MarkupContent(markdown(&prose)),
            false => Documentation::String(prose.plain()),
        });
    // The protocol's first version ends at `REFERENCE`.
    let newer = |kind, older| if snapshot.abilities.all_completion_kinds { kind } else { older };
    CompletionItem {
        label: item.label,
        kind: Some(match item.kind {
            ItemKind::Element | ItemKind::EndTag => {
                newer(CompletionItemKind::STRUCT, CompletionItemKind::CLASS)
            }
            ItemKind::Attribute => CompletionItemKind::PROPERTY,
            ItemKind::Value => newer(CompletionItemKind::ENUM_MEMBER, CompletionItemKind::VALUE),
            ItemKind::Id => CompletionItemKind::REFERENCE,
            ItemKind::Entity => newer(CompletionItemKind::CONSTANT, CompletionItemKind::VARIABLE),
            ItemKind::File => CompletionItemKind::FILE,
            ItemKind::Folder => newer(CompletionItemKind::FOLDER, CompletionItemKind::FILE),
            ItemKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: item.detail,
        documentation,
        sort_text: Some(format!("{rank:04}")),
        filter_text: item.filter,
        command: (snippet.is_some() && item.text.starts_with_choice())
            .then(|| Command::new("Complete".to_owned(), COMPLETE_AGAIN.to_owned(), None)),
        insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
        // Plain text brings its own indentation, where editors add a snippet's.
        insert_text_mode: (snippet.is_none() && item.text.plain().contains(['\n', '\r']))
            .then_some(InsertTextMode::AS_IS),
        text_edit: Some(
            TextEdit::new(
                snapshot.positions.range(item.span),
                snippet.unwrap_or(item.text.plain()).to_owned(),
            )
            .into(),
        ),
        ..Default::default()
    }
}
