//! While files are edited, saved and closed, each open one has what a fresh start would give it.

use std::collections::BTreeMap;

use docbook_ls_book::Workspace;
use docbook_ls_book::fixture::Fixture;
use markup::Code;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::reference::{equals_reference, holds_for};
use crate::{DB, XI, verdict};

const PUBLIC_ID: &str = "PUBLIC '-//OASIS//DTD DocBook XML V4.5//EN' 'docbookx.dtd'";

fn document(root: &str, subset: &str, content: &str) -> String {
    let start = format!("<{root} id='{root}' {XI}>");
    format!("<!DOCTYPE {root} {PUBLIC_ID} [{subset}]>{start}<title>T</title>{content}</{root}>")
}

/// Each file, and the texts that it may have. Each may include the next.
fn versions() -> Vec<(&'static str, Vec<String>)> {
    let article = "<article><title>T</title><para/></article>";
    let include = "<xi:include href='../inner/inner.xml'/>";
    let declaration = "<!ENTITY text SYSTEM 'text.xml'><!ENTITY % names SYSTEM 'names.ent'>%names;";
    let inner = ["article", "chapter"].map(|root| {
        [
            document(root, "", "<para/>"),
            document(root, "", "<para><xref linkend='book'/></para>"),
            document(root, declaration, "<para/>&text;"),
        ]
    });
    let text = ["", "<xref linkend='book'/>", "<xref linkend='article'/>", "&name;", "<wrong/>"];
    vec![
        ("outer/book.xml", vec![document("book", "", article), document("book", "", include)]),
        ("inner/inner.xml", inner.concat()),
        ("inner/text.xml", text.map(|content| format!("<para>{content}</para>")).to_vec()),
        ("inner/names.ent", vec!["<!ENTITY name 'n'>".into(), "<!ENTITY other '<'>".into()]),
    ]
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Type,
    ChangeOnDisk,
    Delete,
    Close,
}

fn diagnostics_in(workspace: &Workspace, name: &str) -> Vec<String> {
    let file = workspace.file_id(&Fixture::path(name));
    let all = workspace.book(file).expect("the file is open").diagnostics();
    // A fresh start does not seek the distant book of an article that has no links out, and only
    // a main file's entities are ever unused.
    let own = all.iter().filter(|it| it.location.file == file && it.code != Code::UnusedEntity);
    own.map(verdict).collect()
}

#[test]
fn a_new_file_is_judged_at_every_keystroke_as_if_it_were_opened_then() {
    let doctype = |root: &str| format!("<!DOCTYPE {root} {PUBLIC_ID}>");
    let link = "<para><xref linkend='other'/></para>";
    // Each is what stands before the typing, what is typed, and what stands after it.
    let cases = [
        (doctype("chapter"), format!("<chapter><title>T</title>{link}</chapter>"), String::new()),
        (doctype("refentry"), "<refentry>".into(), format!("<refsect1>{link}</refsect1>")),
        (String::new(), doctype("chapter"), format!("<chapter>{link}</chapter>")),
        (String::new(), doctype("chapter"), format!("<chapter {DB} version='5.0'/>")),
        (String::new(), format!("<section {DB} version='5.0'>{link}"), String::new()),
        ("<refentry ".into(), format!("{DB} version='5.0'"), format!(">{link}</refentry>")),
        (String::new(), "<project><name/>".into(), "</project>".into()),
    ];
    for (before, typed, after) in cases {
        let mut fixture = Fixture::new(&format!("//- new.xml\n{before}{after}"));
        for length in (0..=typed.len()).chain((0..typed.len()).rev()) {
            let text = [&before, &typed[..length], &after].concat();
            fixture.disk.write(Fixture::path("new.xml"), text.clone());
            fixture.edit(fixture.file, text.clone());
            equals_reference(&fixture, "new.xml", &text);
        }
    }
}

#[test]
fn a_file_of_entities_joins_a_part_that_becomes_a_document() {
    let whole = document("article", "<!ENTITY % names SYSTEM 'names.ent'>%names;", "<para/>");
    let part = whole.replace("<!DOCTYPE", "<!-- <!DOCTYPE").replace("]>", "]> -->");
    let mut fixture =
        Fixture::new(&format!("//- names.ent\n<!ENTITY name 'n'>\n//- article.xml\n{part}"));
    let article = fixture.file_id("article.xml");
    fixture.edit(article, part);
    assert_eq!(fixture.book().main_file(), fixture.file);
    fixture.edit(article, whole);
    assert_eq!(fixture.book().main_file(), article);
}

#[test]
fn open_files_follow_the_files_that_include_them() {
    let files = versions();
    let step = prop_oneof![
        3 => Just(Step::Type),
        2 => Just(Step::ChangeOnDisk),
        1 => Just(Step::Delete),
        1 => Just(Step::Close),
    ];
    let steps = prop::collection::vec((step, any::<Index>(), any::<Index>()), 1..10);
    holds_for(60, steps, |steps| {
        let first = files.iter().map(|(name, texts)| format!("//- {name}\n{}\n", texts[0]));
        let Fixture { mut workspace, disk, file, .. } = Fixture::new(&first.collect::<String>());
        workspace.close(file);
        let mut buffers = BTreeMap::new();
        let mut history = String::new();
        for (step, file, text) in steps {
            let (name, texts) = file.get(&files);
            let text = text.get(texts);
            let file = workspace.file_id(&Fixture::path(name));
            history += &format!("{step:?} {name} {text}\n");
            match step {
                Step::Type => {
                    buffers.insert(*name, text);
                    workspace.set_text(file, text.clone());
                }
                Step::ChangeOnDisk => {
                    disk.write(Fixture::path(name), text.clone());
                    workspace.reload(file);
                }
                Step::Delete => {
                    disk.remove(Fixture::path(name));
                    workspace.reload(file);
                }
                Step::Close => {
                    buffers.remove(name);
                    workspace.close(file);
                }
            }
            workspace.update();
            let mut fresh = Workspace::new(disk.clone(), workspace.options().clone());
            for (name, &text) in &buffers {
                fresh.set_text(fresh.file_id(&Fixture::path(name)), text.clone());
            }
            fresh.update();
            for name in buffers.keys() {
                let expected = diagnostics_in(&fresh, name);
                prop_assert_eq!(
                    diagnostics_in(&workspace, name),
                    expected,
                    "{}\n{}",
                    name,
                    history
                );
            }
        }
        Ok(())
    });
}
