//! An updated book equals one parsed from scratch, and costs only what changed.

use std::sync::Arc;

use docbook_ls_book::fixture::Fixture;
use docbook_ls_book::{MemoryDisk, Options, Tuning, Workspace};
use markup::{Severity, Syntax};

use crate::reference::{equals_reference, holds_under_edits};
use crate::{DB, XI};

fn sections(prefix: &str, id: &str, count: usize, empty_end: &str) -> String {
    let section = |n: usize| {
        format!(
            "<sect1 {id}='{prefix}{n}'><title>Café {n}</title>\n<para>See <xref linkend='a{}'{empty_end}> &amp; &phrase;.</para>\r\n\
             <!-- note --><itemizedlist><listitem><para><emphasis>x</emphasis><![CDATA[<y>]]></para></listitem></itemizedlist>\n\
             <informaltable><tgroup cols='2'><tbody><row><entry>1</entry><entry>2</entry></row></tbody></tgroup></informaltable>\n</sect1>\n",
            n % 3
        )
    };
    (0..count).map(section).collect()
}

const XML_PIECES: &[&str] = &[
    "",
    "",
    "x",
    "é",
    " ",
    "\n",
    "<",
    ">",
    "/",
    "\"",
    "'",
    "&",
    ";",
    "<para>",
    "</para>",
    "<emphasis>",
    "</emphasis>",
    "<prara>",
    "<sect1>",
    "</sect1>",
    "<title>t</title>",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<?",
    "?>",
    "&phrase;",
    "&b;",
    "&gone;",
    "&nosuch;",
    " id='a1'",
    " role='r'",
    " os='x'",
    "<xref linkend='b2'/>",
    "<xref linkend='none'/>",
    "<anchor id='none'/>",
    "<entry/>",
    "\u{1}",
    "<xi:include href='c.xml'/>",
    "<xi:fallback>",
    "<footnoteref linkend='a1'/>",
    " xmlns:xi='x'",
];

#[test]
fn xml_with_a_dtd() {
    let text = format!(
        "//- book.xml\n<!DOCTYPE book $DOCTYPE [<!ENTITY % names SYSTEM 'names.ent'> %names;]>\n\
         <book xmlns:xi='http://www.w3.org/2001/XInclude'><title>T</title>\n&a;\n<chapter><title>Own</title>{}&b;\n\
         <xi:include href='c.xml' xpointer='c1'/></chapter>\n\
         <xi:include href='gone.xml'><xi:fallback><xi:include href='d.xml'/></xi:fallback></xi:include></book>\n\
         //- names.ent\n<!ENTITY a SYSTEM 'a.xml'><!ENTITY b SYSTEM 'b.xml'><!ENTITY gone SYSTEM 'gone.xml'>\n\
         <!ENTITY phrase '<link linkend=\"b1\">there</link>'>\n\
         //- a.xml\n<chapter><title>A</title>{}</chapter>\n//- b.xml\n{}\n\
         //- c.xml\n<!DOCTYPE chapter $DOCTYPE [<!ENTITY phrase 'c'>]><chapter><title>C</title>{}</chapter>\n\
         //- d.xml\n<!DOCTYPE chapter [<!ENTITY phrase 'd'>]><chapter><title>D</title>{}</chapter>",
        sections("m", "id", 2, "/"),
        sections("a", "id", 5, "/"),
        sections("b", "id", 3, "/"),
        sections("c", "id", 2, "/"),
        sections("d", "id", 2, "/"),
    );
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    holds_under_edits(
        &text,
        &["book.xml", "a.xml", "a.xml", "a.xml", "b.xml", "b.xml", "c.xml", "d.xml", "names.ent"],
        XML_PIECES,
    );
}

#[test]
fn docbook5_with_a_profile() {
    let text = format!(
        "//- book.xml\n<!DOCTYPE article [<!ENTITY phrase '<phrase os=\"bsd\">p</phrase>'>]>\n\
         <article xmlns='http://docbook.org/ns/docbook' version='5.2'><title>T</title>{}</article>\n\
         //- docbook-ls.toml\nprofile = 'p'\n[profiles.p]\nos = 'linux'",
        sections("a", "xml:id", 8, "/")
    );
    assert_eq!(super::codes(&Fixture::new(&text)), ["entity-namespace"]);
    holds_under_edits(
        &text,
        &["book.xml"],
        &[XML_PIECES, &[" os='bsd'", "<para os='bsd'>", " xml:id='a1'"]].concat(),
    );
}

