//! From the presentation tree to a terminal's blocks. Footnotes and links become numbered notes.

mod blocks;
mod notes;

use std::mem::{replace, take};

use labels::Words;
use rustc_hash::FxHashMap;

use super::{Block, Glyph, Shape, Style, Text, formula, width};
use crate::model::{Content, Element, Kind, Medium, TAB_STOP};

#[derive(Clone, Copy, PartialEq, Eq)]
enum WhiteSpace {
    Collapsed,
    /// Line ends are kept.
    Lines,
    Kept,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Note<'e> {
    /// With its id.
    Footnote(&'e str),
    Url(&'e str),
}

/// What the latest text or block was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Latest {
    Line,
    Term,
    Other,
}

struct Flattener<'e, 'a> {
    medium: Medium,
    words: &'static Words,
    footnotes: FxHashMap<&'e str, &'e Element<'a>>,
    /// Those of the current chapter, in the order of their numbers.
    notes: Vec<Note<'e>>,
    /// The words of the first link to each URL, which a man page repeats in its notes.
    link_words: FxHashMap<&'e str, String>,
    blocks: Vec<Block>,
    /// The paragraph so far.
    text: Text,
    style: Style,
    white_space: WhiteSpace,
    hang: usize,
    latest: Latest,
    next_is_tight: bool,
    /// How many lists, cells and their like are open.
    nesting: usize,
    is_in_synopsis: bool,
}

pub(crate) fn flatten(tree: &Element<'_>, medium: Medium, words: &'static Words) -> Vec<Block> {
    let mut flattener = Flattener {
        medium,
        words,
        footnotes: tree.notes(),
        notes: Vec::new(),
        link_words: FxHashMap::default(),
        blocks: Vec::new(),
        text: Text::new(),
        style: Style::default(),
        white_space: WhiteSpace::Collapsed,
        hang: 0,
        latest: Latest::Other,
        next_is_tight: false,
        nesting: 0,
        is_in_synopsis: false,
    };
    flattener.children(tree);
    flattener.write_notes();
    flattener.blocks
}

impl<'e, 'a> Flattener<'e, 'a> {
    fn children(&mut self, parent: &'e Element<'a>) {
        parent.children.iter().for_each(|child| self.content(child));
    }

    fn content(&mut self, content: &'e Content<'a>) {
        match content {
            Content::Text(text) => self.characters(text),
            Content::Element(element) if self.white_space == WhiteSpace::Kept => {
                self.inline(element)
            }
            Content::Element(element) if element.kind.is_block() => self.block(element),
            Content::Element(element) => self.inline(element),
        }
    }

    fn last_character(&self) -> Option<char> {
        self.text.last().map(|glyph| glyph.character)
    }

    fn characters(&mut self, text: &str) {
        for character in text.chars() {
            match (self.white_space, character) {
                (WhiteSpace::Kept, '\t') => self.tab(),
                (WhiteSpace::Kept, ' ' | '\n') => self.put(character),
                (WhiteSpace::Lines, '\n') | (_, '\u{2028}') => self.end_line(),
                (WhiteSpace::Collapsed | WhiteSpace::Lines, ' ' | '\t' | '\n' | '\r') => {
                    if !matches!(self.last_character(), None | Some(' ' | '\n')) {
                        self.put(' ');
                    }
                }
                // A terminal would obey them.
                _ if character.is_control() => {}
                _ => self.put(character),
            }
        }
    }

    fn put(&mut self, character: char) {
        self.text.push(Glyph { character, style: self.style });
    }

    fn tab(&mut self) {
        let column = self.text.rsplit(|glyph| glyph.character == '\n').next().map_or(0, width);
        (column % TAB_STOP..TAB_STOP).for_each(|_| self.put(' '));
    }

    fn trim_end(&mut self) {
        while self.text.pop_if(|glyph| matches!(glyph.character, ' ' | '\n')).is_some() {}
    }

    fn end_line(&mut self) {
        self.trim_end();
        if !self.text.is_empty() {
            self.put('\n');
        }
    }

    fn with_style(&mut self, style: Style, element: &'e Element<'a>) {
        let outer = replace(&mut self.style, style);
        self.children(element);
        self.style = outer;
    }

    fn bold(&mut self, element: &'e Element<'a>) {
        self.with_style(Style { is_bold: true, ..self.style }, element);
    }

    fn between(&mut self, before: &str, element: &'e Element<'a>, after: &str) {
        self.characters(before);
        self.children(element);
        self.characters(after);
    }

    fn inline(&mut self, element: &'e Element<'a>) {
        use Kind::*;
        match element.kind {
            Strong | Bold | Keyword | Name | Input | Key | Interface => self.bold(element),
            Emphasis | Italic | Underline | Cite | Defined => {
                self.with_style(Style { is_italic: true, ..self.style }, element)
            }
            Variable | Parameter => {
                self.with_style(Style { is_italic: true, is_bold: false }, element)
            }
            Superscript if element.text().chars().all(char::is_alphabetic) => {
                self.children(element)
            }
            Superscript => self.between("^", element, ""),
            Callout => self.between("(", element, ")"),
            Placeholder | Image => self.between("[", element, "]"),
            Email if self.last_character() != Some('<') => self.between("<", element, ">"),
            Break => self.end_line(),
            Address if self.white_space == WhiteSpace::Collapsed => {
                self.white_space = WhiteSpace::Lines;
                self.children(element);
                self.white_space = WhiteSpace::Collapsed;
            }
            Included if self.white_space != WhiteSpace::Kept => self.listing(element),
            Link => self.link(element),
            NoteMark => self.footnote(element),
            LineNumbers => {}
            Foreign("math") => self.characters(&formula::linear(element)),
            Foreign("svg") => self.characters(&format!("[{}]", formula::labels(element))),
            _ => self.children(element),
        }
    }

    fn push(&mut self, shape: Shape) {
        self.blocks.push(Block { shape, is_tight: take(&mut self.next_is_tight) });
        self.latest = Latest::Other;
    }

    fn take_text(&mut self) -> Text {
        self.trim_end();
        take(&mut self.text)
    }

    fn end_paragraph(&mut self) {
        let text = self.take_text();
        if !text.is_empty() {
            self.push(Shape::Paragraph(text, self.hang));
        }
    }

    /// The blocks that `content` makes, kept apart from those around them.
    fn nested(&mut self, content: impl FnOnce(&mut Self)) -> Vec<Block> {
        self.end_paragraph();
        let outer = (take(&mut self.blocks), take(&mut self.next_is_tight), take(&mut self.hang));
        self.nesting += 1;
        content(self);
        self.end_paragraph();
        self.nesting -= 1;
        let inner = take(&mut self.blocks);
        (self.blocks, self.next_is_tight, self.hang) = outer;
        inner
    }

    fn indent(&mut self, content: impl FnOnce(&mut Self)) {
        let blocks = self.nested(content);
        if blocks.is_empty() {
            self.next_is_tight = false;
        } else {
            self.push(Shape::Indented(blocks));
        }
    }

    fn item(&mut self, label: Text, content: impl FnOnce(&mut Self)) {
        if label.is_empty() {
            return self.indent(content);
        }
        let blocks = self.nested(content);
        self.push(Shape::Item(label, blocks));
    }
}
