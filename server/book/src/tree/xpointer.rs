//! XPointer: a bare id, and the schemes `element()`, `xmlns()` and `xpointer()` with all of XPath 1.0.

use markup::chars;
use xpath::{EvaluationError, Evaluator, Expression, NodeId, NodeKind, SyntaxError};

use super::Node;
use super::projection::{Projection, is_typed_as_id};
use crate::book::Book;
use crate::parse::xml::pointer::{Laxity, PointerError, is_child_sequence, split_balanced};

/// A pointer is evaluated while the writer types, so it may visit only this many nodes.
const MAX_STEPS: usize = 20_000_000;
/// What the `xpointer()` scheme adds to XPath.
const RANGE_FUNCTIONS: [&str; 8] = [
    "range",
    "range-to",
    "range-inside",
    "string-range",
    "start-point",
    "end-point",
    "here",
    "origin",
];

pub(crate) struct Selected<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Why an XML processor would not find them.
    pub laxity: Option<Laxity>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Namespaces {
    Compared,
    Ignored,
}

/// `projection` is asked for only where there is XPath.
pub(crate) fn evaluate<'a, 'p>(
    book: &'a Book,
    projection: &dyn Fn() -> &'p Projection,
    pointer: &str,
) -> Result<Selected<'a>, PointerError> {
    let mut nodes = first_found(book, projection, pointer, Namespaces::Compared)?;
    let mut laxity = None;
    if nodes.is_empty() {
        nodes = first_found(book, projection, pointer, Namespaces::Ignored)?;
        laxity = Some(Laxity::Namespace);
    }
    let is_untyped = |id: &str| {
        by_id(book, id).is_some_and(|element| {
            !element.attributes().any(|it| it.value() == id && is_typed_as_id(element, it))
        })
    };
    // A test such as `[@id='x']` needs no type.
    let is_by_attribute =
        |start: u32| pointer[..start as usize].trim_end_matches(['"', '\'', ' ']).ends_with('=');
    let mut ids =
        markup::xml::pointer_ids(pointer).into_iter().filter(|id| !is_by_attribute(id.start));
    if ids.any(|id| is_untyped(id.of(pointer))) {
        laxity = laxity.or(Some(Laxity::IdType));
    }
    Ok(Selected { nodes, laxity })
}

/// The nodes of the first part of the pointer that finds any (XPointer Framework, section 3.3).
fn first_found<'a, 'p>(
    book: &'a Book,
    projection: &dyn Fn() -> &'p Projection,
    pointer: &str,
    namespaces: Namespaces,
) -> Result<Vec<Node<'a>>, PointerError> {
    let mut rest = pointer.trim();
    if is_child_sequence(rest) {
        return Ok(child_sequence(book, rest).into_iter().collect());
    }
    let mut bindings: Vec<(String, String)> = Vec::new();
    while !rest.is_empty() {
        let (scheme, after) = rest.split_once('(').ok_or(PointerError::Malformed)?;
        let (data, after) = split_balanced(after, ')').ok_or(PointerError::Malformed)?;
        let data = unescape(data);
        let found = match scheme.trim() {
            "element" => child_sequence(book, &data).into_iter().collect(),
            "xpointer" | "xpath" | "xpath1" => {
                by_xpath(book, projection(), &data, &bindings, namespaces)?
            }
            "xmlns" => {
                let (prefix, uri) = data.split_once('=').ok_or(PointerError::Malformed)?;
                bindings.push((prefix.trim().to_owned(), uri.trim().to_owned()));
                Vec::new()
            }
            _ => Vec::new(),
        };
        if !found.is_empty() {
            return Ok(found);
        }
        rest = after.trim_start();
    }
    Ok(Vec::new())
}

/// A circumflex escapes a bracket, or itself.
fn unescape(data: &str) -> String {
    let between_circumflexes =
        data.split("^^").map(|part| part.replace("^(", "(").replace("^)", ")"));
    between_circumflexes.collect::<Vec<_>>().join("^")
}

/// Without a DTD of its own, an included file's `id` attributes are taken for ids.
fn by_id<'a>(book: &'a Book, id: &str) -> Option<Node<'a>> {
    book.element_by_id(id)
        .or_else(|| book.all_elements().find(|element| element.attribute("id") == Some(id)))
}

fn child_sequence<'a>(book: &'a Book, data: &str) -> Option<Node<'a>> {
    let mut steps = data.trim().split('/');
    let start = match steps.next()? {
        "" if steps.next() == Some("1") => book.root()?,
        id if chars::is_name(id) => by_id(book, id)?,
        _ => return None,
    };
    steps.try_fold(start, |node, step| {
        node.elements().nth(step.parse::<usize>().ok()?.checked_sub(1)?)
    })
}

fn by_xpath<'a>(
    book: &'a Book,
    projection: &Projection,
    text: &str,
    bindings: &[(String, String)],
    namespaces: Namespaces,
) -> Result<Vec<Node<'a>>, PointerError> {
    let namespace_of = |prefix: &str| match namespaces {
        Namespaces::Compared => {
            Some(bindings.iter().rfind(|(bound, _)| bound == prefix)?.1.clone())
        }
        Namespaces::Ignored => Some(String::new()),
    };
    let expression = match Expression::parse(text, &namespace_of) {
        Ok(expression) => expression,
        Err(SyntaxError::UnboundPrefix(_)) => return Ok(Vec::new()),
        Err(SyntaxError::TooComplex) => return Err(PointerError::Unsupported),
        Err(_) if RANGE_FUNCTIONS.iter().any(|name| text.contains(&format!("{name}("))) => {
            return Err(PointerError::Unsupported);
        }
        Err(error) => return Err(PointerError::XPath(error.to_string())),
    };
    let mut evaluator = Evaluator::new(&projection.document, MAX_STEPS);
    evaluator.ignores_namespaces = namespaces == Namespaces::Ignored;
    let selected = evaluator.nodes(&expression, NodeId::ROOT).map_err(|error| match error {
        EvaluationError::TooMuchWork => PointerError::Unsupported,
        other => PointerError::XPath(other.to_string()),
    })?;
    let mut nodes = Vec::new();
    for node in selected {
        match projection.document.kind(node) {
            NodeKind::Attribute | NodeKind::Namespace => return Err(PointerError::Attributes),
            NodeKind::Root => nodes.extend(book.root()),
            _ => nodes.extend(projection.origins(book, node)),
        }
    }
    Ok(nodes)
}
