//! The model as a tree, for the formats that must see a whole list or table before they write it.

use book::Node;
use rustc_hash::FxHashMap;

use super::{Align, Bullet, Kind, Property};

#[derive(Clone, Debug)]
pub(crate) struct Element<'a> {
    pub kind: Kind,
    /// What a style sheet knows it by: most often the name of its source.
    pub class: &'a str,
    /// The source of a block.
    pub source: Option<Node<'a>>,
    pub properties: Vec<Property<'a>>,
    pub children: Vec<Content<'a>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Content<'a> {
    /// With the white space of the source.
    Text(String),
    Element(Element<'a>),
}

impl<'a> Content<'a> {
    pub fn element(&self) -> Option<&Element<'a>> {
        match self {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        }
    }

    pub fn is(&self, kind: Kind) -> bool {
        self.element().is_some_and(|element| element.kind == kind)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Content::Text(text) if markup::chars::is_blank(text))
    }
}

/// The value of an element's first property of one variant.
macro_rules! property {
    ($element:expr, $variant:ident) => {
        $element.properties.iter().find_map(|property| match property {
            Property::$variant(value) => Some(value),
            _ => None,
        })
    };
}

impl<'a> Element<'a> {
    pub fn new(kind: Kind, class: &'a str) -> Element<'a> {
        Element { kind, class, source: None, properties: Vec::new(), children: Vec::new() }
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element<'a>> {
        self.children.iter().filter_map(Content::element)
    }

    pub fn elements_mut(&mut self) -> impl Iterator<Item = &mut Element<'a>> {
        self.children.iter_mut().filter_map(|child| match child {
            Content::Element(element) => Some(element),
            Content::Text(_) => None,
        })
    }

