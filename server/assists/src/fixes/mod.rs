//! Quick fixes. Each module proposes what may have been meant, the likeliest first.

mod add_attribute;
mod add_child;
mod close_element;
mod create_file;
mod declare_entity;
mod declare_prefix;
mod escape;
mod foreign_markup;
mod long_row;
mod match_tags;
mod mend_quotes;
mod mend_tag;
mod nearest;
mod pasted_listing;
mod remove;
mod replace_character;
mod unique_id;
mod wrap_media;
mod wrap_stray;

use book::Book;
use markup::{Code, Diagnostic};

use crate::action::Action;
use crate::site::Site;
use crate::trial::Trial;

type Proposer = fn(&Site<'_>, &Diagnostic) -> Option<Vec<Action>>;

fn proposers(code: Code) -> &'static [Proposer] {
    match code {
        Code::UnclosedElement => &[close_element::propose, remove::tags, escape::tag],
        Code::MismatchedEndTag => &[match_tags::mismatched, remove::end_tag],
        Code::StrayEndTag => &[remove::end_tag, match_tags::stray],
        Code::MissingStartTag => &[match_tags::missing],
        Code::MalformedTag => &[mend_tag::propose, escape::tag],
        Code::MissingQuote => &[mend_quotes::propose],
        Code::UnescapedCharacter | Code::MalformedMarkup => &[escape::delimiter],
        Code::MalformedReference => &[escape::reference],
        Code::IllegalCharacter | Code::NonSgmlCharacter => &[replace_character::propose],
        Code::Namespace => &[nearest::suggestion, declare_prefix::propose, foreign_markup::propose],
        Code::UnknownElement => {
            &[foreign_markup::propose, nearest::element, escape::tag, remove::tags]
        }
        Code::MisplacedElement => &[
            nearest::section_level,
            wrap_media::propose,
            wrap_stray::propose,
            add_child::finish_parent,
            remove::tags,
        ],
        Code::MisplacedText => &[wrap_stray::propose],
        Code::MissingElement => {
            &[wrap_media::propose, wrap_stray::propose, add_child::propose, add_attribute::propose]
        }
        Code::UnknownAttribute => &[foreign_markup::propose, nearest::attribute, remove::attribute],
        Code::DuplicateAttribute => &[remove::attribute],
        Code::MissingAttribute => &[foreign_markup::propose, add_attribute::propose],
        Code::InvalidValue => {
            &[nearest::fragment, foreign_markup::propose, nearest::value, remove::attribute]
        }
        Code::UndefinedEntity => &[nearest::entity, declare_entity::propose, escape::reference],
        Code::DuplicateId => &[unique_id::propose, remove::attribute],
        Code::DanglingLink => {
            &[nearest::fragment, foreign_markup::propose, nearest::id, remove::link]
        }
        Code::MissingFile => &[nearest::file, create_file::propose],
        Code::MissingImage => &[nearest::file],
        Code::TableColumns => &[nearest::suggestion, long_row::propose],
        _ => &[],
    }
}

/// The fixes for one of the book's diagnostics. Each removes it and adds no error. One that
/// deletes what the author wrote is never the first.
pub fn fixes(book: &Book, diagnostic: &Diagnostic) -> Vec<Action> {
    let Some(site) = Site::new(book, diagnostic.location) else { return Vec::new() };
    let trial = Trial::new(book);
    let mut proposers = proposers(diagnostic.code).to_vec();
    let rank = if pasted_listing::has_several_faults(&site) { 0 } else { proposers.len() };
    proposers.insert(rank, pasted_listing::propose);
    let mut proposals: Vec<_> =
        proposers.iter().filter_map(|propose| propose(&site, diagnostic)).flatten().collect();
    proposals.sort_by_key(|action| action.loses_content);
    let mut offered = Vec::<Action>::new();
    for mut action in proposals {
        let is_duplicate =
            offered.iter().any(|known| known.title == action.title || known.edits == action.edits);
        let would_lead_to_loss = action.loses_content && offered.is_empty();
        if !is_duplicate && !would_lead_to_loss && trial.mends(&action, diagnostic) {
            action.preferred &= offered.is_empty();
            offered.push(action);
        }
    }
    offered
}
