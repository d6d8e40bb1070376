use expect_test::{Expect, expect};
use markup::{Edit, Location};

use super::{Item, complete};
use crate::testing::{DOCBOOK5, LINUXDOC, SGML, XML, with};

fn items(text: &str) -> Vec<Item> {
    with(text, |_, parsed, offset| complete(parsed, offset, true).items)
}

fn labels(text: &str) -> Vec<String> {
    items(text).into_iter().map(|item| item.label).collect()
}

/// The text from the cursor's line on, once an item is taken, with its snippet's stops.
#[track_caller]
fn take(text: &str, label: &str, expected: Expect) {
    with(text, |_, parsed, offset| {
        let item = complete(parsed, offset, true)
            .items
            .into_iter()
            .find(|item| item.label == label)
            .expect(label);
        let edit = Edit::replace(
            Location { file: parsed.file, span: item.span },
            item.text.snippet().unwrap_or(item.text.plain()),
        );
        let line = parsed.text[..offset].rfind('\n').map_or(0, |at| at + 1);
        expected.assert_eq(&Edit::apply(&[edit], parsed.file, parsed.text).unwrap()[line..]);
    });
}

#[test]
fn only_valid_elements_are_offered_the_likeliest_first() {
    assert_eq!(
        labels(&format!("{XML}<article><sect1><$0</sect1></article>")),
        ["title", "sect1info", "/sect1"]
    );
    let found = labels(&format!(
        "{XML}<article><sect1><title/><tip><para/></tip><tip><para/></tip><$0<para/></sect1></article>"
    ));
    assert_eq!(found[..2], ["tip", "para"]);
    assert!(!found.iter().any(|name| ["title", "emphasis", "chapter"].contains(&name.as_str())));
    let rank = |name: &str| found.iter().position(|label| label == name).unwrap();
    assert!(rank("sect2") > rank("sidebar"), "a section would displace the paragraph");
    assert_eq!(labels(&format!("{XML}<article><para>a<$0</article>"))[0], "/para");
}

#[test]
fn prose_comments_and_foreign_xml_get_no_elements() {
    for text in [
        format!("{XML}<article><para>wor$0</para></article>"),
        format!("{XML}<article><!-- <$0 --></article>"),
        "<project>$0</project>".into(),
    ] {
        assert_eq!(labels(&text), [""; 0]);
    }
    assert_eq!(labels("<project><name>a</$0</project>"), ["name"]);
}

