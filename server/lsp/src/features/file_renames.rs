//! `workspace/willRenameFiles`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, Workspace};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::analysis::Detached;
use crate::server::{Server, on_pool};
use crate::uris::local_path;

/// An image belongs to no book, so the documents this many folders up from it are asked whether
/// they use it.
const IMAGE_REACH: usize = 2;
const MAX_NEIGHBOURS: usize = 50;

pub fn options() -> WorkspaceFileOperationsServerCapabilities {
    let pattern = FileOperationPattern { glob: "**/*".to_owned(), ..Default::default() };
    let filters = vec![FileOperationFilter { scheme: Some("file".to_owned()), pattern }];
    WorkspaceFileOperationsServerCapabilities {
        will_rename: Some(FileOperationRegistrationOptions { filters }),
        ..Default::default()
    }
}

pub async fn will_rename(
    server: &Server,
    params: RenameFilesParams,
) -> Result<Option<WorkspaceEdit>> {
    let copy = server.with_analysis(|analysis| analysis.detach("Updating references")).await?;
    on_pool(move || updates(copy, &params.files)).await
}

fn updates(mut copy: Detached, renames: &[FileRename]) -> Option<WorkspaceEdit> {
    copy.catch_up_with_disk();
    let workspace = &copy.workspace;
    let path = |uri: &str| local_path(&Url::parse(uri).ok()?);
    let moves: Vec<(PathBuf, PathBuf)> =
        renames.iter().filter_map(|file| path(&file.old_uri).zip(path(&file.new_uri))).collect();
    let mut books: Vec<_> = moves
        .iter()
        .flat_map(|(old, _)| books_near(workspace, old))
        .chain(workspace.books().cloned())
        .collect();
    books.sort_by_key(|book| book.main_file());
    books.dedup_by_key(|book| book.main_file());
    let mut edits: Vec<_> =
        books.iter().flat_map(|book| assists::update_references(book, &moves)).collect();
    edits.sort_unstable();
    edits.dedup_by_key(|edit| edit.location);
    if edits.is_empty() {
        return None;
    }
    if let Some(obstacle) = copy.view.encoding_obstacle(&edits, workspace) {
        let message = format!("No reference is updated. {obstacle}");
        copy.client.show_message(MessageType::WARNING, message);
        return None;
    }
    copy.view.workspace_edit(edits, copy.abilities.edit_form, |file| {
        Some((workspace.read(file).ok()?, workspace.path(file)))
    })
}

/// The books that may name a file, or anything in a folder.
fn books_near(workspace: &Workspace, path: &Path) -> Vec<Arc<Book>> {
    let (documents, parts) = workspace.files_under(path);
    let mut books =
        workspace.all_books_with(&[vec![workspace.file_id(path)], documents, parts].concat());
    if books.is_empty() {
        let in_project =
            |folder: &&Path| workspace.options().roots.iter().any(|root| folder.starts_with(root));
        let folders = path.ancestors().skip(1).take(IMAGE_REACH).filter(in_project);
        let nearest = folders
            .map(|folder| <[_; 2]>::from(workspace.files_under(folder)).concat())
            .find(|files| !files.is_empty());
        for file in nearest.into_iter().flatten().take(MAX_NEIGHBOURS) {
            if !books.iter().any(|book| book.contains(file)) {
                books.push(workspace.load(file));
            }
        }
    }
    books
}
