use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{check, codes, expanded};

fn article(content: &str) -> String {
    format!(
        "<!DOCTYPE article $DOCTYPE><article xmlns:xi='http://www.w3.org/2001/XInclude'>\n{content}</article>
//- a.xml\n<!DOCTYPE sect1 $DOCTYPE>
<sect1><title>T</title><para id='one'>1</para><para role='r'>2</para><note id='n'><para>3</para></note></sect1>
//- sub/code.c\na < b\n//- sub/loop.xml\n<para><xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='loop.xml'/></para>"
    )
}

#[track_caller]
fn included(content: &str) -> String {
    let whole = expanded(&article(content));
    whole.split_once('\n').unwrap().1.trim_end_matches("</article>").to_owned()
}

#[test]
fn pointers_choose_parts() {
    let chosen =
        |pointer: &str| included(&format!("<xi:include href='a.xml' xpointer=\"{pointer}\"/>"));
    assert_eq!(chosen("one"), r#"<para id="one">1</para>"#);
    assert_eq!(chosen("element(n/1)"), "<para>3</para>");
    assert_eq!(chosen("element(none) element(/1/3)"), r#"<para role="r">2</para>"#);
    assert_eq!(
        chosen("xpointer(/sect1/para)"),
        r#"<para id="one">1</para><para role="r">2</para>"#
    );
    assert_eq!(chosen("xpointer(//note[@id='n']/*)"), "<para>3</para>");
    assert_eq!(
        chosen("xmlns(d=urn:x) xpointer(/*/*[not(self::title)][2])"),
        r#"<para role="r">2</para>"#
    );
}

#[test]
fn text_fallbacks_and_bases() {
    let screen = "<screen><xi:include href='sub/code.c' parse='text'/></screen>";
    assert_eq!(included(screen), "<screen>a &lt; b</screen>");
    assert_eq!(
        included("<para><xi:include xml:base='sub/' href='code.c' parse='text'/></para>"),
        "<para>a &lt; b</para>"
    );
    let with_fallback = |href: &str| {
        included(&format!(
            "<xi:include href='{href}' xpointer='one'><xi:fallback><para id='one'>f</para></xi:fallback></xi:include>"
        ))
    };
    assert_eq!(with_fallback("gone.xml"), r#"<para id="one">f</para>"#);
    assert_eq!(with_fallback("a.xml"), r#"<para id="one">1</para>"#);
}

#[test]
fn included_content_is_validated_where_it_lands() {
    check(
        &article("<para><xi:include href='a.xml'/></para>"),
        expect![[r#"
        a.xml:2:1 error misplaced-element: `<sect1>` is not allowed in `<para>`
    "#]],
    );
}

#[test]
fn faults_of_includes() {
    let cases = [
        ("<xi:include href='sub/loop.xml'/>", "include-loop"),
        ("<xi:include href='gone.xml'/>", "missing-file"),
        ("<xi:include href='a.xml' xpointer='none'/>", "invalid-include"),
        ("<xi:include href='a.xml#one'/>", "invalid-include"),
        ("<xi:include href='a.xml' parse='html'/>", "invalid-include"),
        ("<xi:include href='a.xml' xpointer='element(one'/>", "invalid-include"),
        (
            "<xi:include href='a.xml' xpointer='xpointer(//para/@id)'><xi:fallback/></xi:include>",
            "invalid-include",
        ),
        ("<xi:include href='a.xml' accept-language='français'/>", "invalid-include"),
        ("<xi:fallback/>", "invalid-include"),
        (
            "<xi:include href='gone.xml'><xi:fallback/><xi:fallback/></xi:include>",
            "invalid-include",
        ),
    ];
    for (content, code) in cases {
        assert_eq!(
            codes(&Fixture::new(&article(&format!("<para/>{content}")))),
            [code],
            "{content}"
        );
    }
}

#[test]
fn an_included_element_keeps_its_namespaces() {
    let fixture = "<r xmlns='urn:r' xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='a.xml' xpointer='element(/1/1)'/></r>
//- a.xml\n<a xmlns:p='urn:p'><b p:x='1'/></a>";
    assert!(expanded(fixture).contains(r#"<b p:x="1" xmlns="" xmlns:p="urn:p"/>"#));
}

#[test]
fn a_malformed_pointer_falls_back_and_an_unused_fallback_has_no_faults() {
    let include = |pointer: &str, fallback: &str| {
        included(&format!(
            "<xi:include href='a.xml' xpointer='{pointer}'><xi:fallback>{fallback}</xi:fallback></xi:include>"
        ))
    };
    assert_eq!(include("element(one", "<para>f</para>"), "<para>f</para>");
    let faulty = "<para colour='red'><book/></para><xi:fallback/><xi:other/><xi:include><xi:include/><xi:fallback/><xi:fallback/></xi:include>";
    assert_eq!(include("one", faulty), r#"<para id="one">1</para>"#);
}

#[test]
fn a_range_of_text_is_no_error() {
    let content =
        "<sect1><title>T</title><xi:include href='a.xml' xpointer='xpointer(//title/range-to(//para[@id]))'/></sect1>
<sect1><title>T</title><para><link linkend='one'/></para></sect1>";
    check(
        &article(content),
        expect![[r#"
            book.xml:2:59 warning invalid-include: this xpointer is not followed, so what it includes is not checked or shown; use an id, `element(id/2)`, or XPath such as `xpointer(//sect1[@id='x']/*)`
            book.xml:2:101 warning missing-element: `<sect1>` needs an element such as `<para>` before it ends; what the xpointer is meant to include may supply what is lacking
            book.xml:3:45 warning dangling-link: no element has the id `one`; what the xpointer is meant to include may define it
        "#]],
    );
}

#[test]
fn an_include_at_the_root_must_give_one_element() {
    let root = |attributes: &str| {
        let include = format!(
            "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='a.xml' {attributes}/>"
        );
        codes(&Fixture::with_options(
            &format!("{include}\n//- a.xml\n<a><b/><b/></a>"),
            |options| options.standalone = true,
        ))
    };
    assert_eq!(root(""), [""; 0]);
    assert_eq!(root("xpointer='xpointer(/a/b)'"), ["invalid-include"]);
    assert_eq!(root("parse='text'"), ["invalid-include"]);
}

#[test]
fn a_base_may_end_in_dots() {
    let content =
        "<para xml:base='sub/deep/'><xi:include xml:base='..' href='code.c' parse='text'/></para>";
    let fixture = Fixture::new(&article(content));
    assert_eq!(fixture.book().root().unwrap().text_content().trim(), "a < b");
}

#[test]
fn an_xpointer_may_be_any_xpath() {
    let include = |pointer: &str| {
        format!(
            "<article {DB} {XI} version='5.2'><title/><xi:include href='s.xml' xpointer=\"{pointer}\"/></article>\n\
         //- s.xml\n<section {DB} xml:id='s'><title>S</title><para>a <code>x</code></para><para>(b</para></section>",
            DB = super::DB,
            XI = super::XI
        )
    };
    let bound =
        |path: &str| include(&format!("xmlns(d=http://docbook.org/ns/docbook) xpointer({path})"));
    let text = |fixture: &str| Fixture::new(fixture).book().root().unwrap().text_content();
    assert_eq!(text(&bound("id('s')/d:para[d:code[text()='x']]/.")), "a x");
    assert_eq!(text(&bound("//d:code/following::*[starts-with(., '^(')]")), "(b");
    assert_eq!(text(&include("s/3")), "(b");
    super::gives(&bound("//d:para[last()]"), &[]);
    for lax in ["xpointer(//para[1])", "xpointer(//d:para[1])"] {
        assert_eq!(text(&include(lax)), "a x");
        super::gives(&include(lax), &["warning invalid-include"]);
        super::gives_strictly(&include(lax), &["error invalid-include"]);
    }
}

#[test]
fn a_bare_id_needs_a_type() {
    let include = |doctype: &str| {
        let main = super::article("", "<xi:include href='s.xml' xpointer='p'/>");
        format!("{main}\n//- s.xml\n{doctype}<para id='p'/>")
    };
    super::gives(&include("<!DOCTYPE para $DOCTYPE>"), &[]);
    super::gives(&include(""), &["warning invalid-include"]);
}
