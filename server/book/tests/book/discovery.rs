//! Finding a file's book.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, clean, codes};

const CHAPTER: &str =
    "$0<chapter><title>&name;</title><para><xref linkend='top'/></para></chapter>";

fn main_file(entity: &str) -> String {
    format!(
        "<!DOCTYPE book $DOCTYPE [<!ENTITY name 'N'>{entity}]><book id='top'><title>B</title>&one;</book>"
    )
}

#[track_caller]
fn main_of(fixture: &str) -> String {
    let fixture = Fixture::new(fixture);
    assert_eq!(fixture.diagnostics(), "");
    fixture.name(fixture.book().main_file())
}

#[test]
fn the_search_follows_entity_files_and_passes_namesakes() {
    let book = main_file("<!ENTITY % list SYSTEM 'list.ent'>%list;");
    let list = "<!ENTITY one SYSTEM 'één deel/chapter.xml'>";
    let fixture = format!(
        "//- a/book.xml\n{book}\n//- a/list.ent\n{list}\n//- b/book.xml\n{book}\n//- b/list.ent\n{list}\n//- b/één deel/chapter.xml\n{CHAPTER}"
    );
    assert_eq!(main_of(&fixture), "b/book.xml");
    assert_eq!(
        main_of(&fixture.replace("$0", "").replace("//- b/list.ent\n", "//- b/list.ent\n$0")),
        "b/book.xml"
    );
}

#[test]
fn the_main_file_may_be_in_another_branch_of_the_tree() {
    let book = main_file("<!ENTITY one SYSTEM '../../text/one.xml'>");
    assert_eq!(
        main_of(&format!("//- books/guide/main.xml\n{book}\n//- text/one.xml\n{CHAPTER}")),
        "books/guide/main.xml"
    );
}

#[test]
fn a_book_with_parts_beside_it_belongs_to_the_set_there() {
    let book = main_file("<!ENTITY one SYSTEM 'one.xml'>");
    let chapter = CHAPTER.replace("$0", "");
    let include = "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='book.xml'/>";
    let set = format!("<!DOCTYPE set $DOCTYPE><set>{include}</set>");
    let fixture = format!("//- book.xml\n$0{book}\n//- one.xml\n{chapter}\n//- set.xml\n{set}");
    assert_eq!(main_of(&fixture), "set.xml");
}

#[test]
fn an_xincluded_file_belongs_to_the_outermost_document() {
    let include = |href: &str| {
        format!("<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='{href}'/>")
    };
    let fixture = format!(
        "<!DOCTYPE book $DOCTYPE><book id='top'><title>B</title>{}</book>\n//- p/part.xml\n<!DOCTYPE part $DOCTYPE><part><title>P</title>{}</part>\n\
         //- p/one.xml\n<!DOCTYPE chapter $DOCTYPE [<!ENTITY name 'N'>]>{CHAPTER}",
        include("p/part.xml"),
        include("one.xml")
    );
    assert_eq!(main_of(&fixture), "book.xml");
}

#[test]
fn the_configuration_chooses_among_books_and_rename_sees_all() {
    let book = main_file("<!ENTITY one SYSTEM 'one.xml'>");
    let files = format!("//- a.xml\n{book}\n//- b.xml\n{book}\n//- one.xml\n{CHAPTER}");
    assert_eq!(main_of(&format!("{files}\n//- docbook-ls.toml\nmain = 'a.xml'")), "a.xml");
    assert_eq!(
        main_of(&format!("{files}\n//- docbook-ls.toml\nmain = ['b.xml', 'a.xml']")),
        "b.xml"
    );
    let fixture = Fixture::new(&files);
    assert_eq!(fixture.workspace.all_books_with(&[fixture.file]).len(), 2);
}

