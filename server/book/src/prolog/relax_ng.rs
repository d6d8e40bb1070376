//! Finding and loading a document's RELAX NG schema.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Code, Diagnostic, FileId, Location, Severity};
use schema::RelaxNg;

use project::Loader;

pub(super) const BUILT_IN_TITLE: &str = "DocBook 5.2";

/// The schema that `reference` names from `folder`, and its title. A missing file is reported at `from`.
pub(super) fn load(
    cache: &super::PrologCache,
    loader: &mut Loader<'_>,
    reference: &str,
    folder: &Path,
    from: Location,
) -> Result<(Arc<RelaxNg>, String), Box<Diagnostic>> {
    let found = loader.locate_uri(reference, folder).and_then(|file| loader.read(file, reference));
    let source = match found {
        Ok(source) => source,
        Err(_) if RelaxNg::is_official_address(reference) => {
            return Ok((RelaxNg::docbook(), BUILT_IN_TITLE.to_owned()));
        }
        Err(unresolved) => {
            let severity =
                if reference.contains("://") { Severity::Warning } else { Severity::Error };
            return Err(Box::new(
                Diagnostic::new(unresolved.code, from, unresolved.message).with_severity(severity),
            ));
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
    let mut read = |href: &str, base: &Path| -> Result<(PathBuf, String), String> {
        let found = loader
            .locate_uri(href, base.parent().unwrap_or(base))
            .and_then(|file| loader.read(file, href));
        found
            .map(|source| (files.path(source.file).to_path_buf(), source.text.clone()))
            .map_err(|unresolved| unresolved.message)
    };
    RelaxNg::load(&files.path(file), &mut read, text).map(Arc::new).map_err(|error| {
        let code = if error.not_installed { Code::SchemaNotInstalled } else { Code::InvalidSchema };
        Box::new(Diagnostic::new(
            code,
            Location { file: files.id(&error.path), span: error.span },
            error.message,
        ))
    })
}
