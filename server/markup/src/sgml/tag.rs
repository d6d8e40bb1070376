//! Start and end tags, with their short forms (ISO 8879, clauses 7.4, 7.5 and 7.9).

use memchr::{memchr, memchr2};

use super::Naming;
use crate::chars::{is_space, skip_space};
use crate::{Code, Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawAttribute {
    /// `None` where the value alone names the attribute.
    pub name: Option<Span>,
    /// Without its quotes.
    pub value: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct StartTag {
    pub name: Span,
    pub end: usize,
    /// The tag ends with `/`, so the next `/` ends the element.
    pub net: bool,
    /// The tag ends only because another one starts.
    pub unclosed: bool,
}

impl Naming {
    /// Scans the tag at `at`, where `<` and a name stand. It adds at most one fault.
    pub fn start_tag(
        self,
        text: &str,
        at: usize,
        attributes: &mut Vec<RawAttribute>,
        faults: &mut Vec<Fault>,
    ) -> StartTag {
        attributes.clear();
        let name = Span::new(at + 1, self.token_end(text, at + 1));
        let bytes = text.as_bytes();
        let mut valid_end = name.end as usize;
        let mut fault = None;
        let mut tag = StartTag { name, end: valid_end, net: false, unclosed: false };
        tag.end = loop {
            let next = skip_space(text, valid_end);
            match bytes.get(next) {
                Some(b'>') => break next + 1,
                Some(b'/') => {
                    tag.net = true;
                    break next + 1;
                }
                Some(b'<') => {
                    tag.unclosed = true;
                    break next;
                }
                _ => {}
            }
            match self.attribute(text, next, &mut fault) {
                Some((found, end)) => {
                    attributes.push(found);
                    valid_end = end;
                }
                None => break recover_tag_end(text, name, next, attributes, &mut fault),
            }
        };
        faults.extend(fault);
        tag
    }

    fn attribute(
        self,
        text: &str,
        at: usize,
        fault: &mut Option<Fault>,
    ) -> Option<(RawAttribute, usize)> {
        let bytes = text.as_bytes();
        let first = Span::new(at, self.token_end(text, at));
        let equals = skip_space(text, first.end as usize);
        if first.is_empty() {
            return None;
        }
        if bytes.get(equals) != Some(&b'=') {
            return Some((RawAttribute { name: None, value: first }, first.end as usize));
        }
        let open = skip_space(text, equals + 1);
        let found = |start: usize, end: usize| RawAttribute {
            name: Some(first),
            value: Span::new(start, end),
        };
        let Some(&quote) = bytes.get(open).filter(|byte| matches!(byte, b'"' | b'\'')) else {
            let token = self.token_end(text, open);
            let is_next_attribute =
                open > equals + 1 && token > open && bytes.get(token) == Some(&b'=');
            if is_next_attribute {
                let message = format!("`{0}` needs a value, as in `{0}=\"…\"`", first.of(text));
                fault.get_or_insert(Fault::new(Code::MissingQuote, at, equals + 1, message));
                return Some((found(equals + 1, equals + 1), equals + 1));
            }
            let word = bytes[open..]
                .iter()
                .take_while(|&&b| !is_space(b) && b != b'>' && b != b'<')
                .count();
            let ends_at_slash = token > open && bytes.get(token) == Some(&b'/');
            let end = if ends_at_slash { token } else { open + word };
            if token == open || token < end {
                let message = format!(
                    "put the value of `{}` in quotes: it holds more than name characters",
                    first.of(text)
                );
                fault.get_or_insert(Fault::new(Code::MissingQuote, at, end, message));
            }
            return Some((found(open, end), end));
        };
        let close = memchr(quote, &bytes[open + 1..]).map(|length| open + 1 + length);
        if let Some(close) = close
            && !self.is_runaway(&text[open + 1..close], &text[close + 1..])
        {
            return Some((found(open + 1, close), close + 1));
        }
        let rest = &text[open + 1..close.unwrap_or(text.len())];
        let before_next = || {
            rest.trim_end().strip_suffix('=')?.trim_end().rfind(|c: char| c.is_ascii_whitespace())
        };
        let end = open + 1 + rest.find('>').or_else(before_next).unwrap_or(0);
        let message =
            format!("the value of `{}` lacks its closing `{}`", first.of(text), char::from(quote));
        fault.get_or_insert(Fault::new(Code::MissingQuote, open, end, message));
        Some((found(open + 1, end), end))
    }

    /// Whether a value seems to have been closed by a quote that was meant for something else.
    /// It never holds for a tag that is well-formed, unless that tag has a minimised attribute
    /// after a value with `>`.
    fn is_runaway(self, value: &str, after: &str) -> bool {
        if !value.contains('>') && !value.trim_end().ends_with('=') {
            return false;
        }
        let next = skip_space(after, 0);
        let word_end = self.name_end(after, next);
        let following = after.as_bytes().get(skip_space(after, word_end));
        match following {
            Some(b'>') => false,
            Some(b'=') => word_end == next,
            Some(b'/' | b'<') => word_end > next || value.trim_end().ends_with('='),
            _ => true,
        }
    }

    /// Scans the tag at `at`, where `</` and a name or `>` stand.
    /// Gives the name, empty in `</>`, and the end.
    pub fn end_tag(self, text: &str, at: usize, faults: &mut Vec<Fault>) -> (Span, usize) {
        let name = Span::new(at + 2, self.token_end(text, at + 2));
        let next = skip_space(text, name.end as usize);
        match text.as_bytes().get(next) {
            Some(b'>') => (name, next + 1),
            Some(b'<') => (name, next),
            _ => {
                let close = text[next..]
                    .find(['<', '>', '\n'])
                    .filter(|&length| text[next + length..].starts_with('>'));
                let (end, message) = match close {
                    Some(length) => (
                        next + length + 1,
                        format!("an end tag holds the name alone: `</{}>`", name.of(text)),
                    ),
                    None => (
                        name.end as usize,
                        format!("the end tag `</{}` lacks its closing `>`", name.of(text)),
                    ),
                };
                faults.push(Fault::new(Code::MalformedTag, at, end, message));
                (name, end)
            }
        }
    }
}

/// Reports the character at `at`, which cannot be in a tag, and gives the tag's end.
fn recover_tag_end(
    text: &str,
    name: Span,
    at: usize,
    attributes: &mut Vec<RawAttribute>,
    fault: &mut Option<Fault>,
) -> usize {
    let bytes = text.as_bytes();
    if let Some(length) =
        memchr2(b'<', b'>', &bytes[at..]).filter(|length| bytes[at + length] == b'>')
    {
        let found = text[at..].chars().next().unwrap_or('>');
        let message =
            format!("`{found}` does not belong in the start tag of `<{}>`", name.of(text));
        fault.get_or_insert(Fault::new(Code::MalformedTag, at, at + found.len_utf8(), message));
        attributes.retain(|attribute| attribute.name.is_some());
        return at + length + 1;
    }
    attributes.truncate(attributes.iter().take_while(|attribute| attribute.name.is_some()).count());
    let last = attributes.last().map(|last| last.value.end as usize);
    let end = last
        .map_or(name.end as usize, |end| end + usize::from(text[end..].starts_with(['"', '\''])));
    let message = format!(
        "the start tag `<{}` lacks its closing `>`; for a plain `<`, write `&lt;`",
        name.of(text)
    );
    fault.get_or_insert(Fault::new(Code::MalformedTag, name.start as usize - 1, end, message));
    end
}
