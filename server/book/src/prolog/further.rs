//! The schemas that apply beside a document's first: other `<?xml-model?>`s, and Schematron.

use std::path::Path;
use std::sync::Arc;

use markup::{Diagnostic, Location, Source, Syntax};
use project::Loader;
use project::head::ModelKind;
use schema::{RelaxNg, schematron};

use super::choice::Reading;
use super::{Prolog, Role, relax_ng};

#[derive(Clone, Default)]
pub(crate) struct Further {
    /// Each with its title.
    pub grammars: Vec<(Arc<RelaxNg>, String)>,
    /// The files of Schematron that the document or the configuration names.
    pub rules: Vec<Arc<Source>>,
    /// The files of the first schema that have Schematron in them.
    pub embedded_rules: Vec<Arc<Source>>,
}

/// DocBook's own rules are built in.
fn is_docbooks_own(reference: &str) -> bool {
    RelaxNg::built_in_at(&reference.replace(".sch", ".rng")).is_some()
}

/// What cannot be read is reported among the prolog's diagnostics.
pub(super) fn read(reading: &Reading<'_>, prolog: &mut Prolog, loader: &mut Loader<'_>) -> Further {
    let &Reading { project, setup, source, .. } = reading;
    let mut further = Further::default();
    if matches!(reading.role, Role::Included | Role::Declarations) {
        return further;
    }
    let folder = project.folder_of(source.file);
    let place = |span| Location { file: source.file, span };
    let has_relax_ng = prolog.validator.is_some() && !prolog.dtd_validates;
    if has_relax_ng && setup.config.schema.is_none() {
        for href in reading.models(ModelKind::RelaxNg).skip(1) {
            match relax_ng::load(reading.cache, loader, href.of(&source.text), &folder, place(href))
            {
                Ok(grammar) => further.grammars.push(grammar),
                Err(diagnostic) => prolog.diagnostics.push(*diagnostic),
            }
        }
    }
    let mut named: Vec<(&str, &Path, Location)> = Vec::new();
    if prolog.syntax == Syntax::Xml {
        named.extend(
            reading
                .models(ModelKind::Schematron)
                .map(|href| (href.of(&source.text), &*folder, place(href))),
        );
    }
    // The project's rules are not meant for its other XML files.
    if let Some(top) = &setup.config_folder
        && prolog.validator.is_some()
    {
        named.extend(
            setup.config.schematron.0.iter().map(|name| (name.as_str(), top.as_path(), prolog.top)),
        );
    }
    for (reference, folder, place) in named.into_iter().filter(|it| !is_docbooks_own(it.0)) {
        match loader.open_declarations(reference, folder) {
            Ok(rules) => further.rules.push(rules),
            Err(unresolved) => {
                prolog.diagnostics.push(Diagnostic::new(unresolved.code, place, unresolved.message))
            }
        }
    }
    if has_relax_ng {
        let is_projects_own = |file: &Arc<Source>| {
            let path = project.files.real_path(file.file);
            files::has_extension(&path, &["rng", "rnc"]) && !project::is_system_path(&path)
        };
        let has_rules =
            |file: &Arc<Source>| schematron::NAMESPACES.iter().any(|uri| file.text.contains(uri));
        let is_named =
            |file: &Arc<Source>| further.rules.iter().any(|named| named.file == file.file);
        let files = prolog.declaration_files.iter().filter_map(|&file| project.files.current(file));
        further.embedded_rules = files
            .filter(|file| is_projects_own(file) && has_rules(file) && !is_named(file))
            .collect();
    }
    further
}
