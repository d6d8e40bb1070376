//! Moves a section to a file of its own, included in the way that the book includes its other
//! files.

use std::path::PathBuf;

use book::{Dialect, NameKind, Namespace, Node};
use markup::Edit;

use crate::action::{Action, ActionKind};
use crate::declaration::{EntityKind, declare};
use crate::ids;
use crate::moved_files::relative_reference;
use crate::site::Site;

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let book = site.book;
    let section = super::titled_element(site)
        .filter(|section| section.division().is_some() || section.is("qandaset"))?;
    // One that fills its file has been extracted already.
    let has_parent_here = section.parent()?.start_tag().file == site.file;
    let is_untitled = book.path(site.file).is_relative();
    if !has_parent_here || is_untitled {
        return None;
    }
    let whole = section.location().span.range();
    let site = &Site::new(
        book,
        markup::Location::new(site.file, whole.start, site.back_over_space(whole.end)),
    )?;
    // A new file is UTF-8, and SGML has no way to say that one file of a book differs from the
    // others.
    let is_legacy =
        || book.read_bytes(site.file).is_ok_and(|bytes| std::str::from_utf8(&bytes).is_err());
    if site.is_sgml() && !site.selected().is_ascii() && is_legacy() {
        return None;
    }
    let name = new_name(site, section);
    let path = path_for(site, &name);
    let title = format!("Extract <{}> to {}", section.name(), path.file_name()?.to_string_lossy());
    let extract = |edits: Vec<Edit>, text: String| Action {
        kind: ActionKind::Extract,
        created: vec![(book.file_id(&path), text + site.line_end())],
        ..Action::fix(title, edits)
    };
    if uses_xinclude(site) {
        let include = xinclude(site, &relative_reference(&book.path(site.file), &path))?;
        return Some(vec![extract(vec![include], document(site, section)?)]);
    }
    let system = |holder| format!("SYSTEM \"{}\"", relative_reference(&book.path(holder), &path));
    let edits = vec![
        declare(book, site.file, &name, EntityKind::File, system)?,
        site.replace_selected(format!("&{name};")),
    ];
    let text = site.selected();
    // Half of a marked section cannot move.
    let is_balanced = text.matches("<![").count() == text.matches("]]>").count();
    let valid_by_construction = is_balanced && !is_standalone(site);
    Some(vec![Action { valid_by_construction, ..extract(edits, text.to_owned()) }])
}

/// Such a document may refuse an entity that is declared in another file.
fn is_standalone(site: &Site<'_>) -> bool {
    let main = site.book.source(site.book.main_file());
    main.is_some_and(|main| {
        main.text.split('>').next().is_some_and(|declaration| declaration.contains("standalone"))
    })
}

fn path_for(site: &Site<'_>, name: &str) -> PathBuf {
    let own = site.book.path(site.file);
    own.with_file_name(format!(
        "{name}.{}",
        own.extension().unwrap_or("xml".as_ref()).to_string_lossy()
    ))
}

/// A name that neither a file nor an entity has.
fn new_name(site: &Site<'_>, section: Node<'_>) -> String {
    let book = site.book;
    let base =
        section.id().map_or_else(|| ids::from_title(section), |id| ids::slug(id, section.name()));
    let folder = book.list_folder(site.file, "");
    ids::numbered(&base, |name| {
        let path = path_for(site, name);
        let taken = |other: &PathBuf| other.as_os_str().eq_ignore_ascii_case(&path);
        book.dtd_of(site.file).entity(name).is_none()
            && !folder.iter().any(|(other, _)| taken(other))
            && !book.exists(book.file_id(&path))
    })
}

fn uses_xinclude(site: &Site<'_>) -> bool {
    let book = site.book;
    let includes =
        |found: book::Occurrence<'_>| found.target.is_some() && found.kind != NameKind::Image;
    let first = book.occurrences_in(book.main_file()).find(|&found| includes(found));
    let by_default = book.dialect() == Dialect::DocBook5;
    let chosen = first.map_or(by_default, |found| found.kind == NameKind::Include);
    !site.is_sgml() && (chosen || book.doctype_of(site.file).is_none())
}

