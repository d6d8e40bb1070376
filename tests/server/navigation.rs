use serde_json::json;
use test_client::{Client, Project};

use crate::BOOK;

#[test]
fn symbols_are_numbered_and_found_in_closed_files() {
    let project = Project::new(BOOK);
    for nested in [true, false] {
        let symbols = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": nested } });
        let mut client =
            Client::start_with(&project, json!({ "capabilities": { "textDocument": symbols } }));
        client.open("parts/two.xml");
        let chapter = client.on("documentSymbol", "parts/two.xml", json!({}))[0].take();
        assert_eq!(
            (&chapter["name"], chapter["selectionRange"].is_object()),
            (&json!("2. Two"), nested)
        );
        let found = client.request("workspace/symbol", json!({ "query": "one" }))[0].take();
        assert_eq!(
            (&found["name"], &found["location"]["uri"]),
            (&json!("One #one"), &json!(project.uri("one.xml")))
        );
    }
}

#[test]
fn hints_and_lenses_follow_edits_in_other_files() {
    let project = Project::new(BOOK);
    let mut client = Client::start_with(
        &project,
        json!({ "capabilities": { "workspace": { "inlayHint": { "refreshSupport": true } } } }),
    );
    client.open("one.xml");
    client.open("parts/two.xml");
    client.replace(
        "parts/two.xml",
        "Two</title>",
        "Deux</title><para><xref linkend='one'/></para>",
    );
    client.wait_for("workspace/inlayHint/refresh");
    let range =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } });
    let hint = client.on("inlayHint", "one.xml", json!({ "range": range }))[0].take();
    assert_eq!(hint["position"], client.place("one.xml", "/>$0")["position"]);
    assert!(hint["label"].as_str().unwrap().ends_with("2, Deux"), "{hint}");
    let command = client.on("codeLens", "one.xml", json!({}))[0]["command"].take();
    assert_eq!(command["title"], "2 references");
    client.execute(command["command"].as_str().unwrap(), command["arguments"].clone()).unwrap();
    assert_eq!(client.wait_for("window/showDocument")["uri"], project.uri("parts/two.xml"));
}

#[test]
fn links_folds_and_selections_are_given() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("book.xml");
    assert_eq!(
        client.on("documentLink", "book.xml", json!({}))[1]["target"],
        project.uri("parts/two.xml")
    );
    assert_eq!(
        client.on("foldingRange", "book.xml", json!({})),
        json!([{ "startLine": 0, "endLine": 3 }])
    );
    let position = client.place("book.xml", "&pro$0")["position"].take();
    let selection =
        client.on("selectionRange", "book.xml", json!({ "positions": [position] }))[0].take();
    assert_eq!(
        [
            &selection["range"]["start"]["character"],
            &selection["parent"]["range"]["start"]["character"]
        ],
        [14, 13]
    );
}
