//! Each kind of block as one of a terminal's shapes.

use std::mem::replace;

use vocabulary::Division;

use super::{Flattener, Latest, WhiteSpace};
use crate::model::{Element, Grid, Heading, Kind, Medium};
use crate::terminal::{Cell, Glyph, INDENT, Shape, Style, Text, plain, width};

/// Terms share a line until it is this long.
const MAX_TERMS_WIDTH: usize = 40;
/// A command's arguments line up after its name, unless that is longer than this.
const MAX_HANG: usize = 20;

impl<'e, 'a> Flattener<'e, 'a> {
    pub(super) fn block(&mut self, element: &'e Element<'a>) {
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

    pub(super) fn listing(&mut self, listing: &'e Element<'a>) {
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
