use expect_test::expect;

use super::{check, faults, name, schema};
use crate::{AttributeValue, TextRule, Validator};

#[test]
fn sequence_repetition_and_interleave() {
    let schema = schema(
        "start = element r { (a, b?)+ & c }
         a = element a {empty} b = element b {empty} c = element c {text}",
    );
    check(
        &schema,
        &["<r><a/> <c>x</c></r>", "<r><a/><c/><b/><a> </a></r>"],
        &[
            "<r><a/></r>",
            "<r><b/><c/></r>",
            "<r><a/><c/><c/></r>",
            "<r>x<a/><c/></r>",
            "<r><a>x</a><c/></r>",
            "<a/>",
        ],
    );
}

#[test]
fn a_childs_content_decides_what_may_follow_it() {
    let schema = schema(
        "element r { (element a { element x {empty} }, element b {empty})
                   | (element a { xsd:int }, element c {empty}) }",
    );
    check(
        &schema,
        &["<r><a><x/></a><b/></r>", "<r><a>1</a><c/></r>"],
        &["<r><a><x/></a><c/></r>", "<r><a>1</a><b/></r>"],
    );
    assert_eq!(faults(&schema, "<r><a>x</a><c/></r>"), ["text x"]);
}

#[test]
fn attributes_decide_content() {
    let schema = schema(
        "element r { (attribute k {'a'}, element a {empty})
                   | (attribute k {'b'}, text)
                   | attribute j {empty} }",
    );
    check(
        &schema,
        &["<r k=' a '><a/></r>", "<r k='b'>x</r>", "<r j=' '/>"],
        &["<r k='a'>x</r>", "<r k='b'><a/></r>", "<r/>", "<r j='x'/>"],
    );
}

#[test]
fn wildcards_with_exceptions() {
    let schema = schema(
        "namespace m = 'm' namespace local = ''
         element r { attribute * - (local:* | m:no) {text}*,
                     element m:* - m:no {empty}*,
                     element * - m:* {text}? }",
    );
    check(
        &schema,
        &["<r xmlns:m='m' m:a='' xml:lang=''><m:a/><m:b/><r>x</r></r>", "<r><q xmlns='z'/></r>"],
        &[
            "<r a=''/>",
            "<r xmlns:m='m' m:no=''/>",
            "<r><no xmlns='m'/></r>",
            "<r><a xmlns='m'>x</a></r>",
        ],
    );
    assert_eq!(schema.name(schema.element(name("m", "a")).unwrap()), "m:*");
    assert_eq!(schema.elements().len(), 1);
}

#[test]
fn typed_content_and_white_space() {
    check(&schema("element r { xsd:int }"), &["<r> 1 </r>"], &["<r/>", "<r> </r>", "<r>a</r>"]);
    check(&schema("element r { xsd:int? }"), &["<r/>", "<r> </r>"], &["<r>a</r>"]);
    check(&schema("element r { string ' ' }"), &["<r> </r>"], &["<r/>", "<r>  </r>"]);
    check(
        &schema("element r { xsd:int | element a {empty} }"),
        &["<r> <a/> </r>", "<r>1</r>"],
        &["<r>1<a/></r>", "<r/>"],
    );
    check(
        &schema("element r { list { 'a', xsd:int+ } }"),
        &["<r>a 1\n2</r>"],
        &["<r>a</r>", "<r>1 a</r>"],
    );
    check(&schema("element r { token - ('a' | 'b') }"), &["<r>c</r>", "<r/>"], &["<r> b</r>"]);
}

#[test]
fn each_attribute_fault_has_its_kind() {
    let schema = schema(
        "element r { attribute id {xsd:ID},
                     (attribute a {xsd:positiveInteger | 'all'} | attribute b {text}),
                     ((attribute c {'x'}, attribute d {text}) | attribute c {'y'})? }",
    );
    let documents = [
        "<r/>",
        "<r id='i' a='0'/>",
        "<r id='i' a='1' b='' z=''/>",
        "<r id='i' b='' d='' c='y'/>",
        "<r id='i' b='' c='z'/>",
    ];
    expect![[r#"
        Missing { names: ["id"] }; Missing { names: ["a", "b"] }
        Value { index: 1, expected: "a whole number from 1 up", values: ["all"] }
        Conflict { index: 2 }; Unknown { index: 3 }
        Conflict { index: 3 }
        Value { index: 2, expected: "", values: ["x", "y"] }
    "#]]
    .assert_eq(&documents.map(|document| faults(&schema, document).join("; ") + "\n").concat());
}

#[test]
fn namespace_declarations_are_not_attributes() {
    let schema = schema("element r {empty}");
    let entered = schema.enter_anywhere(schema.elements()[0]);
    let mut values = ["xmlns", "xmlns:a"].map(|it| AttributeValue {
        name: name("", it),
        value: "u",
        kind: Default::default(),
    });
    let mut faults = Vec::new();
    assert!(
        schema.can_end(schema.attributes(entered, &mut values, &mut faults)) && faults.is_empty()
    );
}

#[test]
fn equal_situations_have_equal_states() {
    let schema = schema(
        "start = element r { p, element q { p } }
         p = element p { ((text | element a {empty})* | element b {empty})* }",
    );
    let id = |local| schema.element(name("", local)).unwrap();
    let open = |parent, local| schema.skip_attributes(schema.enter(parent, id(local)).unwrap());
    let root = open(schema.document(), "r");
    let p = open(root, "p");
    assert_eq!(open(open(schema.after(root, id("p"), None).unwrap(), "q"), "p"), p);
    assert_eq!(
        [schema.text(p, "x"), schema.after(p, id("a"), None), schema.after(p, id("b"), None)],
        [Some(p); 3]
    );
    assert_eq!((schema.text_rule(root), schema.text_rule(p)), (TextRule::Space, TextRule::Any));
    assert_eq!((schema.expected(root), schema.after(root, id("q"), None)), (vec![id("p")], None));
}