fn xinclude(site: &Site<'_>, href: &str) -> Option<Edit> {
    let place = site.book.place(site.file, site.start)?;
    Some(site.replace_selected(
        match place.prefix_of(Namespace::XInclude).filter(|prefix| !prefix.is_empty()) {
            Some(prefix) => format!("<{prefix}:include href=\"{href}\"/>"),
            None => format!(
                "<xi:include xmlns:xi=\"http://www.w3.org/2001/XInclude\" href=\"{href}\"/>"
            ),
        },
    ))
}

/// An included document inherits nothing, so it gets the namespaces and, if it needs entities, the
/// DOCTYPE.
fn document(site: &Site<'_>, section: Node<'_>) -> Option<String> {
    let book = site.book;
    let line_end = site.line_end();
    let mut text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{line_end}");
    let inside = |found: &book::Occurrence<'_>| {
        (site.start..site.end).contains(&(found.location.span.start as usize))
    };
    let has_entities = book
        .occurrences_in(site.file)
        .any(|found| found.kind == NameKind::Entity && inside(&found));
    if has_entities && let Some(doctype) = book.doctype_of(site.file) {
        let source = book.source(doctype.head.file)?;
        let written = source.text.get(doctype.head.span.start as usize..doctype.end)?;
        text += &(written.replacen(doctype.root.as_str(), section.written_name(), 1) + line_end);
    }
    let mut declared: Vec<_> = section.attributes().map(|attribute| attribute.name()).collect();
    let (head, rest) = site.selected().split_at_checked(section.head().span.len())?;
    text += head;
    let inherited = section.ancestors().flat_map(Node::attributes);
    for attribute in inherited.filter(|attribute| attribute.name().starts_with("xmlns")) {
        let used = attribute
            .name()
            .strip_prefix("xmlns:")
            .is_none_or(|prefix| site.selected().contains(&format!("{prefix}:")));
        if used && !declared.contains(&attribute.name()) {
            declared.push(attribute.name());
            text +=
                &format!(" {}=\"{}\"", attribute.name(), attribute.value().replace('&', "&amp;"));
        }
    }
    Some(text + rest)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn includes_as_the_book_does() {
        let cases = [
            (
                FILES,
                "//- book.xml\n<!DOCTYPE book $DOCTYPE [\n  <!ENTITY one SYSTEM 'parts/one.xml'>\n\
                 ]><book>&one;</book>\n//- parts/one.xml\n\
                 <chapter><title>A</title><sect1 id='one'><title>$0B</title>\
                 <para/></sect1></chapter>",
            ),
            (
                FILES,
                "<!DOCTYPE article [<!ENTITY os 'BSD'>]>\n\
                 <article xmlns='http://docbook.org/ns/docbook'><title/>\n\
                 <section><title>$0Use</title><para>&os;</para></section></article>",
            ),
            (
                FILES,
                "//- howto.sgml\n<!doctype linuxdoc system>\n<article><title>T<author>A\n\
                 <sect>$0Use\n<p>a\n<sect>B\n<p>b</article>",
            ),
        ];
        check_edits(
            "Extract",
            &cases,
            expect![[r#"
                Extract <sect1> to one-2.xml [parts/one.xml]: <chapter><title>A</title>&one-2;\
                </chapter>
                Extract <sect1> to one-2.xml [book.xml]: <!DOCTYPE book $DOCTYPE [
                  <!ENTITY one SYSTEM 'parts/one.xml'>
                  <!ENTITY one-2 SYSTEM "parts/one-2.xml">
                ]><book>&one;</book>
                Extract <sect1> to one-2.xml [parts/one-2.xml]: <sect1 id='one'><title>B</title>\
                <para/></sect1>
                Extract <section> to use.xml [book.xml]: <!DOCTYPE article [<!ENTITY os 'BSD'>]>
                <article xmlns='http://docbook.org/ns/docbook'><title/>
                <xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="use.xml"/></article>
                Extract <section> to use.xml [use.xml]: <?xml version="1.0" encoding="UTF-8"?>
                <!DOCTYPE section [<!ENTITY os 'BSD'>]>
                <section xmlns="http://docbook.org/ns/docbook"><title>Use</title><para>&os;</para>\
                </section>
                Extract <sect> to use.sgml [howto.sgml]: <!doctype linuxdoc system [
                <!ENTITY use SYSTEM "use.sgml">
                ]>
                <article><title>T<author>A
                &use;
                <sect>B
                <p>b</article>
                Extract <sect> to use.sgml [use.sgml]: <sect>Use
                <p>a
            "#]],
        );
    }
}
