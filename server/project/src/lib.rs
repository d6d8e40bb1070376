//! Where a document's files are, and whether they may be read: configuration, catalogs, stand-ins,
//! the survey of a repository, and the sandbox. This crate knows nothing of trees and books.

mod baseline;
mod catalog;
mod conditions;
pub mod config;
mod daps;
pub mod head;
mod loading;
mod options;
mod parsed;
mod project;
mod sandbox;
mod search;
mod setup;
mod shape;
mod survey;
mod system;

pub use baseline::{Baseline, BaselineError};
pub use conditions::Conditions;
pub use config::EFFECTIVITY;
pub use daps::Build;
pub use loading::{
    Detour, DetourKind, Evidence, IMAGE_EXTENSIONS, Loader, SpareEntities, has_placeholder,
    is_entity_list, is_template, listed_entities, unreadable,
};
pub use options::{BaselineChoice, Options};
pub use project::Project;
pub use sandbox::{Sandbox, forbidden, is_system_path};
pub use search::{Search, main_files, parent_document};
pub use setup::{Origin, Setup, SetupKey, Setups};
pub use shape::{Shape, first_entity_used};
pub use survey::{Definition, Document, Ids, Mention, Targets, id_mentions, olink_mentions};
