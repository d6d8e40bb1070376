//! DocBook SGML, 3.0 to 4.5. Most of it needs only XML's syntax.

use book::{Book, Node};
use schema::AttributeKind;

use crate::writer::Writer;

struct Converter<'a, 'w> {
    book: &'a Book,
    writer: &'w mut Writer,
    /// Inclusions that stood where XML's DTD cannot allow them, waiting for the next place that
    /// does.
    deferred: Vec<Node<'a>>,
}

pub(crate) fn convert(book: &Book, writer: &mut Writer) {
    let mut converter = Converter { book, writer, deferred: Vec::new() };
    book.top_level().for_each(|node| converter.node(node));
}

impl<'a> Converter<'a, '_> {
    fn node(&mut self, node: Node<'a>) {
        if !node.is_element() {
            return self.writer.leaf(node);
        }
        let is_inclusion = matches!(node.name(), "indexterm" | "beginpage");
        if is_inclusion && !self.writer.accepts(node.name()) {
            self.deferred.push(node);
        } else {
            self.element(node);
        }
    }

    /// What an element is in 4.5, and an attribute that keeps what its old name said.
    /// `None` drops its tags.
    fn successor(&self, element: Node<'a>) -> Option<(String, Option<(&'static str, &'a str)>)> {
        let parent = element.parent().map_or("", Node::name);
        let (name, extra) = match element.name() {
            "artheader" if parent == "article" => ("articleinfo", None),
            "comment" => ("remark", None),
            "docinfo" => {
                let own = format!("{parent}info");
                let name = if self.writer.knows(&own) { own } else { "blockinfo".to_owned() };
                return Some((name, None));
            }
            "bookbiblio" if parent == "bookinfo" => return None,
            "artheader" => ("biblioset", Some(("relation", "article"))),
            "bookbiblio" => ("biblioset", Some(("relation", "book"))),
            "seriesinfo" => ("biblioset", Some(("relation", "series"))),
            old if !self.writer.knows(old) => ("phrase", Some(("remap", old))),
            same => (same, None),
        };
        Some((
            name.to_owned(),
            extra.filter(|(attribute, _)| element.attribute(attribute).is_none()),
        ))
    }

    fn attributes(&self, element: Node<'a>) -> Vec<(&'a str, String)> {
        let dtd = self.book.dtd();
        let convert = |attribute: book::Attribute<'a>| {
            let name = attribute.name();
            let value = attribute.value();
            let kind = dtd
                .attributes_of(element.name())
                .iter()
                .find(|definition| definition.name == name)
                .map(|d| d.kind);
            // XML's ids mind their case, and this file will have no entities.
            let spelling =
                |id: &'a str| self.book.element_by_id(id).and_then(Node::id).unwrap_or(id);
            let file = || dtd.entity(value)?.external_id()?.system.clone();
            match (kind, name) {
                (Some(AttributeKind::IdRef | AttributeKind::IdRefs), _) => {
                    (name, value.split(' ').map(spelling).collect::<Vec<_>>().join(" "))
                }
                (_, "entityref") => ("fileref", file().unwrap_or_else(|| value.to_owned())),
                (_, "targetdocent") => ("targetdoc", file().unwrap_or_else(|| value.to_owned())),
                _ => (name, value.to_owned()),
            }
        };
        let doubled = |attribute: &book::Attribute<'a>| {
            attribute.name() == "entityref" && element.attribute("fileref").is_some()
        };
        element.attributes().filter(|attribute| !doubled(attribute)).map(convert).collect()
    }

    fn element(&mut self, element: Node<'a>) {
        let Some((name, extra)) = self.successor(element) else {
            return element.children().for_each(|child| self.node(child));
        };
        if extra.is_some_and(|(attribute, _)| attribute == "remap") {
            let message =
                format!("DocBook 4.5 has no `<{}>`, so it is now `<phrase>`", element.name());
            self.writer.note(element.head(), message);
        }
        let owned = self.attributes(element);
        let attributes: Vec<_> =
            owned.iter().map(|(name, value)| (*name, value.as_str())).chain(extra).collect();
        self.writer.start(&name, &attributes, element.head());
        self.write_deferred();
        for child in element.children() {
            self.node(child);
            self.write_deferred();
        }
        if element.depth() == 0 {
            std::mem::take(&mut self.deferred).into_iter().for_each(|node| self.element(node));
        }
        self.writer.end();
    }

    fn write_deferred(&mut self) {
        if self.deferred.first().is_some_and(|node| self.writer.accepts(node.name())) {
            std::mem::take(&mut self.deferred).into_iter().for_each(|node| self.node(node));
        }
    }
}
