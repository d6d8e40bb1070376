//! XML 1.0's DTDs, apart from DocBook.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, clean, codes, expanded};

#[test]
fn the_first_declaration_wins_and_sections_are_switched() {
    let fixture = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY % draft 'INCLUDE'><!ENTITY who 'inner'><!ATTLIST a n CDATA 'first'>]><a>&who; &state;</a>
//- a.dtd
<!ENTITY % draft 'IGNORE'><!ENTITY % text '(#PCDATA)'><!ELEMENT a %text;><!ATTLIST a n CDATA 'second' t NMTOKENS ' x  y '>
<!ENTITY who 'outer'><![%draft;[<!ENTITY state 'draft'><![IGNORE[ <![ junk ]]> ]]>]]><!ENTITY state 'final'>";
    assert_eq!(expanded(fixture), r#"<a n="first" t="x y">inner draft</a>"#);
}

#[test]
fn values_and_line_ends_are_normalised() {
    let fixture = "<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a c CDATA #IMPLIED><!ENTITY lt2 '&#38;#60;'>]><a c='1\r\n2&#10;&lt2;'>x\r\ny\rz&#13;&lt2;</a>";
    assert_eq!(expanded(fixture), "<a c=\"1 2&#10;&lt;\">x\ny\nz&#13;&lt;</a>");
}

#[test]
fn an_ambiguous_model_is_matched_exactly() {
    let with = |content: &str| {
        format!(
            "<!DOCTYPE a [<!ELEMENT a ((b,c)|(b,d))+><!ELEMENT b EMPTY><!ELEMENT c EMPTY><!ELEMENT d EMPTY>]><a>{content}</a>"
        )
    };
    clean(&with("<b/><d/><b/><c/>"));
    assert_eq!(codes(&Fixture::new(&with("<b/><d/><b/>"))), ["missing-element"]);
}

#[test]
fn constraints_on_declarations_and_documents() {
    let cases = [
        ("<!ELEMENT a ANY>", "<a/>", "invalid-declaration"),
        ("<!ATTLIST a i ID 'x'>", "<a/>", "invalid-declaration"),
        ("<!ENTITY p SYSTEM 'p.png' NDATA png>", "<a/>", "invalid-declaration"),
        ("<!ATTLIST a v CDATA #FIXED '1'>", "<a v='2'/>", "invalid-value"),
        ("<!ATTLIST a r IDREF 'nowhere'>", "<a/>", "dangling-link"),
        ("<!ATTLIST a e ENTITY #IMPLIED><!ENTITY t 'text'>", "<a e='t'/>", "entity-misuse"),
        ("<!ENTITY x '&y;'><!ENTITY y '&x;'>", "<a>&x;</a>", "entity-misuse"),
        ("<!ENTITY open '<a>'>", "<a>&open;</a>", "unclosed-element"),
        ("<!ELEMENT e EMPTY>", "<a><e><!-- c --></e></a>", "misplaced-text"),
        ("<!ATTLIST a p:x CDATA #IMPLIED>", "<a p:x=''/>", "namespace"),
        ("", "<a/><a/>", "document-structure"),
    ];
    for (declarations, content, code) in cases {
        let fixture =
            Fixture::new(&format!("<!DOCTYPE a [<!ELEMENT a ANY>{declarations}]>{content}"));
        assert_eq!(codes(&fixture), [code], "{declarations} {content}");
    }
}

