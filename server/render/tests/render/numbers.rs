use book::fixture::Fixture;
use expect_test::expect;

use crate::{body_html, check_words, html, values};

const BOOK: &str = "<!DOCTYPE book $DOCTYPE><book lang='LANG'><title>B</title>
    <preface><title>P</title><para>LINKS</para><sect1 id='front'><title>Front</title><para/></sect1></preface>
    <part><title>One</title><chapter><title>First</title><figure><title>F</title><screen/></figure></chapter></part>
    <part id='part'><title>Two</title><chapter id='chapter'><title>Second</title><sect1><title>S</title><para/></sect1>
      <sect1><title>S</title><sect2 id='section'><title id='title'>Deep<footnote><para/></footnote></title>
        <para id='para'/><figure><title>F</title><screen/></figure><figure id='figure'><title>Map</title><screen/></figure>
        <procedure><step><substeps><step><para/></step><step id='step'><para/></step></substeps></step></procedure>
        <orderedlist><listitem><para/></listitem></orderedlist>
        <orderedlist continuation='continues' numeration='upperroman'><listitem id='item'><para/></listitem></orderedlist>
        <note id='note'><para id='named' xreflabel='that'/></note>
        <simplesect id='simple'><title>Plain</title><para/></simplesect></sect2></sect1></chapter></part>
    <appendix id='appendix'><title>Long</title><titleabbrev>Short</titleabbrev><para/></appendix>
    <bibliography><biblioentry id='entry'><abbrev>K84</abbrev></biblioentry></bibliography></book>";

/// The texts of cross-references, each given as an id and any further attributes.
fn texts(language: &str, links: &[&str]) -> String {
    let link = |link: &&str| {
        let (id, attributes) = link.split_once(' ').unwrap_or((link, ""));
        format!("<xref linkend='{id}' {attributes}/>")
    };
    let book = Fixture::new(
        &BOOK
            .replace("LANG", language)
            .replace("LINKS", &String::from_iter(links.iter().map(link))),
    )
    .book();
    let text = |link| {
        docbook_ls_render::xref_text(&book, link)
            .unwrap_or("none".to_owned())
            .replace('\u{A0}', " ")
    };
    book.all_elements().filter(|node| node.is("xref")).map(text).collect::<Vec<_>>().join(" | ")
}

#[test]
fn a_reference_is_worded_for_its_target() {
    let ids = "front part chapter section title para figure step item note named simple appendix entry gone";
    expect!["Section 1, “Front” | Part II, “Two” | Chapter 2, Second | Section 2.2.1, “Deep” | Section 2.2.1, “Deep” | Section 2.2.1, “Deep” | Figure 2.2, “Map” | Step 1.b | II | Note | that | the section called “Plain” | Appendix A, Short | [K84] | none"].assert_eq(&texts("en", &Vec::from_iter(ids.split(' '))));
}

#[test]
fn a_link_can_choose_its_words() {
    let links = [
        "figure endterm='title'",
        "figure xrefstyle='select: label'",
        "chapter xrefstyle='select: labelnumber quotedtitle nopage'",
        "section xrefstyle='template:§%n (%t) 5%é'",
    ];
    expect!["Deep | Figure 2.2 | 2: “Second” | §2.2.1 (Deep) 5%é"].assert_eq(&texts("en", &links));
}

#[test]
fn words_follow_the_language() {
    let line =
        |language| format!("{}\n", texts(language, &["chapter", "section", "figure", "note"]));
    expect![[r#"
        Kapitel 2, Second | Abschnitt 2.2.1, „Deep“ | Abbildung 2.2, „Map“ | Anmerkung
        Chapitre 2, Second | Section 2.2.1, « Deep » | Figure 2.2, « Map » | Note
        Capítulo 2, Second | Sección 2.2.1, “Deep” | Figura 2.2, “Map” | Nota
        Capitolo 2, Second | Sezione 2.2.1, «Deep» | Figura 2.2, «Map» | Nota
        Capítulo 2, Second | Seção 2.2.1, “Deep” | Figura 2.2, “Map” | Nota
        Глава 2, Second | Раздел 2.2.1, «Deep» | Рисунок 2.2, «Map» | Примечание
        2章Second | 「Deep」 | 図2.2「Map」 | 注記
        第 2 章 Second | 第 2.2.1 节 “Deep” | 图 2.2 “Map” | 注意
    "#]]
    .assert_eq(&["de", "fr", "es", "it", "pt_BR", "ru", "ja", "zh_CN"].map(line).concat());
}

#[test]
fn a_title_that_refers_to_itself_ends() {
    let links = "<xref linkend='s'/>".repeat(50);
    let page = body_html(&format!("<section xml:id='s'><title>{links}</title></section>"));
    assert!(page.len() < 2_000_000);
}

#[test]
fn footnotes_follow_their_text() {
    let text = "<para>a<footnote xml:id='f'><para>one</para></footnote> b<footnote><para>two</para></footnote>
        c<footnoteref linkend='f'/></para>";
    check_words(text, expect!["a1 b2 c1 / 1one / 2two"]);
}

#[test]
fn an_sgml_link_takes_its_target_s_spelling() {
    let page = html(
        "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'><ARTICLE><TITLE>T</><PARA ID=MixedCase>
        <LINK LINKEND=mixedcase>here</LINK></ARTICLE>",
    );
    assert_eq!(values(&page, "href"), ["#MixedCase"]);
    assert!(values(&page, "id").contains(&"MixedCase"));
}
