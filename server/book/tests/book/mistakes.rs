//! One mistake is one error, where the author must type.

use docbook_ls_book::fixture::Fixture;
use expect_test::{Expect, expect};

use crate::check;

/// The text starts on line 2, inside a section that has its title.
#[track_caller]
fn in_section(text: &str, expected: Expect) {
    check(
        &format!(
            "<!DOCTYPE article $DOCTYPE><article><title>T</title><sect1 id='top'><title>S</title>\n{text}\n</sect1></article>"
        ),
        expected,
    );
}

#[test]
fn misspelt_names() {
    in_section(
        "<prara>x <emphasis>y</emphasis></para>",
        expect![[r#"
        book.xml:2:1 error unknown-element: `<prara>` is not an element of DocBook XML 4.5; did you mean `para`?
    "#]],
    );
    in_section(
        "<para>x <emphasis>y</emphasys></para>",
        expect![[r#"
        book.xml:2:20 error mismatched-end-tag: `</emphasys>` does not match `<emphasis>`; did you mean `emphasis`?
    "#]],
    );
    in_section(
        "<para><xref linkedn='top'/></para>",
        expect![[r#"
        book.xml:2:13 error unknown-attribute: `<xref>` has no attribute `linkedn`; did you mean `linkend`?
    "#]],
    );
    in_section(
        "<para><xref linkend='tpo'/> &mdsah;</para><orderedlist numeration='arabik'><listitem><para/></listitem></orderedlist>",
        expect![[r#"
        book.xml:2:22 error dangling-link: no element has the id `tpo`; did you mean `top`?
        book.xml:2:29 error undefined-entity: the entity `mdsah` is not declared; did you mean `mdash`?
        book.xml:2:68 error invalid-value: `numeration` cannot be `arabik`: it must be `arabic`, `upperalpha`, `loweralpha`, `upperroman` or `lowerroman`; did you mean `arabic`?
    "#]],
    );
}

#[test]
fn forgotten_end_tags() {
    in_section(
        "<para>a <emphasis>b\n<itemizedlist><listitem><para/></listitem></itemizedlist></para>",
        expect![[r#"
        book.xml:2:9 error unclosed-element: `<emphasis>` is never closed; add `</emphasis>`
    "#]],
    );
    in_section(
        "<para>a\n<para>b</para>\n<para>c</para>",
        expect![[r#"
        book.xml:2:1 error unclosed-element: `<para>` is never closed; add `</para>`
    "#]],
    );
    in_section(
        "<para>a<footnote>\n<para>b</footnote></para>",
        expect![[r#"
        book.xml:3:1 error unclosed-element: `<para>` is never closed; add `</para>`
    "#]],
    );
    in_section(
        "<para>see <xref linkend='top'> and <emphasis>so</emphasis></para>",
        expect![[r#"
        book.xml:2:11 error unclosed-element: `<xref>` is never closed; end its tag with `/>`
    "#]],
    );
}

#[test]
fn indentation_tells_which_nested_section_is_unclosed() {
    check(
        "<!DOCTYPE article $DOCTYPE><article>\n<section><title/>\n  <section><title/><para/>\n  <section><title/><para/>\n  </section>\n</section>\n</article>",
        expect![[r#"
            book.xml:3:3 error unclosed-element: `<section>` is never closed; add `</section>`
        "#]],
    );
}

#[test]
fn forgotten_and_surplus_tags() {
    in_section(
        "a <emphasis>b</emphasis> c</para>",
        expect![[r#"
        book.xml:2:1 error missing-start-tag: `<para>` is missing before this; its end tag follows
    "#]],
    );
    in_section(
        "<para>a</para></para><para>b</para>",
        expect![[r#"
        book.xml:2:15 error stray-end-tag: `</para>` has no start tag
    "#]],
    );
    in_section(
        "<para><emphasis><literal>a</emphasis></literal></para>",
        expect![[r#"
        book.xml:2:27 error mismatched-end-tag: `</emphasis>` comes before `</literal>`, but elements cannot overlap
    "#]],
    );
    in_section(
        "<para>#include <stdio.h> first</para>",
        expect![[r#"
        book.xml:2:16 error unknown-element: `<stdio.h>` is not an element of DocBook XML 4.5; for a plain `<`, write `&lt;`
    "#]],
    );
}

#[test]
fn an_end_tag_without_its_slash() {
    in_section(
        "<para><emphasis>a<emphasis> b</para>",
        expect![[r#"
        book.xml:2:18 error malformed-tag: this tag lacks its `/`: `</emphasis>`
    "#]],
    );
    in_section(
        "<para>a<para>\n<para><emphasis><emphasis>c</emphasis></emphasis></para>",
        expect![[r#"
        book.xml:2:8 error malformed-tag: this tag lacks its `/`: `</para>`
    "#]],
    );
    in_section(
        "<para><ulink url='u'>a<ulink> b</para>",
        expect![[r#"
        book.xml:2:23 error malformed-tag: this tag lacks its `/`: `</ulink>`
    "#]],
    );
}

#[test]
fn an_entity_that_leaves_a_tag_open_does_so_at_each_use() {
    let text = "//- book.xml\n<!DOCTYPE para $DOCTYPE [<!ENTITY open '<emphasis>a'>]>\n\
                <para>&open; b\n&open;</para>";
    expect![[r#"
        book.xml:2:7 error unclosed-element: `<emphasis>` is never closed; add `</emphasis>`
        book.xml:3:1 error unclosed-element: `<emphasis>` is never closed; add `</emphasis>`
    "#]]
    .assert_eq(&Fixture::new(text).diagnostics());
}

#[test]
fn content_out_of_place() {
    in_section(
        "<note>Mind <emphasis>the</emphasis> gap &amp; more.</note>",
        expect![[r#"
        book.xml:2:7 error misplaced-text: `<note>` cannot hold text directly; wrap it in `<para>`
    "#]],
    );
    in_section(
        "<para><title>x</title></para><title>Again</title><para/>",
        expect![[r#"
        book.xml:2:7 error misplaced-element: `<title>` is not allowed in `<para>`
        book.xml:2:30 error misplaced-element: `<title>` cannot follow `<para>` in `<sect1>`
    "#]],
    );
    in_section(
        "<sect2><para>x</para></sect2>\n<para>late</para><para>later</para>",
        expect![[r#"
        book.xml:2:8 error missing-element: `<sect2>` needs `<title>` before `<para>`
        book.xml:3:1 error misplaced-element: `<para>` cannot follow `<sect2>` in `<sect1>`
    "#]],
    );
    in_section(
        "<itemizedlist>\n</itemizedlist><para><ulink>x</ulink></para>",
        expect![[r#"
        book.xml:3:1 error missing-element: `<itemizedlist>` needs `<listitem>` before it ends
        book.xml:3:22 error missing-attribute: `<ulink>` needs the attribute `url`
    "#]],
    );
}

#[test]
fn broken_syntax() {
    in_section(
        "<para><ulink url=\"http://example.org/>x</ulink> <ulink url=\"y\">z</ulink></para>",
        expect![[r#"
        book.xml:2:18 error missing-quote: the value of `url` lacks its closing `"`
    "#]],
    );
    in_section(
        "<para Some text.</para>",
        expect![[r#"
        book.xml:2:1 error malformed-tag: the start tag `<para` lacks its closing `>`
    "#]],
    );
    in_section(
        "<para>a < b & c</para>",
        expect![[r#"
        book.xml:2:9 error unescaped-character: a tag's name must follow `<`; the character itself is `&lt;`
        book.xml:2:13 error unescaped-character: write a plain `&` as `&amp;`
    "#]],
    );
    in_section(
        "<!-- note\n<para>x</para>",
        expect![[r#"
        book.xml:2:1 error malformed-markup: this comment is never closed with `-->`
    "#]],
    );
}

#[test]
fn ids_are_checked_across_files() {
    check(
        "<!DOCTYPE book $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'><!ENTITY see '<xref linkend=\"gone\"/>'>]>
<book id='twice'>&a;</book>
//- a.xml
<chapter id='twice'><title>A</title><para>&see;<indexterm zone='twice lost'><primary/></indexterm></para></chapter>",
        expect![[r#"
            a.xml:1:14 error duplicate-id: the id `twice` is already defined at book.xml:2
            a.xml:1:43 error dangling-link: no element has the id `gone`
            a.xml:1:71 error dangling-link: no element has the id `lost`
        "#]],
    );
}

#[test]
fn a_missing_file_is_one_error() {
    check(
        "<!DOCTYPE article $DOCTYPE [<!ENTITY made SYSTEM 'made.xml'>]>\n<article><title><xref linkend='there'/></title>\n&made;</article>",
        expect![[r#"
            book.xml:2:32 warning dangling-link: no element has the id `there`; the missing `made.xml` may define it
            book.xml:3:1 error missing-file: the file `made.xml` does not exist
            book.xml:3:7 warning missing-element: `<article>` needs an element such as `<para>` before it ends; the missing `made.xml` may supply what is lacking
        "#]],
    );
    check(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY % made SYSTEM 'made.ent'>\n%made;]>\n<para>&version;</para>",
        expect![[r#"
            book.xml:2:1 warning schema-not-installed: `made.ent` is not installed, and may belong to another package; name its catalog in `catalogs`, or its folder in `path`
            book.xml:3:7 hint unchecked-names: 1 entity, `version`, is not checked; `made.ent`, which is not installed, may supply it
        "#]],
    );
}

#[test]
fn a_fault_in_an_entitys_text_is_shown_there_once() {
    check(
        "<!DOCTYPE para $DOCTYPE [\n<!ENTITY e '<phrase colour=\"red\"/>'>]>\n<para>&e;&e;</para>",
        expect![[r#"
        book.xml:2:21 error unknown-attribute: `<phrase>` has no attribute `colour`
    "#]],
    );
}

#[test]
fn a_form_feed_is_text_and_not_space() {
    let book = docbook_ls_book::fixture::Fixture::new(" \u{c} <a/>").book();
    let spans: Vec<_> =
        book.diagnostics().iter().map(|diagnostic| diagnostic.location.span.range()).collect();
    assert_eq!(spans, [1..2, 1..2]);
}

/// The parser has a short way for `<a>`, which `<a >` does not take.
#[test]
fn a_space_in_a_start_tag_changes_nothing() {
    let tags = "<article> <title> T </title> <sect1> <title> </title> <para> <emphasis> <emphasis> x </emphasis> \
        </emphasis> <action> </action> <xref> </para> <itemizedlist> <listitem> <para> </para> </listitem> \
        </itemizedlist> <informaltable> <tgroup> <tbody> <row> <entry> </entry> </row> </tbody> </tgroup> \
        </informaltable> </sect1> </article>";
    let tags: Vec<_> = tags.split(' ').collect();
    for lost in 0..=tags.len() {
        let outcome = |close: &str| {
            let kept = tags.iter().enumerate().filter(|(at, _)| *at != lost).map(|(_, tag)| *tag);
            let write = |tag: &str| if tag.starts_with("</") { tag.to_owned() } else { tag.replace('>', close) } + "\n";
            let book = Fixture::new(&format!(
                "<!DOCTYPE article $DOCTYPE>{}",
                kept.map(write).collect::<String>()
            ))
            .book();
            let mut messages: Vec<_> =
                book.diagnostics().into_iter().map(|found| found.message).collect();
            messages.sort();
            (messages, book.expand())
        };
        assert_eq!(outcome(">"), outcome(" >"), "without {:?}", tags.get(lost));
    }
}
