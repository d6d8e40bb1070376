//! Half-typed markup is one error, and lights up no other file.

use docbook_ls_book::fixture::Fixture;

use crate::{DB, article, gives, verdicts};

const BOOK: &str = "<!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM 'one.xml'>\n\
    <!ENTITY two SYSTEM 'two.xml'>\n<!ENTITY name \"N\">]>\n<book>\n&one;\n&two;\n</book>\n\
    //- one.xml\n<chapter id='one'><title>&name;</title><para id='p'/></chapter>\n\
    //- two.xml\n<chapter><title>&name;</title><para><xref linkend='one'/><link linkend='p'>p</link></para></chapter>";

#[test]
fn a_slip_that_hides_ids_is_one_error() {
    for (sound, broken) in [
        ("<chapter id=", "<chapter role= id="),
        ("<chapter id=", "<chapter role id="),
        ("<chapter id=", "<chapter role=' id="),
        ("&one;", "&onee;"),
        ("&one;", "&one"),
        ("&one;", "one;"),
        ("'one.xml'>", "'one.xml>"),
        ("<!ENTITY two", "<!ENTITY new \"\n<!ENTITY two"),
    ] {
        let fixture = Fixture::new(&BOOK.replacen(sound, broken, 1));
        let mut found = verdicts(&fixture);
        found.retain(|verdict| !verdict.starts_with("hint"));
        assert_eq!(found.len(), 1, "{broken}: {}", fixture.diagnostics());
    }
}

#[test]
fn a_bare_angle_bracket_is_a_tag_to_come() {
    gives(&article("", "<para>One <</para>"), &["error malformed-tag"]);
    gives(&article("", "<para/>\n<\n"), &["error malformed-tag"]);
    gives(&article("", "<para>1 < 2</para>"), &["error unescaped-character"]);
}

#[test]
fn a_paragraph_has_the_text_of_its_section() {
    let section = "<sect1><title>S</title><para id='p'><xref linkend='p'/></para></sect1>";
    gives(&article("", section), &[]);
}

#[test]
fn an_entity_without_its_namespace_is_a_hint() {
    let book = |start: &str| {
        format!(
            "<!DOCTYPE article [<!ENTITY p SYSTEM 'p.xml'>]>\
             <article {DB} version='5.2'><title>T</title>&p;</article>\n//- p.xml\n<{start}>a</para>"
        )
    };
    gives(&book("para"), &["hint entity-namespace"]);
    gives(&book(&format!("para {DB}")), &[]);
}
