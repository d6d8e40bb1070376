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
    expect![[r#"
        <dc:identifier id="id">urn:isbn:978-0</dc:identifier>
        <dc:title>A &amp; B</dc:title>
        <dc:language>de</dc:language>
        <dc:creator>C D</dc:creator>
        <dc:date>2001</dc:date>
        <meta name="cover" content="r6"/>
        <meta property="dcterms:modified">1970-01-02T00:00:00Z</meta>
        </metadata>
        <manifest>
        <item id="r0" href="cover.xhtml" media-type="application/xhtml+xml"/>
        <item id="r1" href="text-1.xhtml" media-type="application/xhtml+xml"/>
        <item id="r2" href="contents.xhtml" media-type="application/xhtml+xml" properties="nav"/>
        <item id="r3" href="text-2.xhtml" media-type="application/xhtml+xml"/>
        <item id="r4" href="text-3.xhtml" media-type="application/xhtml+xml"/>
        <item id="r5" href="style.css" media-type="text/css"/>
        <item id="r6" href="cover.svg" media-type="image/svg+xml" properties="cover-image"/>
        </manifest>
        <spine page-progression-direction="ltr">
        <itemref idref="r0"/>
        <itemref idref="r1"/>
        <itemref idref="r2"/>
        <itemref idref="r3"/>
        <itemref idref="r4"/>
        </spine>
    "#]]
    .assert_eq(between(text(&files, "package.opf"), "1.1/\">\n", "</package>"));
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
    expect![[r#"<div class="para">a<br/><a href="text-3.xhtml#hidden"><span class="link">b</span></a> <a class="external"><span class="ulink">c</span></a> <a class="external" href="https://example.org/a%20b%7C%25"><span class="ulink">d</span></a><div class="emphasis"><pre class="screen"><samp>e</samp></pre></div></div>"#]].assert_eq(between(text(&files, "text-2.xhtml"), "</header>", "</section>"));
    assert!(values(text(&files, "text-3.xhtml"), "id").contains(&"hidden"));
}