#[test]
fn transclusion_and_copied_attributes() {
    let text = format!(
        "<article {DB} {XI} xmlns:t='http://docbook.org/ns/transclusion' version='5.2'\n\
         xmlns:l='http://www.w3.org/2001/XInclude/local-attributes'><title>T</title>\n\
         <screen><xi:include href='c.txt' parse='text/x-c' fragid='line=1,2'/></screen>\n\
         <xi:include href='a.xml' fragid='n' set-xml-id='m' l:role='r'/>\n\
         <para><xref linkend='a1'/><xref linkend='a2-b'/><link linkend='m'/></para>\n\
         <xi:include href='a.xml' t:idfixup='auto'/>\n\
         <xi:include href='a.xml' t:idfixup='suffix' t:suffix='-b' t:linkscope='local'/>\n\
         <xi:include href='a.xml' t:idfixup='auto' t:linkscope='global'/></article>\n\
         //- a.xml\n<!DOCTYPE section [<!ENTITY phrase 'P'>]>\n\
         <section {DB} {XI} xml:base='sub/'><title>A</title>\n\
         <note xml:id='n'><xi:include href='p.xml'/></note>{}</section>\n\
         //- sub/p.xml\n<para {DB}>p</para>\n//- c.txt\n1\n2\n3\n",
        sections("a", "xml:id", 3, "/").replace("sect1", "section")
    );
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    let own = [
        "<xi:include href='a.xml' t:idfixup='auto'/>",
        "<xi:include href='sub/p.xml' set-xml-id='a1' l:os='a'/>",
        "<para t:idfixup='auto' xml:id='a1'/>",
        "<anchor xml:id='a0'/>",
        "<xref linkend='a2'/>",
    ];
    let pieces = [XML_PIECES, &own.repeat(6)].concat();
    holds_under_edits(&text, &["book.xml", "book.xml", "a.xml", "a.xml", "c.txt"], &pieces);
}

const SGML_PIECES: &[&str] = &[
    "",
    "",
    "x",
    "é",
    " ",
    "\n",
    "\n\n",
    "<",
    ">",
    "/",
    "\"",
    "&",
    "</>",
    "<para>",
    "</para>",
    "<emphasis/",
    "<emphasis>",
    "<sect1>",
    "<sect>",
    "<p>",
    "<tt/",
    "<verb>",
    "</verb>",
    "<item>",
    "<itemize>",
    "<!--",
    "--",
    "-->",
    "<![ IGNORE [",
    "<![ CDATA [",
    "<![ %draft; [",
    "]]>",
    "&phrase",
    "&b;",
    "<blink>",
    "|",
    "@",
    "[",
    "<label id=x>",
    "<ref id=y>",
    "<indexterm><primary>i</indexterm>",
    "€",
];

#[test]
fn an_assembly_with_branches() {
    let namespace = "xmlns='http://docbook.org/ns/docbook' version='5.2'";
    let topic = |prefix: &str| {
        let sections = sections(prefix, "xml:id", 3, "/").replace("sect1", "section");
        format!(
            "<!DOCTYPE topic [<!ENTITY phrase 'P'>]><topic {namespace}><title os='a'/><title os='b'/>{sections}</topic>"
        )
    };
    let text = format!(
        "<assembly {namespace}><resources><resource xml:id='ra' href='a.xml'/><resource xml:id='rb' href='b.xml'/></resources>\n\
         <structure renderas='article'><module resourceref='ra' renderas='section'/>\n<module resourceref='rb'><output renderas='section'/>\
         <filterout os='a'/></module></structure>\n<structure><module resourceref='ra'/></structure></assembly>\n//- a.xml\n{}\n//- b.xml\n{}",
        topic("a"),
        topic("b")
    );
    let pieces =
        [XML_PIECES, &["<module resourceref='rb'/>", " os='a'", "<title os='c'/>"]].concat();
    holds_under_edits(&text, &["book.xml", "a.xml", "b.xml"], &pieces);
}

#[test]
fn a_checkout_with_stand_ins() {
    let text = format!(
        "<!DOCTYPE article SYSTEM 'house.dtd' [<!ENTITY % n SYSTEM 'n.ent'>%n;<!ENTITY gone SYSTEM 'gone.xml'>]>\n\
         <article><title>&version;</title>&gone;{}</article>\n//- n.ent.in\n<!ENTITY version '@V@'>\n\
         //- lib/spare.ent\n<!ENTITY phrase 'P'><!ENTITY b '<para/>'>\n//- .gitignore\ngone.xml\n",
        sections("a", "id", 4, "/")
    );
    holds_under_edits(&text, &["book.xml", "n.ent.in", "lib/spare.ent", ".gitignore"], XML_PIECES);
}

#[test]
fn docbook_sgml() {
    let text = format!(
        "//- book.sgml\n<!doctype article public \"-//OASIS//DTD DocBook V4.1//EN\" [<!entity b system 'b.sgml'>\n\
         <!entity % draft 'INCLUDE'><!entity phrase '<emphasis/there/'>]>\n<article><title>T</title>{}&b;</article>\n//- b.sgml\n{}",
        sections("a", "id", 5, "").replace("</para>\r", "\r"),
        sections("b", "id", 4, "").replace("</sect1>", ""),
    );
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    holds_under_edits(&text, &["book.sgml", "b.sgml"], SGML_PIECES);
}

#[test]
fn linuxdoc() {
    let section = "<sect>Head\n<p>One <tt/a_b/ <ref id=top>.\n\n  Two\n<itemize><item>i\n<item>j</itemize>\n\
                   <tscreen><verb>\n<x> &amp;\n</verb></tscreen>\n<tabular ca=ll>a|b@\nc|d</tabular>\n\n";
    let text = format!(
        "//- book.sgml\n<!doctype linuxdoc system>\n<article><title>T<author>A\n<sect>S<label id=top><p>p\n{}</article>",
        section.repeat(8)
    );
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    holds_under_edits(&text, &["book.sgml"], SGML_PIECES);
}

