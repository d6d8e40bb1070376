//! What DocBook 4.5 lets an element hold.

use std::sync::LazyLock;

use schema::dtd::Dtd;
use schema::{TextRule, Validator};

use crate::tree::{Element, Node};
use crate::writer;

static DTD: LazyLock<Dtd> = LazyLock::new(|| writer::target().dtd());

pub(super) fn holds_only_elements(name: &str) -> bool {
    let rule = DTD.element_named(name).map(|element| DTD.text_rule(DTD.enter_anywhere(element)));
    rule == Some(TextRule::Space)
}

/// Whether `child` may come first in `parent`, after any title.
pub(super) fn fits(parent: &str, child: &str) -> bool {
    let entered = || {
        let start = DTD.enter_anywhere(DTD.element_named(parent)?);
        let state = DTD.after(start, DTD.element_named("title")?, None).unwrap_or(start);
        DTD.enter(state, DTD.element_named(child)?)
    };
    entered().is_some()
}

/// An element around blocks. One that may not stand there is put in a paragraph, which takes any.
pub(super) fn container(name: &str, blocks: Vec<Node>) -> Element {
    let fitted = |block: Node| match block {
        Node::Element(block) if fits(name, &block.name) => block.into(),
        Node::Element(mut heading) if heading.name == "bridgehead" => {
            heading.take_attribute("renderas");
            let bold = Element::new("emphasis", heading.children).with("role", "bold");
            Element { attributes: heading.attributes, ..Element::around("para", bold) }.into()
        }
        Node::Element(block) => Element::around("para", block).into(),
        comment => comment,
    };
    let mut children: Vec<Node> = blocks.into_iter().map(fitted).collect();
    if !children.iter().any(Node::is_content) {
        children.push(Element::empty("para").into());
    }
    Element::new(name, children)
}
