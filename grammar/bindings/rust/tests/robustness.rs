use markup::Span;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ropey::Rope;

use crate::{Cursor, SyntaxTree};

const PIECES: &[&str] = &[
    "<",
    ">",
    "</",
    "/",
    "<a>",
    "</a>",
    "<a b=",
    "a",
    "é",
    "—",
    "1",
    " ",
    "\n",
    "=",
    "\"",
    "'",
    "&",
    "%",
    "#",
    ";",
    "<!",
    "-",
    "--",
    "<!--",
    "-->",
    "<?",
    "?>",
    "<![",
    "CDATA[",
    "[",
    "]",
    "]]>",
    "(",
    ")",
    "|",
    "<!DOCTYPE a",
    "<!ENTITY ",
    " SYSTEM ",
    "<!ELEMENT a ",
    "\0",
    "\u{FEFF}",
];

fn markup(pieces: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(PIECES), 0..pieces)
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn any_text_parses_and_answers_everywhere(text in markup(30)) {
        let tree = SyntaxTree::parse(text.as_str());
        prop_assert!(!tree.root().has_error(), "{}", tree.root().to_sexp());
        let all = tree.tokens(0..text.len());
        prop_assert!(all.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            tree.cursor(text.as_str(), offset);
            let spans = tree.enclosing_spans(offset);
            let grows =
                |pair: &[Span]| pair[1].start <= pair[0].start && pair[0].end <= pair[1].end;
            prop_assert!(spans.windows(2).all(grows));
            let here = |span: Span| span.range().contains(&offset);
            let found = tree.tokens(offset..offset + 1).iter().any(|token| here(token.span));
            prop_assert_eq!(found, all.iter().any(|token| here(token.span)));
        }
    }

    #[test]
    fn reparsing_equals_parsing(
        text in markup(40),
        edits in prop::collection::vec((0..200usize, 0..4usize, markup(3)), 1..8),
    ) {
        let mut rope = Rope::from_str(&text);
        let mut tree = SyntaxTree::parse(&rope);
        for (at, removed, inserted) in edits {
            let start = at % (rope.len_chars() + 1);
            let end = (start + removed).min(rope.len_chars());
            tree.edit(rope.char_to_byte(start)..rope.char_to_byte(end), inserted.len());
            rope.remove(start..end);
            rope.insert(start, &inserted);
            tree.reparse(&rope);
            let fresh = SyntaxTree::parse(rope.to_string().as_str());
            prop_assert_eq!(tree.root().to_sexp(), fresh.root().to_sexp());
            prop_assert_eq!(tree.tokens(0..usize::MAX), fresh.tokens(0..usize::MAX));
        }
    }
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let text = "<a>".repeat(100_000) + "<";
    let tree = SyntaxTree::parse(text.as_str());
    assert!(matches!(tree.cursor(text.as_str(), text.len()), Cursor::StartTagName { .. }));
    assert_eq!(tree.tokens(0..text.len()).len(), 300_001);
    assert!(tree.enclosing_spans(text.len()).len() > 100_000);
}
