//! A manual whose list of files is generated, so that no main file reaches its pages.

use serde_json::json;
use test_client::{Client, Project};

const MANUAL: &str = "//- ref/boil.xml
<refentry xmlns='http://docbook.org/ns/docbook' xml:id='boil'>
<refnamediv><refname>boil</refname><refpurpose>&hot;</refpurpose></refnamediv>
<refsect1><title>Then</title><para><xref linkend='pour'/></para></refsect1></refentry>
//- guide/pour.xml
<section xmlns='http://docbook.org/ns/docbook' xml:id='pour'><title>Pouring</title><para>&hot;</para></section>
//- words.ent
<!ENTITY hot '<link linkend=\"pour\">Hot</link>'>";

#[test]
fn a_page_knows_the_ids_of_the_other_pages() {
    let project = Project::new(MANUAL);
    let mut client = Client::start(&project);
    client.open("ref/boil.xml");
    client.wait_for_codes("ref/boil.xml", &["checked-alone", "stand-in"]);

    let offered = client.at("completion", "ref/boil.xml", "linkend='po$0", json!({}));
    assert_eq!(
        (&offered["items"][0]["label"], &offered["items"][0]["detail"]),
        (&json!("pour"), &json!("Pouring (section)"))
    );
    let target = client.at("definition", "ref/boil.xml", "linkend='po$0", json!({}));
    assert_eq!(target[0]["uri"], project.uri("guide/pour.xml"));
    let range =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } });
    assert_eq!(
        client.on("inlayHint", "ref/boil.xml", json!({ "range": range }))[0]["label"],
        "Pouring"
    );

    client.replace("ref/boil.xml", "'pour'", "'poor'");
    client.wait_for_codes("ref/boil.xml", &["checked-alone", "stand-in", "dangling-link"]);
    let explanation = client.execute("docbook.explain", json!([])).unwrap();
    assert!(
        explanation["text"].as_str().unwrap().contains("words.ent: it declares entities"),
        "{explanation}"
    );
}

#[test]
fn references_and_renames_cover_every_page() {
    let project = Project::new(MANUAL);
    let mut client = Client::start(&project);
    client.open("guide/pour.xml");
    for (place, count) in [("id='po$0", 3), ("&h$0ot", 3)] {
        let found = client.at(
            "references",
            "guide/pour.xml",
            place,
            json!({ "context": { "includeDeclaration": true } }),
        );
        assert_eq!(found.as_array().unwrap().len(), count, "{found}");
        let edit = client.at("rename", "guide/pour.xml", place, json!({ "newName": "tilt" }));
        let mut files: Vec<_> =
            edit["changes"].as_object().unwrap().keys().map(|uri| project.name(uri)).collect();
        files.sort();
        assert_eq!(files, ["guide/pour.xml", "ref/boil.xml", "words.ent"]);
    }
    let mut taken = client.place("guide/pour.xml", "id='po$0");
    taken["newName"] = json!("boil");
    let refusal = client.try_request("textDocument/rename", taken).unwrap_err();
    assert!(refusal["message"].as_str().unwrap().starts_with("`boil` is taken"), "{refusal}");
}

#[test]
fn the_editor_honours_a_baseline() {
    let project = Project::new(
        "<!DOCTYPE article $DOCTYPE><article><title>T</title><para><arg>old</arg></para></article>",
    );
    let mut client = Client::start(&project);
    client.open("book.xml");
    client.wait_for_codes("book.xml", &["misplaced-element"]);
    let written = Client::command(&project)
        .args(["check", "--write-baseline"])
        .args([project.path("docbook-ls.baseline"), project.path("book.xml")])
        .output();
    assert!(written.unwrap().status.success());
    client.wait_for_codes("book.xml", &[]);
    client.replace("book.xml", "<title>T", "<title colour='red'>T");
    client.wait_for_codes("book.xml", &["unknown-attribute"]);
}

#[test]
fn a_typed_link_finds_the_distant_book_that_includes_an_article() {
    let project = Project::new(
        "//- all/book.xml
<book xmlns='http://docbook.org/ns/docbook' xmlns:xi='http://www.w3.org/2001/XInclude' version='5.0'
xml:id='far'><title>B</title><xi:include href='../one/article.xml'/></book>
//- one/article.xml
<article xmlns='http://docbook.org/ns/docbook' version='5.0'><title>A</title><para>See</para></article>",
    );
    let mut client = Client::start(&project);
    client.open("one/article.xml");
    client.wait_for_codes("one/article.xml", &[]);
    client.replace("one/article.xml", "See", "<xref linkend='far'/><xref linkend='nowhere'/>");
    client.wait_for_codes("one/article.xml", &["dangling-link"]);
}
