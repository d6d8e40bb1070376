//! Looking ahead after a fault, to tell an unclosed element from a misplaced one.

use memchr::memchr;

use super::{Closing, cdata, comment, instruction, start_tag};
use crate::chars::name_end;
use crate::limits;

/// Past this many faults the text says little about nesting, and each costs a search.
const MAX_FAULTS: usize = 100;

/// The names of the end tags, from some offset on, whose start tags come before that offset.
pub struct UnmatchedEndTags<'a> {
    text: &'a str,
    at: usize,
    open: Vec<&'a str>,
    has_met_fault: bool,
}

impl<'a> UnmatchedEndTags<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        UnmatchedEndTags { text, at, open: Vec::new(), has_met_fault: false }
    }

    /// How far the text has been read.
    pub fn offset(&self) -> usize {
        self.at
    }

    /// Whether the text past `offset` has had no say in the names so far.
    pub fn has_stopped_short(&self) -> bool {
        !self.has_met_fault && self.at < self.text.len()
    }
}

impl<'a> Iterator for UnmatchedEndTags<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let text = self.text;
        let mut attributes = Vec::new();
        let mut faults = Vec::new();
        while let Some(length) = memchr(b'<', &text.as_bytes()[self.at..]) {
            let at = self.at + length;
            self.at = match &text.as_bytes()[at + 1..] {
                [b'/', ..] => {
                    self.at = name_end(text, at + 2);
                    let name = &text[at + 2..self.at];
                    match self.open.iter().rposition(|open| *open == name) {
                        Some(depth) => self.open.truncate(depth),
                        None if name.is_empty() => {}
                        None => return Some(name),
                    }
                    self.at
                }
                [b'!', b'-', b'-', ..] => comment(text, at, &mut faults).end,
                rest if rest.starts_with(b"![CDATA[") => cdata(text, at, &mut faults).end,
                [b'?', ..] => instruction(text, at, &mut faults).end,
                _ if name_end(text, at + 1) > at + 1 => {
                    let tag = start_tag(text, at, &mut attributes, &mut faults);
                    if tag.closing != Closing::Empty && self.open.len() < limits::ELEMENT_DEPTH {
                        self.open.push(tag.name.of(text));
                    }
                    tag.end
                }
                _ => at + 1,
            };
            self.has_met_fault |= !faults.is_empty();
            if faults.len() > MAX_FAULTS {
                break;
            }
        }
        self.at = text.len();
        None
    }
}
