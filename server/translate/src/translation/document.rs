//! The translated document, without the messages that would break it.

use std::path::Path;
use std::sync::Arc;

use book::Book;
use markup::{Code, Diagnostic, Severity};
use rustc_hash::FxHashSet;

use super::Translation;
use crate::catalog::Catalog;
use crate::its::{RuleFile, Rules};
use crate::language;
use crate::merge::{self, Counts, Plan, Untranslated, Written};
use crate::po::Po;

#[derive(Default)]
#[non_exhaustive]
pub struct MergeOptions<'a> {
    /// A locale or a language tag, in place of the PO file's.
    pub language: Option<&'a str>,
    pub rules: &'a [RuleFile],
    /// Where the result will be, if that is known.
    pub folder: Option<&'a Path>,
}

#[non_exhaustive]
pub struct Merged {
    pub xml: String,
    pub counts: Counts,
    /// Why each broken message is not used.
    pub errors: Vec<Diagnostic>,
}

/// A book in translation, as one document. A message that is fuzzy, missing, or has an error in its
/// context stays as it is in the source.
pub fn merge(po: Po, book: &Arc<Book>, options: &MergeOptions<'_>) -> Merged {
    let translation =
        Translation::with_rules(Arc::new(po), std::slice::from_ref(book), options.rules, None);
    let po = translation.po();
    let homes = translation.homes();
    let mut errors = translation.faults();
    errors.retain(|(entry, it)| {
        homes[*entry].is_some() && it.severity == Severity::Error && it.code != Code::MalformedPo
    });
    let (rejected, mut errors): (FxHashSet<_>, Vec<_>) = errors.into_iter().unzip();
    errors.sort_unstable();
    errors.dedup_by(|a, b| a.location == b.location && a.message == b.message);

    let given = options.language.map(|it| language::tag(it).unwrap_or_else(|| it.to_owned()));
    let language = given.or_else(|| language::of(po, &book.path(po.source().file)));
    let plan = Plan {
        language: language.as_deref(),
        untranslated: Untranslated::Plain,
        rejected: &rejected,
    };
    let Written { xml, counts, .. } =
        merge::write(book, &Rules::new(book, options.rules), &Catalog::new(po), &plan);
    let xml = match options.folder {
        Some(folder) => merge::with_paths_from(folder, &xml, book),
        None => xml,
    };
    Merged { xml, counts, errors }
}
