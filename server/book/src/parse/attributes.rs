//! A start tag's attributes: their values, and what the schema says of them.

use markup::wording::{alternatives, excerpt};
use markup::{Code, Span, chars, limits};
use schema::dtd::{AttributeDefinition, ValueNote};
use schema::{AttributeFault, AttributeKind, AttributeValue, Name, State, Validator};
use smallvec::SmallVec;

use super::Parser;
use crate::chunk::{AttributeRecord, Content, NO_LINK, NameKind};
use crate::prolog::Dialect;
use markup::namespace::{self, Namespace};

/// An attribute as it stands in the text being read.
#[derive(Clone, Copy)]
pub(super) struct Given {
    pub name: Span,
    pub value: Span,
    pub kind: AttributeKind,
    /// The schema knows it, so `kind` is the schema's word.
    pub known: bool,
    /// It has a fault already.
    pub faulty: bool,
}

/// A start tag on its way into the chunk.
pub(super) struct Tag<'t> {
    pub text: &'t str,
    pub name: &'t str,
    /// The whole tag, and its `<` and name.
    pub span: Span,
    pub head: Span,
    /// A scanner's fault has been reported in it.
    pub broken: bool,
    /// The index of its first record in the chunk. Records and `given` correspond.
    pub first: usize,
    pub given: SmallVec<[Given; 4]>,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn tag<'t>(
        &self,
        text: &'t str,
        name: &'t str,
        span: Span,
        broken: bool,
    ) -> Tag<'t> {
        let head =
            Span { start: span.start, end: span.end.min(span.start + 1 + name.len() as u32) };
        Tag {
            text,
            name,
            span,
            head,
            broken,
            first: self.out.attributes.len(),
            given: SmallVec::new(),
        }
    }

    /// The names and values of a tag's attributes so far.
    pub(super) fn values<'s>(
        &'s self,
        tag: &Tag<'_>,
    ) -> impl Iterator<Item = (&'s str, &'s str)> + use<'s> {
        self.out.attributes[tag.first..]
            .iter()
            .map(|record| (record.name.of(&self.out.data), record.value.of(&self.out.data)))
    }

    pub(super) fn value_of(&self, tag: &Tag<'_>, name: &str) -> Option<(&str, Given)> {
        self.values(tag)
            .zip(&tag.given)
            .find(|((known, _), _)| *known == name)
            .map(|((_, value), given)| (value, *given))
    }

    /// Records an attribute whose value is written as `raw`.
    pub(super) fn add_attribute(
        &mut self,
        tag: &mut Tag<'_>,
        name: &str,
        raw: &str,
        name_span: Span,
        value_span: Span,
    ) {
        if tag.given.len() >= limits::ATTRIBUTES {
            if !std::mem::replace(&mut tag.broken, true) {
                self.halt(
                    tag.head,
                    format!(
                        "this tag has more than the limit of {} attributes",
                        limits::ATTRIBUTES
                    ),
                );
            }
            return;
        } else if self.values(tag).any(|(known, _)| known == name) {
            self.report(
                Code::DuplicateAttribute,
                self.origin(name_span),
                format!("`{name}` is given twice in this tag"),
            );
            return;
        }
        let name = self.store(name);
        let start = self.out.data.len();
        let notes = self.store_value(raw, value_span);
        let value = Span::new(start, self.out.data.len());
        let before = self.out.findings.len() + self.out.undeclared.len();
        self.record_attribute(name, value, name_span, value_span);
        let can_locate = !tag.broken && raw.len() == value_span.len();
        let notes = if can_locate { notes } else { Vec::new() };
        for note in notes {
            self.note_in_value(note, raw, value_span.start);
        }
        let faulty = tag.broken || self.out.findings.len() + self.out.undeclared.len() > before;
        tag.given.push(Given {
            name: name_span,
            value: value_span,
            kind: AttributeKind::Text,
            known: false,
            faulty,
        });
    }

    /// `name` and `value` are in the chunk's data, and their spans in the text being read.
    #[inline]
    pub(super) fn record_attribute(
        &mut self,
        name: Span,
        value: Span,
        name_span: Span,
        value_span: Span,
    ) {
        self.out.attributes.push(AttributeRecord {
            name,
            value,
            name_span: self.relative(name_span),
            value_span: self.relative(value_span),
            namespace: Namespace::None,
            last: false,
            is_directive: false,
        });
    }

    /// Appends a normalised value to the chunk's data.
    #[inline]
    fn store_value(&mut self, raw: &str, span: Span) -> Vec<ValueNote> {
        let start = self.out.data.len();
        loop {
            let mut notes = Vec::new();
            let Content { data, borrowed, .. } = &mut self.out;
            let fallback = |name: &str| borrowed.iter().find(|entity| entity.name == name).cloned();
            self.hidden_weight += self.prolog.dtd.normalize_value_with(
                raw,
                self.inside.is_none(),
                data,
                &mut notes,
                &fallback,
            );
            let known = self.out.borrowed.len();
            for note in &notes {
                if let ValueNote::Undefined { name, .. } = note {
                    self.borrow_entity(name, span);
                }
            }
            if self.out.borrowed.len() == known {
                return notes;
            }
            self.out.data.truncate(start);
        }
    }

    fn note_in_value(&mut self, note: ValueNote, raw: &str, offset: u32) {
        match note {
            ValueNote::Reference(name) => {
                self.mark(NameKind::Entity, name.of(raw), name.shifted(offset), NO_LINK);
                self.note_nested_entities(name.of(raw));
            }
            ValueNote::Undefined { name, span } => {
                self.report_undefined_entity(&name, span.shifted(offset));
            }
            ValueNote::ExternalMarkup { name, span } => {
                self.check_standalone_entity(&name, span.shifted(offset))
            }
            ValueNote::Fault(fault) if fault.code == Code::LimitExceeded => {
                self.halt(fault.span.shifted(offset), fault.message)
            }
            ValueNote::Fault(fault) => {
                self.report(fault.code, self.origin(fault.span.shifted(offset)), fault.message);
            }
        }
    }

    /// Checks the attributes, learns their kinds, and gives the state at the start of the content.
    #[inline]
    pub(super) fn check_attributes(
        &mut self,
        validator: &dyn Validator,
        tag: &mut Tag<'_>,
        entered: State,
    ) -> State {
        let by_namespace = !self.context.prolog.dtd_validates;
        let name = |written| {
            let (prefix, local) =
                if by_namespace { namespace::split(written) } else { ("", written) };
            let namespace = if prefix.is_empty() {
                ""
            } else {
                self.namespace_uri(prefix).map_or("", |(uri, _)| uri)
            };
            Name { written, namespace, local }
        };
        let value = |(written, value)| AttributeValue {
            name: name(written),
            value,
            kind: AttributeKind::Text,
        };
        let mut values: SmallVec<[AttributeValue<'_>; 4]> = self.values(tag).map(value).collect();
        let mut faults = Vec::new();
        let state = validator.attributes(entered, &mut values, &mut faults);
        for (given, value) in tag.given.iter_mut().zip(values) {
            (given.kind, given.known) = (value.kind, true);
        }
        if !faults.is_empty() {
            self.report_attribute_faults(validator, tag, entered, faults);
        }
        for index in 0..tag.given.len() {
            if tag.given[index].kind != AttributeKind::Text {
                self.normalize_tokens(tag, index);
            }
        }
        state
    }

    fn normalize_tokens(&mut self, tag: &Tag<'_>, index: usize) {
        let record = self.out.attributes[tag.first + index];
        let value = record.value.of(&self.out.data);
        let folds = !self.is_xml()
            && matches!(tag.given[index].kind, AttributeKind::Choice | AttributeKind::Notation);
        if folds || value.contains(' ') {
            let normal =
                value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ");
            if normal != value
                && self
                    .definition(tag, record.name.of(&self.out.data))
                    .is_some_and(|d| d.external_markup)
            {
                self.check_standalone(tag.given[index].value, "the spaces in this value depend on");
            }
            let normal = if folds { normal.to_ascii_lowercase() } else { normal };
            self.out.attributes[tag.first + index].value = self.store(&normal);
        }
    }

    pub(super) fn definition(
        &self,
        tag: &Tag<'_>,
        attribute: &str,
    ) -> Option<&AttributeDefinition> {
        self.prolog
            .dtd
            .attributes_of(tag.name)
            .iter()
            .find(|definition| definition.name == attribute)
    }

    /// Reports a reliance on external declarations, if the document has promised to have none.
    pub(super) fn check_standalone(&mut self, at: Span, subject: &str) {
        if self.prolog.standalone {
            let message = format!(
                "{subject} an external declaration, so the document cannot be `standalone=\"yes\"`"
            );
            self.report(Code::Standalone, self.here(at), message);
        }
    }

    #[cold]
    fn report_attribute_faults(
        &mut self,
        validator: &dyn Validator,
        tag: &mut Tag<'_>,
        entered: State,
        faults: Vec<AttributeFault>,
    ) {
        let element = tag.name;
        let specs = validator.attribute_specs(entered);
        let pairs: Vec<(String, String)> =
            self.values(tag).map(|(name, value)| (name.into(), value.into())).collect();
        let unused = || {
            specs
                .iter()
                .map(|spec| spec.name.as_str())
                .filter(|name| !pairs.iter().any(|(given, _)| given == name))
        };
        let mut explained = Vec::new();
        for fault in faults {
            match fault {
                AttributeFault::Unknown { index } => {
                    let (name, value) = &pairs[index];
                    tag.given[index].known = false;
                    // A DTD need not know of XInclude, since its elements are gone before
                    // validation.
                    let is_for_xinclude =
                        name.starts_with("xmlns:") && Namespace::of(value) == Namespace::XInclude;
                    let is_beyond_guess =
                        name.starts_with("xmlns") && self.context.prolog.is_approximate;
                    if tag.broken || is_for_xinclude || is_beyond_guess {
                        continue;
                    }
                    let counterpart = unused()
                        .find(|known| namespace::split(known).1 == namespace::split(name).1);
                    let near = counterpart.or_else(|| markup::nearest(name, unused()));
                    explained.extend(near);
                    let at = self.origin(tag.given[index].name);
                    let doubt = self.doubt_about_declarations();
                    self.report(
                        Code::UnknownAttribute,
                        at,
                        format!("`<{element}>` has no attribute `{name}`"),
                    )
                    .suggest(near)
                    .unless(doubt);
                }
                AttributeFault::Conflict { index } if !tag.broken => {
                    let message = format!(
                        "`<{element}>` cannot have `{}` here, or beside its other attributes",
                        pairs[index].0
                    );
                    self.report(
                        Code::UnknownAttribute,
                        self.origin(tag.given[index].name),
                        message,
                    );
                }
                // DocBook 4 knows no namespaces, and xmllint lets its ids have colons.
                AttributeFault::Value { index, values, .. }
                    if values.is_empty()
                        && self.allows_colons(&pairs[index].1, tag.given[index]) => {}
                AttributeFault::Value { index, expected, values }
                    if !std::mem::replace(&mut tag.given[index].faulty, true) =>
                {
                    let (name, value) = &pairs[index];
                    let listed = values.iter().map(|value| format!("`{value}`"));
                    let expected =
                        alternatives(listed.chain((!expected.is_empty()).then_some(expected)), 6);
                    let near = markup::nearest(value, values.iter().map(|value| value.as_str()));
                    let found = if chars::is_blank(value) {
                        "empty".to_owned()
                    } else {
                        format!("`{}`", excerpt(value))
                    };
                    let message = format!("`{name}` cannot be {found}: it must be {expected}");
                    self.report(Code::InvalidValue, self.origin(tag.given[index].value), message)
                        .suggest(near);
                }
                AttributeFault::Missing { names }
                    if !tag.broken
                        && !names.iter().any(|name| explained.contains(&name.as_str())) =>
                {
                    let needed = alternatives(names.iter().map(|name| format!("`{name}`")), 4);
                    let message = format!("`<{element}>` needs the attribute {needed}");
                    self.report(Code::MissingAttribute, self.origin(tag.head), message)
                        .remedy(names.first().map(|name| name.as_str()));
                }
                _ => {}
            }
        }
    }

    fn allows_colons(&self, value: &str, given: Given) -> bool {
        let names = || value.split_ascii_whitespace();
        let count_fits = names().count() == 1 || given.kind == AttributeKind::IdRefs;
        self.is_xml()
            && self.context.prolog.dialect == Dialect::DocBook
            && value.contains(':')
            && count_fits
            && names().all(chars::is_name)
    }

    /// Whether the active profile leaves out an element with these attributes.
    #[inline]
    pub(super) fn profile_excludes(&self, tag: &Tag<'_>) -> bool {
        let Some((_, profile)) = &self.context.setup.profile else { return false };
        self.values(tag)
            .any(|(name, value)| profile.excludes(name.strip_prefix("xml:").unwrap_or(name), value))
    }
}
