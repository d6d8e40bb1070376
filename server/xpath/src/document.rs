//! XPath's data model (section 5), as one array in document order. An element is followed by its attributes, and
//! then by its content.

use std::ops::Range;
use std::sync::OnceLock;

use markup::namespace::split;
use rustc_hash::FxHashMap;

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Nodes of one document compare in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId {
    pub(crate) index: u32,
    /// For a namespace node, which of its element's it is, from 1. Those are not stored.
    pub(crate) binding: u32,
}

impl NodeId {
    pub const ROOT: NodeId = NodeId::at(0);

    pub(crate) const fn at(index: u32) -> NodeId {
        NodeId { index, binding: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Root,
    Element,
    Attribute,
    Namespace,
    Text,
    Comment,
    Instruction,
}

pub(crate) struct Record {
    pub kind: NodeKind,
    pub parent: u32,
    /// The index after its last descendant.
    pub end: u32,
    /// In `Document::strings`.
    name: Range<usize>,
    value: Range<usize>,
    /// In `Document::scopes`.
    scope: u32,
}

/// The prefixes that are bound, each with its namespace. "" is the default one.
type Scope = Vec<(String, String)>;

pub struct Document {
    pub(crate) records: Vec<Record>,
    strings: String,
    scopes: Vec<Scope>,
    ids: FxHashMap<String, NodeId>,
    by_attribute_value: OnceLock<FxHashMap<String, Vec<NodeId>>>,
}

fn bound<'a>(scope: &'a Scope, prefix: &str) -> &'a str {
    scope.iter().find(|(known, _)| known == prefix).map_or("", |(_, uri)| uri)
}

impl Document {
    pub(crate) fn record(&self, node: NodeId) -> &Record {
        &self.records[node.index as usize]
    }

    pub(crate) fn scope(&self, node: NodeId) -> &Scope {
        &self.scopes[self.record(node).scope as usize]
    }

    fn binding(&self, node: NodeId) -> Option<&(String, String)> {
        self.scope(node).get((node.binding as usize).checked_sub(1)?)
    }

    pub fn kind(&self, node: NodeId) -> NodeKind {
        if node.binding > 0 { NodeKind::Namespace } else { self.record(node).kind }
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        match self.kind(node) {
            NodeKind::Root => None,
            NodeKind::Namespace => Some(NodeId::at(node.index)),
            _ => Some(NodeId::at(self.record(node).parent)),
        }
    }

    /// As it is written, with its prefix.
    pub fn name(&self, node: NodeId) -> &str {
        match self.binding(node) {
            Some((prefix, _)) => prefix,
            None => &self.strings[self.record(node).name.clone()],
        }
    }

    pub fn local_name(&self, node: NodeId) -> &str {
        split(self.name(node)).1
    }

    pub fn namespace_uri(&self, node: NodeId) -> &str {
        let (prefix, _) = split(self.name(node));
        match self.kind(node) {
            NodeKind::Element => bound(self.scope(node), prefix),
            NodeKind::Attribute if !prefix.is_empty() => bound(self.scope(node), prefix),
            _ => "",
        }
    }

    fn own_value(&self, record: &Record) -> &str {
        &self.strings[record.value.clone()]
    }

    pub fn string_value(&self, node: NodeId) -> String {
        let record = self.record(node);
        match (self.binding(node), record.kind) {
            (Some((_, uri)), _) => uri.clone(),
            (None, NodeKind::Root | NodeKind::Element) => {
                let inner = &self.records[node.index as usize..record.end as usize];
                let texts = inner.iter().filter(|inner| inner.kind == NodeKind::Text);
                texts.map(|text| self.own_value(text)).collect()
            }
            (None, _) => self.own_value(record).to_owned(),
        }
    }

    pub fn element_by_id(&self, id: &str) -> Option<NodeId> {
        self.ids.get(id).copied()
    }

