//! Every id is defined once, and every link has a target.

use markup::wording::excerpt;
use markup::{Code, Diagnostic, Severity};

use crate::book::Book;
use crate::chunk::NameKind;
use crate::occurrence::Occurrence;
use crate::prolog::Dialect;

/// Past this many dangling ids the cause is not spelling, and searching for near misses would slow each keystroke.
const MOST_SUGGESTIONS: usize = 8;

pub(super) fn is_troubled(book: &Book, id: &str) -> bool {
    book.index.id(id).is_some_and(|entry| {
        entry.defining.len() > 1 || (entry.defining.is_empty() && entry.links > 0)
    })
}

pub(super) fn check(book: &Book, missing: Option<&str>, out: &mut Vec<Diagnostic>) {
    let dangling =
        book.index.troubled_ids.iter().filter(|id| book.element_by_id(id).is_none()).count();
    let suggests = dangling <= MOST_SUGGESTIONS && dangling > 0;
    let known: Vec<&str> = if suggests { book.index.defined_ids().collect() } else { Vec::new() };
    for id in &book.index.troubled_ids {
        let occurrences = book.id_occurrences(id);
        let mut definitions = occurrences.iter().filter(|found| found.kind == NameKind::Id);
        match definitions.next() {
            Some(first) => out.extend(definitions.map(|again| duplicate(book, first, again))),
            None => {
                let near = markup::nearest(id, known.iter().copied());
                let near = near.map(|key| {
                    book.element_by_id(key).and_then(|element| element.id()).unwrap_or(key)
                });
                let excluded = occurrences.iter().find(|found| found.kind.is_id());
                let foreign = excluded.is_some_and(|found| found.kind == NameKind::ForeignId);
                let links = occurrences.iter().filter(|found| {
                    found.kind == NameKind::Link || (found.kind == NameKind::SoftLink && !foreign)
                });
                out.extend(links.map(|link| dangling_link(book, link, near, excluded, missing)));
            }
        }
    }
}

fn duplicate(book: &Book, first: &Occurrence<'_>, again: &Occurrence<'_>) -> Diagnostic {
    let id = excerpt(again.name);
    let place = |found: &Occurrence<'_>| {
        let (path, file) = (book.path(found.location.file), found.location.file);
        let line = book
            .source(file)
            .map_or(0, |source| source.line_and_column(found.location.span.start as usize).0);
        format!("{}:{line}", path.file_name().unwrap_or_default().to_string_lossy())
    };
    let severity =
        if book.dialect() == Dialect::LinuxDoc { Severity::Warning } else { Severity::Error };
    if first.location == again.location {
        let message =
            format!("the id `{id}` is defined twice, because this text is included more than once");
        return Diagnostic::new(Code::DuplicateId, again.location, message).with_severity(severity);
    }
    let later = Diagnostic::new(
        Code::DuplicateId,
        again.location,
        format!("the id `{id}` is already defined at {}", place(first)),
    );
    later.with_severity(severity).with_related(first.location, "first defined here")
}

fn dangling_link(
    book: &Book,
    link: &Occurrence<'_>,
    near: Option<&str>,
    excluded: Option<&Occurrence<'_>>,
    missing: Option<&str>,
) -> Diagnostic {
    let id = excerpt(link.name);
    let severity = if link.kind == NameKind::Link { Severity::Error } else { Severity::Warning };
    let say = |message: String| {
        Diagnostic::new(Code::DanglingLink, link.location, message).with_severity(severity)
    };
    let subject = if book.dialect() == Dialect::LinuxDoc { "label" } else { "element" };
    let doubt = match (missing, book.dtd().gap()) {
        (Some(file), _) => Some(format!("the missing `{file}` may define it")),
        (_, Some(gap)) if book.validator().is_some() => {
            Some(format!("`{gap}`, which could not be read, may lead to it"))
        }
        _ => book.is_alone().then(|| "it may be in the rest of the book".to_owned()),
    };
    let diagnostic = match (excluded, doubt) {
        (Some(target), _) if target.kind == NameKind::ForeignId => say(format!(
            "`{id}` is on an element outside the schema, where it does not count as an id"
        ))
        .with_related(target.location, "the target is here"),
        (Some(target), _) => {
            let why = exclusion_reason(book, target)
                .unwrap_or_else(|| "it is in a fallback that is not used".to_owned());
            say(format!("the target `{id}` is left out of the book: {why}"))
                .with_related(target.location, "the target is here")
        }
        (None, Some(doubt)) => {
            say(format!("no {subject} has the id `{id}`; {doubt}")).with_severity(Severity::Warning)
        }
        (None, None) => say(format!("no {subject} has the id `{id}`")).with_suggestion(near),
    };
    match link.written.filter(|written| *written != link.location && diagnostic.related.is_none()) {
        Some(written) => diagnostic.with_related(written, "the link is in this entity"),
        None => diagnostic,
    }
}

fn exclusion_reason(book: &Book, target: &Occurrence<'_>) -> Option<String> {
    let ((name, profile), element) = (book.context.setup.profile.as_ref()?, target.element?);
    let mut attributes =
        [element].into_iter().chain(element.ancestors()).flat_map(|node| node.attributes());
    let cause =
        attributes.find(|attribute| profile.excludes(attribute.local_name(), attribute.value()))?;
    Some(format!("the profile `{name}` excludes `{}=\"{}\"`", cause.name(), excerpt(cause.value())))
}
