use expect_test::expect;
use markup::Syntax::Sgml;

use super::{parse, through_table, without_parameters};
use crate::dtd::{BUILT_IN, Dtd};

#[test]
fn a_table_has_every_kind_of_fact() {
    let (dtd, diagnostics) = parse(
        Sgml,
        "<!ENTITY % p ''> <!ENTITY t '5% off'> <!ENTITY d CDATA '<'> <!NOTATION gif SYSTEM>
         <!ELEMENT a - O (b?, (#PCDATA | b)*, (b & c+)) -(a) +(c)> <!ELEMENT (b | c) O O RCDATA>
         <!ATTLIST (a | b) k (x | y) x f CDATA #FIXED 'a b' n NUMBER #CURRENT>
         <!SHORTREF m '&#RS;B' t> <!USEMAP m a>",
    );
    assert_eq!(diagnostics, "");
    expect![[r#"
        model b ? # * b |2 * b c + &2 ,3
        attribute k | value=x x,y
        attribute f CDATA fixed=a%20b
        attribute n NUMBER current
        element a -o 0 +c -a @0,1,2
        element b oo RCDATA + - @0,1,2
        element c oo RCDATA + - @
        data d <
        text t 5%25%20off
        map m %02B t
        usemap a m
        notations gif
        parameters
    "#]]
    .assert_eq(&through_table(&dtd).to_table().replace(" \n", "\n"));
}

#[test]
fn every_built_in_table_survives_being_read() {
    for built_in in BUILT_IN {
        let mut shipped = without_parameters(built_in.table);
        shipped.retain(|line| !line.starts_with('#'));
        let rewritten = built_in.dtd().to_table();
        assert!(without_parameters(&rewritten) == shipped, "{} differs", built_in.title);
    }
}

#[test]
fn a_damaged_table_is_refused() {
    for table in ["element a -- 0 + - @", "element a -- ANY + - @3", "model a ,2", "attribute a"] {
        assert_eq!(Dtd::empty(Sgml).load_table(table), None, "{table}");
    }
}
