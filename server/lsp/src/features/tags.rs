//! Editing both tags of an element at once, and closing a tag as it is typed.

use markup::Span;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::server::Server;
use crate::snapshot::Snapshot;

pub fn linked(snapshot: &Snapshot, offset: usize) -> Option<LinkedEditingRanges> {
    let ranges = ide::tag_names(&snapshot.parsed(), offset)?
        .map(|span| snapshot.positions.range(span))
        .to_vec();
    Some(LinkedEditingRanges { ranges, word_pattern: Some(r#"[^\s<>/="'&]*"#.to_owned()) })
}

pub fn close_on_typing(snapshot: &Snapshot, offset: usize) -> Option<Vec<TextEdit>> {
    let closing = ide::close_tag(&snapshot.parsed(), offset)?;
    Some(vec![TextEdit::new(
        snapshot.positions.range(Span::new(offset, offset)),
        closing.plain().to_owned(),
    )])
}

/// `docbook/closeTag`
pub async fn close(
    server: &Server,
    params: TextDocumentPositionParams,
) -> Result<Option<serde_json::Value>> {
    let answer = |snapshot: &Snapshot, offset| {
        let closing = ide::close_tag(&snapshot.parsed(), offset)?;
        let text = closing.plain();
        let snippet = closing.snippet();
        Some(
            serde_json::json!({ "text": text, "snippet": snippet.unwrap_or(text), "keepCursor": snippet.is_some() }),
        )
    };
    server.read_at(params, answer).await
}
