//! `docbook/mainFiles`: the documents that include a file, for the user to choose from.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::analysis::Detached;
use crate::extensions::Subject;
use crate::server::{Server, internal_error};
use crate::uris::path_of;

pub async fn list(server: &Server, subject: Subject) -> Result<Vec<Url>> {
    let copy = server.with_analysis(|analysis| analysis.detach("Looking for main files")).await?;
    let search = move || candidates(&copy, &subject.text_document.uri);
    tokio::task::spawn_blocking(search).await.map_err(|_| internal_error())
}

fn candidates(Detached { workspace, view, .. }: &Detached, uri: &Url) -> Vec<Url> {
    let file = workspace.file_id(&path_of(uri));
    let books = workspace.all_books_with(&[file]);
    let mains = books.iter().filter(|book| book.contains_whole(file) && !book.is_alone());
    let mut uris: Vec<_> = mains
        .map(|book| book.main_file())
        .filter_map(|main| view.uri(main, &workspace.path(main)))
        .collect();
    uris.sort();
    uris.dedup();
    uris
}
