//! `check`, `expand` and `convert`, through the real binary and with no DTD installed.

use std::path::Path;
use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

const DOCTYPE: &str = r#"<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd" [<!ENTITY one SYSTEM "é 1/one.xml">]>"#;

/// The exit status, standard output and standard error.
fn run(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docbook-ls"));
    let done = command
        .args(arguments)
        .current_dir(folder)
        .env("XML_CATALOG_FILES", "")
        .env("SGML_CATALOG_FILES", "")
        .output()
        .unwrap();
    (
        done.status.code().unwrap(),
        String::from_utf8(done.stdout).unwrap(),
        String::from_utf8(done.stderr).unwrap(),
    )
}

fn project(chapter: &[u8]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("é 1")).unwrap();
    std::fs::write(
        folder.path().join("book.xml"),
        format!("{DOCTYPE}\n<book id='top'><title>B</title>&one;</book>"),
    )
    .unwrap();
    std::fs::write(folder.path().join("é 1/one.xml"), chapter).unwrap();
    folder
}

const FAULTY: &str = "<chapter><title>T</title>\n<para>é <xref linkend='tpo'/></para></chapter>";

#[test]
fn the_example_is_clean_from_any_of_its_files() {
    for path in ["example", "example/book.xml", "example/chapters", "example/chapters/reading.xml"]
    {
        let (status, output, _) = run(Path::new(env!("CARGO_MANIFEST_DIR")), &["check", path]);
        assert_eq!((status, output.as_str()), (0, "1 book checked: no errors\n"), "{path}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_enlarged_to_hold_a_whole_page() {
    let paragraphs = "<para>Tides turn.</para>".repeat(10_000);
    let folder = project(format!("<chapter><title>T</title>{paragraphs}</chapter>").as_bytes());
    let mut child = Command::new(env!("CARGO_BIN_EXE_docbook-ls"))
        .args(["render", "book.xml"])
        .current_dir(folder.path())
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let pipe = child.stdout.as_mut().unwrap();
    let page = std::io::read_to_string(&mut *pipe).unwrap();
    let capacity = rustix::pipe::fcntl_getpipe_size(pipe).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(page.matches("Tides turn.").count(), 10_000);
    assert!(capacity >= page.len(), "{capacity} for {}", page.len());
}

#[cfg(unix)]
#[test]
fn the_deepest_document_renders_under_a_low_limit_on_the_stack() {
    let [starts, ends] = ["<emphasis>", "</emphasis>"].map(|tag| tag.repeat(490));
    let chapter = format!("<chapter><title>T</title><para>{starts}deep{ends}</para></chapter>");
    let folder = project(chapter.as_bytes());
    for limit in ["ulimit -S -s 512", "ulimit -s 512"] {
        let done = Command::new("sh")
            .args(["-c", &format!("{limit} && exec \"$0\" render book.xml")])
            .arg(env!("CARGO_BIN_EXE_docbook-ls"))
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert!(done.status.success(), "{limit}: {}", String::from_utf8_lossy(&done.stderr));
        assert!(String::from_utf8_lossy(&done.stdout).contains(">deep</em>"), "{limit}");
    }
}

#[test]
fn each_format_gives_the_place() {
    let folder = project(FAULTY.as_bytes());
    let output = |format: &str| run(folder.path(), &["check", "--format", format, "book.xml"]).1;
    let message = "no element has the id `tpo`; did you mean `top`?";
    let record = json!({
        "file": "é 1/one.xml", "line": 2, "column": 24, "endLine": 2, "endColumn": 27,
        "severity": "error", "code": "dangling-link", "message": message,
    });
    assert_eq!(serde_json::from_str::<Value>(&output("json")).unwrap(), json!([record]));
    assert_eq!(output("short"), format!("é 1/one.xml:2:24: error: {message} [dangling-link]\n"));
    assert_eq!(
        output("github"),
        format!(
            "::error file=é 1/one.xml,line=2,col=24,endLine=2,endColumn=27,title=dangling-link::{message}\n"
        )
    );
    expect![[r#"
        error[dangling-link]: no element has the id `tpo`; did you mean `top`?
         --> é 1/one.xml:2:24
          |
        2 | <para>é <xref linkend='tpo'/></para></chapter> 
          |                        ^^^
          |

        1 book checked: 1 error
    "#]]
    .assert_eq(&output("human"));
}

#[test]
fn the_status_tells_faults_from_failures() {
    let folder = project(FAULTY.as_bytes());
    assert_eq!(run(folder.path(), &["check", "é 1/one.xml"]).0, 1);
    assert_eq!(run(folder.path(), &["expand", "book.xml"]).0, 1);
    for arguments in [
        &["check", "gone.xml"][..],
        &["check", "--profile", "none", "."],
        &["expand", "book.xml", "-o", "book.xml"],
        &["convert", "book.xml"],
    ] {
        let (status, _, complaint) = run(folder.path(), arguments);
        assert!(status == 2 && complaint.starts_with("docbook-ls: "), "{arguments:?}: {complaint}");
    }
}

#[test]
fn files_as_people_save_them_read_the_same() {
    let text = "<chapter><title>Café</title>\n<para>x</para></chapter>";
    let results = |bytes: &[u8]| {
        ["check", "expand", "render"]
            .map(|command| run(project(bytes).path(), &[command, "é 1/one.xml"]))
    };
    let clean = results(text.as_bytes());
    assert!(clean[1].1.contains("<title>Café</title>"));
    let variants: [Vec<u8>; 4] = [
        format!("\u{FEFF}{text}").into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("<?xml encoding='windows-1252'?>{text}").chars().map(|c| c as u8).collect(),
    ];
    variants.iter().for_each(|bytes| assert_eq!(results(bytes), clean));
}

#[test]
fn a_converted_document_checks_clean() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.sgml"),
        b"<!doctype linuxdoc system><article><title>Caf\xE9<author>A<sect>S<p>x</article>",
    )
    .unwrap();
    assert_eq!(
        run(folder.path(), &["convert", "a.sgml", "-o", "a.xml"]),
        (0, String::new(), String::new())
    );
    assert_eq!(run(folder.path(), &["check", "."]).1, "2 books checked: no errors\n");
    assert!(
        std::fs::read_to_string(folder.path().join("a.xml"))
            .unwrap()
            .contains("<title>Café</title>")
    );
}

#[test]
fn the_man_page_and_completions_know_the_flags() {
    assert!(run(Path::new("."), &["man"]).1.contains(r"\-\-chunk"));
    assert!(run(Path::new("."), &["completions", "bash"]).1.contains("--standalone"));
}

const ARTICLE: &str = "<!DOCTYPE article SYSTEM 'house.dtd' [<!ENTITY api SYSTEM 'api.xml'>]>\n<article><title>&app;</title><para><arg>old</arg></para>&api;</article>";

/// A book whose DTD is in another folder, a part that nothing includes, and one old error.
fn checkout() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        (".git/HEAD", ""),
        (".gitignore", "api.xml"),
        (
            "dtd é/house.dtd",
            "<!ENTITY % db PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd'>%db;<!ENTITY app 'K'>",
        ),
        ("guide/kettle.xml", ARTICLE),
        ("guide/spare.xml", "<sect1><title>S</title><para></sect1>"),
    ] {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn codes(folder: &Path, arguments: &[&str]) -> Vec<String> {
    let (_, output, _) = run(folder, &[&["check", "--format", "json"], arguments].concat());
    let found: Vec<Value> = serde_json::from_str(&output).unwrap();
    found.iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_folder_gives_the_verdicts_of_its_files() {
    let folder = checkout();
    let named = codes(folder.path(), &["guide/kettle.xml", "guide/spare.xml"]);
    assert_eq!(
        named,
        ["stand-in", "misplaced-element", "not-built", "checked-alone", "unclosed-element"]
    );
    assert_eq!(codes(folder.path(), &["guide"]), named);
    let strictly = codes(folder.path(), &["--strict", "--path", "dtd é", "guide/kettle.xml"]);
    assert_eq!(strictly, ["misplaced-element", "missing-file"]);
}

#[test]
fn init_states_the_guesses_and_replaces_nothing() {
    let folder = checkout();
    assert!(
        run(folder.path(), &["explain", "guide/kettle.xml"])
            .1
            .contains("house.dtd: dtd é/house.dtd is the nearest")
    );
    assert_eq!(run(folder.path(), &["init"]).0, 0);
    let written = std::fs::read_to_string(folder.path().join("docbook-ls.toml")).unwrap();
    assert!(
        written.contains("\npath = [\"dtd é\"]\n")
            && written.contains("\ngenerated = [\"guide/api.xml\"]\n"),
        "{written}"
    );
    assert_eq!(codes(folder.path(), &["guide/kettle.xml"]), ["misplaced-element"]);
    assert_eq!(run(folder.path(), &["init"]).0, 2);
}

#[test]
fn a_baseline_lets_only_new_faults_fail() {
    let folder = checkout();
    let check = |flag: &str, file: &str| run(folder.path(), &["check", flag, file, "."]).0;
    assert_eq!(check("--baseline", "known.json"), 2);
    assert_eq!(check("--write-baseline", "guide/kettle.xml"), 2);
    assert_eq!(check("--write-baseline", "known.json"), 0);
    assert_eq!(check("--baseline", "known.json"), 0);
    std::fs::write(
        folder.path().join("guide/kettle.xml"),
        ARTICLE.replace("<para>", "\n<para><bogus/></para>\n<para>"),
    )
    .unwrap();
    assert_eq!(codes(folder.path(), &["--baseline", "known.json", "."]), ["unknown-element"]);
}

#[test]
fn a_dc_file_stands_for_what_it_builds() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("xml")).unwrap();
    write(
        "xml/main.xml",
        "<article xmlns='http://docbook.org/ns/docbook' version='5.1'><title/><para/><para os='b'><xref linkend='none'/></para></article>",
    );
    write("DC-a", "MAIN=main.xml\nPROFOS=a");
    write("DC-b", "MAIN=main.xml\nPROFOS=b");
    write("DC-c", "MAIN=gone.xml");
    let status = |arguments: &[&str]| run(folder.path(), arguments).0;
    assert_eq!(["DC-a", "DC-b", "DC-c"].map(|name| status(&["check", name])), [0, 1, 2]);
    assert_eq!(status(&["check", "--profile", "./DC-a", "xml/main.xml"]), 0);
    assert_eq!(status(&["check", "--profile", "oss=a", "xml/main.xml"]), 2);
}

#[test]
fn a_strict_check_of_a_folder_has_the_books_whose_dtd_is_missing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("b.xml"), "<!DOCTYPE book SYSTEM 'house.dtd'><book/>")
        .unwrap();
    assert_eq!(run(folder.path(), &["check", "--strict", "."]).0, 1);
}

#[test]
fn verbose_says_what_was_chosen_and_why() {
    let folder = project(FAULTY.as_bytes());
    let (_, quiet_output, quiet_log) = run(folder.path(), &["check", "é 1/one.xml"]);
    let (_, output, log) = run(folder.path(), &["check", "--verbose", "é 1/one.xml"]);
    assert_eq!((output, quiet_log.as_str()), (quiet_output, ""));
    for said in
        ["book.xml: it is the outermost document", "the DOCTYPE names it; built in", "Catalogs"]
    {
        assert!(log.contains(said), "{log}");
    }
}
