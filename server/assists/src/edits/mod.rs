//! Structural edits. They are asked for at every move of the cursor, so each looks only around it.

mod change_element;
mod extract_section;
mod fit;
mod generate_id;
mod section_level;
mod split;
mod unwrap;
mod use_entity;
mod wrap;

use std::fmt;

use book::{Book, Node};
use markup::Location;
use vocabulary::Trait;

pub use change_element::{change_choices, change_element};
pub use wrap::{wrap, wrap_choices};

use crate::action::Action;
use crate::site::Site;
use crate::trial::Trial;

type Proposer = fn(&Site<'_>) -> Option<Vec<Action>>;

/// How many elements, from the innermost outwards, are searched for a title.
const MAX_DEPTH_IN_TITLE: usize = 4;

const PROPOSERS: [Proposer; 9] = [
    use_entity::propose,
    wrap::propose,
    generate_id::propose,
    section_level::promote,
    section_level::demote,
    extract_section::propose,
    change_element::propose,
    split::propose,
    unwrap::propose,
];

/// The edits that need no argument, for a selection or a cursor. None of them adds an error.
pub fn structural_edits(book: &Book, range: Location) -> Vec<Action> {
    if !book.has_content_in(range.file) {
        return Vec::new();
    }
    let Some(site) = Site::new(book, range) else {
        return Vec::new();
    };
    let trial = Trial::new(book);
    PROPOSERS
        .iter()
        .filter_map(|propose| propose(&site))
        .flatten()
        .filter(|action| trial.allows(action))
        .collect()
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

/// Why a command that names an element cannot be carried out.
enum Refusal<'a> {
    PartialSelection,
    CannotWrapIn(&'a str),
    CannotChangeTo(&'a str),
}

impl fmt::Display for Refusal<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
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
