//! The XML syntax (sections 3 and 4.1 to 4.14).

use markup::chars::is_ncname;
use markup::{FileId, Location};
use roxmltree::{Document, ParsingOptions, TextPos};
use smol_str::SmolStr;

use super::{
    Component, Define, Join, Kind, Link, Node, START, Source, Wrap, XML_NAMESPACE, bounds,
};
use crate::relaxng::datatype::Datatype;
use crate::relaxng::error::{Fault, Outcome};
use crate::relaxng::names::NameClass;

const STRUCTURE: &str = "http://relaxng.org/ns/structure/1.0";

type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn parse(source: &Source<'_>, prefixes: &mut Vec<(SmolStr, SmolStr)>) -> Outcome<Node> {
    bounds::check(source)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(source.text, options).map_err(|error| {
        let offset = offset_of(source.text, error.pos());
        Fault::new(
            Location::new(source.file, offset, offset),
            format!("the schema is not well-formed XML: {error}"),
        )
    })?;
    let root = document.root_element();
    let reader = Reader { file: source.file, inherited_namespace: source.inherited_namespace };
    if root.tag_name().namespace() != Some(STRUCTURE) {
        return reader.fail(
            root,
            format!("this is not a RELAX NG schema: its root is not in the namespace {STRUCTURE}"),
        );
    }
    prefixes.extend(root.namespaces().filter_map(|it| Some((it.name()?.into(), it.uri().into()))));
    reader.pattern(root)
}

fn offset_of(text: &str, position: TextPos) -> usize {
    let start: usize = text
        .split_inclusive('\n')
        .take((position.row as usize).saturating_sub(1))
        .map(str::len)
        .sum();
    let column = text[start..].char_indices().nth((position.col as usize).saturating_sub(1));
    column.map_or(text.len(), |(offset, _)| start + offset)
}

/// The children that are not annotations.
fn children(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    element.children().filter(|child| child.tag_name().namespace() == Some(STRUCTURE))
}

fn text(element: Element<'_>) -> String {
    element.children().filter(|child| child.is_text()).filter_map(|child| child.text()).collect()
}

/// An attribute in no namespace: others of the same local name are annotations.
fn attribute<'a>(element: Element<'a>, name: &str) -> Option<&'a str> {
    element
        .attributes()
        .find(|it| it.namespace().is_none() && it.name() == name)
        .map(|it| it.value())
}

fn inherited<'a>(element: Element<'a>, name: &str) -> Option<&'a str> {
    element.ancestors().find_map(|ancestor| attribute(ancestor, name))
}

struct Reader<'a> {
    file: FileId,
    inherited_namespace: &'a str,
}

