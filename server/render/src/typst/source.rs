//! Typst's syntax. A document's text is only ever written within a string, so it cannot become
//! code.

use icu_locale_core::LanguageIdentifier;
use unicode_width::UnicodeWidthChar;

use crate::model::TAB_STOP;

/// A word of code that is longer than this may be broken, so that it cannot run off its line.
pub(super) const MAX_UNBROKEN: usize = 20;
/// A word of letters alone is left to hyphenation, up to this length.
const MAX_HYPHENATED: usize = 40;

fn push_escaped(out: &mut String, character: char) {
    match character {
        '"' | '\\' => out.extend(['\\', character]),
        _ if character.is_control() && character != '\n' => {}
        _ => out.push(character),
    }
}

pub(super) fn string(text: &str) -> String {
    let mut out = String::from('"');
    text.chars().for_each(|character| push_escaped(&mut out, character));
    out + "\""
}

pub(super) fn array(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.map(|item| item + ",").collect::<Vec<_>>().join(" "))
}

/// The arguments of `text` for a language.
pub(super) fn language(tag: &str) -> String {
    let Ok(tag) = LanguageIdentifier::try_from_str(tag) else { return "lang: \"und\"".to_owned() };
    let region = tag.region.filter(|region| region.is_alphabetic());
    let region = region.map_or("none".to_owned(), |region| string(region.as_str()));
    format!("lang: {}, region: {region}", string(tag.language.as_str()))
}

/// A length of CSS, as `html::length` gives it.
pub(super) fn length(css: &str) -> String {
    match (css.strip_suffix("px"), css.strip_suffix("pc")) {
        (Some(pixels), _) => format!("{pixels} * 0.75pt"),
        (_, Some(picas)) => format!("{picas} * 12pt"),
        _ => css.to_owned(),
    }
}

pub(super) fn is_breakable(word: &str) -> bool {
    let letters = word.trim_matches(|c: char| c.is_ascii_punctuation());
    let is_plain = letters.chars().all(char::is_alphabetic) && letters.len() <= MAX_HYPHENATED;
    word.len() > MAX_UNBROKEN && word.is_ascii() && !is_plain
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum WhiteSpace {
    #[default]
    Collapsed,
    /// Line ends are kept.
    Lines,
    Kept,
}

/// What the text so far ends with.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Edge {
    #[default]
    LineStart,
    Word,
    /// A space that is written only if a word follows.
    PendingSpace,
    Space,
}

/// Markup that is being written.
#[derive(Default)]
pub(super) struct Source {
    out: String,
    is_in_string: bool,
    edge: Edge,
    pub white_space: WhiteSpace,
    /// The column in a listing.
    column: usize,
    /// The number of a listing's next line, and the width of its last.
    pub numbering: Option<(usize, usize)>,
}

impl Source {
    /// Our own markup.
    pub fn code(&mut self, code: &str) {
        if std::mem::take(&mut self.is_in_string) {
            self.out.push('"');
        }
        self.out.push_str(code);
    }

    /// Our own markup for something that shows within a line.
    pub fn object(&mut self, code: &str) {
        self.write_space();
        self.code(code);
        self.edge = Edge::Word;
    }

    fn put(&mut self, character: char) {
        if !std::mem::replace(&mut self.is_in_string, true) {
            self.out.push_str("#\"");
        }
        push_escaped(&mut self.out, character);
    }

    /// Writes the space that is due, so that it stays outside what comes next.
    pub fn write_space(&mut self) {
        if self.edge == Edge::PendingSpace {
            self.put(' ');
            self.edge = Edge::Space;
        }
    }

    pub fn drop_space(&mut self) {
        if self.edge == Edge::PendingSpace {
            self.edge = Edge::Word;
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.edge == Edge::LineStart
    }

    /// Starts the content of a block or of a footnote.
    pub fn start_afresh(&mut self) {
        self.edge = Edge::LineStart;
    }

    pub fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.put('\n');
            self.start_afresh();
        }
    }

    pub fn end_paragraph(&mut self) {
        self.code("");
        if !self.out.ends_with('[') && !self.out.ends_with("\n\n") {
            self.out.push_str("\n\n");
        }
        self.start_afresh();
    }

    pub fn start_listing_line(&mut self) {
        self.column = 0;
        if let Some((number, width)) = self.numbering {
            self.code(&format!("#line-number(\"{number:>width$}\")"));
            self.numbering = Some((number + 1, width));
        }
    }

    pub fn text(&mut self, text: &str) {
        let is_space = |c: char| c.is_ascii_whitespace();
        for piece in text.split_inclusive(is_space) {
            let word = piece.trim_end_matches(is_space);
            self.word(word);
            piece[word.len()..].chars().for_each(|space| self.space(space));
        }
    }

    fn word(&mut self, word: &str) {
        if is_breakable(word) {
            self.object(&format!("#breakable({})", string(word)));
        } else if !word.is_empty() {
            self.write_space();
            word.chars().for_each(|character| self.put(character));
            self.edge = Edge::Word;
        }
        self.column += word.chars().filter_map(UnicodeWidthChar::width).sum::<usize>();
    }

    fn space(&mut self, space: char) {
        match (self.white_space, space) {
            (WhiteSpace::Kept, '\n') => {
                self.put('\n');
                self.start_listing_line();
            }
            (WhiteSpace::Kept, _) => {
                let count = if space == '\t' { TAB_STOP - self.column % TAB_STOP } else { 1 };
                (0..count).for_each(|_| self.put(' '));
                self.column += count;
            }
            (WhiteSpace::Lines, '\n') => self.end_line(),
            _ if self.edge == Edge::Word => self.edge = Edge::PendingSpace,
            _ => {}
        }
    }

    pub fn finish(mut self) -> String {
        self.code("");
        self.out
    }
}
