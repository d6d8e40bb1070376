use expect_test::expect;

use super::caret;
use crate::SyntaxTree;

#[test]
fn tokens_are_classified() {
    let text = "<!ENTITY % a 'b%c;'><!--d--><e f=\"g&h;\">i & j&#1;</e>";
    let tokens = SyntaxTree::parse(text).tokens(0..text.len());
    let shown: Vec<_> =
        tokens.iter().map(|token| format!("{:?} {}\n", token.kind, token.span.of(text))).collect();
    expect![[r#"
        Delimiter <!
        Keyword ENTITY
        Delimiter %
        DeclaredName a
        Value 'b
        ParameterReference %c;
        Value '
        Delimiter >
        Comment <!--d-->
        Delimiter <
        ElementName e
        AttributeName f
        Delimiter =
        Value "g
        EntityReference &h;
        Value "
        Delimiter >
        CharacterReference &#1;
        Delimiter </
        ElementName e
        Delimiter >
    "#]]
    .assert_eq(&shown.concat());
}

#[test]
fn tokens_keep_to_the_range() {
    let text = "<a>b</a><!--c--><d/>";
    let tokens = SyntaxTree::parse(text).tokens(10..17);
    assert_eq!(
        tokens.iter().map(|token| token.span.of(text)).collect::<Vec<_>>(),
        ["<!--c-->", "<"]
    );
}

#[test]
fn selection_grows_from_a_value_to_the_file() {
    let (text, offset) = caret("<a>x<b c='d$0'>y</b></a>\n");
    let spans: Vec<_> = SyntaxTree::parse(text.as_str())
        .enclosing_spans(offset)
        .iter()
        .map(|span| span.of(&text))
        .collect();
    let element = "<b c='d'>y</b>";
    let parent = "<a>x<b c='d'>y</b></a>";
    assert_eq!(
        spans,
        ["d", "'d'", "c='d'", "<b c='d'>", element, "x<b c='d'>y</b>", parent, &text]
    );
}
