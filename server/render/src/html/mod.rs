//! HTML, and keeping a document's text, addresses and lengths from becoming anything else in it.

mod output;

pub use output::Block;
pub(crate) use output::{Html, Syntax};

/// Most texts are a space or a word, and are read through before a vector search has begun.
const MAX_SHORT_TEXT: usize = 16;

fn first_to_escape(text: &[u8]) -> Option<usize> {
    if text.len() <= MAX_SHORT_TEXT {
        text.iter().position(|byte| matches!(byte, b'<' | b'>' | b'&'))
    } else {
        memchr::memchr3(b'<', b'>', b'&', text)
    }
}

/// Appends text, fit for an element's content.
pub(crate) fn push_text(out: &mut String, mut text: &str) {
    while let Some(at) = first_to_escape(text.as_bytes()) {
        out.push_str(&text[..at]);
        out.push_str(match text.as_bytes()[at] {
            b'<' => "&lt;",
            b'>' => "&gt;",
            _ => "&amp;",
        });
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// Appends text, fit for a quoted attribute value.
#[inline]
pub(crate) fn push_value(out: &mut String, text: &str) {
    if text.bytes().any(|byte| matches!(byte, b'<' | b'>' | b'&' | b'"')) {
        out.push_str(&escape(text));
    } else {
        out.push_str(text);
    }
}

/// Text, fit for content or a quoted attribute value.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_text(&mut out, text);
    out.replace('"', "&quot;")
}

/// An address's scheme in lower case, as a browser reads it: the URL Standard drops tabs and line
/// ends anywhere.
pub(crate) fn scheme(address: &str) -> Option<String> {
    let (before, _) = address.split_once(':')?;
    let scheme: String = before.chars().filter(|&c| c > ' ').collect();
    let plain = scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    (plain && !scheme.is_empty()).then(|| scheme.to_ascii_lowercase())
}

/// Whether a link may lead there. Other schemes can run scripts, or programs on the reader's
/// machine.
pub(crate) fn is_safe_link(address: &str) -> bool {
    const SCHEMES: &str = "http https ftp ftps sftp mailto news nntp irc ircs gopher telnet tel \
        urn doi git svn rsync file man info xmpp";
    scheme(address).is_none_or(|scheme| has_word(SCHEMES, &scheme))
}

/// Whether a list of words with spaces between them has this one.
pub(crate) fn has_word(list: &str, word: &str) -> bool {
    find_word(list, word).is_some()
}

pub(crate) fn find_word<'l>(list: &'l str, word: &str) -> Option<&'l str> {
    list.split_ascii_whitespace().find(|known| *known == word)
}

/// A DocBook length as CSS. A bare number counts pixels.
pub(crate) fn length(value: &str) -> Option<String> {
    let value = value.trim().to_ascii_lowercase();
    let (number, unit) = value
        .split_at(value.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(value.len()));
    let unit = match unit.trim() {
        "" => "px",
        "pi" => "pc",
        unit @ ("px" | "pt" | "pc" | "cm" | "mm" | "in" | "em" | "%") => unit,
        _ => return None,
    };
    number
        .parse::<f32>()
        .ok()
        .filter(|number| *number > 0.0)
        .map(|number| format!("{number}{unit}"))
}

/// A relative path, with `/` between its parts, as an address.
pub fn path_to_address(path: &str) -> String {
    const RESERVED: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    percent_encoding::utf8_percent_encode(path, RESERVED).to_string()
}
