//! Documents that load the same files of entities share them, and follow their changes.

use std::fmt::Write;
use std::sync::Arc;

use docbook_ls_book::fixture::Fixture;

use crate::XI;
use crate::reference::{equals_reference, holds_under_edits};

/// Each chapter is a document of its own, and all load the same files of entities.
fn book_with_shared_entities(chapters: usize) -> String {
    let doctype = |root: &str, own: &str| {
        format!("<!DOCTYPE {root} $DOCTYPE [<!ENTITY % all SYSTEM 'all.ent'>%all;{own}]>")
    };
    let includes: String =
        (0..chapters).map(|n| format!("<xi:include {XI} href='c{n}.xml'/>")).collect();
    let mut text =
        format!("{}<book><title>&edition;</title>{includes}</book>\n", doctype("book", ""));
    text += "//- all.ent\n<!ENTITY % draft 'INCLUDE'><![%draft;[<!ENTITY edition 'draft'>]]>\n";
    text += "<!ENTITY % versions SYSTEM 'versions.ent'>%versions;\n";
    text += "<!ENTITY see '<xref linkend=\"c0\"/> &edition;'>\n//- versions.ent\n";
    for n in 0..chapters {
        writeln!(text, "<!ENTITY major{n} '{n}'><!ENTITY v{n} '&major{n};.0'>").unwrap();
    }
    for n in 0..chapters {
        let prolog = doctype("chapter", &format!("<!ENTITY url 'u/&v{n};'><!ENTITY extra 'e'>"));
        let padding = "<para>Some words.</para>".repeat(20);
        let link = "<para><ulink url='&url;'/></para>";
        writeln!(text, "//- c{n}.xml\n{prolog}<chapter id='c{n}'><title>T</title>").unwrap();
        writeln!(text, "{padding}{link}{padding}<para>&see;&extra;</para></chapter>").unwrap();
    }
    text
}

#[test]
fn documents_that_share_entity_files() {
    let text = book_with_shared_entities(3);
    assert_eq!(Fixture::new(&text).diagnostics(), "");
    let pieces = [
        "",
        "1",
        "1",
        " ",
        "\n",
        "'",
        "<",
        "&v1;",
        "&extra;",
        "<!ENTITY extra 'x'>",
        "<!ENTITY v2 '<anchor id=\"c1\"/>'>",
        "<!ENTITY % draft 'IGNORE'>",
        "%draft;",
        "<!-- c -->",
        "<!ATTLIST para a CDATA #REQUIRED>",
    ];
    let files = ["book.xml", "versions.ent", "versions.ent", "versions.ent", "all.ent", "c1.xml"];
    holds_under_edits(&text, &files, &pieces);
}

#[test]
fn a_changed_entity_reparses_only_what_uses_it() {
    let mut fixture = Fixture::new(&book_with_shared_entities(30));
    let whole = fixture.book().parsed_bytes();
    let file = fixture.file_id("versions.ent");
    let steps = [
        ("'7'", "'71'"),
        ("'71'", "'712'"),
        ("<!ENTITY v9", "<!ENTITY new ''><!ENTITY v9"),
        ("'712'", "'7'"),
    ];
    for (old, new) in steps {
        let text = fixture.text(file).replace(old, new);
        fixture.disk.write(Fixture::path("versions.ent"), text.clone());
        fixture.edit(file, text);
        let book = fixture.book();
        assert!(book.parsed_bytes() < whole / 50, "{new}: {} of {whole}", book.parsed_bytes());
        equals_reference(&fixture, "book.xml", new);
    }
}

#[test]
fn documents_share_one_copy_of_their_entities() {
    let book = Fixture::new(&book_with_shared_entities(3)).book();
    let copies: Vec<_> = book.dtds().map(|dtd| dtd.entity("v1").unwrap()).collect();
    assert!(copies.len() == 4 && copies.iter().all(|copy| Arc::ptr_eq(copy, copies[0])));
}
