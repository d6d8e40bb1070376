//! Expressions over one small document. The expected values are xmllint's.

use docbook_ls_xpath::{
    Builder, Document, EvaluationError, Evaluator, Expression, NodeId, SyntaxError,
};

const TEXT: &str = "<r xml:lang='en-GB'><p n='1' ref='two'>one <b>bold</b> more</p>\
    <!--note--><p n='2' xml:id='two'>two</p><?go far?>\
    <s xmlns:x='urn:d'><x:p k='a' x:k='b'/><p n='4'>four</p></s><div>6</div></r>";

const VALUES: &[(&str, &str)] = &[
    ("count(//*)", "8"),
    ("count(//node())", "16"),
    ("count(//text())", "6"),
    ("count(//p)", "3"),
    ("count(//d:p)", "1"),
    ("count(//d:*)", "1"),
    ("count(//@*)", "8"),
    ("//p[2]", "two"),
    ("count(//p[1])", "2"),
    ("(//p)[last()]", "four"),
    ("//p[last()]/preceding-sibling::*[1]", "one bold more"),
    ("name(//b/ancestor::*[1])", "p"),
    ("name(//b/ancestor::*[last()])", "r"),
    ("count(//b/ancestor-or-self::node())", "4"),
    ("count(//b/following::node())", "11"),
    ("count(//b/preceding::node())", "1"),
    ("//b/preceding::text()[1]", "one "),
    ("count(//p[1]/following-sibling::node())", "5"),
    ("count(//p/@n/..)", "3"),
    ("count(//p/@n/following-sibling::*)", "0"),
    ("count(//d:p/namespace::*)", "2"),
    ("//d:p/namespace::x", "urn:d"),
    ("namespace-uri(//d:p)", "urn:d"),
    ("namespace-uri(//d:p/@k)", ""),
    ("namespace-uri(//d:p/@*[2])", "urn:d"),
    ("local-name(//d:p/@*[2])", "k"),
    ("//comment()", "note"),
    ("//processing-instruction('go')", "far"),
    ("name(//processing-instruction())", "go"),
    ("name(id('none two'))", "p"),
    ("count(id(//@ref))", "1"),
    ("//*[@xml:id = //@ref]", "two"),
    ("//*[@n = '2']", "two"),
    ("//p[b[text() = 'bold']]/@n", "1"),
    ("//p[@n > 1][1]/@n", "2"),
    ("//p[position() mod 2 = 0]/@n", "2"),
    ("count(//p | //b | //p)", "4"),
    ("sum(//@n)", "7"),
    ("//@n = 2", "true"),
    ("//@n != 2", "true"),
    ("//none != 2", "false"),
    ("//none = false()", "true"),
    ("//@n < //@n", "true"),
    ("'1.0' = 1", "true"),
    ("'a' = true()", "true"),
    ("2 > true()", "true"),
    ("1 + 2 * 3 - 4 div 8", "6.5"),
    ("- - 3", "3"),
    ("-5 mod 2", "-1"),
    ("1 div 0", "Infinity"),
    ("-1 div 0", "-Infinity"),
    ("0 div 0", "NaN"),
    ("-0", "0"),
    (".5 + 1.", "1.5"),
    ("1 < 2 < 3", "true"),
    ("1 or 0 and 0", "true"),
    ("number(' 12 ')", "12"),
    ("number('')", "NaN"),
    ("round(2.5)", "3"),
    ("round(-2.5)", "-2"),
    ("1 div round(-0.2)", "-Infinity"),
    ("floor(-1.5)", "-2"),
    ("ceiling(1.2)", "2"),
    ("substring('abcde', 1.5, 2.6)", "bcd"),
    ("substring('abcde', 0, 3)", "ab"),
    ("substring('abcde', 0 div 0, 3)", ""),
    ("substring('abcde', -1 div 0, 1 div 0)", ""),
    ("substring('héllo', 2)", "éllo"),
    ("substring-before('a/b/c', '/')", "a"),
    ("substring-after('a/b/c', '/')", "b/c"),
    ("substring-after('abc', '')", "abc"),
    ("string-length('héllo')", "5"),
    ("normalize-space('  a   b ')", "a b"),
    ("translate('--abc', 'abc-', 'AB')", "AB"),
    ("concat('a', 1, true())", "a1true"),
    ("starts-with(//p, 'one')", "true"),
    ("contains(/, 'bold')", "true"),
    ("count(//*[lang('EN')])", "8"),
    ("count(//*[lang('e')])", "0"),
    ("count(/)", "1"),
    ("count(/*/div)", "1"),
    ("/*/div div /*/div", "1"),
    ("count(/*/*) * 2", "8"),
];