#[test]
fn an_element_comes_with_what_it_requires() {
    take(
        &format!("{XML}<article>\n<$0</article>"),
        "table",
        expect![[r#"
            <table>
              <title>${1}</title>
              <tgroup cols="2">
                <thead>
                  <row>
                    <entry>${2}</entry>
                    <entry>${3}</entry>
                  </row>
                </thead>
                <tbody>
                  <row>
                    <entry>${4}</entry>
                    <entry>${5}</entry>
                  </row>
                </tbody>
              </tgroup>
            </table></article>"#]],
    );
    take(
        &format!("{DOCBOOK5}\n<$0></article>"),
        "section",
        expect![[r#"
        <section>
          <title>${1}</title>
          <para>${2}</para>
        </section></article>"#]],
    );
    take(
        &format!("{DOCBOOK5}\n<para><xr$0word</para></article>"),
        "xref",
        expect![[r#"<para><xref linkend="${1}"/>word</para></article>"#]],
    );
    take(
        &format!("{XML}<article>\n<para><li$0t role='a'>b</lit></para></article>"),
        "literal",
        expect!["<para><literal role='a'>b</lit></para></article>"],
    );
}

#[test]
fn sgml_keeps_its_syntax_and_case() {
    take(
        &format!("{SGML}\n<ARTICLE ID=a><PARA><$0</PARA></ARTICLE>"),
        "XREF",
        expect![[r#"<ARTICLE ID=a><PARA><XREF LINKEND="${1}"></PARA></ARTICLE>"#]],
    );
    let found = items(&format!("{SGML}<ARTICLE><PARA><xr$0</PARA></ARTICLE>"));
    assert_eq!(
        found.iter().find(|item| item.label == "XREF").unwrap().filter.as_deref(),
        Some("xrEF")
    );
    take(&format!("{SGML}\n<Article><Para>a</$0"), "Para", expect!["<Article><Para>a</Para>"]);
    take(
        &format!("{LINUXDOC}<sect>S<p>a\n<$0"),
        "sect1",
        expect![[r#"
        <sect1>${1:Title}
        <p>${2}"#]],
    );
    take(
        &format!("{LINUXDOC}<sect>S<p>a\n<$0"),
        "itemize",
        expect![[r#"
        <itemize>
        <item>${1}
        </itemize>"#]],
    );
}

#[test]
fn every_offered_element_is_valid_as_inserted() {
    for (before, after) in [
        (format!("{XML}<article><para/>"), "</article>"),
        (format!("{XML}<article><para>"), "</para></article>"),
        (format!("{SGML}<article><para></para>"), "</article>"),
        (format!("{DOCBOOK5}<para/>"), "</article>"),
        (format!("{LINUXDOC}<sect>S<p>a"), "</article>"),
    ] {
        let items = items(&format!("{before}$0{after}").replace("a$0", "a $0"));
        assert!(items.len() > 20);
        for item in items {
            let diagnostics = book::fixture::Fixture::new(&format!(
                "{before}{}{after}",
                item.text.plain().replace("></", "> </")
            ))
            .diagnostics();
            let is_structural = |line: &&str| {
                ["-element", "-tag", "missing-attribute"].iter().any(|code| line.contains(code))
                    && line.contains(" error ")
            };
            // What the parent needs after the element is not the element's to supply.
            let mut own = diagnostics.lines().filter(|line| !line.contains("`<article>` needs"));
            assert_eq!(own.find(is_structural), None, "{}", item.text.plain());
        }
    }
}

#[test]
fn attributes_are_offered_once_with_their_values() {
    let found = labels(&format!("{XML}<article><para><xref role='a' $0/></para></article>"));
    assert!(found[0] == "linkend" && !found.contains(&"role".to_owned()));
    assert_eq!(
        labels(&format!("{XML}<article><itemizedlist spacing='$0'>")),
        ["normal", "compact"]
    );
    take(
        &format!("{XML}\n<article><itemizedlist spacing=$0>"),
        "compact",
        expect![[r#"<article><itemizedlist spacing="compact">"#]],
    );
    take(
        &format!("{DOCBOOK5}\n<para><link $0/></para>"),
        "xlink:href",
        expect![[
            r#"<para><link xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="${1}"/></para>"#
        ]],
    );
    assert_eq!(
        labels(&format!("{DOCBOOK5}<screen language='sh'/><screen language='$0'/>")),
        ["sh"]
    );
}

#[test]
fn ids_come_from_the_whole_book_with_their_titles() {
    let book = "<!DOCTYPE article $DOCTYPE [<!ENTITY b SYSTEM 'b.xml'>]><article id='top'><para><xref linkend='se$0</para>&b;</article>\n\
        //- b.xml\n<section id='use'><title>Use</title><section id='setup'><title>Set  up</title><para/></section></section>";
    let found: Vec<_> = items(book)
        .into_iter()
        .map(|item| format!("{} {}", item.text.plain(), item.detail.unwrap()))
        .collect();
    assert_eq!(found, ["setup' Set up (section)", "use' Use (section)"]);
    take(
        &format!("{LINUXDOC}<sect>S<label id='a b'><p>\n<ref id=a$0>"),
        "a b",
        expect![[r#"<ref id="a b">"#]],
    );
    take(
        &format!("{XML}<article id='a'>\n<indexterm zone='b $0 c'>"),
        "a",
        expect!["<indexterm zone='b a c'>"],
    );
}

#[test]
fn many_ids_are_capped_after_filtering() {
    let anchors: String = (0..300).map(|n| format!("<anchor id='a{n}'/>")).collect();
    with(
        &format!("{XML}<article><para><xref linkend='$0'/>{anchors}</para></article>"),
        |_, parsed, offset| {
            let found = complete(parsed, offset, true);
            assert!(found.incomplete && found.items.len() == super::MAX_NAMES);
        },
    );
    assert_eq!(
        labels(&format!("{XML}<article><para><xref linkend='a299$0'/>{anchors}</para></article>")),
        ["a299"]
    );
}

#[test]
fn parameter_entities_are_offered_only_in_a_dtd() {
    let book = "<!DOCTYPE article $DOCTYPE [<!ENTITY % zzp ''><!ENTITY zzg 'text'> A ]><article><para> B </para></article>";
    assert_eq!(labels(&book.replace(" A ", " %zz$0 ")), ["zzp"]);
    assert_eq!(labels(&book.replace(" B ", " %zz$0 ")), [""; 0]);
    let item = items(&book.replace(" B ", " &zz$0word ")).remove(0);
    assert_eq!(
        (item.text.plain(), item.detail.as_deref(), item.span.len()),
        ("zzg;", Some("text"), 2)
    );
}

#[test]
fn paths_and_doctypes_complete() {
    let files = "\n//- figures/notes.txt\n\n//- figures/the map.png\n";
    assert_eq!(
        labels(&format!("{XML}<article><graphic fileref='figures/$0'/>{files}")),
        ["the map.png", "notes.txt"]
    );
    take(
        &format!("<!DOCTYPE article [<!ENTITY a SYSTEM 'fig$0'>]>{files}"),
        "figures",
        expect!["<!DOCTYPE article [<!ENTITY a SYSTEM 'figures/'>]>"],
    );
    take(
        "<?xml version='1.0'?>\n<!DOC$0\n<book/>",
        "DOCTYPE DocBook XML 4.5",
        expect![[r#"
        <!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
        <book/>"#]],
    );
    take("<!$0", "DOCTYPE LinuxDoc", expect!["<!doctype linuxdoc system>"]);
    take(
        "<!DOCTYPE book [\n<!$0\n]>",
        "ENTITY SYSTEM",
        expect![[r#"
        <!ENTITY ${1} SYSTEM "${2}">
        ]>"#]],
    );
}

#[test]
fn an_element_comes_with_what_writers_mean_by_it() {
    take(
        &format!("{XML}<article>\n<$0</article>"),
        "figure",
        expect![[r#"
        <figure>
          <title>${1}</title>
          <mediaobject>
            <imageobject>
              <imagedata fileref="${2}"/>
            </imageobject>
          </mediaobject>
        </figure></article>"#]],
    );
    take(
        &format!("{DOCBOOK5}\n<$0</article>"),
        "mediaobject",
        expect![[r#"
        <mediaobject>
          <imageobject>
            <imagedata fileref="${1}"/>
          </imageobject>
        </mediaobject></article>"#]],
    );
    take(
        &format!("{XML}<article>\n<para><$0</para></article>"),
        "indexterm",
        expect!["<para><indexterm><primary>${1}</primary></indexterm></para></article>"],
    );
    let table = "<informaltable><tgroup cols='3'><tbody>\n<$0</tbody></tgroup></informaltable>";
    take(
        &format!("{XML}<article>{table}</article>"),
        "row",
        expect![[r#"
        <row>
          <entry>${1}</entry>
          <entry>${2}</entry>
          <entry>${3}</entry>
        </row></tbody></tgroup></informaltable></article>"#]],
    );
}

#[test]
fn an_element_is_written_as_the_book_writes_it() {
    let note = |id: &str| {
        format!(
            "<note role='aside' id='{id}'>\n <title>T</title>\n <para>\n  Text.\n </para>\n</note>\n"
        )
    };
    take(
        &format!("{XML}<article>{}{}<$0</article>", note("a"), note("b")),
        "note",
        expect![[r#"
        <note role='aside' id='${1}'>
         <title>${2}</title>
         <para>
          ${3}
         </para>
        </note></article>"#]],
    );
}

#[test]
fn a_link_opens_the_list_of_ids() {
    let found = items(&format!("{XML}<article><para><$0</para></article>"));
    let opens =
        |label: &str| found.iter().find(|it| it.label == label).unwrap().text.starts_with_choice();
    assert_eq!(["xref", "ulink", "emphasis"].map(opens), [true, false, false]);
}

#[test]
fn the_words_before_the_cursor_decide_the_order() {
    let text = "<para>Run <command>a</command> on <filename>b</filename> or <filename>c</filename>.</para>";
    let first = |words: &str| {
        labels(&format!("{XML}<article>{text}<para>{words} <$0</para></article>")).remove(0)
    };
    assert_eq!([first("Run"), first("It is on")], ["command", "filename"]);
    let found = labels(&format!("{XML}<article><para>One <$0</para></article>"));
    assert!(
        !found[..20].iter().any(|name| name.ends_with("list") && name != "simplelist"),
        "{found:?}"
    );
}

#[test]
fn entities_rank_by_use() {
    let doctype = "<!DOCTYPE article $DOCTYPE [<!ENTITY rare 'r'><!ENTITY usual 'u'>]>";
    let found = labels(&format!(
        "{doctype}<article><para>a &usual; b &rare; c &usual; d &$0</para></article>"
    ));
    assert_eq!(found[..3], ["usual", "rare", "amp"]);
}

#[test]
fn an_id_is_found_by_the_words_of_its_title() {
    let sections = "<section id='s1'><title>Reading the Tides</title><para/></section>\
<section id='s2'><title>Приливы</title><para/></section>";
    let found = |typed: &str| {
        labels(&format!(
            "{XML}<article><para><xref linkend='{typed}$0'/></para>{sections}</article>"
        ))
    };
    assert_eq!(
        [found("tide-read"), found("прил"), found("ides")],
        [vec!["s1"], vec!["s2"], vec![]]
    );
}
