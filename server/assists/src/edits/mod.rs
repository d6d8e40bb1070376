//! Structural edits. They are asked for at every move of the cursor, so each looks only around it.

mod change_element;
mod extract_section;
mod fit;
mod generate_id;
mod insert_table;
mod join;
mod list;
mod reorder;
mod section_level;
mod split;
mod table_cells;
mod unwrap;
mod use_entity;
mod wrap;

use std::fmt;

use book::{Book, Node};
use markup::Location;
use vocabulary::Trait;

pub use change_element::{change_choices, change_element};
pub use insert_table::{NewTable, insert_table};
pub use wrap::{wrap, wrap_choices};

use crate::action::{Action, ActionKind};
use crate::site::Site;
use crate::trial::Trial;

type Proposer = fn(&Site<'_>) -> Option<Vec<Action>>;

/// How many elements, from the innermost outwards, are searched for a title.
const MAX_DEPTH_IN_TITLE: usize = 4;

const PROPOSERS: &[Proposer] = &[
    use_entity::propose,
    wrap::propose,
    list::from_paragraphs,
    generate_id::propose,
    section_level::promote,
    section_level::demote,
    extract_section::propose,
    change_element::propose,
    list::to_paragraphs,
    split::propose,
    join::propose,
    reorder::propose,
    unwrap::propose,
    table_cells::propose,
    insert_table::propose,
];

/// The edits that need no argument, for a selection or a cursor. None of them adds an error.
pub fn structural_edits(book: &Book, range: Location) -> Vec<Action> {
    let mut actions = structural_offers(book, range);
    actions.retain(|action| action.disabled.is_none());
    actions
}

/// As [`structural_edits`], and also those that a writer would look for here but that are
/// [disabled](Action::disabled).
pub fn structural_offers(book: &Book, range: Location) -> Vec<Action> {
    if !book.has_content_in(range.file) {
        return Vec::new();
    }
    let Some(site) = Site::new(book, range) else {
        return Vec::new();
    };
    let trial = Trial::new(book);
    let tried = |action: Action| {
        if action.disabled.is_some() || trial.allows(&action) {
            return Some(action);
        }
        let is_missed = action.kind == ActionKind::Extract || action.loses_content;
        is_missed.then(|| action.disabled(Refusal::AddsError))
    };
    PROPOSERS.iter().filter_map(|propose| propose(&site)).flatten().filter_map(tried).collect()
}

/// The siblings that the selection touches, from the first paragraph on, if they are all elements.
fn selected_paragraphs<'a>(site: &Site<'a>) -> Option<Vec<Node<'a>>> {
    let start = markup::chars::skip_space(site.text(), site.start);
    let end = site.back_over_space(site.end);
    let mut around = std::iter::successors(site.element_at(start), |element| element.parent());
    let first = around.find(|element| element.has_trait(Trait::Paragraph))?;
    if !site.is_written(first) {
        return None;
    }
    let later = std::iter::successors(site.next_element(first), |&it| site.next_element(it));
    let mut touched = vec![first];
    touched.extend(later.take_while(|&sibling| site.range_start(sibling) < end));
    (end <= site.range_of(*touched.last()?).end).then_some(touched)
}

/// The element in whose start tag or title the cursor is.
fn titled_element<'a>(site: &Site<'a>) -> Option<Node<'a>> {
    let inner = site.book.element_at(site.file, site.start)?;
    let title = [inner]
        .into_iter()
        .chain(inner.ancestors())
        .take(MAX_DEPTH_IN_TITLE)
        .find(|node| node.has_trait(Trait::Title));
    let owner = title.and_then(|title| title.ancestors().find(|outer| !outer.is_info()));
    owner.or_else(|| site.tag_owner()).filter(|&element| site.is_written(element))
}

/// Why an edit cannot be carried out.
enum Refusal<'a> {
    AddsError,
    NoPlaceForTable,
    TableSize,
    PartialSelection,
    CannotWrapIn(&'a str),
    CannotChangeTo(&'a str),
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::AddsError => out.write_str("the book would get an error"),
            Refusal::NoPlaceForTable => out.write_str("a table is not allowed here"),
            Refusal::TableSize => write!(
                out,
                "a table must have 1 to {} rows, and 1 to {} columns",
                insert_table::MAX_ROWS,
                insert_table::MAX_COLUMNS
            ),
            Refusal::PartialSelection => {
                out.write_str("the selection must hold whole elements and text")
            }
            Refusal::CannotWrapIn(name) => {
                write!(out, "`<{name}>` is not allowed around this selection")
            }
            Refusal::CannotChangeTo(name) => write!(out, "this element cannot become `<{name}>`"),
        }
    }
}
