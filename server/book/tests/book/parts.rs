//! Parts that no main file reaches share their repository's entity files and ids.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{DB, XI, article, check, gives, verdicts};

fn part(content: &str) -> String {
    format!(
        "//- guide/use.xml\n<section {DB} {XI}><title>Use</title>\n{content}</section>\n//- ref/boil.xml\n<section {DB} xml:id='boil'><title>Boiling &tea;</title><para>Hot.</para></section>\n//- words.ent\n<!ENTITY tea 'tea'>"
    )
}

#[test]
fn links_are_checked_against_the_whole_repository() {
    gives(&part("<para><xref linkend='boil'/></para>"), &["hint checked-alone"]);
    check(
        &part("<para><xref linkend='biol'/></para>"),
        expect![[r#"
        guide/use.xml:1:1 hint checked-alone: no main file includes this file, so it is checked alone, as DocBook 5.2
        guide/use.xml:2:22 warning dangling-link: no element has the id `biol`; did you mean `boil`?
    "#]],
    );
    let translated = format!(
        "{}\n//- fr/pour.xml\n<para xml:id='pour'/>",
        part("<para><xref linkend='pour'/></para>")
    );
    gives(&translated, &["hint checked-alone", "warning dangling-link"]);
}

#[test]
fn the_index_follows_buffers_and_the_disk() {
    let mut fixture = Fixture::new(&part("<para><xref linkend='brew'/></para>"));
    let other = fixture.file_id("ref/boil.xml");
    fixture.edit(other, fixture.text(other).replace("'boil'", "'brew'"));
    assert_eq!(verdicts(&fixture), ["hint checked-alone"]);
    fixture.workspace.close(other);
    fixture.workspace.update();
    assert_eq!(verdicts(&fixture), ["hint checked-alone", "warning dangling-link"]);
    fixture.disk.write(Fixture::path("ref/new.xml"), "<para xml:id='brew'/>");
    fixture.sync();
    assert_eq!(verdicts(&fixture), ["hint checked-alone"]);
}

#[test]
fn diagnostics_do_not_wait_for_the_index() {
    let text = part("<para><xref linkend='boil'/><bogus/></para>");
    let mut fixture = Fixture::with_options(&text, |options| options.index_in_background = true);
    assert_eq!(
        verdicts(&fixture),
        ["hint checked-alone", "hint unchecked-names", "error unknown-element"]
    );
    assert!(fixture.workspace.indexing().unwrap()());
    fixture.workspace.note_new_index();
    fixture.workspace.update();
    assert_eq!(verdicts(&fixture), ["hint checked-alone", "error unknown-element"]);
    assert!(fixture.workspace.indexing().is_none());
}

#[test]
fn entities_come_from_entity_files_lists_and_paths() {
    let list = format!(
        "\n//- more.ent\n<entities {DB}><!-- <entity name='hot'/> --><entity name='hot'><emphasis>hot</emphasis></entity></entities>"
    );
    let text = part("<para>&hot; &tea;</para>&ref.boil;") + &list;
    check(
        &text,
        expect![[r#"
        guide/use.xml:1:1 hint checked-alone: no main file includes this file, so it is checked alone, as DocBook 5.2
        guide/use.xml:2:7 hint stand-in: entities that are not declared, such as `hot`, are taken from `more.ent` and `words.ent`; to say so, use the `entities` setting
        guide/use.xml:2:25 hint unchecked-names: 1 entity, `ref.boil`, is not checked; the build may supply it
    "#]],
    );
    assert!(Fixture::new(&text).book().expand().contains("<emphasis>hot</emphasis> tea"));
    gives(&part("<para/>&ref.broil;"), &["hint checked-alone", "warning undefined-entity"]);
    gives(
        &format!("{}{}", part("<para/>"), list.replace("<entities", "$0<entities")),
        &["hint checked-alone"],
    );
}

#[test]
fn a_new_chapter_has_the_entities_of_the_book_beside_it() {
    let main = article("<!ENTITY app 'Kettle'>", "<para>&app;</para>");
    gives(
        &format!("{main}\n//- new.xml\n$0<sect1><title>&app;</title><para/></sect1>"),
        &["hint checked-alone"],
    );
}

#[test]
fn a_part_in_a_house_vocabulary_is_checked_by_the_dtd_that_has_its_root() {
    let dtd = "//- dtd/house\n<!ENTITY % db $DOCTYPE>%db;<!ELEMENT h:option (para+)>";
    gives(
        &format!("<h:option xmlns:h='urn:house'><para><bogus/></para></h:option>\n{dtd}"),
        &["hint checked-alone", "warning unknown-element"],
    );
}

#[test]
fn an_include_without_href_points_into_the_whole_book() {
    let quoting = part("<xi:include xpointer=\"xpointer(id('boil')/descendant::para)\"/>");
    gives(&quoting, &["hint checked-alone"]);
    assert!(Fixture::new(&quoting).book().expand().contains("Hot.</para>"));
    gives(&part("<xi:include xpointer='gone'/>"), &["hint checked-alone", "warning dangling-link"]);
    let main =
        article("<!ENTITY one SYSTEM 'one.xml'>", "<note id='n'><para>Hot.</para></note>&one;");
    let book = format!("{main}\n//- one.xml\n<xi:include xpointer='element(n/1)'/>");
    assert_eq!(crate::expanded(&book).matches("Hot.").count(), 2);
}

#[test]
fn a_place_in_a_file_is_where_all_of_it_stands_and_not_where_it_is_quoted() {
    let fixture = Fixture::new(&format!(
        "//- book.xml\n<article {DB} {XI}><title/><xi:include href='one.xml' xpointer='p'/>\
         <xi:include href='one.xml'/></article>\n\
         //- one.xml\n<section {DB}><title/><para xml:id='p'>a$0b</para></section>"
    ));
    let book = fixture.book();
    let paragraph = book.element_at(fixture.file, fixture.cursor).unwrap();
    assert_eq!(paragraph.parent().unwrap().name(), "section");
}
