//! Comment declarations, processing instructions and marked sections (ISO 8879, clauses 8, 10.3 and
//! 10.4).

use memchr::{memchr, memchr2_iter, memmem};

use crate::chars::skip_space;
use crate::xml::Delimited;
use crate::{Code, Fault, Span};

/// The status of a marked section. Of several keywords, the greatest holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Include,
    Rcdata,
    Cdata,
    Ignore,
}

impl Status {
    pub fn from_keyword(keyword: &str) -> Option<Status> {
        const KEYWORDS: [(&str, Status); 5] = [
            ("INCLUDE", Status::Include),
            ("IGNORE", Status::Ignore),
            ("TEMP", Status::Include),
            ("RCDATA", Status::Rcdata),
            ("CDATA", Status::Cdata),
        ];
        KEYWORDS
            .into_iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(keyword))
            .map(|(_, status)| status)
    }
}

/// The offset of the `]]>` that ends an ignored section whose content starts at `start`.
/// XML's rule is the same.
pub fn ignored_section_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = 0usize;
    for at in memchr2_iter(b'<', b']', &bytes[start..]).map(|length| start + length) {
        if bytes[at..].starts_with(b"<![") {
            depth += 1;
        } else if bytes[at..].starts_with(b"]]>") {
            match depth.checked_sub(1) {
                Some(outer) => depth = outer,
                None => return Some(at),
            }
        }
    }
    None
}

/// Scans from `<!--`: any number of comments, each between two pairs of dashes, and then `>`.
pub fn comment(text: &str, at: usize, faults: &mut Vec<Fault>) -> Delimited {
    let bytes = text.as_bytes();
    let mut next = at + 2;
    while bytes[next..].starts_with(b"--")
        && let Some(length) = memmem::find(&bytes[next + 2..], b"--")
    {
        let close = next + 2 + length;
        next = skip_space(text, close + 2);
        if bytes.get(next) == Some(&b'>') {
            return Delimited { content: Span::new(at + 4, close), end: next + 1 };
        }
    }
    // Apart from those pairs, a broken comment is broken in the same ways as in XML.
    let before = faults.len();
    let found = crate::xml::comment(text, at, faults);
    if faults.len() == before {
        faults.push(Fault::new(Code::MalformedMarkup, at, found.end, "a comment cannot hold `--`"));
    }
    found
}

/// Scans from `<?`.
pub fn instruction(text: &str, at: usize, faults: &mut Vec<Fault>) -> Delimited {
    match memchr(b'>', &text.as_bytes()[at..]) {
        Some(length) => Delimited { content: Span::new(at + 2, at + length), end: at + length + 1 },
        None => {
            let message = "this processing instruction is never closed with `>`";
            faults.push(Fault::new(Code::MalformedMarkup, at, at + 2, message));
            Delimited { content: Span::new(at + 2, at + 2), end: at + 2 }
        }
    }
}

/// A fault for each control character in `text`, which starts at `offset` in its file.
pub fn character_faults(text: &str, offset: usize) -> impl Iterator<Item = Fault> {
    // Without branches, so that it is vectorised. 0xC2 starts the C1 controls.
    let suspect =
        |b: u8| (b < 0x20) & (b != b'\n') & (b != b'\t') & (b != b'\r') | (b == 0x7F) | (b == 0xC2);
    let any = text.bytes().fold(false, |found, byte| found | suspect(byte));
    let searched = if any { text } else { "" };
    let is_rejected = |c: char| c.is_control() && !matches!(c, '\t' | '\n' | '\r');
    searched.char_indices().filter(move |&(_, c)| is_rejected(c)).map(move |(at, c)| {
        let advice =
            if c.is_ascii() { "" } else { "; if it is a Windows quote or dash, write its entity" };
        let number = u32::from(c);
        let message =
            format!("Jade rejects character number {number} as a non-SGML character{advice}");
        Fault::new(Code::NonSgmlCharacter, offset + at, offset + at + c.len_utf8(), message)
    })
}

/// The first character whose UTF-8 has a byte that Jade, reading Latin-1 as it does by default,
/// rejects.
pub fn first_wide_character(text: &str) -> Option<(usize, char)> {
    const C1_CONTROLS: std::ops::Range<u8> = 0x80..0xA0;
    if text.is_ascii() {
        return None;
    }
    let has_control_byte =
        |c: char| c.encode_utf8(&mut [0; 4]).bytes().any(|byte| C1_CONTROLS.contains(&byte));
    text.char_indices().find(|&(_, c)| c > '\u{FF}' && has_control_byte(c))
}
