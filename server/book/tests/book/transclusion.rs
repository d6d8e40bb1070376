//! XInclude 1.1, and the ids and links of DocBook Transclusion.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{DB, XI, check, expanded, gives};

const TRANS: &str = "xmlns:t='http://docbook.org/ns/transclusion'";
const LOCAL: &str = "xmlns:l='http://www.w3.org/2001/XInclude/local-attributes'";

/// `content` is on line 2, and may go on with further files.
fn article(content: &str) -> String {
    let (content, files) = content.split_at(content.find("\n//- ").unwrap_or(content.len()));
    format!(
        "<article {DB} {XI} {TRANS} {LOCAL} version='5.2'><title>T</title>\n{content}</article>\n\
         //- tip.xml\n<tip {DB} xml:id='tip'><para xml:id='p' role='own'>x</para></tip>\n\
         //- see.xml\n<para {DB} xml:id='a'><link linkend='a'/></para>\n\
         //- code.c\none\r\ntwo\r\n\u{c}three{files}"
    )
}

/// What the content expands to, with single quotes and without the usual namespace declarations.
#[track_caller]
fn included(content: &str) -> String {
    let whole = expanded(&article(content)).replace('"', "'");
    let content = whole.split_once('\n').unwrap().1.trim_end_matches("</article>");
    [DB, XI, TRANS].iter().fold(content.to_owned(), |text, it| text.replace(&format!(" {it}"), ""))
}

/// The ids, and each link's target after a `>`.
fn names(fixture: &Fixture) -> String {
    let book = fixture.book();
    let marks = book.occurrences().filter(|found| found.element.is_some());
    let name = |found: docbook_ls_book::Occurrence<'_>| {
        format!("{}{}", if found.kind.is_link() { ">" } else { "" }, found.name)
    };
    marks.map(name).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check_names(content: &str, expected: &str) {
    let fixture = Fixture::new(&article(content));
    assert_eq!((names(&fixture).as_str(), fixture.diagnostics().as_str()), (expected, ""));
}

#[test]
fn a_fragid_chooses_an_element_or_a_range_of_text() {
    assert_eq!(
        included("<xi:include href='tip.xml' fragid='p'/>"),
        "<para xml:id='p' role='own'>x</para>"
    );
    let text = |fragid: &str| {
        included(&format!(
            "<screen><xi:include href='code.c' parse='text/x-c' fragid='{fragid}'>\
             <xi:fallback>none</xi:fallback></xi:include></screen>"
        ))
    };
    assert_eq!(text("line=1,2"), "<screen>two\n</screen>");
    assert_eq!(text("char=2,5"), "<screen>e\nt</screen>");
    assert_eq!(text("line=2,1"), "<screen>none</screen>");
}

#[test]
fn a_media_type_is_xml_or_text_or_falls_back() {
    let parsed_as = |parse: &str| {
        included(&format!(
            "<para><xi:include href='b.xml' parse='{parse}'><xi:fallback>none</xi:fallback>\
             </xi:include></para>\n//- b.xml\n<code {DB}/>"
        ))
    };
    for xml in ["text/xml", "Application/XML; charset=utf-8", "application/docbook+xml"] {
        assert_eq!(parsed_as(xml), "<para><code/></para>");
    }
    assert!(parsed_as("text/html").starts_with("<para>&lt;code"));
    assert_eq!(parsed_as("image/png"), "<para>none</para>");
}