#[test]
fn a_broken_declaration_spoils_no_other() {
    check(
        "<!DOCTYPE para $DOCTYPE [\n<!ENTITY a \"one>\n<!ENTITY b \"two\">\n]>\n<para>&a;&b;</para>",
        expect![[r#"
        book.xml:2:12 error missing-quote: this text lacks its closing `"`
    "#]],
    );
    check(
        "<!DOCTYPE para $DOCTYPE [\n<!ENTITY a \"one\"\n<!ENTITY b two>\n]>\n<para>&a;&b;</para>",
        expect![[r#"
            book.xml:2:16 error malformed-declaration: expected the `>` that closes the declaration after this
            book.xml:3:12 error malformed-declaration: expected SYSTEM, PUBLIC or a text in straight quotes here
        "#]],
    );
}

#[test]
fn a_layer_over_a_built_in_schema() {
    let layer = |before: &str| {
        format!(
            "<!DOCTYPE para SYSTEM 'own.dtd'><para tone='dry'>&mdash;</para>\n//- own.dtd\n{before}\n\
             <!ENTITY % docbook $DOCTYPE>%docbook;<!ATTLIST para tone CDATA #IMPLIED>"
        )
    };
    clean(&layer(""));
    clean(
        &layer("<!ENTITY % local.para.char.mix '|own'><!ELEMENT own EMPTY>")
            .replace("&mdash;", "<own/>"),
    );
    let without_lists = layer("<!ENTITY % list.class 'orderedlist'>")
        .replace("&mdash;", "<simplelist><member/></simplelist>");
    assert_eq!(codes(&Fixture::new(&without_lists)), ["misplaced-element"]);
    let own_abbrev = layer("<!ENTITY % abbrev.module 'IGNORE'>")
        + "<!ELEMENT abbrev (%word.char.mix;)*><!ATTLIST abbrev %common.attrib; of CDATA #REQUIRED>";
    clean(&own_abbrev.replace("&mdash;", "<abbrev id='a' of='b'><acronym/></abbrev>"));
    assert_eq!(
        codes(&Fixture::new(&own_abbrev.replace("&mdash;", "<abbrev/>"))),
        ["missing-attribute"]
    );
    clean(
        "<!DOCTYPE para PUBLIC '-//OASIS//DTD DocBook V4.1//EN' [<!ENTITY % local.tech.char.class '|own'><!ELEMENT own - - (#PCDATA)>]><para><own>&eacute;</own></para>",
    );
}

#[test]
fn every_built_in_schema_works_without_files() {
    for built_in in
        schema::dtd::BUILT_IN.iter().filter(|built_in| built_in.title.starts_with("DocBook"))
    {
        let with = |content: &str| {
            format!(
                "<!DOCTYPE para PUBLIC '{}' '{}'><para>{content}</para>",
                built_in.public_id, built_in.system_id
            )
        };
        clean(&with("<emphasis>x</emphasis>"));
        assert_eq!(
            codes(&Fixture::new(&with("<title>x</title>"))),
            ["misplaced-element"],
            "{}",
            built_in.title
        );
    }
}

#[test]
fn a_legacy_encoding_is_read_and_a_wrong_one_is_named() {
    let mut fixture =
        Fixture::new("<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'>]><para>&a;</para>");
    fixture.disk.write(Fixture::path("a.xml"), b"<?xml encoding='KOI8-R'?>\xC4\xC1".to_vec());
    fixture.sync();
    assert_eq!(
        (fixture.diagnostics().as_str(), fixture.book().root().unwrap().text_content().as_str()),
        ("", "да")
    );
    fixture.disk.write(Fixture::path("a.xml"), b"ok\ncaf\xE9".to_vec());
    fixture.sync();
    expect![[r#"
        a.xml:2:4 error encoding: byte 0xE9 is not valid UTF-8, and this file declares no other encoding; save it as UTF-8, or start it with a declaration such as `<?xml version="1.0" encoding="ISO-8859-1"?>`
    "#]].assert_eq(&fixture.diagnostics());
}

#[test]
fn what_xmllint_lets_pass_in_docbook_is_no_error() {
    clean("<!DOCTYPE para $DOCTYPE><para id='a:b'><link linkend='a:b'/></para>");
    assert_eq!(
        codes(&Fixture::new(
            "<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a id ID #IMPLIED>]><a id='a:b'/>"
        )),
        ["invalid-value"]
    );
    let mut fixture =
        Fixture::new("<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM 'a.xml'>]><para>&a;</para>");
    let utf16: Vec<u8> =
        "\u{FEFF}<?xml encoding='UTF-8'?>é".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fixture.disk.write(Fixture::path("a.xml"), utf16);
    fixture.sync();
    expect![[r#"
        a.xml:1:17 warning encoding: this file declares `UTF-8`, but its first bytes say UTF-16LE
    "#]]
    .assert_eq(&fixture.diagnostics());
}

#[test]
fn an_entity_set_reads_as_it_would_in_its_place() {
    let read = |declarations: &str, set: &str| {
        let dtd = format!(
            "<!ENTITY % set PUBLIC 'ISO 8879:1986//ENTITIES Own//EN' 'set.ent'><!ELEMENT a ANY>{declarations}"
        );
        expanded(&format!(
            "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>\n//- a.dtd\n{dtd}\n//- set.ent\n{set}"
        ))
    };
    let set = "<!ENTITY e 'set'>";
    assert_eq!(read("%set;", set), "<a>set</a>");
    assert_eq!(read("%set;<!ENTITY e 'later'>", set), "<a>set</a>");
    assert_eq!(read("<!ENTITY e 'earlier'>%set;", set), "<a>earlier</a>");
    assert_eq!(read("%set;<!ATTLIST a b CDATA '&e;'>", set), r#"<a b="set">set</a>"#);
    assert_eq!(read("<!ENTITY % p 'outer'>%set;", "<!ENTITY e '%p;'>"), "<a>outer</a>");
    assert_eq!(
        read("%set;<!ENTITY % p 'later'><!ENTITY e '%p;'>", "<!ENTITY % p 'inner'>"),
        "<a>inner</a>"
    );
    assert_eq!(read("<!ENTITY e '%set;'>", "text"), "<a>text</a>");
}
