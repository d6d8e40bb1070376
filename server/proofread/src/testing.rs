//! What the tests share. A case is the content of an article.

use book::fixture::Fixture;
use expect_test::Expect;

use crate::Proofreader;

pub const DOCBOOK: &str = "<!DOCTYPE article $DOCTYPE>\n<article>";
pub const SGML: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'>\n<article>";
pub const LINUXDOC: &str = "<!doctype linuxdoc system>\n<article><title>T<author>A\n";

/// Checks each finding's text, message and corrections. Further files may follow the `settings`.
pub fn check(settings: &str, start: &str, body: &str, expected: Expect) {
    let fixture = Fixture::new(&format!(
        "//- book.xml\n{start}{body}</article>\n//- docbook-ls.toml\n[proofread]\n{settings}"
    ));
    let (book, text, proofreader) =
        (fixture.book(), fixture.text(fixture.file), Proofreader::default());
    let line = |finding: &markup::Diagnostic| {
        let corrections: Vec<_> =
            proofreader.corrections(&book, finding).into_iter().map(|c| c.edit.text).collect();
        format!(
            "{:?} {}: {} {corrections:?}\n",
            finding.location.span.of(&text),
            finding.code.name(),
            finding.message
        )
    };
    expected
        .assert_eq(&proofreader.check(&book, fixture.file).iter().map(line).collect::<String>());
}
