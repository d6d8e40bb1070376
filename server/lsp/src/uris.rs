//! URIs and paths. Files are named to the client as the client names them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, Workspace};
use markup::{Edit, FileId, Location, Source};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use tower_lsp::lsp_types::{self as lsp, *};

use crate::abilities::EditForm;
use crate::document::Document;
use crate::positions::{Origin, Positions, Unit};

/// `None` for a buffer that is no local file, such as an untitled one or an old revision.
pub fn local_path(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok())?
}

/// The workspace takes a relative path for a buffer that has no file.
pub fn path_of(uri: &Url) -> PathBuf {
    local_path(uri)
        .unwrap_or_else(|| utf8_percent_encode(uri.as_str(), NON_ALPHANUMERIC).to_string().into())
}

/// How the client knows files and places in them, at one moment.
#[derive(Clone, Default)]
pub struct ClientView {
    pub unit: Unit,
    /// The buffer that each open file's text comes from.
    pub open: BTreeMap<FileId, Document>,
    /// The workspace's folders: without symbolic links, and as the client spells them.
    pub roots: Vec<(PathBuf, PathBuf)>,
}

impl ClientView {
    pub fn uri(&self, file: FileId, path: &Path) -> Option<Url> {
        if let Some(document) = self.open.get(&file) {
            return Some(document.uri.clone());
        }
        let is_spelt = self.roots.iter().any(|(_, spelt)| path.starts_with(spelt));
        if is_spelt {
            return Url::from_file_path(path).ok();
        }
        let respelt = self
            .roots
            .iter()
            .find_map(|(real, spelt)| Some(spelt.join(path.strip_prefix(real).ok()?)));
        Url::from_file_path(respelt.as_deref().unwrap_or(path)).ok()
    }

    pub fn positions(&self, source: Arc<Source>) -> Positions {
        let origin =
            if self.open.contains_key(&source.file) { Origin::Buffer } else { Origin::Disk };
        Positions::new(source, self.unit, origin)
    }

    /// Whether the editor might put an edit in the wrong place: it decodes a closed file by its own
    /// guess, which need not be ours.
    fn may_misplace(&self, edit: &Edit, source: &Source) -> bool {
        !self.open.contains_key(&source.file)
            && source.is_column_a_guess(edit.location.span.end as usize)
    }

    /// Why `workspace_edit` gives nothing for these edits, if a guessed encoding is the cause.
    pub fn encoding_obstacle(&self, edits: &[Edit], workspace: &Workspace) -> Option<String> {
        edits.iter().find_map(|edit| {
            let source = workspace.read(edit.location.file).ok()?;
            self.may_misplace(edit, &source).then(|| {
                let path = workspace.path(source.file);
                format!(
                    "`{}` is not edited, since its encoding ({}) is a guess. Open it first.",
                    path.file_name().unwrap_or_default().display(),
                    source.encoding.name()
                )
            })
        })
    }

    /// `file_of` gives a file's path, and the text that its edits refer to.
    pub fn workspace_edit(
        &self,
        mut edits: Vec<Edit>,
        form: EditForm,
        file_of: impl Fn(FileId) -> Option<(Arc<Source>, Arc<Path>)>,
    ) -> Option<WorkspaceEdit> {
        edits.sort_by_key(|edit| edit.location);
        let mut files = Vec::new();
        for edits in edits.chunk_by(|a, b| a.location.file == b.location.file) {
            let file = edits[0].location.file;
            let (source, path) = file_of(file)?;
            if edits.iter().any(|edit| self.may_misplace(edit, &source)) {
                return None;
            }
            let positions = self.positions(source);
            let convert =
                |edit: &Edit| TextEdit::new(positions.range(edit.location.span), edit.text.clone());
            let uri = self.uri(file, &path)?;
            let version = self.open.get(&file).map(|open| open.version);
            files.push((
                OptionalVersionedTextDocumentIdentifier { uri, version },
                edits.iter().map(convert).collect::<Vec<_>>(),
            ));
        }
        if form == EditForm::Changes {
            return Some(WorkspaceEdit::new(
                files.into_iter().map(|(file, edits)| (file.uri, edits)).collect(),
            ));
        }
        let versioned = files.into_iter().map(|(text_document, edits)| TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        Some(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..Default::default()
        })
    }

    pub fn location(&self, book: &Book, location: Location) -> Option<lsp::Location> {
        let Location { file, span } = location;
        // The start of a file needs no text, and an image has none.
        let range = match span.end {
            0 => lsp::Range::default(),
            _ => {
                self.positions(book.source(file).or_else(|| book.read_text(file).ok())?).range(span)
            }
        };
        Some(lsp::Location::new(self.uri(file, &book.path(file))?, range))
    }
}
