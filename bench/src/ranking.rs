//! How often completion has the right name among its first five.
//!
//! A real element or entity reference is cut out of a file, all but its `<` or `&`, and completion is
//! asked there.

use std::ops::Range;

use crate::editor::Editor;

const SHOWN: usize = 5;
/// How many elements, and how many references, are hidden in each file. They are evenly spread.
const PLACES_PER_FILE: usize = 40;

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub hits: usize,
    pub tries: usize,
}

/// A name, and all the text that goes with it.
type Place = (String, Range<usize>);

fn name_at(text: &str, at: usize) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || "-_.:".contains(c);
    let rest = &text[at..];
    &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())]
}

/// The elements that have both tags or are empty, the outermost aside, and the entity references.
pub fn places(text: &str) -> (Vec<Place>, Vec<Place>) {
    const SKIPPED: [(&str, &str); 4] = [("<!--", "-->"), ("<![", "]]>"), ("<!", ">"), ("<?", ">")];
    let mut elements = Vec::new();
    let mut entities = Vec::new();
    let mut open: Vec<(&str, usize)> = Vec::new();
    let mut at = 0;
    while let Some(length) = text[at..].find(['<', '&']) {
        let start = at + length;
        let rest = &text[start..];
        let past =
            |closer: &str| rest.find(closer).map_or(text.len(), |it| start + it + closer.len());
        let name = name_at(text, start + if rest.starts_with("</") { 2 } else { 1 });
        at = start + 1;
        if let Some((_, closer)) = SKIPPED.iter().find(|(opener, _)| rest.starts_with(opener)) {
            at = past(closer);
        } else if name.is_empty() {
            continue;
        } else if rest.starts_with('&') {
            if rest[1 + name.len()..].starts_with(';') && !open.is_empty() {
                entities.push((name.to_owned(), start..past(";")));
            }
        } else if rest.starts_with("</") {
            let Some(depth) = open.iter().rposition(|(it, _)| it.eq_ignore_ascii_case(name)) else {
                continue;
            };
            elements.extend((depth > 0).then(|| (name.to_owned(), open[depth].1..past(">"))));
            open.truncate(depth);
        } else {
            at = past(">");
            if text[..at].ends_with("/>") {
                elements.push((name.to_owned(), start..at));
            } else {
                open.push((name, start));
            }
        }
    }
    (elements, entities)
}

impl Score {
    pub fn try_places(&mut self, editor: &mut Editor<'_>, places: &[Place]) {
        for (name, range) in places.iter().step_by(places.len().div_ceil(PLACES_PER_FILE).max(1)) {
            let cursor = range.start + 1;
            let hidden = editor.text()[cursor..range.end].to_owned();
            editor.edit(cursor..range.end, "");
            let answer = editor.request("textDocument/completion", editor.place(cursor));
            let labels = answer["items"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|it| it["label"].as_str());
            self.hits +=
                usize::from(labels.take(SHOWN).any(|label| label.eq_ignore_ascii_case(name)));
            self.tries += 1;
            editor.edit(cursor..cursor, &hidden);
        }
    }
}
