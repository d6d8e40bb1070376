//! A disk that changes under the server.

use std::fs;

use serde_json::json;
use test_client::{Client, Project};

use crate::{BOOK, NONE};

#[test]
fn an_include_that_goes_and_comes_is_noticed_without_watching() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("book.xml");
    assert_eq!(client.codes("book.xml"), NONE);
    fs::rename(project.path("parts"), project.path("moved")).unwrap();
    client.wait_for_codes("book.xml", &["missing-file"]);
    fs::rename(project.path("moved"), project.path("parts")).unwrap();
    client.wait_for_codes("book.xml", &NONE);
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn a_folder_that_is_made_anew_is_still_watched() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("book.xml");
    assert_eq!(client.codes("book.xml"), NONE);
    fs::rename(project.path("parts"), project.path("moved")).unwrap();
    client.wait_for_codes("book.xml", &["missing-file"]);
    let name = fs::read_dir(project.path("moved")).unwrap().next().unwrap().unwrap().file_name();
    let name = name.to_str().unwrap();
    project.write(&format!("parts/{name}"), project.read(&format!("moved/{name}")));
    client.wait_for_codes("book.xml", &NONE);
    fs::remove_file(project.path(&format!("parts/{name}"))).unwrap();
    client.wait_for_codes("book.xml", &["missing-file"]);
}

#[test]
fn a_branch_switch_is_taken_in_at_once_when_the_client_watches() {
    let project = Project::new(BOOK);
    let watching =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut client = Client::start_with(&project, json!({ "capabilities": watching }));
    assert_eq!(
        client.wait_for("client/registerCapability")["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    client.open("one.xml");
    assert_eq!(client.codes("one.xml"), NONE);
    let mut declarations = String::new();
    let mut references = String::new();
    for n in 0..300 {
        project.write(
            &format!("new/{n}.xml"),
            format!(
                "<chapter><title/><para><xref linkend='{}'/></para></chapter>",
                if n == 7 { "x" } else { "one" }
            ),
        );
        declarations += &format!("<!ENTITY c{n} SYSTEM 'new/{n}.xml'>");
        references += &format!("&c{n};");
    }
    fs::remove_file(project.path("parts/two.xml")).unwrap();
    project.write(
        "book.xml",
        project
            .read("book.xml")
            .replace("<!ENTITY two SYSTEM \"parts/two.xml\">", &declarations)
            .replace("&two;", &references),
    );
    let changes = json!([{ "uri": project.uri("book.xml"), "type": 2 }, { "uri": project.uri("parts/two.xml"), "type": 3 }]);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!([client.codes("one.xml"), client.codes("new/7.xml")], [["dangling-link"]; 2]);
}

#[test]
fn a_lone_file_joins_the_book_that_appears() {
    let project = Project::new(BOOK);
    let main = project.read("book.xml");
    fs::remove_file(project.path("book.xml")).unwrap();
    let mut client = Client::start(&project);
    client.open("one.xml");
    assert!(client.codes("one.xml").contains(&"checked-alone".to_owned()));
    project.write("book.xml", main);
    client.wait_for_codes("one.xml", &NONE);
}

#[cfg(unix)]
#[test]
fn a_workspace_behind_a_symbolic_link_keeps_the_clients_uris() {
    let project = Project::new(BOOK);
    std::os::unix::fs::symlink(project.root(), project.path("../link")).unwrap();
    let mut client = Client::start_with(&project, json!({ "rootUri": project.uri("../link") }));
    client.open("../link/one.xml");
    assert_eq!(client.codes("../link/one.xml"), NONE);
    assert_eq!(
        client.at("definition", "../link/one.xml", "\"t$0wo", json!({}))[0]["uri"],
        project.uri("../link/parts/two.xml")
    );
    // One file in two buffers: each is answered from its own text.
    client.open_with("one.xml", "<chapter><title>&product;</title><para/></chapter>");
    assert_eq!(
        client.at("hover", "../link/one.xml", "&$0pro", json!({}))["range"]["start"]["line"],
        1
    );
    assert_eq!(client.at("hover", "one.xml", "&$0pro", json!({}))["range"]["start"]["line"], 0);
    client.close("one.xml");
    assert_eq!(client.codes("../link/one.xml"), NONE);
}
