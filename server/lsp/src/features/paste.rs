//! `docbook/paste`

use assists::paste::{self, Content, Paste, Refusal};
use book::{Book, Dialect};
use convert::{Destination, Format, Headings, Version};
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
    let book = &snapshot.book;
    let paste = match &params.content {
        PastedContent::Image(name) => paste::paste(book, selection, Content::Image(name)),
        PastedContent::Url(url) => paste::paste(book, selection, Content::Url(url)),
        PastedContent::File(uri) => match local_path(uri) {
            Some(path) => paste::paste(book, selection, Content::File(&path)),
            None => Err(Refusal::Unreadable(format!("{uri} is not on this machine's disk."))),
        },
        PastedContent::Html(html) => converted(book, selection, html, Format::Html),
        PastedContent::Text(text) => converted(book, selection, text, Format::Markdown),
    };
    let paste = paste.map_err(|why| refusal(why.to_string()))?;
    to_protocol(snapshot, paste).ok_or_else(internal_error)
}

fn converted(
    book: &Book,
    selection: Location,
    text: &str,
    format: Format,
) -> std::result::Result<Paste, Refusal> {
    let around = paste::surroundings(book, selection);
    if format == Format::Markdown && around.is_verbatim {
        return paste::paste(book, selection, Content::Text(text));
    } else if format == Format::Markdown && paste::is_docbook(book, text) {
        return Err(Refusal::AlreadyDocBook);
    }
    let has_id = |id: &str| book.element_by_id(id).is_some();
    let is_docbook5 = book.dialect() == Dialect::DocBook5;
    let mut to = Destination::new(if is_docbook5 { Version::DocBook5 } else { Version::DocBook4 });
    to.syntax = book.syntax();
    to.xlink_prefix = around.xlink_prefix.as_deref();
    to.has_id = &has_id;
    let mut with_headings = |headings| {
        to.headings = headings;
        convert::fragment(text, format, &to).map_err(|fault| Refusal::Unreadable(fault.message))
    };
    let best = with_headings(around.section_level.map_or(Headings::Sections, Headings::Numbered))?;
    match best.content {
        _ if best.markup.is_empty() => Err(Refusal::Empty),
        convert::Content::Inlines => paste::paste(book, selection, Content::Inlines(&best.markup)),
        convert::Content::Blocks => paste::paste(book, selection, Content::Blocks(&[best.markup])),
        convert::Content::Sections => {
            let ways = [best.markup, with_headings(Headings::Bridgeheads)?.markup];
            paste::paste(book, selection, Content::Blocks(&ways))
        }
    }
}

fn to_protocol(snapshot: &Snapshot, paste: Paste) -> Option<Pasted> {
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
