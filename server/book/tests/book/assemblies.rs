//! DocBook 5.1 assemblies.

use docbook_ls_book::fixture::Fixture;
use expect_test::{Expect, expect};

use crate::{DB, check, clean, gives, verdicts};

fn assembly(structures: &str) -> String {
    format!(
        "<assembly {DB} version='5.2'><resources xml:base='t'><resource xml:id='_b' href='boil.xml'/><resource xml:id='_p' href='pour.xml'/>\
         <resource xml:id='_s' href='pour.xml#spout'/><resource xml:id='_x' href='gone.xml'/></resources>\n{structures}</assembly>\n\
         //- t/boil.xml\n<topic {DB} version='5.2' xml:id='boil'><info><title>Boil</title><abstract><para>Own</para></abstract></info><para>See <xref linkend='spout'/>.</para></topic>\n\
         //- t/pour.xml\n<topic {DB} version='5.2' xml:id='pour'><title>Pour</title><para os='a' xml:id='spout' xreflabel='Spout'>A</para><para os='b'>B</para></topic>"
    )
}

fn structure(modules: &str) -> String {
    format!("<structure renderas='article'><merge><title>Tea</title></merge>{modules}</structure>")
}

#[track_caller]
fn check_published(modules: &str, expected: Expect) {
    let fixture = Fixture::new(&assembly(&structure(modules)));
    assert_eq!(fixture.diagnostics(), "");
    let text = fixture.book().published(fixture.file).expand();
    let text = text
        .replace(" xmlns=\"http://docbook.org/ns/docbook\"", "")
        .replace(" version=\"5.2\"", "");
    expected.assert_eq(text.split_once('\n').unwrap().1);
}

const BOTH: &str = "<module resourceref='_b'/><module resourceref='_p'/>";

#[test]
fn a_topic_belongs_to_its_assembly() {
    let text = assembly(&structure(BOTH)).replace("See", "$0See");
    clean(&text);
    let mut fixture = Fixture::new(&text);
    assert_eq!(fixture.name(fixture.book().main_file()), "book.xml");
    fixture.edit(fixture.file, fixture.text(fixture.file).replace("See", "<bogus/>"));
    assert_eq!(verdicts(&fixture), ["error unknown-element"]);
}

#[test]
fn modules_are_renamed_nested_and_merged() {
    check_published(
        "<module resourceref='_b' xml:id='heat'><output renderas='sect1'/><merge><title>Heat</title></merge><module resourceref='_p' renderas='sect2'/></module>",
        expect![[r#"
            <article><info><title>Tea</title></info><sect1 xml:id="heat"><info><title>Heat</title><abstract><para>Own</para></abstract></info><para>See <xref linkend="spout"/>.</para><sect2 xml:id="pour"><info><title>Pour</title></info><para os="a" xml:id="spout" xreflabel="Spout">A</para><para os="b">B</para></sect2></sect1></article>
        "#]],
    );
}

#[test]
fn modules_are_unwrapped_and_filtered() {
    check_published(
        "<module renderas='section'><filterout os='a'/><merge><title>S</title></merge><module resourceref='_p' contentonly='true' omittitles='true'/></module><module resourceref='_s'/>",
        expect![[r#"
            <article><info><title>Tea</title></info><section><info><title>S</title></info><para os="b">B</para></section><para os="a" xml:id="spout" xreflabel="Spout">A</para></article>
        "#]],
    );
    check_published(
        "<module resourceref='_p' omittitles='true'><filterin os='a'/></module>",
        expect![[r#"
            <article><info><title>Tea</title></info><section xml:id="pour"><para os="a" xml:id="spout" xreflabel="Spout">A</para></section></article>
        "#]],
    );
}

#[test]
fn each_structure_is_a_book_of_its_own() {
    clean(&assembly(&structure(BOTH).repeat(2)));
    check(
        &assembly(
            &(structure("<module resourceref='_b'/>") + &structure("<module resourceref='_p'/>")),
        ),
        expect![[r#"
            t/boil.xml:1:168 error dangling-link: the target `spout` is not part of this structure
        "#]],
    );
    gives(
        &assembly(&structure("<module resourceref='_p'/><module resourceref='_p'/>")),
        &["error duplicate-id"; 2],
    );
    gives(
        &assembly(&structure(
            "<module resourceref='_b'/><module resourceref='_p'><filterout os='a'/></module>",
        )),
        &["error dangling-link"],
    );
}

#[test]
fn a_module_that_cannot_be_made_is_reported() {
    gives(&assembly(&structure("<module resourceref='_x'/>")), &["error missing-file"]);
    gives(&assembly(&structure("<module resourceref='_q'/>")), &["error dangling-link"]);
    gives(
        &assembly(&structure("<module resourceref='_p' renderas='sectoin'/>")),
        &["error invalid-value"],
    );
    gives(
        &assembly(&structure("<module resourceref='_p' renderas='lesson'/>")),
        &["warning invalid-value"],
    );
    gives(
        &assembly(&structure("<module resourceref='_p' renderas='glossentry'/>")),
        &["error misplaced-element"; 2],
    );
    gives(
        &assembly(&structure("<module resourceref='_p' colour='red'/>")),
        &["error unknown-attribute"],
    );
}

#[test]
fn the_writer_of_a_topic_sees_what_a_merge_replaces() {
    let merged = "<module resourceref='_b'><merge><abstract><para>New</para></abstract></merge></module><module resourceref='_p'/>";
    let fixture = Fixture::new(&assembly(&structure(merged)).replace("Own", "$0Own"));
    let book = fixture.book();
    let file = fixture.file;
    assert!(!book.published(file).expand().contains("Own"));
    let shown = book.previewed(file, None);
    assert_eq!(shown.element_at(file, fixture.cursor).unwrap().text_content(), "Own");
    assert_eq!(
        shown.element_by_id("spout").unwrap().ancestors().map(|it| it.name()).collect::<Vec<_>>(),
        ["section", "article"]
    );
}
