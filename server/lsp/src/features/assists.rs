//! Quick fixes, structural edits, templates and proofreading's corrections, as code actions.

use std::time::SystemTime;

use assists::ActionKind;
use markup::wording::capitalized;
use markup::{Diagnostic, Edit, FileId, Location, Span};
use serde_json::json;
use tower_lsp::lsp_types::{
    self as lsp, CodeAction, CodeActionContext, CodeActionKind, CodeActionParams, Command,
};

use super::code_actions::is_wanted;
use super::editing_commands::{ADD_WORD, APPLY_ACTION};
use crate::proofreader::PROOFREADER;
use crate::snapshot::Snapshot;

/// Each fix is tried on a copy of the book, so a large selection gets those of its first
/// diagnostics only.
const MAX_DIAGNOSTICS: usize = 5;

/// An action before it is put in the terms that the client understands.
pub struct Offer {
    pub title: String,
    pub edits: Vec<Edit>,
    pub created: Vec<(FileId, String)>,
    kind: CodeActionKind,
    preferred: bool,
    /// Why it cannot be carried out.
    pub disabled: Option<String>,
    diagnostic: Option<Diagnostic>,
}

impl Offer {
    pub fn new(title: String, kind: CodeActionKind, edits: Vec<Edit>) -> Offer {
        Offer {
            title,
            edits,
            created: Vec::new(),
            kind,
            preferred: false,
            disabled: None,
            diagnostic: None,
        }
    }
}

impl From<assists::Action> for Offer {
    fn from(action: assists::Action) -> Offer {
        let kind = match action.kind {
            ActionKind::Fix => CodeActionKind::QUICKFIX,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        };
        Offer {
            created: action.created,
            preferred: action.preferred,
            disabled: action.disabled,
            ..Offer::new(action.title, kind, action.edits)
        }
    }
}

pub fn actions(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    let span = snapshot.positions.span(params.range);
    let context = &params.context;
    let offers = offers(snapshot, span, context)
        .into_iter()
        .filter_map(|offer| convert(snapshot, offer, params));
    let slow = asked_about(snapshot, snapshot.slow_diagnostics.iter(), span, context);
    let words = slow.iter().filter_map(|diagnostic| add_word(snapshot, diagnostic, context));
    let (fixes, others): (Vec<_>, Vec<_>) =
        offers.partition(|action| action.kind == Some(CodeActionKind::QUICKFIX));
    fixes.into_iter().chain(words).chain(others).collect()
}

pub fn offers(snapshot: &Snapshot, span: Span, context: &CodeActionContext) -> Vec<Offer> {
    let book = &*snapshot.book;
    let mut offers = Vec::new();
    if is_wanted(&CodeActionKind::QUICKFIX, context) {
        for diagnostic in asked_about(snapshot, book.diagnostics().iter(), span, context) {
            let fixes = assists::fixes(book, &diagnostic).into_iter();
            offers.extend(
                fixes.map(|fix| Offer { diagnostic: Some(diagnostic.clone()), ..fix.into() }),
            );
        }
        for diagnostic in asked_about(snapshot, snapshot.slow_diagnostics.iter(), span, context) {
            offers.extend(PROOFREADER.corrections(book, &diagnostic).into_iter().map(
                |correction| Offer {
                    diagnostic: Some(diagnostic.clone()),
                    ..Offer::new(correction.title, CodeActionKind::QUICKFIX, vec![correction.edit])
                },
            ));
        }
    }
    let wants_refactoring = is_wanted(&CodeActionKind::REFACTOR_REWRITE, context)
        || is_wanted(&CodeActionKind::REFACTOR_EXTRACT, context);
    if wants_refactoring {
        offers.extend(
            assists::structural_offers(book, Location { file: snapshot.file, span })
                .into_iter()
                .map(Offer::from),
        );
        offers.extend(
            templates(snapshot).map(|(title, edit)| {
                Offer::new(title, CodeActionKind::REFACTOR_REWRITE, vec![edit])
            }),
        );
    }
    offers
}

/// Those that touch the range, and those that the client names, such as the others on the cursor's
/// line.
fn asked_about<'a>(
    snapshot: &Snapshot,
    all: impl Iterator<Item = &'a Diagnostic>,
    range: Span,
    context: &CodeActionContext,
) -> Vec<Diagnostic> {
    let named: Vec<_> =
        context.diagnostics.iter().map(|named| snapshot.positions.span(named.range)).collect();
    let wanted = |Location { file, span }: Location| {
        let touches_range = span.start <= range.end && range.start <= span.end;
        file == snapshot.file && (touches_range || named.contains(&span))
    };
    all.filter(|diagnostic| wanted(diagnostic.location)).take(MAX_DIAGNOSTICS).cloned().collect()
}

