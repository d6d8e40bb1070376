use expect_test::expect;
use markup::Syntax::{Sgml, Xml};

use super::check;

#[test]
fn docbook_needs_no_files() {
    check(
        Xml,
        "<!DOCTYPE book PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd'>",
        expect![[r#"
            content chapter: title para => valid
            content chapter: para => misplaced para
            attributes xref: => missing linkend
            entity eacute => text "é"
        "#]],
    );
}

#[test]
fn a_layer_in_the_internal_subset_extends_a_class() {
    check(
        Xml,
        "<!DOCTYPE book PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd' [
         <!ENTITY % local.tech.char.class '| part-number'> <!ELEMENT part-number (#PCDATA)>
         <!ENTITY % local.para.attrib 'tone (dry | warm) #IMPLIED'>]>",
        expect![[r#"
            content para: #text part-number emphasis => valid
            content chapter: title part-number => misplaced part-number
            attributes para: tone=dry, role=x => valid
            attributes para: tone=loud => tone must be dry|warm
            attributes title: tone=dry => unknown tone
        "#]],
    );
}

#[test]
fn a_layer_in_a_file_replaces_and_removes_elements() {
    check(
        Xml,
        "<!ENTITY % sidebar.element 'IGNORE'> <!ENTITY % msgset.module 'IGNORE'>
         <!ENTITY % docbook PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd'> %docbook;
         <!ELEMENT sidebar (title, (%para.class;))>",
        expect![[r#"
            content sidebar: title simpara => valid
            content sidebar: para => misplaced para
            element msgset => undeclared
        "#]],
    );
}

#[test]
fn an_sgml_layer_extends_a_class() {
    check(
        Sgml,
        "<!DOCTYPE book PUBLIC '-//OASIS//DTD DocBook V4.1//EN' [
         <!ENTITY % local.para.class '| Verse'> <!ELEMENT Verse - O (#PCDATA)>]>",
        expect![[r#"
            content chapter: title verse => valid
            entity eacute => data "é"
        "#]],
    );
}

#[test]
fn an_iso_set_needs_no_file() {
    check(
        Sgml,
        "<!ENTITY % latin PUBLIC 'ISO 8879:1986//ENTITIES Added Latin 1//EN'> %latin;",
        expect![[r#"
            entity uuml => data "ü"
            entity alpha => undeclared
        "#]],
    );
}
