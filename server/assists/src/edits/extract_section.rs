//! Moves a section to a file of its own, included in the way that the book includes its other
//! files.

use std::fmt;
use std::path::PathBuf;

use book::{Dialect, NameKind, Namespace, Node};
use markup::{Edit, Location};

use crate::action::{Action, ActionKind};
use crate::declaration::{EntityKind, declare};
use crate::ids;
use crate::layout::Layout;
use crate::moved_files::relative_reference;
use crate::site::Site;

/// Why a section cannot be extracted.
enum Obstacle {
    HasOwnFile,
    Unsaved,
    LegacyEncoding,
    NoDeclarations,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Obstacle::HasOwnFile => "it is at the top of its file already",
            Obstacle::Unsaved => "this file has no folder until it is saved",
            Obstacle::LegacyEncoding => {
                "a new file would be UTF-8, and the files of an SGML book share one encoding"
            }
            Obstacle::NoDeclarations => "no DOCTYPE was found in which to declare its entity",
        })
    }
}

pub(super) fn propose(site: &Site<'_>) -> Option<Vec<Action>> {
    let section = super::titled_element(site)
        .filter(|section| section.division().is_some() || section.is("qandaset"))?;
    let whole = site.range_of(section);
    let site = Site::new(site.book, Location::new(site.file, whole.start, whole.end))?;
    let action = extract(&site, section).unwrap_or_else(|obstacle| {
        Action::fix(format!("Extract <{}> to a file", section.name()), []).disabled(obstacle)
    });
    Some(vec![Action { kind: ActionKind::Extract, ..action }])
}

fn check(site: &Site<'_>, section: Node<'_>) -> Result<(), Obstacle> {
    let book = site.book;
    let has_parent_here = section.parent().is_some_and(|it| it.start_tag().file == site.file);
    let has_sibling_here =
        site.next_element(section).is_some() || site.previous_element(section).is_some();
    let is_legacy =
        || book.read_bytes(site.file).is_ok_and(|bytes| std::str::from_utf8(&bytes).is_err());
    if !has_parent_here && !has_sibling_here {
        Err(Obstacle::HasOwnFile)
    } else if book.path(site.file).is_relative() {
        Err(Obstacle::Unsaved)
    } else if site.is_sgml() && !site.selected().is_ascii() && is_legacy() {
        Err(Obstacle::LegacyEncoding)
    } else {
        Ok(())
    }
}

fn extract(site: &Site<'_>, section: Node<'_>) -> Result<Action, Obstacle> {
    check(site, section)?;
    let book = site.book;
    let name = new_name(site, section);
    let path = path_for(site, &name);
    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let title = format!("Extract <{}> to {file_name}", section.name());
    let action = |edits: Vec<Edit>, text: String| Action {
        created: vec![(book.file_id(&path), text + site.line_end())],
        ..Action::fix(title, edits)
    };
    let layout = Layout::new(site);
    let range = site.start..site.end;
    let mut changes = layout.shift(range.clone(), layout.column(section), 0);
    changes.extend(namespace_declarations(site, section));
    if uses_xinclude(site) {
        changes.extend(version(site, section));
        let include = xinclude(site, &relative_reference(&book.path(site.file), &path));
        return Ok(action(vec![include], prolog(site, section) + &site.edited(range, &changes)));
    }
    let system = |holder| format!("SYSTEM \"{}\"", relative_reference(&book.path(holder), &path));
    let declaration = declare(book, site.file, &name, EntityKind::File, system);
    let edits = vec![
        declaration.ok_or(Obstacle::NoDeclarations)?,
        site.replace_selected(format!("&{name};")),
    ];
    let text = site.edited(range, &changes);
    // Half of a marked section cannot move.
    let is_balanced = text.matches("<![").count() == text.matches("]]>").count();
    let valid_by_construction = is_balanced && !is_standalone(site);
    Ok(Action { valid_by_construction, ..action(edits, text) })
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

/// A file that is an entity itself has its parts as entities.
fn uses_xinclude(site: &Site<'_>) -> bool {
    let book = site.book;
    if site.is_sgml() {
        return false;
    }
    let Some(doctype) = book.doctype_of(site.file) else { return true };
    let first_part_of = |file| {
        let mut named = book.occurrences_in(file);
        named.find(|found| found.target.is_some() && found.kind != NameKind::Image)
    };
    match first_part_of(site.file).or_else(|| first_part_of(book.main_file())) {
        _ if doctype.head.file != site.file => false,
        Some(first) => first.kind == NameKind::Include,
        None => book.dialect() == Dialect::DocBook5,
    }
}

fn xinclude(site: &Site<'_>, href: &str) -> Edit {
    let place = site.book.place(site.file, site.start);
    let prefix = place.as_ref().and_then(|place| place.prefix_of(Namespace::XInclude));
    site.replace_selected(match prefix.filter(|prefix| !prefix.is_empty()) {
        Some(prefix) => format!("<{prefix}:include href=\"{href}\"/>"),
        None => {
            format!("<xi:include xmlns:xi=\"http://www.w3.org/2001/XInclude\" href=\"{href}\"/>")
        }
    })
}

/// An included document inherits no declarations, so it repeats the DOCTYPE.
fn prolog(site: &Site<'_>, section: Node<'_>) -> String {
    let line_end = site.line_end();
    let declaration = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>{line_end}");
    let doctype = site.book.doctype_of(site.file).and_then(|doctype| {
        let written = site.text().get(doctype.head.span.start as usize..doctype.end)?;
        Some(written.replacen(doctype.root.as_str(), section.written_name(), 1) + line_end)
    });
    declaration + &doctype.unwrap_or_default()
}

/// The root of a DocBook 5 document says which version it is.
fn version(site: &Site<'_>, section: Node<'_>) -> Option<Edit> {
    if site.book.dialect() != Dialect::DocBook5 || section.attribute("version").is_some() {
        return None;
    }
    let inherited = section.ancestors().find_map(|outer| outer.attribute("version"))?;
    site.set_attribute(section, "version", Some(inherited))
}

/// Repeats the namespace declarations that are in scope: an included document inherits none, and
/// in libxml2 nor does an entity. One that a DTD forbids on the section goes on the elements that
/// use it.
fn namespace_declarations(site: &Site<'_>, section: Node<'_>) -> Vec<Edit> {
    let mut seen: Vec<_> = section.attributes().map(|attribute| attribute.name()).collect();
    let mut edits = Vec::new();
    let allowed = site.book.dtd_of(site.file).attributes_of(section.written_name());
    let mut inherited: Vec<_> = section.ancestors().flat_map(Node::attributes).collect();
    inherited.sort_by_key(|attribute| attribute.name());
    for declaration in inherited {
        let name = declaration.name();
        let prefix = name.strip_prefix("xmlns:");
        if (name != "xmlns" && prefix.is_none()) || seen.contains(&name) {
            continue;
        }
        seen.push(name);
        let mut written = String::new();
        markup::xml::write::push_attribute(&mut written, name, declaration.value());
        let declare_on = |it: Node<'_>| site.insert(it.head().span.end as usize, &written);
        let has_prefix = |name: &str| name.split_once(':').map(|(own, _)| own) == prefix;
        let needs_it = |element: &Node<'_>| {
            let is_used = has_prefix(element.written_name())
                || element.attributes().any(|attribute| has_prefix(attribute.name()));
            is_used && element.attribute(name).is_none() && site.is_written(*element)
        };
        if prefix.is_none() || allowed.is_empty() || allowed.iter().any(|it| it.name == name) {
            edits.push(declare_on(section));
        } else {
            edits.extend(site.nodes_within(site.start..site.end).filter(needs_it).map(declare_on));
            edits.extend(
                includes(site, prefix.unwrap_or_default(), name)
                    .map(|at| site.insert(at, &written)),
            );
        }
    }
    edits
}

