//! Every id is defined once, and every link has a target.

use std::cell::LazyCell;
use std::sync::Arc;

use markup::wording::excerpt;
use markup::{Code, Diagnostic, Location, Severity};

use super::doubts::{Doubt, Subject};
use crate::assembly::modules;
use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;
use crate::prolog::{Cause, Gap};
use crate::tree::Occurrence;

/// Past this many dangling ids the cause is not spelling, and searching for near misses would slow
/// each keystroke.
const MAX_SUGGESTIONS: usize = 8;
/// A shorter file name says nothing of which file an id comes from.
const TELLING_STEM: usize = 3;

pub(super) fn is_troubled(book: &Book, id: &str) -> bool {
    // In an assembly, a target may be in another structure than its link.
    let may_be_unreachable = |entry: &crate::index::IdEntry| {
        entry.defining.is_empty() || book.context.prolog.is_assembly
    };
    book.index.id(id).is_some_and(|entry| {
        entry.defining.len() > 1 || (entry.links > 0 && may_be_unreachable(entry))
    })
}

pub(super) fn check<'a>(book: &'a Book, out: &mut Vec<Diagnostic>, doubts: &mut Vec<Doubt<'a>>) {
    let dangling =
        book.index.troubled_ids.iter().filter(|id| book.element_by_id(id).is_none()).count();
    let known = LazyCell::new(|| {
        if dangling <= MAX_SUGGESTIONS { book.index.defined_ids().collect() } else { Vec::new() }
    });
    let gaps = LazyCell::new(|| gaps(book));
    let elsewhere = LazyCell::new(|| book.ids_elsewhere());
    let mut own_doubts = Vec::new();
    for id in &book.index.troubled_ids {
        let occurrences = book.id_occurrences(id);
        let definitions: Vec<_> =
            occurrences.iter().filter(|found| found.kind == NameKind::Id).collect();
        for (index, again) in definitions.iter().enumerate() {
            let first = definitions[..index].iter().find(|first| coexist(book, first, again));
            out.extend(first.map(|first| duplicate(book, first, again)));
        }
        let left_out = occurrences.iter().find(|found| found.kind.is_id());
        let is_foreign = left_out.is_some_and(|found| found.kind == NameKind::ForeignId);
        let is_checked = |link: &&Occurrence<'_>| {
            link.kind == NameKind::Link || (link.kind == NameKind::SoftLink && !is_foreign)
        };
        let is_dangling = |link: &&Occurrence<'_>| {
            !definitions.iter().any(|target| modules::reaches(link, target))
        };
        let mut links = occurrences.iter().filter(is_checked).filter(is_dangling).peekable();
        if links.peek().is_none()
            || (left_out.is_none()
                && elsewhere.as_ref().is_some_and(|ids| !ids.definitions_of(id).is_empty()))
        {
            continue;
        }
        let gap = if book.is_alone() {
            Some(rest_of_book(book, elsewhere.is_some(), &gaps))
        } else {
            culprit(id, &gaps)
        };
        for link in links {
            let gap = gap.clone().or_else(|| {
                is_conditional(book, link)
                    .then(|| Gap::new("a build with another profile", Cause::Fault))
            });
            // An assembly has all its resources in itself.
            let names_resource = link
                .element
                .is_some_and(|element| element.attribute("resourceref") == Some(link.name));
            let gap = if names_resource { None } else { gap };
            match (left_out, gap) {
                (Some(target), gap) => out.push(left_out_target(
                    book,
                    link,
                    target,
                    gap.is_some() && target.kind == NameKind::Id,
                )),
                (None, Some(gap)) => own_doubts
                    .push((link.element, Doubt::new(Subject::Id, link.name, link.location, gap))),
                (None, None) => {
                    let is_resource = |id: &str| {
                        book.is_assembly()
                            && book.element_by_id(id).is_some_and(|it| it.is("resource"))
                    };
                    let fitting =
                        known.iter().copied().filter(|id| is_resource(id) == names_resource);
                    out.push(dangling_link(book, link, markup::nearest(id, fitting)));
                }
            }
        }
    }
    own_doubts.sort_by_key(|(element, _)| *element);
    doubts.extend(own_doubts.into_iter().map(|(_, doubt)| doubt));
}

/// What could not be included, and may define ids.
fn gaps(book: &Book) -> Vec<Arc<Gap>> {
    let mut gaps: Vec<Arc<Gap>> = Vec::new();
    for gap in
        book.slots.iter().filter(|slot| slot.has_findings).flat_map(|slot| &slot.chunk.content.gaps)
    {
        if gaps.last() != Some(gap) {
            gaps.push(gap.clone());
        }
    }
    gaps
}

/// The gap whose file's name starts the id, or else one that stands for all.
fn culprit(id: &str, gaps: &[Arc<Gap>]) -> Option<Arc<Gap>> {
    let is_named_alike = |gap: &&Arc<Gap>| {
        let file = gap.name.rsplit('/').next().unwrap_or_default();
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        stem.len() >= TELLING_STEM && id.starts_with(stem)
    };
    gaps.iter().find(is_named_alike).cloned().or_else(|| Gap::any_of(gaps))
}

fn rest_of_book(book: &Book, is_indexed: bool, gaps: &[Arc<Gap>]) -> Arc<Gap> {
    let is_being_indexed = !is_indexed && book.shares_ids();
    let expected = Gap::any_of(gaps.iter().filter(|gap| gap.cause == Cause::Checkout));
    expected.unwrap_or_else(|| {
        Gap::new(
            "the rest of the book",
            if is_being_indexed { Cause::Checkout } else { Cause::Fault },
        )
    })
}

