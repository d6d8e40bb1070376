//! Finds the nearest place at which a draft is valid, and lays it out as its neighbours are.

use std::collections::BTreeMap;
use std::ops::Range;

use book::{Book, Node};
use markup::{Code, Diagnostic, FileId, Severity, chars};
use vocabulary::Trait;

use super::draft::{Draft, Flow};
use super::{Paste, Refusal};
use crate::site::Site;

const DEFAULT_STEP: &str = "  ";

/// The text that a draft may replace, and the element that it would be in.
struct Spot<'a> {
    range: Range<usize>,
    parent: Option<Node<'a>>,
}

pub(super) fn first_valid(site: &Site<'_>, drafts: &[Draft<'_>]) -> Result<Paste, Refusal> {
    let with_flow = |flow| drafts.iter().filter(move |draft| draft.flow == flow);
    let is_in_content = site.is_in_content(site.start) && site.is_in_content(site.end);
    let inline = with_flow(Flow::Inline).filter(|_| is_in_content);
    let inline = inline.map(|draft| (draft, in_line(site, draft)));
    let spots = spots(site);
    let blocks = spots
        .iter()
        .flat_map(|spot| with_flow(Flow::Block).map(|draft| (draft, on_lines(site, draft, spot))));
    let attempts: Vec<_> = match drafts.first().map(|draft| draft.flow) {
        Some(Flow::Inline) => inline.chain(blocks).collect(),
        _ => blocks.chain(inline).collect(),
    };
    let before = site.book.diagnostics();
    let mut first_error = None;
    for (draft, paste) in attempts {
        let edits: Vec<_> = paste.declaration.iter().chain([&paste.edit]).cloned().collect();
        let Some(after) = site.book.after(&edits, &[]) else { continue };
        match added_error(&before, &after, draft) {
            None => return Ok(paste),
            Some(error) => first_error = first_error.or(Some(error.message)),
        }
    }
    Err(Refusal::DoesNotFit(first_error))
}

/// An error counts even where a missing file or the configuration has made a warning of it.
fn added_error(before: &[Diagnostic], after: &Book, draft: &Draft<'_>) -> Option<Diagnostic> {
    let mut old: BTreeMap<Code, Vec<&str>> = BTreeMap::new();
    for diagnostic in before {
        old.entry(diagnostic.code).or_default().push(&diagnostic.message);
    }
    let mut new: BTreeMap<Code, Vec<Diagnostic>> = BTreeMap::new();
    for diagnostic in after.diagnostics() {
        let is_excused = draft.included.is_some_and(|file| is_inside(after, file, &diagnostic));
        if diagnostic.code.severity() == Severity::Error && !is_excused {
            new.entry(diagnostic.code).or_default().push(diagnostic);
        }
    }
    new.into_iter().find_map(|(code, mut errors)| {
        let old = old.remove(&code).unwrap_or_default();
        let unknown = errors.iter().position(|error| !old.contains(&error.message.as_str()));
        (errors.len() > old.len()).then(|| errors.swap_remove(unknown.unwrap_or(0)))
    })
}

/// Whether a diagnostic is about what a file holds, not about where the file stands.
fn is_inside(book: &Book, file: FileId, diagnostic: &Diagnostic) -> bool {
    let offset = diagnostic.location.span.start;
    let holds = |element: Node<'_>| {
        let tag = element.start_tag();
        tag.file == file && tag.span.end <= offset
    };
    let inner = book.element_at(file, offset as usize);
    diagnostic.location.file == file
        && inner.is_some_and(|inner| holds(inner) || inner.ancestors().any(holds))
}

/// The element that an offset is in the content or the tags of.
pub(super) fn holder<'a>(site: &Site<'a>) -> Option<Node<'a>> {
    let inner = site.book.element_at(site.file, site.start)?;
    let is_ahead = site.is_written(inner) && inner.start_tag().span.start as usize == site.start;
    if is_ahead { inner.parent() } else { Some(inner) }
}

fn holds_text(element: Node<'_>) -> bool {
    element.has_trait(Trait::Paragraph)
        || element.is_verbatim()
        || element.children().any(|child| child.is_text() && !chars::is_blank(child.text()))
}

