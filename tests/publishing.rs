//! `render --format`, through the real binary and with no other program installed.

use std::fs;
use std::path::Path;
use std::process::Command;

const PAGE: &str = "<refentry xmlns='http://docbook.org/ns/docbook' version='5.0'>\
    <refnamediv><refname>tide</refname><refname>ebb</refname><refpurpose>p</refpurpose></refnamediv>\
    <refsection><title>S</title><para>x</para></refsection></refentry>";

/// The exit status, standard output and standard error. Only `bin` is on the PATH.
fn render(folder: &Path, arguments: &str) -> (i32, String, String) {
    let done = Command::new(env!("CARGO_BIN_EXE_docbook-ls"))
        .arg("render")
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("PATH", folder.join("bin"))
        .env("SOURCE_DATE_EPOCH", "86400")
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn project(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("tide.xml", PAGE)].iter().chain(files) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn man_pages_go_into_a_folder_with_the_date_of_the_source() {
    let note = "<para xmlns='http://docbook.org/ns/docbook'>x</para>";
    let folder = project(&[("note.xml", note)]);
    assert_eq!(render(folder.path(), "--format man -o out tide.xml note.xml").0, 0);
    let read = |name| fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    assert!(read("tide.1").contains(".TH \"TIDE\" \"1\" \"1970-01-02\""));
    assert_eq!(read("ebb.1"), ".so man1/tide.1\n");
    let (status, _, message) = render(folder.path(), "--format man note.xml");
    assert_eq!((status, message.contains("has no `refentry`")), (2, true));
}

#[test]
fn an_epub_is_the_same_each_time() {
    let folder = project(&[]);
    render(folder.path(), "--format epub tide.xml");
    render(folder.path(), "--format epub tide.xml -o again/b.epub");
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    assert_eq!(read("tide.epub"), read("again/b.epub"));
}

#[test]
fn no_format_replaces_a_source_and_no_flag_is_ignored() {
    let folder = project(&[("docbook-ls.typ", "// own")]);
    let refused = [
        "--format text tide.xml -o tide.xml",
        "--format epub tide.xml -o tide.xml",
        "--format typst tide.xml -o docbook-ls.typ",
        "--format text tide.xml --chunk",
        "tide.xml --paper letter",
    ];
    for arguments in refused {
        assert_eq!(render(folder.path(), arguments).0, 2, "{arguments}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("tide.xml")).unwrap(), PAGE);
}

#[test]
fn a_template_comes_with_the_files_that_it_names() {
    let own = "#let logo = image(\"art/logo.svg\")";
    let folder = project(&[("docbook-ls.typ", own), ("art/logo.svg", "<svg/>"), ("b.typ", "// b")]);
    assert_eq!(render(folder.path(), "--format typst tide.xml -o out/t.typ").0, 0);
    assert!(fs::read_to_string(folder.path().join("out/t.typ")).unwrap().contains(own));
    assert!(folder.path().join("out/art/logo.svg").is_file());
    let (_, source, _) =
        render(folder.path(), "--format typst tide.xml --template b.typ --paper letter");
    assert!(source.contains("// b") && source.contains("\"us-letter\"") && !source.contains(own));
}

#[test]
fn a_template_that_is_only_found_may_not_use_a_package() {
    let folder = project(&[("docbook-ls.typ", "#import \"@preview/a:1.0.0\"")]);
    assert_eq!(render(folder.path(), "--format typst tide.xml").0, 2);
    assert_eq!(render(folder.path(), "--format typst tide.xml --template docbook-ls.typ").0, 0);
}

#[test]
fn without_typst_a_pdf_says_how_to_get_it() {
    let folder = project(&[]);
    let (status, _, message) = render(folder.path(), "--format pdf tide.xml");
    assert_eq!((status, message.contains("typst-cli")), (2, true), "{message}");
    assert!(!folder.path().join("tide.pdf").exists());
}
