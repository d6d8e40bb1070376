//! The attributes that an `xi:include` gives to the elements that it brings in (XInclude 1.1,
//! section 4.3).

use std::sync::Arc;

use markup::namespace::{self, Namespace};
use markup::{Severity, Span, chars};
use schema::AttributeKind;
use smol_str::{SmolStr, format_smolstr};

use super::transclusion;
use crate::chunk::state::{Binding, Copied, CopiedAttribute};
use crate::chunk::{At, AttributeRecord, NO_LINK, NameKind};
use crate::parse::Parser;
use crate::parse::attributes::{Given, Tag};

/// Attributes in this namespace are copied into none.
const LOCAL_ATTRIBUTES: &str = "http://www.w3.org/2001/XInclude/local-attributes";

/// Stands for a copied attribute in the tag that gets it: the `<`, or nothing just before it for
/// an attribute that keeps a namespace.
fn stand_in(tag: &Tag<'_>, is_foreign: bool) -> Span {
    Span { start: tag.span.start, end: tag.span.start + u32::from(!is_foreign) }
}

impl Parser<'_> {
    /// What an include has to copy, with what it gets from the include that brought it in.
    pub(super) fn attributes_to_copy(&mut self, include: &Tag<'_>) -> Option<Arc<Copied>> {
        let mut copied =
            Copied { attributes: Vec::new(), transclusion: self.read_transclusion(include) };
        for (name, value) in self.values(include) {
            let (prefix, local) = namespace::split(name);
            let (name, uri) = match self.namespace_uri(prefix) {
                _ if name == "set-xml-id" => ("xml:id", None),
                _ if prefix.is_empty() => continue,
                None | Some((_, Namespace::Xml | Namespace::Xmlns)) => continue,
                Some((uri, _)) if transclusion::is_namespace(uri) => continue,
                Some((LOCAL_ATTRIBUTES, _)) if local == "xmlns" => continue,
                Some((LOCAL_ATTRIBUTES, _)) => (local, None),
                Some((uri, _)) => (name, Some(uri.into())),
            };
            copied.attributes.push(CopiedAttribute { name: name.into(), uri, value: value.into() });
        }
        if let Some((_, given)) = self.value_of(include, "set-xml-id") {
            self.mark_unchecked(NameKind::UncheckedLink, given.value, include);
        }
        let own = (copied != Copied::default()).then(|| Arc::new(copied));
        Copied::layered(own, self.state.copied_at_top().cloned())
    }

    /// Gives a tag the attributes of the include that brought it in. Returns the namespace
    /// declarations that they need, which are no business of the schema's.
    #[cold]
    pub(super) fn copy_attributes(&mut self, tag: &mut Tag<'_>, copied: &Copied) -> Vec<Binding> {
        let mut needed = Vec::new();
        for attribute in &copied.attributes {
            let place = stand_in(tag, attribute.uri.is_some());
            let given = Given {
                name: place,
                value: place,
                kind: AttributeKind::Text,
                known: false,
                faulty: false,
            };
            let is_removal = attribute.name == "xml:id" && chars::is_blank(&attribute.value);
            let own = self.values(tag).position(|(name, _)| self.is_named_as(name, attribute));
            match own {
                Some(index) => {
                    self.mark_replaced(tag, index);
                    if is_removal {
                        tag.given.remove(index);
                        self.out.attributes.remove(tag.first + index);
                    } else {
                        tag.given[index] = given;
                        self.out.attributes[tag.first + index].value = self.store(&attribute.value);
                    }
                }
                None if is_removal => {}
                None => {
                    let name = self.name_in_scope(attribute, &mut needed);
                    let namespace = match &attribute.uri {
                        Some(uri) => Namespace::of(uri),
                        None if name == "xml:id" => Namespace::Xml,
                        None => Namespace::None,
                    };
                    self.push_unwritten(tag, &name, &attribute.value, namespace);
                    tag.given.push(given);
                }
            }
        }
        needed
    }

    /// Once the attributes are checked: declares their prefixes, and moves to the include what has
    /// been found about them from the finding `first` on.
    #[cold]
    pub(super) fn finish_copying(&mut self, tag: &Tag<'_>, needed: &[Binding], first: usize) {
        for binding in needed {
            let name = format!("xmlns:{}", binding.prefix);
            self.push_unwritten(tag, &name, &binding.uri, Namespace::Xmlns);
        }
        let local = self.relative(stand_in(tag, false));
        let foreign = self.relative(stand_in(tag, true));
        for finding in &mut self.out.findings[first..] {
            let At::Here(span) = finding.at else { continue };
            if span == local {
                finding.at = At::Include;
            } else if span == foreign {
                // An XInclude 1.0 processor ignores it, and finds nothing wrong.
                finding.at = At::Include;
                finding.diagnostic.severity = Severity::Warning;
                finding.diagnostic.message += "; XInclude 1.1 copies it there from this include";
            }
        }
    }

    fn is_named_as(&self, written: &str, attribute: &CopiedAttribute) -> bool {
        let Some(uri) = &attribute.uri else { return written == attribute.name };
        let (prefix, local) = namespace::split(written);
        !prefix.is_empty()
            && local == namespace::split(&attribute.name).1
            && self.namespace_uri(prefix).is_some_and(|(bound, _)| bound == &**uri)
    }

    /// The attribute's name, with another prefix if its own means something else here.
    fn name_in_scope(&mut self, attribute: &CopiedAttribute, needed: &mut Vec<Binding>) -> SmolStr {
        let Some(uri) = &attribute.uri else { return attribute.name.clone() };
        let (prefix, local) = namespace::split(&attribute.name);
        let mut prefix = prefix.to_owned();
        while self.namespace_uri(&prefix).is_some_and(|(bound, _)| bound != &**uri) {
            prefix.push('_');
        }
        if self.namespace_uri(&prefix).is_none() {
            let binding = Binding::new(&prefix, uri);
            self.state.bindings.push(binding.clone());
            needed.push(binding);
        }
        format_smolstr!("{prefix}:{local}")
    }

    /// An attribute that is not in the text stands just after its tag, and takes no room.
    fn push_unwritten(&mut self, tag: &Tag<'_>, name: &str, value: &str, namespace: Namespace) {
        let place = self.relative(Span { start: tag.span.end, end: tag.span.end });
        let record = AttributeRecord {
            name: self.store(name),
            value: self.store(value),
            name_span: place,
            value_span: place,
            namespace,
            last: false,
            is_directive: false,
        };
        self.out.attributes.push(record);
    }

    /// A value that is replaced is still in its file, where its names must be renamed with others.
    fn mark_replaced(&mut self, tag: &Tag<'_>, index: usize) {
        let given = tag.given[index];
        match given.name.of(tag.text) {
            "xml:id" | "id" => self.mark_unchecked(NameKind::ReplacedId, given.value, tag),
            name if vocabulary::LINK_ATTRIBUTES.contains(&name) => {
                self.mark_unchecked(NameKind::UncheckedLink, given.value, tag)
            }
            _ => {}
        }
    }

    fn mark_unchecked(&mut self, kind: NameKind, value: Span, tag: &Tag<'_>) {
        let names = value.of(tag.text).split_ascii_whitespace();
        for name in names.filter(|name| chars::is_name(name)) {
            let start = name.as_ptr().addr() - tag.text.as_ptr().addr();
            self.mark(kind, name, Span::new(start, start + name.len()), NO_LINK);
        }
    }
}
