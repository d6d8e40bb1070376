//! How the file around the cursor is written: letter case, quotes, indentation and line ends.

use markup::chars;
use rustc_hash::FxHashMap;

use crate::parsed::Parsed;

/// How far to either side of the cursor the text is read.
const REACH: usize = 16 << 10;

/// Nothing is indented only if flush lines outnumber indented ones this many times.
const FLAT_MAJORITY: usize = 3;

pub struct Habits<'a> {
    pub elements: Case<'a>,
    pub attributes: Case<'a>,
    pub quote: &'static str,
    /// A line end, and the indentation of the cursor's line.
    pub margin: String,
    /// One level of indentation.
    pub indent: &'a str,
}

/// How often each spelling of a name is seen. In XML this is empty, as names have only one.
#[derive(Default)]
pub struct Case<'a> {
    spellings: FxHashMap<&'a str, usize>,
    /// Names in upper case, less the others.
    upper: isize,
}

impl<'a> Case<'a> {
    fn note(&mut self, name: &'a str) {
        if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            self.upper += if name.bytes().any(|byte| byte.is_ascii_lowercase()) { -1 } else { 1 };
            *self.spellings.entry(name).or_default() += 1;
        }
    }

    pub fn spell(&self, name: &str) -> String {
        let seen = self.spellings.iter().filter(|(seen, _)| seen.eq_ignore_ascii_case(name));
        match seen.max_by_key(|&(seen, count)| (count, seen)) {
            Some((seen, _)) => (*seen).to_owned(),
            None if self.upper > 0 => name.to_ascii_uppercase(),
            None => name.to_owned(),
        }
    }
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

impl<'a> Habits<'a> {
    /// `typing` is where the name that is being typed starts, which is no evidence yet.
    pub fn around(parsed: &Parsed<'a>, typing: usize) -> Habits<'a> {
        let text = parsed.text;
        let start = text.floor_char_boundary(typing.saturating_sub(REACH));
        let before = &text[start..typing];
        let near = &text[start..text.floor_char_boundary(typing + REACH)];
        let mut elements = Case::default();
        let mut attributes = Case::default();
        // Only SGML leaves the case of names to the writer.
        if parsed.is_sgml() {
            for at in memchr::memchr_iter(b'<', near.as_bytes()).map(|at| at + 1) {
                let end = chars::name_end(near, at);
                if start + at != typing && end > at {
                    elements.note(&near[at..end]);
                    let first = chars::skip_space(near, end);
                    let name = &near[first..chars::name_end(near, first)];
                    if near[first + name.len()..].starts_with('=') {
                        attributes.note(name);
                    }
                }
            }
        }
        if attributes.spellings.is_empty() {
            attributes.upper = elements.upper;
        }
        let count = |mark: &str| memchr::memmem::find_iter(near.as_bytes(), mark).count();
        let own = indentation(before.rsplit(['\n', '\r']).next().unwrap_or_default());
        let line_end = parsed.book.source(parsed.file).map_or("\n", |source| source.line_end());
        let quote = if count("='") > count("=\"") { "'" } else { "\"" };
        Habits {
            elements,
            attributes,
            quote,
            margin: format!("{line_end}{own}"),
            indent: indent_step(near),
        }
    }
}

/// The commonest step from a line that holds one start tag to the next line that starts with one.
fn indent_step(text: &str) -> &str {
    let starts_tag = |line: &str| {
        line.trim_start().strip_prefix('<').is_some_and(|rest| chars::starts_name(rest, 0))
    };
    let opens = |line: &str| {
        starts_tag(line)
            && line.trim_end().ends_with('>')
            && !line.contains("</")
            && !line.contains("/>")
    };
    let pairs = text
        .lines()
        .zip(text.lines().skip(1))
        .filter(|(outer, inner)| opens(outer) && starts_tag(inner) && inner.contains('>'));
    let mut counts = std::collections::BTreeMap::new();
    for step in
        pairs.filter_map(|(outer, inner)| indentation(inner).strip_prefix(indentation(outer)))
    {
        *counts.entry(step).or_insert(0) += 1;
    }
    // Divisions are often flush left where all else is indented.
    let flat = counts.remove("").unwrap_or(0);
    match counts.into_iter().max_by_key(|&(_, count)| count) {
        Some((step, count)) if count * FLAT_MAJORITY > flat => step,
        _ if flat > FLAT_MAJORITY => "",
        _ => "  ",
    }
}
