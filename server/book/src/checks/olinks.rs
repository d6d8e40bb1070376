//! Every olink has a target. No validator checks that, and what a `targetdoc` means is a guess.

use markup::wording::excerpt;
use markup::{Code, Diagnostic, Location};
use project::{Ids, Targets};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::book::Book;
use crate::tree::Node;

/// Past this many in one document the cause is not spelling.
const MAX_SUGGESTIONS: usize = 8;

type Name<'a> = (&'a str, Location);

pub(super) fn check(book: &Book, out: &mut Vec<Diagnostic>) {
    if !book.has_olinks() {
        return;
    }
    let Some(ids) = book.other_documents() else { return };
    let mut by_document: FxHashMap<&str, (Location, Vec<Name<'_>>)> = FxHashMap::default();
    for link in book.olink_elements().filter_map(Node::olink) {
        match link.document.filter(|(name, _)| !book.is_own_document(name)) {
            Some((name, first)) => {
                by_document.entry(name).or_insert((first, Vec::new())).1.extend(link.pointer)
            }
            None => out.extend(link.pointer.and_then(|pointer| check_own(book, pointer))),
        }
    }
    for (name, (first, pointers)) in by_document {
        match ids.document(name).map(|document| document.main) {
            Some(Some(main)) => {
                check_pointers(book, &ids, name, &ids.targets(main), &pointers, out)
            }
            Some(None) => {}
            None => out.push(unknown_document(&ids, (name, first))),
        }
    }
}

fn check_own(book: &Book, (id, place): Name<'_>) -> Option<Diagnostic> {
    let is_dangling = book.element_by_id(id).is_none() && !book.is_alone();
    let message = format!("no element of this book has the id `{}`", excerpt(id));
    is_dangling.then(|| Diagnostic::new(Code::DanglingOlink, place, message))
}

fn check_pointers(
    book: &Book,
    ids: &Ids,
    document: &str,
    targets: &Targets<'_>,
    pointers: &[Name<'_>],
    out: &mut Vec<Diagnostic>,
) {
    let known = || targets.definitions().map(|(_, it)| it.id.as_str());
    let defined: FxHashSet<_> = known().map(|id| book.index.key(id)).collect();
    let may_be_defined = |id: &str| {
        defined.contains(&book.index.key(id))
            || (targets.is_incomplete && !ids.definitions_of(id).is_empty())
    };
    for (count, (id, place)) in pointers.iter().filter(|(id, _)| !may_be_defined(id)).enumerate() {
        let near = if count < MAX_SUGGESTIONS { markup::nearest(id, known()) } else { None };
        let message =
            format!("`{}` has no element with the id `{}`", excerpt(document), excerpt(id));
        out.push(Diagnostic::new(Code::DanglingOlink, *place, message).with_suggestion(near));
    }
}

/// Said once for each name.
fn unknown_document(ids: &Ids, (name, place): Name<'_>) -> Diagnostic {
    let names = ids.document_names();
    let near = markup::nearest(name, names.iter().map(String::as_str));
    let message = format!("no book or target database here has a document `{}`", excerpt(name));
    Diagnostic::new(Code::DanglingOlink, place, message).with_suggestion(near)
}
