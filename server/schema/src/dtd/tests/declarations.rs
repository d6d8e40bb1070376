use expect_test::expect;
use markup::Syntax::{Sgml, Xml};

use super::check;

#[test]
fn elements_of_each_kind_of_content() {
    check(
        Xml,
        "<!ELEMENT a EMPTY> <!ELEMENT b ANY> <!ELEMENT c (a, d?)> <!ELEMENT e (#PCDATA | a)*>",
        expect![[r#"
            element a => Empty
            element b => Any
            element c => Elements
            element d => undeclared
            element e => Mixed
        "#]],
    );
}

#[test]
fn sgml_folds_names_and_has_omission_and_exceptions() {
    check(
        Sgml,
        "<!element (A | B) - O (#PCDATA) -(C) +(D) -- a comment -->
         <!ELEMENT c O O CDATA> <!ELEMENT d - - RCDATA>",
        expect![[r#"
            element a => Mixed omit-end +d -c
            element b => Mixed omit-end +d -c
            element c => Cdata omit-start omit-end
            element d => Rcdata
        "#]],
    );
}

#[test]
fn xml_entities() {
    check(
        Xml,
        "<!ENTITY % p 'P'> <!ENTITY a '%p; &#65; &b;'> <!ENTITY a 'second'>
         <!ENTITY b PUBLIC 'x  y' 'b.xml'>
         <!NOTATION gif PUBLIC 'GIF'> <!ENTITY c SYSTEM 'c.gif' NDATA gif>",
        expect![[r#"
            entity a => text "P A &b;"
            entity b => file Some("x y") Some("b.xml")
            entity c => gif Some("c.gif")
            entity p => undeclared
        "#]],
    );
}

#[test]
fn sgml_entities() {
    check(
        Sgml,
        "<!ENTITY a CDATA '<a>'> <!ENTITY b SDATA '[eacute]'> <!ENTITY c PI 'break'>
         <!ENTITY d STARTTAG 'p'> <!ENTITY E PUBLIC 'e'>",
        expect![[r#"
            entity a => data "<a>"
            entity b => data "é"
            entity c => instruction "break"
            entity d => text "<p>"
            entity E => file Some("e") None
            entity e => undeclared
        "#]],
    );
}

#[test]
fn the_internal_subset_comes_first_and_switches_sections() {
    check(
        Xml,
        "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY % draft 'INCLUDE'> <!ENTITY who 'inner'>]>
         //- a.dtd
         <!ENTITY % draft 'IGNORE'> <!ENTITY who 'outer'>
         <![%draft;[ <!ENTITY status 'draft'> ]]>
         <![IGNORE[ <![INCLUDE[ ]]> <!ENTITY hidden ''> ]]>",
        expect![[r#"
            entity who => text "inner"
            entity status => text "draft"
            entity hidden => undeclared
        "#]],
    );
}

#[test]
fn parsing_resumes_after_a_broken_declaration() {
    check(
        Xml,
        "<!ELEMENT a (b, c | d)>
         <!ELEMENT b (#PCDATA | c)>
         <!element c EMPTY>
         <!ENTITY e 'open>
         <!ELEMENT d EMPTY>",
        expect![[r#"
            ! malformed-declaration [|] expected `,` or `)` here
            ! malformed-declaration [>] expected the `*` that ends a model with #PCDATA here
            ! malformed-declaration [element] expected ENTITY, ELEMENT, ATTLIST or NOTATION, in upp…
            ! missing-quote ['open>] this text lacks its closing `'`
            element a => undeclared
            element d => Empty
            entity e => text ""
        "#]],
    );
}

#[test]
fn declarations_that_break_validity_constraints() {
    check(
        Xml,
        "<!ELEMENT a EMPTY> <!ELEMENT a ANY> <!ELEMENT b (#PCDATA | a | a)*>
         <!ENTITY c SYSTEM 'c' NDATA png>
         <!ENTITY % open '(a'> <!ELEMENT d %open;)>",
        expect![[r#"
            ! invalid-declaration [a] `<a>` is declared twice
            ! invalid-declaration [a] `a` is listed twice
            ! invalid-declaration [)] this group must start and end in the same parameter entity
            ! invalid-declaration [png] the notation `png` is not declared
            element a => Empty
        "#]],
    );
}

#[test]
fn bad_parameter_references_and_an_unclosed_doctype() {
    check(
        Xml,
        "<!DOCTYPE a [<!ENTITY % p 'x'> <!ENTITY % p2 '&#37;p2;'> %p2; %p3;",
        expect![[r#"
            ! entity-misuse [%p2;] the parameter entity `p2` refers to itself
            ! undefined-entity [%p3;] the parameter entity `p3` is not declared before this
            ! malformed-declaration [<!DOCTYPE a] the DOCTYPE lacks its closing `]>`
            entity p => undeclared
        "#]],
    );
}

#[test]
fn a_missing_module_is_reported_once() {
    check(
        Xml,
        "<!ENTITY % module SYSTEM 'gone.mod'> %module; <!ELEMENT a (%inline;)> <!ELEMENT b EMPTY>",
        expect![[r#"
            ! missing-file [%module;] cannot find gone.mod
            element b => Empty
        "#]],
    );
}

#[test]
fn unsupported_sgml_features_are_named() {
    check(
        Sgml,
        "<!ELEMENT a 1 - - ANY> <!ELEMENT b - - ([c, 'x'])>",
        expect![[r#"
            ! unsupported-feature [1] SGML's RANK feature is not supported
            ! unsupported-feature [[] SGML's DATATAG feature is not supported
            element a => undeclared
        "#]],
    );
}
