//! What the tests of all fixes and edits share. A case is the content of an article, or a whole
//! fixture.

use book::fixture::Fixture;
use expect_test::Expect;
use markup::{Edit, Location, Severity};

use crate::Action;

pub const XML: &str = "<!DOCTYPE article $DOCTYPE>\n<article>";
pub const SGML: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'>\n<article>";
pub const DOCBOOK5: &str =
    "<article xmlns='http://docbook.org/ns/docbook'\n version='5.0'><title>T</title>";
pub const LINUXDOC: &str = "<!doctype linuxdoc system>\n<article><title>T<author>A\n";
/// For a case that is a whole fixture.
pub const FILES: &str = "";

/// With its indentation, a line of a snapshot then fits in 100 columns.
const MAX_SNAPSHOT_WIDTH: usize = 84;

/// The fixture, and the range from `$0` to `$1`.
pub fn open(start: &str, body: &str) -> (Fixture, Location) {
    let text = if start.is_empty() { body.to_owned() } else { format!("{start}{body}</article>") };
    let fixture = Fixture::new(&text.replace("$1", ""));
    let length = text.find("$1").zip(text.find("$0")).map_or(0, |(end, start)| end - start - 2);
    let range = Location::new(fixture.file, fixture.cursor, fixture.cursor + length);
    (fixture, range)
}

/// Each action's title and the files after it, which must have no error.
pub fn outcomes(fixture: &Fixture, start: &str, actions: &[Action]) -> String {
    let book = fixture.book();
    let mut out = String::new();
    let start = Fixture::new(start);
    let start = start.text(start.file);
    for action in actions {
        let mut files: Vec<_> = action.edits.iter().map(|edit| edit.location.file).collect();
        files.sort_unstable();
        files.dedup();
        let edited = files
            .into_iter()
            .map(|file| (file, Edit::apply(&action.edits, file, &fixture.text(file)).unwrap()));
        for (file, text) in edited.chain(action.created.clone()) {
            let body = if start.is_empty() { None } else { text.strip_prefix(&start) };
            out += &match body {
                Some(body) => {
                    format!("{}: {}\n", action.title, body.trim_end_matches("</article>"))
                }
                None => format!("{} [{}]: {}\n", action.title, fixture.name(file), text.trim_end()),
            };
        }
        let left = book.after(&action.edits, &action.created).unwrap().diagnostics();
        assert!(
            left.iter().all(|diagnostic| diagnostic.severity != Severity::Error),
            "{out}{left:?}"
        );
    }
    let doctype = Fixture::new("$DOCTYPE");
    out.replace(&doctype.text(doctype.file), "$DOCTYPE").lines().map(fold).collect()
}

/// Breaks a long line before a tag, and marks each break with `\`.
fn fold(mut line: &str) -> String {
    let mut folded = String::new();
    while line.len() > MAX_SNAPSHOT_WIDTH {
        let room = line.floor_char_boundary(MAX_SNAPSHOT_WIDTH - 1);
        let cut = line[..room].rfind('<').filter(|&at| at > 0).unwrap_or(room);
        folded += &format!("{}\\\n", &line[..cut]);
        line = &line[cut..];
    }
    folded + line + "\n"
}

/// Checks the fixes for the first diagnostic of each case.
pub fn check_fixes(cases: &[(&str, &str)], expected: Expect) {
    check_some_fixes(cases, usize::MAX, expected);
}

/// As `check_fixes`, for the one that an editor shows first.
pub fn check_first_fix(cases: &[(&str, &str)], expected: Expect) {
    check_some_fixes(cases, 1, expected);
}

fn check_some_fixes(cases: &[(&str, &str)], count: usize, expected: Expect) {
    let outcome = |&(start, body): &(&str, &str)| {
        let (fixture, _) = open(start, body);
        let book = fixture.book();
        let diagnostic = book
            .diagnostics()
            .into_iter()
            .min_by_key(|diagnostic| diagnostic.severity)
            .expect(body);
        let mut actions = crate::fixes(&book, &diagnostic);
        actions.truncate(count);
        assert!(!actions.is_empty(), "no fix for {diagnostic:?} in {body}");
        outcomes(&fixture, start, &actions)
    };
    expected.assert_eq(&cases.iter().map(outcome).collect::<String>());
}

/// Checks the structural edits whose titles start with `verb`.
pub fn check_edits(verb: &str, cases: &[(&str, &str)], expected: Expect) {
    let outcome = |&(start, body): &(&str, &str)| {
        let (fixture, range) = open(start, body);
        let mut actions = crate::structural_edits(&fixture.book(), range);
        actions.retain(|action| action.title.starts_with(verb));
        if actions.is_empty() {
            "not offered\n".to_owned()
        } else {
            outcomes(&fixture, start, &actions)
        }
    };
    expected.assert_eq(&cases.iter().map(outcome).collect::<String>());
}
