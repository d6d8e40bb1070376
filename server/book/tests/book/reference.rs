//! Comparing a book with one that is parsed from scratch, by no short cut.

use std::fmt::Write;
use std::sync::Arc;

use docbook_ls_book::fixture::{Fixture, SMALL_CHUNKS, reference_tuning};
use docbook_ls_book::{Book, Edge, Tuning, Workspace};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

/// Everything that a book shows to its users.
fn dump(fixture: &Fixture, book: &Book) -> String {
    let place =
        |at: markup::Location| format!("{}{:?}", book.path(at.file).display(), at.span.range());
    let mut lines: Vec<String> = Vec::new();
    for d in book.diagnostics() {
        let text = &book.source(d.location.file).unwrap().text;
        assert!(
            text.get(d.location.span.range()).is_some(),
            "{d:?} is outside {}",
            fixture.name(d.location.file)
        );
        lines.push(format!(
            "{} {:?} {} {:?}\n",
            place(d.location),
            d.severity,
            d.message,
            d.related.map(|r| place(r.location))
        ));
    }
    lines.sort();
    let mut out = lines.concat();
    for node in book.walk().filter_map(Edge::start).filter(|node| node.is_element()) {
        let parent = node.parent().map(|parent| place(parent.start_tag()));
        writeln!(out, "{} {} in {parent:?}", node.name(), place(node.location())).unwrap();
        assert!(node.next_sibling().is_none_or(|next| next.previous_sibling() == Some(node)));
    }
    for found in book.occurrences() {
        let count =
            book.id_occurrences(found.name).len() + book.entity_occurrences(found.name).len();
        let places = (place(found.location), found.written.map(place));
        writeln!(out, "{:?} {} {places:?} {count}", found.kind, found.name).unwrap();
    }
    for dtd in book.dtds() {
        let own = dtd.entities().filter_map(|it| Some((&it.name, place(it.declared?), it.text())));
        let uses = dtd.entity_uses().iter().map(|it| (&it.name, place(it.location), None));
        let mut all: Vec<_> = own.chain(uses).collect();
        all.sort();
        writeln!(out, "{all:?}").unwrap();
    }
    out + &book.expand() + &Arc::new(book.clone()).published(book.main_file()).expand()
}

/// The book as the general path parses it from scratch, on one thread.
fn reference_book(fixture: &Fixture, name: &str) -> Arc<Book> {
    let options = fixture.workspace.options().clone();
    let fresh = Workspace::with_tuning(fixture.disk.clone(), options, reference_tuning());
    fresh.load(fresh.file_id(&Fixture::path(name)))
}

#[track_caller]
pub fn equals_reference(fixture: &Fixture, name: &str, case: &str) {
    let reference = reference_book(fixture, name);
    assert_eq!(dump(fixture, &fixture.book()), dump(fixture, &reference), "{case:?}");
}

/// Tries a property on seeded inputs. `PROPTEST_CASES` overrides their number.
pub fn holds_for<S: Strategy>(
    cases: u32,
    inputs: S,
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    if let Err(failure) = runner.run(&inputs, property) {
        panic!("{failure}");
    }
}

pub fn holds_under_edits(text: &str, files: &[&str], pieces: &[&str]) {
    let edits = prop::collection::vec(
        (
            any::<Index>(),
            any::<Index>(),
            prop_oneof![Just(0), 0..4usize, 0..60usize],
            any::<Index>(),
        ),
        1..12,
    );
    let mut shipped = Tuning::default();
    shipped.bytes_before_threads = 0;
    let tunings = prop_oneof![2 => Just(SMALL_CHUNKS), 1 => Just(shipped)];
    holds_for(25, (tunings, edits), |(tuning, edits)| {
        let mut fixture = Fixture::with_tuning(text, tuning, |_| {});
        for (file, at, length, piece) in edits {
            let name = file.get(files);
            let piece = piece.get(pieces);
            let file = fixture.file_id(name);
            let mut text = fixture.text(fixture.file_id(name));
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
            fixture.disk.write(Fixture::path(name), text.clone());
            fixture.edit(file, text.clone());
            let updated = fixture.book();
            let scratch = reference_book(&fixture, files[0]);
            let updated_dump = dump(&fixture, &updated);
            let scratch_dump = dump(&fixture, &scratch);
            let difference = updated_dump.lines().zip(scratch_dump.lines()).find(|(a, b)| a != b);
            prop_assert!(
                updated_dump == scratch_dump,
                "{difference:?} after {piece:?} at {start} in {name}:\n{text}"
            );
            if let Some(place) = updated.place(file, start) {
                prop_assert!(place.parent().is_none_or(|parent| parent.is_element()));
            }
        }
        Ok(())
    });
}
