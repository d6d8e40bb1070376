//! Parses a page as a browser would, with html5ever.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::{Attribute, ParseOpts, QualName, local_name, ns};
use markup::{Code, Fault, FileId, Location};

use super::page::Page;
use crate::tree::{Element, Node};

/// Each level may become several of DocBook, whose own limit is `limits::ELEMENT_DEPTH`.
const MAX_DEPTH: usize = 150;
const DOCUMENT: usize = 0;
/// XHTML may write these as `<a/>`. HTML would take all that follows for their content.
const NEVER_VOID: [&str; 7] = ["a", "iframe", "script", "span", "style", "textarea", "title"];

struct Record {
    name: QualName,
    /// An element's children are in `children`, and not yet in this.
    node: Node,
    parent: Option<usize>,
    children: Vec<usize>,
}

#[derive(Default)]
struct Arena {
    records: RefCell<Vec<Record>>,
    /// Of the tag that is being parsed.
    origin: Cell<Location>,
    is_too_deep: Cell<bool>,
}

/// The `html` element.
pub(super) fn parse(page: &Page, file: FileId) -> Result<Element, Fault> {
    let arena = Arena::default();
    arena.add(Element::default().into());
    let mut options = ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    // It would look for one at the start of each piece.
    options.tokenizer.discard_bom = false;
    let mut parser = html5ever::parse_document(&arena, options);
    let mut offset = 0;
    for piece in page.html.split_inclusive('>') {
        let tag_start = piece.rfind('<').unwrap_or(0);
        let origin = page.origin(offset + tag_start);
        arena.origin.set(Location::new(file, origin, origin));
        parser.process(piece.into());
        if let Some(name) = self_closed(&piece[tag_start..]) {
            parser.process(format!("</{name}>").into());
        }
        if arena.is_too_deep.get() {
            return Err(too_deep(arena.origin.get()));
        }
        offset += piece.len();
    }
    parser.finish();
    let document = take_tree(&mut arena.records.borrow_mut(), DOCUMENT, 0)?;
    let Node::Element(document) = document else { return Ok(Element::default()) };
    let (mut roots, comments): (Vec<_>, Vec<_>) =
        document.children.into_iter().partition(|child| child.element().is_some());
    let Some(Node::Element(mut root)) = roots.pop() else { return Ok(Element::default()) };
    root.children.splice(0..0, comments);
    Ok(root)
}

fn self_closed(tag: &str) -> Option<&str> {
    let inside = tag.strip_prefix('<')?.strip_suffix("/>")?;
    let name = inside.split_whitespace().next()?;
    // The slash of `<a href=folder/>` belongs to the value.
    let ends_value = inside != name && !inside.ends_with(['"', '\'', ' ']);
    (NEVER_VOID.contains(&name) && !ends_value).then_some(name)
}

fn too_deep(at: Location) -> Fault {
    let message = format!("this is nested more than {MAX_DEPTH} levels deep");
    Fault { code: Code::LimitExceeded, span: at.span, message }
}

fn take_tree(records: &mut [Record], index: usize, depth: usize) -> Result<Node, Fault> {
    let mut node = std::mem::replace(&mut records[index].node, "".into());
    if let Node::Element(element) = &mut node {
        if depth > MAX_DEPTH {
            return Err(too_deep(element.origin));
        }
        for child in std::mem::take(&mut records[index].children) {
            element.children.push(take_tree(records, child, depth + 1)?);
        }
    }
    Ok(node)
}

impl Arena {
    fn add(&self, node: Node) -> usize {
        let mut records = self.records.borrow_mut();
        let name = QualName::new(None, ns!(), local_name!(""));
        records.push(Record { name, node, parent: None, children: Vec::new() });
        records.len() - 1
    }

    fn insert(&self, parent: usize, position: usize, child: NodeOrText<usize>) {
        let child = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => {
                let mut records = self.records.borrow_mut();
                let previous = records[parent].children[..position].last().copied();
                if let Some(Node::Text(before)) = previous.map(|index| &mut records[index].node) {
                    return before.push_str(&text);
                }
                drop(records);
                self.add(Node::Text(text.into()))
            }
        };
        let mut records = self.records.borrow_mut();
        records[parent].children.insert(position, child);
        records[child].parent = Some(parent);
        let mut ancestors = std::iter::successors(Some(parent), |&index| records[index].parent);
        if ancestors.nth(MAX_DEPTH).is_some() {
            self.is_too_deep.set(true);
        }
    }

    /// A node's parent, and its position there.
    fn place_of(&self, node: usize) -> Option<(usize, usize)> {
        let records = self.records.borrow();
        let parent = records[node].parent?;
        Some((parent, records[parent].children.iter().rposition(|&child| child == node)?))
    }
}

impl TreeSink for &Arena {
    type Handle = usize;
    type Output = ();
    type ElemName<'a>
        = Ref<'a, QualName>
    where
        Self: 'a;

    fn finish(self) {}

    /// HTML defines what every mistake means.
    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_document(&self) -> usize {
        DOCUMENT
    }

    fn get_template_contents(&self, template: &usize) -> usize {
        *template
    }

    fn same_node(&self, a: &usize, b: &usize) -> bool {
        a == b
    }

    fn elem_name<'a>(&'a self, element: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.records.borrow(), |records| &records[*element].name)
    }

    fn create_element(&self, name: QualName, given: Vec<Attribute>, _: ElementFlags) -> usize {
        let element = Element { origin: self.origin.get(), ..Element::empty(&name.local) };
        let index = self.add(element.into());
        self.records.borrow_mut()[index].name = name;
        self.add_attrs_if_missing(&index, given);
        index
    }

    fn add_attrs_if_missing(&self, target: &usize, given: Vec<Attribute>) {
        let mut records = self.records.borrow_mut();
        let Node::Element(element) = &mut records[*target].node else { return };
        let pair = |it: Attribute| (it.name.local.to_string(), it.value.to_string());
        // Of two with one name, the first is found.
        element.attributes.extend(given.into_iter().map(pair));
    }

    fn create_comment(&self, text: StrTendril) -> usize {
        self.add(Node::Comment(text.into()))
    }

    fn create_pi(&self, _: StrTendril, data: StrTendril) -> usize {
        self.create_comment(data)
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        let end = self.records.borrow()[*parent].children.len();
        self.insert(*parent, end, child);
    }

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        if let Some((parent, position)) = self.place_of(*sibling) {
            self.insert(parent, position, child);
        }
    }

    fn append_based_on_parent_node(&self, table: &usize, other: &usize, child: NodeOrText<usize>) {
        match self.place_of(*table) {
            Some(_) => self.append_before_sibling(table, child),
            None => self.append(other, child),
        }
    }

    fn remove_from_parent(&self, node: &usize) {
        if let Some((parent, position)) = self.place_of(*node) {
            let mut records = self.records.borrow_mut();
            records[parent].children.remove(position);
            records[*node].parent = None;
        }
    }

    fn reparent_children(&self, old: &usize, new: &usize) {
        let children = std::mem::take(&mut self.records.borrow_mut()[*old].children);
        children.into_iter().for_each(|child| self.append(new, NodeOrText::AppendNode(child)));
    }
}
