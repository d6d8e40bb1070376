use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, codes, expanded};

fn own(declarations: &str, content: &str) -> String {
    format!("//- a.sgml\n<!doctype a system 'a.dtd'>{content}\n//- a.dtd\n{declarations}")
}

fn docbook(content: &str) -> String {
    format!(
        "//- a.sgml\n<!DOCTYPE Sect1 PUBLIC \"-//OASIS//DTD DocBook V4.1//EN\" [<!ENTITY % draft 'IGNORE'>]><Sect1 Id=Top><Title>T</>\n{content}"
    )
}

fn linuxdoc(content: &str) -> String {
    format!(
        "//- a.sgml\n<!doctype linuxdoc system><article><title>T<author>A<sect>Head\n{content}</article>"
    )
}

#[test]
fn short_forms_of_tags() {
    let whole = expanded(&docbook(
        "<Para>a <Emphasis/b/ <XRef LinkEnd=TOP> &eacute&amp c<OrderedList Arabic<ListItem><Para>d</OrderedList>",
    ));
    expect![[r#"
        <sect1 id="top"><title>T</title>
        <para>a <emphasis>b</emphasis> <xref linkend="top"/> é&amp; c<orderedlist numeration="arabic"><listitem><para>d</para></listitem></orderedlist></para></sect1>"#]].assert_eq(&whole);
}

#[test]
fn marked_sections() {
    let whole = expanded(&docbook(
        "<para><![ %draft; [<![ CDATA [x]]> <junk>]]><![ TEMP [1]]><![ CDATA [<&a;]]><![ RCDATA [<&amp;]]>",
    ));
    assert!(whole.contains("<para>1&lt;&amp;a;&lt;&amp;</para>"), "{whole}");
}

#[test]
fn line_ends_next_to_markup_are_not_data() {
    let dtd = "<!element a - - (#pcdata|b)* +(i)><!element (b|i) - - (#pcdata)>";
    assert_eq!(
        expanded(&own(dtd, "<a>\n1\n<!-- c -->\n<i>x</i>\n2\n\n<b>\n3\n</b>\n</a>")),
        "<a>1<!-- c --><i>x</i>\n2\n\n<b>3</b></a>"
    );
}

#[test]
fn and_groups_and_exceptions() {
    let dtd = "<!element a o o (b & c? & d) -- any order -- +(e)><!element (b,c) - o empty><!element d - - (#pcdata) -(e)><!element e - o empty>";
    assert_eq!(expanded(&own(dtd, "<a><d></d><e><c><b>")), "<a><d/><e/><c/><b/></a>");
    assert_eq!(codes(&Fixture::new(&own(dtd, "<a><b><d><e></d>"))), ["misplaced-element"]);
    assert_eq!(codes(&Fixture::new(&own(dtd, "<a><c><b>"))), ["missing-element"]);
}

#[test]
fn declared_content_and_special_attributes() {
    let dtd = "<!element a o o (v|r|x)+><!element v - - cdata><!element r - - rcdata><!element x - o (#pcdata)>\
               <!attlist x to name #conref n number #current><!entity e cdata '<e>'><!entity p pi 'go'><!entity s sdata '[mdash ]'>";
    let whole = expanded(&own(dtd, "<a><v><x>&e;</v><r><x>&e;</r><x n=1 to=y><x>&p;&s;"));
    assert_eq!(
        whole,
        r#"<a><v>&lt;x&gt;&amp;e;</v><r>&lt;x&gt;&lt;e&gt;</r><x n="1" to="y"/><x n="1"><?go?>—</x></a>"#
    );
}

#[test]
fn linuxdocs_paragraphs_and_tables_come_from_short_references() {
    expect![[r#"
        <linuxdoc><article><titlepag><title>T</title><author><name>A</name></author></titlepag><sect><heading>Head</heading><p>one two</p><p>three
        <tabular ca="ll">a<colsep/>b<rowsep/>c<colsep/>d</tabular></p></sect></article></linuxdoc>"#]].assert_eq(&expanded(&linuxdoc("<p>one~two\n\n  three\n<tabular ca=ll>a|b@c|d</tabular>")));
}

#[test]
fn linuxdocs_labels_are_checked_though_its_dtd_does_not() {
    check(
        &linuxdoc("<p><label id='My label'><ref id='My label'><ref id='my label'>"),
        expect![[r#"
        a.sgml:2:53 warning dangling-link: no label has the id `my label`; did you mean `My label`?
    "#]],
    );
}

#[test]
fn mistakes() {
    check(
        &docbook(
            "<prara>a</para>\n<para>b <emphasis>c\n<para>d <blink>e\n<para><ulink url=\"x>y</ulink>\n<para id=a_b>",
        ),
        expect![[r#"
        a.sgml:2:1 error unknown-element: `<prara>` is not an element of DocBook SGML 4.1; did you mean `para`?
        a.sgml:3:9 error unclosed-element: `<emphasis>` is never closed; add `</emphasis>`
        a.sgml:4:9 error unknown-element: `<blink>` is not an element of DocBook SGML 4.1; did you mean `link`?
        a.sgml:5:18 error missing-quote: the value of `url` lacks its closing `"`
        a.sgml:6:7 error missing-quote: put the value of `id` in quotes: it holds more than name characters
    "#]],
    );
    check(
        &docbook(
            "<para><xref linkend=top></xref>\n<xref linkend=top/>\n&#xE9; \u{92} <!-- a -- b -->",
        ),
        expect![[r#"
        a.sgml:2:25 error stray-end-tag: `<xref>` is empty, so in SGML it has no end tag
        a.sgml:3:18 warning malformed-tag: SGML has no `/>`: the `>` after `/` shows as text; delete the `/`
        a.sgml:4:1 error malformed-reference: SGML has no hexadecimal references; write `&#233;`
        a.sgml:4:8 warning non-sgml-character: Jade rejects character number 146 as a non-SGML character; if it is a Windows quote or dash, write its entity
        a.sgml:4:17 error malformed-markup: a comment cannot hold `--`
    "#]],
    );
    check(
        &linuxdoc("<p><verb>\n</html>\n</verb>"),
        expect![[r#"
        a.sgml:3:1 error unescaped-character: `</` starts an end tag even inside `<verb>`; write `&etago;`
    "#]],
    );
}

#[test]
fn a_fault_does_not_keep_later_tags_from_being_supposed() {
    check(
        &linuxdoc("<p>a\n<sect><sect>B<p>b\n<sect>C<p>c"),
        expect![[r#"
        a.sgml:3:1 error missing-element: `<sect>` needs `<heading>` before it ends
    "#]],
    );
    check(
        &linuxdoc("<p>a\n<item>1\n<item>2</itemize>"),
        expect![[r#"
        a.sgml:3:1 error missing-start-tag: `<itemize>` is missing before this; its end tag follows
    "#]],
    );
    check(
        &linuxdoc("<p>a\n<item>1\n<item>2\n<sect>B"),
        expect![[r#"
        a.sgml:3:1 error misplaced-element: `<item>` is not allowed in `<p>`
    "#]],
    );
    check(
        &docbook("<para><command>ls<command> lists"),
        expect![[r#"
            a.sgml:2:18 error malformed-tag: this tag lacks its `/`: `</command>`
        "#]],
    );
}

#[test]
fn exotic_features_get_one_message() {
    let fixture = own(
        "<!element a - - (#pcdata)>",
        "<!LINKTYPE l a #IMPLIED [<!LINK #INITIAL a [x=y]>]><a></a>",
    );
    check(
        &fixture,
        expect![[r#"
        a.sgml:1:28 error unsupported-feature: SGML's LINK feature is not supported
    "#]],
    );
    check(
        &own("<!element a - - (#pcdata)><!element h 1 - - (#pcdata)>", "<a></a>"),
        expect![[r#"
        a.dtd:1:39 error unsupported-feature: SGML's RANK feature is not supported
    "#]],
    );
}

#[test]
fn syntax_comes_from_content() {
    let syntax = |text: &str| Fixture::new(text).book().syntax();
    assert_eq!(syntax("//- a.sgml\n<!DOCTYPE para $DOCTYPE><para/>"), markup::Syntax::Xml);
    assert_eq!(
        syntax("//- a.xml\n<!DOCTYPE a SYSTEM 'a.dtd'><a>\n//- a.dtd\n<!ELEMENT a - O (#PCDATA)>"),
        markup::Syntax::Sgml
    );
}

#[test]
fn undeclared_bytes_are_latin1_or_as_configured() {
    for (config, text) in [("", "Ä"), ("encoding = 'KOI8-R'", "д")] {
        let mut fixture = Fixture::new(&format!(
            "//- a.sgml\n<!doctype a [<!element a o o (#pcdata)><!entity b system 'b.sgml'>]>&b;\n//- docbook-ls.toml\n{config}"
        ));
        fixture.disk.write(Fixture::path("b.sgml"), vec![0xC4]);
        fixture.sync();
        assert_eq!(fixture.book().root().unwrap().text_content(), text);
    }
}

#[test]
fn an_sgml_declaration_adds_name_characters() {
    let declaration =
        "<!SGML 'ISO 8879:1986' NAMING LCNMCHAR '.-_' UCNMCHAR '.-_' NAMECASE GENERAL YES>";
    let document = "<!doctype a system 'a.dtd' [<!entity my_name 'N'><!entity % on_off 'INCLUDE'>]>\
        <a><b_c id=x_1 to_id='X_1'>&my_name;<![ %on_off; [y]]></b_c></a>\n\
        //- a.dtd\n<!element a - - (b_c)><!element b_c - - (#pcdata)><!attlist b_c id id #implied to_id idref #implied>";
    let own = format!("//- a.sgml\n{declaration}{document}");
    let from_catalog =
        format!("//- a.sgml\n{document}\n//- catalog\nSGMLDECL a.dcl\n//- a.dcl\n{declaration}");
    for text in [&own, &from_catalog] {
        assert_eq!(Fixture::new(text).diagnostics(), "");
        assert_eq!(expanded(text), r#"<a><b_c id="x_1" to_id="x_1">Ny</b_c></a>"#);
    }

    let mut fixture = Fixture::new(&from_catalog);
    fixture.edit(fixture.file_id("a.dcl"), declaration.replace('_', ""));
    assert!(fixture.diagnostics().contains("a letter, then letters, digits, `-` or `.`"));
}

#[test]
fn an_unclosed_sgml_declaration_does_not_swallow_the_document() {
    let text = "//- a.sgml\n<!SGML 'ISO 8879:1986' [ -- <!> --\n<!doctype a [<!element a - - (#pcdata)>]><a>kept</a>";
    let diagnostics = Fixture::new(text).diagnostics();
    assert!(
        diagnostics.lines().count() == 1 && diagnostics.contains("lacks its closing `>`"),
        "{diagnostics}"
    );
    assert_eq!(Fixture::new(text).book().root().unwrap().plain_text(), "kept");
}