impl Reader<'_> {
    /// From the `<` to the end of the last attribute or, without any, of the name.
    fn at(&self, element: Element<'_>) -> Location {
        let start = element.range().start;
        let name_end = || markup::chars::token_end(element.document().input_text(), start + 1);
        Location::new(
            self.file,
            start,
            element.attributes().next_back().map_or_else(name_end, |last| last.range().end),
        )
    }

    fn fail<T>(&self, element: Element<'_>, message: String) -> Outcome<T> {
        Err(Fault::new(self.at(element), message))
    }

    fn misplaced<T>(&self, element: Element<'_>, expected: &str) -> Outcome<T> {
        self.fail(element, format!("expected {expected}, not `<{}>`", element.tag_name().name()))
    }

    fn required<'a>(&self, element: Element<'a>, name: &str) -> Outcome<&'a str> {
        match attribute(element, name).map(str::trim) {
            Some(value) if !value.is_empty() => Ok(value),
            _ => self.fail(
                element,
                format!("`<{}>` needs the attribute `{name}`", element.tag_name().name()),
            ),
        }
    }

    fn namespace(&self, element: Element<'_>) -> SmolStr {
        inherited(element, "ns").unwrap_or(self.inherited_namespace).into()
    }

    fn pattern(&self, element: Element<'_>) -> Outcome<Node> {
        let join = |join| self.join(join, element, children(element));
        let wrap = |wrap| Ok(Kind::Wrap(wrap, Box::new(join(Join::Group)?)));
        let kind = match element.tag_name().name() {
            "group" => return join(Join::Group),
            "choice" => return join(Join::Choice),
            "interleave" => return join(Join::Interleave),
            "optional" => wrap(Wrap::Optional),
            "zeroOrMore" => wrap(Wrap::ZeroOrMore),
            "oneOrMore" => wrap(Wrap::OneOrMore),
            "list" => wrap(Wrap::List),
            "mixed" => wrap(Wrap::Mixed),
            "element" | "attribute" => self.named(element),
            "data" => self.data(element),
            "grammar" => self.components(element).map(Kind::Grammar),
            _ => self.leaf(element),
        };
        Ok(Node { kind: kind?, at: self.at(element) })
    }

    fn leaf(&self, element: Element<'_>) -> Outcome<Kind> {
        let kind = match element.tag_name().name() {
            "empty" => Kind::Empty,
            "notAllowed" => Kind::NotAllowed,
            "text" => Kind::Text,
            "value" => Kind::Value(Box::new(self.datatype(element)?), text(element).into()),
            "ref" => Kind::Ref(self.required(element, "name")?.into()),
            "parentRef" => Kind::ParentRef(self.required(element, "name")?.into()),
            "externalRef" => Kind::External(Box::new(self.link(element)?)),
            _ => return self.misplaced(element, "a pattern"),
        };
        match children(element).next() {
            Some(child) => {
                self.misplaced(child, &format!("the end of `<{}>`", element.tag_name().name()))
            }
            None => Ok(kind),
        }
    }

    fn join<'a>(
        &self,
        join: Join,
        parent: Element<'a>,
        parts: impl Iterator<Item = Element<'a>>,
    ) -> Outcome<Node> {
        let mut nodes = Vec::new();
        for part in parts {
            nodes.push(self.pattern(part)?);
        }
        if nodes.is_empty() {
            return self
                .fail(parent, format!("`<{}>` must hold a pattern", parent.tag_name().name()));
        }
        Ok(Node::join(join, nodes, self.at(parent)))
    }

    fn named(&self, element: Element<'_>) -> Outcome<Kind> {
        let is_attribute = element.tag_name().name() == "attribute";
        let mut parts = children(element).peekable();
        let name = Box::new(match attribute(element, "name") {
            Some(name) if is_attribute => {
                self.name(element, name, attribute(element, "ns").unwrap_or("").into())?
            }
            Some(name) => self.name(element, name, self.namespace(element))?,
            None => match parts.next() {
                Some(class) => self.name_class(class)?,
                None => {
                    return self
                        .fail(element, format!("`<{}>` needs a name", element.tag_name().name()));
                }
            },
        });
        let content = Box::new(match parts.peek() {
            None if is_attribute => Node { kind: Kind::Text, at: self.at(element) },
            _ => self.join(Join::Group, element, parts)?,
        });
        Ok(if is_attribute { Kind::Attribute(name, content) } else { Kind::Element(name, content) })
    }

    fn name(&self, element: Element<'_>, written: &str, default: SmolStr) -> Outcome<NameClass> {
        let written = written.trim();
        let (namespace, local) = match written.split_once(':') {
            None => (default, written),
            Some(("xml", local)) => (XML_NAMESPACE.into(), local),
            Some((prefix, local)) => match element.lookup_namespace_uri(Some(prefix)) {
                Some(namespace) => (namespace.into(), local),
                None => {
                    return self.fail(element, format!("the prefix `{prefix}` is not declared"));
                }
            },
        };
        if !is_ncname(local) {
            return self.fail(element, format!("`{written}` is not a name"));
        }
        Ok(NameClass::Name(namespace, local.into()))
    }

    fn name_class(&self, element: Element<'_>) -> Outcome<NameClass> {
        let except = || match children(element).next() {
            None => Ok(Vec::new()),
            Some(except) if except.tag_name().name() == "except" => self.name_classes(except),
            Some(other) => self.misplaced(other, "`<except>`"),
        };
        match element.tag_name().name() {
            "name" => self.name(element, &text(element), self.namespace(element)),
            "anyName" => Ok(NameClass::Any(except()?)),
            "nsName" => Ok(NameClass::Namespace(self.namespace(element), except()?)),
            "choice" => self.name_classes(element).map(NameClass::Choice),
            _ => self.misplaced(element, "a name"),
        }
    }

    fn name_classes(&self, parent: Element<'_>) -> Outcome<Vec<NameClass>> {
        if children(parent).next().is_none() {
            return self.fail(parent, format!("`<{}>` must hold a name", parent.tag_name().name()));
        }
        children(parent).map(|child| self.name_class(child)).collect()
    }

    fn datatype(&self, element: Element<'_>) -> Outcome<Datatype> {
        let is_untyped_value =
            element.tag_name().name() == "value" && attribute(element, "type").is_none();
        let found = if is_untyped_value {
            Datatype::new("", "token")
        } else {
            Datatype::new(
                inherited(element, "datatypeLibrary").unwrap_or(""),
                self.required(element, "type")?,
            )
        };
        found.or_else(|error| self.fail(element, error.to_string()))
    }

    fn data(&self, element: Element<'_>) -> Outcome<Kind> {
        let mut datatype = Box::new(self.datatype(element)?);
        let mut except = None;
        for child in children(element) {
            match child.tag_name().name() {
                "param" => datatype
                    .restrict(self.required(child, "name")?, &text(child))
                    .or_else(|error| self.fail(child, error.to_string()))?,
                "except" if except.is_none() => {
                    except = Some(self.join(Join::Choice, child, children(child))?)
                }
                _ => return self.misplaced(child, "`<param>` or one `<except>`"),
            }
        }
        Ok(Kind::Data(datatype, except.map(Box::new)))
    }

    fn link(&self, element: Element<'_>) -> Outcome<Link> {
        let mut href = self.required(element, "href")?.to_owned();
        for base in
            element.ancestors().filter_map(|ancestor| ancestor.attribute((XML_NAMESPACE, "base")))
        {
            if !href.starts_with('/') && !href.contains(':') {
                href.insert_str(0, base.trim_end_matches(|c| c != '/'));
            }
        }
        Ok(Link { href, namespace: self.namespace(element), at: self.at(element) })
    }

    fn components(&self, parent: Element<'_>) -> Outcome<Vec<Component>> {
        let mut components = Vec::new();
        for child in children(parent) {
            match child.tag_name().name() {
                "start" => components.push(self.define(child, START)?),
                "define" => components.push(self.define(child, self.required(child, "name")?)?),
                "div" => components.extend(self.components(child)?),
                "include" => {
                    components.push(Component::Include(self.link(child)?, self.components(child)?))
                }
                _ => return self.misplaced(child, "`<start>`, `<define>`, `<div>` or `<include>`"),
            }
        }
        Ok(components)
    }

    fn define(&self, element: Element<'_>, name: &str) -> Outcome<Component> {
        let combine = match attribute(element, "combine").map(str::trim) {
            None => None,
            Some("choice") => Some(Join::Choice),
            Some("interleave") => Some(Join::Interleave),
            Some(other) => {
                return self.fail(
                    element,
                    format!("`combine` is `choice` or `interleave`, not `{other}`"),
                );
            }
        };
        let body = self.join(Join::Group, element, children(element))?;
        Ok(Component::Define(Define { name: name.into(), combine, body, at: self.at(element) }))
    }
}
