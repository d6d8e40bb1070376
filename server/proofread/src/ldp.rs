//! What the Linux Documentation Project asks of a document that is submitted to it.

use book::{Book, Dialect, Node};
use markup::{Code, Diagnostic, FileId};

/// A document's metadata is among its first children.
const MAX_HEAD_ELEMENTS: usize = 4;

pub(crate) fn check(book: &Book, file: FileId, out: &mut Vec<Diagnostic>) {
    let is_document = |element: &Node<'_>| matches!(element.name(), "article" | "book" | "report");
    let root = book
        .root()
        .and_then(|root| if root.is("linuxdoc") { root.elements().next() } else { Some(root) });
    let mut found = Vec::new();
    if let Some(document) = root.filter(is_document) {
        metadata(document, file, &mut found);
    }
    let divisions = book.nodes_in(file).filter(|&node| is_top_division(node) && !has_id(node));
    found.extend(divisions.map(|division| {
        let what = if book.dialect() == Dialect::LinuxDoc { "label" } else { "id" };
        let message = format!(
            "this `<{}>` has no {what}, so links to its page will not last",
            division.name()
        );
        Diagnostic::new(Code::MissingId, division.head(), message)
    }));
    out.extend(found.into_iter().filter(|diagnostic| diagnostic.location.file == file));
}

/// Those that become pages of their own.
fn is_top_division(node: Node<'_>) -> bool {
    match node.name() {
        "chapt" | "sect" => true,
        _ if node.book().dialect() == Dialect::LinuxDoc => false,
        "chapter" | "appendix" | "preface" | "sect1" => true,
        "section" => node.parent().is_some_and(|parent| !parent.is("section")),
        _ => false,
    }
}

fn has_id(division: Node<'_>) -> bool {
    // LinuxDoc's label is in the heading, or early in the first paragraph.
    let labelled = || division.elements().take(2).any(|child| child.child("label").is_some());
    division.id().is_some()
        || division.title().is_some_and(|title| title.id().is_some())
        || labelled()
}

fn metadata(document: Node<'_>, file: FileId, out: &mut Vec<Diagnostic>) {
    let info = document.elements().take(MAX_HEAD_ELEMENTS).find(|child| child.is_info());
    let within = |name: &str| {
        info?.descendants().find(|element| element.is(name)).or_else(|| document.child(name))
    };
    let linuxdoc = document.book().dialect() == Dialect::LinuxDoc;
    let date = within(if linuxdoc { "date" } else { "pubdate" });
    if let Some(date) = date.filter(|date| !has_iso_date(&date.plain_text())) {
        out.push(Diagnostic::new(
            Code::MissingMetadata,
            date.head(),
            "write the date as YYYY-MM-DD",
        ));
    }
    let anchor = info.filter(|info| !info.head().span.is_empty()).unwrap_or(document).head();
    if anchor.file != file {
        return;
    }
    let titles: Vec<_> = document
        .descendants()
        .filter(|e| e.is("title") || e.is("heading"))
        .map(|e| e.plain_text().to_lowercase())
        .collect();
    let titled =
        |words: &[&str]| titles.iter().any(|title| words.iter().any(|word| title.contains(word)));
    let has_history = document.descendants().any(|element| element.is("revhistory"));
    let needs = [
        (within("abstract").is_some(), "an abstract"),
        (
            within("legalnotice").is_some() || titled(&["licen", "copyright", "copying", "legal"]),
            "a licence",
        ),
        (
            has_history || titled(&["revision", "history", "change", "what's new"]),
            "a revision history",
        ),
        (date.is_some(), if linuxdoc { "a `<date>`" } else { "a `<pubdate>`" }),
    ];
    for (_, what) in needs.into_iter().filter(|(present, _)| !present) {
        out.push(Diagnostic::new(
            Code::MissingMetadata,
            anchor,
            format!("an LDP document needs {what}"),
        ));
    }
}

/// A version often stands beside the date.
fn has_iso_date(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_digit() && c != '-').any(|part| {
        let fields: Vec<_> =
            part.split('-').map(|field| (field.len(), field.parse::<u16>().unwrap_or(0))).collect();
        matches!(fields[..], [(4, _), (2, 1..=12), (2, 1..=31)])
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::{DOCBOOK, LINUXDOC, check};

    const ON: &str = "style = 'ldp'";

    #[test]
    fn asks_for_metadata_and_ids() {
        let body = "<articleinfo><pubdate>3 May 2004</pubdate></articleinfo><sect1><title/><sect2><title/><para/></sect2></sect1>";
        check(
            ON,
            DOCBOOK,
            body,
            expect![[r#"
            "<articleinfo" missing-metadata: an LDP document needs a licence []
            "<articleinfo" missing-metadata: an LDP document needs a revision history []
            "<articleinfo" missing-metadata: an LDP document needs an abstract []
            "<pubdate" missing-metadata: write the date as YYYY-MM-DD []
            "<sect1" missing-id: this `<sect1>` has no id, so links to its page will not last []
        "#]],
        );
    }

    #[test]
    fn a_section_may_give_the_licence_and_the_history() {
        let body = "<date>v1, 2004-05-03<abstract>A</abstract><sect>Copyright<label id='a'><p>a<sect>Changes<p><label id='b'>b";
        check(ON, LINUXDOC, body, expect![[""]]);
    }
}