#[test]
fn a_keystroke_parses_a_small_part_of_a_large_book() {
    let chapter = format!("<chapter><title>A</title>{}</chapter>", sections("a", "id", 2000, "/"));
    let main =
        "<!DOCTYPE book $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'><!ENTITY phrase 'p'>]><book>&a;</book>";
    let text = format!("{main}\n//- a.xml\n$0{chapter}");
    let mut fixture = Fixture::with_tuning(&text, Tuning::default(), |_| {});
    assert!(fixture.book().parsed_bytes() > 500_000);
    let at = chapter[300_000..].find("See").unwrap() + 300_000;
    let typed = "ab <emphasis>c</emphasis> <!-- d --> <xref linkend=\"a7\"/>";
    for length in 1..=typed.len() {
        fixture.edit(fixture.file, [&chapter[..at], &typed[..length], &chapter[at..]].concat());
        assert!(fixture.book().parsed_bytes() < 30_000, "after {:?}", &typed[..length]);
        assert!(
            fixture.book().diagnostics().len() <= 2,
            "after {:?}: {}",
            &typed[..length],
            fixture.diagnostics()
        );
    }
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn edits_across_the_chunks_that_ship() {
    let text = format!(
        "<!DOCTYPE article $DOCTYPE [<!ENTITY phrase 'p'>]><article><title>T</title>{}</article>",
        sections("a", "id", 12, "/").replace("See ", &"Some words. ".repeat(120))
    );
    assert!(text.len() > 2 * Tuning::default().chunk_bytes);
    holds_under_edits(&text, &["book.xml"], XML_PIECES);
}

#[test]
fn a_speculative_result_is_used_only_if_its_state_was_predicted() {
    let chapter =
        |prefix| format!("<chapter><title>T</title>{}</chapter>", sections(prefix, "id", 3, "/"));
    let speculated = |first: &str| {
        let fixture = Fixture::new(&format!(
            "<!DOCTYPE book $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'><!ENTITY b SYSTEM 'b.xml'><!ENTITY phrase 'p'>]>\n\
             <book>&a;&b;</book>\n//- a.xml\n{first}\n//- b.xml\n{}",
            chapter("b")
        ));
        equals_reference(&fixture, "book.xml", first);
        fixture.book().speculated_bytes()
    };
    let first = chapter("a");
    assert_eq!(speculated(&first), first.len() + chapter("b").len());
    // The first tag does not tell that the file ends with another element.
    let first = first + "<index/>";
    assert_eq!(speculated(&first), first.len());
}

#[test]
fn a_snapshot_outlives_edits() {
    let mut fixture = Fixture::new("<!DOCTYPE para $DOCTYPE><para id='old'>x</para>");
    let before = fixture.book();
    fixture.edit(fixture.file, fixture.text(fixture.file).replace("old", "new"));
    assert!(
        before.element_by_id("old").is_some()
            && before.source(fixture.file).unwrap().text.contains("old")
    );
    assert!(
        fixture.book().element_by_id("old").is_none()
            && fixture.book().element_by_id("new").is_some()
    );
}

#[test]
fn saving_a_dtd_in_another_encoding_changes_its_diagnostics() {
    let disk = Arc::new(MemoryDisk::default());
    let path = Fixture::path("names.ent");
    let text = "<!ENTITY cafe 'café'>";
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    disk.write(&path, text);
    let mut options = Options::default();
    options.syntax = Some(Syntax::Xml);
    let mut workspace = Workspace::new(disk.clone(), options);
    let file = workspace.file_id(&path);
    workspace.follow(file);
    let mut errors_after_saving = |bytes: &[u8]| {
        disk.write(&path, bytes);
        workspace.reload(file);
        workspace.update();
        workspace
            .book(file)
            .unwrap()
            .diagnostics()
            .into_iter()
            .filter(|d| d.severity == Severity::Error)
            .count()
    };
    assert_eq!(
        [text.as_bytes(), &latin1, text.as_bytes()].map(&mut errors_after_saving),
        [0, 1, 0]
    );
}

#[test]
fn a_lone_files_syntax_follows_what_is_typed() {
    let text = |end: &str| {
        let padding = "Some words. ".repeat(200);
        format!("<sect1><title>T</title><para>{padding}<anchor id='a'{end}</para></sect1>")
    };
    let mut fixture = Fixture::new(&format!("//- f.SGML\n{}", text(">")));
    for (end, syntax) in [("/>", Syntax::Xml), (">", Syntax::Sgml)] {
        fixture.edit(fixture.file, text(end));
        let fresh = Fixture::new(&format!("//- f.SGML\n{}", text(end)));
        assert_eq!(fixture.book().syntax(), syntax);
        assert_eq!(fixture.diagnostics(), fresh.diagnostics());
    }
}
