//! Quick fixes, structural edits and templates, as plain functions from a [`book::Book`] to edits.
//!
//! A fix or an edit only proposes. Each proposal is then tried on a copy of the book, and is
//! offered only if it adds no error, so no proposal has to foresee all that a schema may forbid.
//! The one exception is `Action::valid_by_construction`.

mod action;
mod declaration;
mod edits;
mod fixes;
mod ids;
mod layout;
mod moved_files;
pub mod paste;
#[cfg(test)]
mod property;
mod site;
mod skeleton;
mod table;
mod templates;
#[cfg(test)]
mod testing;
mod trial;

pub use action::{Action, ActionKind};
pub use edits::{NewTable, insert_table, structural_edits, structural_offers};
pub use edits::{change_choices, change_element, wrap, wrap_choices};
pub use fixes::fixes;
pub use moved_files::update_references;
pub use templates::{Template, templates};
