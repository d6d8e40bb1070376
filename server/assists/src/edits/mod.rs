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

use book::{Book, Node};
use markup::Location;

pub use change_element::{change_choices, change_element};
pub use wrap::{wrap, wrap_choices};

use crate::action::Action;
use crate::site::Site;
use crate::trial::Trial;

type Proposer = fn(&Site<'_>) -> Option<Vec<Action>>;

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
    let Some(site) = Site::new(book, range).filter(|_| book.has_content_in(range.file)) else {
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
        .take(4)
        .find(|n| n.is("title") || n.is("heading"));
    let owner = title.and_then(|title| title.ancestors().find(|outer| !outer.is_info()));
    owner.or_else(|| site.tag_owner()).filter(|&element| site.is_written(element))
}

/// The action, or why not, for a command that names an element.
fn chosen(book: &Book, action: Option<Action>, refusal: String) -> Result<Action, String> {
    action.filter(|action| Trial::new(book).allows(action)).ok_or(refusal)
}
