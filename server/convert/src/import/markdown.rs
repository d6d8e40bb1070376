//! Markdown as a page. pulldown-cmark writes it, from events that are adjusted to lose no text.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use markup::xml::write::{push_attribute, push_text};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::page::Page;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// The keys of front matter that DocBook has a place for.
const METADATA: [&str; 6] = ["title", "subtitle", "author", "date", "description", "lang"];

struct Shared<'a>(&'a RefCell<Page>);

impl fmt::Write for Shared<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.borrow_mut().html.push_str(text);
        Ok(())
    }
}

/// pulldown-cmark does not end every line at a lone CR. The offsets stay as they are.
fn without_lone_returns(text: &str) -> String {
    let lines: Vec<String> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    lines.join("\r\n")
}

pub(super) fn page(text: &str) -> Page {
    let text = &without_lone_returns(text);
    let mut page = Page::default();
    let start = front_matter(text, &mut page);
    let page = RefCell::new(page);
    let events = adjusted(&text[start..]).into_iter().map(|(event, offset)| {
        page.borrow_mut().mark(start + offset);
        event
    });
    // Writing to a string cannot fail.
    pulldown_cmark::html::write_html_fmt(Shared(&page), events).ok();
    page.into_inner()
}

/// Writes the fields between two `---` lines at the top, and gives the end of those.
fn front_matter(text: &str, page: &mut Page) -> usize {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let is_fence = |line: &&str| line.trim_end() == "---";
    let is_opened = lines.first().is_some_and(is_fence);
    let starts_with_field = lines.get(1).is_some_and(|line| field(line).is_some());
    let length = lines.iter().skip(1).position(is_fence);
    let (true, Some(length)) = (is_opened && starts_with_field, length) else { return 0 };
    let mut others = String::new();
    for line in &lines[1..=length] {
        let is_simple = |value: &str| !value.is_empty() && !value.starts_with(['[', '{', '|', '>']);
        match field(line).filter(|(key, value)| METADATA.contains(key) && is_simple(value)) {
            Some((key, value)) => {
                page.html += "<meta";
                push_attribute(&mut page.html, "name", key);
                push_attribute(&mut page.html, "content", unquoted(value));
                page.html += ">";
            }
            None => others += line,
        }
    }
    if !others.is_empty() {
        page.html += "<body>";
        markup::xml::write::push_comment(&mut page.html, &format!("\n{others}"));
    }
    lines[..length + 2].iter().map(|line| line.len()).sum()
}

fn field(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let is_key = key.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    (is_key && !key.is_empty()).then(|| (key, value.trim()))
}

fn unquoted(value: &str) -> &str {
    let inside = |quote: char| value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(value)
}

fn raw(html: impl Into<String>) -> Event<'static> {
    Event::InlineHtml(html.into().into())
}

fn footnote_tag(opening: &str, attribute: &str, prefix: &str, label: &str) -> String {
    let mut tag = opening.to_owned();
    push_attribute(&mut tag, attribute, &format!("{prefix}footnote-{}", label.to_lowercase()));
    tag + ">"
}

/// Each event, with its offset.
fn adjusted(text: &str) -> Vec<(Event<'_>, usize)> {
    let mut events: Vec<(Event<'_>, usize)> = Vec::new();
    let mut last_cell = 0..0;
    let mut is_literal_block = false;
    for (event, range) in Parser::new_ext(text, EXTENSIONS).into_offset_iter() {
        let event = match event {
            Event::FootnoteReference(label) => {
                let mut link = footnote_tag("<a role='doc-noteref'", "href", "#", &label);
                push_text(&mut link, &label);
                raw(link + "</a>")
            }
            Event::Start(Tag::FootnoteDefinition(label)) => {
                raw(footnote_tag("<div role='doc-footnote'", "id", "", &label))
            }
            Event::End(TagEnd::FootnoteDefinition) => raw("</div>"),
            Event::TaskListMarker(is_done) => raw(if is_done { "☑ " } else { "☐ " }),
            Event::InlineHtml(tag) if !is_inline_markup(&tag) => Event::Text(tag),
            Event::Start(Tag::HtmlBlock) => {
                is_literal_block = !is_block_markup(&text[range.clone()]);
                raw(if is_literal_block { "<p>" } else { "" })
            }
            Event::Html(line) if is_literal_block => Event::Text(line),
            Event::End(TagEnd::HtmlBlock) if is_literal_block => raw("</p>"),
            Event::End(TagEnd::TableCell) => {
                last_cell = range.clone();
                event
            }
            Event::End(TagEnd::TableRow) => {
                if let Some(surplus) = surplus_cells(text, &last_cell, &range) {
                    let in_last_cell = events.len().saturating_sub(1);
                    events.insert(in_last_cell, (Event::Text(surplus.into()), last_cell.end));
                }
                event
            }
            Event::End(TagEnd::Heading(_)) => {
                take_heading_id(&mut events);
                event
            }
            other => other,
        };
        events.push((event, range.start));
    }
    events
}

/// What a row has beyond the columns of its table.
fn surplus_cells<'a>(text: &'a str, last: &Range<usize>, row: &Range<usize>) -> Option<&'a str> {
    let rest = text.get(last.end..row.end)?.trim_end_matches(['|', ' ', '\t', '\r', '\n']);
    (!rest.is_empty()).then_some(rest)
}

/// Takes `{#id}` from the end of the heading that was just read. The parser's own extension would
/// take any text in braces.
fn take_heading_id(events: &mut [(Event<'_>, usize)]) {
    let Some(((Event::Text(last), _), earlier)) = events.split_last_mut() else { return };
    let Some((title, id)) = last.strip_suffix('}').and_then(|it| it.rsplit_once("{#")) else {
        return;
    };
    let heading = earlier.iter_mut().rev().find_map(|(event, _)| match event {
        Event::Start(Tag::Heading { id, .. }) => Some(id),
        _ => None,
    });
    if let Some(heading) = heading.filter(|_| markup::chars::is_token(id)) {
        *heading = Some(id.to_owned().into());
        *last = title.to_owned().into();
    }
}

fn tag_name(tag: &str) -> String {
    let name = tag.trim_start().trim_start_matches(['<', '/']);
    name.split([' ', '\t', '\r', '\n', '/', '>']).next().unwrap_or(name).to_ascii_lowercase()
}

/// Writers put placeholders such as `<file>` in prose, which a browser would hide.
fn is_inline_markup(tag: &str) -> bool {
    tag.starts_with("<!--") || html::is_content_element(&tag_name(tag))
}

fn is_block_markup(block: &str) -> bool {
    let name = tag_name(block);
    let is_closed = block.to_ascii_lowercase().contains(&format!("</{name}"));
    is_inline_markup(block.trim_start()) || (matches!(&*name, "script" | "style") && is_closed)
}
