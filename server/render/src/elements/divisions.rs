//! Books, chapters and sections, with their headings.

use book::Node;

use super::{contents, footnotes, index, refentry, xref};
use crate::model::{Heading, Kind, Medium, Rank};
use crate::writer::Writer;
use vocabulary::Division;

/// A division's metadata is among its first children.
const MAX_HEAD_ELEMENTS: usize = 5;

const LOWEST_RANK: usize = 4;

/// A heading under the innermost one.
pub(crate) fn heading_kind(w: &Writer<'_>, rank: Rank) -> Kind {
    Kind::Heading(Heading { depth: w.level, rank })
}

pub(crate) fn rank(node: Node<'_>) -> Rank {
    let is_section = |node: &Node<'_>| {
        matches!(node.division(), Some(Division::Section | Division::Minor) | None)
    };
    match node.division() {
        Some(Division::Document) => Rank::Document,
        Some(Division::Part | Division::Component | Division::RefEntry) => Rank::Component,
        _ => {
            let outer_sections = node.ancestors().take_while(is_section).take(LOWEST_RANK - 1);
            Rank::Section(outer_sections.count() + 1)
        }
    }
}

pub(crate) fn division<'a>(w: &mut Writer<'a>, node: Node<'a>, division: Division) {
    let is_elsewhere = w.page != Some(node) && w.settings.split.starts_page(node);
    if is_elsewhere || w.prewritten.is_some_and(|prewritten| prewritten.supply(w, node)) {
        return;
    }

    let has_notes =
        matches!(division, Division::Document | Division::Component | Division::RefEntry);
    let outer_notes = has_notes.then(|| std::mem::take(&mut w.footnotes));
    w.open_target(Kind::Division(division), node);
    header(w, node, division);
    w.level += 1;
    body(w, node, division);
    if let Some(outer_notes) = outer_notes {
        footnotes::flush(w);
        w.footnotes = outer_notes;
    }
    w.level -= 1;
    w.close();
}

fn header<'a>(w: &mut Writer<'a>, node: Node<'a>, division: Division) {
    let titled = !node.is("partintro") || node.title().is_some();
    w.begin(Kind::Header, "");
    if division == Division::RefEntry {
        refentry::heading(w, node);
    } else if titled {
        heading(w, node);
    }
    let inner_subtitle = || node.title()?.child("subtitle");
    labels::beside_title(node, "subtitle").or_else(inner_subtitle).into_iter().for_each(
        |subtitle| {
            w.block(Kind::Subtitle, subtitle);
            w.take(subtitle);
        },
    );
    w.level += 1;
    node.elements()
        .take(MAX_HEAD_ELEMENTS)
        .filter(|child| child.is_info())
        .for_each(|info| w.early(info));
    w.level -= 1;
    w.close();
}

fn heading<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let title = node.title();
    let kind = labels::kind(node);
    let label = w.labels.label(node).filter(|_| w.medium != Medium::Manual);
    if title.is_none() && label.is_none() && w.capture(|w| xref::title(w, node)).is_empty() {
        return;
    }
    w.mark(title.or(Some(node)));
    w.begin(heading_kind(w, rank(node)), "");
    title.into_iter().for_each(|title| w.id(title));
    if let Some(label) = label {
        let in_article = node.parent().is_some_and(|parent| parent.is("article"));
        let named = matches!(kind, "chapter" | "appendix" | "part") && !in_article;
        numbered(w, if named { kind } else { "" }, &label);
    }
    match title {
        Some(title) => {
            w.take(title);
            title.child("subtitle").into_iter().for_each(|subtitle| _ = w.take(subtitle));
            w.children(title);
        }
        None if kind == "section" => {}
        None => xref::title(w, node),
    }
    w.close();
}

/// Writes "Chapter 2. " before a title, or "2. " if `kind` is empty.
pub(crate) fn numbered(w: &mut Writer<'_>, kind: &str, label: &str) {
    let text = if kind.is_empty() {
        format!("{label}. ")
    } else {
        w.words.pattern(kind, "heading").replace("%n", label)
    };
    let (number, stop) =
        text.strip_suffix(". ").map_or((text.trim_end(), ""), |number| (number, "."));
    w.begin(Kind::Number, if kind.is_empty() { "number" } else { "number named" });
    w.text(number);
    w.generated(Kind::Span, "stop", stop);
    w.close();
    w.text(" ");
}

/// The content. The contents come after any introduction, before the first subdivision.
fn body<'a>(w: &mut Writer<'a>, node: Node<'a>, division: Division) {
    let mut contents_due = match w.medium {
        Medium::Browser => {
            w.page == Some(node) || matches!(division, Division::Document | Division::Part)
        }
        Medium::Print | Medium::Text => {
            let is_in_book = node.parent().is_some_and(|parent| !parent.is("set"));
            division == Division::Document && (!is_in_book || w.level == 1)
        }
        Medium::Ebook | Medium::Manual => false,
    };
    for child in node.children() {
        if contents_due && crate::structure::is_listed(child) && !child.is("dedication") {
            contents::table(w, node, division);
            contents_due = false;
        }
        w.node(child);
    }
    if contents_due {
        contents::table(w, node, division);
    }
    if node.is("index") || node.is("setindex") {
        index::generated(w, node);
    }
}
