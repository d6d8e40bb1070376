//! `textDocument/codeAction`: gathers what each provider offers, and keeps what the client wants
//! and can take.

use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

type Provider = fn(&Snapshot, &CodeActionParams) -> Vec<CodeAction>;

/// In the order in which their actions are shown.
const PROVIDERS: &[Provider] = &[super::assists::actions, super::preview::actions];

/// Every kind that a provider gives.
pub const KINDS: &[CodeActionKind] = &[
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_EXTRACT,
    super::preview::ACTION_KIND,
];

pub fn offer(snapshot: &Snapshot, params: &CodeActionParams) -> CodeActionResponse {
    let actions = PROVIDERS.iter().flat_map(|provider| provider(snapshot, params));
    let wanted = actions
        .filter(|action| action.kind.as_ref().is_some_and(|kind| is_wanted(kind, &params.context)));
    let convert = |action: CodeAction| match snapshot.abilities.action_literals {
        true => Some(action.into()),
        false if action.edit.is_none() => action.command.map(Into::into),
        false => None,
    };
    wanted.filter_map(convert).collect()
}

/// Kinds are a hierarchy: `refactor` asks for `refactor.extract` too.
pub fn is_wanted(kind: &CodeActionKind, context: &CodeActionContext) -> bool {
    let is_under = |asked: &CodeActionKind| {
        let rest = kind.as_str().strip_prefix(asked.as_str());
        asked.as_str().is_empty()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    context.only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(is_under))
}
