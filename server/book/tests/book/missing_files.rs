//! A checkout is not a build: the steps by which a missing file is sought, and what is in doubt
//! without it.

use docbook_ls_book::fixture::Fixture;
use expect_test::expect;

use crate::{DB, article, check, clean, gives, gives_strictly, verdicts};

const NAMES: &str = "<!ENTITY % names SYSTEM 'names.ent'>%names;";
const HOUSE: &str =
    "<!DOCTYPE article PUBLIC '-//House//DTD DocBook XML V4.2-Based V1//EN' 'house.dtd'>\n";

fn with_names(files: &str) -> String {
    format!("{}\n{files}", article(NAMES, "<para>&tea;</para>"))
}

fn including(href: &str, files: &str) -> String {
    format!("{}\n{files}", article("", &format!("<xi:include href='{href}'/>")))
}

#[test]
fn a_catalog_entry_that_leads_nowhere_gives_way() {
    clean(&with_names(
        "//- catalog\nSYSTEM names.ent gone.ent\nSYSTEM names.ent lib/n.ent\n//- lib/n.ent\n<!ENTITY tea 'T'>",
    ));
    clean(&format!("{}\n//- catalog\nSYSTEM names.ent /dev/null", article(NAMES, "<para/>")));
}

#[test]
fn a_template_stands_in() {
    let text = with_names("//- names.ent.cmake\n<!ENTITY tea '@TEA@'>");
    check(
        &text,
        expect![[r#"
        book.xml:1:1 hint stand-in: `names.ent.cmake` stands in for `names.ent`; to say so, list it in the `generated` setting
    "#]],
    );
    assert!(Fixture::new(&text).book().expand().contains("<para>@TEA@</para>"));
    clean(&format!("{text}\n//- docbook-ls.toml\ngenerated = 'names.ent'"));
    gives_strictly(&text, &["error missing-file", "warning undefined-entity"]);
    gives(&with_names("//- names.ent.in\n{% if tea %}\n<!ENTITY tea 'T'>"), &["hint stand-in"]);
    gives(
        &with_names("//- names.ent.in\n<!ENTITY tea 'T'>\n<!ENTTY a 'b'>"),
        &["hint stand-in", "warning malformed-declaration"],
    );
}

#[test]
fn the_nearest_file_of_the_name_stands_in_but_never_another_languages() {
    let files = |own: &str| {
        format!(
            "//- de/doc/book.xml\n{}{own}//- fr/names.ent\n<!ENTITY tea 'Thé'>\n//- a/b/names.ent\n<!ENTITY tea 'Tea'>",
            with_names("")
        )
    };
    let text_of = |text: &str| Fixture::new(text).book().root().unwrap().text_content();
    assert_eq!(text_of(&files("//- de/lib/names.ent\n<!ENTITY tea 'Tee'>\n")), "T\nTee");
    assert_eq!(text_of(&files("")), "T\nTea");
    check(
        &files(""),
        expect![[r#"
        de/doc/book.xml:1:1 hint stand-in: `names.ent` is taken from `a/b/`; to say so, add that to the `path` setting
    "#]],
    );
    clean(&format!("{}\n//- docbook-ls.toml\npath = 'a/b'", files("")));
    let on_path =
        Fixture::with_options(&files(""), |options| options.path = vec![Fixture::path("fr")]);
    assert_eq!(on_path.diagnostics(), "");
}

#[test]
fn a_chapter_is_never_taken_from_elsewhere() {
    gives(
        &including("one.xml", "//- old/one.xml\n<para/>"),
        &["error missing-file", "warning missing-element"],
    );
}

#[test]
fn a_stand_in_comes_and_goes_with_the_disk() {
    let mut fixture = Fixture::new(&with_names(""));
    assert_eq!(verdicts(&fixture), ["warning schema-not-installed", "hint unchecked-names"]);
    fixture.disk.write(Fixture::path("lib/names.ent"), "<!ENTITY tea 'T'>");
    fixture.workspace.reload(fixture.file_id("lib/names.ent"));
    fixture.workspace.update();
    assert_eq!(verdicts(&fixture), ["hint stand-in"]);
    fixture.disk.write(Fixture::path("names.ent"), "<!ENTITY tea 'T'>");
    fixture.sync();
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn each_sign_of_a_build_makes_a_missing_file_a_hint() {
    for (href, sign) in [
        ("out/api.xml", "//- .gitignore\n/out/"),
        ("api.xml", "//- Makefile\napi.xml: api.c"),
        ("api.xml", "//- meson.build\ncustom_target(output: 'api.xml')"),
        ("xml/api.xml", "//- tea-sections.txt\n"),
        ("doc-org.example.Kettle.xml", ""),
        ("Common_Content/Legal.xml", "//- publican.cfg\n"),
    ] {
        gives(&including(href, sign), &["hint not-built"]);
    }
    clean(&including("out/api.xml", "//- docbook-ls.toml\ngenerated = ['out/*.xml']"));
    for no_sign in ["//- .gitignore\n*.xml\n!api.xml", "//- Makefile\nSRCS = api.xml", ""] {
        gives(&including("api.xml", no_sign), &["error missing-file", "warning missing-element"]);
    }
}

#[test]
fn a_misspelt_file_is_one_error() {
    let misspelt = article(
        "<!ENTITY % names SYSTEM 'nmaes.ent'>%names;<!ENTITY a SYSTEM 'a.txt'>",
        "<para>&a;&a;</para>",
    );
    check(
        &format!("{misspelt}\n//- names.ent\n"),
        expect![[r#"
        book.xml:1:157 error missing-file: the file `nmaes.ent` does not exist; did you mean `names.ent`?
        book.xml:3:7 error missing-file: the file `a.txt` does not exist
    "#]],
    );
}

#[test]
fn without_its_dtd_a_book_is_checked_against_the_nearest_docbook() {
    let text = format!(
        "{HOUSE}<article><title>&Ctrl; &Shift; &Shift;</title>\n<para>&Shfit;<package/></para></article>"
    );
    check(
        &text,
        expect![[r#"
        book.xml:1:1 warning schema-not-installed: `house.dtd` is not installed, and may belong to another package; name its catalog in `catalogs`, or its folder in `path`. Until then, this is checked as DocBook XML 4.2, with warnings only
        book.xml:2:17 hint unchecked-names: 2 entities, such as `Ctrl`, are not checked; `house.dtd`, which is not installed, may supply them
        book.xml:3:7 warning undefined-entity: the entity `Shfit` is not declared; did you mean `Shift`?
        book.xml:3:14 warning unknown-element: `<package>` is not an element of DocBook XML 4.2; `house.dtd`, which is not installed, may declare it
    "#]],
    );
    gives_strictly(&format!("{HOUSE}<article/>"), &["error missing-file"]);
    let model = format!(
        "<?xml-model href='house.rnc'?><article {DB} version='5.0'><title/><bogus/></article>"
    );
    gives(&model, &["warning schema-not-installed", "warning unknown-element"]);
}

#[test]
fn a_missing_file_of_entities_or_of_text_excuses_no_other_mistake() {
    let content = "<para>&tea;<bogus/><xref linkend='nowhere'/></para><screen>&script;</screen>";
    let text = article(&format!("{NAMES}<!ENTITY script SYSTEM 'a.script'>"), content)
        + "\n//- .gitignore\n*.ent\n*.script";
    gives(
        &text,
        &["hint not-built", "hint unchecked-names", "error unknown-element", "error dangling-link"],
    );
}

#[test]
fn the_ids_of_a_missing_file_share_a_note_but_for_slips() {
    let links: String = ["kettel", "pot", "cup", "spoon", "saucer"]
        .map(|id| format!("<xref linkend='{id}'/>"))
        .concat();
    let text =
        article("", &format!("<para id='kettle'>{links}</para><xi:include href='api.xml'/>"));
    check(
        &text,
        expect![[r#"
        book.xml:3:34 warning dangling-link: no element has the id `kettel`; did you mean `kettle`?
        book.xml:3:58 warning unchecked-names: 4 ids, such as `pot`, are not checked; the missing `api.xml` may supply them
        book.xml:3:157 error missing-file: the file `api.xml` does not exist
    "#]],
    );
    gives(
        &format!("{text}\n//- .gitignore\napi.xml"),
        &["warning dangling-link", "hint unchecked-names", "hint not-built"],
    );
}

#[test]
fn an_entity_that_a_build_injects_is_used() {
    let text = article("", "<para role='&tea;'>&tea;</para>")
        + "\n//- config.xml.in\n<!ENTITY leaf 'green'><!ENTITY tea '&leaf; tea'>";
    check(
        &text,
        expect![[r#"
        book.xml:3:13 hint stand-in: entities that are not declared, such as `tea`, are taken from `config.xml.in`; to say so, use the `entities` setting
    "#]],
    );
    assert!(
        Fixture::new(&text).book().expand().contains("<para role=\"green tea\">green tea</para>")
    );
    clean(&format!("{text}\n//- docbook-ls.toml\nentities = 'config.xml.in'"));
    gives_strictly(&text, &["error undefined-entity", "error undefined-entity"]);
    let mut fixture = Fixture::new(&text);
    fixture.edit(fixture.file_id("config.xml.in"), "<!ENTITY coffee ''>");
    assert_eq!(verdicts(&fixture), ["error undefined-entity", "error undefined-entity"]);
}

#[test]
fn the_configuration_injects_values_and_switches() {
    let text =
        with_names("//- names.ent\n<![%hot;[<!ENTITY tea '&leaf;'>]]>\n//- docbook-ls.toml\n");
    clean(&format!("{text}[entities]\nleaf = 'green'\n'%hot' = 'INCLUDE'"));
    clean(&format!(
        "{text}entities = ['more.ent', {{ leaf = 'green' }}]\n//- more.ent\n<!ENTITY % hot 'INCLUDE'>"
    ));
}

#[test]
fn a_document_that_forgets_to_load_an_entity_file_has_an_error() {
    let other = with_names("//- names.ent\n<!ENTITY tea 'T'>");
    check(
        &format!("{}\n//- other.xml\n{other}", article("", "<para>&tea;</para>")),
        expect![[r#"
        book.xml:3:7 error undefined-entity: the entity `tea` is not declared; this document does not load `names.ent`, which has it
    "#]],
    );
}

#[test]
fn images_are_found_by_name_or_built_from_drawings() {
    let with = |files: &str| {
        article(
            "",
            "<mediaobject><imageobject><imagedata fileref='pics/lid.png'/></imageobject></mediaobject>",
        ) + "\n"
            + files
    };
    gives(&with("//- art/png/lid.png\n"), &["hint stand-in"]);
    clean(&with("//- art/png/lid.png\n\n//- docbook-ls.toml\nimages = 'art/png'"));
    gives(&with("//- art/lid.dia\n"), &["hint not-built"]);
    gives(&with("//- fr/lid.png\n"), &["warning missing-image"]);
}

#[test]
fn no_setting_or_stand_in_reaches_outside_the_project() {
    let outside = "//- /outside/names.ent\n<!ENTITY tea 'secret'>\n//- /outside/names.ent.in\n<!ENTITY tea 'secret'>\n//- docbook-ls.toml\n";
    for setting in [
        "path = '../outside'",
        "entities = '../outside/names.ent'",
        "entities = '/outside/names.ent.in'",
    ] {
        let fixture = Fixture::new(&with_names(&format!("{outside}{setting}")));
        assert!(!fixture.book().expand().contains("secret"), "{setting}");
    }
    let by_template = article("<!ENTITY % n SYSTEM '../outside/n.ent'>%n;", "<para>&tea;</para>")
        + "\n//- /outside/n.ent.in\n<!ENTITY tea 'secret'>";
    assert!(!Fixture::new(&by_template).book().expand().contains("secret"));
}

#[test]
fn no_error_rests_on_one_of_two_equally_near_dtds() {
    let book = "//- doc/book.xml\n<!DOCTYPE book SYSTEM 'house.dtd'><book><para/></book>\n//- a/house.dtd\n<!ELEMENT book EMPTY>";
    gives(book, &["hint stand-in", "error unknown-element"]);
    let rival = format!("{book}\n//- b/house.dtd\n<!ELEMENT book (para)><!ELEMENT para EMPTY>");
    gives(&rival, &["hint stand-in", "warning unknown-element"]);
}

#[test]
fn a_template_may_declare_entities_in_a_loop() {
    let main = article("<!ENTITY % v SYSTEM 'v.ent'>%v;", "<para>&v;</para>");
    let template = "{% for k in all %}\n<!ENTITY {{ k }} 'x'>\n{% endfor %}";
    gives(&format!("{main}\n//- v.ent.j2\n{template}"), &["hint stand-in", "hint unchecked-names"]);
}

#[test]
fn placeholders_are_no_faults() {
    let main = article("<!ENTITY c SYSTEM 'c.xml'>", "<para><xref linkend='later'/></para>&c;");
    let template = "<sect1 id='@ID@'><title>T</title><para/>@MORE@</sect1>";
    gives(
        &format!("{main}\n//- c.xml.in\n{template}"),
        &["warning dangling-link", "hint stand-in"],
    );
}

#[test]
fn an_unclosed_tag_is_an_error_whatever_the_schema() {
    let article = |content: &str| {
        format!(
            "<!DOCTYPE article SYSTEM 'house.dtd'><article><title/><para>{content}</para></article>"
        )
    };
    gives(&article("<kbd>x</kbd>"), &["warning schema-not-installed", "warning unknown-element"]);
    gives(&article("<kbd>x"), &["warning schema-not-installed", "error unclosed-element"]);
    gives(
        &article("<emphasys>x</emphasis>"),
        &["warning schema-not-installed", "error mismatched-end-tag"],
    );
}

#[test]
fn a_main_file_may_be_a_template() {
    let main = article("<!ENTITY c SYSTEM 'c.xml'>", "&c;");
    gives(
        &format!("//- c.xml\n<para><xref linkend='none'/></para>\n//- book.xml.in\n{main}"),
        &["error dangling-link"],
    );
}

#[test]
fn a_file_on_the_search_path_finds_its_main_file() {
    let main = article("<!ENTITY c SYSTEM 'c.xml'>", "&c;");
    let part = "//- shared/c.xml\n<para><xref linkend='none'/></para>";
    gives(
        &format!("{part}\n//- doc/book.xml\n{main}\n//- docbook-ls.toml\npath = 'shared'"),
        &["error dangling-link"],
    );
}

#[test]
fn an_anchored_pattern_covers_one_file() {
    let main = article("", "<para/><xi:include href='v.xml'/><xi:include href='sub/v.xml'/>");
    gives(&format!("{main}\n//- docbook-ls.toml\ngenerated = '/v.xml'"), &["error missing-file"]);
}

#[test]
fn a_misspelt_namespace_does_not_pass_for_other_xml() {
    for uri in [
        "https://docbook.org/ns/docbook",
        "http://docbook.org/ns/docbook/",
        "http://docbook.org/ns/dobook",
    ] {
        gives(&format!("<book xmlns='{uri}' version='5.0'/>"), &["error namespace"]);
    }
}

#[test]
fn a_strict_check_ignores_the_projects_severities() {
    let main = article("", "<para><bogus/></para>");
    let project = format!("{main}\n//- docbook-ls.toml\n[checks]\nunknown-element = 'off'");
    gives(&project, &[]);
    gives_strictly(&project, &["error unknown-element"]);
}

#[test]
fn a_name_with_a_placeholder_is_left_to_the_build() {
    let main = article("", "<para/><xi:include href='@srcdir@/a.xml'/>");
    gives(&format!("//- book.xml.in\n{main}"), &["hint not-built"]);
}
