//! Files that cannot be included and entities that are not declared: what stands in, and what is
//! then in doubt.

use std::path::Path;
use std::sync::Arc;

use markup::{Code, Severity, Span};
use project::{Detour, DetourKind, Loader, SpareEntities};
use schema::dtd::{Entity, Unresolved};
use schema::{Name, TextRule};

use super::Parser;
use crate::chunk::{At, EventKind, Undeclared};
use crate::prolog::Dialect;
use crate::prolog::{Cause, Gap};

/// What a file was to be included as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inclusion {
    Text,
    /// A parsed entity, which may be text or markup.
    Entity,
    Markup,
}

impl<'a> Parser<'a> {
    pub(super) fn loader(&self) -> Loader<'a> {
        Loader::new(&self.context.library, &self.context.setup, self.context.prolog.syntax)
    }

    /// Takes over what a loader has noted of the reference at `span`.
    pub(super) fn keep_trail(&mut self, loader: Loader<'_>, span: Span) {
        self.depend_on(loader.consulted);
        loader.detours.into_iter().for_each(|detour| self.note_detour(detour, span));
    }

    fn note_detour(&mut self, detour: Detour, span: Span) {
        self.out.note_detour(detour, self.here(span));
    }

    /// Says once that a file cannot be included, unless a note does. What it might have supplied is
    /// then in doubt.
    pub(super) fn report_missing(
        &mut self,
        unresolved: Unresolved,
        span: Span,
        inclusion: Inclusion,
        declared: Option<At>,
    ) {
        let gap = Gap::of(&unresolved.name, unresolved.code);
        let may_define_ids = match inclusion {
            Inclusion::Text => false,
            Inclusion::Entity => {
                self.takes_only_elements()
                    || (files::is_markup_name(Path::new(&*gap.name)) && self.takes_blocks())
            }
            Inclusion::Markup => true,
        };
        let start = Span { start: span.start, end: span.start };
        self.emit_placeholder(EventKind::Ignored, &gap.name, start);
        self.leave_gap(gap, may_define_ids);
        if unresolved.code == Code::NotBuilt {
            return;
        }
        let detour = self
            .out
            .detours
            .iter()
            .map(|(detour, _)| detour)
            .rfind(|detour| detour.name == unresolved.name);
        let (wanted, is_remote) = detour
            .map_or((None, false), |detour| (detour.wanted, detour.kind == DetourKind::Remote));
        let mut report =
            self.report(unresolved.code, self.here(span), unresolved.message).about_missing(wanted);
        if let Some(declared) = declared {
            report = report.related(declared, "the entity is declared here");
        }
        if is_remote {
            report.severity(Severity::Warning);
        }
    }

    pub(super) fn leave_gap(&mut self, gap: Arc<Gap>, may_define_ids: bool) {
        self.out.is_incomplete = true;
        if may_define_ids && !self.out.gaps.contains(&gap) {
            self.out.gaps.push(gap.clone());
        }
        self.state.owner_mut().gap = Some(gap);
    }

    fn takes_only_elements(&self) -> bool {
        let rule = self
            .validator
            .zip(self.state.owner().state)
            .map(|(validator, state)| validator.text_rule(state));
        rule == Some(TextRule::Space)
    }

    fn takes_blocks(&self) -> bool {
        let (Some(validator), Some(state)) = (self.validator, self.state.owner().state) else {
            return true;
        };
        let namespace = if self.context.prolog.dialect == Dialect::DocBook5 {
            markup::namespace::DOCBOOK
        } else {
            ""
        };
        let list =
            validator.element(Name { written: "itemizedlist", namespace, local: "itemizedlist" });
        list.is_none_or(|list| validator.enter(state, list).is_some())
    }

    /// What may declare an entity that the prolog lacks.
    pub(super) fn entity_gap(&self) -> Option<Arc<Gap>> {
        let main_file =
            || self.context.is_guesswork().then(|| Gap::new("the book's main file", Cause::Fault));
        self.prolog.entity_gap.clone().or_else(main_file)
    }

    fn spare_entities(&mut self) -> Arc<SpareEntities> {
        if let Some(spare) = &self.spare {
            return spare.clone();
        }
        let mut loader = self.loader();
        let is_ours = self.context.prolog.dialect != Dialect::Other;
        let spare =
            Arc::new(if is_ours { loader.spare_entities() } else { SpareEntities::default() });
        // Nothing is borrowed from a file that the document loads.
        loader.consulted.retain(|file| !self.prolog.declaration_files.contains(file));
        self.depend_on(loader.consulted);
        self.spare.insert(spare).clone()
    }

    /// An entity that the book lacks, from a file in the repository that its build would supply.
    #[cold]
    pub(super) fn borrow_entity(&mut self, name: &str, span: Span) -> Option<Arc<Entity>> {
        if let Some(known) = self.out.borrowed.iter().find(|entity| entity.name == name) {
            return Some(known.clone());
        }
        let spare = self.spare_entities();
        let is_in_doubt = self.entity_gap().is_some();
        let is_supplied = |&(file, _): &(_, _)| {
            !self.prolog.declaration_files.contains(&file)
                && (is_in_doubt || self.loader().is_injected(file))
        };
        let (file, entity) = spare.declarations(name).find(is_supplied)?;
        if !self.out.detours.iter().any(|(known, _)| known.kind == DetourKind::Entity(file)) {
            self.note_detour(Detour::of_entity(name, file), span);
        }
        self.out.borrowed.push(entity.clone());
        Some(entity.clone())
    }

    /// Gives the gap, if the entity may be declared after all.
    #[cold]
    pub(super) fn report_undefined_entity(&mut self, name: &str, span: Span) -> Option<Arc<Gap>> {
        if let Some(gap) = self.entity_gap() {
            let gap = if gap.cause != Cause::Known && self.loader().names_a_path(name) {
                Gap::new("the build", Cause::Known)
            } else {
                gap
            };
            self.out.undeclared.push(Undeclared {
                name: name.into(),
                at: self.origin(span),
                gap: gap.clone(),
            });
            return Some(gap);
        }
        let prolog = self.prolog.clone();
        let spare = self.spare_entities();
        let predefined: &[&str] =
            if self.is_xml() { &["amp", "lt", "gt", "quot", "apos"] } else { &[] };
        let declared =
            prolog.dtd.entities().chain(&self.out.borrowed).map(|entity| entity.name.as_str());
        let near =
            markup::nearest(name, declared.chain(predefined.iter().copied())).map(str::to_owned);
        let not_loaded = spare
            .declarations(name)
            .map(|(file, _)| file)
            .find(|file| !prolog.declaration_files.contains(file));
        let why = match not_loaded {
            _ if self.context.prolog.dtd.entity(name).is_some() => {
                " in this file; an XIncluded file does not see the main file's entities".to_owned()
            }
            Some(file) => format!(
                "; this document does not load `{}`, which has it",
                files::relative_path(
                    &self.context.setup.key.folder,
                    &self.context.library.files.path(file)
                )
            ),
            None => String::new(),
        };
        let message = format!("the entity `{name}` is not declared{why}");
        self.report(Code::UndefinedEntity, self.origin(span), message).suggest(
            near.as_deref().filter(|near| not_loaded.is_none() || markup::is_slip(name, near)),
        );
        None
    }

    /// As `report_undefined_entity`, for a reference in content, which may stand for elements.
    #[cold]
    pub(super) fn pass_undefined_entity(&mut self, name: &str, span: Span) {
        if let Some(gap) = self.report_undefined_entity(name, span) {
            // The repository's index has the ids of the rest of a part's book.
            let may_define_ids = self.takes_only_elements() && !self.context.is_guesswork();
            self.leave_gap(gap.clone(), may_define_ids);
            // The entity has a diagnostic of its own, so what it may hold needs none.
            self.state.owner_mut().gap =
                Some(Arc::new(Gap { cause: Cause::Checkout, ..Gap::clone(&gap) }));
        } else if self.takes_only_elements() || self.last_suggestion_is_a_file() {
            self.lose_content(format!("the undeclared `{name}`"));
        }
        self.state.owner_mut().recovering = true;
    }

    fn last_suggestion_is_a_file(&self) -> bool {
        let meant = self.out.findings.last().and_then(|it| it.diagnostic.suggestion.as_deref());
        let entity = meant.and_then(|name| self.prolog.dtd.entity(name));
        entity.is_some_and(|entity| entity.external_id().is_some())
    }

    /// A mistake that has its own error has kept some content out of the book. The links into that
    /// content are not at fault.
    pub(super) fn lose_content(&mut self, subject: impl Into<String>) {
        self.leave_gap(Gap::new(subject, Cause::Known), true);
    }

    /// As `lose_content`, if a broken reference or some misplaced text names a file's entity.
    #[cold]
    pub(super) fn pass_broken_reference(&mut self, text: &str) {
        let name = text.trim_start_matches(['&', ' ']).split([';', ' ', '\n', '\r', '<']).next();
        let entity = name.and_then(|name| self.prolog.dtd.entity(name));
        if let Some(entity) = entity.filter(|entity| entity.external_id().is_some()) {
            self.lose_content(format!("the entity `{}`", entity.name));
        }
    }
}
