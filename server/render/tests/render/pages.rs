use std::path::Path;

use book::fixture::Fixture;
use docbook_ls_render::{Labels, Page, Settings, Site, SiteOptions, Split, search_entries};
use expect_test::expect;

use crate::{values, words};

const BOOK: &str = "<!DOCTYPE book $DOCTYPE><book><title>B</title>
    <chapter id='one'><title>One</title><para><xref linkend='map'/><xref linkend='deep'/></para></chapter>
    <chapter><?dbhtml filename='../../Second page.html'?><title>Two</title>
      <sect1 id='ONE'><title>A</title><para><indexterm id='term'><primary>x</primary></indexterm></para></sect1>
      <sect1><title>B</title><sect2 id='deep'><title>C</title><para><link linkend='term'>x</link></para>
        <figure><title>F</title><graphic fileref='../shared/a b.png'/></figure>
        <figure id='map'><title>Map</title><graphic fileref='art/map'/></figure></sect2></sect1></chapter>
    <index/></book>";

fn fixture() -> Fixture {
    Fixture::new(&format!("//- doc/book.xml\n{BOOK}\n//- doc/art/map.png\n\n//- shared/a b.png\n"))
}

#[test]
fn chunks_have_safe_distinct_names_and_working_links() {
    let site = Site::new(
        &fixture().book(),
        SiteOptions { chunk: true, folder: Some(Path::new("/out")), ..Default::default() },
    );
    let names =
        site.files.iter().map(|(name, _)| name).chain(site.copies.iter().map(|(name, _)| name));
    expect!["index.html, one.html, Second-page.html, ONE-2.html, sect1-2.2.html, index-2.html, docbook-ls.css, docbook-ls.js, docbook-ls-search.js, images/a b.png, art/map.png"].assert_eq(&names.cloned().collect::<Vec<_>>().join(", "));
    for (own, page) in &site.files {
        for link in values(page, "href") {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let (_, target) = site
                .files
                .iter()
                .find(|(name, _)| name == if file.is_empty() { own } else { file })
                .expect(link);
            assert!(anchor.is_empty() || values(target, "id").contains(&anchor), "{link} in {own}");
        }
    }
}

#[test]
fn images_that_are_not_copied_are_named_from_the_page() {
    let sources = |folder| {
        let site = Site::new(&fixture().book(), SiteOptions { folder, ..Default::default() });
        assert!(site.copies.is_empty());
        values(&site.files[0].1, "src").join(" ")
    };
    assert_eq!(sources(None), "../shared/a%20b.png art/map.png");
    assert_eq!(sources(Some(&Fixture::path(""))), "shared/a%20b.png doc/art/map.png");
}

#[test]
fn a_part_of_a_book_has_the_numbers_of_the_whole() {
    let book = fixture().book();
    let split = Split::Above(300);
    let settings = Settings { split, media: &|_| String::new(), remote_images: false, live: true };
    let page = Page::new(&book, settings, split.page_of(book.element_by_id("map").unwrap()));
    expect!["B1. One / 2. Two2.1. A / 2.2. B2.2.1. C / Index / 2.2. B / 2.2.1. C / x / Figure 2.1. F / Figure 2.2. Map / Previous 2.1. ANext Index"].assert_eq(&words(&page.html));
}

#[test]
fn every_anchor_leads_back_to_its_element() {
    let book = fixture().book();
    let mut labels = Labels::new(&book);
    for node in book.all_elements() {
        let anchor = labels.anchor(node);
        assert_eq!(Labels::new(&book).resolve(&anchor), Some(node), "{anchor}");
    }
}

#[test]
fn the_user_s_style_sheet_comes_last_and_stays_a_style_sheet() {
    let files = "<article/>\n//- docbook-ls.toml\npreview.css = ['own.css', 'gone.css']\n//- own.css\np{}</style><script>";
    let site = Site::new(&Fixture::new(files).book(), SiteOptions::default());
    assert!(site.files[0].1.contains("p{}<\\/style><script></style>"));
    assert_eq!(site.warnings, ["the style sheet `gone.css` does not exist"]);
}

#[test]
fn a_large_page_is_the_same_whichever_thread_writes_its_chapters() {
    let chapter = |n: usize| {
        format!(
            "<chapter id='c{n}'><title>C</title><para>{}<footnote><para>{n}</para></footnote><xref linkend='c{}'/></para>
            <figure><title>F</title><graphic fileref='../{n}/a.png'/></figure>
            <para><indexterm id='t{n}'><primary>{n}</primary></indexterm></para></chapter>",
            // Together they pass the megabyte from which a second thread helps.
            "<emphasis>word</emphasis> ".repeat(150) + &"filler ".repeat(5000),
            n / 2,
        )
    };
    let chapters = |range: std::ops::Range<usize>| range.map(chapter).collect::<String>();
    let images: String = (0..30).map(|n| format!("\n//- {n}/a.png\n")).collect();
    let fixture = Fixture::new(&format!(
        "//- doc/book.xml\n<!DOCTYPE book $DOCTYPE><book><title>B</title>{}<part lang='de'><title>P</title>{}</part><index/></book>{images}",
        chapters(0..15),
        chapters(15..30),
    ));
    let book = fixture.book();
    // Copies of images with one name are numbered in the order of the page.
    let copied = |n: usize| {
        if n == 0 { "images/a.png".to_owned() } else { format!("images/a-{}.png", n + 1) }
    };
    for folder in [None, Some(Path::new("/out"))] {
        let media = |file| match (folder, fixture.name(file)) {
            (None, name) => format!("../{name}"),
            (_, name) => copied(name.split('/').next().unwrap().parse().unwrap()),
        };
        let alone = Page::new(
            &book,
            Settings { split: Split::Never, media: &media, remote_images: false, live: false },
            None,
        );
        let site = Site::new(&book, SiteOptions { folder, ..Default::default() });
        assert_eq!(crate::between(&site.files[0].1, "<body>", "</body>"), alone.html);
    }
}

#[test]
fn each_word_is_in_the_search_entry_of_its_innermost_division() {
    let book = Fixture::new(
        "<!DOCTYPE book $DOCTYPE><book><title>B</title><chapter><title>One</title>\
         <para>e<emphasis>b</emphasis>b</para><para>flow<indexterm><primary>x</primary></indexterm></para>\
         <sect1 id='s'><title>A <quote>b</quote></title><variablelist><varlistentry id='v'>\
         <term>neap</term><listitem><para>low</para></listitem></varlistentry></variablelist>\
         <para>spring</para></sect1></chapter></book>",
    )
    .book();
    let entries = search_entries(&book).into_iter();
    let lines = entries.map(|entry| format!("{}|{}|{}\n", entry.anchor, entry.title, entry.text));
    expect![[r#"
        0.1|B|
        0.1.1|1. One|ebb flow
        s|1.1. A “b”|spring
        v|neap|low
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn the_search_finds_each_of_two_alternative_phrases() {
    let book = Fixture::new(
        "<!DOCTYPE article $DOCTYPE><article><title>A</title>
         <para><phrase os='a'>ebb</phrase><phrase os='b'>flow</phrase></para></article>",
    )
    .book();
    assert_eq!(search_entries(&book)[0].text, "ebb / flow");
}
