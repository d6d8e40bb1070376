//! Namespaces in XML 1.0.

use markup::{Code, Span, chars};
use schema::ElementId;

use crate::chunk::state::{Binding, ScopeKind, Target, TargetKind};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use markup::namespace::{self, Namespace, XINCLUDE, XLINK, XML, XMLNS};

/// No real prefix looks like this. A binding of it hides those outside an included document.
const BARRIER: &str = ":";

impl Parser<'_> {
    pub(in crate::parse) fn isolate_namespaces(&mut self, own: Vec<Binding>) {
        self.state.bindings.push(Binding::new(BARRIER, ""));
        self.state.bindings.extend(own);
    }

    #[inline]
    pub(in crate::parse) fn namespace_uri(&self, prefix: &str) -> Option<(&str, Namespace)> {
        let visible =
            self.state.bindings.iter().rev().take_while(|binding| binding.prefix != BARRIER);
        match (visible.into_iter().find(|binding| binding.prefix == prefix), prefix) {
            (Some(binding), _) => Some((&binding.uri, binding.namespace)),
            (None, "")
                if (self.context.is_fragment() || self.context.prolog.is_guessed)
                    && self.context.prolog.dialect == crate::prolog::Dialect::DocBook5 =>
            {
                Some((namespace::DOCBOOK, Namespace::DocBook))
            }
            (None, "") => None,
            (None, "xml") => Some((XML, Namespace::Xml)),
            (None, "xmlns") => Some((XMLNS, Namespace::Xmlns)),
            // The main file that we lack would have bound these.
            (None, "xi") if self.context.is_fragment() => Some((XINCLUDE, Namespace::XInclude)),
            (None, "xlink") if self.context.is_fragment() => Some((XLINK, Namespace::XLink)),
            _ => None,
        }
    }

    /// Adds the tag's declarations and those that its DTD supplies, resolves its names, and gives
    /// its namespace.
    #[inline]
    pub(super) fn bind_namespaces(
        &mut self,
        tag: &Tag<'_>,
        declared: Option<ElementId>,
    ) -> Namespace {
        let context = self.context;
        match declared {
            Some(element) => {
                for definition in context.prolog.dtd.declaration(element).notable_attributes() {
                    self.bind_default(tag, definition);
                }
            }
            None if tag.name.contains(':') || !context.prolog.dtd_validates => {
                let dtd = self.prolog.dtd.clone();
                dtd.attributes_of(tag.name)
                    .iter()
                    .for_each(|definition| self.bind_default(tag, definition));
            }
            None => {}
        }
        let mut prefixed = false;
        for index in 0..tag.given.len() {
            let name = tag.given[index].name.of(tag.text);
            prefixed |= name.contains(':');
            if let Some(prefix) = namespace::declared_prefix(name) {
                self.bind(tag, index, prefix);
            }
        }
        if prefixed {
            self.resolve_attributes(tag);
        }
        self.note_bare_element(tag);
        self.resolve(tag.name, tag.head, tag.broken, true)
    }

    /// libxml2 parses an entity by itself, so the namespaces around its reference do not reach it.
    #[inline]
    fn note_bare_element(&mut self, tag: &Tag<'_>) {
        let scope = self.state.scope();
        let is_in_entity = matches!(
            scope.kind,
            ScopeKind::Internal { .. }
                | ScopeKind::File(Target { kind: TargetKind::Entity(_), .. })
        );
        let is_outermost = is_in_entity && scope.floor == self.state.open.len();
        if !is_outermost || self.out.bare_element.is_some() || self.context.prolog.dtd_validates {
            return;
        }
        let inherits = !tag.name.contains(':')
            && self.value_of(tag, "xmlns").is_none()
            && self.definition(tag, "xmlns").is_none()
            && self.namespace_uri("").is_some_and(|(_, it)| it == Namespace::DocBook);
        // A build that supplies the entity may do anything with it.
        let is_borrowed =
            self.inside.as_ref().is_some_and(|it| self.prolog.dtd.entity(&it.name).is_none());
        if inherits && !is_borrowed && !tag.broken {
            self.out.bare_element = Some(self.origin(tag.head));
        }
    }

    fn bind_default(&mut self, tag: &Tag<'_>, definition: &schema::dtd::AttributeDefinition) {
        if let (Some(prefix), Some(uri)) =
            (namespace::declared_prefix(&definition.name), definition.default_value())
            && self.namespace_uri(prefix).is_none_or(|(bound, _)| bound != uri)
            && self.value_of(tag, &definition.name).is_none()
        {
            self.state.bindings.push(Binding::new(prefix, uri));
        }
    }

    fn bind(&mut self, tag: &Tag<'_>, index: usize, prefix: &str) {
        let record = &mut self.out.attributes[tag.first + index];
        record.namespace = Namespace::Xmlns;
        let name = record.name.of(&self.out.data);
        let uri = record.value.of(&self.out.data);
        let tokenized = self
            .definition(tag, name)
            .is_some_and(|definition| definition.kind != schema::AttributeKind::Text);
        let uri = if tokenized { uri.trim() } else { uri };
        let complaint = match (prefix, uri) {
            ("xmlns", _) | (_, XMLNS) => {
                Some("the prefix `xmlns` and its namespace cannot be declared")
            }
            _ if (prefix == "xml") != (uri == XML) => {
                Some("the prefix `xml` and its namespace go only with each other")
            }
            (_, "") if !prefix.is_empty() => Some("a prefix cannot be bound to an empty namespace"),
            _ => None,
        };
        if self.namespace_uri(prefix).is_none_or(|(bound, _)| bound != uri) {
            self.state.bindings.push(Binding::new(prefix, uri));
        }
        if let Some(message) = complaint
            && !tag.broken
        {
            self.report(Code::Namespace, self.origin(tag.given[index].name), message);
        }
    }

    fn resolve_attributes(&mut self, tag: &Tag<'_>) {
        let expanded = |parser: &Self, name: Span| {
            let (prefix, local) = namespace::split(name.of(tag.text));
            if prefix.is_empty() {
                return None;
            }
            parser.namespace_uri(prefix).map(|(uri, _)| (uri.to_owned(), local))
        };
        for (index, given) in tag.given.iter().enumerate() {
            let name = given.name.of(tag.text);
            if !name.contains(':') {
                continue;
            }
            self.out.attributes[tag.first + index].namespace =
                self.resolve(name, given.name, tag.broken, false);
            let alike = |other: &&crate::parse::attributes::Given| {
                namespace::split(other.name.of(tag.text)).1 == namespace::split(name).1
            };
            let mut earlier = tag.given[..index].iter().filter(alike);
            if earlier.any(|other| {
                expanded(self, other.name)
                    .is_some_and(|other| Some(other) == expanded(self, given.name))
            }) {
                self.report(
                    Code::DuplicateAttribute,
                    self.origin(given.name),
                    format!("`{name}` is given twice, under two prefixes"),
                );
            }
        }
    }

    #[inline]
    fn resolve(&mut self, name: &str, span: Span, silent: bool, element: bool) -> Namespace {
        let (prefix, local) = namespace::split(name);
        let found = self.namespace_uri(prefix).map(|(_, namespace)| namespace);
        if local.len() == name.len() || silent {
            return found.unwrap_or_default();
        }
        let unknown = element
            && self.validator.is_some()
            && self.context.prolog.dtd.element_named(name).is_none();
        if prefix.is_empty() || !chars::is_ncname(local) || (element && prefix == "xmlns") {
            self.report(
                Code::Namespace,
                self.origin(span),
                format!("`{name}` is not a name with one prefix"),
            );
        } else if found.is_none() && (!unknown || prefix == "xi") {
            let uri = match prefix {
                "xi" => XINCLUDE,
                "xlink" => XLINK,
                _ => "…",
            };
            let message =
                format!("the prefix `{prefix}` is not declared; add `xmlns:{prefix}=\"{uri}\"`");
            let doubt = self
                .context
                .is_guesswork()
                .then(|| ", unless the book's main file does".to_owned());
            let gap = self
                .prolog
                .dtd
                .gaps()
                .iter()
                .find(|gap| gap.of_elements)
                .map(|gap| crate::prolog::Gap::of(&gap.name, gap.code));
            let doubt = doubt.or(gap.map(|gap| format!(", unless {} does", gap.subject)));
            self.report(Code::Namespace, self.origin(span), message).unless(doubt);
            return Namespace::of(uri);
        }
        found.unwrap_or(Namespace::Other)
    }
}
