//! The book's checks beyond validity.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, clean, codes};

fn article(content: &str) -> String {
    format!("<!DOCTYPE article $DOCTYPE><article><title>T</title>\n{content}</article>")
}

#[test]
fn a_missing_image_until_its_file_appears() {
    let image = |name: &str| format!("<imageobject><imagedata fileref='{name}'/></imageobject>");
    let media = format!(
        "<mediaobject>{}{}{}</mediaobject>",
        image("pics/a.eps"),
        image("pics/a"),
        image("https://example.org/b.png")
    );
    let mut fixture = Fixture::new(&article(&media));
    expect![[r#"
        book.xml:2:107 warning missing-image: the image `pics/a` is not found
    "#]]
    .assert_eq(&fixture.diagnostics());
    fixture.disk.write(Fixture::path("pics/a.png"), "");
    fixture.sync();
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn cross_references_need_text() {
    check(
        &article("<para id='p'><xref linkend='p'/></para>"),
        expect![[r#"
            book.xml:2:29 warning untitled-target: the `<para>` that this `<xref>` leads to has no title or `xreflabel` to name it by
        "#]],
    );
    clean(&article(
        "<para id='p' xreflabel='P'><xref linkend='p'/><xref linkend='q' endterm='q'/><link linkend='q' id='q'>x</link></para>",
    ));
}

#[test]
fn a_paragraph_is_named_by_its_numbered_item_or_its_glossary_entry() {
    let paragraph = "<para id='p'><xref linkend='p'/></para>";
    clean(&article(&format!("<orderedlist><listitem>{paragraph}</listitem></orderedlist>")));
    clean(&article(&format!(
        "<glosslist><glossentry><glossterm>G</glossterm><glossdef>{paragraph}</glossdef>\
         </glossentry></glosslist>"
    )));
}

#[test]
fn a_title_far_from_its_start_tag_counts_when_it_comes() {
    let text = article(&format!(
        "<para><xref linkend='s'/></para><sidebar id='s'>{}<para/></sidebar>",
        "<!-- c -->".repeat(2000)
    ));
    let mut fixture = Fixture::new(&text);
    assert_eq!(codes(&fixture), ["untitled-target"]);
    fixture.edit(
        fixture.file,
        fixture.text(fixture.file).replace("<para/>", "<title>S</title><para/>"),
    );
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn links_to_the_wrong_kind() {
    check(
        &article(
            "<para id='p'><footnoteref linkend='p'/>\n<glossterm linkend='p'/></para>\n<calloutlist><callout arearefs='p'><para/></callout></calloutlist>",
        ),
        expect![[r#"
        book.xml:2:36 warning wrong-target: `<footnoteref>` must lead to `<footnote>`, but `p` is a `<para>`
        book.xml:3:21 warning wrong-target: `<glossterm>` must lead to `<glossentry>`, but `p` is a `<para>`
        book.xml:4:33 warning wrong-target: `<callout>` must lead to `<co>`, `<area>`, `<areaset>` or `<coref>`, but `p` is a `<para>`
    "#]],
    );
}

#[test]
fn table_rows_fit_their_columns() {
    let table = |rows: &str| {
        article(&format!(
            "<informaltable><tgroup cols='2'><colspec colname='left'/><colspec colname='right'/><tbody>\n{rows}</tbody></tgroup></informaltable>"
        ))
    };
    clean(&table(
        "<row><entry morerows='1'/><entry/></row><row><entry/></row><row><entry namest='left' nameend='right'/></row>",
    ));
    check(
        &table(
            "<row><entry morerows='1'/><entry/></row>\n<row><entry/><entry/></row>\n<row><entry colname='rihgt'/></row>",
        ),
        expect![[r#"
        book.xml:4:14 warning table-columns: this cell is in column 3, but the table has `cols="2"`
        book.xml:5:22 warning table-columns: this table has no `<colspec>` named `rihgt`; did you mean `right`?
    "#]],
    );
}

#[test]
fn index_ranges_are_paired() {
    let start = "<indexterm id='r' class='startofrange'><primary>x</primary></indexterm>";
    let end = "<indexterm class='endofrange' startref='r'/>";
    clean(&article(&format!("<para>{start}{end}</para>")));
    check(
        &article(&format!("<para>{start}</para>")),
        expect![[r#"
        book.xml:2:7 warning index-range: this index range never ends; add `<indexterm class="endofrange" startref="r">`
    "#]],
    );
    check(
        &article(&format!("<para id='r'>{end}</para>")),
        expect![[r#"
        book.xml:2:54 warning index-range: `r` is not an index term with `class="startofrange"`
    "#]],
    );
}

#[test]
fn hints_for_unused_entities_and_dropped_elements() {
    check(
        "<!DOCTYPE para $DOCTYPE [\n<!ENTITY a '&b;'><!ENTITY b ''><!ENTITY c ''>]>\n<para>&a;<action>1</action><action>2</action></para>",
        expect![[r#"
        book.xml:2:41 hint unused-entity: the entity `c` is never used
        book.xml:3:10 hint obsolete-element: DocBook 5 dropped `<action>`; the nearest there is `<phrase>`
    "#]],
    );
    clean(
        "//- a.sgml\n<!doctype para public '-//OASIS//DTD DocBook V4.1//EN' [<!entity a ''>]><para><![ IGNORE [&a;]]>",
    );
}

#[test]
fn docbook5s_schematron_rules() {
    check(
        "<article xmlns='http://docbook.org/ns/docbook'><title>T</title>\n<note><para><tip><para/></tip><termdef>x</termdef></para></note>
<segmentedlist><segtitle/><segtitle/><seglistitem><seg/></seglistitem></segmentedlist></article>",
        expect![[r#"
            book.xml:2:13 warning docbook-rule: DocBook does not allow `<tip>` anywhere inside `<note>`
            book.xml:2:31 warning docbook-rule: `<termdef>` must hold exactly one `<firstterm>`
            book.xml:3:38 warning docbook-rule: this item needs one `<seg>` for each `<segtitle>`: 2, not 1
        "#]],
    );
}

#[test]
fn characters_beyond_latin1_in_sgml_get_one_warning() {
    check(
        "//- a.sgml\n<!doctype para public '-//OASIS//DTD DocBook V4.1//EN'><para>é “a” “b”",
        expect![[r#"
        a.sgml:1:64 warning non-sgml-character: Jade rejects `“` and others beyond Latin-1 unless it is set to read UTF-8; `&ldquo;` is safe
    "#]],
    );
}
