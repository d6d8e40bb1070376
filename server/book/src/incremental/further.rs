//! Checking a book against its further schemas, which is too slow for a keystroke.

use std::sync::Arc;

use markup::{Code, Diagnostic};
use schema::{RelaxNg, Validator};

use super::selector::Documents;
use crate::book::Book;
use crate::checks::schematron;
use crate::prolog::{Context, Prolog};

impl Book {
    /// What Schematron finds, and each `<?xml-model?>` after the first. As [`Book::diagnostics`], which has none of
    /// these. It reads the whole book, once for each snapshot.
    pub fn further_diagnostics(&self) -> &[Diagnostic] {
        self.further.get_or_init(|| {
            let further = &self.context.prolog.further;
            let has_none = further.grammars.is_empty()
                && further.rules.is_empty()
                && further.embedded_rules.is_empty();
            if has_none {
                return Vec::new();
            }
            let known = self.diagnostics();
            // A tree that recovery has made would only give more diagnostics for one mistake.
            if known.iter().any(|diagnostic| diagnostic.code.is_syntax()) {
                return Vec::new();
            }
            let mut found = Vec::new();
            for (grammar, title) in &further.grammars {
                found.extend(self.against(grammar, title));
            }
            found.retain(|new| !known.iter().any(|old| old.location == new.location));
            schematron::check(self, &mut found);
            self.as_configured(found)
        })
    }

    fn against(&self, grammar: &Arc<RelaxNg>, title: &str) -> Vec<Diagnostic> {
        let prolog = Prolog::clone(&self.context.prolog)
            .with_validator(grammar.clone() as Arc<dyn Validator>, title);
        let context = Context { prolog: Arc::new(prolog), ..self.context.clone() };
        let mut found = Book::parse(context, &Documents::default()).diagnostics();
        found.retain(|diagnostic| diagnostic.code.is_validity());
        for diagnostic in found.iter_mut().filter(|it| it.code != Code::UnknownElement) {
            diagnostic.message += &format!(" (by {title})");
        }
        found
    }
}
