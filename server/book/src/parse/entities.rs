//! References to general entities in content.

use std::sync::Arc;

use markup::{Code, FileId, Span, limits};
use schema::dtd::{Entity, EntityBody, ExternalId, Resolver, Unresolved, Wanted};

use super::Parser;
use super::output::Report;
use super::state::{SameEntity, ScopeKind, Target, TargetKind};
use crate::chunk::{EventKind, NO_LINK, NameKind};
use project::Loader;

impl<'a> Parser<'a> {
    pub(super) fn loader(&self) -> Loader<'a> {
        Loader::new(&self.context.library, &self.context.setup, self.context.prolog.syntax)
    }

    /// Deals with the reference at `span`, whose name is at `name`.
    pub(super) fn reference(&mut self, text: &str, name: Span, span: Span) {
        let mark = self.out.marks.len();
        self.mark(NameKind::Entity, name.of(text), name, NO_LINK);
        let dtd = &self.prolog.dtd;
        match dtd.entity(name.of(text)).or(dtd.default_entity()).cloned() {
            Some(entity) => {
                if entity.external_markup {
                    self.check_standalone_entity(&entity.name, span);
                }
                self.out.marks[mark].target = self.expand(text, &entity, span);
            }
            None => {
                let shown = Span { start: span.start, end: span.end.min(name.end + 1) };
                self.report_undefined_entity(name.of(text), shown);
                self.emit_text(shown.of(text), shown, false, false);
                self.state.owner_mut().recovering = true;
            }
        }
    }

    /// Gives the entity's file, if that is to be read next.
    pub(super) fn expand(
        &mut self,
        text: &str,
        entity: &Arc<Entity>,
        span: Span,
    ) -> Option<FileId> {
        let is_open = |scope: &super::Scope| match &scope.kind {
            ScopeKind::Internal { entity: open, .. } => Arc::ptr_eq(&open.0, entity),
            ScopeKind::File(Target { kind: TargetKind::Entity(name), prolog, .. }) => {
                *name == entity.name && *prolog == self.prolog
            }
            _ => false,
        };

        match &entity.body {
            EntityBody::Text(replacement)
                if self.is_xml() && !replacement.text.contains(['<', '&', ']']) =>
            {
                self.xml_characters(text, &replacement.text, span, true);
            }
            EntityBody::Data(data) => self.sgml_data(data, span, true),
            EntityBody::Instruction(content) => {
                self.note_markup();
                self.emit_leaf(EventKind::Instruction, content, span);
            }
            EntityBody::Unparsed { .. } if !self.is_xml() => self.sgml_data("", span, true),
            EntityBody::Unparsed { .. } => {
                let message = format!(
                    "`{}` is an NDATA entity; name it in an attribute such as `entityref`",
                    entity.name
                );
                self.report(Code::EntityMisuse, self.here(span), message);
            }
            _ if self.state.scopes.iter().any(is_open) => {
                let code =
                    if entity.text().is_some() { Code::EntityMisuse } else { Code::IncludeLoop };
                self.report(
                    code,
                    self.origin(span),
                    format!("the entity `{}` refers to itself, directly or not", entity.name),
                );
                self.state.owner_mut().recovering = true;
            }
            _ if self.too_deep(span) => {}
            EntityBody::Text(_) => {
                if self.inside.is_none() {
                    (self.anchor, self.weight_at_anchor) = (self.relative(span), self.weight());
                }
                self.hidden_weight += 32;
                self.state
                    .push_scope(ScopeKind::Internal { entity: SameEntity(entity.clone()), at: 0 });
            }
            EntityBody::File(id) => return self.include_entity(entity, id, span),
        }
        None
    }

    /// Halts if no further text may be opened.
    pub(super) fn too_deep(&mut self, span: Span) -> bool {
        let open =
            self.state.scopes.iter().filter(|scope| !matches!(scope.kind, ScopeKind::Queue(_)));
        let deep =
            self.state.scopes.len() > limits::ENTITY_DEPTH && open.count() > limits::ENTITY_DEPTH;
        if deep {
            self.halt(
                span,
                format!(
                    "entities and includes nest past the limit of {} levels",
                    limits::ENTITY_DEPTH
                ),
            );
        }
        deep
    }

    /// Reads one token of the internal entity whose scope has this index.
    pub(super) fn read_entity(&mut self, entity: &Arc<Entity>, at: usize, scope: usize) {
        let text = entity.text().unwrap_or_default();
        self.inside = Some(entity.clone());
        if at >= text.len() {
            return self.leave_scope(text.len());
        }
        let next = self.token(text, at);
        if let ScopeKind::Internal { at, .. } = &mut self.state.scopes[scope].kind {
            *at = next;
        }
        let expanded =
            self.weight().saturating_sub(self.weight_at_anchor) + self.out.findings.len() * 256;
        if expanded > limits::EXPANSION_BYTES {
            self.halt(
                Span::default(),
                format!(
                    "this reference expands past the limit of {} MB",
                    limits::EXPANSION_BYTES >> 20
                ),
            );
        }
    }

    fn include_entity(&mut self, entity: &Entity, id: &ExternalId, span: Span) -> Option<FileId> {
        let mut loader = self.loader();
        let found = loader.resolve(id, Wanted::General(&entity.name));
        self.depend_on(loader.consulted);
        match found {
            Ok(source) => {
                let (kind, prolog) = (TargetKind::Entity(entity.name.clone()), self.prolog.clone());
                self.state.push_scope(ScopeKind::Queue(vec![Target {
                    file: source.file,
                    kind,
                    prolog,
                }]));
                Some(source.file)
            }
            Err(unresolved) => {
                let report = self.report_missing(unresolved, span);
                if let Some(declared) = entity.declared {
                    report
                        .related(crate::chunk::At::Fixed(declared), "the entity is declared here");
                }
                None
            }
        }
    }

    /// A file that cannot be included is one error. What it might have supplied is then in doubt.
    pub(super) fn report_missing(&mut self, unresolved: Unresolved, span: Span) -> Report<'_> {
        self.state.owner_mut().missing = Some(unresolved.name.clone());
        self.out.missing.push(unresolved.name);
        self.report(unresolved.code, self.here(span), unresolved.message)
    }

    pub(super) fn doubt_about_entities(&self) -> Option<String> {
        let alone = || {
            self.context.is_guesswork().then(|| "; the book's main file may declare it".to_owned())
        };
        self.doubt_about_declarations().or_else(alone)
    }

    #[cold]
    pub(super) fn report_undefined_entity(&mut self, name: &str, span: Span) {
        let prolog = self.prolog.clone();
        let predefined = ["amp", "lt", "gt", "quot", "apos"].into_iter().filter(|_| self.is_xml());
        let near = markup::nearest(
            name,
            prolog.dtd.entities().map(|entity| entity.name.as_str()).chain(predefined),
        );
        let doubt = self.doubt_about_entities();
        let near = near.filter(|_| doubt.is_none());
        let elsewhere = self.context.prolog.dtd.entity(name).is_some();
        let why = if elsewhere {
            " in this file; an XIncluded file does not see the main file's entities"
        } else {
            ""
        };
        self.report(
            Code::UndefinedEntity,
            self.origin(span),
            format!("the entity `{name}` is not declared{why}"),
        )
        .suggest(near)
        .unless(doubt);
    }

    #[inline]
    pub(super) fn check_standalone_entity(&mut self, name: &str, span: Span) {
        if self.prolog.standalone {
            self.check_standalone(span, &format!("the entity `{name}` has"));
        }
    }
}
