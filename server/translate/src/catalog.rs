//! Finding the entry of a PO file for each unit of a book.

use book::Book;
use markup::Span;
use rustc_hash::FxHashMap;

use crate::content::{self, Content, Kind};
use crate::its::Rules;
use crate::po::Po;
use crate::units::{self, Habits, Unit};

/// The program that made a PO file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tool {
    Itstool,
    /// po4a, xml2pot or xml2po, which copy the source as it is written.
    Other,
}

pub(crate) struct Catalog<'a> {
    pub po: &'a Po,
    pub tool: Tool,
    exact: FxHashMap<(Option<&'a str>, &'a str), usize>,
    by_meaning: FxHashMap<String, usize>,
    /// The entries whose meaning depends on the book.
    with_entities: Vec<usize>,
    habits: Habits<'a>,
}

/// A unit, and the number of its entry.
pub(crate) type Paired<'a> = (Unit<'a>, Option<usize>);

fn tool(po: &Po) -> Tool {
    let is_of_other = |(_, entry)| {
        let names_element = |it: &str| it.starts_with(" type: ") || it.starts_with(" Tag: ");
        po.comments(entry, "#.").any(names_element)
            || po.comments(entry, "#:").any(|references| references.ends_with(')'))
            || entry.msgid().contains("<placeholder")
    };
    if po.messages().any(is_of_other) { Tool::Other } else { Tool::Itstool }
}

/// What is left of a message without white space, comments, and choices of spelling such as the
/// kind of quotes.
fn meaning(message: &str) -> String {
    fn push(out: &mut String, message: &str) {
        for token in Content::scan(message).tokens {
            match token.kind {
                Kind::Text | Kind::Entity => out.push_str(token.span.of(message)),
                Kind::Data(text) => out.push_str(text.of(message)),
                Kind::Character(c) => out.push(c),
                Kind::Start { name, mut attributes, is_empty } => {
                    out.extend(["\u{1}", name.of(message)]);
                    attributes.retain(|it| !it.name.of(message).starts_with("xmlns"));
                    attributes.sort_by_key(|it| it.name.of(message));
                    for attribute in attributes {
                        out.extend(["\u{2}", attribute.name.of(message), "="]);
                        push(out, attribute.value.of(message));
                    }
                    out.push_str(if is_empty { "\u{3}\u{4}" } else { "\u{3}" });
                }
                Kind::End => out.push('\u{4}'),
                Kind::Placeholder(_) => out.push('\u{5}'),
                Kind::Aside => {}
            }
        }
    }
    let mut out = String::new();
    push(&mut out, message);
    out.retain(|c| !c.is_whitespace());
    out
}

fn note_habits<'a>(id: &'a str, habits: &mut Habits<'a>) {
    let content = Content::scan(id);
    habits.inlines.extend(content.start_tags().map(|(name, _)| name.of(id)));
    let named = |(_, span): (_, Span)| span.of(id).split_once("type=\"")?.1.split('"').next();
    habits.holes.extend(content.placeholders().filter_map(named));
}

impl<'a> Catalog<'a> {
    pub fn new(po: &'a Po) -> Catalog<'a> {
        let mut catalog = Catalog {
            po,
            tool: tool(po),
            exact: FxHashMap::default(),
            by_meaning: FxHashMap::default(),
            with_entities: Vec::new(),
            habits: Habits::default(),
        };
        for (index, entry) in po.messages() {
            let id = entry.msgid();
            catalog.exact.entry((entry.msgctxt(), id)).or_insert(index);
            if catalog.tool == Tool::Other {
                note_habits(id, &mut catalog.habits);
            }
            let is_markup = || Content::scan(id).fault.is_none();
            if content::has_entities(id) && is_markup() {
                catalog.with_entities.push(index);
            } else if catalog.tool == Tool::Other && is_markup() {
                catalog.by_meaning.entry(meaning(id)).or_insert(index);
            }
        }
        catalog
    }

    pub fn pair<'b>(&self, book: &'b Book, rules: &Rules<'b>) -> Vec<Paired<'b>> {
        let in_book = |&index: &usize| {
            (meaning(&content::expanded(self.po.entries[index].msgid(), book)), index)
        };
        let by_expansion: FxHashMap<_, _> = self.with_entities.iter().rev().map(in_book).collect();
        let by_meaning = |id: &str| {
            if by_expansion.is_empty() && self.by_meaning.is_empty() {
                return None;
            }
            let meaning = meaning(id);
            by_expansion.get(&meaning).or(self.by_meaning.get(&meaning)).copied()
        };
        let units = match self.tool {
            Tool::Itstool => units::as_itstool_does(book, rules).units,
            Tool::Other => {
                units::as_catalog_shows(book, &self.habits, &|id| by_meaning(id).is_some())
            }
        };
        let pair = |unit: Unit<'b>| {
            let exact = self.exact.get(&(unit.context, &unit.id)).copied();
            let entry = exact.or_else(|| by_meaning(&unit.id));
            (unit, entry)
        };
        units.into_iter().map(pair).collect()
    }
}
