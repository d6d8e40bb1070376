//! The declarations that come before a document's own: a profile's switches, and what the
//! `entities` setting names.

use std::sync::Arc;

use markup::{Code, Diagnostic, Location, Source};
use project::{Loader, Setup, listed_entities};
use schema::dtd::{DtdParser, Entity};

/// The entity files of the configuration, but for `source` itself. One that cannot be read is
/// reported at its start.
pub(super) fn open_files(
    loader: &mut Loader<'_>,
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Arc<Source>> {
    let setup = loader.setup;
    let Some(folder) = &setup.config_folder else { return Vec::new() };
    let mut files = Vec::new();
    for name in &setup.config.entities.files {
        match loader.open_declarations(name, folder) {
            Ok(file) if file.file == source.file => {}
            Ok(file) => files.push(file),
            Err(unresolved) if unresolved.code == Code::NotBuilt => {}
            Err(_) => {
                let message =
                    format!("`{name}`, which the `entities` setting names, cannot be read");
                diagnostics.push(Diagnostic::new(
                    Code::BrokenConfiguration,
                    Location::new(source.file, 0, 0),
                    message,
                ));
            }
        }
    }
    files
}

pub(super) fn declare(parser: &mut DtdParser<'_>, setup: &Setup, files: Vec<Arc<Source>>) {
    for (name, value) in setup.profile.iter().flat_map(|(_, profile)| &profile.entities) {
        parser.switch(name, value);
    }
    for (name, value) in &setup.config.entities.values {
        match name.strip_prefix('%') {
            Some(parameter) => parser.switch(parameter.trim_start(), value),
            None => parser.inject(Arc::new(Entity::with_text(name, value, None))),
        }
    }
    for file in files {
        match listed_entities(&file) {
            Some(entities) => entities.into_iter().for_each(|entity| parser.inject(entity)),
            None => parser.file(file),
        }
    }
}
