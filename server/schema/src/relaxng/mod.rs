//! RELAX NG. Section numbers are those of the OASIS specification of 3 December 2001.
//!
//! `syntax` reads either syntax, `include` gathers the files, and `simplify` makes one [`Grammar`]
//! of them, which `restrictions` checks. `derive` and `attributes` then validate by James Clark's
//! derivatives, and remember each.

mod attributes;
mod datatype;
mod derive;
mod error;
mod grammar;
mod include;
mod names;
mod pattern;
mod restrictions;
mod simplify;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod validator;
mod values;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard};

use smol_str::SmolStr;

pub use error::SchemaError;
pub(crate) use syntax::annotations::Annotations;

use derive::Derivatives;
use grammar::Grammar;
use include::Files;
use names::Alphabet;

/// Gives the path and text of the file that an `href` names, from the file that holds it, or says
/// why not.
pub type ReadSchema<'a> = dyn FnMut(&str, &Path) -> Result<(PathBuf, String), String> + 'a;

/// A compiled RELAX NG schema.
pub struct RelaxNg {
    elements: Alphabet,
    attributes: Alphabet,
    /// Whether an element may have the symbol of that number.
    defined: Vec<bool>,
    derivatives: Mutex<Derivatives>,
}

impl RelaxNg {
    /// Compiles `text`, which came from `path` and is in the XML or the compact syntax.
    pub fn load(
        path: &Path,
        read: &mut ReadSchema<'_>,
        text: &str,
    ) -> Result<RelaxNg, SchemaError> {
        let mut files = Files::new(read);
        let compiled = files.gather(path, text).and_then(|tree| {
            let schema = RelaxNg::new(simplify::simplify(&tree)?, &files.prefixes);
            restrictions::check(&schema.lock().grammar, &schema.elements, &schema.attributes)?;
            Ok(schema)
        });
        compiled.map_err(|fault| files.locate(fault))
    }

    /// DocBook 5.2.1, without XInclude's elements.
    pub fn docbook() -> Arc<RelaxNg> {
        static DOCBOOK: LazyLock<Arc<RelaxNg>> = LazyLock::new(|| {
            let grammar = table::read(table::DOCBOOK).expect("the built-in table is well formed");
            Arc::new(RelaxNg::new(grammar, &[]))
        });
        DOCBOOK.clone()
    }

    /// DocBook 5.2.1 with the elements of its assemblies, so that it serves an assembly and its
    /// modules alike.
    pub fn assembly() -> Arc<RelaxNg> {
        static ASSEMBLY: LazyLock<Arc<RelaxNg>> = LazyLock::new(|| {
            let grammar = table::read(table::ASSEMBLY).expect("the built-in table is well formed");
            Arc::new(RelaxNg::new(grammar, &[]))
        });
        ASSEMBLY.clone()
    }

    /// What gives the built-in schema that has this official address.
    pub fn built_in_at(reference: &str) -> Option<fn() -> Arc<RelaxNg>> {
        let as_docbook = reference
            .replace("/assemblyxi.rn", "/docbook.rn")
            .replace("/assembly.rn", "/docbook.rn");
        let built_in = if as_docbook == reference { RelaxNg::docbook } else { RelaxNg::assembly };
        RelaxNg::is_official_address(&as_docbook).then_some(built_in)
    }

    /// Whether a reference names DocBook 5's own schema at one of its official addresses.
    pub fn is_official_address(reference: &str) -> bool {
        let (folder, file) = reference.rsplit_once('/').unwrap_or_default();
        let is_official_site =
            folder.contains("docbook.org/") || folder.contains("oasis-open.org/docbook");
        is_official_site
            && matches!(file, "docbook.rng" | "docbook.rnc" | "docbookxi.rng" | "docbookxi.rnc")
    }

    /// The schema in the form of a built-in table, without its header line.
    pub fn to_table(&self) -> String {
        table::write(&self.lock().grammar.pruned())
    }

    fn new(grammar: Grammar, prefixes: &[(SmolStr, SmolStr)]) -> RelaxNg {
        let elements = Alphabet::of_elements(
            grammar.definitions.iter().map(|definition| &definition.name),
            prefixes,
        );
        let attributes = Alphabet::of_attributes(grammar.patterns.attribute_names(), prefixes);
        let derivatives = Derivatives::new(grammar, &elements);
        let defined =
            derivatives.definitions_of.iter().map(|definitions| !definitions.is_empty()).collect();
        RelaxNg { elements, attributes, defined, derivatives: Mutex::new(derivatives) }
    }

    fn lock(&self) -> MutexGuard<'_, Derivatives> {
        // A result is stored only once it is whole, so a panic elsewhere leaves nothing half done.
        markup::sync::lock(&self.derivatives)
    }
}
