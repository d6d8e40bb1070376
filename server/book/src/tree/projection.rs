//! A book as XPath sees it, and the way back from XPath's nodes to the book's.

use markup::Location;
use markup::namespace::{self, Namespace};
use schema::AttributeKind;
use xpath::{Builder, Document, EvaluationError, Evaluator, Expression, NodeId};

use super::{Attribute, Edge, Node, NodeKind};
use crate::book::Book;

pub(crate) struct Projection {
    pub document: Document,
    /// In document order, each with a slot and an event. One text node may come from several.
    origins: Vec<(NodeId, usize, u32)>,
}

/// Whether an XML processor knows an attribute for an id. A DTD that is out of reach may say so.
pub(super) fn is_typed_as_id(element: Node<'_>, attribute: Attribute<'_>) -> bool {
    let dtd = &element.prolog().dtd;
    let mut declared = dtd.attributes_of(element.written_name()).iter();
    attribute.name() == "xml:id"
        || declared.any(|it| it.name == attribute.name() && it.kind == AttributeKind::Id)
        || (attribute.name() == "id" && dtd.gaps().iter().any(|gap| gap.of_elements))
}

fn start_element(builder: &mut Builder, element: Node<'_>) -> NodeId {
    let started = builder.start_element(element.written_name());
    for (name, uri) in element.included_bindings() {
        builder.declare(namespace::declared_prefix(&name).unwrap_or_default(), uri);
    }
    for attribute in element.attributes() {
        match namespace::declared_prefix(attribute.name()) {
            Some(prefix) => builder.declare(prefix, attribute.value()),
            // A DTD may supply the declaration.
            None if attribute.namespace() == Namespace::XLink => {
                builder.declare(namespace::split(attribute.name()).0, namespace::XLINK)
            }
            None => {}
        }
    }
    if element.namespace() == Namespace::DocBook {
        builder.declare(namespace::split(element.written_name()).0, namespace::DOCBOOK);
    }
    for attribute in element.attributes() {
        if namespace::declared_prefix(attribute.name()).is_none() {
            builder.attribute(attribute.name(), attribute.value());
        }
        if attribute.name() == "id" || is_typed_as_id(element, attribute) {
            builder.identify(attribute.value());
        }
    }
    started
}

impl Book {
    /// The elements that each expression selects, in at most `max_steps` for all.
    pub fn select(
        &self,
        expressions: &[&Expression],
        max_steps: usize,
    ) -> Vec<Result<Vec<Node<'_>>, EvaluationError>> {
        let projection = Projection::of(self);
        let evaluator = Evaluator::new(&projection.document, max_steps);
        let elements = |nodes: Vec<NodeId>| {
            let origins = nodes.into_iter().flat_map(|node| projection.origins(self, node));
            origins.filter(|node| node.is_element()).collect()
        };
        expressions.iter().map(|it| evaluator.nodes(it, NodeId::ROOT).map(elements)).collect()
    }
}

impl Projection {
    /// `id()` finds an `id` attribute in it even where no DTD gives that a type.
    pub fn of(book: &Book) -> Projection {
        let mut builder = Builder::default();
        let mut origins = Vec::new();
        for edge in book.walk() {
            let Edge::Start(node) = edge else {
                builder.end_element();
                continue;
            };
            let projected = match node.kind() {
                NodeKind::Element => start_element(&mut builder, node),
                NodeKind::Text if !node.text().is_empty() => builder.text(node.text()),
                NodeKind::Comment => builder.comment(node.text()),
                NodeKind::Instruction => {
                    let (target, data) =
                        node.text().split_once(char::is_whitespace).unwrap_or((node.text(), ""));
                    builder.instruction(target, data.trim_start())
                }
                NodeKind::Text | NodeKind::Ignored => continue,
            };
            origins.push((projected, node.slot_index(), node.index));
        }
        Projection { document: builder.finish(), origins }
    }

    /// None for the root, an attribute or a namespace.
    pub fn origins<'a>(&self, book: &'a Book, node: NodeId) -> impl Iterator<Item = Node<'a>> {
        let first = self.origins.partition_point(|origin| origin.0 < node);
        let own = self.origins[first..].iter().take_while(move |origin| origin.0 == node);
        own.map(|&(_, slot, event)| book.node(slot, event))
    }

    /// Where to say something of a node. The root element stands for the document.
    pub fn place(&self, book: &Book, node: NodeId) -> Option<Location> {
        let Some(parent) = self.document.parent(node) else { return book.root().map(Node::head) };
        if let Some(origin) = self.origins(book, node).next() {
            return Some(origin.head());
        }
        let owner = self.origins(book, parent).next()?;
        let attribute = owner.attributes().find(|it| it.name() == self.document.name(node));
        Some(attribute.map_or(owner.head(), Attribute::value_location))
    }
}