/// The ends of the names of the XIncludes that lack a `declaration`. They are not in the tree.
fn includes(site: &Site<'_>, prefix: &str, declaration: &str) -> impl Iterator<Item = usize> {
    let head = format!("<{prefix}:include");
    let ends = site.selected().match_indices(&head).map(|(at, _)| site.start + at + head.len());
    let lacks_it = |&end: &usize| {
        site.text()[end..].split('>').next().is_some_and(|tag| !tag.contains(declaration))
    };
    ends.filter(lacks_it).collect::<Vec<_>>().into_iter()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::testing::*;

    #[test]
    fn an_entity_keeps_its_namespaces_and_is_declared_beside_its_parent() {
        let files = "//- book.xml\n<!DOCTYPE book [<!ENTITY % a SYSTEM 'a.ent'>%a;\
            <!ENTITY x SYSTEM 'x.xml'><!ENTITY y SYSTEM 'y.xml'>]>\
            <book xmlns='http://docbook.org/ns/docbook'><title/>&one;</book>\n\
            //- a.ent\n<!ENTITY one SYSTEM 'one.xml'>\n<!ENTITY os 'BSD'>\n\
            //- one.xml\n<chapter xmlns:xl='http://www.w3.org/1999/xlink'><title/>\n  \
            <section>\n    <title>$0Use</title>\n    <screen xl:href='u'>\n a\n    </screen>\n  \
            </section>\n</chapter>";
        check_edits(
            "Extract",
            &[(FILES, files)],
            expect![[r#"
                Extract <section> to use.xml [one.xml]: \
                <chapter xmlns:xl='http://www.w3.org/1999/xlink'><title/>
                  &use;
                </chapter>
                Extract <section> to use.xml [a.ent]: <!ENTITY one SYSTEM 'one.xml'>
                <!ENTITY use SYSTEM "use.xml">
                <!ENTITY os 'BSD'>
                Extract <section> to use.xml [use.xml]: \
                <section xmlns="http://docbook.org/ns/docbook" xmlns:xl="http://www.w3.org/1999/xli\
                nk">
                  <title>Use</title>
                  <screen xl:href='u'>
                 a
                    </screen>
                </section>
            "#]],
        );
    }

    #[test]
    fn says_why_it_cannot() {
        let (fixture, cursor) = open(XML, "<title>$0T</title><para/>");
        let offers = crate::structural_offers(&fixture.book(), cursor);
        let reasons: Vec<_> = offers.iter().filter_map(|it| it.disabled.as_deref()).collect();
        assert_eq!(reasons, ["it is at the top of its file already"]);
    }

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
