//! Markup that was converted from HTML or Markdown, rewritten as the file writes its own.

use book::{Dialect, Node};
use markup::{Location, chars};
use vocabulary::Trait;

use super::draft::{Draft, Flow, encodable, escaped};
use super::placement::holder;
use super::{Refusal, link};
use crate::site::Site;

const TITLE: &str = "Paste as DocBook";
const ALSO_IN_HTML: &[&str] = &[
    "address",
    "blockquote",
    "caption",
    "code",
    "colgroup",
    "figure",
    "label",
    "link",
    "option",
    "section",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "title",
    "tr",
];
/// The spaces of one step of indentation in the markup that is given.
const GIVEN_STEP: usize = 2;

/// What a converter must know of the place that it writes for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Surroundings {
    /// The N of the `sectN` that a new subsection would be. `None` where it would be a `section`.
    pub section_level: Option<usize>,
    pub xlink_prefix: Option<String>,
    /// In a listing, where text is only text.
    pub is_verbatim: bool,
}

pub fn surroundings(book: &book::Book, selection: Location) -> Surroundings {
    let Some(site) = Site::new(book, selection) else { return Surroundings::default() };
    let level_of = |element: Node<'_>| element.name().strip_prefix("sect")?.parse::<usize>().ok();
    let mut around = std::iter::successors(holder(&site), |element| element.parent());
    let section_level = match around.find(|element| element.has_trait(Trait::Section)) {
        Some(section) => level_of(section).map(|level| level + 1),
        None => {
            book.all_elements().find(|other| other.has_trait(Trait::Section)).and_then(level_of)
        }
    };
    let is_verbatim = site.is_verbatim_at(site.start);
    Surroundings { section_level, xlink_prefix: link::xlink_prefix(&site), is_verbatim }
}

/// Whether a text is markup with tags of the book's own, which a reader of Markdown would drop.
pub fn is_docbook(book: &book::Book, text: &str) -> bool {
    let is_own = |tag: &str| {
        let name = tag[..chars::name_end(tag, 0)].to_ascii_lowercase();
        !ALSO_IN_HTML.contains(&name.as_str()) && book.element_named(&name).is_some()
    };
    text.trim_start().starts_with('<') && text.split("</").skip(1).any(is_own)
}

pub(super) fn text<'a>(site: &'a Site<'a>, text: &str) -> Vec<Draft<'a>> {
    let mut draft = Draft::new(site, TITLE, Flow::Inline);
    draft.markup(escaped(site, &text.replace("\r\n", "\n")));
    vec![draft]
}

pub(super) fn inlines<'a>(site: &'a Site<'a>, xml: &str) -> Result<Vec<Draft<'a>>, Refusal> {
    let paragraph = draft(site, &format!("<para>{xml}</para>"), Flow::Block)?;
    Ok(vec![draft(site, xml, Flow::Inline)?, paragraph])
}

pub(super) fn draft<'a>(site: &'a Site<'a>, xml: &str, flow: Flow) -> Result<Draft<'a>, Refusal> {
    if site.book.dialect() == Dialect::LinuxDoc {
        return Err(Refusal::NotDocBook);
    }
    let mut draft = Draft::new(site, TITLE, flow);
    let mut open_verbatim = 0_usize;
    let mut rest = xml;
    while !rest.is_empty() {
        let (text, from_tag) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
        if open_verbatim > 0 {
            draft.markup(encodable(site, text));
        } else {
            write_lines(site, &mut draft, text);
        }
        let (tag, after) = from_tag.split_at(tag_length(from_tag));
        let name_start = if tag.starts_with("</") { 2 } else { tag.len().min(1) };
        let name_end = chars::name_end(tag, name_start);
        let name = &tag[name_start..name_end];
        let is_empty = tag.ends_with("/>");
        if matches!(name, "programlisting" | "literallayout" | "screen") && !is_empty {
            let is_end = name_start == 2;
            open_verbatim =
                if is_end { open_verbatim.saturating_sub(1) } else { open_verbatim + 1 };
        }
        draft.markup(&tag[..name_start]).markup(site.cased(name));
        draft.markup(encodable(site, &tag[name_end..]));
        rest = after;
    }
    Ok(draft)
}

/// Up to the first `>` that is in no attribute's value.
fn tag_length(text: &str) -> usize {
    let mut is_quoted = false;
    let ends_tag = |c: char| {
        is_quoted ^= c == '"';
        c == '>' && !is_quoted
    };
    text.find(ends_tag).map_or(text.len(), |at| at + 1)
}

fn write_lines(site: &Site<'_>, draft: &mut Draft<'_>, text: &str) {
    let mut lines = text.split('\n');
    draft.markup(encodable(site, lines.next().unwrap_or_default()));
    for line in lines {
        let content = line.trim_start_matches(' ');
        match draft.flow {
            Flow::Block => draft.line((line.len() - content.len()) / GIVEN_STEP),
            Flow::Inline => draft.markup(" "),
        };
        draft.markup(encodable(site, content));
    }
}
