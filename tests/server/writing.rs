use serde_json::{Value, json};
use test_client::{Client, Project, apply_edits};

use crate::{BOOK, NONE};

/// A client that takes code actions with edits, and perhaps new files in them.
fn start(project: &Project, creates_files: bool) -> Client<'_> {
    let operations: &[&str] = if creates_files { &["create"] } else { &[] };
    let capabilities = json!({
        "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } },
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": creates_files, "resourceOperations": operations } },
    });
    Client::start_with(project, json!({ "capabilities": capabilities }))
}

fn cursor(client: &Client<'_>, name: &str, place: &str) -> Value {
    let position = &client.place(name, place)["position"];
    json!({ "start": position, "end": position })
}

#[track_caller]
fn action(client: &mut Client<'_>, name: &str, place: &str, title: &str) -> Value {
    let more = json!({ "range": cursor(client, name, place), "context": { "diagnostics": client.diagnostics(name) } });
    let actions = client.on("codeAction", name, more);
    let found = actions.as_array().unwrap().iter().find(|action| action["title"] == title);
    found.unwrap_or_else(|| panic!("no {title:?} in {actions:#}")).clone()
}

fn run(client: &mut Client<'_>, command: &Value) -> Result<Value, Value> {
    client.execute(command["command"].as_str().unwrap(), command["arguments"].clone())
}

/// Makes the `changes` of a workspace edit in one open file.
fn apply(client: &mut Client<'_>, name: &str, edit: &Value) {
    let text = apply_edits(client.text(name), &edit["changes"][client.project.uri(name)]);
    client.edit(name, 0..client.text(name).len(), &text);
}

#[test]
fn a_quick_fix_clears_its_diagnostic() {
    let project = Project::new(BOOK);
    let mut client = start(&project, false);
    client.open("one.xml");
    client.replace("one.xml", "\"two\"", "\"twoo\"");
    let fix = action(&mut client, "one.xml", "tw$0oo", "Change to two");
    assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
    assert_eq!(fix["diagnostics"][0]["code"], "dangling-link");
    apply(&mut client, "one.xml", &fix["edit"]);
    assert_eq!(
        (client.text("one.xml").to_owned(), client.codes("one.xml")),
        (project.read("one.xml"), vec![])
    );
}

#[test]
fn a_client_with_only_commands_gets_the_same_edit() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    client.replace("one.xml", "See", "A & B");
    let command = action(&mut client, "one.xml", "A $0&", "Write & as &amp;");
    let edit = run(&mut client, &command).unwrap();
    apply(&mut client, "one.xml", &edit);
    assert!(client.text("one.xml").contains("😀 A &amp; B"));
    assert_eq!(run(&mut client, &command).unwrap_err()["code"], -32803);
}

#[test]
fn a_new_file_is_made_by_the_client_or_else_by_a_command() {
    let project = Project::new(
        "<!DOCTYPE book $DOCTYPE>\n<book><chapter><title>Use</title><para>é</para></chapter></book>",
    );
    let section = "<chapter><title>Use</title><para>é</para></chapter>\n";
    let title = "Extract <chapter> to use.xml";
    let mut client = start(&project, true);
    client.open("book.xml");
    let changes = &action(&mut client, "book.xml", "U$0se", title)["edit"]["documentChanges"];
    assert_eq!(changes[0], json!({ "kind": "create", "uri": project.uri("use.xml") }));
    assert_eq!(apply_edits("", &changes[1]["edits"]), section);
    assert!(
        apply_edits(client.text("book.xml"), &changes[2]["edits"]).ends_with("<book>&use;</book>")
    );

    let mut client = start(&project, false);
    client.open("book.xml");
    let extract = action(&mut client, "book.xml", "U$0se", title);
    run(&mut client, &extract["command"]).unwrap();
    let asked = client.wait_for("workspace/applyEdit");
    apply(&mut client, "book.xml", &asked["edit"]);
    assert!(client.text("book.xml").ends_with("<book>&use;</book>"));
    assert_eq!((project.read("use.xml").as_str(), client.codes("book.xml")), (section, vec![]));
}

#[test]
fn wrapping_lists_its_choices_and_then_applies_one() {
    let project = Project::new(BOOK);
    let mut client = start(&project, false);
    client.open("one.xml");
    let mut argument =
        json!({ "uri": project.uri("one.xml"), "range": cursor(&client, "one.xml", "S$0ee") });
    let choices = client.execute("docbook.wrap", json!([argument])).unwrap();
    assert!(choices.as_array().unwrap().contains(&json!("acronym")));
    argument["element"] = json!("chapter");
    assert_eq!(client.execute("docbook.wrap", json!([argument])).unwrap_err()["code"], -32803);
    argument["element"] = json!("acronym");
    client.execute("docbook.wrap", json!([argument])).unwrap();
    let asked = client.wait_for("workspace/applyEdit");
    apply(&mut client, "one.xml", &asked["edit"]);
    argument = json!({ "uri": project.uri("one.xml"), "range": cursor(&client, "one.xml", "S$0ee"), "element": "quote" });
    client.execute("docbook.changeElement", json!([argument])).unwrap();
    let asked = client.wait_for("workspace/applyEdit");
    apply(&mut client, "one.xml", &asked["edit"]);
    assert!(client.text("one.xml").contains("😀 <quote>See</quote> <xref"));
}

