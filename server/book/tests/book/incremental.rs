//! An updated book equals one parsed from scratch, and costs only what changed.

use std::fmt::Write;
use std::sync::Arc;

use docbook_ls_book::fixture::{Fixture, SMALL_CHUNKS, reference_tuning};
use docbook_ls_book::{Book, Edge, MemoryDisk, Options, Tuning, Workspace};
use markup::{Severity, Syntax};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::{DB, XI};

/// Everything that a book shows to its users.
fn dump(fixture: &Fixture, book: &Book) -> String {
    let place =
        |at: markup::Location| format!("{}{:?}", book.path(at.file).display(), at.span.range());
    let mut lines: Vec<String> = Vec::new();
    for d in book.diagnostics() {
        let text = &book.source(d.location.file).unwrap().text;
        assert!(
            text.get(d.location.span.range()).is_some(),
            "{d:?} is outside {}",
            fixture.name(d.location.file)
        );
        lines.push(format!(
            "{} {:?} {} {:?}\n",
            place(d.location),
            d.severity,
            d.message,
            d.related.map(|r| place(r.location))
        ));
    }
    lines.sort();
    let mut out = lines.concat();
    for node in book.walk().filter_map(Edge::start).filter(|node| node.is_element()) {
        let parent = node.parent().map(|parent| place(parent.start_tag()));
        writeln!(out, "{} {} in {parent:?}", node.name(), place(node.location())).unwrap();
        assert!(node.next_sibling().is_none_or(|next| next.previous_sibling() == Some(node)));
    }
    for found in book.occurrences() {
        let count =
            book.id_occurrences(found.name).len() + book.entity_occurrences(found.name).len();
        let places = (place(found.location), found.written.map(place));
        writeln!(out, "{:?} {} {places:?} {count}", found.kind, found.name).unwrap();
    }
    for dtd in book.dtds() {
        let own = dtd.entities().filter_map(|it| Some((&it.name, place(it.declared?), it.text())));
        let uses = dtd.entity_uses().iter().map(|it| (&it.name, place(it.location), None));
        let mut all: Vec<_> = own.chain(uses).collect();
        all.sort();
        writeln!(out, "{all:?}").unwrap();
    }
    out + &book.expand() + &Arc::new(book.clone()).published(book.main_file()).expand()
}

/// The book as the general path parses it from scratch, on one thread.
fn reference_book(fixture: &Fixture, name: &str) -> Arc<Book> {
    let options = fixture.workspace.options().clone();
    let fresh = Workspace::with_tuning(fixture.disk.clone(), options, reference_tuning());
    fresh.load(fresh.file_id(&Fixture::path(name)))
}

