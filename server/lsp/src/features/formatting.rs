//! `textDocument/formatting` and `textDocument/rangeFormatting`. The style is the project's and not
//! the editor's, so that `fmt` agrees.

use format::{Refusal, Style};
use markup::{Edit, Location, Span};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Range, TextEdit, Url};

use crate::server::{Server, refusal};
use crate::snapshot::Snapshot;

/// Editors take long over tens of thousands of edits, so beyond this many, neighbours are joined.
const MAX_EDITS: usize = 2000;

pub async fn format(
    server: &Server,
    uri: Url,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>> {
    let answer = move |snapshot: &Snapshot| {
        let book = &snapshot.book;
        let file = snapshot.file;
        let style = Style::new(snapshot.book.config());
        let formatted = match range {
            Some(range) => {
                format::range(book, Location { file, span: snapshot.positions.span(range) }, &style)
            }
            None => format::file(book, file, &style),
        };
        match formatted {
            Ok(edits) => Some(Ok(convert(snapshot, &edits))),
            Err(Refusal::NotContent) => None,
            Err(why) => Some(Err(refusal(format!("The file is left alone: {why}.")))),
        }
    };
    server.read(uri, answer).await?.transpose()
}

fn convert(snapshot: &Snapshot, edits: &[Edit]) -> Vec<TextEdit> {
    let text = &snapshot.positions.source.text;
    let join = |group: &[Edit]| {
        let mut span =
            Span { start: group[0].location.span.start, end: group[0].location.span.start };
        let mut joined = String::new();
        for edit in group {
            joined
                .extend([&text[span.end as usize..edit.location.span.start as usize], &edit.text]);
            span.end = edit.location.span.end;
        }
        TextEdit::new(snapshot.positions.range(span), joined)
    };
    edits.chunks(edits.len().div_ceil(MAX_EDITS).max(1)).map(join).collect()
}