#[test]
fn what_is_not_carried_out_is_said() {
    let text = "href='code.c' parse='text'";
    let cases = [
        ("href='see.xml' xpointer='a' fragid='b'", "warning invalid-include"),
        ("href='see.xml' parse='image/png'", "error invalid-include"),
        ("href='see.xml' fragid='none'", "error invalid-include"),
        (&format!("{text} fragid='line=,1;md5=00'"), "warning invalid-include"),
        (&format!("{text} fragid='line=one'"), "error invalid-include"),
        (&format!("{text} fragid='line=,1' set-xml-id='a'"), "warning invalid-include"),
        ("href='see.xml' parse='text' fragid='search=/a/'", "warning invalid-include"),
        ("href='tip.xml' t:idfixup='all'", "error invalid-include"),
        ("href='tip.xml' t:idfixup='suffix'", "error invalid-include"),
        ("href='tip.xml' t:idfixup='suffix' t:suffix='a b'", "error invalid-include"),
        ("href='tip.xml' t:suffix='-a'", "warning invalid-include"),
        ("href='tip.xml' t:linkscope='far'", "error invalid-include"),
    ];
    for (attributes, verdict) in cases {
        let include = format!("<xi:include {attributes}/>");
        let is_text = attributes.contains("'text'");
        let content = if is_text { format!("<para>{include}</para>") } else { include + "<para/>" };
        gives(&article(&content), &[verdict]);
    }
}

#[test]
fn attributes_are_copied_to_the_outermost_elements() {
    assert_eq!(
        included("<xi:include href='tip.xml' set-xml-id='new' l:os='bsd' xml:lang='de'/>"),
        "<tip xml:id='new' os='bsd'><para xml:id='p' role='own'>x</para></tip>"
    );
    assert_eq!(
        included("<xi:include href='tip.xml' fragid='p' set-xml-id='' l:role='r'/>"),
        "<para role='r'>x</para>"
    );
    let through = |pointer: &str| {
        included(&format!(
            "<xi:include href='b.xml' {pointer} l:role='outer'/>\n//- b.xml\n\
             <xi:include {XI} {LOCAL} href='tip.xml' fragid='p' l:role='inner' l:os='bsd'/>"
        ))
    };
    assert_eq!(through(""), "<para xml:id='p' role='outer' os='bsd'>x</para>");
    assert_eq!(through("fragid='p'"), through(""));
}

#[test]
fn a_copied_attribute_keeps_its_namespace() {
    let fixture = format!(
        "<r {XI} xmlns:p='urn:p'><xi:include href='a.xml' p:x='1' xmlns:q='urn:q' q:y='2'/></r>\n\
         //- a.xml\n<a xmlns:p='urn:other' xmlns:z='urn:q' p:x='0' z:y='0'/>"
    );
    let expected = r#"p:x="0" z:y="2" p_:x="1" xmlns:p_="urn:p"/>"#;
    assert!(expanded(&fixture).contains(expected), "{}", expanded(&fixture));
}

