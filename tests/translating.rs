//! `translate`, `check` of PO files, and `convert` from other formats, through the real binary.

use std::process::Command;

use expect_test::expect;
use test_client::Project;

const BOOK: &str = "//- en/book.xml
<!DOCTYPE book $DOCTYPE [<!ENTITY % names SYSTEM 'names.ent'>%names;]>
<book><title>&app;</title>&one;</book>
//- en/names.ent
<!ENTITY app 'Kiln'><!ENTITY one SYSTEM 'one.xml'>
//- en/one.xml
<chapter id='one'><title>One</title>
<para>Fire <emphasis>it</emphasis>.</para></chapter>
//- po/program.po
#: main.c:1
msgid \"<b>\"
msgstr \"<\"";

/// The exit status, and all that is printed. No other program is on the path.
fn run(project: &Project, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docbook-ls"));
    command.env("XML_CATALOG_FILES", "").env("SGML_CATALOG_FILES", "").env("PATH", "");
    let done = command.args(arguments.split(' ')).current_dir(project.root()).output().unwrap();
    let printed = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
    (done.status.code().unwrap(), printed.replace('\\', "/"))
}

fn translate(project: &Project, id: &str, text: &str) {
    let po = project.read("po/de.po");
    let untranslated = format!("msgid \"{id}\"\nmsgstr \"\"");
    assert!(po.contains(&untranslated), "{po}");
    project.write(
        "po/de.po",
        po.replace(&untranslated, &format!("msgid \"{id}\"\nmsgstr \"{text}\"")),
    );
}

#[test]
fn a_book_is_extracted_checked_and_merged() {
    let project = Project::new(BOOK);
    assert_eq!(run(&project, "translate extract en/one.xml -o po/de.po").0, 0);
    translate(&project, "One", "Eins");
    assert_eq!(run(&project, "check ."), (0, "1 book and 1 PO file checked: no errors\n".into()));

    translate(&project, "Fire <emphasis>it</emphasis>.", "Brenn <emphasis>es.");
    let (status, checked) = run(&project, "check --format short po");
    assert_eq!(status, 1);
    let (status, merged) = run(&project, "translate merge en/book.xml --po po/de.po -o de.xml");
    assert_eq!(status, 1);
    expect![[r#"
        po/de.po:25:15: error: `<emphasis>` is not closed: it needs `</emphasis>` [unclosed-element]
        po/de.po:25:15: error: `<emphasis>` is not closed: it needs `</emphasis>` [unclosed-element]
        docbook-ls: 1 translated, 0 fuzzy, 1 missing, 1 broken
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [<!ENTITY % names SYSTEM 'en/names.ent'>%names;]>
        <book lang="de"><title>Kiln</title><chapter id="one"><title>Eins</title>
        <para>Fire <emphasis>it</emphasis>.</para></chapter></book>
    "#]].assert_eq(&(checked + &merged + &project.read("de.xml")));
    assert_eq!(run(&project, "check --strict de.xml").0, 0);
    let counted = "en/book.xml: 1 translated, 0 fuzzy, 1 missing, 1 broken\n";
    assert_eq!(run(&project, "translate status po/de.po"), (1, counted.into()));
}

#[test]
fn the_po_file_of_a_program_is_not_passed_in_silence() {
    let project = Project::new(BOOK);
    let (status, said) = run(&project, "check po/program.po");
    assert!(status == 2 && said.contains("`translations`"), "{said}");
    assert_eq!(run(&project, "check --skip-foreign po/program.po").0, 0);
}

#[test]
fn a_failed_run_overwrites_nothing() {
    let project =
        Project::new(&format!("{BOOK}\n//- bad.po\nmsgid \"One\"\nmsgstr \"Eins\n//- kept\nkept"));
    project.write("binary.md", b"a\nb\0");
    project.write("text.docx", "");
    let failures = [
        ("translate merge en/book.xml --po bad.po -o kept", "bad.po:2:8: error"),
        ("translate merge en/book.xml --po po/program.po -o en/one.xml", "part of the book"),
        ("translate merge en/book.xml --po po/program.po -o po/program.po", "is being read"),
        ("translate extract en/book.xml -o kept", "left as it is"),
        ("convert binary.md -o kept", "binary.md:2:2: error"),
        ("convert text.docx -o kept", "pandoc, which is not installed"),
        ("convert kept -o kept", "is being read"),
    ];
    for (command, reason) in failures {
        let (status, said) = run(&project, command);
        assert!(status == 2 && said.contains(reason), "{command}: {said}");
    }
    project.write("en/one.xml", "<chapter><title>Half");
    assert_eq!(run(&project, "translate extract en/book.xml -o po/program.po").0, 2);
    assert_eq!(project.read("kept").trim_end(), "kept");
    assert!(project.read("po/program.po").starts_with("#: main.c"));
}

#[test]
fn a_parallel_tree_is_compared_with_the_english_one() {
    let project = Project::new(&format!("{BOOK}\n//- de/one.xml\n<chapter id='eins'/>"));
    let (status, said) = run(&project, "translate status de");
    assert_eq!((status, &said), (1, &run(&project, "translate status en de").1));
    expect![[r#"
        de/book.xml: missing file
        de/names.ent: missing file
        de/one.xml: missing id `one`, from en/one.xml:1
        de/one.xml:1: surplus id `eins`
        2 files and 1 id missing; 0 files and 1 id surplus
    "#]]
    .assert_eq(&said);
    assert_eq!(run(&project, "translate status en en").0, 0);
}

#[test]
fn each_page_of_the_manual_converts_to_valid_docbook() {
    let project = Project::empty();
    let pages = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap();
    let pages = pages.map(|page| page.unwrap().path());
    let pages: Vec<_> =
        pages.filter(|page| page.extension().is_some_and(|it| it == "md")).collect();
    assert!(pages.len() > 10);
    for page in pages {
        project.write("page.md", std::fs::read(&page).unwrap());
        for version in ["4.5", "5"] {
            // A fault in the result, or a link that leads nowhere, would be printed.
            let outcome = run(&project, &format!("convert page.md --to {version} -o page.xml"));
            assert_eq!(outcome, (0, String::new()), "{}", page.display());
            assert_eq!(project.read("page.xml").contains("<!DOCTYPE"), version == "4.5");
        }
    }
}

#[test]
fn sgml_goes_to_docbook_5_in_one_step() {
    let project = Project::new(
        "//- a.sgml\n<!doctype linuxdoc system><article><title>T<author>A<sect>S<p>Text</article>",
    );
    let (status, xml) = run(&project, "convert a.sgml --to 5");
    assert!(status == 0 && xml.contains("<personname>") && !xml.contains("warning"), "{xml}");
}
