//! References to general entities in content.

use std::sync::Arc;

use markup::{Code, FileId, Span, Syntax, chars, limits};
use schema::dtd::{Entity, EntityBody, ExternalId, Resolver, Wanted};
use smol_str::SmolStr;

use super::Parser;
use super::gaps::Inclusion;
use crate::chunk::state::{SameEntity, ScopeKind, Target, TargetKind};
use crate::chunk::{EventKind, NO_LINK, NameKind};
use crate::parse::output::TextKind;

impl Parser<'_> {
    /// Deals with the reference at `span`, whose name is at `name`.
    pub(super) fn reference(&mut self, text: &str, name: Span, span: Span) {
        let mark = self.out.marks.len();
        self.mark(NameKind::Entity, name.of(text), name, NO_LINK);
        let dtd = &self.prolog.dtd;
        let declared = dtd.entity(name.of(text)).or(dtd.default_entity()).cloned();
        match declared.or_else(|| self.borrow_entity(name.of(text), span)) {
            Some(entity) => {
                if entity.external_markup {
                    self.check_standalone_entity(&entity.name, span);
                }
                self.out.marks[mark].target = self.expand(text, &entity, span);
            }
            None => {
                let shown = Span { start: span.start, end: span.end.min(name.end + 1) };
                self.pass_undefined_entity(name.of(text), shown);
                if self.entity_gap().is_some() {
                    self.emit_placeholder(EventKind::Text, shown.of(text), shown);
                } else {
                    self.emit_text(shown.of(text), shown, TextKind::Source);
                }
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
                *name == entity.name && *prolog == self.original_prolog
            }
            _ => false,
        };

        match &entity.body {
            EntityBody::Text(replacement) if replacement.is_lost() => {
                self.lose_content(format!("the entity `{}`", entity.name));
            }
            EntityBody::Text(replacement)
                if self.is_xml() && !replacement.text.contains(['<', '&', ']']) =>
            {
                self.xml_characters(text, &replacement.text, span, TextKind::Literal);
            }
            EntityBody::Data(data) => self.sgml_data(data, span, TextKind::Literal),
            EntityBody::Instruction(content) => {
                self.note_markup();
                self.emit_leaf(EventKind::Instruction, content, span);
            }
            EntityBody::Unparsed { .. } if !self.is_xml() => {
                self.sgml_data("", span, TextKind::Literal)
            }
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

    /// Notes the entities that one in an attribute's value refers to, however deep, as those leave
    /// no marks.
    pub(super) fn note_nested_entities(&mut self, name: &str) {
        let dtd = &self.prolog.dtd;
        let mut pending = vec![SmolStr::new(name)];
        while let Some(name) = pending.pop() {
            let borrowed = || self.out.borrowed.iter().find(|entity| entity.name == name);
            let Some(entity) = dtd.entity(&name).or_else(borrowed).cloned() else { continue };
            for rest in entity.text().unwrap_or_default().split('&').skip(1) {
                let end = match dtd.syntax() {
                    Syntax::Xml => chars::name_end(rest, 0),
                    Syntax::Sgml => dtd.naming().name_end(rest, 0),
                };
                if self.out.nested_entities.insert(rest[..end].into()) {
                    pending.push(rest[..end].into());
                }
            }
        }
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
        self.keep_trail(loader, span);
        match found {
            Ok(source) => {
                let target = Target::new(
                    source.file,
                    TargetKind::Entity(entity.name.clone()),
                    self.original_prolog.clone(),
                );
                self.out.last_inclusion = Some(self.relative(span));
                self.state.push_scope(ScopeKind::Queue(vec![target]));
                Some(source.file)
            }
            Err(unresolved) => {
                self.report_missing(
                    unresolved,
                    span,
                    Inclusion::Entity,
                    entity.declared.map(crate::chunk::At::Fixed),
                );
                None
            }
        }
    }

    #[inline]
    pub(super) fn check_standalone_entity(&mut self, name: &str, span: Span) {
        if self.prolog.standalone {
            self.check_standalone(span, &format!("the entity `{name}` has"));
        }
    }
}
