//! What is wrong with a set-up, and above all with its catalogs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Code, Diagnostic, Encoding, Location, Source, Syntax};

use super::{Origin, Setup};
use crate::project::Project;

/// A chain of catalogs is checked for faults this far.
const MAX_CATALOGS: usize = 500;

#[derive(Default)]
pub(super) struct CatalogFaults {
    pub diagnostics: Vec<Diagnostic>,
    pub notices: Vec<(Code, String)>,
    /// Of the system's catalogs. The set-up keeps the texts of the others.
    sources: Vec<Arc<Source>>,
    seen: Vec<PathBuf>,
}

/// The texts that these diagnostics refer to, which must stay in memory.
pub(super) fn sources_of(project: &Project, diagnostics: &[Diagnostic]) -> Vec<Arc<Source>> {
    let text = |it: &Diagnostic| project.files.load(it.location.file, Encoding::DETECT).ok();
    diagnostics.iter().filter_map(text).collect()
}

impl Setup {
    /// The faults that concern a document of this syntax. Those with no file of their own are at
    /// `top`.
    pub fn faults(&self, project: &Project, syntax: Syntax, top: Location) -> Vec<Diagnostic> {
        let known = if syntax == Syntax::Xml { &self.xml_faults } else { &self.sgml_faults };
        let system = known.get_or_init(|| {
            let mut faults = self.check_catalogs(project, |it| it == Origin::System(syntax));
            faults.sources = sources_of(project, &faults.diagnostics);
            faults
        });
        let notices = self.notices.iter().chain(&system.notices);
        let at_top = notices.map(|(code, message)| Diagnostic::new(*code, top, message));
        self.diagnostics.iter().chain(&system.diagnostics).cloned().chain(at_top).collect()
    }

    pub(super) fn check_catalogs(
        &self,
        project: &Project,
        is_wanted: impl Fn(Origin) -> bool,
    ) -> CatalogFaults {
        let mut faults = CatalogFaults::default();
        for (path, origin) in &self.catalogs {
            if is_wanted(*origin) {
                self.check_catalog(project, path, *origin, &mut faults);
            } else if !matches!(origin, Origin::System(_)) {
                faults.seen.push(path.clone());
            }
        }
        faults
    }

    /// The system's own tree of catalogs is large, so only its top is checked.
    fn check_catalog(
        &self,
        project: &Project,
        path: &Path,
        origin: Origin,
        faults: &mut CatalogFaults,
    ) {
        if faults.seen.iter().any(|known| known == path) || faults.seen.len() > MAX_CATALOGS {
            return;
        }
        faults.seen.push(path.to_owned());
        let Some(catalog) = self.catalog(project, path, origin) else {
            let message = format!("the catalog `{}` is missing or cannot be read", path.display());
            return faults.notices.push((Code::BrokenCatalog, message));
        };
        faults.diagnostics.extend(catalog.fault.clone());
        if !matches!(origin, Origin::System(_)) {
            for next in catalog.references() {
                self.check_catalog(project, &next, origin, faults);
            }
        }
    }
}
