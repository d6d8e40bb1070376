//! `docbook/paste`

use assists::paste::{Content, Paste, Refusal};
use book::Dialect;
use markup::{Edit, Location};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::extensions::{FileEdit, Pasted, PastedContent, Pasting};
use crate::server::{Server, internal_error, refusal};
use crate::snapshot::Snapshot;
use crate::uris::local_path;

pub async fn paste(server: &Server, params: Pasting) -> Result<Pasted> {
    let uri = params.text_document.uri.clone();
    let answer = server.read(uri.clone(), move |snapshot| Some(answer(snapshot, &params))).await?;
    answer.ok_or_else(|| refusal(format!("{uri} is not open.")))?
}

fn answer(snapshot: &Snapshot, params: &Pasting) -> Result<Pasted> {
    if snapshot.book.dialect() == Dialect::Other {
        return Err(refusal("This file is neither DocBook nor LinuxDoc."));
    }
    let selection = Location { file: snapshot.file, span: snapshot.positions.span(params.range) };
    let paste = |content| assists::paste::paste(&snapshot.book, selection, content);
    let paste = match &params.content {
        PastedContent::Image(name) => paste(Content::Image(name)),
        PastedContent::Url(url) => paste(Content::Url(url)),
        PastedContent::File(uri) => match local_path(uri) {
            Some(path) => assists::paste::paste(&snapshot.book, selection, Content::File(&path)),
            None => Err(Refusal::Unreadable(format!("{uri} is not on this machine's disk."))),
        },
    };
    let paste = paste.map_err(|why| refusal(why.to_string()))?;
    convert(snapshot, paste).ok_or_else(internal_error)
}

fn convert(snapshot: &Snapshot, paste: Paste) -> Option<Pasted> {
    let text = &paste.edit.text;
    let placeholder = paste.placeholder.unwrap_or(text.len()..text.len());
    let file_edit = |edit: Edit| {
        let location = snapshot.location(edit.location)?;
        Some(FileEdit { uri: location.uri, range: location.range, new_text: edit.text })
    };
    Some(Pasted {
        title: paste.title,
        range: snapshot.positions.range(paste.edit.location.span),
        before: text[..placeholder.start].to_owned(),
        after: text[placeholder.end..].to_owned(),
        placeholder: text[placeholder].to_owned(),
        other_edits: paste.declaration.into_iter().map(file_edit).collect::<Option<_>>()?,
        save_as: paste.save_as.map(Url::from_file_path).transpose().ok()?,
    })
}
