//! DocBook 4 to DocBook 5. `rules` has the changes that 5 made on purpose, and `repair` asks its
//! schema for what else no longer fits.

mod repair;
mod rules;
#[cfg(test)]
mod tests;

use book::{Book, Dialect, NodeKind};
use markup::{Diagnostic, Syntax, namespace};

use crate::tree::{Element, Node};
use crate::writer::{Converted, XML_DECLARATION};

const XLINK_HREF: &str = "xlink:href";
/// That of the built-in schema, by which a book is repaired.
const REPAIRED_VERSION: &str = "5.2";

/// A book of DocBook XML 4 as one file of DocBook 5. The error says why it is not such a book.
pub fn upgrade(book: &Book) -> Result<Converted, String> {
    if book.dialect() == Dialect::DocBook5 {
        return Err("this is DocBook 5 already; `expand` writes it as one file".to_owned());
    }
    let is_docbook = !matches!(book.dialect(), Dialect::Other | Dialect::LinuxDoc);
    if !is_docbook || book.syntax() != Syntax::Xml || book.root().is_none() {
        return Err("this is not DocBook XML 4".to_owned());
    }
    let mut notes = Vec::new();
    let xml = document(book.top_level().filter_map(copy).collect(), REPAIRED_VERSION, &mut notes);
    Ok(Converted { xml, notes })
}

fn copy(node: book::Node<'_>) -> Option<Node> {
    let text = || node.text().to_owned();
    match node.kind() {
        NodeKind::Element => Some(copy_element(node).into()),
        NodeKind::Text => Some(Node::Text(text())),
        NodeKind::Comment => Some(Node::Comment(text())),
        NodeKind::Instruction => Some(Node::Instruction(text())),
        NodeKind::Ignored => None,
    }
}

fn copy_element(node: book::Node<'_>) -> Element {
    let children = node.children().filter_map(copy).collect();
    let mut element =
        Element { origin: node.head(), ..Element::new(node.written_name(), children) };
    for attribute in node.attributes() {
        // The result has no DTD to declare the entity.
        let entity = node.book().dtd_of(node.head().file).entity(attribute.value());
        let file = entity.and_then(|entity| entity.external_id()?.system.as_deref());
        match (attribute.name(), file) {
            ("entityref", Some(file)) => element.set("fileref", file),
            ("targetdocent", Some(file)) => element.set("targetdoc", file),
            (name, _) => element.set(name, attribute.value()),
        }
    }
    element
}

/// The text of a document of 5, from the root of one of 4.5 and the comments around it.
pub(crate) fn document(top_level: Vec<Node>, version: &str, notes: &mut Vec<Diagnostic>) -> String {
    let mut xml = XML_DECLARATION.to_owned();
    for mut node in top_level.into_iter().filter(|node| !matches!(node, Node::Text(_))) {
        if let Node::Element(root) = &mut node {
            rules::apply(root, "");
            repair::document(root, notes);
            root.attributes.retain(|(name, _)| name != "xmlns" && name != "xmlns:xlink");
            let declarations = [
                ("xmlns", namespace::DOCBOOK),
                ("xmlns:xlink", namespace::XLINK),
                ("version", version),
            ];
            let owned = declarations.map(|(name, value)| (name.to_owned(), value.to_owned()));
            root.attributes.splice(0..0, owned);
        }
        node.write(Syntax::Xml, &mut xml);
        xml.push('\n');
    }
    xml
}

/// Upgrades imported markup, which needs no repair.
pub(crate) fn fragment(holder: &mut Element, xlink_prefix: Option<&str>) {
    rules::apply(holder, "");
    bind_links(holder, xlink_prefix);
}

fn bind_links(element: &mut Element, prefix: Option<&str>) {
    if let Some(address) = element.take_attribute(XLINK_HREF) {
        if prefix.is_none() {
            element.set("xmlns:xlink", namespace::XLINK);
        }
        element.set(&format!("{}:href", prefix.unwrap_or("xlink")), &address);
    }
    element.elements_mut().for_each(|child| bind_links(child, prefix));
}
