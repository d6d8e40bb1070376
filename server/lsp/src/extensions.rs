//! The messages beyond standard LSP. `protocol-docs/extensions.md` describes each.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier, Url};

/// From the client, with a [`Cursor`].
pub const CURSOR: &str = "docbook/cursor";
/// A request from the client, with a `TextDocumentPositionParams`.
pub const CLOSE_TAG: &str = "docbook/closeTag";
/// A request from the client, with a [`Subject`].
pub const MAIN_FILES: &str = "docbook/mainFiles";
/// A request from the client, with a [`Subject`].
pub const EXPORT: &str = "docbook/export";
/// A request from the client, with a [`Pasting`].
pub const PASTE: &str = "docbook/paste";

/// A command for the client to carry out.
pub const SHOW_REFERENCES: &str = "docbook.showReferences";

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub uri: Url,
    pub ours: bool,
    pub main_file: Option<Url>,
    pub schema: String,
    pub syntax: String,
    pub profile: Option<String>,
    pub profiles: Vec<String>,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "docbook/status";
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct InactiveRegions {
    pub uri: Url,
    pub version: i32,
    pub ranges: Vec<Range>,
}

impl Notification for InactiveRegions {
    type Params = InactiveRegions;
    const METHOD: &'static str = "docbook/inactiveRegions";
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Subject {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Cursor {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    pub visible: Option<Lines>,
}

#[derive(Deserialize)]
pub struct Lines {
    pub first: usize,
    pub last: usize,
}

#[derive(Deserialize, Serialize)]
pub struct Scroll {
    pub uri: Url,
    pub line: u32,
}

impl Notification for Scroll {
    type Params = Scroll;
    const METHOD: &'static str = "docbook/scroll";
}

#[derive(Serialize)]
pub struct Export {
    pub arguments: Vec<String>,
    pub folder: String,
    pub formats: Vec<ExportFormat>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ExportFormat {
    pub name: &'static str,
    pub description: &'static str,
    pub output: String,
    pub is_folder: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Pasting {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
    pub content: PastedContent,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PastedContent {
    Image(String),
    File(Url),
    Url(String),
    Html(String),
    Text(String),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Pasted {
    pub title: &'static str,
    pub range: Range,
    pub before: String,
    pub placeholder: String,
    pub after: String,
    pub other_edits: Vec<FileEdit>,
    pub save_as: Option<Url>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FileEdit {
    pub uri: Url,
    pub range: Range,
    pub new_text: String,
}
