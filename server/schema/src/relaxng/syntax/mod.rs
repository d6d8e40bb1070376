//! One file of a schema as a tree, with namespaces and datatypes resolved and annotations left out.

pub(super) mod annotations;
mod bounds;
mod compact;
mod tokens;
mod xml;

use markup::{FileId, Location};
use smol_str::SmolStr;

use super::datatype::Datatype;
use super::error::Outcome;
use super::names::NameClass;

pub const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// The name under which `start` is defined, which no `ref` can spell.
pub const START: &str = "";

pub struct Node {
    pub kind: Kind,
    pub at: Location,
}

pub enum Kind {
    Empty,
    NotAllowed,
    Text,
    Element(Box<NameClass>, Box<Node>),
    Attribute(Box<NameClass>, Box<Node>),
    Join(Join, Vec<Node>),
    Wrap(Wrap, Box<Node>),
    Data(Box<Datatype>, Option<Box<Node>>),
    Value(Box<Datatype>, SmolStr),
    Ref(SmolStr),
    ParentRef(SmolStr),
    External(Box<Link>),
    Grammar(Vec<Component>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Join {
    Group,
    Choice,
    Interleave,
}

#[derive(Clone, Copy)]
pub enum Wrap {
    Optional,
    ZeroOrMore,
    OneOrMore,
    List,
    Mixed,
}

pub enum Component {
    Define(Define),
    Include(Link, Vec<Component>),
}

pub struct Define {
    pub name: SmolStr,
    pub combine: Option<Join>,
    pub body: Node,
    pub at: Location,
}

/// Another file, and the default namespace that it inherits.
pub struct Link {
    pub href: String,
    pub namespace: SmolStr,
    pub at: Location,
}

pub struct Source<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub inherited_namespace: &'a str,
}

/// Adds the file's prefixes, each with its namespace, to `prefixes`.
pub fn parse(source: &Source<'_>, prefixes: &mut Vec<(SmolStr, SmolStr)>) -> Outcome<Node> {
    if source.text.trim_start_matches('\u{FEFF}').trim_start().starts_with('<') {
        xml::parse(source, prefixes)
    } else {
        compact::parse(source, prefixes)
    }
}

impl Node {
    /// One node stands for itself.
    fn join(join: Join, nodes: Vec<Node>, at: Location) -> Node {
        match <[Node; 1]>::try_from(nodes) {
            Ok([only]) => only,
            Err(nodes) => Node { kind: Kind::Join(join, nodes), at },
        }
    }
}