    /// The elements that have any attribute with this value, in document order.
    pub(crate) fn elements_with_value(&self, value: &str) -> &[NodeId] {
        let index = self.by_attribute_value.get_or_init(|| {
            let mut index: FxHashMap<String, Vec<NodeId>> = FxHashMap::default();
            for attribute in self.records.iter().filter(|it| it.kind == NodeKind::Attribute) {
                let owners = index.entry(self.own_value(attribute).to_owned()).or_default();
                owners.push(NodeId::at(attribute.parent));
            }
            index
        });
        index.get(value).map_or(&[], Vec::as_slice)
    }
}

/// Takes the nodes in document order.
pub struct Builder {
    document: Document,
    open: Vec<NodeId>,
}

impl Default for Builder {
    fn default() -> Builder {
        let root =
            Record { kind: NodeKind::Root, parent: 0, end: 1, name: 0..0, value: 0..0, scope: 0 };
        let document = Document {
            records: vec![root],
            strings: String::new(),
            scopes: vec![vec![("xml".to_owned(), XML_NAMESPACE.to_owned())]],
            ids: FxHashMap::default(),
            by_attribute_value: OnceLock::new(),
        };
        Builder { document, open: Vec::new() }
    }
}

impl Builder {
    fn current(&self) -> NodeId {
        self.open.last().copied().unwrap_or(NodeId::ROOT)
    }

    fn store(&mut self, text: &str) -> Range<usize> {
        let start = self.document.strings.len();
        self.document.strings.push_str(text);
        start..self.document.strings.len()
    }

    fn push(&mut self, kind: NodeKind, name: &str, value: &str) -> NodeId {
        let parent = self.current();
        let index = self.document.records.len() as u32;
        let record = Record {
            kind,
            parent: parent.index,
            end: index + 1,
            name: self.store(name),
            value: self.store(value),
            scope: self.document.record(parent).scope,
        };
        self.document.records.push(record);
        NodeId::at(index)
    }

    /// Its namespace declarations come next, and then its attributes.
    pub fn start_element(&mut self, name: &str) -> NodeId {
        let element = self.push(NodeKind::Element, name, "");
        self.open.push(element);
        element
    }

    /// Binds a prefix on the element just started. An empty `uri` takes a binding away.
    pub fn declare(&mut self, prefix: &str, uri: &str) {
        let element = self.current();
        let outer = self.document.scope(element);
        if bound(outer, prefix) == uri {
            return;
        }
        let mut scope = outer.clone();
        scope.retain(|(known, _)| known != prefix);
        if !uri.is_empty() {
            scope.push((prefix.to_owned(), uri.to_owned()));
        }
        self.document.records[element.index as usize].scope = self.document.scopes.len() as u32;
        self.document.scopes.push(scope);
    }

    pub fn attribute(&mut self, name: &str, value: &str) {
        self.push(NodeKind::Attribute, name, value);
    }

    /// Has `id()` find the element just started, unless an earlier one has this id.
    pub fn identify(&mut self, id: &str) {
        let element = self.current();
        self.document.ids.entry(id.to_owned()).or_insert(element);
    }

    pub fn end_element(&mut self) {
        if let Some(element) = self.open.pop() {
            self.document.records[element.index as usize].end = self.document.records.len() as u32;
        }
    }

    /// Text that follows text joins its node.
    pub fn text(&mut self, text: &str) -> NodeId {
        let parent = self.current().index;
        let last = self.document.records.len() - 1;
        let record = &self.document.records[last];
        if record.kind != NodeKind::Text || record.parent != parent {
            return self.push(NodeKind::Text, "", text);
        }
        self.document.records[last].value.end = self.store(text).end;
        NodeId::at(last as u32)
    }

    pub fn comment(&mut self, text: &str) -> NodeId {
        self.push(NodeKind::Comment, "", text)
    }

    pub fn instruction(&mut self, target: &str, data: &str) -> NodeId {
        self.push(NodeKind::Instruction, target, data)
    }

    pub fn finish(mut self) -> Document {
        while !self.open.is_empty() {
            self.end_element();
        }
        self.document.records[0].end = self.document.records.len() as u32;
        self.document
    }
}