    pub fn child(&self, kind: Kind) -> Option<&Element<'a>> {
        self.elements().find(|child| child.kind == kind)
    }

    /// This element and all under it, in reading order.
    pub fn walk(&self) -> impl Iterator<Item = &Element<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children.iter().rev().filter_map(Content::element));
            Some(next)
        })
    }

    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Element<'a>)) {
        visit(self);
        self.elements_mut().for_each(|child| child.visit_mut(visit));
    }

    pub fn holds_blocks(&self) -> bool {
        self.elements().any(|child| child.kind.is_block() || child.holds_blocks())
    }

    /// A division's own heading.
    pub fn heading(&self) -> Option<&Element<'a>> {
        self.child(Kind::Header)?.elements().find(|child| matches!(child.kind, Kind::Heading(_)))
    }

    /// Its text with its white space, and without the marks of footnotes.
    pub fn raw_text(&self) -> String {
        let mut text = String::new();
        self.gather_text(&mut text);
        text
    }

    /// Its words on one line.
    pub fn text(&self) -> String {
        markup::chars::collapse(&self.raw_text())
    }

    fn gather_text(&self, out: &mut String) {
        for child in &self.children {
            match child {
                Content::Text(text) => out.push_str(text),
                Content::Element(mark) if mark.kind == Kind::NoteMark => {}
                Content::Element(inner) if inner.kind.is_block() || inner.kind == Kind::Break => {
                    out.push('\n');
                    inner.gather_text(out);
                    out.push_str(if inner.kind.is_block() { "\n" } else { "" });
                }
                Content::Element(inner) => inner.gather_text(out),
            }
        }
    }

    pub fn id(&self) -> Option<&str> {
        property!(self, Id).map(AsRef::as_ref)
    }

    pub fn address(&self) -> Option<&str> {
        property!(self, Address).map(AsRef::as_ref)
    }

    /// The id that a link within the book leads to.
    pub fn target(&self) -> Option<&str> {
        self.address()?.strip_prefix('#')
    }

    /// The id at which a range of pages ends.
    pub fn last_target(&self) -> Option<&str> {
        property!(self, Until)?.strip_prefix('#')
    }

    pub fn language(&self) -> Option<&str> {
        property!(self, Language).map(String::as_str)
    }

    pub fn direction(&self) -> Option<super::Direction> {
        property!(self, Direction).copied()
    }

    pub fn picture(&self) -> Option<&str> {
        property!(self, Source).map(String::as_str)
    }

    pub fn alternative(&self) -> &str {
        property!(self, Alternative).map_or("", String::as_str)
    }

    pub fn width(&self) -> Option<&str> {
        property!(self, Width).map(String::as_str)
    }

    pub fn max_height(&self) -> Option<&str> {
        property!(self, MaxHeight).map(String::as_str)
    }

    pub fn scale(&self) -> Option<&str> {
        property!(self, Scale).map(String::as_str)
    }

    pub fn align(&self) -> Option<Align> {
        property!(self, Align).copied().or_else(|| property!(self, Cell)?.align)
    }

    pub fn column_span(&self) -> usize {
        property!(self, ColumnSpan).copied().unwrap_or(1)
    }

    pub fn row_span(&self) -> usize {
        property!(self, RowSpan).copied().unwrap_or(1)
    }

    pub fn attribute(&self, wanted: &str) -> Option<&str> {
        self.properties.iter().find_map(|property| match property {
            Property::Attribute(name, value) if *name == wanted => Some(value.as_ref()),
            _ => None,
        })
    }

    /// The body of each footnote under this element, by its id.
    pub fn notes(&self) -> FxHashMap<&str, &Element<'a>> {
        let notes = self.walk().filter(|element| element.kind == Kind::Note);
        notes.filter_map(|note| Some((note.id()?, note.child(Kind::Body)?))).collect()
    }

    /// The URL of a link, if its words do not tell it.
    pub fn hidden_url(&self) -> Option<&str> {
        let url = self.address().filter(|address| !address.starts_with('#'))?;
        let rest = url.split_once(':').map_or(url, |(_, rest)| rest).trim_matches('/');
        (!self.text().contains(rest.trim_start_matches("doi.org/"))).then_some(url)
    }

    /// The children of a list, each item with its bullet or number.
    pub fn marked_items(&self) -> impl Iterator<Item = (String, &Content<'a>)> {
        let mut next = property!(self, Start).copied().unwrap_or(1);
        self.children.iter().map(move |child| {
            let Some(item) = child.element().filter(|item| item.kind == Kind::Item) else {
                return (String::new(), child);
            };
            let number = property!(item, Value).copied().unwrap_or(next);
            next = number.saturating_add(1);
            let bullet = property!(item, Bullet).or(property!(self, Bullet));
            let mark = match property!(self, Numeration) {
                Some(style) => labels::format_number(number, style) + ".",
                None => bullet.unwrap_or(&Bullet::Disc).character().to_owned(),
            };
            (mark, child)
        })
    }
}

pub(crate) struct TreeBuilder<'a> {
    current: Element<'a>,
    outer: Vec<Element<'a>>,
    next_source: Option<Node<'a>>,
}

impl<'a> TreeBuilder<'a> {
    pub fn new() -> TreeBuilder<'a> {
        TreeBuilder { current: Element::new(Kind::Main, ""), outer: Vec::new(), next_source: None }
    }

    pub fn mark(&mut self, source: Option<Node<'a>>) {
        self.next_source = source;
    }

    pub fn open(&mut self, kind: Kind, class: &'a str) {
        let element = Element { source: self.next_source.take(), ..Element::new(kind, class) };
        self.outer.push(std::mem::replace(&mut self.current, element));
    }

    pub fn set(&mut self, property: Property<'a>) {
        self.current.properties.push(property);
    }

    pub fn text(&mut self, text: &str) {
        match self.current.children.last_mut() {
            _ if text.is_empty() => {}
            Some(Content::Text(before)) => before.push_str(text),
            _ => self.current.children.push(Content::Text(text.to_owned())),
        }
    }

    pub fn close(&mut self) {
        if let Some(parent) = self.outer.pop() {
            let element = std::mem::replace(&mut self.current, parent);
            self.current.children.push(Content::Element(element));
        }
    }

    pub fn finish(self) -> Element<'a> {
        self.current
    }
}
