//! `textDocument/hover`

use ide::Prose;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, offset: usize) -> Option<Hover> {
    let (span, prose) = ide::hover(&snapshot.parsed(), offset)?;
    let contents = HoverContents::Markup(content(&prose, snapshot.abilities.markdown_hover));
    Some(Hover { contents, range: Some(snapshot.positions.range(span)) })
}

pub fn content(prose: &Prose, markdown: bool) -> MarkupContent {
    match markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: prose.markdown() },
        false => MarkupContent { kind: MarkupKind::PlainText, value: prose.plain() },
    }
}
