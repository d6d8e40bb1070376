use serde_json::{Value, json};
use test_client::{Client, Project, apply_edits};

use crate::{BOOK, NONE};

fn item(list: &Value, label: &str) -> Value {
    list["items"]
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["label"] == label)
        .expect(label)
        .clone()
}

#[test]
fn completion_gives_snippets_only_to_clients_that_take_them() {
    let project = Project::new(BOOK);
    for (snippets, expected) in [(true, "xref linkend=\"${1}\"/>"), (false, "xref linkend=\"\"/>")]
    {
        let completion =
            json!({ "completion": { "completionItem": { "snippetSupport": snippets } } });
        let mut client =
            Client::start_with(&project, json!({ "capabilities": { "textDocument": completion } }));
        client.open("one.xml");
        client.replace("one.xml", "See", "<xr See");
        let xref = item(&client.at("completion", "one.xml", "<xr$0", json!({})), "xref");
        assert_eq!(
            (xref["textEdit"]["newText"].as_str(), xref["insertTextFormat"] == 2),
            (Some(expected), snippets)
        );
        assert!(
            apply_edits(client.text("one.xml"), &json!([xref["textEdit"]]))
                .contains(&format!("😀 <{expected} See"))
        );
        assert_eq!(
            item(&client.at("completion", "one.xml", "linkend=\"t$0", json!({})), "two")["detail"],
            "Two (chapter)"
        );
    }
}

#[test]
fn navigation_crosses_files() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    let target = &client.at("definition", "one.xml", "\"t$0wo", json!({}))[0];
    assert_eq!(
        (&target["uri"], &target["range"]["start"]["character"]),
        (&json!(project.uri("parts/two.xml")), &json!(13))
    );
    let hover = client.at("hover", "one.xml", "&pro$0", json!({}));
    assert_eq!(
        hover["contents"],
        json!({ "kind": "plaintext", "value": "Kiln\n\nDeclared at book.xml:2" })
    );
    for (declaration, count) in [(true, 3), (false, 2)] {
        let found = client.at(
            "references",
            "one.xml",
            "&pro$0",
            json!({ "context": { "includeDeclaration": declaration } }),
        );
        assert_eq!(found.as_array().unwrap().len(), count);
    }
    assert_eq!(client.at("documentHighlight", "one.xml", "id=\"$0", json!({}))[0]["kind"], 3);
}

#[test]
fn rename_reads_closed_files_afresh_in_their_own_encoding() {
    let project = Project::new(BOOK);
    let mut client = Client::start_with(
        &project,
        json!({ "capabilities": { "workspace": { "workspaceEdit": { "documentChanges": true } } } }),
    );
    client.open("one.xml");
    assert_eq!(client.at("prepareRename", "one.xml", "\"t$0wo", json!({}))["end"]["character"], 32);
    let two =
        format!("<?xml encoding='ISO-8859-1'?>\r\n<!-- été -->{}", project.read("parts/two.xml"));
    project.write("parts/two.xml", two.chars().map(|c| c as u8).collect::<Vec<_>>());
    let changes =
        client.at("rename", "one.xml", "\"t$0wo", json!({ "newName": "deux" }))["documentChanges"]
            .take();
    assert_eq!(changes.as_array().unwrap().len(), 2);
    for (name, text, version) in
        [("one.xml", client.text("one.xml"), json!(1)), ("parts/two.xml", &two, json!(null))]
    {
        let change = changes
            .as_array()
            .unwrap()
            .iter()
            .find(|change| change["textDocument"]["uri"] == project.uri(name))
            .unwrap();
        assert_eq!(change["textDocument"]["version"], version);
        assert_eq!(apply_edits(text, &change["edits"]), text.replace("\"two\"", "\"deux\""));
    }
    let mut params = client.place("one.xml", "\"t$0wo");
    params["newName"] = "one".into();
    assert_eq!(
        client.try_request("textDocument/rename", params).unwrap_err()["message"],
        "`one` is taken, at one.xml:1."
    );
}

#[test]
fn tags_close_and_are_edited_together() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    client.replace("one.xml", "See", "<quote>");
    let closing = client.request("docbook/closeTag", client.place("one.xml", "<quote>$0"));
    assert_eq!(closing, json!({ "text": "</quote>", "snippet": "$0</quote>", "keepCursor": true }));
    let options = json!({ "ch": ">", "options": { "tabSize": 2, "insertSpaces": true } });
    let edits = client.at("onTypeFormatting", "one.xml", "<quote>$0", options);
    client.open_with("one.xml", &apply_edits(client.text("one.xml"), &edits));
    assert_eq!(client.codes("one.xml"), NONE);
    let ranges = client.at("linkedEditingRange", "one.xml", "<chap$0", json!({}))["ranges"].take();
    assert_eq!(
        (&ranges[0]["start"]["line"], &ranges[1]["start"]),
        (&json!(0), &json!({ "line": 2, "character": 2 }))
    );
}
