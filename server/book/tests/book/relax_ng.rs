//! DocBook 5 without a DTD, and profiling.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, clean, codes, expanded};

fn article(prolog: &str, content: &str) -> String {
    format!(
        "{prolog}<article xmlns='http://docbook.org/ns/docbook' xmlns:l='http://www.w3.org/1999/xlink' version='5.1'><title>T</title>\n{content}</article>"
    )
}

#[test]
fn the_namespace_chooses_the_schema_even_with_entities() {
    clean(&article(
        "<!DOCTYPE article [<!ENTITY e 'x'>]>",
        "<para xml:id='p' xreflabel='P'>&e;<link l:href='#p'/></para>",
    ));
    check(
        &article(
            "",
            "<para id='p'><ulink url='x'/></para>\n<note>text</note>\n<para><link l:href='#q'/><xref linkend='q'/></para>",
        ),
        expect![[r#"
        book.xml:2:7 error unknown-attribute: `<para>` has no attribute `id`; did you mean `xml:id`?
        book.xml:2:14 error unknown-element: `<ulink>` is not an element of DocBook 5.2; did you mean `link`?
        book.xml:3:7 error misplaced-text: `<note>` cannot hold text directly; wrap it in `<para>`
        book.xml:4:22 warning dangling-link: no element has the id `q`
        book.xml:4:41 error dangling-link: no element has the id `q`
    "#]],
    );
}

#[test]
fn datatypes_and_attribute_dependent_content() {
    check(
        &article("", "<mediaobject><imageobject><imagedata/></imageobject></mediaobject>"),
        expect![[r#"
            book.xml:2:27 error missing-attribute: `<imagedata>` needs the attribute `fileref` or `entityref`
        "#]],
    );
    check(
        &article("", "<orderedlist startingnumber='x'><listitem><para/></listitem></orderedlist>"),
        expect![[r#"
        book.xml:2:30 error invalid-value: `startingnumber` cannot be `x`: it must be a whole number
    "#]],
    );
    check(
        &article("", "<para><indexterm class='endofrange'/></para>"),
        expect![[r#"
        book.xml:2:7 error missing-attribute: `<indexterm>` needs the attribute `startref`
    "#]],
    );
}

#[test]
fn a_schema_is_named_by_instruction_or_configuration() {
    let schema = "//- own.rnc\ndefault namespace = 'http://docbook.org/ns/docbook'\nelement article { attribute version { text }, element title { text }, element n { xsd:int } }";
    clean(&format!("{}\n{schema}", article("<?xml-model href='own.rnc'?>", "<n>1</n>")));
    check(
        &format!(
            "{}\n{schema}\n//- docbook-ls.toml\nschema = 'own.rnc'",
            article("", "<n>one</n>")
        ),
        expect![[r#"
        book.xml:2:1 error invalid-value: `one` is not a value that `<n>` allows
    "#]],
    );
    clean(&article("<?xml-model href='https://docbook.org/xml/5.1/rng/docbook.rng'?>", "<para/>"));
    assert_eq!(
        codes(&Fixture::new(&format!(
            "{}\n//- own.rnc\nelement {{",
            article("<?xml-model href='own.rnc'?>", "")
        ))),
        ["missing-element", "invalid-schema"]
    );
}

const PROFILES: &str = "//- docbook-ls.toml\nprofile = 'linux'\n[profiles.linux]\nos = 'linux;unix'\nentities = { draft = 'IGNORE' }\n[profiles.bsd]\nos = ['bsd']";

#[test]
fn a_profile_leaves_out_other_branches() {
    let text = format!(
        "{}\n{PROFILES}",
        article("", "<para os='bsd' xml:id='a'>B</para><para os='mac;linux' xml:id='a'>L</para>")
    );
    assert!(expanded(&text).ends_with("\n<para os=\"mac;linux\" xml:id=\"a\">L</para></article>"));
    let with = |name: &str| {
        Fixture::with_options(&text, |options| options.profile = Some(name.to_owned()))
    };
    assert_eq!(with("bsd").book().root().unwrap().text_content(), "T\nB");
    assert_eq!(codes(&with("")), [""; 0]);
    assert_eq!(codes(&with("os=bsd;mac")), ["duplicate-id"]);
}

#[test]
fn a_link_to_excluded_text_says_why() {
    check(
        &format!(
            "{}\n{PROFILES}",
            article(
                "",
                "<para><link linkend='a'/></para><note os='bsd'><para xml:id='a'><xref linkend='gone'/></para></note>"
            )
        ),
        expect![[r#"
        book.xml:2:22 error dangling-link: the target `a` is left out of the book: the profile `linux` excludes `os="bsd"`
    "#]],
    );
}

#[test]
fn a_profile_switches_marked_sections() {
    let sgml = "//- a.sgml\n<!doctype para public '-//OASIS//DTD DocBook V4.1//EN' [<!entity % draft 'INCLUDE'>]><para>a<![%draft;[b]]><phrase os=bsd>c</phrase>";
    assert_eq!(expanded(&format!("{sgml}\n{PROFILES}")), "<para>a</para>");
}
