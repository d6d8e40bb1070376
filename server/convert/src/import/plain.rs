//! Plain text as a page: underlined headings, paragraphs, lists and indented displays.

use markup::xml::write::push_attribute;

use super::page::Page;

const RULE_CHARACTERS: &str = "=-~*^#+_";
const MIN_RULE_LENGTH: usize = 3;
const TAB_WIDTH: usize = 8;
/// How much further than the prose a block is indented, to be a display.
const DISPLAY_INDENT: usize = 2;
const DEEPEST_HEADING: usize = 6;

#[derive(Clone, Copy)]
struct Line<'a> {
    offset: usize,
    text: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
enum Marker {
    Bullet,
    Number(usize),
}

/// A way to mark a heading. The first that a text uses is its highest level.
#[derive(Clone, Copy, PartialEq)]
struct Style {
    rule: char,
    has_overline: bool,
}

impl<'a> Line<'a> {
    fn is_blank(self) -> bool {
        self.text.is_empty()
    }

    fn indent(self) -> usize {
        let space = self.text.chars().take_while(|c| matches!(c, ' ' | '\t'));
        space.fold(0, |at, c| if c == '\t' { (at / TAB_WIDTH + 1) * TAB_WIDTH } else { at + 1 })
    }

    fn rule(self) -> Option<char> {
        let text = self.text.trim_start();
        let first = text.chars().next().filter(|&first| RULE_CHARACTERS.contains(first))?;
        (text.len() >= MIN_RULE_LENGTH && text.chars().all(|c| c == first)).then_some(first)
    }

    /// The marker of a list item, and the text after it.
    fn item(self) -> Option<(Marker, &'a str)> {
        let (word, rest) = self.text.trim_start().split_once([' ', '\t'])?;
        let number = || word.strip_suffix(['.', ')'])?.parse::<u8>().ok();
        match word {
            "-" | "*" | "+" | "•" => Some((Marker::Bullet, rest)),
            _ => Some((Marker::Number(number()?.into()), rest)),
        }
    }
}

struct Reader {
    page: Page,
    styles: Vec<Style>,
    /// The indent of the prose.
    margin: usize,
}

pub(super) fn page(text: &str) -> Page {
    let mut lines = Vec::new();
    let mut offset = 0;
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    for line in text.split_inclusive(line_end) {
        lines.push(Line { offset, text: line.trim_end() });
        offset += line.len();
    }
    let is_prose = |(index, line): &(usize, &Line<'_>)| {
        !line.is_blank() && line.rule().is_none() && heading(&lines[*index..]).is_none()
    };
    let margin = lines.iter().enumerate().filter(is_prose).map(|(_, line)| line.indent()).min();
    let mut reader =
        Reader { page: Page::default(), styles: Vec::new(), margin: margin.unwrap_or(0) };
    let mut rest = &lines[..];
    while !rest.is_empty() {
        rest = &rest[reader.block(rest)..];
    }
    reader.page
}

/// The heading that these lines start with: its text, its style and its number of lines.
fn heading<'a>(lines: &[Line<'a>]) -> Option<(&'a str, Style, usize)> {
    let has_overline = lines.first()?.rule().is_some();
    let [title, under, ..] = lines[usize::from(has_overline)..] else { return None };
    let rule = under.rule().filter(|_| !title.is_blank() && title.rule().is_none())?;
    Some((title.text, Style { rule, has_overline }, 2 + usize::from(has_overline)))
}

