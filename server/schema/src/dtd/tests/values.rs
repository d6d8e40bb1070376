use expect_test::expect;
use markup::Syntax::{Sgml, Xml};

use super::check;

#[test]
fn white_space_becomes_spaces_unless_it_is_a_reference() {
    check(
        Xml,
        "<!DOCTYPE a [<!ENTITY crlf '&#13;&#10;'>]>",
        expect![[r#"
            value a  b => "a  b"
            value a\tb\r\nc\nd => "a b c d"
            value a&#10;b => "a\nb"
            value a&crlf;b => "a  b", uses crlf
        "#]],
    );
}

#[test]
fn entities_expand_recursively() {
    check(
        Xml,
        "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY a 'x&b;'> <!ENTITY b '&lt;y'>]>
         //- a.dtd
         <!ENTITY c 'z'>",
        expect![[r#"
            value &a;&amp; => "x<y&", uses a
            value &c; => "z", uses c, external c
        "#]],
    );
}

#[test]
fn what_a_value_cannot_refer_to() {
    check(
        Xml,
        "<!DOCTYPE a [<!ENTITY loop '&loop;'> <!ENTITY tag '<b/>'> <!ENTITY file SYSTEM 'f'>
         <!ENTITY outer '&gone;'>]>",
        expect![[r#"
            value &loop; => "", uses loop, entity-misuse [&loop;]
            value &tag; => "", uses tag, entity-misuse [&tag;]
            value &file; => "", uses file, entity-misuse [&file;]
            value &outer; => "&gone;", uses outer, undefined gone [&outer;]
            value a & b => "a & b", unescaped-character [&]
        "#]],
    );
}

#[test]
fn sgml_references_are_looser() {
    check(
        Sgml,
        "<!DOCTYPE a [<!ENTITY a 'x'> <!ENTITY d CDATA '&a;'> <!ENTITY #DEFAULT '?'>]>",
        expect![[r#"
            value &a b => "x b", uses a
            value a & b => "a & b"
            value &d; => "&a;", uses d
            value &other; => "?", uses other
            value a&#RS;b&#TAB; => "ab\t"
        "#]],
    );
}
