//! What the client can do.

use serde_json::Value;

use crate::positions::Unit;

/// The field of a `WorkspaceEdit` that holds the edits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EditForm {
    #[default]
    Changes,
    /// With the version of each open file.
    DocumentChanges,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolKinds {
    /// Those of the protocol's first version, which end at `ARRAY`.
    #[default]
    Original,
    All,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub snippets: bool,
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    /// It lists the kinds of item that it knows, and so must tolerate any.
    pub all_completion_kinds: bool,
    pub outline_kinds: SymbolKinds,
    pub search_kinds: SymbolKinds,
    pub prepares_rename: bool,
    pub definition_links: bool,
    pub edit_form: EditForm,
    pub creates_files: bool,
    pub applies_edits: bool,
    pub action_literals: bool,
    pub disabled_actions: bool,
    pub nested_symbols: bool,
    pub max_folds: Option<usize>,
    pub progress: bool,
    pub show_document: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub watching: bool,
    pub refresh_tokens: bool,
    pub refresh_hints: bool,
    pub refresh_lenses: bool,
    pub status: bool,
    pub inactive_regions: bool,
    pub show_references: bool,
    pub scroll: bool,
}

impl Abilities {
    pub fn of(all: &Value) -> Abilities {
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| {
            all.pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        let prefers_markdown = |path: &str| list(path).next() == Some("markdown");
        let symbol_kinds =
            |request: &str| match all.pointer(&format!("{request}/symbolKind/valueSet")) {
                Some(Value::Array(_)) => SymbolKinds::All,
                _ => SymbolKinds::Original,
            };
        Abilities {
            unit: list("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            snippets: has("/textDocument/completion/completionItem/snippetSupport")
                || has("/experimental/docbook/snippets"),
            markdown_hover: prefers_markdown("/textDocument/hover/contentFormat"),
            markdown_completion: prefers_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            all_completion_kinds: all
                .pointer("/textDocument/completion/completionItemKind/valueSet")
                .is_some_and(Value::is_array),
            outline_kinds: symbol_kinds("/textDocument/documentSymbol"),
            search_kinds: symbol_kinds("/workspace/symbol"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            definition_links: has("/textDocument/definition/linkSupport"),
            edit_form: if has("/workspace/workspaceEdit/documentChanges") {
                EditForm::DocumentChanges
            } else {
                EditForm::Changes
            },
            creates_files: has("/workspace/workspaceEdit/documentChanges")
                && list("/workspace/workspaceEdit/resourceOperations")
                    .any(|operation| operation == "create"),
            applies_edits: has("/workspace/applyEdit"),
            action_literals: all
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(|support| !support.is_null()),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            max_folds: all
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(Value::as_u64)
                .map(|n| n as usize),
            progress: has("/window/workDoneProgress"),
            show_document: has("/window/showDocument/support"),
            configuration: has("/workspace/configuration"),
            configuration_registration: has(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            watching: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refresh_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refresh_hints: has("/workspace/inlayHint/refreshSupport"),
            refresh_lenses: has("/workspace/codeLens/refreshSupport"),
            status: has("/experimental/docbook/status"),
            inactive_regions: has("/experimental/docbook/inactiveRegions"),
            show_references: has("/experimental/docbook/showReferences"),
            scroll: has("/experimental/docbook/scroll"),
        }
    }
}
