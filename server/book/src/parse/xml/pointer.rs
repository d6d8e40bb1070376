//! The outline of an XPointer. What it selects is for a [`Selector`](super::selection::Selector) to
//! say.

use markup::chars;

pub(crate) enum PointerError {
    Malformed,
    /// It chooses attributes, which cannot be included (XInclude 1.0, section 4.5.3).
    Attributes,
    /// It selects a range of text, or takes too much work.
    Unsupported,
    /// Its XPath is faulty, for this reason.
    XPath(String),
}

/// Why an XML processor would not resolve a pointer whose meaning is plain.
#[derive(Clone, Copy)]
pub(crate) enum Laxity {
    /// A name in it lacks the namespace that the element has.
    Namespace,
    /// No DTD of the included file makes `id` an ID.
    IdType,
}

/// An id, or the data of `element()` with no scheme around it, which xmllint takes too.
pub(crate) fn is_child_sequence(pointer: &str) -> bool {
    let mut steps = pointer.split('/');
    let has_start = steps.next().is_some_and(|id| chars::is_name(id) || pointer.starts_with('/'));
    has_start && steps.all(|step| step.parse::<usize>().is_ok())
}

/// Whether a pointer is neither an id nor has a whole part that selects. As for xmllint, what
/// follows that part does not matter.
pub(super) fn is_malformed(pointer: &str) -> bool {
    let mut rest = pointer.trim();
    while let Some((scheme, after)) = rest.split_once('(')
        && let Some((_, after)) = split_balanced(after, ')')
    {
        if scheme.trim() != "xmlns" {
            return false;
        }
        rest = after;
    }
    !is_child_sequence(pointer.trim())
}

/// Splits at the first `separator` that is outside all brackets and quotes.
pub(crate) fn split_balanced(text: &str, separator: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    let mut quote = None;
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        match c {
            '^' if text[at + 1..].starts_with(['^', '(', ')']) => _ = characters.next(),
            _ if quote.is_some() => quote = quote.filter(|&open| open != c),
            _ if c == separator && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            '"' | '\'' => quote = Some(c),
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}
