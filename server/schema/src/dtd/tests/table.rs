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
fn each_built_in_entity_is_found_by_its_whole_name_alone() {
    for built_in in BUILT_IN {
        let dtd = built_in.dtd();
        for entity in dtd.entities() {
            let found = |name: &str| dtd.entity(name).map(|it| it.name.clone());
            assert_eq!(found(&entity.name).as_ref(), Some(&entity.name), "{}", built_in.title);
            assert_eq!(found(&format!("{}-", entity.name)), None);
        }
        assert!(dtd.entity("-").is_none());
    }
}

#[test]
fn a_damaged_row_declares_nothing() {
    let declares_a = |table| {
        let mut dtd = Dtd::empty(Sgml);
        dtd.load_table(table);
        dtd.element_named("a").is_some()
    };
    assert!(declares_a("model a\nelement a -- 0 + - @\n"));
    for table in [
        "element a -- 0 + - @\n",
        "element a -- ANY + - @3\n",
        "model a ,2\nelement a -- 0 + - @\n",
        "attribute k\nelement a -- ANY + - @0\n",
    ] {
        assert!(!declares_a(table), "{table}");
    }
}

#[test]
fn of_a_declaration_and_two_tables_the_first_holds() {
    let (mut dtd, _) = parse(Sgml, "<!ENTITY own '1'> <!ATTLIST a k CDATA 'own'>");
    dtd.load_table(
        "attribute k CDATA implied\nattribute l CDATA implied\nmodel b\n\
         element a -- 0 + - @0,1\nelement b -- EMPTY + - @\ntext first 2\ntext own 2\n",
    );
    dtd.load_table("element b -- ANY + - @\nelement c -- ANY + - @\ntext first 3\ntext last 3\n");
    expect![[r#"
        model b
        attribute k CDATA value=own
        attribute l CDATA implied
        element a -- 0 + - @0,1
        element b -- EMPTY + - @
        element c -- ANY + - @
        text first 2
        text last 3
        text own 1
        notations
        parameters
    "#]]
    .assert_eq(&dtd.to_table().replace(" \n", "\n"));
}
