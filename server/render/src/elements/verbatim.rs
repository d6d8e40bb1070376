//! Text whose lines and spaces are kept, with its colours, callouts and line numbers.

use std::ops::Range;

use book::Node;

use super::{callouts, has_value, token};
use crate::highlight;
use crate::listing::Listing;
use crate::model::Kind;
use crate::writer::Writer;

/// The text of a file that a `textdata`, or a graphic of the format `linespecific`, brings in.
pub(crate) fn included_text(node: Node<'_>) -> Option<String> {
    if !node.is("textdata") && !has_value(node, "format", "linespecific") {
        return None;
    }
    let book = node.book();
    let file = match node.attribute("fileref") {
        Some(reference) => book.locate(node.start_tag().file, reference).ok(),
        None => super::media::entity_file(node),
    };
    // Asking for the stamp makes the workspace watch the file.
    let source = file
        .filter(|&file| book.stamp(file).is_some())
        .and_then(|file| book.read_text(file).ok())?;
    Some(source.text.replace("\r\n", "\n"))
}

impl<'a> Listing<'a> {
    fn new(node: Node<'a>) -> Listing<'a> {
        let mut listing = Listing {
            text: String::new(),
            pieces: vec![],
            shown: 0..0,
            tokens: vec![],
            areas: vec![],
        };
        listing.gather(node);
        let text = &listing.text;
        let indent = text.len() - text.trim_ascii_start().len();
        let has_tags = node.elements().next().is_some();
        let blank_head =
            text[..indent].match_indices('\n').take(if has_tags { 1 } else { usize::MAX }).last();
        let start = blank_head.map_or(0, |(at, _)| at + 1);
        let tail = text.trim_ascii_end().len().max(start);
        // A callout at the very end keeps the space before it.
        let end = if has_tags {
            text[tail..].rfind('\n').map_or(text.len(), |at| tail + at)
        } else {
            tail
        };
        listing.shown = start..end;
        listing.tokens =
            highlight::tokens(node.attribute("language").or(node.attribute("role")), text);
        listing.areas = callouts::areas(node, text);
        let first_line_end = text[start..end].find('\n').map_or(end, |at| start + at);
        listing
            .areas
            .iter_mut()
            .for_each(|(offset, _)| *offset = (*offset).clamp(first_line_end, end));
        listing.areas.sort_by(|a, b| b.cmp(a));
        listing
    }

    fn gather(&mut self, node: Node<'a>) {
        for child in node.children().filter(|child| !child.is_ignorable()) {
            let start = self.text.len();
            if child.is_text() {
                self.text.push_str(child.text());
            } else if let Some(text) = included_text(child) {
                self.text.push_str(&text);
            } else if !matches!(child.name(), "indexterm" | "footnote") {
                self.gather(child);
                continue;
            }
            self.pieces.push((child, start..self.text.len()));
        }
    }

    /// Writes a stretch of the text in its colours.
    fn write(&self, w: &mut Writer<'a>, Range { start: mut at, end }: Range<usize>) {
        let first = self.tokens.partition_point(|token| token.range.end <= at);
        for token in self.tokens[first..].iter().take_while(|token| token.range.start < end) {
            let from = token.range.start.max(at);
            let to = token.range.end.min(end);
            w.text(&self.text[at..from]);
            w.generated(Kind::Token, token.class, &self.text[from..to]);
            at = to;
        }
        w.text(&self.text[at..end]);
    }
}

/// Writes one node's part of the listing that is open.
pub(crate) fn piece<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let Some(mut listing) = w.listing.take() else { return };
    if let Ok(index) = listing.pieces.binary_search_by_key(&node, |(node, _)| *node) {
        let within = |offset: usize| offset.clamp(listing.shown.start, listing.shown.end);
        let mut at = within(listing.pieces[index].1.start);
        let end = within(listing.pieces[index].1.end);
        while let Some((offset, area)) = listing.areas.pop_if(|(offset, _)| *offset <= end) {
            listing.write(w, at..offset.max(at));
            at = offset.max(at);
            callouts::area(w, area);
        }
        listing.write(w, at..end);
    }
    w.listing = Some(listing);
}

pub(crate) fn listing<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let listing = Listing::new(node);
    let is_monospaced = has_value(node, "class", "monospaced");
    // A drawing in a `textobject` is made of characters.
    let is_drawing = || node.parent().is_some_and(|parent| parent.is("textobject"));
    let is_verse = node.is("literallayout") && !is_monospaced && !is_drawing();
    w.open_block(if is_verse { Kind::Verse } else { Kind::Listing }, node);
    if is_monospaced {
        w.attribute("data-class", "monospaced");
    }
    if token(node, "linenumbering") == "numbered" {
        line_numbers(w, node, listing.text[listing.shown.clone()].split('\n').count());
    }
    let kind = match node.name() {
        "screen" => Kind::Output,
        "literallayout" => Kind::Span,
        _ => Kind::Code,
    };
    w.begin(kind, "");
    let outer = w.listing.replace(listing);
    w.children(node);
    w.listing = outer;
    w.close();
    w.close();
}

fn first_line(node: Node<'_>) -> usize {
    let given = |node: Node<'_>| {
        node.attribute("startinglinenumber")?.trim().parse::<u32>().ok().map(|n| n as usize)
    };
    let continues =
        |node: Node<'_>| given(node).is_none() && has_value(node, "continuation", "continues");
    let mut earlier: Vec<_> = match node.book().root() {
        Some(root) if continues(node) => {
            root.named(|name| name == node.name()).take_while(|other| *other < node).collect()
        }
        _ => Vec::new(),
    };
    let mut lines = 0;
    let mut start = node;
    while continues(start)
        && let Some(previous) = earlier.pop()
    {
        lines += previous.text_content().trim_ascii().lines().count();
        start = previous;
    }
    given(start).unwrap_or(1) + lines
}

fn line_numbers(w: &mut Writer<'_>, node: Node<'_>, count: usize) {
    w.begin(Kind::LineNumbers, "line-numbers");
    w.attribute("aria-hidden", "true");
    (first_line(node)..).take(count).for_each(|line| w.text(&format!("{line}\n")));
    w.close();
}

/// An address keeps its lines, but not the indentation of the source.
pub(crate) fn address<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Address, node);
    let children: Vec<_> =
        node.children().filter(|child| child.is_element() || child.is_text()).collect();
    for (index, &child) in children.iter().enumerate() {
        let text = if index == 0 { child.text().trim_ascii_start() } else { child.text() };
        w.text(if index + 1 == children.len() { text.trim_ascii_end() } else { text });
        if child.is_element() {
            w.text(if index > 0 && children[index - 1].is_element() { " " } else { "" });
            w.node(child);
        }
    }
    w.close();
}

pub(crate) fn included<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match included_text(node) {
        Some(_) if w.listing.is_some() => piece(w, node),
        Some(text) => w.generated(Kind::Included, "included-text", &text),
        None => w.generated(
            Kind::Placeholder,
            "missing",
            node.attribute("fileref").or(node.attribute("entityref")).unwrap_or_default(),
        ),
    }
}