/// The nearest first. A block goes beside a paragraph rather than into it.
fn spots<'a>(site: &Site<'a>) -> Vec<Spot<'a>> {
    let inner = holder(site);
    let here = Spot { range: site.start..site.end, parent: inner };
    let mut spots = Vec::new();
    let mut last_resort = None;
    if site.is_in_content(site.start) && site.is_in_content(site.end) {
        if inner.is_some_and(holds_text) {
            last_resort = Some(here);
        } else {
            spots.push(here);
        }
    }
    let around = std::iter::successors(inner, |element| element.parent());
    for element in around.take_while(|&element| site.is_written(element)) {
        let parent = element.parent();
        let whole = element.location().span.range();
        let end = site.back_over_space(whole.end);
        let content_start = element.start_tag().span.end as usize;
        let content_end = site.end_tag_of(element).map_or(end, |tag| tag.start);
        let is_blank = |range| site.text().get(range).is_some_and(chars::is_blank);
        if element.has_trait(Trait::Paragraph) && is_blank(content_start..site.start) {
            let is_unused = is_blank(site.end..content_end) && element.attributes().count() == 0;
            let range = whole.start..if is_unused { end } else { whole.start };
            spots.push(Spot { range, parent });
        }
        if element.division().is_some() {
            spots.extend(last_resort.take());
        }
        if !parent.is_some_and(holds_text) {
            spots.push(Spot { range: end..end, parent });
        }
    }
    spots.extend(last_resort);
    spots
}

fn finished(
    site: &Site<'_>,
    draft: &Draft<'_>,
    range: Range<usize>,
    text: String,
    placeholder: Option<Range<usize>>,
) -> Paste {
    Paste {
        title: draft.title,
        edit: site.replace(range, text),
        placeholder,
        declaration: draft.declaration.clone(),
        save_as: draft.save_as.clone(),
    }
}

fn in_line(site: &Site<'_>, draft: &Draft<'_>) -> Paste {
    let mut text = String::new();
    let placeholder = draft.write(&mut text, "", "");
    finished(site, draft, site.start..site.end, text, placeholder)
}

fn on_lines(site: &Site<'_>, draft: &Draft<'_>, spot: &Spot<'_>) -> Paste {
    let mut range = spot.range.clone();
    let line_end = site.line_end();
    let step = step(site);
    let margin = margin(site, spot, &step);
    let own_indent = site.indent_before(range.start);
    let mut text = String::new();
    match own_indent {
        Some(indent) => range.start -= indent.len(),
        None if has_blank_lines(site, spot) => text += &line_end.repeat(2),
        None => text += line_end,
    }
    text += &margin;
    let placeholder = draft.write(&mut text, &margin, &step);
    let rest = site.text()[range.end..].trim_start_matches([' ', '\t']);
    range.end = site.text().len() - rest.len();
    if !rest.is_empty() && !rest.starts_with(['\n', '\r']) {
        let outer = spot.parent.and_then(|parent| indent_of(site, parent));
        let next_indent = if rest.starts_with("</") { outer.unwrap_or_default() } else { &margin };
        text.extend([line_end, next_indent]);
    }
    finished(site, draft, range, text, placeholder)
}

fn indent_of<'s>(site: &'s Site<'_>, element: Node<'_>) -> Option<&'s str> {
    let start = element.start_tag().span.start as usize;
    if site.is_written(element) { site.indent_before(start) } else { None }
}

/// The last child before a spot that starts a line, or else the first after it.
fn neighbour<'a>(site: &Site<'_>, spot: &Spot<'a>) -> Option<Node<'a>> {
    let own_line = |child: &Node<'_>| indent_of(site, *child).is_some();
    let children: Vec<_> = spot.parent?.elements().filter(own_line).collect();
    let is_before = |child: &&Node<'_>| child.start_tag().span.start as usize <= spot.range.start;
    children.iter().rfind(is_before).or(children.first()).copied()
}

fn margin(site: &Site<'_>, spot: &Spot<'_>, step: &str) -> String {
    // The line before may be a reference or an include, which is no child in the tree.
    let before = &site.text()[..site.back_over_space(spot.range.start)];
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let content = line.trim_ascii_start();
    if content.starts_with('&') || content.contains(":include ") {
        return line[..line.len() - content.len()].to_owned();
    }
    let beside = neighbour(site, spot).and_then(|neighbour| indent_of(site, neighbour));
    let outer = spot.parent.and_then(|parent| indent_of(site, parent));
    match (beside, outer) {
        (Some(indent), _) => indent.to_owned(),
        (None, Some(indent)) => format!("{indent}{step}"),
        (None, None) => String::new(),
    }
}

fn has_blank_lines(site: &Site<'_>, spot: &Spot<'_>) -> bool {
    neighbour(site, spot).is_some_and(|neighbour| {
        let start = neighbour.start_tag().span.start as usize;
        site.text()[site.back_over_space(start)..start].matches(site.line_end()).count() > 1
    })
}

/// What this file most often adds to the indentation of a child.
fn step(site: &Site<'_>) -> String {
    const MAX_SAMPLES: usize = 200;
    let step_of =
        |child: Node<'_>| indent_of(site, child)?.strip_prefix(indent_of(site, child.parent()?)?);
    let elements = site.book.nodes_in(site.file).filter(|node| node.is_element());
    let mut counts = BTreeMap::new();
    for step in elements.filter_map(step_of).take(MAX_SAMPLES) {
        *counts.entry(step).or_insert(0) += 1;
    }
    let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
    commonest.map_or(DEFAULT_STEP, |(step, _)| step).to_owned()
}
