//! What `tree-sitter test` checks, without needing that tool.

use std::fs;

use tree_sitter::Query;

use crate::{HIGHLIGHTS_QUERY, LANGUAGE, SyntaxTree};

#[test]
fn corpus_cases_parse_as_written() {
    let mut count = 0;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/test/corpus")).unwrap() {
        let content = fs::read_to_string(file.unwrap().path()).unwrap().replace('\r', "");
        let parts: Vec<_> = content.split(&format!("{}\n", "=".repeat(40))).skip(1).collect();
        for case in parts.chunks(2) {
            let (input, expected) = case[1].split_once("\n---\n").unwrap();
            let expected = markup::chars::collapse(expected);
            let actual = SyntaxTree::parse(input).root().to_sexp();
            assert_eq!(without_fields(&actual), without_fields(&expected), "{}", case[0]);
            count += 1;
        }
    }
    assert!(count > 20);
}

fn without_fields(tree: &str) -> Vec<&str> {
    tree.split(' ').filter(|word| !word.ends_with(':')).collect()
}

#[test]
fn highlight_query_compiles() {
    let query = Query::new(&LANGUAGE.into(), HIGHLIGHTS_QUERY).unwrap();
    assert!(query.capture_names().contains(&"tag"));
}
