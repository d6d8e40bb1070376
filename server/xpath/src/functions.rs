//! The core function library (section 4).

use crate::axes::Axis;
use crate::document::{Document, NodeId};
use crate::syntax::Function;
use crate::value::{SPACES, Value, parse_number};

/// Where an expression is evaluated.
#[derive(Clone, Copy)]
pub(crate) struct Focus {
    pub node: NodeId,
    pub position: usize,
    pub size: usize,
    /// The node at which the outermost expression started.
    pub current: NodeId,
}

/// `None` if an argument is no node-set, and must be one.
pub(crate) fn call(
    function: Function,
    arguments: &[Value],
    document: &Document,
    focus: Focus,
) -> Option<Value> {
    // Where an argument may be left out, the context node stands for it.
    let own = Value::Nodes(vec![focus.node]);
    let first = arguments.first().unwrap_or(&own);
    let string = |index: usize| arguments.get(index).unwrap_or(&own).string(document);
    let nodes = || if let Value::Nodes(nodes) = first { Some(nodes) } else { None };
    let name = |of: fn(&Document, NodeId) -> &str| {
        Some(Value::String(nodes()?.first().map_or("", |&node| of(document, node)).to_owned()))
    };
    Some(match function {
        Function::Last => Value::Number(focus.size as f64),
        Function::Position => Value::Number(focus.position as f64),
        Function::Current => Value::Nodes(vec![focus.current]),
        Function::Count => Value::Number(nodes()?.len() as f64),
        Function::Id => Value::Nodes(by_ids(document, first)),
        Function::LocalName => name(Document::local_name)?,
        Function::NamespaceUri => name(Document::namespace_uri)?,
        Function::Name => name(Document::name)?,
        Function::GenerateId => {
            let id = |node: &NodeId| format!("n{}-{}", node.index, node.binding);
            Value::String(nodes()?.first().map(id).unwrap_or_default())
        }
        Function::String => Value::String(string(0)),
        Function::Concat => Value::String((0..arguments.len()).map(string).collect()),
        Function::StartsWith => Value::Boolean(string(0).starts_with(&string(1))),
        Function::Contains => Value::Boolean(string(0).contains(&string(1))),
        Function::SubstringBefore => {
            Value::String(string(0).split_once(&string(1)).unwrap_or_default().0.to_owned())
        }
        Function::SubstringAfter => {
            Value::String(string(0).split_once(&string(1)).unwrap_or_default().1.to_owned())
        }
        Function::Substring => {
            let start = round(arguments[1].number(document));
            let end = arguments
                .get(2)
                .map_or(f64::INFINITY, |length| start + round(length.number(document)));
            let is_inside =
                |(position, _): &(u32, char)| (start..end).contains(&f64::from(*position));
            Value::String((1..).zip(string(0).chars()).filter(is_inside).map(|(_, c)| c).collect())
        }
        Function::StringLength => Value::Number(string(0).chars().count() as f64),
        Function::NormalizeSpace => Value::String(words(&string(0)).collect::<Vec<_>>().join(" ")),
        Function::Translate => Value::String(translate(&string(0), &string(1), &string(2))),
        Function::Boolean => Value::Boolean(first.boolean()),
        Function::Not => Value::Boolean(!first.boolean()),
        Function::True => Value::Boolean(true),
        Function::False => Value::Boolean(false),
        Function::Lang => Value::Boolean(has_language(document, focus.node, &string(0))),
        Function::Number => Value::Number(first.number(document)),
        Function::Sum => Value::Number(
            nodes()?.iter().map(|&node| parse_number(&document.string_value(node))).sum(),
        ),
        Function::Floor => Value::Number(first.number(document).floor()),
        Function::Ceiling => Value::Number(first.number(document).ceil()),
        Function::Round => Value::Number(round(first.number(document))),
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(SPACES).filter(|word| !word.is_empty())
}

/// A half is rounded upwards, and the sign is kept.
fn round(number: f64) -> f64 {
    let below = number.floor();
    if number - below >= 0.5 { below + 1.0 } else { below }.copysign(number)
}

fn by_ids(document: &Document, ids: &Value) -> Vec<NodeId> {
    let lists = match ids {
        Value::Nodes(nodes) => nodes.iter().map(|&node| document.string_value(node)).collect(),
        one => vec![one.string(document)],
    };
    let ids = lists.iter().flat_map(|list| words(list));
    let mut found: Vec<_> = ids.filter_map(|id| document.element_by_id(id)).collect();
    found.sort_unstable();
    found.dedup();
    found
}

fn translate(text: &str, from: &str, to: &str) -> String {
    let replace = |c: char| match from.chars().position(|known| known == c) {
        Some(index) => to.chars().nth(index),
        None => Some(c),
    };
    text.chars().filter_map(replace).collect()
}

fn has_language(document: &Document, node: NodeId, wanted: &str) -> bool {
    let holders = Axis::AncestorOrSelf.nodes(document, node);
    let mut attributes = holders.flat_map(|holder| Axis::Attribute.nodes(document, holder));
    attributes.find(|&attribute| document.name(attribute) == "xml:lang").is_some_and(|own| {
        let tag = document.string_value(own).to_ascii_lowercase() + "-";
        tag.starts_with(&(wanted.to_ascii_lowercase() + "-"))
    })
}
