//! Fixtures with a syntax tree.

use book::fixture::Fixture;
use grammar::SyntaxTree;

use crate::Parsed;

pub const XML: &str = "<!DOCTYPE article $DOCTYPE>";
pub const SGML: &str = r#"<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook V4.5//EN">"#;
pub const LINUXDOC: &str = "<!doctype linuxdoc system><article><title>T<author>A";
pub const DOCBOOK5: &str =
    r#"<article xmlns="http://docbook.org/ns/docbook" version="5.2"><title>T</title>"#;

/// Gives `check` the fixture, its open file and the cursor.
pub fn with<T>(text: &str, check: impl FnOnce(&Fixture, &Parsed<'_>, usize) -> T) -> T {
    let fixture = Fixture::new(text);
    let book = fixture.book();
    let text = fixture.text(fixture.file);
    let tree = SyntaxTree::parse(text.as_str());
    check(
        &fixture,
        &Parsed { book: &book, file: fixture.file, text: &text, tree: &tree },
        fixture.cursor,
    )
}
