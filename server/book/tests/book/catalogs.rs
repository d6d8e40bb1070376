use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, expanded};

/// The text of the entity file that a catalog leads to.
#[track_caller]
fn resolved(entries: &str) -> String {
    let catalog = |entries: &str| {
        format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
    };
    let fixture = format!(
        "//- doc/book.xml\n<!DOCTYPE para $DOCTYPE [<!ENTITY e PUBLIC '-//Own//TEXT  E//EN' 'http://example.org/x/e.xml'>]><para>&e;</para>\n\
         //- catalog.xml\n{}\n//- next.xml\n{}\n//- one.xml\none\n//- sub/e.xml\ntwo\n//- sub/x/e.xml\nthree",
        catalog(entries),
        catalog(
            "<public publicId='-//Own//TEXT E//EN' uri='sub/e.xml'/><nextCatalog catalog='catalog.xml'/>"
        ),
    );
    Fixture::new(&fixture).book().root().unwrap().text_content()
}

#[test]
fn entries_apply_in_the_specifications_order() {
    let public = "<public publicId='-//Own//TEXT E//EN' uri='one.xml'/>";
    assert_eq!(resolved(public), "one");
    assert_eq!(
        resolved(&format!(
            "{public}<system systemId='http://example.org/x/e.xml' uri='sub/e.xml'/>"
        )),
        "two"
    );
    assert_eq!(resolved(&format!("<group prefer='system'>{public}</group>")), "");
    assert_eq!(resolved("<systemSuffix systemIdSuffix='/e.xml' uri='one.xml'/>"), "one");
    let rewrite = |start: &str, prefix: &str| {
        format!("<rewriteSystem systemIdStartString='{start}' rewritePrefix='{prefix}'/>")
    };
    assert_eq!(resolved(&rewrite("http://example.org/", "sub/")), "three");
    assert_eq!(
        resolved(
            &(rewrite("http://example.org/", "sub/") + &rewrite("http://example.org/x/", "sub/"))
        ),
        "two"
    );
    assert_eq!(
        resolved(
            "<group xml:base='sub/x/'><uri name='http://example.org/x/e.xml' uri='e.xml'/></group>"
        ),
        "three"
    );
    assert_eq!(resolved("<public publicId='URN:publicid:-:Own:TEXT+E:EN' uri='one.xml'/>"), "one");
    assert_eq!(resolved("<nextCatalog catalog='next.xml'/>"), "two");
    assert_eq!(
        resolved("<delegatePublic publicIdStartString='-//Own' catalog='next.xml'/>"),
        "two"
    );
    assert_eq!(
        resolved(
            "<delegateSystem systemIdStartString='http://example.org' catalog='next.xml'/><nextCatalog catalog='next.xml'/>"
        ),
        ""
    );
}

#[test]
fn a_broken_catalog_is_a_warning_and_the_others_work() {
    check(
        "//- a/book.xml\n<!DOCTYPE para $DOCTYPE [<!ENTITY e PUBLIC 'E' 'none.xml'>]><para>&e;</para>
//- a/catalog.xml\n<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\n<public
//- catalog\nOVERRIDE YES PUBLIC 'E' e.xml
//- e.xml\ntext",
        expect![[r#"
            a/catalog.xml:1:1 warning broken-catalog: this catalog is not used: the root node was opened but never closed
        "#]],
    );
}

#[test]
fn a_broken_catalog_of_the_system_concerns_only_documents_of_its_syntax() {
    let xml = "<!DOCTYPE para $DOCTYPE><para/>";
    let sgml = "//- a.sgml\n<!doctype para public '-//OASIS//DTD DocBook V4.1//EN'><para></para>";
    let gone = || vec![Fixture::path("gone")];
    let without_xml = |text| Fixture::with_options(text, |options| options.xml_catalogs = gone());
    let without_sgml = |text| Fixture::with_options(text, |options| options.sgml_catalogs = gone());
    assert_eq!(crate::codes(&without_xml(xml)), ["broken-catalog"]);
    assert_eq!(crate::codes(&without_sgml(sgml)), ["broken-catalog"]);
    assert_eq!(without_xml(sgml).diagnostics(), "");
    assert_eq!(without_sgml(xml).diagnostics(), "");
}

#[test]
fn tr9401_entries() {
    let fixture = "//- book.sgml\n<!doctype memo system [<!entity a system><!entity b public 'B' 'b.sgml'><!entity c public 'C'>]><memo>&a;&b;&c;
//- catalog\n-- a comment -- SGMLDECL x.dcl DTDDECL 'M' x.dcl\nDOCTYPE MEMO memo.dtd PUBLIC 'B' wrong.sgml DELEGATE 'C' more\nBASE 'sub/' ENTITY a a.sgml
//- more\nPUBLIC 'C' \"c.sgml\"\n//- memo.dtd\n<!element memo - o (#pcdata)>\n//- sub/a.sgml\n1\n//- b.sgml\n2\n//- c.sgml\n3";
    assert_eq!(expanded(fixture), "<memo>123</memo>");
}

#[test]
fn a_new_catalog_is_taken_in() {
    let mut fixture =
        Fixture::new("<!DOCTYPE a PUBLIC 'A' 'none.dtd'><a/>\n//- dtd/a.dtd\n<!ELEMENT a EMPTY>");
    assert_eq!(crate::codes(&fixture), ["schema-not-installed"]);
    fixture.disk.write(Fixture::path("catalog"), "OVERRIDE YES PUBLIC 'A' dtd/a.dtd");
    fixture.sync();
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_file_that_becomes_a_catalog_is_taken_in() {
    let mut fixture = Fixture::new(
        "<!DOCTYPE a PUBLIC 'A' 'none.dtd'><a/>\n//- a.dtd\n<!ELEMENT a EMPTY>\n//- catalog\nnotes",
    );
    assert_eq!(crate::codes(&fixture), ["schema-not-installed"]);
    fixture.disk.write(Fixture::path("catalog"), "OVERRIDE YES PUBLIC 'A' a.dtd");
    fixture.sync();
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn a_main_file_may_name_a_catalog() {
    let main = |catalog: &str| {
        format!(
            "<?oasis-xml-catalog catalog='{catalog}'?><!DOCTYPE a PUBLIC '-//Own//DTD A//EN' 'a.dtd'><a/>"
        )
    };
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>
        <public publicId='-//Own//DTD A//EN' uri='own.dtd'/></catalog>";
    let files = format!("//- schema/own.xml\n{catalog}\n//- schema/own.dtd\n<!ELEMENT a EMPTY>");
    let mut fixture = Fixture::new(&format!("{}\n{files}", main("schema/own.xml")));
    assert_eq!(fixture.diagnostics(), "");
    fixture.edit(fixture.file, main("schema/gone.xml"));
    assert_eq!(crate::codes(&fixture), ["broken-catalog", "schema-not-installed"]);
}
