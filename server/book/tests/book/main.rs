//! The engine, through its public interface.

mod catalogs;
mod checks;
mod declarations;
mod discovery;
mod incremental;
mod limits;
mod mistakes;
mod relax_ng;
mod safety;
mod sgml;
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
