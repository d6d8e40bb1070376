#![no_main]

use std::path::Path;
use std::sync::{Arc, LazyLock};

use book::{Book, MemoryDisk, Options, Workspace};
use translate::{Po, Translation};

const BOOK: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd' \
    [<!ENTITY e '<phrase>e</phrase>'>]><article><title id='t'>A &e;</title>\
    <para>B<footnote><para>C <xref linkend='t'/></para></footnote></para></article>";

static SOURCE: LazyLock<Arc<Book>> = LazyLock::new(|| {
    let disk = Arc::new(MemoryDisk::default());
    disk.write("/project/book.xml", BOOK);
    let workspace = Workspace::new(disk, Options::default());
    workspace.load_main(workspace.file_id(Path::new("/project/book.xml")))
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let file = SOURCE.file_id(Path::new("/project/de.po"));
    let books = std::slice::from_ref(&*SOURCE);
    let translation = Translation::new(Po::from_bytes(file, input.to_vec()), books, None);
    let po = translation.po();
    let text = &po.source().text;
    for diagnostic in translation.diagnostics() {
        assert!(text.get(diagnostic.location.span.range()).is_some(), "{diagnostic:?}");
    }
    let cursor = text.floor_char_boundary(text.len() * 3 / 4);
    translation.definition(cursor);
    for completion in translation.completions(cursor) {
        assert!(text.get(completion.replaced.range()).is_some(), "{completion:?}");
    }
    if po.faults().is_empty() {
        let updated = translate::extract(books, &[], &|_| "book.xml".to_owned()).merged_into(po);
        for comment in text.lines().map(str::trim_ascii).filter(|line| line.starts_with("# ")) {
            assert!(updated.contains(comment), "{comment:?} is not in {updated}");
        }
    }
});