impl Reader {
    /// Writes the block that these lines start with, and gives its number of lines.
    fn block(&mut self, lines: &[Line<'_>]) -> usize {
        let first = lines[0];
        self.page.mark(first.offset);
        if let Some((title, style, length)) = heading(lines) {
            self.heading(title, style);
            length
        } else if first.is_blank() || first.rule().is_some() {
            1
        } else if let Some((marker, _)) = first.item() {
            self.list(lines, marker)
        } else if first.indent() >= self.margin + DISPLAY_INDENT && self.is_display(lines) {
            self.display(lines)
        } else {
            self.paragraph(lines)
        }
    }

    fn heading(&mut self, title: &str, style: Style) {
        if !self.styles.contains(&style) {
            self.styles.push(style);
        }
        let rank = self.styles.iter().take_while(|&&known| known != style).count();
        let level = (rank + 1).min(DEEPEST_HEADING);
        self.page.html += &format!("<h{level}>");
        self.prose(title);
        self.page.html += &format!("</h{level}>");
    }

    /// A paragraph may have only its first line indented.
    fn is_display(&self, lines: &[Line<'_>]) -> bool {
        lines.get(1).is_none_or(|next| next.is_blank() || next.indent() > self.margin)
    }

    fn display(&mut self, lines: &[Line<'_>]) -> usize {
        let is_inside = |&index: &usize| {
            let line = lines[index];
            let starts_heading = lines[index - 1].is_blank() && heading(&lines[index..]).is_some();
            line.is_blank() || (line.indent() > self.margin && !starts_heading)
        };
        let length = 1 + (1..lines.len()).take_while(is_inside).count();
        let last = lines[..length].iter().rposition(|line| !line.is_blank()).unwrap_or(0);
        let shown = &lines[..=last];
        let indents = shown.iter().filter(|line| !line.is_blank()).map(|line| line.indent());
        let least = indents.min().unwrap_or(0);
        self.page.html += "<pre>\n";
        for line in shown {
            self.page.html += &" ".repeat(line.indent().saturating_sub(least));
            self.page.push_text(line.text.trim_start_matches([' ', '\t']));
            self.page.html += "\n";
        }
        self.page.html += "</pre>";
        length
    }

    fn paragraph(&mut self, lines: &[Line<'_>]) -> usize {
        let goes_on = |&index: &usize| {
            let line = lines[index];
            let starts_list = line.item().is_some() && lines[index - 1].text.ends_with(':');
            let is_break = line.is_blank() || line.rule().is_some();
            !is_break && !starts_list && heading(&lines[index..]).is_none()
        };
        let length = 1 + (1..lines.len()).take_while(goes_on).count();
        self.page.html += "<p>";
        lines[..length].iter().for_each(|line| self.prose(line.text));
        self.page.html += "</p>";
        length
    }

    fn list(&mut self, lines: &[Line<'_>], marker: Marker) -> usize {
        // The indent, the last marker and the end tag of each open list.
        let mut open: Vec<(usize, Marker, &str)> = Vec::new();
        let base = lines[0].indent();
        let mut length = 0;
        for (index, &line) in lines.iter().enumerate().filter(|(_, line)| !line.is_blank()) {
            let follows_gap = index > length;
            if index > 0 && (heading(&lines[index..]).is_some() || line.rule().is_some()) {
                break;
            }
            match line.item() {
                Some((own, text)) => {
                    self.start_item(
                        &mut open,
                        line.indent(),
                        if index == 0 { marker } else { own },
                    );
                    self.prose(text);
                }
                None if follows_gap && line.indent() <= base => break,
                None => {
                    self.page.html += if follows_gap { "<p>" } else { "" };
                    self.prose(line.text);
                }
            }
            length = index + 1;
        }
        self.page.html.extend(open.iter().rev().map(|&(_, _, end_tag)| end_tag));
        length
    }

    fn start_item(&mut self, open: &mut Vec<(usize, Marker, &str)>, indent: usize, own: Marker) {
        let is_next_to = |last: Marker| match (last, own) {
            (Marker::Number(last), Marker::Number(own)) => own == last + 1,
            _ => last == own,
        };
        let is_over = |&mut (at, last, _): &mut (usize, Marker, &str)| {
            at > indent || (at == indent && !is_next_to(last))
        };
        while let Some((_, _, end_tag)) = open.pop_if(is_over) {
            self.page.html += end_tag;
        }
        match (open.last_mut(), own) {
            (Some((at, last, _)), _) if *at == indent => *last = own,
            (_, Marker::Bullet) => {
                self.page.html += "<ul>";
                open.push((indent, own, "</ul>"));
            }
            (_, Marker::Number(start)) => {
                self.page.html += &format!("<ol start={start}>");
                open.push((indent, own, "</ol>"));
            }
        }
        self.page.html += "<li>";
    }

    /// Writes a line, with its web addresses as links.
    fn prose(&mut self, line: &str) {
        for word in line.split_inclusive([' ', '\t']) {
            let start = word.find("https://").or_else(|| word.find("http://"));
            let (before, rest) = word.split_at(start.unwrap_or(word.len()));
            let address = rest.trim_end_matches([' ', '\t', '.', ',', ';', ':', ')', '>', '"']);
            self.page.push_text(before);
            if !address.is_empty() {
                self.page.html += "<a";
                push_attribute(&mut self.page.html, "href", address);
                self.page.html += ">";
                self.page.push_text(address);
                self.page.html += "</a>";
            }
            self.page.push_text(&rest[address.len()..]);
        }
        self.page.html += "\n";
    }
}
