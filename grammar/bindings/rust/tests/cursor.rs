use expect_test::{Expect, expect};

use super::caret;
use crate::{Cursor, DeclarationPart, SyntaxTree, Tag, Value};

fn tag(tag: &Tag) -> String {
    let attributes = tag.attributes.iter().map(|attribute| match &attribute.value {
        Some(value) => format!(" {}={}", attribute.name.text, value.text),
        None => format!(" {}", attribute.name.text),
    });
    format!(
        "<{}{}{}",
        tag.name.text,
        attributes.collect::<String>(),
        if tag.closed { ">" } else { "" }
    )
}

fn value(value: &Value) -> String {
    let quote = value.quote.map(String::from).unwrap_or_default();
    format!("[{quote}{}{}]", value.text, if value.closed { &quote } else { "" })
}

fn describe(cursor: Cursor) -> String {
    match cursor {
        Cursor::StartTagName { tag: it } => format!("start tag {}", tag(&it)),
        Cursor::EndTagName { name, closed } => format!("end tag [{}] closed={closed}", name.text),
        Cursor::AttributeName { tag: it, name, .. } => {
            format!("attribute [{}] of {}", name.text, tag(&it))
        }
        Cursor::AttributeValue { tag: it, index, value: its } => {
            format!("value {index} {} of {}", value(&its), tag(&it))
        }
        Cursor::EntityReference { name, parameter, terminated } => {
            format!("reference [{}] parameter={parameter} terminated={terminated}", name.text)
        }
        Cursor::ProcessingInstruction { target } => format!("instruction [{}]", target.text),
        Cursor::MarkedSection { keyword } => format!("marked section [{}]", keyword.text),
        Cursor::Declaration { keyword, name, parameter, part, .. } => {
            let part = match part {
                DeclarationPart::Name(name) => format!("name [{}]", name.text),
                DeclarationPart::Literal(it) => format!("literal {}", value(&it)),
                DeclarationPart::PublicId(it) => format!("public {}", value(&it)),
                DeclarationPart::SystemId(it) => format!("system {}", value(&it)),
                other => format!("{other:?}"),
            };
            let name = name.map(|name| name.text).unwrap_or_default();
            format!("{part} of [{}] [{}{name}]", keyword.text, if parameter { "%" } else { "" })
        }
        other => format!("{other:?}"),
    }
}

/// Each line is a fixture, ` => `, and what is at its cursor.
fn check(cases: Expect) {
    let lines = cases.data().lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| {
        let fixture = line.split(" => ").next().unwrap();
        let (text, offset) = caret(fixture);
        format!(
            "{fixture} => {}\n",
            describe(SyntaxTree::parse(text.as_str()).cursor(text.as_str(), offset))
        )
    });
    cases.assert_eq(&lines.collect::<String>());
}

#[test]
fn text_and_tag_names() {
    check(expect![[r#"
        $0<a> => Text { in_subset: false }
        <a>$0</a> => Text { in_subset: false }
        <a>b</a>$0 => Text { in_subset: false }
        <a><$0</a> => start tag <
        <a><$0> b</a> => start tag <>
        <a>b <em$0 and more</a> => start tag <em
        <a><e$0m b="c"> => start tag <em b=c>
        <a></$0 => end tag [] closed=false
        <a></$0> => end tag [] closed=true
        <a></a$0 b<c> => end tag [a] closed=false
        <a></$0a> => end tag [a] closed=true
        <tt/a$0/ => Text { in_subset: false }
        <a/$0> => Other
    "#]]);
}

#[test]
fn attributes() {
    check(expect![[r#"
        <a $0> => attribute [] of <a>
        <a b="c" $0/> => attribute [] of <a b=c>
        <a b="c"$0> => Other
        <a b='c' d$0 e=f> => attribute [d] of <a b=c d e=f>
        <a li$0 some prose</b> => attribute [li] of <a li
        <a b="$0"> => value 0 [""] of <a b=>
        <a b="c d$0 e"> => value 0 ["c d e"] of <a b=c d e>
        <a b=$0> => value 0 [] of <a b=>
        <a b=$0 c> => value 0 [] of <a b=>
        <a b=c$0/> => value 0 [c] of <a b=c>
        <a b="c$0 some prose</b> => value 0 ["c] of <a b=c
        <a b="c$0/> prose</b> => value 0 ["c] of <a b=c
        <a b="c$0 d="e"> => value 0 ["c] of <a b=c e>
        <a b="1 < 2$0"> => value 0 ["1 < 2"] of <a b=1 < 2>
    "#]]);
}

#[test]
fn references() {
    check(expect![[r#"
        <a>&$0</a> => reference [] parameter=false terminated=false
        <a>&b$0 c</a> => reference [b] parameter=false terminated=false
        <a>&$0b;</a> => reference [b] parameter=false terminated=true
        <a>&b;$0</a> => Text { in_subset: false }
        <a>&#1$0;</a> => CharacterReference { span: Span { start: 3, end: 7 } }
        <a>%b$0;</a> => Text { in_subset: false }
        <a b="&c$0"> => reference [c] parameter=false terminated=false
        <a b="&c;$0"> => value 0 ["&c;"] of <a b=&c;>
        <!ENTITY a "&b$0;"> => reference [b] parameter=false terminated=true
        <!ENTITY % a "%$0"> => reference [] parameter=true terminated=false
        <!DOCTYPE a [%b$0]> => reference [b] parameter=true terminated=false
        <!ELEMENT a (%b$0;)> => reference [b] parameter=true terminated=true
    "#]]);
}

#[test]
fn other_markup() {
    check(expect![[r#"
        <!-- <$0 --> => Comment
        <!-- a -->$0 => Text { in_subset: false }
        <!--$0 => Comment
        <![CDATA[<$0]]> => Cdata
        <![CDATA[a]]>$0 => Text { in_subset: false }
        <?a b$0?> => instruction [a]
        <?a?>$0 => Text { in_subset: false }
        <![ IGN$0 [ => marked section [IGN]
        <![ IGNORE [$0 => Text { in_subset: false }
    "#]]);
}

#[test]
fn declarations() {
    check(expect![[r#"
        <!$0 => Keyword of [] []
        <!DOC$0 <a> => Keyword of [DOC] []
        <!DOCTYPE $0 => Other of [DOCTYPE] []
        <!DOCTYPE a$0 []> => DeclaredName of [DOCTYPE] [a]
        <!DOCTYPE a PUBLIC "b$0" "c"> => public ["b"] of [DOCTYPE] [a]
        <!DOCTYPE a PUBLIC "b" "c%C3$0"> => system ["c%C3"] of [DOCTYPE] [a]
        <!DOCTYPE a SYSTEM "b$0 <a c="d"> => system ["b] of [DOCTYPE] [a]
        <!DOCTYPE a [$0]> => Text { in_subset: true }
        <!DOCTYPE a [<!ENTITY b "c">$0]> => Text { in_subset: true }
        <!DOCTYPE a []>$0 => Text { in_subset: false }
        <!DOCTYPE a [<!$0]> => Keyword of [] []
        <!ENTITY % $0a "b"> => DeclaredName of [ENTITY] [%a]
        <!ENTITY a "<b$0>"> => literal ["<b>"] of [ENTITY] [a]
        <!ELEMENT a (b | (c$0))> => name [c] of [ELEMENT] [a]
        <!ELEMENT a -- b$0 -- ANY> => Comment
    "#]]);
}