#[test]
fn a_bare_element_under_a_dtd_gets_copies_too() {
    let content = format!("<xi:include {LOCAL} href='a.xml' xpointer='element(/1)' l:role='r'/>");
    let fixture = crate::article("", &content) + "\n//- a.xml\n<para>x</para>";
    assert!(expanded(&fixture).contains(r#"<para role="r">"#));
    gives(&fixture.replace("l:role", "xmlns:x='urn:x' x:role"), &["warning unknown-attribute"]);
}

#[test]
fn faults_of_copied_attributes_are_at_the_include() {
    check(
        &article(
            "<xi:include href='tip.xml' fragid='p' set-xml-id='1' l:colour='red'/>\n\
             <xi:include href='tip.xml' fragid='p' set-xml-id='b'/>\n\
             <xi:include href='tip.xml' set-xml-id='b'/><para><link linkend='tip'/></para>",
        ),
        expect![[r#"
            book.xml:2:1 error unknown-attribute: `<para>` has no attribute `colour`
            book.xml:2:1 error invalid-value: `xml:id` cannot be `1`: it must be a name that starts with a letter or `_` and has no spaces or colons
            book.xml:4:1 error duplicate-id: the id `b` is already defined at tip.xml:1
            book.xml:4:65 error dangling-link: the id `tip` is replaced by the include that brings it in
        "#]],
    );
}

#[test]
fn ids_are_fixed_up_and_links_follow() {
    let auto = "<xi:include href='see.xml' t:idfixup='auto'/>";
    assert_eq!(
        included(&auto.repeat(2)),
        "<para xml:id='a---1'><link linkend='a---1'/></para>\
         <para xml:id='a---2'><link linkend='a---2'/></para>"
    );
    check_names(&format!("<para xml:id='a---1'/>{auto}"), "a---1 a---2 >a---2");
    check_names(&format!("<para><link linkend='a'/></para>{auto}"), ">a---1 a---1 >a---1");
    let xlink = "xmlns:x='http://www.w3.org/1999/xlink'";
    assert_eq!(
        included(&format!(
            "<para t:idfixup='suffix' t:suffix='.1' xml:id='a' {xlink} x:href='#a'>\
             <indexterm zone='b a'><primary/></indexterm></para><para xml:id='b'/>"
        )),
        format!(
            "<para xml:id='a.1' {xlink} x:href='#a.1'>\
             <indexterm zone='b a.1'><primary/></indexterm></para><para xml:id='b'/>"
        )
    );
}

#[test]
fn suffixes_add_up_until_none() {
    check_names(
        "<sidebar t:idfixup='suffix' t:suffix='-x'>\
         <xi:include href='see.xml' t:idfixup='suffix' t:suffix='-y'/>\
         <xi:include href='see.xml' t:idfixup='none'/><para xml:id='b'/></sidebar>\
         <para xml:id='c'><link linkend='a-x-y'/></para>",
        "a-x-y >a-x-y a >a b-x c >a-x-y",
    );
}

#[test]
fn a_link_scope_chooses_among_the_copies() {
    for (scope, target) in [("near", "a-2"), ("local", "a-2"), ("global", "a-1"), ("user", "a")] {
        check_names(
            &format!(
                "<xi:include href='see.xml' t:idfixup='suffix' t:suffix='-1'/><para xml:id='a'/>\
                 <xi:include href='see.xml' t:idfixup='suffix' t:suffix='-2' \
                 t:linkscope='{scope}'/>"
            ),
            &format!("a-1 >a-1 a a-2 >{target}"),
        );
    }
    check(
        &article(
            "<para xml:id='a'/>\
             <para t:idfixup='auto' t:linkscope='local'><link linkend='a'/></para>",
        ),
        expect![[r#"
            book.xml:2:77 error dangling-link: no element has the id `a` in this transclusion, whose `linkscope` is `local`
        "#]],
    );
}

#[test]
fn ids_go_back_when_the_last_fixup_is_taken_out() {
    let content = "<sidebar t:idfixup='auto'><xi:include href='see.xml'/></sidebar>";
    let mut fixture = Fixture::new(&article(content));
    assert_eq!(names(&fixture), "a---1 >a---1");
    let main = fixture.file_id("book.xml");
    fixture.edit(main, fixture.text(main).replace(" t:idfixup='auto'", ""));
    assert_eq!(names(&fixture), "a >a");
    assert!(!fixture.book().is_transcluded_id("a"));
}

#[test]
fn a_selected_element_stays_under_the_bases_of_its_ancestors() {
    let fixture = Fixture::new(&article(&format!(
        "<xi:include href='b.xml' xpointer='n'/>\n//- b.xml\n\
         <section {DB} {XI} xml:base='x/'><section xml:base='y/'><note xml:id='n' xml:base='z/'>\
         <xi:include href='p.xml'/><mediaobject><imageobject><imagedata fileref='i.png'/>\
         </imageobject></mediaobject></note></section></section>\n\
         //- x/y/z/p.xml\n<para {DB}/>\n//- x/y/z/i.png\n"
    )));
    assert_eq!(fixture.diagnostics(), "");
    let book = fixture.book();
    let image = book.all_elements().find(|element| element.is("imagedata")).unwrap();
    assert_eq!(book.find_image(image, "i.png").ok(), Some(fixture.file_id("x/y/z/i.png")));
}
