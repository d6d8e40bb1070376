//! `textDocument/hover`

use ide::Prose;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, offset: usize) -> Option<Hover> {
    let (span, prose) = ide::hover(&snapshot.parsed(), offset)?;
    let content = if snapshot.abilities.markdown_hover {
        markdown(&prose)
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: prose.plain() }
    };
    let contents = HoverContents::Markup(content);
    Some(Hover { contents, range: Some(snapshot.positions.range(span)) })
}

pub fn markdown(prose: &Prose) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value: prose.markdown() }
}
