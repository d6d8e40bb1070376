//! `fmt`, and `check` with proofreading, through the real binary.

use std::process::Command;

use test_client::Project;

const MESSY: &str = "<!DOCTYPE note PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'x'>\n<note><para>Café\nnoir</para></note>";
const TIDY: &str = "<!DOCTYPE note PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'x'>\n<note>\n  <para>Café noir</para>\n</note>";

/// The exit status, and all that was printed.
fn run(project: &Project, arguments: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docbook-ls"));
    command.env("XML_CATALOG_FILES", "").env("SGML_CATALOG_FILES", "");
    let output = command.args(arguments).current_dir(project.root()).output().unwrap();
    (
        output.status.code(),
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
    )
}

#[test]
fn a_file_stays_as_it_was_saved() {
    let ways: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{FEFF}{text}\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            format!("<?xml version='1.0' encoding='ISO-8859-1'?>\n{text}")
                .chars()
                .map(|c| c as u8)
                .collect()
        },
    ];
    let project = Project::new("");
    for save in ways {
        project.write("book.xml", save(MESSY));
        assert_eq!(run(&project, &["fmt", "book.xml"]), (Some(0), String::new()));
        assert_eq!(std::fs::read(project.path("book.xml")).unwrap(), save(TIDY));
    }
}

#[test]
fn one_run_is_enough_where_formatting_changes_the_habits() {
    let project = Project::new(
        "//- book.xml
<!DOCTYPE book PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'x' [<!ENTITY a SYSTEM 'a.xml'>]>
<book>
    <chapter>
<title>B</title>
<screen>a</screen>
    </chapter>
&a;
</book>
//- a.xml
<chapter>
<title>A</title>
  <screen>a</screen>
<para>Ebb
flood</para>
  <para>Ebb
    flood</para>
</chapter>
",
    );
    assert_eq!(run(&project, &["fmt", "."]).0, Some(0));
    assert_eq!(run(&project, &["fmt", "--check", "."]), (Some(0), String::new()));
}

#[test]
fn check_lists_what_would_change_and_changes_nothing() {
    let project = Project::new(&format!(
        "//- messy.xml\n{MESSY}\n//- tidy.xml\n{TIDY}\n//- pom.xml\n<project><a>  b</a></project>"
    ));
    assert_eq!(run(&project, &["fmt", "--check", "."]), (Some(1), "messy.xml\n".to_owned()));
    assert_eq!(project.read("messy.xml"), MESSY);
    assert_eq!(run(&project, &["fmt", "."]).0, Some(0));
    assert_eq!(run(&project, &["fmt", "--check", "."]), (Some(0), String::new()));
    assert_eq!(project.read("pom.xml"), "<project><a>  b</a></project>");
}

#[test]
fn a_broken_file_is_named_and_the_others_are_formatted() {
    let broken = MESSY.replace("noir", "& lait");
    let project = Project::new(&format!("//- a.xml\n{broken}\n//- b.xml\n{MESSY}"));
    let (status, output) = run(&project, &["fmt", "a.xml", "b.xml"]);
    assert!(
        status == Some(1) && output.starts_with("`a.xml` is left alone: it does not parse (line 3"),
        "{output}"
    );
    assert_eq!((project.read("a.xml"), project.read("b.xml").as_str()), (broken, TIDY));
    assert_eq!(run(&project, &["fmt", "none.xml"]).0, Some(2));
}

#[test]
fn check_proofreads_once_that_is_turned_on() {
    let project = Project::new("<!DOCTYPE para $DOCTYPE><para>It can't.</para>");
    assert_eq!(
        run(&project, &["check", "--format", "short", "book.xml"]),
        (Some(0), String::new())
    );
    project.write(
        "docbook-ls.toml",
        "[proofread]\nstyle = 'freebsd'\n[checks]\ncontraction = 'error'",
    );
    let (status, output) = run(&project, &["check", "--format", "short", "book.xml"]);
    assert!(status == Some(1) && output.ends_with("write `cannot` [contraction]\n"), "{output}");
}

#[test]
fn init_writes_down_the_layout_that_fmt_follows() {
    let book = "<!DOCTYPE note $DOCTYPE>\n<note>\n <para>\n  Short\n  lines.\n<screen/>\n </para>\n</note>";
    let project = Project::new(book);
    assert_eq!(run(&project, &["fmt", "--check", "."]), (Some(0), String::new()));
    assert_eq!(run(&project, &["init"]).0, Some(0));
    let table =
        "[format]\nrefill = \"overflowing\"\nindent = 1\nwidth = 80\nverbatim = \"margin\"\n";
    assert!(project.read("docbook-ls.toml").ends_with(table));
    assert_eq!(run(&project, &["fmt", "--check", "."]), (Some(0), String::new()));
}
