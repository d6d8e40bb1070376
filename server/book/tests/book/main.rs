//! The engine, through its public interface.

mod assemblies;
mod baseline;
mod branches;
mod calm;
mod catalogs;
mod checks;
mod declarations;
mod discovery;
mod fast_paths;
mod incremental;
mod limits;
mod main_files;
mod missing_files;
mod mistakes;
mod olinks;
mod parts;
mod rediscovery;
mod reference;
mod relax_ng;
mod safety;
mod schematron;
mod sgml;
mod shared_entities;
mod transclusion;
mod xinclude;

use docbook_ls_book::fixture::Fixture;
use expect_test::Expect;

#[track_caller]
fn check(fixture: &str, expected: Expect) {
    expected.assert_eq(&Fixture::new(fixture).diagnostics());
}

#[track_caller]
fn clean(fixture: &str) {
    assert_eq!(Fixture::new(fixture).diagnostics(), "");
}

/// The expansion of a book that has no diagnostics, without its XML declaration.
#[track_caller]
fn expanded(fixture: &str) -> String {
    let fixture = Fixture::new(fixture);
    assert_eq!(fixture.diagnostics(), "");
    fixture.book().expand().split_once('\n').unwrap().1.trim_end().to_owned()
}

fn codes(fixture: &Fixture) -> Vec<&'static str> {
    fixture.book().diagnostics().iter().map(|diagnostic| diagnostic.code.name()).collect()
}

/// A diagnostic's severity and code.
fn verdict(diagnostic: &markup::Diagnostic) -> String {
    format!("{} {}", diagnostic.severity.name(), diagnostic.code.name())
}

fn verdicts(fixture: &Fixture) -> Vec<String> {
    fixture.book().diagnostics().iter().map(verdict).collect()
}

#[track_caller]
fn gives(fixture: &str, expected: &[&str]) {
    let fixture = Fixture::new(fixture);
    assert_eq!(verdicts(&fixture), expected, "{}", fixture.diagnostics());
}

#[track_caller]
fn gives_strictly(fixture: &str, expected: &[&str]) {
    let fixture = Fixture::with_options(fixture, |options| options.strict = true);
    assert_eq!(verdicts(&fixture), expected, "{}", fixture.diagnostics());
}

/// A DocBook 4 article with these declarations and this content after its title, which is on line 2.
fn article(subset: &str, content: &str) -> String {
    format!(
        "<!DOCTYPE article $DOCTYPE [{subset}]>\n<article {XI}><title>T</title>\n{content}</article>"
    )
}

const XI: &str = "xmlns:xi='http://www.w3.org/2001/XInclude'";
const DB: &str = "xmlns='http://docbook.org/ns/docbook'";
