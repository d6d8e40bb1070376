//! Offsets to lines and back. LF, CRLF and CR all end a line.

use std::ops::Range;

#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
}

impl Lines {
    pub(crate) fn new(text: &str) -> Lines {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
            .map(|at| at as u32 + 1);
        Lines { starts: std::iter::once(0).chain(ends).collect() }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line of `text` without its line end. Lines past the last are empty, at the end of the text.
    pub fn range(&self, text: &str, line: usize) -> Range<usize> {
        let start_of = |line: usize| self.starts.get(line).map_or(text.len(), |&start| start as usize);
        let start = start_of(line);
        start..start + text[start..start_of(line.saturating_add(1))].trim_end_matches(['\n', '\r']).len()
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\r\nb\rc\n\nd";
        let lines = Lines::new(text);
        let found: Vec<_> = (0..6).map(|line| &text[lines.range(text, line)]).collect();
        assert_eq!(found, ["a", "b", "c", "", "d", ""]);
        assert_eq!([lines.line_of(2), lines.line_of(3), lines.line_of(9)], [0, 1, 4]);
    }
}
