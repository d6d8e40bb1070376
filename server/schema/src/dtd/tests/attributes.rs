use expect_test::expect;
use markup::Syntax::{Sgml, Xml};

use super::check;

#[test]
fn presence_choices_and_fixed_values() {
    check(
        Xml,
        "<!ELEMENT a EMPTY>
         <!ATTLIST a r CDATA #REQUIRED c (x | y) 'x' f CDATA #FIXED '1'>",
        expect![[r#"
            attributes a: r=, c= y , f=1 => valid
            attributes a: z=1 => unknown z; missing r
            attributes a: r=, c=X => c must be x|y
            attributes a: r=, f=2 => f must be 1
        "#]],
    );
}

#[test]
fn xml_names_and_tokens() {
    check(
        Xml,
        "<!ELEMENT a EMPTY> <!ATTLIST a i ID #IMPLIED r IDREFS #IMPLIED t NMTOKEN #IMPLIED>",
        expect![[r#"
            attributes a: i=_é, r=b  c, t=1:2 => valid
            attributes a: i=1 => i must be a name: a letter or `_`, then letters, digits, `-`, `_` …
            attributes a: r= => r must be a name: a letter or `_`, then letters, digits, `-`, `_` o…
            attributes a: t=b c => t must be made of letters, digits, `-`, `_`, `:` or `.`
        "#]],
    );
}

#[test]
fn sgml_numbers_names_and_case() {
    check(
        Sgml,
        "<!ELEMENT a - O EMPTY>
         <!ATTLIST a n NUMBERS #IMPLIED u NUTOKEN #IMPLIED i ID #IMPLIED c (X, Y) x>",
        expect![[r#"
            attributes a: n=1 22, u=2in, i=B.1, c=Y => valid
            attributes a: n=1a => n must be a whole number
            attributes a: u=in => u must be a digit, then letters, digits, `-` or `.`
            attributes a: i=b_c => i must be a name: a letter, then letters, digits, `-` or `.`
        "#]],
    );
}

#[test]
fn the_first_definition_holds_and_groups_are_shared() {
    check(
        Xml,
        "<!ENTITY % common 'i ID #IMPLIED'> <!ELEMENT a EMPTY> <!ELEMENT b EMPTY>
         <!ATTLIST a %common; t NMTOKENS ' x  y '> <!ATTLIST a t CDATA #REQUIRED>
         <!ATTLIST b i CDATA #REQUIRED %common;>",
        expect![[r#"
            element a => Empty @i:Id:Implied @t:Tokens:Value("x y")
            element b => Empty @i:Text:Required
        "#]],
    );
}

#[test]
fn definitions_that_break_validity_constraints() {
    check(
        Xml,
        "<!ELEMENT a EMPTY>
         <!ATTLIST a i ID 'x' j ID #IMPLIED c (x | x) 'y' d CDATA '&e;' n NUMBER #IMPLIED>",
        expect![[r#"
            ! invalid-declaration [i] `i` is an ID, so it must be #REQUIRED or #IMPLIED
            ! invalid-declaration [j] `j` is a second ID attribute, and an element may have one
            ! invalid-declaration [x] `x` is listed twice
            ! invalid-declaration [c] `c` has a default that its type does not allow
            ! undefined-entity [&e;] the entity `e` is not declared before this
            ! malformed-declaration [NUMBER] expected an attribute type such as CDATA or ID, or val…
            attributes a: j=x => valid
        "#]],
    );
}
