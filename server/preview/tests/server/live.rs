use std::io::Read;

use crate::{Server, TIMEOUT};

const BOOK: &str = "
//- book.xml
<!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'><!ENTITY two SYSTEM 'two.xml'>]>
<book><title>B</title>&one;&two;</book>
//- one.xml
<chapter><title>One</title><para>$0first</para>\
<para>second<footnote><para>note</para></footnote></para>
<figure><title>F</title><graphic fileref='a.svg'/></figure>\
<sect1><title>S</title><para>third</para></sect1></chapter>
//- two.xml
<chapter id='two'><title>Two</title>\
<para>ebb &amp; <emphasis>flood</emphasis> and ebb, then ebb again</para>BULK</chapter>
//- a.svg
<svg/>";

fn small() -> Server {
    Server::new(&BOOK.replace("BULK", ""))
}

fn huge() -> Server {
    Server::new(&BOOK.replace("BULK", &format!("<para>{}</para>", "bulk ".repeat(50_000))))
}

#[test]
fn an_edit_sends_only_its_block_to_every_tab() {
    let mut server = small();
    let mut tabs = [server.open(""), server.open("")];
    server.replace("<para>first", "<para>new</para>\n<para>first");
    for tab in &mut tabs {
        assert_eq!(tab.next(), ["<p class=\"para\">new</p> "]);
        assert_eq!(tab.blocks, server.open("").blocks);
    }
}

#[test]
fn an_error_is_marked_in_its_block_until_it_is_mended() {
    let mut server = small();
    let mut tab = server.open("");
    server.replace("first", "first <xref linkend='gone'/>");
    let sent = tab.next().concat();
    assert!(
        sent.starts_with("<p data-error=\"no element has the id `gone`")
            && sent.contains("dangling"),
        "{sent}"
    );
    assert_eq!(tab.last["firstError"], "one.xml:1: no element has the id `gone`");
    server.replace("gone", "two");
    assert!(!tab.next().concat().contains("data-error"));
}

#[test]
fn a_book_that_has_lost_its_content_keeps_its_page() {
    let mut server = Server::new(
        "<!DOCTYPE article $DOCTYPE><article><title>T</title><para>kept</para></article>",
    );
    let mut tab = server.open("");
    server.fixture.edit(server.fixture.file, "<!DOCTYPE article [");
    server.show();
    assert_eq!(tab.next(), [""; 0]);
    assert!(tab.last["errors"].as_u64() > Some(0) && tab.position("kept").is_some());
}

#[test]
fn a_huge_book_shows_the_part_with_the_cursor() {
    let server = huge();
    let mut tab = server.open("");
    assert!(tab.position("first").is_some() && tab.position("flood").is_none());
    server.preview.cursor(server.fixture.book(), server.fixture.file_id("two.xml"), 45);
    tab.next();
    assert!(tab.revealed().contains("flood") && tab.position("first").is_none());
    assert_eq!(tab.last["page"], "two");
}

#[test]
fn a_tab_stays_on_its_own_page_until_the_writer_moves() {
    let mut server = huge();
    let mut tab = server.open("?at=two");
    assert!(tab.position("flood").is_some() && tab.last["reveal"].is_null());
    let again = format!("?at=two&seen={}", tab.last["serial"]);
    assert_eq!(server.open(&again).last["page"], "two");
    server.replace("third", "third!");
    tab.next();
    assert!(tab.revealed().contains("third!"));
    assert!(server.open(&again).revealed().contains("third!"));
}

#[test]
fn a_double_click_finds_its_word_in_any_file() {
    let server = small();
    let block = server.open("").position("flood").unwrap();
    let jump = |word: &str, skip: usize| {
        server.ask(
            "POST /$/jump",
            "",
            &format!(r#"{{"page":"","block":{block},"word":"{word}","skip":{skip}}}"#),
        );
        server.jumps.recv_timeout(TIMEOUT).unwrap()
    };
    assert!(jump("ebb", 2).starts_with("ebb again"));
    assert!(jump("flood", 0).starts_with("flood</emphasis>"));
    assert!(jump("generated", 0).starts_with("<para>ebb"));
    assert!(server.ask("POST /$/jump", "", r#"{"page":"","block":9999}"#).contains(" 404 "));
    assert_eq!(server.status("POST /$/jump", ""), 400);
}

#[test]
fn an_image_gets_a_new_address_when_its_file_changes() {
    let mut server = small();
    let mut tab = server.open("");
    let old = tab.image();
    server.fixture.disk.write(book::fixture::Fixture::path("a.svg"), "<svg>new</svg>");
    server.fixture.sync();
    server.show();
    tab.next();
    assert_ne!(tab.image(), old);
    assert!(server.ask(&format!("GET /$/{}", tab.image()), "", "").ends_with("<svg>new</svg>"));
}

#[test]
fn dropping_the_preview_ends_its_connections() {
    let server = small();
    let mut tab = server.open("");
    drop(server.preview);
    assert!(tab.events.read_to_end(&mut Vec::new()).is_ok());
}