#[test]
fn a_file_without_a_book_has_no_false_errors() {
    check(
        &format!("//- one.xml\n{CHAPTER}"),
        expect![[r#"
            one.xml:1:1 hint checked-alone: no main file includes this file, so it is checked alone, as DocBook XML 4.5
            one.xml:1:17 warning undefined-entity: the entity `name` is not declared; the book's main file may declare it
            one.xml:1:52 warning dangling-link: no element has the id `top`; the rest of the book may define it
        "#]],
    );
    check(
        "//- one.xml\n<!-- <!DOCTYPE book $DOCTYPE [<!ENTITY name 'N'>]> -->\n<sect1><title>&name;</title>\n<chapter/></sect1>",
        expect![[r#"
        one.xml:2:1 hint checked-alone: no main file includes this file, so it is checked alone, as DocBook XML 4.5
        one.xml:3:1 error misplaced-element: `<chapter>` is not allowed in `<sect1>`
        one.xml:3:1 error missing-element: `<chapter>` needs `<title>`, then an element such as `<para>` before it ends
    "#]],
    );
    let unused = main_file("<!ENTITY one ''><!ENTITY two SYSTEM 'two.xml'>");
    check(
        &format!("{unused}\n//- two.xml\n{CHAPTER}"),
        expect![[r#"
            two.xml:1:1 hint checked-alone: `book.xml` does not include this file, so it is checked alone, with that file's declarations
        "#]],
    );
    let parent = "<!-- Local Variables:\nsgml-parent-document: (\"book.xml\" \"book\" \"chapter\")\nEnd: -->";
    check(
        &format!("{unused}\n//- three.xml\n{CHAPTER}{parent}"),
        expect![[r#"
            three.xml:1:1 hint checked-alone: `book.xml` does not include this file, so it is checked alone, with that file's declarations
        "#]],
    );
}

#[test]
fn other_peoples_xml_gets_no_docbook_noise() {
    clean(
        "//- pom.xml\n<project xmlns='http://maven.apache.org/POM/4.0.0'><name id='1'/><link linkend='x'/></project>",
    );
    clean("//- shop.xml\n<book id='1'><title>T</title><price>3</price><stock id='1'/></book>");
    clean("//- build.xml\n<!DOCTYPE project [<!ENTITY v '1'>]><project>&v;</project>");
    assert_eq!(codes(&Fixture::new("//- pom.xml\n<project><a></project>")), ["unclosed-element"]);
}

#[test]
fn a_chapter_joins_and_leaves_its_book_as_the_disk_changes() {
    let mut fixture = Fixture::new(&format!("//- one.xml\n{CHAPTER}"));
    assert!(fixture.book().is_alone());
    let book = Fixture::new(&main_file("<!ENTITY one SYSTEM 'one.xml'>"));
    fixture.disk.write(Fixture::path("book.xml"), book.text(book.file));
    fixture.sync();
    assert_eq!(fixture.diagnostics(), "");
    fixture.disk.remove(Fixture::path("book.xml"));
    fixture.sync();
    assert!(fixture.book().is_alone());
}

#[test]
fn the_configuration_sets_severities_and_names_its_own_faults() {
    check(
        "<!DOCTYPE book $DOCTYPE><book><title><xref linkend='x'/></title></book>\n//- docbook-ls.toml\nmian = 'book.xml'\n[checks]\ndangling-link = 'hint'",
        expect![[r#"
            book.xml:1:145 hint dangling-link: no element has the id `x`
            docbook-ls.toml:1:1 warning broken-configuration: `mian` is not a setting; did you mean `main`?
        "#]],
    );
    check(
        "<!DOCTYPE para $DOCTYPE><para/>\n//- docbook-ls.toml\n\nmain = 3",
        expect![[r#"
        docbook-ls.toml:2:8 warning broken-configuration: docbook-ls.toml is not used: expected a string or a list of strings
    "#]],
    );
}

#[test]
fn a_duplicate_id_shows_in_the_open_file_even_if_that_comes_first() {
    let fixture = Fixture::new(
        "$0<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'>]><para id='x'>&a;</para>\n//- a.xml\n<anchor id='x'/>",
    );
    let counts: Vec<_> = fixture
        .workspace
        .diagnostics()
        .values()
        .map(|(_, diagnostics)| diagnostics.len())
        .collect();
    assert_eq!(counts, [1, 1]);
}

#[test]
fn a_lone_file_is_adopted_when_the_path_to_it_is_mended() {
    let mut fixture = Fixture::new(&format!(
        "{}\n//- one.xml\n{CHAPTER}",
        main_file("<!ENTITY one SYSTEM 'on.xml'>")
    ));
    let main = fixture.file_id("book.xml");
    fixture.edit(main, fixture.text(main));
    assert!(fixture.book().is_alone());
    fixture.edit(main, fixture.text(main).replace("on.xml", "one.xml"));
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_broken_configuration_still_shows_after_a_save() {
    let mut fixture =
        Fixture::new("<!DOCTYPE para $DOCTYPE><para/>\n//- docbook-ls.toml\nmain = 3");
    fixture.workspace.reload(fixture.file);
    fixture.workspace.update();
    assert!(fixture.workspace.diagnostics().contains_key(&fixture.file_id("docbook-ls.toml")));
}
