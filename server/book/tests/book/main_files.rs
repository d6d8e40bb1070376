//! Which document a file belongs to, and what is a whole document at all.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{DB, XI, article, check, clean, gives, gives_strictly};

fn page(content: &str) -> String {
    format!(
        "<refentry {DB} version='5.0'><refnamediv xml:id='name'><refname/><refpurpose/></refnamediv>\n<refsect1><title/><para xml:id='use'>{content}</para></refsect1></refentry>"
    )
}

fn quoting(pointer: &str) -> String {
    format!(
        "<article {DB} {XI} version='5.0'><title/><para/>\n<xi:include href='page.xml' xpointer='{pointer}'/></article>"
    )
}

fn main_of(text: &str) -> String {
    let fixture = Fixture::new(text);
    fixture.name(fixture.book().main_file())
}

#[test]
fn a_document_that_quotes_a_file_is_not_its_main_file() {
    let files =
        |pointer: &str| format!("{}\n//- page.xml\n$0{}", quoting(pointer), page("<bogus/>"));
    gives(&files("name"), &["error unknown-element"]);
    assert_eq!(main_of(&files("name")), "page.xml");
    assert_eq!(main_of(&files("element(/1)")), "book.xml");
}

#[test]
fn what_is_wrong_with_a_quotation_is_shown_at_its_include() {
    check(
        &format!("{}\n//- page.xml\n{}", quoting("name"), page("")),
        expect![[r#"
        book.xml:2:1 error misplaced-element: `<refnamediv>` is not allowed in `<article>`
    "#]],
    );
    check(
        &format!("{}\n//- page.xml\n{}", quoting("use"), page("<xref linkend='name'/>")),
        expect![[r#"
            book.xml:2:1 error dangling-link: no element has the id `name`
        "#]],
    );
    let twice = article("", "<xi:include href='a.xml'/>\n<xi:include href='a.xml'/>");
    check(
        &format!("{twice}\n//- a.xml\n<para id='a'/>"),
        expect![[r#"
        book.xml:4:1 error duplicate-id: this includes the id `a` a second time
    "#]],
    );
}

#[test]
fn the_root_and_not_the_doctype_says_what_is_whole() {
    let link = "<para><xref linkend='far'/></para>";
    let section = format!("<!DOCTYPE book $DOCTYPE><sect1><title/>{link}</sect1>");
    gives(&section, &["warning document-structure", "hint checked-alone", "warning dangling-link"]);
    gives_strictly(&section, &["error document-structure", "error dangling-link"]);
    gives(&article("", link), &["error dangling-link"]);
    gives(&page("<xref linkend='far'/>"), &["error dangling-link"]);
    let outer = article("", "<para id='far' xreflabel='Far'/><xi:include href='../text/one.xml'/>");
    clean(&format!("//- guide/all.xml\n{outer}\n//- text/one.xml\n$0{section}"));
}

#[test]
fn an_article_whose_links_lead_out_is_sought_in_the_whole_repository() {
    let set = distant_book();
    clean(&format!(
        "//- b/all.xml\n{set}\n//- a/a.xml\n$0{}",
        article("", "<para><xref linkend='far'/></para>")
    ));
}

/// A book in one folder, which includes an article in another.
fn distant_book() -> String {
    let content = "<title>B</title><xi:include href='../a/a.xml'/>";
    format!("<!DOCTYPE book $DOCTYPE><book id='far' {XI}>{content}</book>")
}

#[test]
fn an_article_is_sought_in_the_whole_repository_when_a_link_out_is_typed() {
    let article = article("<!ENTITY text SYSTEM 'text.xml'>", "<para>own</para>&text;");
    let files = format!(
        "//- b/all.xml\n{}\n//- a/a.xml\n{article}\n//- a/text.xml\n<para>included</para>",
        distant_book()
    );
    for word in ["own", "included"] {
        let mut fixture = Fixture::new(&files.replace(word, &format!("$0{word}")));
        assert_eq!(fixture.name(fixture.book().main_file()), "a/a.xml");
        let linked = fixture.text(fixture.file).replace(word, "<xref linkend='far'/>");
        fixture.edit(fixture.file, linked);
        assert_eq!(fixture.diagnostics(), "", "{word}");
    }
}

#[test]
fn an_article_whose_links_lead_out_finds_a_book_that_comes_later() {
    let article = article("", "<para><xref linkend='far'/></para>");
    let mut fixture =
        Fixture::new(&format!("//- a/a.xml\n{article}\n//- b/all.txt\n{}", distant_book()));
    assert!(fixture.diagnostics().contains("error"));
    let path = Fixture::path("b/all.xml");
    fixture.disk.write(&path, fixture.text(fixture.file_id("b/all.txt")));
    fixture.workspace.reload(fixture.workspace.file_id(&path));
    fixture.workspace.update();
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn no_error_rests_on_a_guessed_schema() {
    gives(
        "<article><title/><para colour='red'/></article>",
        &["hint checked-alone", "warning unknown-attribute"],
    );
    gives(
        "<?xml version='1.0' standalone='yes'?><article>\n<title/><para/></article>",
        &["hint checked-alone"],
    );
    gives("<article><title/><para></article>", &["hint checked-alone", "error unclosed-element"]);
    check(
        "<sect1 xml:id='a'><title/><para/></sect1>",
        expect![[r#"
        book.xml:1:1 hint checked-alone: no main file includes this file, so it is checked alone, as DocBook 5.2
    "#]],
    );
    gives_strictly("<article><bogus/><para/></article>", &[]);
}

#[test]
fn only_strict_takes_a_doctype_of_entities_for_the_whole_dtd() {
    let text = "<!DOCTYPE article [<!ENTITY a 'A'>]><article><title>&a;</title><para/></article>";
    let standalone = Fixture::with_options(text, |options| options.standalone = true);
    assert_eq!(crate::verdicts(&standalone), ["hint checked-alone"]);
    gives_strictly(text, &["error unknown-element"]);
}

#[test]
fn a_glob_names_main_files() {
    let book = article("<!ENTITY one SYSTEM '../one.xml'>", "&one;");
    let books: String = (0..12)
        .map(|n| {
            format!(
                "//- b/{n}.xml\n{}\n",
                if n == 7 { book.clone() } else { article("", "<para/>") }
            )
        })
        .collect();
    let files = format!("{books}//- a/main.xml\n{book}\n//- one.xml\n$0<para/>");
    assert_eq!(
        main_of(&format!("{files}\n//- docbook-ls.toml\nmain = '**/ma*.xml'")),
        "a/main.xml"
    );
    assert_eq!(main_of(&format!("{files}\n//- docbook-ls.toml\nmain = 'b/*.xml'")), "b/7.xml");
}

#[test]
fn the_explanation_gives_a_reason_for_each_choice() {
    let main = article(
        "<!ENTITY % n SYSTEM 'n.ent'>%n;<!ENTITY part SYSTEM 'part.xml'>",
        "&part;<xi:include href='api.xml'/>",
    );
    let fixture = Fixture::new(&format!(
        "{main}\n//- part.xml\n<para os='a'/><para os='b'/>\n<xi:include href='one.xml'/>\n//- one.xml\n$0<para/>\n//- n.ent.in\n\n//- .gitignore\napi.xml"
    ));
    expect![[r#"
        Main file
          book.xml: it is the outermost document that was found to include this file
        Included through
          book.xml:3: &part;
          part.xml:2: xi:include
        Schema
          DocBook XML 4.5 (XML): the DOCTYPE names it; built in
        Configuration
          none
        Catalogs
          none
        Profile
          none: all conditional text is kept, and branches that exclude each other may share an id or a place
          offered: os=a, os=b
        Stand-ins and missing files
          n.ent: its template n.ent.in stands in
          api.xml: built later, since git ignores it
    "#]].assert_eq(&fixture.book().explain(fixture.file).to_string());
}
