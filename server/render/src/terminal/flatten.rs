//! From the presentation tree to a terminal's blocks. Footnotes and links become numbered notes.

use std::mem::{replace, take};

use labels::Words;
use rustc_hash::FxHashMap;
use vocabulary::Division;

use super::{Block, Cell, Glyph, INDENT, Shape, Style, Text, formula, plain, styled, width};
use crate::model::{Content, Element, Grid, Heading, Kind, Medium, Rank, TAB_STOP};

/// Terms share a line until it is this long.
const MAX_TERMS_WIDTH: usize = 40;
/// A command's arguments line up after its name, unless that is longer than this.
const MAX_HANG: usize = 20;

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

    fn link(&mut self, link: &'e Element<'a>) {
        self.children(link);
        if let Some(url) = link.hidden_url() {
            self.link_words.entry(url).or_insert_with(|| link.text());
            self.mark(Note::Url(url));
        }
    }

    fn footnote(&mut self, mark: &'e Element<'a>) {
        let id = mark.child(Kind::Link).and_then(Element::target);
        match id.filter(|id| self.footnotes.contains_key(id)) {
            Some(id) => self.mark(Note::Footnote(id)),
            None => self.between("[", mark, "]"),
        }
    }

    fn mark(&mut self, note: Note<'e>) {
        let index = self.notes.iter().position(|known| *known == note).unwrap_or(self.notes.len());
        if index == self.notes.len() {
            self.notes.push(note);
        }
        if self.white_space != WhiteSpace::Kept {
            self.trim_end();
        }
        self.text.extend(plain(&format!("[{}]", index + 1)));
    }

    fn write_notes(&mut self) {
        self.end_paragraph();
        if self.notes.is_empty() {
            return;
        }
        let heading = Heading { depth: 0, rank: Rank::Section(3) };
        self.push(Shape::Heading(heading, styled(self.words.get("notes"), Style::BOLD)));
        // A note may add further ones.
        let mut index = 0;
        while let Some(&note) = self.notes.get(index) {
            index += 1;
            self.item(plain(&format!("[{index}]")), |this| this.note(note));
        }
        self.notes.clear();
    }

    fn note(&mut self, note: Note<'e>) {
        match note {
            Note::Footnote(id) => self.children(self.footnotes[id]),
            Note::Url(url) => {
                if self.medium == Medium::Manual {
                    let words = self.link_words.remove(url).unwrap_or_default();
                    self.characters(&words);
                    self.end_line();
                }
                self.characters(url);
            }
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

    fn block(&mut self, element: &'e Element<'a>) {
        use Kind::*;
        if element.kind == Term {
            return self.term(element);
        }
        self.end_paragraph();
        match element.kind {
            Division(division) => self.division(element, division),
            Heading(heading) => self.heading(element, heading),
            Title | Summary | FigureTitle => {
                self.bold(element);
                self.end_paragraph();
                self.next_is_tight = self.nesting > 0 && element.kind == Title;
            }
            Line | Credit => self.line(element),
            Hanging => self.hanging(element, INDENT),
            Synopsis => self.hanging(element, hang_of(element)),
            Synopses => {
                let outer = replace(&mut self.is_in_synopsis, true);
                self.children(element);
                self.is_in_synopsis = outer;
            }
            Attribution => self.between("— ", element, ""),
            Quotation | Sidebar | Admonition => self.indent(|this| this.children(element)),
            Definition | Body | Indented => {
                self.next_is_tight = true;
                self.indent(|this| this.children(element));
                self.next_is_tight = element.kind == Indented;
            }
            Listing | Verse => self.listing(element),
            Labelled => self.labelled(element),
            Bullets | Numbers => self.list(element),
            PlainList | Outline => self.plain_list(element),
            Table => self.table(element),
            Notes => {}
            _ => self.children(element),
        }
        self.end_paragraph();
    }

    fn division(&mut self, element: &'e Element<'a>, division: Division) {
        let has_notes = self.medium == Medium::Text
            && self.nesting == 0
            && matches!(division, Division::Component | Division::RefEntry);
        if has_notes {
            self.write_notes();
        }
        let outer = replace(&mut self.is_in_synopsis, element.class == "refsynopsisdiv");
        self.children(element);
        self.is_in_synopsis = outer;
        if has_notes {
            self.write_notes();
        }
    }

    fn heading(&mut self, element: &'e Element<'a>, heading: Heading) {
        self.bold(element);
        if self.nesting == 0 && !self.text.is_empty() {
            let text = self.take_text();
            self.push(Shape::Heading(heading, text));
        }
    }

    /// The terms of one definition make one paragraph.
    fn term(&mut self, term: &'e Element<'a>) {
        self.trim_end();
        match self.latest {
            Latest::Term if width(&self.text) > MAX_TERMS_WIDTH => self.end_line(),
            Latest::Term if !self.text.is_empty() => self.characters(", "),
            _ => self.end_paragraph(),
        }
        self.children(term);
        self.latest = Latest::Term;
    }

    fn line(&mut self, element: &'e Element<'a>) {
        self.next_is_tight |= self.latest == Latest::Line;
        self.hanging(element, INDENT);
        self.latest = Latest::Line;
    }

    fn hanging(&mut self, element: &'e Element<'a>, hang: usize) {
        let outer = replace(&mut self.hang, hang);
        self.children(element);
        self.end_paragraph();
        self.hang = outer;
    }

    fn listing(&mut self, listing: &'e Element<'a>) {
        self.end_paragraph();
        let outer = replace(&mut self.white_space, WhiteSpace::Kept);
        self.children(listing);
        self.white_space = outer;
        let mut text = self.take_text();
        if let Some(numbers) = listing.child(Kind::LineNumbers) {
            text = numbered(&text, &numbers.text());
        }
        match () {
            () if text.is_empty() => {}
            () if self.is_in_synopsis || self.nesting > 0 => self.push(Shape::Verbatim(text)),
            () => self.indent(|this| this.push(Shape::Verbatim(text))),
        }
    }

    fn labelled(&mut self, element: &'e Element<'a>) {
        element.child(Kind::Label).into_iter().for_each(|label| self.children(label));
        let label = self.take_text();
        self.item(label, |this| {
            element.child(Kind::Body).into_iter().for_each(|b| this.children(b))
        });
    }

    fn list(&mut self, list: &'e Element<'a>) {
        let items: Vec<_> = list.marked_items().filter(|(_, child)| !child.is_blank()).collect();
        let widest = items.iter().map(|(mark, _)| mark.chars().count()).max().unwrap_or(0);
        for (index, (mark, child)) in items.into_iter().enumerate() {
            self.next_is_tight |= index > 0 && list.class == "compact";
            self.item(plain(&format!("{mark:>widest$}")), |this| this.content(child));
        }
    }

    /// A line for each item, with inner lists indented.
    fn plain_list(&mut self, list: &'e Element<'a>) {
        for (index, item) in list.elements().enumerate() {
            self.next_is_tight |= index > 0;
            let outer = replace(&mut self.hang, INDENT + INDENT / 2);
            for child in &item.children {
                if child.is(list.kind) {
                    self.end_paragraph();
                    self.next_is_tight = true;
                    self.indent(|this| this.content(child));
                } else {
                    self.content(child);
                }
            }
            self.end_paragraph();
            self.hang = outer;
        }
    }

    fn table(&mut self, table: &'e Element<'a>) {
        let (grid, strays) = Grid::of(table);
        strays.into_iter().for_each(|stray| self.content(stray));
        self.end_paragraph();
        let grid = grid.map(|cell| {
            let style = Style { is_bold: cell.kind == Kind::HeaderCell, ..self.style };
            Cell { blocks: self.nested(|this| this.with_style(style, cell)), align: cell.align() }
        });
        if grid.columns > 0 {
            self.push(Shape::Table(grid));
        }
    }
}

/// How far a synopsis indents its later lines.
fn hang_of(synopsis: &Element<'_>) -> usize {
    let command = synopsis.elements().next().filter(|first| first.class == "command");
    let after_command = command.map(|command| width(&plain(&command.text())) + 1);
    after_command.filter(|&hang| hang <= MAX_HANG).unwrap_or(INDENT)
}

fn numbered(text: &[Glyph], numbers: &str) -> Text {
    let widest = numbers.rsplit(' ').next().map_or(0, str::len);
    let mut numbers = numbers.split(' ');
    let number_line = |line: &[Glyph]| {
        let number = numbers.next().unwrap_or_default();
        [&plain(&format!("{number:>widest$}  ")), line].concat()
    };
    text.split_inclusive(|glyph| glyph.character == '\n').flat_map(number_line).collect()
}
