//! Offsets to lines and back. LF, CRLF and CR all end a line.

use std::ops::Range;

use crate::Change;

/// Room for the lines that a typical edit adds.
const SPARE_LINES: usize = 16;

#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
}

/// The starts of the lines that follow the line ends in a range.
fn starts_within(text: &str, range: Range<usize>) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let from = range.start;
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[range]).map(move |at| from + at);
    ends.filter(move |&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .map(|at| at as u32 + 1)
}

impl Lines {
    pub(crate) fn new(text: &str) -> Lines {
        Lines { starts: std::iter::once(0).chain(starts_within(text, 0..text.len())).collect() }
    }

    /// The lines of `text`, which `change` has made of the text that these are for.
    pub(crate) fn after(&self, change: Change, text: &str) -> Lines {
        // A carriage return just before the change may have gained or lost its line feed.
        let from = change.start.saturating_sub(1);
        let count_to =
            |offset: usize| self.starts.partition_point(|&start| start as usize <= offset);
        let moved = |&start: &u32| (start as usize - change.old_end + change.new_end) as u32;
        let mut starts = Vec::with_capacity(self.starts.len() + SPARE_LINES);
        starts.extend_from_slice(&self.starts[..count_to(from)]);
        starts.extend(starts_within(text, from..change.new_end));
        starts.extend(self.starts[count_to(change.old_end)..].iter().map(moved));
        Lines { starts }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line of `text` without its line end.
    /// Lines past the last are empty, at the end of the text.
    pub fn range(&self, text: &str, line: usize) -> Range<usize> {
        let start_of =
            |line: usize| self.starts.get(line).map_or(text.len(), |&start| start as usize);
        let start = start_of(line);
        let content = text[start..start_of(line.saturating_add(1))].trim_end_matches(['\n', '\r']);
        start..start + content.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;
    use crate::{FileId, Source};

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\r\nb\rc\n\nd";
        let lines = Lines::new(text);
        let found: Vec<_> = (0..6).map(|line| &text[lines.range(text, line)]).collect();
        assert_eq!(found, ["a", "b", "c", "", "d", ""]);
        assert_eq!([lines.line_of(2), lines.line_of(3), lines.line_of(9)], [0, 1, 4]);
    }

    #[test]
    fn inherited_lines_equal_fresh_ones() {
        let text = |number: usize| {
            (0..4).map(|at| ["", "a", "\r", "\n"][number >> (2 * at) & 3]).collect::<String>()
        };
        let source = |number| Source::from_text(FileId(0), text(number));
        for old in (0..256).map(source) {
            old.lines();
            for number in 0..256 {
                let new = source(number).following(&old);
                assert_eq!(
                    new.lines().starts,
                    source(number).lines().starts,
                    "{:?} to {:?}",
                    old.text,
                    new.text
                );
            }
        }
    }
}
