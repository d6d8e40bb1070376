//! Reading an SGML Open catalog (OASIS Technical Resolution 9401).

use std::sync::Arc;

use markup::{Code, Diagnostic, Location, Source, chars};

use super::{Catalog, Entry, Key, Rule, normalize_uri};
use files::Address;

/// Each with the number of its arguments, the commonest first.
const KEYWORDS: [(&str, usize); 13] = [
    ("PUBLIC", 2),
    ("SYSTEM", 2),
    ("CATALOG", 1),
    ("OVERRIDE", 1),
    ("DTDDECL", 2),
    ("DOCTYPE", 2),
    ("ENTITY", 2),
    ("DELEGATE", 2),
    ("NOTATION", 2),
    ("LINKTYPE", 2),
    ("BASE", 1),
    ("SGMLDECL", 1),
    ("DOCUMENT", 1),
];

struct Words<'a> {
    text: &'a str,
    at: usize,
    /// Where a comment or literal that is never closed starts.
    unclosed: Option<usize>,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.at = chars::skip_space(self.text, self.at);
            let rest = &self.text[self.at..];
            let Some(delimiter) =
                ["--", "\"", "'"].into_iter().find(|delimiter| rest.starts_with(delimiter))
            else {
                let ends_word = |byte| chars::is_space(byte) || matches!(byte, b'"' | b'\'');
                let length = rest.bytes().position(ends_word).unwrap_or(rest.len());
                self.at += length;
                return (length > 0).then(|| &rest[..length]);
            };
            let Some(content) = up_to(&rest[delimiter.len()..], delimiter) else {
                self.unclosed = Some(self.at);
                return None;
            };
            self.at += content.len() + 2 * delimiter.len();
            if delimiter != "--" {
                return Some(content);
            }
        }
    }
}

fn up_to<'a>(text: &'a str, delimiter: &str) -> Option<&'a str> {
    let mut starts = memchr::memchr_iter(*delimiter.as_bytes().first()?, text.as_bytes());
    starts.find(|&at| text[at..].starts_with(delimiter)).map(|end| &text[..end])
}

/// The file or URL in a formal system identifier, such as `<OSFILE>a.dtd` (ISO/IEC 10744, annex
/// A.6). Any other identifier is given as it is.
pub(crate) fn storage_object(identifier: &str) -> &str {
    let Some((tag, rest)) = identifier.strip_prefix('<').and_then(|rest| rest.split_once('>'))
    else {
        return identifier;
    };
    let manager = tag.split_whitespace().next().unwrap_or_default();
    let is_known = ["OSFILE", "URL"].iter().any(|known| manager.eq_ignore_ascii_case(known));
    if is_known { rest } else { identifier }
}

pub(super) fn parse(source: &Source, base: Address) -> Catalog {
    let mut base = Arc::new(base);
    let mut catalog = Catalog::default();
    let mut words = Words { text: &source.text, at: 0, unclosed: None };
    let mut overrides = false;
    let mut has_sure_entry = false;
    let mut has_other_words = false;
    let mut cut_short = None;
    while let Some(word) = words.next() {
        let start = words.at - word.len();
        let known = KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word));
        let Some(&(keyword, count)) = known else {
            has_other_words = true;
            continue;
        };
        // Keywords ignore case, but in lower case they are also words of prose.
        let is_quoted = source.text[words.at..].trim_start().starts_with(['"', '\'']);
        has_sure_entry |= keyword == word || (is_quoted && !has_other_words);
        let mut first = words.next();
        // The `%` of a parameter entity may stand apart from its name.
        let is_parameter = keyword == "ENTITY" && first == Some("%");
        if is_parameter {
            first = words.next();
        }
        let target = if count == 2 && first.is_some() { words.next() } else { first };
        let (Some(first), Some(target)) = (first, target) else {
            cut_short = source.text.is_char_boundary(start).then_some(start).or(Some(0));
            break;
        };
        let (key, rule, pattern) = match keyword {
            "PUBLIC" => (Key::Public, Rule::Exact, chars::collapse(first)),
            "DELEGATE" => (Key::Public, Rule::Delegate, chars::collapse(first)),
            "SYSTEM" => (Key::System, Rule::Exact, normalize_uri(first)),
            "DOCTYPE" => (Key::Doctype, Rule::Exact, first.to_ascii_lowercase()),
            "ENTITY" if is_parameter => (Key::Parameter, Rule::Exact, first.to_owned()),
            "ENTITY" if first.starts_with('%') => {
                (Key::Parameter, Rule::Exact, first[1..].to_owned())
            }
            "ENTITY" => (Key::Entity, Rule::Exact, first.to_owned()),
            "SGMLDECL" => (Key::Declaration, Rule::Exact, String::new()),
            other => {
                match other {
                    "OVERRIDE" => overrides = first.eq_ignore_ascii_case("yes"),
                    "BASE" => base = Arc::new(base.rebased(storage_object(first))),
                    "CATALOG" => catalog.next.extend(base.join(storage_object(first)).local()),
                    _ => {}
                }
                continue;
            }
        };
        catalog.entries.push(Entry {
            key,
            rule,
            pattern,
            base: base.clone(),
            target: storage_object(target).to_owned(),
            overrides,
        });
    }
    let is_all_entries = !has_other_words && catalog.entries.len() + catalog.next.len() > 0;
    catalog.foreign = !has_sure_entry && !is_all_entries;
    catalog.fault = words.unclosed.or(cut_short).map(|at| {
        let message = "this catalog is used only up to here: an entry, quote or `--` comment is \
            left unfinished";
        Diagnostic::new(Code::BrokenCatalog, Location::new(source.file, at, at), message)
    });
    catalog
}
