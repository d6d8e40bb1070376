use serde_json::json;
use test_client::{Client, Project};

use crate::{BOOK, NONE};

#[test]
fn an_unsaved_edit_shows_in_closed_files_until_the_buffer_closes() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("book.xml");
    client.open("parts/two.xml");
    assert_eq!(client.codes("parts/two.xml"), NONE);
    client.replace("parts/two.xml", "id=\"two\"", "id=\"deux\"");
    let found = client.diagnostics("one.xml");
    assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("dangling-link"), &json!(1)));
    assert_eq!(found[0]["range"]["start"], json!({ "line": 1, "character": 29 }));
    client.close("parts/two.xml");
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn a_duplicate_names_both_places_and_goes_with_its_book() {
    let project = Project::new(&BOOK.replace("<para>Back", "<para id='one'>Back"));
    let mut client = Client::start(&project);
    client.open("one.xml");
    let found = client.diagnostics("parts/two.xml");
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], project.uri("one.xml"));
    client.close("one.xml");
    assert_eq!(client.codes("parts/two.xml"), NONE);
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    let mut offset = client.text("one.xml").find("See").unwrap();
    for key in "<emphasis>é😀</emphasis>\n".repeat(20).chars() {
        client.edit("one.xml", offset..offset, &key.to_string());
        offset += key.len_utf8();
    }
    assert_eq!(client.codes("one.xml"), NONE);
    client.drain();
    client.save("one.xml");
    assert_eq!(client.wait_for("textDocument/publishDiagnostics")["diagnostics"], json!([]));
}

#[test]
fn columns_are_in_the_encoding_that_the_client_prefers() {
    let project = Project::new(&BOOK.replace("linkend=\"two", "linkend=\"none"));
    for (encoding, column) in [("utf-8", 32), ("utf-16", 29), ("utf-32", 28)] {
        let mut client = Client::start_with(
            &project,
            json!({ "capabilities": { "general": { "positionEncodings": ["odd", encoding] } } }),
        );
        assert_eq!(client.server["capabilities"]["positionEncoding"], encoding);
        client.open("one.xml");
        assert_eq!(client.diagnostics("one.xml")[0]["range"]["start"]["character"], column);
    }
}

#[test]
fn buffers_without_files_are_checked_and_foreign_xml_is_left_alone() {
    let project = Project::new("//- pom.xml\n<project><name>a</name></project>");
    let mut client = Client::start(&project);
    client.open("pom.xml");
    assert_eq!(client.codes("pom.xml"), NONE);
    for name in [
        "untitled:Untitled-1",
        "new/unsaved.sgml",
        "file:///c%3A/books/a.sgml",
        "file://server/share/a.sgml",
        "git:/a.sgml?%7B%7D",
    ] {
        client.open_with(
            name,
            "<!doctype linuxdoc system><article><title>T<author>A<sect>S<p><ref id=a></article>",
        );
        assert_eq!(client.codes(name), ["dangling-link"], "{name}");
    }
}

#[test]
fn a_file_keeps_its_diagnostics_when_the_spelling_of_its_uri_changes() {
    let faulty = BOOK.replace("linkend=\"one", "linkend=\"none").replace("parts/", "c++ (draft)/");
    let project = Project::new(&faulty);
    let name = "c++ (draft)/two.xml";
    let spelt = project.uri(name).replace("c++%20(draft)", "c%2B%2B%20%28draft%29");
    let mut client = Client::start(&project);
    let shown = |client: &mut Client<'_>| {
        client.settle();
        let is_about_it = |message: &&serde_json::Value| {
            message["params"]["uri"].as_str().is_some_and(|uri| project.name(uri) == name)
        };
        let messages = client.drain();
        messages.iter().rfind(is_about_it).unwrap()["params"]["diagnostics"][0]["code"].clone()
    };
    client.open("book.xml");
    assert_eq!(shown(&mut client), "dangling-link");
    client.open_with(&spelt, &project.read(name));
    assert_eq!(shown(&mut client), "dangling-link");
    client.close(&spelt);
    assert_eq!(shown(&mut client), "dangling-link");
}

#[test]
fn a_web_page_gets_nothing() {
    let project = Project::new("");
    let mut client = Client::start(&project);
    client.open_with("page.html", "<!DOCTYPE html>\n<html><p>a<br>b & c</html>");
    client.settle();
    assert!(client.drain().iter().all(|it| it["method"] != "textDocument/publishDiagnostics"));
    assert!(client.on("foldingRange", "page.html", json!({})).is_null());
    client.open_with("ours.html", "<para xmlns='http://docbook.org/ns/docbook'>a & b</para>");
    assert!(client.codes("ours.html").contains(&"unescaped-character".to_owned()));
}

#[test]
fn a_closed_file_is_not_edited_where_its_columns_rest_on_a_guess() {
    let project = Project::new(
        "//- a.sgml\n<!DOCTYPE article PUBLIC '-//OASIS//DTD DocBook V4.1//EN' \
         [<!ENTITY b SYSTEM 'b.sgml'>]><article><para id='one'>a</para>&b;</article>",
    );
    let text = "<para>この章では、導入について説明します。<link linkend='one'>a</link></para>";
    let euc_jp = markup::Encoding::from_label("EUC-JP").unwrap();
    project.write("b.sgml", euc_jp.encode(text).unwrap());
    let mut client = Client::start(&project);
    client.open("a.sgml");
    let mut params = client.place("a.sgml", "id='$0");
    params["newName"] = json!("two");
    let refusal = client.try_request("textDocument/rename", params.clone()).unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("(EUC-JP) is a guess"), "{refusal}");
    client.open_with("b.sgml", text);
    let edit = client.request("textDocument/rename", params);
    assert_eq!(edit["changes"].as_object().unwrap().len(), 2);
}
