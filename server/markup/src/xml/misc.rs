//! Comments, processing instructions and CDATA sections (XML 1.0, sections 2.5 to 2.7).

use memchr::memchr_iter;

use crate::chars::{illegal_characters, is_space, name_end};
use crate::{Code, Fault, Span};

/// A token's text between its delimiters, and the token's end.
#[derive(Clone, Copy, Debug)]
pub struct Delimited {
    pub content: Span,
    pub end: usize,
}

fn find(text: &str, from: usize, needle: &str) -> Option<usize> {
    // Most tokens are short, and building a searcher would cost more than the search.
    let bytes = text.as_bytes();
    memchr_iter(needle.as_bytes()[0], &bytes[from..])
        .map(|length| from + length)
        .find(|&at| bytes[at..].starts_with(needle.as_bytes()))
}

fn closed(start: usize, close: usize, delimiter: &str) -> Delimited {
    Delimited { content: Span::new(start, close), end: close + delimiter.len() }
}

/// A token that is never closed is taken to end at the next tag, so that the rest is still checked.
fn unclosed(
    text: &str,
    at: usize,
    start: usize,
    what: &str,
    close: &str,
    faults: &mut Vec<Fault>,
) -> Delimited {
    let message = format!("this {what} is never closed with `{close}`");
    faults.push(Fault::new(Code::MalformedMarkup, at, start, message));
    closed(start, find(text, start, "<").unwrap_or(text.len()), "")
}

/// A fault for each character that XML forbids in `text`, which starts at `offset` in its file.
pub fn character_faults(text: &str, offset: usize) -> impl Iterator<Item = Fault> {
    illegal_characters(text).map(move |(at, c)| {
        let message = format!("XML does not allow the character U+{:04X}; delete it", u32::from(c));
        Fault::new(Code::IllegalCharacter, offset + at, offset + at + c.len_utf8(), message)
    })
}

/// Scans from `<!--`.
pub fn comment(text: &str, at: usize, faults: &mut Vec<Fault>) -> Delimited {
    let start = at + "<!--".len();
    let dashes = find(text, start, "--");
    let Some((dashes, close)) =
        dashes.and_then(|dashes| Some((dashes, find(text, dashes, "-->")?)))
    else {
        return unclosed(text, at, start, "comment", "-->", faults);
    };
    if dashes == close {
        return closed(start, close, "-->");
    }
    let Some(inner) = find(&text[..close], start, "<!--") else {
        let message = "a comment cannot hold `--`";
        faults.push(Fault::new(Code::MalformedMarkup, dashes, dashes + "--".len(), message));
        return closed(start, close, "-->");
    };
    match find(text, close + "-->".len(), "-->")
        .filter(|&outer| find(&text[..outer], close, "<!--").is_none())
    {
        Some(outer) => {
            let message = "a comment cannot hold another comment";
            faults.push(Fault::new(Code::MalformedMarkup, inner, inner + "<!--".len(), message));
            closed(start, outer, "-->")
        }
        None => unclosed(text, at, start, "comment", "-->", faults),
    }
}

/// Scans from `<![CDATA[`.
pub fn cdata(text: &str, at: usize, faults: &mut Vec<Fault>) -> Delimited {
    let start = at + "<![CDATA[".len();
    match find(text, start, "]]>") {
        Some(close) => closed(start, close, "]]>"),
        None => unclosed(text, at, start, "CDATA section", "]]>", faults),
    }
}

/// Scans from `<?`. The content starts with the target.
pub fn instruction(text: &str, at: usize, faults: &mut Vec<Fault>) -> Delimited {
    let start = at + 2;
    let Some(close) = find(text, start, "?>") else {
        return unclosed(text, at, start, "processing instruction", "?>", faults);
    };
    let end = name_end(text, start);
    let target = &text[start..end];
    let lacks_space = end < close && !is_space(text.as_bytes()[end]);
    let message = if target.is_empty() || lacks_space {
        Some("a processing instruction starts with a name and a space, as in `<?dbhtml …?>`")
    } else if target.eq_ignore_ascii_case("xml") {
        Some(
            "`<?xml …?>` must be in lower case and at the very start of the file, \
             with nothing before it",
        )
    } else if target.contains(':') {
        Some("the name of a processing instruction cannot hold `:`")
    } else {
        None
    };
    faults.extend(message.map(|message| Fault::new(Code::MalformedMarkup, at, end, message)));
    closed(start, close, "?>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broken_comment_swallows_no_more_than_was_meant() {
        let scan = |text: &'static str| {
            let mut faults = Vec::new();
            (&text[..comment(text, 0, &mut faults).end], faults.len())
        };
        assert_eq!(scan("<!-- a --><b/>"), ("<!-- a -->", 0));
        assert_eq!(scan("<!-- a -- b --><b/>"), ("<!-- a -- b -->", 1));
        assert_eq!(scan("<!-- a <b/><!-- c -->"), ("<!-- a ", 1));
        assert_eq!(scan("<!-- <!-- c --> --><b/>"), ("<!-- <!-- c --> -->", 1));
    }
}
