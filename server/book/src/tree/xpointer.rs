//! XPointer: a bare id, `element()`, and the part of `xpointer()` that is a plain path.

use markup::chars;

use crate::book::Book;
use crate::parse::xml::pointer::{PointerError, split_balanced};
use crate::tree::Node;
use markup::namespace;

/// The nodes of the first part of the pointer that finds any.
pub(crate) fn evaluate<'a>(book: &'a Book, pointer: &str) -> Result<Vec<Node<'a>>, PointerError> {
    let mut rest = pointer.trim();
    if chars::is_name(rest) {
        return Ok(by_id(book, rest).into_iter().collect());
    }
    while !rest.is_empty() {
        let (scheme, after) = rest.split_once('(').ok_or(PointerError::Malformed)?;
        let (data, after) = split_balanced(after, ')').ok_or(PointerError::Malformed)?;
        let of_attributes =
            data.rsplit_once("/@").is_some_and(|(_, last)| last == "*" || chars::is_name(last));
        let found = match scheme.trim() {
            "element" => child_sequence(book, data).into_iter().collect(),
            "xpointer" | "xpath" | "xpath1" if of_attributes => {
                return Err(PointerError::Attributes);
            }
            "xpointer" | "xpath" | "xpath1" => {
                union(book, data).ok_or(PointerError::Unsupported)?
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

/// Without a DTD of its own, an included file's `id` attributes are taken for ids.
fn by_id<'a>(book: &'a Book, id: &str) -> Option<Node<'a>> {
    book.element_by_id(id)
        .or_else(|| book.all_elements().find(|element| element.attribute("id") == Some(id)))
}

fn child_sequence<'a>(book: &'a Book, data: &str) -> Option<Node<'a>> {
    let mut steps = data.trim().split('/');
    let start = match steps.next()? {
        "" if steps.next() == Some("1") => book.root()?,
        "" => return None,
        id => by_id(book, id)?,
    };
    steps.try_fold(start, |node, step| {
        node.elements().nth(step.parse::<usize>().ok()?.checked_sub(1)?)
    })
}

fn union<'a>(book: &'a Book, mut paths: &str) -> Option<Vec<Node<'a>>> {
    let mut nodes = Vec::new();
    while !paths.is_empty() {
        let (first, rest) = split_balanced(paths, '|').unwrap_or((paths, ""));
        nodes.extend(path(book, first.trim())?);
        paths = rest;
    }
    nodes.sort();
    nodes.dedup();
    Some(nodes)
}

fn path<'a>(book: &'a Book, path: &str) -> Option<Vec<Node<'a>>> {
    // `None` stands for the document.
    let (mut context, mut rest): (Vec<Option<Node<'a>>>, _) = match path.strip_prefix("id(") {
        Some(after) => {
            let (id, rest) = split_balanced(after, ')')?;
            (
                by_id(book, unquote(id)?).into_iter().map(Some).collect(),
                rest.strip_prefix('/').unwrap_or(rest),
            )
        }
        None => (vec![None], path.strip_prefix('/').unwrap_or(path)),
    };
    let children = |node: Option<Node<'a>>| {
        node.map_or_else(
            || book.root().into_iter().collect(),
            |node| node.children().collect::<Vec<_>>(),
        )
    };
    while !rest.is_empty() {
        let (step, after) = split_balanced(rest, '/').unwrap_or((rest, ""));
        rest = after;
        let mut next = Vec::new();
        for node in context {
            match (step.trim(), node) {
                ("", None) => next.extend([None].into_iter().chain(book.all_elements().map(Some))),
                ("", Some(node)) => {
                    next.extend([node].into_iter().chain(node.descendants()).map(Some))
                }
                (".", _) => next.push(node),
                (step, Some(node)) if let Some(step) = step.strip_prefix("descendant::") => {
                    next.extend(filter(node.descendants().collect(), step)?.into_iter().map(Some));
                }
                (step, _) => next.extend(
                    filter(children(node), step.strip_prefix("child::").unwrap_or(step))?
                        .into_iter()
                        .map(Some),
                ),
            }
        }
        next.sort();
        next.dedup();
        context = next;
    }
    Some(context.into_iter().flatten().collect())
}

fn unquote(literal: &str) -> Option<&str> {
    literal.trim().strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}

fn matches_test(node: Node<'_>, test: &str) -> Option<bool> {
    Some(match test.trim() {
        "node()" => true,
        "text()" => node.is_text(),
        "*" => node.is_element(),
        name if chars::is_name(name) => node.name() == namespace::split(name).1,
        _ => return None,
    })
}

/// The siblings that pass a step's test and predicates.
fn filter<'a>(mut nodes: Vec<Node<'a>>, step: &str) -> Option<Vec<Node<'a>>> {
    let (test, mut predicates) = step.split_at(step.find('[').unwrap_or(step.len()));
    let mut keep = |passes: &dyn Fn(Node<'a>, usize, usize) -> Option<bool>| {
        let verdicts =
            nodes.iter().enumerate().map(|(index, &node)| passes(node, index + 1, nodes.len()));
        let mut verdicts = verdicts.collect::<Option<Vec<_>>>()?.into_iter();
        nodes.retain(|_| verdicts.next() == Some(true));
        Some(())
    };
    keep(&|node, _, _| matches_test(node, test))?;
    while let Some(opened) = predicates.trim_start().strip_prefix('[') {
        let (predicate, rest) = split_balanced(opened, ']')?;
        keep(&|node, position, count| holds(predicate.trim(), node, position, count))?;
        predicates = rest;
    }
    Some(nodes)
}

fn holds(predicate: &str, node: Node<'_>, position: usize, count: usize) -> Option<bool> {
    let number =
        |text: &str| if text.trim() == "last()" { Some(count) } else { text.trim().parse().ok() };
    if let Some(wanted) = number(predicate) {
        return Some(position == wanted);
    } else if let Some(inner) = predicate
        .strip_prefix("not(")
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inner| !inner.contains("not("))
    {
        return holds(inner.trim(), node, position, count).map(|holds| !holds);
    } else if let Some(test) = predicate.strip_prefix("self::") {
        return matches_test(node, test);
    } else if let Some(comparison) = predicate.strip_prefix("position()") {
        let operand = comparison.trim_start().trim_start_matches(['<', '>', '=', '!']);
        let order = position.cmp(&number(operand)?);
        return Some(match comparison[..comparison.len() - operand.len()].trim() {
            "=" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            _ => return None,
        });
    }
    let (subject, wanted) = match predicate.split_once('=') {
        Some((subject, literal)) => (subject.trim(), Some(unquote(literal)?)),
        None => (predicate, None),
    };
    let fits = |value: &str| wanted.is_none_or(|wanted| value == wanted);
    match subject.strip_prefix('@') {
        Some(name) => chars::is_name(name).then(|| node.attribute(name).is_some_and(fits)),
        None => chars::is_name(subject).then(|| {
            node.elements()
                .any(|c| c.name() == namespace::split(subject).1 && fits(&c.text_content()))
        }),
    }
}
