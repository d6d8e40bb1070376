//! E-books. `scripts/check-publishing` runs epubcheck on some.

use std::io::{Cursor, Read};

use book::fixture::Fixture;
use docbook_ls_render::Timestamp;
use expect_test::expect;

use crate::{between, values};

/// Each file's name and text, in the order of the archive.
fn unpacked(chapters: &str) -> Vec<(String, String)> {
    let document = format!(
        "<!DOCTYPE book $DOCTYPE><book lang='de'><bookinfo><title>A &amp; B</title>\
         <author><firstname>C</firstname><surname>D</surname></author><isbn>978-0</isbn>\
         <pubdate>Mai 2001</pubdate></bookinfo>{chapters}</book>"
    );
    let time = Timestamp::from_seconds("86400").unwrap();
    let epub = docbook_ls_render::epub(&Fixture::new(&document).book(), time).unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(epub.content)).unwrap();
    let read = |index| {
        let mut file = archive.by_index(index).ok()?;
        let mut text = String::new();
        file.read_to_string(&mut text).unwrap();
        Some((String::from_utf8_lossy(file.name_raw()).into_owned(), text))
    };
    (0..).map_while(read).collect()
}

fn text<'a>(files: &'a [(String, String)], name: &str) -> &'a str {
    &files.iter().find(|(path, _)| path.ends_with(name)).expect(name).1
}

#[test]
fn the_package_has_metadata_a_cover_and_a_file_for_each_chapter() {
    let files =
        unpacked("<chapter><title>One</title></chapter><chapter><title>Two</title></chapter>");
    assert_eq!(files[0], ("mimetype".to_owned(), "application/epub+zip".to_owned()));
    expect![[""]].assert_eq(between(text(&files, "package.opf"), "1.1/\">\n", "</package>"));
    let links = values(between(text(&files, "contents.xhtml"), "<nav", "</nav>"), "href");
    assert_eq!(links, ["text-1.xhtml#_0.1", "text-2.xhtml#_0.1.1", "text-3.xhtml#_0.1.2"]);
}

#[test]
fn every_page_is_xml_and_every_link_leads_somewhere() {
    let files = unpacked(
        "<chapter><title>One</title><para>a<sbr/><link linkend='hidden'>b</link> \
         <ulink url='other.html'>c</ulink> <ulink url='https://example.org/a b|%'>d</ulink>\
         <emphasis><screen>e</screen></emphasis></para></chapter>\
         <chapter><title>Two</title><para><indexterm id='hidden'/>f</para></chapter>",
    );
    for (name, page) in files.iter().filter(|(name, _)| name.ends_with(".xhtml")) {
        roxmltree::Document::parse(&page.replace("<!DOCTYPE html>", "")).expect(name);
    }
    expect![[""]].assert_eq(between(text(&files, "text-2.xhtml"), "</header>", "</section>"));
    assert!(values(text(&files, "text-3.xhtml"), "id").contains(&"hidden"));
}