fn is_conditional(book: &Book, link: &Occurrence<'_>) -> bool {
    link.element.is_some_and(|element| !book.conditions_of(element).is_empty())
}

/// Whether some build has both definitions.
fn coexist(book: &Book, first: &Occurrence<'_>, again: &Occurrence<'_>) -> bool {
    let (Some(a), Some(b)) = (first.element, again.element) else { return true };
    modules::coexist(a, b) && !book.conditions_of(a).excludes(&book.conditions_of(b))
}

/// Where an id stands, or else the include that sets it.
fn place_to_type(book: &Book, id: &Occurrence<'_>) -> Location {
    let receiver = id.element.filter(|element| id.written.is_none() && element.copied().is_some());
    receiver.and_then(|element| book.inclusions(element.slot_index()).next()).unwrap_or(id.location)
}

fn duplicate(book: &Book, first: &Occurrence<'_>, again: &Occurrence<'_>) -> Diagnostic {
    let id = excerpt(again.name);
    let severity =
        if book.dialect() == Dialect::LinuxDoc { Severity::Warning } else { Severity::Error };
    if first.location != again.location {
        let path = book.path(first.location.file);
        let file = first.location.file;
        let line = book
            .source(file)
            .map_or(0, |source| source.line_and_column(first.location.span.start as usize).0);
        let message =
            format!("the id `{id}` is already defined at {}:{line}", files::file_name(&path));
        let later = Diagnostic::new(Code::DuplicateId, place_to_type(book, again), message);
        return later.with_severity(severity).with_related(first.location, "first defined here");
    }
    // The text is sound, and the place to type is where it is asked for again.
    let chain = |found: &Occurrence<'_>| {
        found
            .element
            .iter()
            .flat_map(|element| book.inclusions(element.slot_index()))
            .collect::<Vec<_>>()
    };
    let earlier = chain(first);
    let later = chain(again);
    let shared = earlier.iter().rev().zip(later.iter().rev()).take_while(|(a, b)| a == b).count();
    match later.iter().rev().nth(shared) {
        Some(&inclusion) => {
            let message = format!("this includes the id `{id}` a second time");
            Diagnostic::new(Code::DuplicateId, inclusion, message)
                .with_related(again.location, "the id is here")
        }
        None => Diagnostic::new(
            Code::DuplicateId,
            again.location,
            format!("the id `{id}` is defined twice, because this text is included more than once"),
        ),
    }
    .with_severity(severity)
}

fn about(link: &Occurrence<'_>, message: String) -> Diagnostic {
    let severity = if link.kind == NameKind::Link { Severity::Error } else { Severity::Warning };
    Diagnostic::new(Code::DanglingLink, link.location, message).with_severity(severity)
}

fn dangling_link(book: &Book, link: &Occurrence<'_>, near_key: Option<&str>) -> Diagnostic {
    let subject = if book.dialect() == Dialect::LinuxDoc { "label" } else { "element" };
    let near =
        near_key.map(|key| book.element_by_id(key).and_then(|element| element.id()).unwrap_or(key));
    let written = book.id_as_written(link.name);
    let message = format!("no {subject} has the id `{}`", excerpt(written));
    let diagnostic = if written == link.name {
        about(link, message).with_suggestion(near.map(|id| book.id_as_written(id)))
    } else {
        about(link, message + " in this transclusion, whose `linkscope` is `local`")
    };
    // The link may be sound in its own document, and the quotation too short.
    let quotation = link.element.and_then(|element| book.quotation_of(element));
    if let Some(location) = quotation {
        return Diagnostic { location, ..diagnostic }
            .with_related(link.location, "the link is here");
    }
    match link.written.filter(|written| *written != link.location) {
        Some(written) => diagnostic.with_related(written, "the link is in this entity"),
        None => diagnostic,
    }
}

fn left_out_target(
    book: &Book,
    link: &Occurrence<'_>,
    target: &Occurrence<'_>,
    is_in_doubt: bool,
) -> Diagnostic {
    let id = excerpt(link.name);
    let message = match target.kind {
        NameKind::ForeignId => {
            format!("`{id}` is on an element outside the schema, where it does not count as an id")
        }
        NameKind::ReplacedId => {
            format!("the id `{id}` is replaced by the include that brings it in")
        }
        NameKind::Id => format!("the target `{id}` is not part of this structure"),
        _ => {
            let why = exclusion_reason(book, target)
                .unwrap_or_else(|| "it is in a fallback that is not used".to_owned());
            format!("the target `{id}` is left out of the book: {why}")
        }
    };
    let diagnostic = about(link, message).with_related(target.location, "the target is here");
    if is_in_doubt || is_conditional(book, link) {
        diagnostic.with_severity(Severity::Warning)
    } else {
        diagnostic
    }
}

fn exclusion_reason(book: &Book, target: &Occurrence<'_>) -> Option<String> {
    let (name, profile) = book.context.setup.profile.as_ref()?;
    let element = target.element?;
    let mut attributes =
        [element].into_iter().chain(element.ancestors()).flat_map(|node| node.attributes());
    let cause =
        attributes.find(|attribute| profile.excludes(attribute.local_name(), attribute.value()))?;
    Some(format!("the profile `{name}` excludes `{}=\"{}\"`", cause.name(), excerpt(cause.value())))
}
