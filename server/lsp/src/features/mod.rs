//! The handlers, a file for each feature. They convert to and from the protocol's types, and
//! compute nothing.

pub mod annotations;
pub mod assists;
pub mod capabilities;
pub mod code_actions;
pub mod commands;
pub mod completion;
pub mod configuration;
pub mod editing_commands;
pub mod export;
pub mod file_renames;
pub mod formatting;
pub mod hover;
pub mod lifecycle;
pub mod main_files;
pub mod navigation;
pub mod paste;
pub mod preview;
pub mod ranges;
pub mod rename;
pub mod semantic_tokens;
pub mod symbols;
pub mod sync;
pub mod tags;
pub mod translation;
