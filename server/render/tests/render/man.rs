//! Man pages.

use book::fixture::Fixture;
use docbook_ls_render::{TerminalPage, Timestamp, man_pages, reference_page_of, reference_pages};
use expect_test::{Expect, expect};

fn entry(names: &str, body: &str) -> String {
    format!(
        "<refentry><refmeta><refentrytitle>tide</refentrytitle><manvolnum>8</manvolnum>\
         <refmiscinfo class='source'>Sea</refmiscinfo></refmeta>\
         <refnamediv>{names}<refpurpose>tell the tide</refpurpose></refnamediv>\
         <refsect1><title>Use</title>{body}</refsect1></refentry>"
    )
}

fn reference(entries: &str) -> String {
    format!(
        "<!DOCTYPE reference $DOCTYPE><reference><referenceinfo><date>2001-02-03</date>\
         <corpauthor>Harbour</corpauthor></referenceinfo><title>Tools</title>{entries}</reference>"
    )
}

fn files(document: &str) -> Vec<(String, String)> {
    let book = Fixture::new(document).book();
    let time = Timestamp::from_seconds("0").unwrap();
    man_pages(&reference_pages(&book, book.main_file()), time).files
}

fn check(body: &str, expected: Expect) {
    let (_, page) = files(&reference(&entry("<refname>tide</refname>", body))).remove(0);
    expected.assert_eq(crate::between(&page, ".SH \"USE\"\n", ".SH \"AUTHOR\""));
}

#[test]
fn a_page_has_a_header_a_name_line_and_its_credits() {
    let page = entry("<refname>tide</refname><refname>ebb</refname>", "<para>x</para>");
    expect![[""]].assert_eq(&files(&reference(&page))[0].1);
}

#[test]
fn other_names_point_to_the_page_and_replace_none() {
    let first = entry("<refname>a b</refname><refname>../c</refname><refname>d</refname>", "");
    let all = files(&reference(&(first + &entry("<refname>d</refname>", ""))));
    let names: Vec<_> = all.iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["a_b.8", "d.8", ".._c.8"]);
    assert_eq!(all[2].1, ".so man8/a_b.8\n");
}

#[test]
fn text_never_becomes_roff() {
    check(
        "<para>.so x <option>--dry-run</option> \\fB 'é'</para><screen>.TH\n'br\nT}</screen>",
        expect![[""]],
    );
}

#[test]
fn a_table_is_tbl_unless_its_cells_hold_blocks() {
    let table = |cell: &str| {
        format!(
            "<informaltable><tgroup cols='2'><tbody><row><entry morerows='1'>_</entry>\
             <entry>{cell}</entry></row><row><entry>c</entry></row></tbody></tgroup></informaltable>"
        )
    };
    check(&(table("b") + &table("<screen>1\n2</screen>")), expect![[""]]);
}

#[test]
fn a_linuxdoc_manpage_is_one_too() {
    let all = files(
        "<!doctype linuxdoc system><manpage title='tide' sectnum='5'><sect1>Name<p>tide</manpage>",
    );
    assert_eq!(all[0].0, "tide.5");
    assert!(all[0].1.ends_with(".SH \"NAME\"\ntide\n"), "{}", all[0].1);
}

#[test]
fn the_terminal_page_is_laid_out_as_man_would() {
    let body = "<para>Run <command>tide</command> &lt;<replaceable>port</replaceable>&gt;, as \
        <ulink url='https://example.org/'>its site</ulink> says.</para>";
    let book = Fixture::new(&reference(&entry("<refname>tide</refname>", body))).book();
    let command = book.all_elements().find(|element| element.is("command")).unwrap();
    let page = TerminalPage::new(reference_page_of(command).unwrap(), 40);
    expect![[""]].assert_eq(&page.text());
    assert!(page.html().contains("Run <b>tide</b> &lt;<u>port</u>&gt;"), "{}", page.html());
}