fn add(builder: &mut Builder, node: roxmltree::Node<'_, '_>) {
    if let Some(instruction) = node.pi() {
        builder.instruction(instruction.target, instruction.value.unwrap());
    } else if node.is_comment() {
        builder.comment(node.text().unwrap());
    } else if node.is_text() {
        // In two pieces, which must make one node.
        let (first, rest) = node.text().unwrap().split_at(1);
        assert_eq!(builder.text(first), builder.text(rest));
    } else {
        builder.start_element(TEXT[node.range()][1..].split([' ', '>', '/']).next().unwrap());
        node.namespaces().for_each(|it| builder.declare(it.name().unwrap_or(""), it.uri()));
        for attribute in node.attributes() {
            let name = TEXT[attribute.range()].split('=').next().unwrap();
            builder.attribute(name, attribute.value());
            if name == "xml:id" {
                builder.identify(attribute.value());
            }
        }
        node.children().for_each(|child| add(builder, child));
        builder.end_element();
    }
}

fn document() -> Document {
    let mut builder = Builder::default();
    add(&mut builder, roxmltree::Document::parse(TEXT).unwrap().root_element());
    builder.finish()
}

fn bindings(prefix: &str) -> Option<String> {
    (prefix == "d").then(|| "urn:d".to_owned())
}

#[test]
fn values() {
    let document = document();
    let evaluator = Evaluator::new(&document, usize::MAX);
    for (text, expected) in VALUES {
        let expression = Expression::parse(text, &bindings).unwrap();
        assert_eq!(evaluator.string(&expression, NodeId::ROOT).unwrap(), *expected, "{text}");
    }
}

#[test]
fn a_pattern_matches_at_any_depth() {
    let document = document();
    let matches = |text| {
        let pattern = Expression::parse_pattern(text, &bindings).unwrap();
        Evaluator::new(&document, usize::MAX).nodes(&pattern, NodeId::ROOT).unwrap().len()
    };
    assert_eq!(["p", "p[1]", "s/p | b", "/p", "@n", "/"].map(matches), [3, 2, 2, 0, 3, 1]);
}

#[test]
fn errors_name_their_cause() {
    let error = |text: &str| Expression::parse(text, &bindings).unwrap_err();
    assert_eq!(error("p["), SyntaxError::Unfinished);
    assert_eq!(error("p ]"), SyntaxError::Unexpected("]".into()));
    assert_eq!(error("x:p"), SyntaxError::UnboundPrefix("x".into()));
    assert_eq!(error("matches(.)"), SyntaxError::UnknownFunction("matches".into()));
    assert_eq!(error("not()"), SyntaxError::Arguments("not".into()));
    assert_eq!(error(&"(".repeat(100)), SyntaxError::TooComplex);
}

#[test]
fn work_is_limited() {
    let document = document();
    let value = |text: &str| {
        Evaluator::new(&document, 1000)
            .value(&Expression::parse(text, &bindings).unwrap(), NodeId::ROOT)
    };
    assert!(value("//*[//*]").is_ok());
    assert_eq!(value("//*[//*[//*[//*]]]"), Err(EvaluationError::TooMuchWork));
    assert_eq!(value("count(1)"), Err(EvaluationError::NotNodes));
}
