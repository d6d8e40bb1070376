//! The ids, links, entity names and images in a start tag, which become the chunk's marks.

use markup::{Code, Span};
use schema::dtd::EntityBody;
use schema::{AttributeKind, ElementId};
use smol_str::SmolStr;
use vocabulary::LINK_ATTRIBUTES;

use super::Parser;
use super::attributes::{Given, Tag};
use crate::chunk::state::ScopeKind;
use crate::chunk::{EventKind, ImageReference, NameKind, Written, flag};
use crate::prolog::Dialect;
use markup::namespace::{self, Namespace};

/// How a value holds names.
#[derive(Clone, Copy)]
enum Form {
    Tokens,
    /// LinuxDoc's labels may have spaces.
    Whole,
    /// `#name`
    Fragment,
}

impl Parser<'_> {
    /// `event` is the tag's own, and `excluded` tells that the element is left out of the book.
    #[inline]
    pub(super) fn mark_names(
        &mut self,
        tag: &Tag<'_>,
        element: Option<ElementId>,
        event: u32,
        excluded: bool,
    ) {
        for (index, given) in tag.given.iter().enumerate() {
            let record = self.out.attributes[tag.first + index];
            let name = record.name.of(&self.out.data);
            let value = record.value.of(&self.out.data);
            let Some((kind, form)) = self.classify(tag.name, name, record.namespace, given) else {
                continue;
            };
            let kind = match kind {
                NameKind::Id if given.faulty && value.contains(' ') => continue,
                NameKind::Id if excluded => NameKind::ExcludedId,
                NameKind::Link | NameKind::SoftLink if excluded || given.faulty => {
                    NameKind::UncheckedLink
                }
                kind => kind,
            };
            self.mark_value(
                kind,
                form,
                &SmolStr::new(value),
                given.value.of(tag.text),
                given.value,
                event,
            );
        }
        self.note_choices(tag);
        let context = self.context;
        if excluded || tag.broken {
            self.out.events[event as usize].flags |= flag::UNCHECKED;
        }
        if !excluded {
            self.mark_for_checks(tag, event);
        }
        if excluded || !context.prolog.dtd_validates {
            return;
        }
        let Some(element) = element else { return };
        for definition in context.prolog.dtd.declaration(element).notable_attributes() {
            let kind = match definition.kind {
                AttributeKind::IdRef | AttributeKind::IdRefs => NameKind::Link,
                AttributeKind::Entity | AttributeKind::Entities => NameKind::Entity,
                _ => continue,
            };
            if let Some(value) = definition.default_value()
                && self.value_of(tag, &definition.name).is_none()
            {
                self.mark_value(kind, Form::Tokens, value, "", tag.head, event);
            }
        }
    }

    #[inline]
    fn mark_for_checks(&mut self, tag: &Tag<'_>, event: u32) {
        let prolog = &self.context.prolog;
        let EventKind::Start(namespace) = self.out.events[event as usize].kind else { return };
        if !namespace.is_native() {
            return;
        }
        let name =
            if namespace == Namespace::DocBook { namespace::split(tag.name).1 } else { tag.name };

        if prolog.dialect == Dialect::DocBook && vocabulary::is_obsolete(name) && !tag.broken {
            self.mark(NameKind::Obsolete, name, tag.head, event);
        }
        let has_olink_role = || {
            self.value_of(tag, "xlink:role").is_some_and(|(role, _)| role == vocabulary::OLINK_ROLE)
        };
        let is_olink = prolog.dialect.is_docbook()
            && !tag.given.is_empty()
            && (name == "olink" || (prolog.dialect == Dialect::DocBook5 && has_olink_role()));
        if is_olink && !tag.broken {
            self.mark(NameKind::Olink, "", tag.head, event);
        }
        let attribute = match (prolog.dialect, name) {
            (Dialect::LinuxDoc, "img") => "src",
            (Dialect::DocBook | Dialect::DocBook5, "imagedata" | "graphic" | "inlinegraphic") => {
                "fileref"
            }
            _ => return,
        };
        if let Some((reference, given)) =
            self.value_of(tag, attribute).filter(|(_, given)| !given.faulty)
        {
            self.mark_image(SmolStr::new(reference.trim()), given.value, tag, event);
        }
    }

    fn mark_image(&mut self, reference: SmolStr, span: Span, tag: &Tag<'_>, event: u32) {
        if reference.is_empty() || files::has_scheme(&reference) || reference.starts_with("//") {
            return;
        }
        let bases = self.bases().into_iter().map(str::to_owned).collect();
        let mut mark = self.new_mark(NameKind::Image, reference, span, event);
        let is_copied_from_include = span.start == tag.span.start;
        if is_copied_from_include {
            mark.written = Written::Nowhere;
        }
        self.out.images.push(ImageReference { mark, bases });
    }

    /// The `xml:base` attributes around this place in its own file, outermost first.
    pub(super) fn bases(&self) -> Vec<&str> {
        let file_scope =
            self.state.scopes.iter().rfind(|scope| matches!(scope.kind, ScopeKind::File(_)));
        let around = self.state.targets().take(1).flat_map(|target| &target.bases);
        let open = self.state.open.iter().skip(file_scope.map_or(0, |scope| scope.floor));
        around.chain(open.filter_map(|frame| frame.base.as_ref())).map(|base| &**base).collect()
    }

    fn classify(
        &self,
        element: &str,
        name: &str,
        namespace: Namespace,
        given: &Given,
    ) -> Option<(NameKind, Form)> {
        let dialect = self.context.prolog.dialect;
        let docbook = dialect.is_docbook();
        Some(match (given.kind, name) {
            (AttributeKind::Text, "xml:id")
                if given.known && !self.context.prolog.dtd_validates =>
            {
                (NameKind::ForeignId, Form::Tokens)
            }
            (AttributeKind::Id, _) | (_, "xml:id") => (NameKind::Id, Form::Tokens),
            (AttributeKind::IdRef | AttributeKind::IdRefs, _) => (NameKind::Link, Form::Tokens),
            (AttributeKind::Entity | AttributeKind::Entities, _) if !given.faulty => {
                (NameKind::Entity, Form::Tokens)
            }
            (_, "id") if docbook && !given.known => (NameKind::Id, Form::Tokens),
            (_, "id") if dialect == Dialect::LinuxDoc && element == "label" => {
                (NameKind::Id, Form::Whole)
            }
            (_, "id") if dialect == Dialect::LinuxDoc && matches!(element, "ref" | "pageref") => {
                (NameKind::SoftLink, Form::Whole)
            }
            (_, "url") if docbook => (NameKind::UncheckedLink, Form::Fragment),
            _ if docbook && namespace == Namespace::XLink && namespace::split(name).1 == "href" => {
                (NameKind::SoftLink, Form::Fragment)
            }
            _ if docbook && LINK_ATTRIBUTES.contains(&name) => (NameKind::SoftLink, Form::Tokens),
            _ => return None,
        })
    }

    /// Marks the names in `value`, which is written as `raw` at `span`.
    fn mark_value(
        &mut self,
        kind: NameKind,
        form: Form,
        value: &str,
        raw: &str,
        span: Span,
        event: u32,
    ) {
        let is_separator = |c: char| c.is_ascii_whitespace() && matches!(form, Form::Tokens);
        let names = match form {
            Form::Fragment => value
                .strip_prefix('#')
                .filter(|name| markup::chars::is_name(name))
                .unwrap_or_default(),
            _ => value,
        };
        let mut from = 0;
        for name in names.split(is_separator).filter(|name| !name.is_empty()) {
            let stands_alone = |&at: &usize| {
                let before = &raw[..at];
                let after = &raw[at + name.len()..];
                (before.is_empty() || before == "#" || before.ends_with(is_separator))
                    && (after.is_empty() || after.starts_with(is_separator))
            };
            let search =
                || raw[from..].match_indices(name).map(|(at, _)| from + at).find(stands_alone);
            let found = if from == 0 && raw == name { Some(0) } else { search() };
            from = found.map_or(from, |at| at + name.len());
            // A label may be broken over lines, and is still the whole of its value.
            let whole = (matches!(form, Form::Whole) && !raw.contains('&')).then_some(span);
            let exact =
                found.map(|at| Span::new(at, at + name.len()).shifted(span.start)).or(whole);
            let mark = self.mark(kind, name, exact.unwrap_or(span), event);
            if exact.is_none() {
                mark.written = Written::Nowhere;
            }
            if kind == NameKind::Entity {
                self.check_unparsed_entity(name, exact.unwrap_or(span));
            }
        }
    }

    fn check_unparsed_entity(&mut self, name: &str, span: Span) {
        let entity =
            self.prolog.dtd.entity(name).cloned().or_else(|| self.borrow_entity(name, span));
        match entity.as_ref().map(|entity| &entity.body) {
            Some(EntityBody::Unparsed { .. }) => {}
            Some(EntityBody::Data(_)) if !self.is_xml() => {}
            Some(_) => {
                let message = format!(
                    "the entity `{name}` must be declared with NDATA to be named in an attribute"
                );
                self.report(Code::EntityMisuse, self.origin(span), message);
            }

            None => _ = self.report_undefined_entity(name, span),
        }
    }
}
