//! The outline of an XPointer. What it selects is for a [`Selector`](super::selection::Selector) to
//! say.

use markup::chars;

pub(crate) enum PointerError {
    Malformed,
    /// It chooses attributes, which cannot be included (XInclude 1.0, section 4.5.3).
    Attributes,
    /// It may be sound XPath, but is more than a plain path.
    Unsupported,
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
    !chars::is_name(pointer.trim())
}

/// Splits at the first `separator` that is outside all brackets and quotes.
pub(crate) fn split_balanced(text: &str, separator: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    let mut quote = None;
    for (at, c) in text.char_indices() {
        match c {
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
