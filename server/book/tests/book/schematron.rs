//! Schematron, and `<?xml-model?>`s after the first.

use docbook_ls_book::fixture::Fixture;
use expect_test::{Expect, expect};

const SCH: &str = "xmlns='http://purl.oclc.org/dsdl/schematron'";

fn found(fixture: &Fixture) -> String {
    let line = |it: &markup::Diagnostic| {
        format!("{} {}: {}\n", fixture.describe(it.location), it.severity.name(), it.message)
    };
    fixture.book().further_diagnostics().iter().map(line).collect()
}

fn project(content: &str, rules: &str) -> String {
    format!(
        "<?xml-model href='r.sch'?><article {} version='5.2'><title>T</title>\n{content}</article>\n\
         //- r.sch\n<schema {SCH}><ns prefix='d' uri='http://docbook.org/ns/docbook'/>\n{rules}</schema>",
        super::DB
    )
}

#[track_caller]
fn check(content: &str, rules: &str, expected: Expect) {
    expected.assert_eq(&found(&Fixture::new(&project(content, rules))));
}

#[test]
fn a_node_is_judged_by_the_first_rule_of_each_pattern() {
    check(
        "<para role='a'>x</para>\n<para>y <link linkend='p'/></para><para xml:id='p'/>",
        "<let name='most' value='0'/>
         <pattern>
           <rule context='d:para[@role]'><report test='true()' role='warn'><name/> has a role</report></rule>
           <rule context='d:para'><let name='n' value='count(*)'/>
             <assert test='$n &lt;= $most'>It has <value-of select='$n'/>.</assert></rule>
         </pattern>
         <pattern>
           <rule context='@role'><assert test=\". = 'b'\">Bad role</assert></rule>
           <rule context='d:link'><assert test='//*[@xml:id = current()/@linkend]/d:title'>No title</assert></rule>
         </pattern>",
        expect![[r#"
            book.xml:2:1 warning: para has a role
            book.xml:2:13 error: Bad role
            book.xml:3:1 error: It has 1.
            book.xml:3:9 error: No title
        "#]],
    );
}

#[test]
fn abstract_rules_and_patterns_are_filled_in() {
    check(
        "<para/>",
        "<pattern abstract='true' id='full'>
           <rule abstract='true' id='text'><assert test='string()'>Empty</assert></rule>
           <rule context='$what'><extends rule='text'/></rule>
         </pattern>
         <pattern is-a='full'><param name='what' value='d:para | d:title'/></pattern>",
        expect![[r#"
            book.xml:2:1 error: Empty
        "#]],
    );
}

#[test]
fn what_cannot_be_checked_is_said_and_the_rest_applies() {
    check(
        "<para/>",
        "<pattern><rule context='d:para'>
           <assert test='matches(., \"x\")'>Never</assert><assert test='*'>Bare</assert>
         </rule></pattern>",
        expect![[r#"
            book.xml:1:28 warning: 1 part of `r.sch` cannot be checked; on line 3, `matches()` is not a function of XPath 1.0
            book.xml:2:1 error: Bare
        "#]],
    );
}

#[test]
fn the_result_follows_edits_of_the_book_and_of_the_rules() {
    let rules = "<pattern><rule context='d:para'><assert test='*'>Bare</assert></rule></pattern>";
    let mut fixture = Fixture::new(&project("<para/>", rules));
    assert_eq!(found(&fixture), "book.xml:2:1 error: Bare\n");
    fixture.edit(fixture.file, fixture.text(fixture.file).replace("\n<para", "\n\n<para"));
    assert_eq!(found(&fixture), "book.xml:3:1 error: Bare\n");
    let schema = fixture.file_id("r.sch");
    fixture.disk.write(Fixture::path("r.sch"), fixture.text(schema).replace("'*'", "'true()'"));
    fixture.sync();
    assert_eq!(found(&fixture), "");
}

#[test]
fn rules_come_from_the_configuration_and_from_relax_ng() {
    let pattern = format!(
        "<pattern {SCH}><rule context='a'><assert test='@n'>No n</assert></rule></pattern>"
    );
    let grammar = |rules: &str| {
        format!(
            "<?xml-model href='s.rng'?>\n<a/>\n//- s.rng\n\
        <element name='a' xmlns='http://relaxng.org/ns/structure/1.0'>{rules}<empty/></element>"
        )
    };
    assert_eq!(found(&Fixture::new(&grammar(&pattern))), "book.xml:2:1 warning: No n\n");
    let configured = format!(
        "{}\n//- r.sch\n<schema {SCH}>{pattern}</schema>\n//- docbook-ls.toml\nschematron = 'r.sch'",
        grammar("")
    );
    assert_eq!(found(&Fixture::new(&configured)), "book.xml:2:1 error: No n\n");
}

#[test]
fn every_model_applies_but_one_of_a_group() {
    let found_with = |second: &str| {
        let fixture = Fixture::new(&format!(
            "<?xml-model href='one.rnc' group='g'?><?xml-model href='any.rnc'?>{second}\n<a><b/><b/></a>\n\
             //- any.rnc\nelement a {{ element b {{ empty }}* }}\n//- one.rnc\nelement a {{ element b {{ empty }} }}"
        ));
        assert_eq!(fixture.diagnostics(), "");
        found(&fixture)
    };
    assert_eq!(found_with(""), "");
    expect![[r#"
        book.xml:2:8 error: `<a>` cannot hold another `<b>` here (by one.rnc)
    "#]]
    .assert_eq(&found_with("<?xml-model href='one.rnc'?>"));
}

#[test]
fn docbooks_own_rules_need_no_file() {
    for name in ["docbook.sch", "assembly.sch"] {
        let model = format!("<?xml-model href='http://docbook.org/xml/5.2/sch/{name}'?>");
        super::clean(&format!(
            "{model}<article {} version='5.2'><title/><para/></article>",
            super::DB
        ));
    }
}

#[test]
fn rules_are_read_from_the_compact_syntax_too() {
    let fixture = Fixture::new(
        "<?xml-model href='r.rnc'?><list>\n<item/></list>\n//- r.rnc\n\
         namespace s = 'http://purl.oclc.org/dsdl/schematron'\n\
         start = [ s:pattern [ s:rule [ context = 'item'\n\
           s:assert [ test = 'string-length(.) > 0' 'An item ' ~ 'needs text & more.' ] ] ] ]\n\
         element list { element item { text }* }",
    );
    assert_eq!(found(&fixture), "book.xml:2:1 warning: An item needs text & more.\n");
}