fn holds_under_edits(text: &str, files: &[&str], pieces: &[&str]) {
    let cases = std::env::var("PROPTEST_CASES").map_or(25, |count| count.parse().unwrap());
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let edits = prop::collection::vec(
        (
            any::<Index>(),
            any::<Index>(),
            prop_oneof![Just(0), 0..4usize, 0..60usize],
            any::<Index>(),
        ),
        1..12,
    );
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let mut shipped = Tuning::default();
    shipped.bytes_before_threads = 0;
    let tunings = prop_oneof![2 => Just(SMALL_CHUNKS), 1 => Just(shipped)];
    let result = runner.run(&(tunings, edits), |(tuning, edits)| {
        let mut fixture = Fixture::with_tuning(text, tuning, |_| {});
        for (file, at, length, piece) in edits {
            let name = file.get(files);
            let piece = piece.get(pieces);
            let file = fixture.file_id(name);
            let mut text = fixture.text(fixture.file_id(name));
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
            fixture.disk.write(Fixture::path(name), text.clone());
            fixture.edit(file, text.clone());
            let updated = fixture.book();
            let scratch = reference_book(&fixture, files[0]);
            let updated_dump = dump(&fixture, &updated);
            let scratch_dump = dump(&fixture, &scratch);
            let difference = updated_dump.lines().zip(scratch_dump.lines()).find(|(a, b)| a != b);
            prop_assert!(
                updated_dump == scratch_dump,
                "{difference:?} after {piece:?} at {start} in {name}:\n{text}"
            );
            if let Some(place) = updated.place(file, start) {
                prop_assert!(place.parent().is_none_or(|parent| parent.is_element()));
            }
        }
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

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
fn the_fast_path_reads_attributes_as_the_general_one_does() {
    let tags = [
        "<ulink url='a b' role=\"é\">x</ulink>",
        "<ulink>x</ulink>",
        "<ulink url='a&amp;b\n\tc'/>",
        "<ulink url='a' url='b'/>",
        "<ulink url='a'role='b'/>",
        "<ulink url='a' unknown='b'/>",
        "<xref linkend='top' />",
        "<xref linkend=' top '/>",
        "<xref linkend=''/>",
        "<anchor id='top'/><anchor id='1'/>",
        "<sgmltag class='starttag'>x</sgmltag><sgmltag class='Starttag'>x</sgmltag>",
        "<phrase os='a'>x</phrase><phrase os='b'>y</phrase>",
        "<phrase xmlns='urn:x' xml:id='p'>x</phrase>",
        "<phrase fixed='1'/><phrase fixed='2'/>",
        "<footnote id='f'/>",
        "<action>x</action><inlinegraphic fileref='a.png' entityref='nosuch'/>",
        "&link;",
    ];
    for tag in tags {
        let fixture = Fixture::new(&format!(
            "//- book.xml\n<!DOCTYPE article $DOCTYPE [<!ATTLIST phrase fixed CDATA #FIXED '1'>\
             <!ENTITY link '<link linkend=\"top\">x</link>'>]>\
             <article id='top'><para>{tag}</para></article>"
        ));
        let general = reference_book(&fixture, "book.xml");
        assert_eq!(dump(&fixture, &fixture.book()), dump(&fixture, &general), "{tag}");
    }
}

#[test]
fn lines_of_sgml_data_are_read_together_as_they_are_apart() {
    let contents = [
        "<para>a\nb\n\n  c \n</para>",
        "<para>\n\na\r\nb\rc\r\n\r\n<emphasis>d\n</emphasis>\n\n",
        "<para>a\n<!-- b -->\nc\n<?d>\n\ne &amp\nf ] g\n]\nh",
        "<para>a\n<indexterm><primary>b\nc</indexterm>\nd",
        "<para><emphasis/a\nb/ c\nd",
        "<screen><![CDATA[a\n<b>\n\n]]>\nc\n</screen>",
        "<itemizedlist>a\nb\n<listitem><para>c\nd</itemizedlist>",
        "<para><unknown>a\n \nb</unknown>\n \n</wrong> \n \nc",
        "<para>a\nb\n\u{1A}",
        "<para>a\nb\u{1A}",
    ];
    for content in contents {
        let fixture = Fixture::new(&format!(
            "//- book.sgml\n<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN' \
             [<!ENTITY part SYSTEM 'part.sgml'>]><article>&part;</article>\n//- part.sgml\n{content}"
        ));
        let general = reference_book(&fixture, "book.sgml");
        assert_eq!(dump(&fixture, &fixture.book()), dump(&fixture, &general), "{content:?}");
    }
}

/// Each chapter is a document of its own, and all load the same files of entities.
fn book_with_shared_entities(chapters: usize) -> String {
    let doctype = |root: &str, own: &str| {
        format!("<!DOCTYPE {root} $DOCTYPE [<!ENTITY % all SYSTEM 'all.ent'>%all;{own}]>")
    };
    let includes: String =
        (0..chapters).map(|n| format!("<xi:include {XI} href='c{n}.xml'/>")).collect();
    let mut text =
        format!("{}<book><title>&edition;</title>{includes}</book>\n", doctype("book", ""));
    text += "//- all.ent\n<!ENTITY % draft 'INCLUDE'><![%draft;[<!ENTITY edition 'draft'>]]>\n";
    text += "<!ENTITY % versions SYSTEM 'versions.ent'>%versions;\n";
    text += "<!ENTITY see '<xref linkend=\"c0\"/> &edition;'>\n//- versions.ent\n";
    for n in 0..chapters {
        writeln!(text, "<!ENTITY major{n} '{n}'><!ENTITY v{n} '&major{n};.0'>").unwrap();
    }
    for n in 0..chapters {
        let prolog = doctype("chapter", &format!("<!ENTITY url 'u/&v{n};'><!ENTITY extra 'e'>"));
        let padding = "<para>Some words.</para>".repeat(20);
        let link = "<para><ulink url='&url;'/></para>";
        writeln!(text, "//- c{n}.xml\n{prolog}<chapter id='c{n}'><title>T</title>").unwrap();
        writeln!(text, "{padding}{link}{padding}<para>&see;&extra;</para></chapter>").unwrap();
    }
    text
}

#[test]
fn documents_that_share_entity_files() {
    let text = book_with_shared_entities(3);
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    let pieces = [
        "",
        "1",
        "1",
        " ",
        "\n",
        "'",
        "<",
        "&v1;",
        "&extra;",
        "<!ENTITY extra 'x'>",
        "<!ENTITY v2 '<anchor id=\"c1\"/>'>",
        "<!ENTITY % draft 'IGNORE'>",
        "%draft;",
        "<!-- c -->",
        "<!ATTLIST para a CDATA #REQUIRED>",
    ];
    let files = ["book.xml", "versions.ent", "versions.ent", "versions.ent", "all.ent", "c1.xml"];
    holds_under_edits(&text, &files, &pieces);
}

#[test]
fn a_changed_entity_reparses_only_what_uses_it() {
    let mut fixture = Fixture::new(&book_with_shared_entities(30));
    let whole = fixture.book().parsed_bytes();
    let file = fixture.file_id("versions.ent");
    let steps = [
        ("'7'", "'71'"),
        ("'71'", "'712'"),
        ("<!ENTITY v9", "<!ENTITY new ''><!ENTITY v9"),
        ("'712'", "'7'"),
    ];
    for (old, new) in steps {
        let text = fixture.text(file).replace(old, new);
        fixture.disk.write(Fixture::path("versions.ent"), text.clone());
        fixture.edit(file, text);
        let book = fixture.book();
        assert!(book.parsed_bytes() < whole / 50, "{new}: {} of {whole}", book.parsed_bytes());
        assert_eq!(dump(&fixture, &book), dump(&fixture, &reference_book(&fixture, "book.xml")));
    }
}

#[test]
fn documents_share_one_copy_of_their_entities() {
    let book = Fixture::new(&book_with_shared_entities(3)).book();
    let copies: Vec<_> = book.dtds().map(|dtd| dtd.entity("v1").unwrap()).collect();
    assert!(copies.len() == 4 && copies.iter().all(|copy| Arc::ptr_eq(copy, copies[0])));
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
fn a_new_file_is_judged_at_every_keystroke_as_if_it_were_opened_then() {
    let doctype = |root: &str| {
        format!("<!DOCTYPE {root} PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd'>")
    };
    let link = "<para><xref linkend='other'/></para>";
    let namespace = "xmlns='http://docbook.org/ns/docbook'";
    // Each is what stands before the typing, what is typed, and what stands after it.
    let cases = [
        (doctype("chapter"), format!("<chapter><title>T</title>{link}</chapter>"), String::new()),
        (doctype("refentry"), "<refentry>".into(), format!("<refsect1>{link}</refsect1>")),
        (String::new(), doctype("chapter"), format!("<chapter>{link}</chapter>")),
        (String::new(), doctype("chapter"), format!("<chapter {namespace} version='5.0'/>")),
        (String::new(), format!("<section {namespace} version='5.0'>{link}"), String::new()),
        ("<refentry ".into(), format!("{namespace} version='5.0'"), format!(">{link}</refentry>")),
        (String::new(), "<project><name/>".into(), "</project>".into()),
    ];
    for (before, typed, after) in cases {
        let mut fixture = Fixture::new(&format!("//- new.xml\n{before}{after}"));
        for length in (0..=typed.len()).chain((0..typed.len()).rev()) {
            let text = [&before, &typed[..length], &after].concat();
            fixture.disk.write(Fixture::path("new.xml"), text.clone());
            fixture.edit(fixture.file, text.clone());
            let opened_now = reference_book(&fixture, "new.xml");
            assert_eq!(dump(&fixture, &fixture.book()), dump(&fixture, &opened_now), "{text}");
        }
    }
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
        assert_eq!(
            dump(&fixture, &fixture.book()),
            dump(&fixture, &reference_book(&fixture, "book.xml"))
        );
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
