use expect_test::expect;

use super::{check, load, schema};

fn xml(attributes: &str, content: &str) -> String {
    format!("<grammar xmlns='http://relaxng.org/ns/structure/1.0' {attributes}>{content}</grammar>")
}

/// The file, the text at the fault, and the message.
fn error(files: &[(&str, &str)]) -> String {
    let error = load(files).err().expect("the schema was accepted");
    let (path, text) = files.iter().find(|(path, _)| error.path.as_os_str() == *path).unwrap();
    format!("{path} [{}] {}\n", error.span.of(text), error.message)
}

#[test]
fn both_syntaxes_give_the_same_grammar() {
    let compact = r#"
        default namespace = "d" namespace a = "notes"
        a:note [ x = "]" ]
        ## Documentation
        [ a:b = "c" ] start =
            element r { attribute xml:id { xsd:token { maxLength = "3" } }?, \text } >> a:c [ ]
        div { \text = mixed { element \x{65} | f { """g""" ~ 'h' }* } } # comment
    "#;
    let in_xml = xml(
        "ns='d' xmlns:a='notes' datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'",
        "<a:note/><start><element name='r' a:name='x'>
           <optional><attribute name='xml:id'>
             <data type='token'><param name='maxLength'>3</param></data>
           </attribute></optional>
           <ref name=' text '/></element></start>
         <div><define name='text'><mixed><zeroOrMore>
           <element><choice><name>e</name><name> f </name></choice>
             <value>g<!-- -->h</value></element>
         </zeroOrMore></mixed></define></div>",
    );
    assert_eq!(schema(compact).to_table(), schema(&in_xml).to_table());
    check(
        &schema(compact),
        &["<r xmlns='d' xml:id='abc'>x<e>gh</e></r>"],
        &["<r/>", "<r xmlns='d' xml:id='abcd'/>"],
    );
}

#[test]
fn a_layer_overrides_and_combines() {
    let base = xml(
        "",
        "<start><element name='r'>
           <ref name='attributes'/><zeroOrMore><ref name='inline'/></zeroOrMore>
         </element></start>
         <define name='attributes'><empty/></define>
         <define name='inline'>
           <choice><ref name='a'/><element name='b'><empty/></element></choice>
         </define>
         <define name='a'><element name='a'><empty/></element></define>",
    );
    let layer = "default namespace = 'd' include 'base' { div { a = notAllowed } }
                 inline |= external 'c' attributes &= attribute k {text}";
    check(
        &load(&[("layer", layer), ("base", &base), ("c", "element c {empty}")]).unwrap(),
        &["<r xmlns='d' k=''><b/><c/></r>"],
        &["<r xmlns='d'/>", "<r xmlns='d' k=''><a/></r>", "<r k=''/>"],
    );
}

#[test]
fn nested_grammars_have_their_own_names() {
    let schema = schema(
        "start = element r { grammar { start = a, parent a  a = element inner {empty} } }
         a = element outer {empty}",
    );
    check(&schema, &["<r><inner/><outer/></r>"], &["<r><inner/><inner/></r>"]);
}