/// The client's own copies of a diagnostic.
fn as_named(
    snapshot: &Snapshot,
    diagnostic: &Diagnostic,
    context: &CodeActionContext,
) -> Option<Vec<lsp::Diagnostic>> {
    let range = snapshot.positions.range(diagnostic.location.span);
    let code = lsp::NumberOrString::String(diagnostic.code.name().into());
    let named = context
        .diagnostics
        .iter()
        .find(|named| named.range == range && named.code.as_ref() == Some(&code))?;
    Some(vec![named.clone()])
}

/// The edit goes inline if the client can take it so. Otherwise a command works it out again.
fn convert(snapshot: &Snapshot, offer: Offer, params: &CodeActionParams) -> Option<CodeAction> {
    let abilities = snapshot.abilities;
    if let Some(reason) = offer.disabled {
        return abilities.disabled_actions.then(|| CodeAction {
            title: offer.title,
            kind: Some(offer.kind),
            disabled: Some(lsp::CodeActionDisabled { reason: capitalized(&reason) + "." }),
            ..Default::default()
        });
    }
    let inline = abilities.action_literals && (offer.created.is_empty() || abilities.creates_files);
    let range = offer
        .diagnostic
        .as_ref()
        .map_or(params.range, |diagnostic| snapshot.positions.range(diagnostic.location.span));
    let argument = json!({
        "uri": params.text_document.uri,
        "range": range,
        "title": offer.title,
        "version": snapshot.document.version,
    });
    Some(CodeAction {
        command: (!inline).then(|| {
            Command::new(offer.title.clone(), APPLY_ACTION.to_owned(), Some(vec![argument]))
        }),
        edit: if inline {
            Some(workspace_edit(snapshot, offer.edits, offer.created)?)
        } else {
            None
        },
        diagnostics: offer
            .diagnostic
            .and_then(|diagnostic| as_named(snapshot, &diagnostic, &params.context)),
        is_preferred: offer.preferred.then_some(true),
        title: offer.title,
        kind: Some(offer.kind),
        ..Default::default()
    })
}

/// New files come first, so that a client which fails on one has moved no text yet.
pub fn workspace_edit(
    snapshot: &Snapshot,
    edits: Vec<Edit>,
    created: Vec<(FileId, String)>,
) -> Option<lsp::WorkspaceEdit> {
    use lsp::DocumentChangeOperation::{Edit, Op};
    let mut whole = snapshot.workspace_edit(edits, |file| snapshot.book.source(file))?;
    if created.is_empty() {
        return Some(whole);
    }
    let Some(lsp::DocumentChanges::Edits(edited)) = whole.document_changes.take() else {
        return Some(whole);
    };
    let mut operations = Vec::new();
    for (file, text) in created {
        let uri = snapshot.view.uri(file, &snapshot.book.path(file))?;
        operations.push(Op(lsp::ResourceOp::Create(lsp::CreateFile {
            uri: uri.clone(),
            options: None,
            annotation_id: None,
        })));
        operations.push(Edit(lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version: None },
            edits: vec![lsp::OneOf::Left(lsp::TextEdit::new(lsp::Range::default(), text))],
        }));
    }
    operations.extend(edited.into_iter().map(Edit));
    Some(lsp::WorkspaceEdit {
        document_changes: Some(lsp::DocumentChanges::Operations(operations)),
        ..whole
    })
}

fn add_word(
    snapshot: &Snapshot,
    diagnostic: &Diagnostic,
    context: &CodeActionContext,
) -> Option<CodeAction> {
    let word = proofread::misspelt_word(&snapshot.book, diagnostic)?;
    let title = format!("Add {word} to the word list");
    let argument = json!({ "uri": snapshot.document.uri, "word": word });
    Some(CodeAction {
        command: Some(Command::new(title.clone(), ADD_WORD.to_owned(), Some(vec![argument]))),
        diagnostics: as_named(snapshot, diagnostic, context),
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        ..Default::default()
    })
}

fn templates(snapshot: &Snapshot) -> impl Iterator<Item = (String, Edit)> {
    let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    let templates = assists::templates(
        &snapshot.book,
        snapshot.file,
        now.split('T').next().unwrap_or_default(),
    );
    let whole = Location::new(snapshot.file, 0, snapshot.positions.source.text.len());
    templates.into_iter().map(move |template| {
        (format!("New: {}", template.title), Edit::replace(whole, template.text))
    })
}

/// A completion's range must be on one line, so the text goes in at the cursor, which must be at
/// the very start.
pub fn template_items(
    snapshot: &Snapshot,
    offset: usize,
) -> impl Iterator<Item = lsp::CompletionItem> {
    let range = snapshot.positions.range(Span::default());
    (offset == 0).then(|| templates(snapshot)).into_iter().flatten().enumerate().map(
        move |(rank, (label, edit))| lsp::CompletionItem {
            label,
            kind: Some(lsp::CompletionItemKind::SNIPPET),
            sort_text: Some(format!("!{rank:02}")),
            insert_text_mode: Some(lsp::InsertTextMode::AS_IS),
            text_edit: Some(lsp::TextEdit::new(range, edit.text).into()),
            ..Default::default()
        },
    )
}
