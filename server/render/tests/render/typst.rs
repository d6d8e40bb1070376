//! Typst source. `scripts/check-publishing` compiles it.

use book::fixture::Fixture;
use docbook_ls_render::{Paper, Publication, Timestamp, TypstOptions};
use expect_test::{Expect, expect};

use crate::article;

fn publish(body: &str) -> Publication {
    let time = Timestamp::from_seconds("0").unwrap();
    let options = TypstOptions { paper: Paper::A4, template: "", image_folder: "i", time };
    docbook_ls_render::typst(&Fixture::new(&article(body)).book(), options).unwrap()
}

fn check(body: &str, expected: Expect) {
    let source = String::from_utf8(publish(body).content).unwrap();
    expected.assert_eq(source.split_once("#title-block[#\"T\"][][][]").expect(&source).1.trim());
}

#[test]
fn text_is_only_ever_a_string() {
    check(
        r##"<para>#read("x") ] $a$ \" <code>*b*</code>(c)</para><screen>"#panic()
 `</screen><para><link xlink:href='https://example.org/")'>d</link></para>"##,
        expect![[r##"
            #"#read(\"x\") ] $a$ \\\" "#code[#"*b*"]#"(c)"

            #listing(9)[#code[#"\"#panic()
             `"]]

            #web-link("https://example.org/\")", noted: true)[#"d"]"##]],
    );
}

#[test]
fn a_footnote_is_where_its_mark_is_and_every_link_has_one_anchor() {
    check(
        "<para xml:id='p'>a<footnote xml:id='n'><para>note</para></footnote> b\
         <footnoteref linkend='n'/> <link linkend='p'>c</link> <link linkend='none'>d</link></para>\
         <para xml:id='p'>e</para>",
        expect![[r##"
            #anchor("p")#"a"#anchor("n/mark")#anchor("n")#footnote[#"note"]#label("note n")#" b"#footnote(label("note n"))#" "#cross-reference("p")[#"c"]#" d"

            #"e""##]],
    );
}

#[test]
fn the_index_points_to_the_places_of_its_terms() {
    check(
        "<para>a<indexterm><primary>ebb</primary></indexterm></para><itemizedlist>\
         <listitem><para>b<indexterm significance='preferred'><primary>ebb</primary></indexterm>\
         </para></listitem></itemizedlist><index/>",
        expect![[r##"
            #"a"#anchor("0.1.para1.indexterm1")

            #item("•", 1)[#"b"#anchor("0.1.itemizedlist1.listitem1.para1.indexterm1")

            ]

            #contents-title[#"Table of Contents"]

            #contents-entry(0, "0.1.1")[#"Index"]

            #anchor("0.1.1")#running-head("Index")

            #division-heading("section-1", level: 1, listed: true)[#"Index"]

            #index-columns[#division-heading("section-2", level: 2, listed: false)[#"E"]

            #plain-list[#plain-item[#"ebb"#index-pages((("0.1.para1.indexterm1", "0.1.para1.indexterm1", false), ("0.1.itemizedlist1.listitem1.para1.indexterm1", "0.1.itemizedlist1.listitem1.para1.indexterm1", true),))]

            ]

            ]"##]],
    );
}

#[test]
fn a_table_repeats_its_head() {
    check(
        "<informaltable><thead><tr><th colspan='2'>h</th></tr></thead>\
         <tbody><tr><td>a</td></tr></tbody></informaltable>",
        expect![[r##"
            #data-table(2, 100%,
            table.header(
            header-cell(colspan: 2)[#"h"],
            ),
            [#"a"],
            [],
            )"##]],
    );
}

#[test]
fn an_image_goes_by_its_content_and_an_unusable_one_is_named() {
    let image = |name| {
        format!(
            "<mediaobject><imageobject><imagedata fileref='{name}'/></imageobject></mediaobject>"
        )
    };
    let files = "\n//- a b.png\nGIF89a\n//- empty.png\n";
    let publication = publish(&(image("a b.png") + &image("empty.png") + files));
    let names: Vec<_> = publication.companions.iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["i/a-b.gif"]);
    expect!["`empty.png` is missing or cannot be shown; its name stands in for it"]
        .assert_eq(&publication.warnings.join("\n"));
}
