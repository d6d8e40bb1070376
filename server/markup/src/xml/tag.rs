//! Start and end tags (XML 1.0, section 3.1).

use memchr::memchr2;

use crate::chars::{is_space, name_end, skip_space, token_end};
use crate::{Code, Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawAttribute {
    pub name: Span,
    /// Without its quotes.
    pub value: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    Open,
    Empty,
    /// The tag is broken, so only a matching end tag can tell.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub name: Span,
    pub end: usize,
    pub closing: Closing,
}

/// Scans the tag at `at`, where `<` and a name stand. It adds at most one fault.
#[inline]
pub fn start_tag(
    text: &str,
    at: usize,
    attributes: &mut Vec<RawAttribute>,
    faults: &mut Vec<Fault>,
) -> Tag {
    let bytes = text.as_bytes();
    let name = Span::new(at + 1, token_end(text, at + 1));
    let mut end = name.end as usize;
    attributes.clear();
    loop {
        let next = skip_space(text, end);
        match bytes.get(next) {
            Some(b'>') => return Tag { name, end: next + 1, closing: Closing::Open },
            Some(b'/') if bytes.get(next + 1) == Some(&b'>') => {
                return Tag { name, end: next + 2, closing: Closing::Empty };
            }
            _ => {}
        }
        match attribute(text, next) {
            // White space must come before it.
            Some(found) if next > end => {
                end = found.value.end as usize + 1;
                attributes.push(found);
            }
            _ => return broken_start_tag(text, name, end, attributes, faults),
        }
    }
}

/// A name and its `=`: the name, and where the value should start.
fn assignment(text: &str, at: usize) -> Option<(Span, usize)> {
    let end = name_end(text, at);
    let equals = skip_space(text, end);
    if end == at || text.as_bytes().get(equals) != Some(&b'=') {
        return None;
    }
    Some((Span::new(at, end), skip_space(text, equals + 1)))
}

#[inline]
fn attribute(text: &str, at: usize) -> Option<RawAttribute> {
    let (name, open) = assignment(text, at)?;
    let bytes = text.as_bytes();
    let quote = *bytes.get(open).filter(|byte| matches!(byte, b'"' | b'\''))?;
    let close = open + 1 + memchr2(quote, b'<', &bytes[open + 1..])?;
    (bytes[close] == quote).then(|| RawAttribute { name, value: Span::new(open + 1, close) })
}

/// Explains why the tag is not well-formed after `valid_end`, and salvages its other attributes.
#[cold]
fn broken_start_tag(
    text: &str,
    name: Span,
    mut valid_end: usize,
    attributes: &mut Vec<RawAttribute>,
    faults: &mut Vec<Fault>,
) -> Tag {
    // A value that lost its closing quote runs on to the tag's end, or to the next attribute's
    // opening quote.
    let holds_tag_end = |a: &RawAttribute| a.value.of(text).contains('>');
    let last_holds_equals = attributes.last().is_some_and(|a| a.value.of(text).ends_with('='));
    let mut suspect = attributes.iter().position(holds_tag_end);
    if suspect.is_none() && last_holds_equals {
        suspect = Some(attributes.len() - 1);
    }
    let mut first_fault = None;
    if let Some(index) = suspect {
        let RawAttribute { name, value } = attributes[index];
        attributes.truncate(index);
        let (found, fault) = unclosed_value(text, name, value.start as usize - 1);
        attributes.push(found);
        valid_end = found.value.end as usize;
        first_fault = Some(fault);
    }
    let bytes = text.as_bytes();
    let (end, closing) = loop {
        let next = skip_space(text, valid_end);
        if let Some(found) = attribute(text, next) {
            let message = || format!("put a space before `{}`", found.name.of(text));
            first_fault.get_or_insert_with(|| {
                Fault::new(Code::MalformedTag, next, found.name.end as usize, message())
            });
            valid_end = found.value.end as usize + 1;
            attributes.push(found);
        } else if let Some((attribute, open)) = assignment(text, next) {
            let (found, end, fault) = broken_value(text, attribute, open);
            first_fault.get_or_insert(fault);
            valid_end = end;
            attributes.push(found);
        } else if let Some(end) = word_before_attribute(text, next) {
            first_fault.get_or_insert_with(|| unexpected(text, name, next));
            valid_end = end;
        } else if let Some(length) =
            memchr2(b'<', b'>', &bytes[next..]).filter(|n| bytes[next + n] == b'>')
        {
            first_fault.get_or_insert_with(|| unexpected(text, name, next));
            break (next + length + 1, Closing::Unknown);
        } else {
            let message = format!("the start tag `<{}` lacks its closing `>`", name.of(text));
            first_fault.get_or_insert(Fault::new(
                Code::MalformedTag,
                name.start as usize - 1,
                valid_end,
                message,
            ));
            break (valid_end + usize::from(bytes.get(valid_end) == Some(&b'/')), Closing::Unknown);
        }
    };
    faults.extend(first_fault);
    Tag { name, end, closing }
}

/// The end of a half-typed attribute's name, if whole attributes follow it.
fn word_before_attribute(text: &str, at: usize) -> Option<usize> {
    let end = name_end(text, at);
    (end > at && attribute(text, skip_space(text, end)).is_some()).then_some(end)
}

fn unexpected(text: &str, element: Span, at: usize) -> Fault {
    let end = name_end(text, at);
    if end > at {
        let name = &text[at..end];
        let message = format!("`{name}` needs a value, as in `{name}=\"…\"`");
        return Fault::new(Code::MalformedTag, at, end, message);
    }
    let found = text[at..].chars().next().unwrap_or('>');
    let message = format!("`{found}` does not belong in the start tag of `<{}>`", element.of(text));
    Fault::new(Code::MalformedTag, at, at + found.len_utf8(), message)
}

/// A value that is unquoted, unclosed or holds `<`: the attribute, where it ends, and the fault.
fn broken_value(text: &str, name: Span, open: usize) -> (RawAttribute, usize, Fault) {
    let quote = text[open..].chars().next().filter(|c| matches!(c, '"' | '\''));
    let Some(quote) = quote else {
        if text[..open].ends_with(char::is_whitespace) && attribute(text, open).is_some() {
            let end = text[..open].trim_end().len();
            let message = format!("`{0}` needs a value, as in `{0}=\"…\"`", name.of(text));
            let fault = Fault::new(Code::MissingQuote, name.start as usize, end, message);
            return (RawAttribute { name, value: Span::new(end, end) }, end, fault);
        }
        let end = bare_value_end(text, open);
        let value = text[open..end].trim_end_matches(['"', '\'']);
        let message = format!("the value of `{}` must be in straight quotes", name.of(text));
        let fault = Fault::new(Code::MissingQuote, name.start as usize, end, message);
        return (RawAttribute { name, value: Span::new(open, open + value.len()) }, end, fault);
    };
    let rest = &text[open + 1..];
    let may_follow_value = |&byte: &u8| is_space(byte) || byte == b'>' || byte == b'/';
    if let Some(length) = rest.find([quote, '\n']).filter(|&n| rest[n..].starts_with(quote))
        && let Some(less) = rest[..length].find('<').filter(|&n| !rest[..n].contains('>'))
        && rest.as_bytes().get(length + 1).is_some_and(may_follow_value)
        && !rest[..length].ends_with('=')
    {
        let at = open + 1 + less;
        let close = open + 1 + length;
        let message = "write `<` as `&lt;` in an attribute's value";
        let fault = Fault::new(Code::UnescapedCharacter, at, at + 1, message);
        return (RawAttribute { name, value: Span::new(open + 1, close) }, close + 1, fault);
    }
    let (found, fault) = unclosed_value(text, name, open);
    (found, found.value.end as usize, fault)
}

fn bare_value_end(text: &str, start: usize) -> usize {
    let length =
        text[start..].find([' ', '\t', '\n', '\r', '<', '>']).unwrap_or(text.len() - start);
    let slash =
        text[start..start + length].ends_with('/') && text[start + length..].starts_with('>');
    start + length - usize::from(slash)
}

/// The value whose quote at `open` is never closed ends before the next attribute, the tag's end or
/// the line's.
fn unclosed_value(text: &str, name: Span, open: usize) -> (RawAttribute, Fault) {
    let mut end = bare_value_end(text, open + 1);
    while text[end..].starts_with([' ', '\t']) && attribute(text, skip_space(text, end)).is_none() {
        end = bare_value_end(text, end + 1);
    }
    let end = open + 1 + text[open + 1..end].trim_end().len();
    let message =
        format!("the value of `{}` lacks its closing `{}`", name.of(text), &text[open..=open]);
    (
        RawAttribute { name, value: Span::new(open + 1, end) },
        Fault::new(Code::MissingQuote, open, end, message),
    )
}

/// Scans the tag at `at`, where `</` stands. The name is empty if there is none.
#[inline]
pub fn end_tag(text: &str, at: usize, faults: &mut Vec<Fault>) -> Tag {
    let name = Span::new(at + 2, name_end(text, at + 2));
    let next = skip_space(text, name.end as usize);
    if text.as_bytes().get(next) == Some(&b'>') && !name.is_empty() {
        return Tag { name, end: next + 1, closing: Closing::Open };
    }
    broken_end_tag(text, at, faults)
}

#[cold]
fn broken_end_tag(text: &str, at: usize, faults: &mut Vec<Fault>) -> Tag {
    let start = at + 2 + (text[at + 2..].len() - text[at + 2..].trim_start_matches(' ').len());
    let after = name_end(text, start);
    let close =
        text[after..].find(['<', '>', '\n', '\r']).filter(|&n| text[after + n..].starts_with('>'));
    let name = if start > at + 2 && close.is_none() {
        Span::new(at + 2, at + 2)
    } else {
        Span::new(start, after)
    };
    let end = close.map_or(name.end as usize, |length| after + length + 1);
    let message = match (name.of(text), close) {
        ("", _) => "this end tag lacks the element's name".to_owned(),
        (name, Some(_)) => format!("an end tag holds the name alone: `</{name}>`"),
        (name, None) => format!("the end tag `</{name}` lacks its closing `>`"),
    };
    faults.push(Fault::new(Code::MalformedTag, at, end, message));
    Tag { name, end, closing: Closing::Unknown }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tag's text, its attributes and its fault's code.
    fn scan(text: &str) -> String {
        let mut attributes = Vec::new();
        let mut faults = Vec::new();
        let tag = start_tag(text, 0, &mut attributes, &mut faults);
        let values: Vec<_> = attributes.iter().map(|a| a.value.of(text)).collect();
        format!(
            "{} {values:?} {}",
            &text[..tag.end],
            faults.first().map_or("ok", |f| f.code.name())
        )
    }

    #[test]
    fn a_broken_tag_ends_where_it_was_meant_to() {
        assert_eq!(scan("<a b='>' c = \"d\"/>x"), r#"<a b='>' c = "d"/> [">", "d"] ok"#);
        assert_eq!(scan("<a b='x>text</a> <a b='y'>"), r#"<a b='x> ["x"] missing-quote"#);
        assert_eq!(scan("<a b='x>it's here</a>"), r#"<a b='x> ["x"] missing-quote"#);
        assert_eq!(scan("<a b='x y c='z'>t"), r#"<a b='x y c='z'> ["x y", "z"] missing-quote"#);
        assert_eq!(scan("<a b=x c='z'/>t"), r#"<a b=x c='z'/> ["x", "z"] missing-quote"#);
        assert_eq!(scan("<a b='1<2'>t"), r#"<a b='1<2'> ["1<2"] unescaped-character"#);
        assert_eq!(scan("<a b='x' Some text</a>"), r#"<a b='x' ["x"] malformed-tag"#);
        assert_eq!(scan("<a compact>t"), "<a compact> [] malformed-tag");
        assert_eq!(scan("<a ro id='x'>t"), r#"<a ro id='x'> ["x"] malformed-tag"#);
        assert_eq!(scan("<a role= id='x'>t"), r#"<a role= id='x'> ["", "x"] missing-quote"#);
        assert_eq!(scan("<a role=' id='x'>t"), r#"<a role=' id='x'> ["", "x"] missing-quote"#);
    }
}
