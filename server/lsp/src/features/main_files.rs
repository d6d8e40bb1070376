//! `docbook/mainFiles`: the documents that include a file, for the user to choose from.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::analysis::Analysis;
use crate::extensions::Subject;
use crate::server::Server;

pub async fn list(server: &Server, subject: Subject) -> Result<Vec<Url>> {
    let uri = subject.text_document.uri;
    server.with_analysis(move |analysis| candidates(analysis, &uri).unwrap_or_default()).await
}

fn candidates(analysis: &mut Analysis, uri: &Url) -> Option<Vec<Url>> {
    let _progress = analysis.progress("Looking for main files");
    let file = analysis.snapshot(uri)?.file;
    let workspace = &analysis.workspace;
    let books = workspace.all_books_with(&[file]);
    let mains = books.iter().filter(|book| book.contains_whole(file) && !book.is_alone());
    let mut uris: Vec<_> = mains
        .map(|book| book.main_file())
        .filter_map(|main| analysis.view.uri(main, &workspace.path(main)))
        .collect();
    uris.sort();
    uris.dedup();
    Some(uris)
}