#[test]
fn faults_are_named_where_they_are() {
    let unknown = xml("", "<start><elem name='a'/></start>");
    let empty = xml("", "<start/>");
    let schemas = [
        "",
        "element a { text",
        "element a { b, c | d }",
        "element a { 'b }",
        "element p:a { text }",
        "start = element a { parra } para = text",
        "start = a a = b b = a?",
        "start = a a = element a {text} a = text",
        "element a { xsd:integr }",
        "element a { xsd:int 'x' }",
        "element a { xsd:int { length = '1' } }",
        "start = text",
        "element a { attribute b {text}, attribute * {text}* }",
        "element a { element b {text} & element b {empty} }",
        "element a { xsd:int, text }",
        "element a { attribute b { element c {text} } }",
        "include 'main'",
        "include 'absent'",
        "include 'other' { b = text }",
        "include 'broken'",
        "<a>\n</b>",
        &unknown,
        &empty,
    ];
    let errors =
        schemas.map(|text| error(&[("main", text), ("other", "a = text"), ("broken", "a = @")]));
    expect![[r#"
        main [] the grammar has no `start`
        main [] expected `}`, not the end of the file
        main [|] `,` and `|` cannot be mixed without parentheses
        main ['b }] this string has no closing quote
        main [p:a] the prefix `p` is not declared
        main [parra] `parra` is not defined; did you mean `para`?
        main [a] `a` refers to itself outside any element
        main [a] `a` is defined twice; combine the definitions, or override one inside `include`
        main [xsd:integr] there is no datatype `integr`
        main [xsd:int] `x` is not a whole number from -2147483648 to 2147483647
        main [length] `length` does not apply to this datatype
        main [start] in RELAX NG, `start` cannot hold `text`
        main [element] this element is given the attribute `b` twice
        main [element] this element has `<b>` on both sides of an interleave
        main [element] in RELAX NG, an element cannot hold a datatype or value beside other content
        main [element] in RELAX NG, an attribute cannot hold an element
        main ['main'] `main` includes itself
        main ['absent'] cannot read `absent`: no such file
        main [b] `other` has no `b` to override
        broken [] `@` has no meaning in RELAX NG's compact syntax
        main [] the schema is not well-formed XML: expected 'a' tag, not 'b' at 2:1
        main [<elem name='a'] expected a pattern, not `<elem>`
        main [<start] `<start>` must hold a pattern
    "#]]
    .assert_eq(&errors.concat());
}

#[test]
fn other_xml_is_not_a_schema() {
    assert_eq!(
        error(&[("main", "<a/>")]),
        "main [<a] this is not a RELAX NG schema: \
         its root is not in the namespace http://relaxng.org/ns/structure/1.0\n"
    );
}

#[test]
fn a_missing_official_schema_is_told_apart() {
    let failure = |href| load(&[("main", &format!("include '{href}'"))]).err().unwrap();
    let official = failure("https://cdn.docbook.org/schema/5.1/rng/docbookxi.rnc");
    assert!(official.not_installed && official.message.contains("docbook5-xml"));
    assert!(!failure("https://example.org/docbook.rng").not_installed);
}

#[test]
fn schemas_that_would_exhaust_us_are_refused() {
    let chain = |count, body: fn(usize) -> String| {
        let defines: String = (0..count).map(|n| format!("d{n} = {}\n", body(n + 1))).collect();
        format!("start = element r {{ d0 }} {defines} d{count} = element a {{empty}}")
    };
    let deep = [
        "(".repeat(50_000),
        "element a {".repeat(50_000),
        format!("element {}", "* - ".repeat(50_000)),
        xml("", &"<div><!-- </div> -->".repeat(50_000)),
        chain(5_000, |next| format!("d{next}")),
    ];
    for text in deep {
        assert!(error(&[("main", &text)]).contains("levels deep"));
    }
    let entities = format!(
        "<!DOCTYPE a [<!ENTITY a '{}'>]><a>{}</a>",
        "x".repeat(20_000),
        "&a;".repeat(20_000)
    );
    for text in [chain(40, |next| format!("d{next}, d{next}")), entities] {
        assert!(error(&[("main", &text)]).contains("expands to far more"));
    }
    let files: Vec<_> = (0..30)
        .map(|n| (n.to_string(), format!("external '{0}' | external '{0}'", n + 1)))
        .collect();
    let files: Vec<_> = files
        .iter()
        .map(|(path, text)| (path.as_str(), text.as_str()))
        .chain([("30", "text")])
        .collect();
    assert!(error(&files).contains("expands to far more"));
}

#[test]
fn nesting_just_within_the_limit_fits_the_stack() {
    let document = "<a>".repeat(140) + &"</a>".repeat(140);
    let in_xml = xml(
        "",
        &format!(
            "<start>{}<text/>{}</start>",
            "<element name='a'>".repeat(140),
            "</element>".repeat(140)
        ),
    );
    for text in ["element a {".repeat(140) + "text" + &"}".repeat(140), in_xml] {
        check(&schema(&text), &[&document], &["<a/>"]);
    }
}
