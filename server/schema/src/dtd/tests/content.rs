use expect_test::expect;
use markup::Syntax::{Sgml, Xml};

use super::check;

#[test]
fn sequences_choices_and_repetition() {
    check(
        Xml,
        "<!ELEMENT r (a, (b | c)+, d?)>
         <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY> <!ELEMENT d EMPTY>",
        expect![[r#"
            content r: a b => valid
            content r: a c b c d => valid
            content r: => expects a
            content r: a => expects b c
            content r: b => misplaced b
            content r: a b d d => misplaced d
            content r: a #text => misplaced #text
        "#]],
    );
}

#[test]
fn mixed_empty_and_any() {
    check(
        Xml,
        "<!ELEMENT mixed (#PCDATA | empty)*> <!ELEMENT empty EMPTY> <!ELEMENT any ANY>",
        expect![[r#"
            content mixed: #text empty #text => valid
            content mixed: any => misplaced any
            content empty: #text => misplaced #text
            content any: #text mixed any => valid
        "#]],
    );
}

#[test]
fn an_ambiguous_model_keeps_every_branch() {
    check(
        Xml,
        "<!ELEMENT r ((a, b) | (a, c))> <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>",
        expect![[r#"
            content r: a => expects b c
            content r: a b => valid
            content r: a c => valid
        "#]],
    );
}

#[test]
fn a_list_in_a_parameter_entity_serves_many_models() {
    check(
        Sgml,
        "<!ENTITY % list 'A | B'> <!ENTITY % loose 'a | b+'> <!ELEMENT (a | b | c) - O EMPTY>
         <!ELEMENT r - - (%list;)> <!ELEMENT s - - (c | %list;)+> <!ELEMENT t - - (%loose;)>",
        expect![[r#"
            content r: b => valid
            content r: c => misplaced c
            content s: a c b => valid
            content t: b b => valid
            content t: a a => misplaced a
        "#]],
    );
}

#[test]
fn an_and_group_takes_its_members_in_any_order() {
    check(
        Sgml,
        "<!ELEMENT r - - (a & b? & c)> <!ELEMENT (a | b | c) - O EMPTY>",
        expect![[r#"
            content r: c a => valid
            content r: b c a => valid
            content r: c => expects a b
            content r: a a => misplaced a
        "#]],
    );
}

#[test]
fn only_a_contextually_required_element_is_implied() {
    check(
        Sgml,
        "<!ELEMENT r - - (a?, b, (a | c))> <!ELEMENT s - - (a & b)> <!ELEMENT (a | b | c) O O ANY>",
        expect![[r#"
            implied r: => b
            implied r: b => nothing
            implied r: b c => nothing
            implied s: => nothing
        "#]],
    );
}
