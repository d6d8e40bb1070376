//! Reads a PO file line by line, so that a mistake spoils only its own entry.

use markup::wording::excerpt;
use markup::{Code, Fault, Span};
use rustc_hash::FxHashSet;

use super::{Entry, Text};

const OBSOLETE: &str = "#~";
const PLAIN_TEXT: [&str; 2] = ["#. type: Attribute ", "#. type: CDATA"];
const KEYWORDS: [&str; 4] = ["msgctxt", "msgid", "msgid_plural", "msgstr"];

/// The keyword whose strings are being read.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Field {
    #[default]
    None,
    Context,
    Id,
    Plural,
    Translation,
    /// The second and later forms of a plural.
    OtherTranslation,
}

#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    entries: Vec<Entry>,
    faults: Vec<Fault>,
    entry: Entry,
    field: Field,
}

pub(super) fn entries(text: &str, line_terminator: char) -> (Vec<Entry>, Vec<Fault>) {
    let mut parser = Parser { text, ..Parser::default() };
    let mut offset = 0;
    for line in text.split_inclusive(line_terminator) {
        let start = offset + line.len() - line.trim_ascii_start().len();
        if !line.trim_ascii().is_empty() {
            parser.line(Span::new(start, start + line.trim_ascii().len()));
        }
        offset += line.len();
    }
    parser.end_entry();
    let Parser { entries, mut faults, .. } = parser;
    faults.extend(duplicates(&entries));
    (entries, faults)
}

fn duplicates(entries: &[Entry]) -> impl Iterator<Item = Fault> {
    let mut seen = FxHashSet::default();
    entries.iter().filter(|it| !it.is_obsolete && !it.is_malformed).filter_map(move |entry| {
        let span = entry.id.as_ref()?.keyword;
        let message = "an earlier entry has the same `msgid`".to_owned();
        let is_new = seen.insert((entry.msgctxt(), entry.msgid()));
        (!is_new).then_some(Fault { code: Code::MalformedPo, span, message })
    })
}

/// The character that an escape stands for, and its length with the backslash.
fn escape(after_backslash: &str) -> Option<(char, usize)> {
    let number = |digits: &str, radix: u32, most: usize| {
        let length = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((char::from(u8::from_str_radix(&digits[..length], radix).ok()?), length))
    };
    let simple = match after_backslash.chars().next()? {
        'x' => return number(&after_backslash[1..], 16, 2).map(|(c, length)| (c, length + 2)),
        '0'..='7' => return number(after_backslash, 8, 3).map(|(c, length)| (c, length + 1)),
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'v' => '\x0B',
        same @ ('"' | '\\') => same,
        _ => return None,
    };
    Some((simple, 2))
}

