//! What the tests share. A case is the content of an article.

use book::fixture::Fixture;
use expect_test::Expect;

use crate::Proofreader;

pub const DOCBOOK: &str = "<!DOCTYPE article $DOCTYPE>\n<article>";
pub const SGML: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'>\n<article>";
pub const LINUXDOC: &str = "<!doctype linuxdoc system>\n<article><title>T<author>A\n";

/// Checks each diagnostic's text, message and corrections. Further files may follow the `settings`.
pub fn check(settings: &str, start: &str, body: &str, expected: Expect) {
    let fixture = Fixture::new(&format!(
        "//- book.xml\n{start}{body}</article>\n//- docbook-ls.toml\n[proofread]\n{settings}"
    ));
    let book = fixture.book();
    let text = fixture.text(fixture.file);
    let proofreader = Proofreader::default();
    let line = |diagnostic: &markup::Diagnostic| {
        let corrections: Vec<_> =
            proofreader.corrections(&book, diagnostic).into_iter().map(|c| c.edit.text).collect();
        format!(
            "{:?} {}: {} {corrections:?}\n",
            diagnostic.location.span.of(&text),
            diagnostic.code.name(),
            diagnostic.message
        )
    };
    expected
        .assert_eq(&proofreader.check(&book, fixture.file).iter().map(line).collect::<String>());
}
