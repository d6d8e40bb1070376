//! The real binary among other tools: their catalogs, encodings, variables, hooks and links.

use std::process::Command;

use markup::Encoding;
use test_client::Project;

const SGML: &str = "<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN'";
const OWN_DTD: &str = "<!ELEMENT memo - - (#PCDATA)>";
const MESSY: &str = "<!DOCTYPE note $DOCTYPE>\n<note><para>One\ntwo</para></note>";

fn command(project: &Project, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_docbook-ls"));
    command.env("XML_CATALOG_FILES", "").env("SGML_CATALOG_FILES", "");
    command.env_remove("SGML_SEARCH_PATH").args(arguments.split(' ')).current_dir(project.root());
    command
}

/// Whether it succeeded, and all that it printed.
fn outcome(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn run(project: &Project, arguments: &str) -> (bool, String) {
    outcome(&mut command(project, arguments))
}

fn silent() -> (bool, String) {
    (true, String::new())
}

#[test]
fn an_sgml_catalog_is_read_in_any_case_and_with_formal_identifiers() {
    let project = Project::new("<!DOCTYPE memo PUBLIC '-//Own//DTD Memo//EN'><memo>a</memo>");
    project.write("types/memo.dtd", OWN_DTD);
    for catalog in [
        "public '-//Own//DTD Memo//EN' types/memo.dtd",
        "Doctype memo types/memo.dtd",
        "PUBLIC '-//Own//DTD Memo//EN' '<OSFILE>types/memo.dtd'",
        "base '<osfile>types/' public '-//Own//DTD Memo//EN' '<OSFILE records=asis>memo.dtd'",
    ] {
        project.write("catalog", catalog);
        assert_eq!(run(&project, "check --strict --format short book.xml"), silent(), "{catalog}");
    }
    project.write("catalog", "The catalog of our public system is elsewhere.");
    project.write("book.xml", "<!doctype memo system '<OSFILE>types/memo.dtd'><memo>a</memo>");
    assert_eq!(run(&project, "check --strict --format short book.xml"), silent());
}

#[test]
fn the_sgml_search_path_is_searched_and_may_be_read() {
    let project = Project::new("<!doctype memo system 'memo.dtd'><memo>a</memo>");
    let elsewhere = Project::empty();
    elsewhere.write("memo.dtd", OWN_DTD);
    let mut check = command(&project, "check --strict --format short book.xml");
    assert!(!outcome(&mut check).0);
    assert_eq!(outcome(check.env("SGML_SEARCH_PATH", elsewhere.root())), silent());
}

#[test]
fn a_rewrite_prefix_is_made_absolute_first() {
    let project = Project::new("<!DOCTYPE memo SYSTEM 'http://example.org/memo.dtd'><memo/>");
    project.write("types/memo.dtd", "<!ELEMENT memo EMPTY>");
    for (catalog, prefix) in [("types/c.xml", "."), ("types/sub/c.xml", "..")] {
        let text = format!(
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'><rewriteSystem \
             systemIdStartString='http://example.org/' rewritePrefix='{prefix}'/></catalog>"
        );
        project.write(catalog, text);
        let arguments = format!("check --strict --format short --catalog {catalog} book.xml");
        assert_eq!(run(&project, &arguments), silent(), "{prefix}");
    }
}

#[test]
fn a_guessed_encoding_is_told_once_until_it_is_set() {
    let project = Project::new("");
    let encode = |text: &str| Encoding::from_label("windows-1251").unwrap().encode(text).unwrap();
    let para = "<para>Эта глава описывает установку — и только её.</para>";
    let main = format!("{SGML} [<!ENTITY b SYSTEM 'b.sgml'>]><article>{para}&b;</article>");
    project.write("a.sgml", encode(&main));
    project.write("b.sgml", encode(para));
    let (is_sound, report) = run(&project, "check --format short a.sgml");
    assert!(is_sound && report.lines().count() == 1, "{report}");
    assert!(report.contains("`encoding = \"windows-1251\"`"), "{report}");
    assert_eq!(run(&project, "expand a.sgml").1.matches(para).count(), 2);
    project.write("docbook-ls.toml", "encoding = 'windows-1251'");
    assert_eq!(run(&project, "check --format short a.sgml"), silent());
}

#[test]
fn a_stray_byte_in_sgml_is_a_warning_and_survives_fmt() {
    let project = Project::new("");
    let bytes = [SGML.as_bytes(), "><article><para>é\n".as_bytes(), b"\xE9</article>"].concat();
    project.write("a.sgml", &bytes);
    let (is_sound, report) = run(&project, "check --format short a.sgml");
    assert!(is_sound && report.contains("a.sgml:2:1: warning: byte 0xE9"), "{report}");
    assert!(!run(&project, "fmt a.sgml").0);
    assert_eq!(std::fs::read(project.path("a.sgml")).unwrap(), bytes);
}

#[test]
fn the_hooks_pass_over_what_is_not_documentation() {
    let project = Project::new(
        "<!DOCTYPE para $DOCTYPE><para>a & b</para>\n//- pom.xml\n<project/>\n\
         //- go.mod\nmodule example.org/m\n\ngo 1.22\n\
         //- fonts.xml\n<!DOCTYPE fonts SYSTEM 'fonts.dtd'><fonts/>",
    );
    let hooks = include_str!("../.pre-commit-hooks.yaml");
    let entries: Vec<_> =
        hooks.lines().filter_map(|line| line.strip_prefix("  entry: docbook-ls ")).collect();
    assert_eq!(entries.len(), 2);
    for entry in entries {
        assert_eq!(run(&project, &format!("{entry} pom.xml go.mod fonts.xml")), silent());
        assert!(!run(&project, &format!("{entry} pom.xml book.xml")).0);
    }
}

#[test]
fn annotations_have_paths_from_the_repository_s_root() {
    let project = Project::new("//- doc/a.xml\n<!DOCTYPE para $DOCTYPE><para>a & b</para>");
    let mut check = command(&project, "check --format github a.xml");
    let (_, report) = outcome(check.current_dir(project.path("doc")));
    assert!(report.starts_with("::error file=doc/a.xml,"), "{report}");
}

#[test]
fn fmt_keeps_hard_links() {
    let project = Project::new(MESSY);
    std::fs::hard_link(project.path("book.xml"), project.path("twin")).unwrap();
    assert_eq!(run(&project, "fmt book.xml"), silent());
    assert!(project.read("twin").contains("One two"));
    assert_eq!(project.read("twin"), project.read("book.xml"));
    assert_eq!(std::fs::read_dir(project.root()).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn fmt_keeps_the_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let project = Project::new(MESSY);
    let path = project.path("book.xml");
    // Only root can give a file away. For others, the owner to keep is their own.
    chown(&path, Some(4321), Some(4321)).ok();
    let owner = || path.metadata().map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    assert_eq!(run(&project, "fmt book.xml"), silent());
    assert!(project.read("book.xml").contains("One two"));
    assert_eq!(owner(), before);
}

#[cfg(unix)]
#[test]
fn a_home_behind_a_link_is_no_repository() {
    let disk = Project::empty();
    disk.write("home/.git/HEAD", "");
    disk.write("home/private", "text");
    let book = "<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM '../private'>]><a>&e;</a>";
    disk.write("home/book/a.xml", book);
    std::os::unix::fs::symlink(disk.path("home"), disk.path("link")).unwrap();
    for (home, file) in [("link", "home/book/a.xml"), ("home", "link/book/a.xml")] {
        let mut check = command(&disk, "check --format short");
        check.arg(disk.path(file)).env("HOME", disk.path(home));
        let (_, report) = outcome(check.current_dir(disk.path("home/book")));
        assert!(report.contains("[forbidden-file]"), "{home}: {report}");
    }
}