impl Parser<'_> {
    /// One fault is enough for an entry.
    fn fault(&mut self, span: Span, message: impl Into<String>) {
        if !std::mem::replace(&mut self.entry.is_malformed, true) && !self.entry.is_obsolete {
            self.faults.push(Fault { code: Code::MalformedPo, span, message: message.into() });
        }
    }

    fn end_entry(&mut self) {
        let first = self.entry.id.as_ref().or(self.entry.context.as_ref());
        if let Some(keyword) =
            first.map(|it| it.keyword).filter(|_| self.field < Field::Translation)
        {
            self.fault(keyword, "this entry lacks its `msgstr`");
        }
        self.field = Field::None;
        let entry = std::mem::take(&mut self.entry);
        if !entry.span.is_empty() {
            self.entries.push(entry);
        }
    }

    fn line(&mut self, span: Span) {
        let line = span.of(self.text);
        let obsolete = line.strip_prefix(OBSOLETE).map(str::trim_ascii_start);
        let is_code = |rest: &&str| rest.starts_with("msg") || rest.starts_with('"');
        match obsolete.filter(is_code) {
            Some(rest) => {
                self.code(span.end as usize - rest.len(), span.end as usize);
                self.entry.is_obsolete = true;
            }
            None if line.starts_with('#') => {
                if self.field >= Field::Translation {
                    self.end_entry();
                }
                let mut flags = line.strip_prefix("#,").unwrap_or_default().split(',');
                self.entry.is_fuzzy |= flags.any(|flag| flag.trim() == "fuzzy");
                self.entry.is_plain_text |= PLAIN_TEXT.iter().any(|it| line.starts_with(it));
                self.entry.comments.push(span);
            }
            None => self.code(span.start as usize, span.end as usize),
        }
        if self.entry.span.is_empty() {
            self.entry.span.start = span.start;
        }
        self.entry.span.end = span.end;
    }

    fn code(&mut self, start: usize, end: usize) {
        let line = &self.text[start..end];
        let length = line.find(['"', ' ', '\t']).unwrap_or(line.len());
        let keyword = Span::new(start, start + length);
        if length > 0 && !self.keyword(keyword) {
            return;
        }
        let quote = end - line[length..].trim_ascii_start().len();
        if self.field == Field::None {
            self.fault(Span::new(start, end), "this text needs a `msgid` or `msgstr` before it");
        } else if self.text[quote..end].starts_with('"') {
            self.strings(quote, end);
        } else if quote < end {
            self.fault(Span::new(quote, end), "this text must be in straight quotes");
        }
    }

    /// False if it is none.
    fn keyword(&mut self, span: Span) -> bool {
        let word = span.of(self.text);
        let field = match word {
            "msgctxt" => Field::Context,
            "msgid" => Field::Id,
            "msgid_plural" => Field::Plural,
            "msgstr" | "msgstr[0]" => Field::Translation,
            "domain" if self.field == Field::None => return false,
            _ if word.starts_with("msgstr[") => Field::OtherTranslation,
            _ => {
                let message = match markup::nearest(word, KEYWORDS) {
                    Some(near) => {
                        format!("`{}` is no keyword; did you mean `{near}`?", excerpt(word))
                    }
                    None => "a line of text must start and end with `\"`".to_owned(),
                };
                self.fault(span, message);
                return false;
            }
        };
        if field <= Field::Id && self.field >= field {
            self.end_entry();
        }
        let is_repeated = self.field >= field && field != Field::OtherTranslation;
        if field > Field::Id && (self.entry.id.is_none() || is_repeated) {
            self.fault(span, format!("this `{}` has no `msgid` of its own", excerpt(word)));
        }
        self.field = field;
        self.entry.is_plural |= field == Field::Plural;
        if let Some(slot) = self.slot() {
            *slot = Some(Text::new(span));
        }
        true
    }

    fn slot(&mut self) -> Option<&mut Option<Text>> {
        match self.field {
            Field::Context => Some(&mut self.entry.context),
            Field::Id => Some(&mut self.entry.id),
            Field::Translation => Some(&mut self.entry.translation),
            Field::None | Field::Plural | Field::OtherTranslation => None,
        }
    }

    fn push(&mut self, value: &str, start: usize, end: usize) {
        if let Some(Some(text)) = self.slot() {
            text.push(value, Span::new(start, end));
            text.span.end = end as u32;
        }
    }

    /// Reads from an opening quote to the end of its line.
    fn strings(&mut self, quote: usize, end: usize) {
        let text = self.text;
        let mut at = quote + 1;
        loop {
            let stop = text[at..end].find(['"', '\\']).map_or(end, |length| at + length);
            self.push(&text[at..stop], at, stop);
            if stop == end {
                return self.fault(Span::new(quote, end), "this line lacks its closing `\"`");
            }
            let after = &text[stop + 1..end];
            let rest = after.trim_ascii_start();
            at = stop + 1;
            if text[stop..].starts_with('\\') {
                if let Some((c, length)) = escape(after) {
                    at = stop + length;
                    self.push(c.encode_utf8(&mut [0; 4]), stop, at);
                } else {
                    self.fault(Span::new(stop, at), "write a plain `\\` as `\\\\`");
                    self.push("\\", stop, at);
                }
            } else if rest.is_empty() || (rest.starts_with('#') && !rest.contains('"')) {
                if let Some(Some(text)) = self.slot() {
                    text.span.end = at as u32;
                }
                return;
            } else if rest.starts_with('"') && rest.len() > 1 {
                at = end - rest.len() + 1;
            } else {
                self.fault(Span::new(stop, at), "write a quotation mark inside a text as `\\\"`");
                self.push("\"", stop, at);
            }
        }
    }
}
