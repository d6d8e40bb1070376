//! One version of a file's text.

use std::sync::OnceLock;

use crate::encoding::{self, Encoding};
use crate::{Change, Fault, FileId, Lines, Syntax};

/// Decoded text, without a byte-order mark and with its own line ends.
#[derive(Debug)]
pub struct Source {
    pub file: FileId,
    pub text: String,
    pub encoding: Encoding,
    /// The bytes began with a byte-order mark.
    pub bom: bool,
    has_cr: bool,
    fault: Option<Fault>,
    /// The fault is only that a file with no declaration is not UTF-8, which SGML allows.
    undeclared: bool,
    /// What SGML is told then, if the encoding is a guess.
    guess: Option<Fault>,
    overruled: bool,
    lines: OnceLock<Lines>,
}

impl Source {
    /// Text that an editor has decoded already.
    pub fn from_text(file: FileId, mut text: String) -> Source {
        let bom = text.starts_with('\u{FEFF}');
        if bom {
            text.remove(0);
        }
        let has_cr = memchr::memchr(b'\r', text.as_bytes()).is_some();
        let encoding = Encoding::UTF_8;
        Source {
            file,
            text,
            encoding,
            bom,
            has_cr,
            fault: None,
            undeclared: false,
            guess: None,
            overruled: false,
            lines: OnceLock::new(),
        }
    }

    /// Takes over the line index of an earlier version, if that has one, which costs far less than
    /// a new one.
    pub fn following(self, old: &Source) -> Source {
        let none = Change { start: 0, old_end: 0, new_end: 0 };
        let inherited = old
            .lines
            .get()
            .map(|lines| lines.after(self.change_from(old).unwrap_or(none), &self.text));
        Source { lines: inherited.map_or_else(OnceLock::new, OnceLock::from), ..self }
    }

    /// Decodes by byte-order mark, else by declaration, else as UTF-8 if it fits, else as
    /// `fallback`.
    pub fn from_bytes(file: FileId, bytes: Vec<u8>, fallback: Encoding) -> Source {
        let encoding::Decoded { text, encoding, bom, fault, guess, undeclared, overruled } =
            encoding::decode(bytes, fallback);
        let has_cr = memchr::memchr(b'\r', text.as_bytes()).is_some();
        Source {
            file,
            text,
            encoding,
            bom,
            has_cr,
            fault,
            undeclared,
            guess,
            overruled,
            lines: OnceLock::new(),
        }
    }

    /// Why the bytes did not fit their encoding, if they did not. For SGML, which declares none,
    /// it may instead tell of a guess.
    pub fn encoding_fault(&self, syntax: Syntax) -> Option<&Fault> {
        let is_allowed = self.undeclared && syntax == Syntax::Sgml;
        if is_allowed { self.guess.as_ref() } else { self.fault.as_ref() }
    }

    /// Whether the encoding was detected, and is not Latin-1.
    pub fn has_guessed_encoding(&self) -> bool {
        self.undeclared && self.guess.is_some()
    }

    /// Whether a program that guesses another encoding would count other columns up to `offset`.
    pub fn is_column_a_guess(&self, offset: usize) -> bool {
        let before = self.text.bytes().take(offset).rev();
        let mut in_line = before.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        self.has_guessed_encoding()
            && self.encoding.is_multibyte()
            && in_line.any(|byte| !byte.is_ascii())
    }

    /// Whether a file's bytes hold this text, and would keep their characters if it were written.
    pub fn is_saved_as(&self, bytes: &[u8]) -> bool {
        let Ok(written) = self.encode(&self.text) else { return false };
        // ISO 2022 has several escape sequences for the same letters.
        let differs_in_escapes = || {
            self.encoding == Encoding::ISO_2022_JP
                && self.encoding.decode(bytes) == (self.text.clone(), None)
        };
        written == bytes || differs_in_escapes()
    }

    /// Whether the only fault is a declaration that the byte-order mark overrules.
    /// The text is then sound.
    pub fn overrules_declaration(&self) -> bool {
        self.overruled
    }

    /// New text as bytes, in this file's encoding and with its byte-order mark.
    /// Fails with the first character that the encoding lacks.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        let mark = if self.bom { self.encoding.encode("\u{FEFF}")? } else { Vec::new() };
        Ok([mark, self.encoding.encode(text)?].concat())
    }

    #[inline]
    pub fn has_carriage_returns(&self) -> bool {
        self.has_cr
    }

    /// The line end that the file uses first.
    pub fn line_end(&self) -> &'static str {
        match self.text.find(['\n', '\r']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    /// The line and the column in characters, both counted from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let offset = offset.min(self.text.len());
        let line = self.lines().line_of(offset);
        let before = &self.text.as_bytes()[self.lines().range(&self.text, line).start..offset];
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        (line + 1, before.iter().filter(|&&byte| !is_continuation(byte)).count() + 1)
    }

    /// What changed since `old`, or `None` if the texts are equal.
    /// The ends may fall inside a character.
    pub fn change_from(&self, old: &Source) -> Option<Change> {
        const BLOCK: usize = 1024;
        let a = old.text.as_bytes();
        let b = self.text.as_bytes();
        let blocks =
            a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK)).take_while(|(x, y)| x == y).count()
                * BLOCK;
        let start =
            blocks + a[blocks..].iter().zip(&b[blocks..]).take_while(|(x, y)| x == y).count();
        let a = &a[start..];
        let b = &b[start..];
        let blocks =
            a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK)).take_while(|(x, y)| x == y).count()
                * BLOCK;
        let a = &a[..a.len() - blocks];
        let b = &b[..b.len() - blocks];
        let tail = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
        let change =
            Change { start, old_end: start + a.len() - tail, new_end: start + b.len() - tail };
        (change.old_end > start || change.new_end > start).then_some(change)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_as_small_as_it_can_be() {
        let source = |middle: &str| {
            Source::from_text(FileId(0), format!("{0}{middle}{0}", "x".repeat(3000)))
        };
        assert_eq!(source("ab").change_from(&source("ab")), None);
        let change = source("a12b").change_from(&source("a0b"));
        assert_eq!(change, Some(Change { start: 3001, old_end: 3002, new_end: 3003 }));
    }
}
