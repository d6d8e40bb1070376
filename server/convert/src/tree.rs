//! A tree that can be rearranged, for the conversions that must move things.

use markup::xml::write::{push_attribute, push_comment, push_instruction, push_text};
use markup::{Location, Syntax, chars};

/// The elements that an import writes and that have no end tag in SGML.
const DECLARED_EMPTY: [&str; 4] = ["anchor", "colspec", "footnoteref", "imagedata"];

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Element(Element),
    Text(String),
    Comment(String),
    Instruction(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Node>,
    /// Where it comes from, for notes.
    pub origin: Location,
}

impl From<Element> for Node {
    fn from(element: Element) -> Node {
        Node::Element(element)
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Node {
        Node::Text(text.to_owned())
    }
}

impl Node {
    pub fn element(&self) -> Option<&Element> {
        if let Node::Element(element) = self { Some(element) } else { None }
    }

    pub fn element_mut(&mut self) -> Option<&mut Element> {
        if let Node::Element(element) = self { Some(element) } else { None }
    }

    /// "" for all but elements.
    pub fn name(&self) -> &str {
        self.element().map_or("", |element| &element.name)
    }

    /// Whether it is an element, or text that is more than white space.
    pub fn is_content(&self) -> bool {
        match self {
            Node::Element(_) => true,
            Node::Text(text) => !chars::is_blank(text),
            Node::Comment(_) | Node::Instruction(_) => false,
        }
    }

    pub fn write(&self, syntax: Syntax, out: &mut String) {
        match self {
            Node::Element(element) => element.write(syntax, out),
            Node::Text(text) => push_text(out, text),
            Node::Comment(text) => push_comment(out, text),
            Node::Instruction(text) => push_instruction(out, text),
        }
    }
}

impl Element {
    pub fn new(name: &str, children: Vec<Node>) -> Element {
        Element { name: name.to_owned(), children, ..Element::default() }
    }

    pub fn empty(name: &str) -> Element {
        Element::new(name, Vec::new())
    }

    pub fn around(name: &str, child: impl Into<Node>) -> Element {
        Element::new(name, vec![child.into()])
    }

    pub fn with(mut self, name: &str, value: &str) -> Element {
        self.set(name, value);
        self
    }

    pub fn with_optional(self, name: &str, value: Option<&str>) -> Element {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    pub fn set(&mut self, name: &str, value: &str) {
        match self.attributes.iter_mut().find(|(own, _)| own == name) {
            Some((_, old)) => value.clone_into(old),
            None => self.attributes.push((name.to_owned(), value.to_owned())),
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn take_attribute(&mut self, name: &str) -> Option<String> {
        let index = self.attributes.iter().position(|(own, _)| own == name)?;
        Some(self.attributes.remove(index).1)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().filter_map(Node::element)
    }

    pub fn elements_mut(&mut self) -> impl Iterator<Item = &mut Element> {
        self.children.iter_mut().filter_map(Node::element_mut)
    }

    /// The first element under this one that passes a test.
    pub fn find(&self, test: &impl Fn(&Element) -> bool) -> Option<&Element> {
        self.elements().find_map(|child| if test(child) { Some(child) } else { child.find(test) })
    }

    /// All the text in and under it.
    pub fn text(&self) -> String {
        let of_child = |child: &Node| match child {
            Node::Element(element) => element.text(),
            Node::Text(text) => text.clone(),
            Node::Comment(_) | Node::Instruction(_) => String::new(),
        };
        self.children.iter().map(of_child).collect()
    }

    fn write(&self, syntax: Syntax, out: &mut String) {
        out.extend(["<", &self.name]);
        self.attributes.iter().for_each(|(name, value)| push_attribute(out, name, value));
        if syntax == Syntax::Xml && self.children.is_empty() {
            return out.push_str("/>");
        }
        out.push('>');
        self.children.iter().for_each(|child| child.write(syntax, out));
        if syntax == Syntax::Xml || !DECLARED_EMPTY.contains(&self.name.as_str()) {
            out.extend(["</", &self.name, ">"]);
        }
    }
}
