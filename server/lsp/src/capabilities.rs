//! What the client can do, and what we tell it that we can.

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::features::{code_actions, commands, completion, file_renames, semantic_tokens};
use crate::positions::Unit;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub snippets: bool,
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    pub definition_links: bool,
    pub versioned_edits: bool,
    pub creates_files: bool,
    pub applies_edits: bool,
    pub action_literals: bool,
    pub nested_symbols: bool,
    pub most_folds: Option<usize>,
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
}

impl Abilities {
    pub fn of(capabilities: &ClientCapabilities) -> Abilities {
        let all = json!(capabilities);
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let list = |path: &str| {
            all.pointer(path)
                .and_then(Value::as_array)
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
        };
        let prefers_markdown = |path: &str| list(path).next() == Some("markdown");
        Abilities {
            unit: list("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            markdown_hover: prefers_markdown("/textDocument/hover/contentFormat"),
            markdown_completion: prefers_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            definition_links: has("/textDocument/definition/linkSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            creates_files: has("/workspace/workspaceEdit/documentChanges")
                && list("/workspace/workspaceEdit/resourceOperations")
                    .any(|operation| operation == "create"),
            applies_edits: has("/workspace/applyEdit"),
            action_literals: all
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some(),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            most_folds: all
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
        }
    }
}

fn strings(list: &[&str]) -> Vec<String> {
    list.iter().map(|&text| text.to_owned()).collect()
}

/// `protocol-docs/capabilities.md` describes each.
pub fn of_server(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(code_actions::KINDS.to_vec()),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(abilities.unit.kind()),
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(strings(completion::TRIGGERS)),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        semantic_tokens_provider: Some(semantic_tokens::options().into()),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: ">".to_owned(),
            more_trigger_character: Some(strings(&["/"])),
        }),
        linked_editing_range_provider: Some(LinkedEditingRangeServerCapabilities::Simple(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(if abilities.action_literals {
            actions.into()
        } else {
            true.into()
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: strings(commands::ALL),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: Some(file_renames::options()),
        }),
        ..Default::default()
    }
}
