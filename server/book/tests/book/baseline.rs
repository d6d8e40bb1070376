//! Accepted diagnostics.

use docbook_ls_book::Baseline;
use docbook_ls_book::fixture::Fixture;

use crate::{article, gives, gives_strictly};

const OLD: &str = "<para>Give the number of <arg>cups</arg> that the kettle is to hold.</para>";

/// The files of a project that has accepted `OLD`, and now has this content.
fn now(content: &str) -> String {
    let then = Fixture::new(&article("", OLD));
    let mut baseline = Baseline::new(&Fixture::path("docbook-ls.baseline"));
    for diagnostic in then.book().diagnostics() {
        baseline.accept(
            &diagnostic,
            &Fixture::path("book.xml"),
            &then.book().source(then.file).unwrap(),
        );
    }
    format!("{}\n//- docbook-ls.baseline\n{}", article("", content), baseline.to_json())
}

#[test]
fn an_accepted_fault_may_move_and_be_filled_anew() {
    gives(&now(&format!("<para>New.</para>\n\n{}", OLD.replace(' ', "\r\n  "))), &[]);
    gives(&now(&OLD.replace("Give the number", "Say how many")), &[]);
    gives_strictly(&now(OLD), &["error misplaced-element"]);
}

#[test]
fn a_fault_of_the_same_kind_is_still_new() {
    let new = "<para>Or <arg>pots</arg>.</para>";
    gives(&now(new), &["error misplaced-element"]);
    gives(&now(&OLD.repeat(2)), &["error misplaced-element"]);
    let both = Fixture::new(&now(&format!("{new}\n{OLD}")));
    assert!(both.diagnostics().starts_with("book.xml:3:10 error"), "{}", both.diagnostics());
}

#[test]
fn a_file_of_format_1_opens() {
    let stored = r#"{"version":1,"accepted":[{"file":"../book.xml","code":"misplaced-element","before":"","text":"<arg","after":">cups</arg>thatthekettleistohold.</para>"}]}"#;
    let with = |text: &str| {
        format!(
            "{}\n//- docbook-ls.toml\nbaseline = 'ci/known.json'\n//- ci/known.json\n{text}",
            article("", OLD)
        )
    };
    gives(&with(stored), &[]);
    for unusable in ["[", &stored.replace(":1,", ":2,")] {
        gives(&with(unusable), &["warning broken-configuration", "error misplaced-element"]);
    }
}
