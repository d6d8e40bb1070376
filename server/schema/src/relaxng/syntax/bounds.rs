//! A look over XML before it is parsed, since the parser recurses on nesting and expands entities
//! in memory.

use markup::Location;
use markup::limits::DTD_EXPANSION_BYTES;

use super::Source;
use crate::relaxng::error::{Fault, MAX_DEPTH, Outcome};

/// roxmltree's limits for what one reference may lead to: entities open at once, and further
/// references.
const MAX_OPEN_ENTITIES: usize = 10;
const MAX_NESTED_REFERENCES: usize = 255;

pub fn check(source: &Source<'_>) -> Outcome<()> {
    let mut literals = Vec::new();
    let (depth, offset) = deepest(source.text, &mut literals);
    let in_entities =
        literals.iter().map(|literal| deepest(literal, &mut Vec::new()).0).max().unwrap_or(0);
    let at = Location::new(source.file, offset, offset);
    if depth + in_entities * MAX_OPEN_ENTITIES > MAX_DEPTH {
        return Err(Fault::too_deep(at));
    }
    let longest = literals.iter().map(|literal| literal.len()).max().unwrap_or(0);
    let fan_out = if literals.iter().any(|literal| literal.contains('&')) {
        MAX_NESTED_REFERENCES
    } else {
        1
    };
    let references = source.text.matches('&').count();
    let worst_expansion = longest.saturating_mul(fan_out).saturating_mul(references);
    if worst_expansion > DTD_EXPANSION_BYTES {
        return Err(Fault::too_large(Location::new(source.file, 0, 0)));
    }
    Ok(())
}

/// The greatest depth of elements and where it is reached.
/// Collects the literals of declarations on the way.
fn deepest<'a>(text: &'a str, literals: &mut Vec<&'a str>) -> (usize, usize) {
    let mut depth = 0usize;
    let mut max = (0, 0);
    let mut rest = text;
    while let Some(start) = rest.find('<') {
        let markup = &rest[start..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((body, end)) =
            opaque.iter().find_map(|(open, end)| Some((markup.strip_prefix(open)?, end)))
        {
            rest = body.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let is_declaration = markup.starts_with("<!");
        rest = skip_tag(markup, |literal| {
            if is_declaration {
                literals.push(literal);
            }
        });
        if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !is_declaration && !markup[..markup.len() - rest.len()].ends_with("/>") {
            depth += 1;
            max = max.max((depth, text.len() - markup.len()));
        }
    }
    max
}

/// What follows the first `>` or `[` outside quotes.
fn skip_tag<'a>(mut rest: &'a str, mut quoted: impl FnMut(&'a str)) -> &'a str {
    while let Some(at) = rest.find(['>', '[', '"', '\'']) {
        let mark = &rest[at..=at];
        let after = &rest[at + 1..];
        if matches!(mark, ">" | "[") {
            return after;
        }
        let (literal, after) = after.split_once(mark).unwrap_or((after, ""));
        quoted(literal);
        rest = after;
    }
    ""
}