#[test]
fn an_empty_file_is_offered_templates() {
    let project = Project::new("//- new.xml\n");
    let mut client = start(&project, false);
    client.open("new.xml");
    let items = client.at("completion", "new.xml", "$0", json!({}));
    assert!(
        items["items"]
            .as_array()
            .unwrap()
            .iter()
            .any(|item| item["label"] == "New: Book (DocBook 5)")
    );
    let template = action(&mut client, "new.xml", "$0", "New: HOWTO (DocBook XML 4.5)");
    apply(&mut client, "new.xml", &template["edit"]);
    assert!(client.text("new.xml").contains("<revhistory>"));
    assert_eq!(client.codes("new.xml"), NONE);
}

#[test]
fn formatting_keeps_line_ends_and_refuses_broken_text() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open_with(
        "one.xml",
        "<chapter id='one'>\r\n<title>😀  One</title>\r\n<para>a\r\nb</para></chapter>\r\n",
    );
    let options = json!({ "tabSize": 8, "insertSpaces": true });
    let edits = client.on("formatting", "one.xml", json!({ "options": options }));
    let expected =
        "<chapter id='one'>\r\n  <title>😀 One</title>\r\n  <para>a b</para>\r\n</chapter>\r\n";
    assert_eq!(apply_edits(client.text("one.xml"), &edits), expected);
    let edits = client.on(
        "rangeFormatting",
        "one.xml",
        json!({ "options": options, "range": cursor(&client, "one.xml", "One") }),
    );
    assert!(
        apply_edits(client.text("one.xml"), &edits)
            .contains("\r\n  <title>😀 One</title>\r\n<para>a\r\nb")
    );
    client.replace("one.xml", "</para>", "");
    let params = json!({ "textDocument": { "uri": project.uri("one.xml") }, "options": options });
    assert!(
        client.try_request("textDocument/formatting", params).unwrap_err()["message"]
            .as_str()
            .unwrap()
            .contains("line 3")
    );
}

#[test]
fn renaming_a_file_updates_a_book_that_is_not_open() {
    let project = Project::new(&BOOK.replace("Back to", "<inlinegraphic fileref='images/a.png'/>"));
    project.write("parts/images/a.png", "");
    let mut client = Client::start(&project);
    let cases = [
        ("one.xml", "parts/first.xml", "book.xml", "SYSTEM \"parts/first.xml\""),
        ("parts", "text", "book.xml", "SYSTEM \"text/two.xml\""),
        ("parts/images/a.png", "parts/b.png", "parts/two.xml", "fileref='b.png'"),
    ];
    for (old, new, holder, expected) in cases {
        let files =
            json!({ "files": [{ "oldUri": project.uri(old), "newUri": project.uri(new) }] });
        let edit = client.request("workspace/willRenameFiles", files);
        assert!(
            apply_edits(&project.read(holder), &edit["changes"][project.uri(holder)])
                .contains(expected),
            "{edit}"
        );
    }
}

#[test]
fn a_misspelt_word_is_corrected_or_added_to_the_list() {
    let project = Project::new(
        "<!DOCTYPE para $DOCTYPE><para>wrod kiln glaze</para>\n\
        //- docbook-ls.toml\n[proofread]\nspelling = true\ndictionaries = 'dict'\n\
        //- dict/en_US.aff\nSET UTF-8\n//- dict/en_US.dic\n1\nword",
    );
    let mut client = start(&project, false);
    client.open("book.xml");
    client.wait_for_codes("book.xml", &["spelling"; 3]);
    let correction = action(&mut client, "book.xml", "wr$0od", "Change to word");
    apply(&mut client, "book.xml", &correction["edit"]);
    client.wait_for_codes("book.xml", &["spelling"; 2]);
    for (word, left) in [("kiln", &["spelling"][..]), ("glaze", &[])] {
        let addition =
            action(&mut client, "book.xml", word, &format!("Add {word} to the word list"));
        run(&mut client, &addition["command"]).unwrap();
        client.wait_for_codes("book.xml", left);
    }
    assert_eq!(project.read("docbook-ls.words"), "glaze\nkiln\n");
}

#[test]
fn a_table_of_any_size_is_inserted_by_a_command() {
    let project = Project::new(BOOK);
    let mut client = start(&project, false);
    client.open("one.xml");
    let range = cursor(&client, "one.xml", "S$0ee");
    let mut argument = json!({ "uri": project.uri("one.xml"), "range": range, "rows": 3 });
    assert!(client.execute("docbook.insertTable", json!([argument])).is_err());
    argument["columns"] = json!(5);
    client.execute("docbook.insertTable", json!([argument])).unwrap();
    let asked = client.wait_for("workspace/applyEdit");
    apply(&mut client, "one.xml", &asked["edit"]);
    assert_eq!(client.text("one.xml").matches("<entry>").count(), 20);
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn only_a_client_that_shows_disabled_actions_gets_them() {
    let project = Project::new("<!DOCTYPE article $DOCTYPE><article><title>Use</title></article>");
    let reason = |disabled_support: bool| {
        let literals = json!({ "codeActionKind": { "valueSet": [] } });
        let support =
            json!({ "codeActionLiteralSupport": literals, "disabledSupport": disabled_support });
        let capabilities = json!({ "textDocument": { "codeAction": support } });
        let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
        client.open("book.xml");
        let context = json!({ "diagnostics": [], "only": ["refactor.extract"] });
        let more = json!({ "range": cursor(&client, "book.xml", "U$0se"), "context": context });
        client.on("codeAction", "book.xml", more)[0]["disabled"]["reason"].clone()
    };
    assert_eq!(reason(true), "It is at the top of its file already.");
    assert_eq!(reason(false), Value::Null);
}
