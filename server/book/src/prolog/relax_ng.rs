//! Finding and loading a document's RELAX NG schema.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Code, Diagnostic, FileId, Location};
use project::Loader;
use schema::RelaxNg;

use super::cache::PrologCache;

pub(super) const BUILT_IN_TITLE: &str = "DocBook 5.2";

/// The schema that `reference` names from `folder`, and its title. A missing file is reported at
/// `from`.
pub(super) fn load(
    cache: &PrologCache,
    loader: &mut Loader<'_>,
    reference: &str,
    folder: &Path,
    from: Location,
) -> Result<(Arc<RelaxNg>, String), Box<Diagnostic>> {
    let source =
        match (loader.open_declarations(reference, folder), RelaxNg::built_in_at(reference)) {
            (Ok(source), _) => source,
            (Err(_), Some(built_in)) => return Ok((built_in(), BUILT_IN_TITLE.to_owned())),
            (Err(unresolved), None) => {
                return Err(Box::new(Diagnostic::new(unresolved.code, from, unresolved.message)));
            }
        };
    let title = reference.rsplit('/').next().unwrap_or(reference).to_owned();
    let schema =
        cache.relax_ng(loader, source.file, |loader| compile(loader, source.file, &source.text));
    schema.map(|schema| (schema, title))
}

fn compile(
    loader: &mut Loader<'_>,
    file: FileId,
    text: &str,
) -> Result<Arc<RelaxNg>, Box<Diagnostic>> {
    let files = &loader.project.files;
    let mut is_out_of_reach = false;
    let mut read = |href: &str, base: &Path| -> Result<(PathBuf, String), String> {
        let found = loader.open_declarations(href, base.parent().unwrap_or(base));
        is_out_of_reach |= found
            .as_ref()
            .is_err_and(|it| matches!(it.code, Code::NotBuilt | Code::SchemaNotInstalled));
        found
            .map(|source| (files.path(source.file).to_path_buf(), source.text.clone()))
            .map_err(|unresolved| unresolved.message)
    };
    RelaxNg::load(&files.path(file), &mut read, text).map(Arc::new).map_err(|error| {
        let code = if error.not_installed || is_out_of_reach {
            Code::SchemaNotInstalled
        } else {
            Code::InvalidSchema
        };
        Box::new(Diagnostic::new(
            code,
            Location { file: files.id(&error.path), span: error.span },
            error.message,
        ))
    })
}
