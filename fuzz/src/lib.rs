//! What every target does with its input: parse it as one file of a small project, and use the
//! result.

use std::path::Path;
use std::sync::Arc;

use book::{Book, MemoryDisk, Options, Tuning, Workspace};

/// Writes `input` as the file `name` beside `others`, and parses the book of `main`. It then edits
/// the input, and compares the update with a fresh parse that takes no fast path.
pub fn exercise(name: &str, input: &[u8], main: &str, others: &[(&str, &str)]) {
    let path = |name: &str| Path::new("/project").join(name);
    let disk = Arc::new(MemoryDisk::default());
    others.iter().for_each(|(name, text)| disk.write(path(name), *text));
    disk.write(path(name), input);
    let mut options = Options::default();
    options.standalone = true;
    let open = |tuning: Tuning| {
        let mut workspace = Workspace::with_tuning(disk.clone(), options.clone(), tuning);
        workspace.follow(workspace.file_id(&path(main)));
        workspace.update();
        workspace
    };
    let describe_main = |workspace: &Workspace| {
        workspace.book(workspace.file_id(&path(main))).map(|book| describe(&book))
    };
    let mut workspace = open(Tuning::default());
    describe_main(&workspace);

    let cut = input.last().map_or(0, |&byte| usize::from(byte) * 7 % input.len());
    disk.write(path(name), [&input[..cut], input.get(cut + 1..).unwrap_or_default()].concat());
    workspace.reload(workspace.file_id(&path(name)));
    workspace.update();
    let updated = describe_main(&workspace);
    let mut general = Tuning::default();
    general.fast_path = false;
    let fresh = describe_main(&open(general));
    // Where a limit stops the parse depends on where the chunks happen to end.
    if !fresh.as_ref().is_some_and(|text| text.contains("checking stops here")) {
        assert_eq!(updated, fresh);
    }
}

fn describe(book: &Book) -> String {
    let mut lines = Vec::new();
    for diagnostic in book.diagnostics().iter().chain(book.further_diagnostics()) {
        let (source, span) = (book.source(diagnostic.location.file), diagnostic.location.span);
        assert!(
            source.is_some_and(|source| source.text.get(span.range()).is_some()),
            "{diagnostic:?}"
        );
        lines.push(format!("{span:?} {}", diagnostic.message));
    }
    lines.sort();
    let length = book
        .source(book.main_file())
        .map_or(0, |source| source.text.floor_char_boundary(source.text.len() / 2));
    lines.extend(book.place(book.main_file(), length).map(|place| place.allows_text().to_string()));
    lines.extend(
        book.all_elements().take(200).map(|element| format!("{:?}", element.location().span)),
    );
    if book.is_assembly() {
        lines.push(Arc::new(book.clone()).published(book.main_file()).expand());
    }
    render::Site::new(book, Default::default());
    // Converting loads a schema, which would take most of the time if every input were converted.
    if book.parsed_bytes().is_multiple_of(16) {
        let _ = convert::convert(book);
    }
    lines.join("\n") + &book.expand()
}
