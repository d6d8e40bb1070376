//! HTML's lists.

use super::importer::Importer;
use super::model;
use crate::tree::{Element, Node};

fn numeration(list: &Element) -> Option<&'static str> {
    match list.attribute("type")? {
        "a" => Some("loweralpha"),
        "A" => Some("upperalpha"),
        "i" => Some("lowerroman"),
        "I" => Some("upperroman"),
        _ => None,
    }
}

fn number<'a>(element: &'a Element, attribute: &str) -> Option<&'a str> {
    element.attribute(attribute).filter(|value| value.parse::<u32>().is_ok())
}

/// The terms and definitions of a `dl`, which may be grouped by `div`.
fn entry_parts(list: &Element) -> Vec<&Node> {
    let parts = list.children.iter().flat_map(|child| match child {
        Node::Element(group) if group.name == "div" => entry_parts(group),
        _ => vec![child],
    });
    parts.collect()
}

impl Importer<'_> {
    /// The list, after anything that stood in it before its first item.
    pub fn list(&mut self, source: &Element) -> Vec<Node> {
        let mut before = Vec::new();
        let mut items = Vec::new();
        let mut start = number(source, "start").filter(|&start| start != "1");
        // What strays between items, such as a nested list, goes with the item before it.
        for group in source.children.chunk_by(|_, next| next.name() != "li") {
            match group[0].element().filter(|first| first.name == "li") {
                Some(item) if !self.skips(item) => {
                    let id = self.id_if_linked(item, "item");
                    let blocks = self.blocks(item.children.iter().chain(&group[1..]));
                    let item = model::container("listitem", blocks)
                        .with_optional("id", id.as_deref())
                        .with_optional("override", number(item, "value").or(start.take()));
                    items.push(item.into());
                }
                _ => before.extend(self.blocks(group)),
            }
        }
        let list = match source.name.as_str() {
            "ol" => {
                Element::new("orderedlist", items).with_optional("numeration", numeration(source))
            }
            _ => Element::new("itemizedlist", items),
        };
        if !list.children.is_empty() {
            before.push(list.into());
        }
        before
    }

    pub fn variable_list(&mut self, source: &Element) -> Vec<Node> {
        let mut parts = entry_parts(source);
        parts.retain(|part| part.is_content());
        let mut before = Vec::new();
        let mut entries = Vec::new();
        for group in parts.chunk_by(|last, next| next.name() != "dt" || last.name() == "dt") {
            let (terms, rest) = group.split_at(group.partition_point(|it| it.name() == "dt"));
            let mut entry = Element::empty("varlistentry");
            for term in terms.iter().filter_map(|term| term.element()) {
                let id = self.id_if_linked(term, "term");
                let term = Element::new("term", self.line(term));
                entry.children.push(term.with_optional("id", id.as_deref()).into());
            }
            let blocks = self.blocks(rest.iter().copied());
            if terms.is_empty() {
                before.extend(blocks);
            } else {
                entry.children.push(model::container("listitem", blocks).into());
                entries.push(entry.into());
            }
        }
        if !entries.is_empty() {
            before.push(Element::new("variablelist", entries).into());
        }
        before
    }

    pub fn id_if_linked(&mut self, source: &Element, kind: &str) -> Option<String> {
        let names = self.linked_names(source);
        (!names.is_empty()).then(|| self.ids.define(&names, kind))
    }
}
