//! Links lead to the right kind of element, cross-references have something to say, and index
//! ranges are paired.

use markup::wording::{alternatives, excerpt};
use markup::{Code, Diagnostic};
use vocabulary::{LINK_TARGETS, Trait};

use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;
use crate::tree::Node;
use crate::tree::Occurrence;

pub(super) fn check(book: &Book, id: &str, out: &mut Vec<Diagnostic>) {
    if !book.dialect().is_docbook() {
        return;
    }
    let Some(target) = book.element_by_id(id) else { return };
    let starts_range = target.is("indexterm") && target.attribute("class") == Some("startofrange");
    let mut ended = false;
    if book.link_count(id) > 0 {
        for link in book
            .id_occurrences(id)
            .iter()
            .filter(|found| matches!(found.kind, NameKind::Link | NameKind::SoftLink))
        {
            let Some(element) = link.element else { continue };
            let names = |attribute: &str| {
                element
                    .attribute(attribute)
                    .is_some_and(|ids| ids.split(' ').any(|one| one == link.name))
            };
            if element.is("indexterm") && names("startref") {
                ended = true;
                let message = || {
                    format!(
                        "`{}` is not an index term with `class=\"startofrange\"`",
                        excerpt(link.name)
                    )
                };
                out.extend(
                    (!starts_range).then(|| about(Code::IndexRange, link, target, message())),
                );
            } else if element.is("xref") && names("linkend") {
                out.extend(untitled(link, element, target));
            } else if let Some((_, _, kinds)) = LINK_TARGETS
                .iter()
                .find(|(name, attribute, _)| element.is(name) && names(attribute))
            {
                out.extend(wrong_kind(book, link, element, target, kinds));
            }
        }
    }
    if starts_range && !ended && !book.is_alone() {
        let message = format!(
            "this index range never ends; add `<indexterm class=\"endofrange\" startref=\"{}\">`",
            excerpt(target.id().unwrap_or(id))
        );
        out.push(Diagnostic::new(Code::IndexRange, target.head(), message));
    }
}

fn about(code: Code, link: &Occurrence<'_>, target: Node<'_>, message: String) -> Diagnostic {
    Diagnostic::new(code, link.location, message).with_related(target.head(), "the target is here")
}

fn untitled(link: &Occurrence<'_>, xref: Node<'_>, target: Node<'_>) -> Option<Diagnostic> {
    let own_text = xref.attribute("endterm").is_some() || xref.attribute("xrefstyle").is_some();
    // A module has the title of its resource, or of its `merge`.
    let is_module = target.book().is_assembly() && matches!(target.name(), "module" | "structure");
    if own_text || is_module || target.attribute("xreflabel").is_some() || target.title().is_some()
    {
        return None;
    }
    let numbered = target.is("listitem")
        && target
            .parent()
            .is_some_and(|list| matches!(list.name(), "orderedlist" | "varlistentry"));
    // DocBook XSL names these by the division, glossary entry or numbered item that they are in.
    let lends_title = |outer: Node<'_>| {
        let is_division = outer.division().is_some() && !outer.has_trait(Trait::Document);
        let is_numbered =
            outer.is("listitem") && outer.parent().is_some_and(|list| list.is("orderedlist"));
        is_division || is_numbered || outer.is("glossentry")
    };
    let borrows_title = matches!(target.name(), "para" | "simpara" | "phrase" | "anchor" | "quote")
        && target.ancestors().any(lends_title);
    if numbered
        || borrows_title
        || target.traits().is_section()
        || target.has_trait(Trait::SelfNaming)
    {
        return None;
    }
    let message = format!(
        "the `<{}>` that this `<xref>` leads to has no title or `xreflabel` to name it by",
        target.name()
    );
    Some(about(Code::UntitledTarget, link, target, message))
}

fn wrong_kind(
    book: &Book,
    link: &Occurrence<'_>,
    element: Node<'_>,
    target: Node<'_>,
    kinds: &[&str],
) -> Option<Diagnostic> {
    // Before DocBook 5 no rule forbade linking to an entry's term, and the stylesheets cope.
    let by_term =
        book.dialect() == Dialect::DocBook && kinds == ["glossentry"] && target.is("glossterm");
    if by_term || kinds.contains(&target.name()) {
        return None;
    }
    let wanted = alternatives(kinds.iter().map(|kind| format!("`<{kind}>`")), 4);
    let message = format!(
        "`<{}>` must lead to {wanted}, but `{}` is a `<{}>`",
        element.name(),
        excerpt(link.name),
        target.name()
    );
    Some(about(Code::WrongTarget, link, target, message))
}

/// Half of a range that cannot be paired with the other.
pub(super) fn check_index_term(term: Node<'_>, out: &mut Vec<Diagnostic>) {
    let message = match term.attribute("class") {
        Some("startofrange") if term.id().is_none() => {
            "this index range needs an id, for its end to name in `startref`"
        }
        Some("endofrange")
            if term.attribute("startref").is_none() && term.book().context.prolog.dtd_validates =>
        {
            "this end of an index range needs `startref`, with the id of its start"
        }
        _ => return,
    };
    out.push(Diagnostic::new(Code::IndexRange, term.head(), message));
}
