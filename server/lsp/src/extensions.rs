//! The messages beyond standard LSP. `protocol-docs/extensions.md` describes each.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

/// From the client, with a `TextDocumentPositionParams`.
pub const CURSOR: &str = "docbook/cursor";
/// A request from the client, with a `TextDocumentPositionParams`.
pub const CLOSE_TAG: &str = "docbook/closeTag";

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
