//! `expand`: the book as it is parsed, with nothing left that needs the DTD.

use markup::Syntax;
use schema::AttributeKind;

use crate::book::Book;
use crate::prolog::Dialect;
use crate::tree::{Edge, Node, NodeKind};
use markup::namespace;
use markup::xml::write::{push_attribute, push_comment, push_instruction, push_text};

struct Open<'a> {
    name: &'a str,
    /// The number of namespace declarations outside it.
    bindings: usize,
}

impl Book {
    /// The book as one XML document without a DOCTYPE.
    pub fn expand(&self) -> String {
        let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        let mut open = Vec::<Open<'_>>::new();
        let mut bindings = Vec::new();
        let mut edges = self.walk().peekable();
        while let Some(edge) = edges.next() {
            match edge.start().map(|node| (node, node.kind())) {
                Some((node, NodeKind::Element)) => {
                    let outer = bindings.len();
                    self.push_start_tag(&mut out, node, &mut bindings);
                    if edges.next_if(|next| matches!(next, Edge::End)).is_some() {
                        out.push_str("/>");
                        bindings.truncate(outer);
                    } else {
                        out.push('>');
                        open.push(Open { name: node.written_name(), bindings: outer });
                    }
                }
                Some((node, NodeKind::Text)) => push_text(&mut out, node.text()),
                Some((node, NodeKind::Comment)) => push_comment(&mut out, node.text()),
                Some((node, NodeKind::Instruction)) if self.syntax() == Syntax::Xml => {
                    out.extend(["<?", node.text(), "?>"])
                }
                Some((node, NodeKind::Instruction)) => push_instruction(&mut out, node.text()),
                Some((_, NodeKind::Ignored)) => {}
                None => {
                    if let Some(element) = open.pop() {
                        out.extend(["</", element.name, ">"]);
                        bindings.truncate(element.bindings);
                    }
                }
            }
            if open.is_empty() && out.ends_with('>') {
                out.push('\n');
            }
        }
        out
    }

    /// Appends a start tag as `expand` writes it, without its `>`. `bindings` are the namespace
    /// declarations in force in the output, as attribute and value; the element's own are added.
    pub fn push_start_tag<'a>(
        &'a self,
        out: &mut String,
        element: Node<'a>,
        bindings: &mut Vec<(String, &'a str)>,
    ) {
        out.extend(["<", element.written_name()]);
        let definitions = self.dtd().attributes_of(element.written_name());
        let given = element.attributes().filter(|attribute| !attribute.is_directive());
        let given = given.map(|attribute| (attribute.name(), attribute.value(), true));
        // A DocBook processor knows the standard defaults, and they would bury the text.
        let wanted = |d: &&schema::dtd::AttributeDefinition| {
            self.dialect() == Dialect::Other || !d.external_markup || d.name.starts_with("xmlns")
        };
        let defaults = definitions
            .iter()
            .filter(wanted)
            .filter(|definition| element.attribute(&definition.name).is_none());
        let defaults = defaults.filter_map(|definition| {
            Some((definition.name.as_str(), definition.default_value()?.as_str(), false))
        });
        let inherited = element.included_bindings();
        let inherited =
            inherited.iter().filter(|(name, _)| element.attribute_or_default(name).is_none());
        for (name, value, given) in
            given.chain(defaults).chain(inherited.map(|(name, uri)| (name.as_str(), *uri, false)))
        {
            if namespace::declared_prefix(name).is_some() {
                let bound =
                    bindings.iter().rfind(|(known, _)| *known == name).map_or("", |(_, uri)| *uri);
                if bound == value && !given {
                    continue;
                }
                bindings.push((name.to_owned(), value));
            }
            let is_name = |kind| {
                !matches!(
                    kind,
                    AttributeKind::Text | AttributeKind::Entity | AttributeKind::Entities
                )
            };
            if self.syntax() == Syntax::Sgml
                && definitions.iter().any(|d| d.name == name && is_name(d.kind))
            {
                push_attribute(out, name, &value.to_ascii_lowercase());
            } else {
                push_attribute(out, name, value);
            }
        }
    }
}
