//! Diagnostics for the client: for each new version of a buffer, and for any file whose own have
//! changed.

use std::collections::HashMap;

use markup::{Code, Diagnostic, Severity};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, NumberOrString, Url};

use super::Analysis;
use crate::positions::Positions;

/// More would only slow the editor down.
const MAX_PER_FILE: usize = 1000;

#[derive(Default, PartialEq)]
pub(super) struct Published {
    version: Option<i32>,
    diagnostics: Vec<lsp::Diagnostic>,
}

impl Analysis {
    pub(super) fn publish_diagnostics(&mut self) {
        let current = self.current_diagnostics();
        let send = |uri: &Url, now: &Published| {
            let params = lsp::PublishDiagnosticsParams::new(
                uri.clone(),
                now.diagnostics.clone(),
                now.version,
            );
            self.client.notify::<PublishDiagnostics>(params);
        };
        // Clearing comes first: opening or closing a file may change the spelling of its URI, and
        // to the editor both spellings are one file.
        let gone = self
            .published
            .iter()
            .filter(|(uri, old)| !current.contains_key(uri) && !old.diagnostics.is_empty());
        gone.for_each(|(uri, _)| send(uri, &Published::default()));
        // The file being typed in goes first.
        let mut changed: Vec<_> =
            current.iter().filter(|(uri, now)| self.published.get(uri) != Some(now)).collect();
        changed.sort_by_key(|&(uri, _)| (Some(uri) != self.active.as_ref(), uri));
        changed.into_iter().for_each(|(uri, now)| send(uri, now));
        self.published = current;
    }

    /// The next analysis publishes a buffer's diagnostics, even if neither they nor its version
    /// have changed.
    pub fn republish(&mut self, uri: &Url) {
        if let Some(published) = self.published.get_mut(uri) {
            published.version = None;
            self.pending();
        }
    }

    fn current_diagnostics(&mut self) -> HashMap<Url, Published> {
        let mut by_file = self.workspace.diagnostics();
        for &file in self.view.open.keys() {
            if let Ok(source) = self.workspace.read(file) {
                let slow = self
                    .slow
                    .get_mut(&file)
                    .map(|slow| slow.moved_to(&source).as_slice())
                    .unwrap_or_default();
                let own = &mut by_file.entry(file).or_insert((source, Vec::new())).1;
                own.extend_from_slice(slow);
                own.extend_from_slice(self.translation_diagnostics(file));
            }
        }
        let mut current = HashMap::new();
        for (file, (source, mut diagnostics)) in by_file {
            if diagnostics.len() > MAX_PER_FILE {
                diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
                diagnostics.truncate(MAX_PER_FILE);
            }
            let positions = self.view.positions(source);
            let diagnostics = diagnostics
                .into_iter()
                .map(|diagnostic| self.convert(diagnostic, &positions))
                .collect();
            let published = Published {
                version: self.view.open.get(&file).map(|open| open.version),
                diagnostics,
            };
            current.extend(
                self.view.uri(file, &self.workspace.path(file)).map(|uri| (uri, published)),
            );
        }
        current
    }

    fn convert(&self, diagnostic: Diagnostic, positions: &Positions) -> lsp::Diagnostic {
        let related = diagnostic.related.and_then(|related| {
            let file = related.location.file;
            let range =
                self.view.positions(self.workspace.read(file).ok()?).range(related.location.span);
            let location =
                lsp::Location::new(self.view.uri(file, &self.workspace.path(file))?, range);
            Some(vec![lsp::DiagnosticRelatedInformation { location, message: related.message }])
        });
        lsp::Diagnostic {
            range: positions.range(diagnostic.location.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
            source: Some("docbook-ls".to_owned()),
            message: diagnostic.message,
            related_information: related,
            tags: match diagnostic.code {
                Code::UnusedEntity => Some(vec![DiagnosticTag::UNNECESSARY]),
                Code::ObsoleteElement => Some(vec![DiagnosticTag::DEPRECATED]),
                _ => None,
            },
            ..Default::default()
        }
    }
}
