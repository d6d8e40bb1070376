//! What the server says in the editor's log. `faults.rs` has panics and slow work.

use serde_json::{Value, json};
use test_client::{Client, Project};

use crate::BOOK;

pub const ERROR: u64 = 1;
const WARNING: u64 = 2;
pub const INFO: u64 = 3;

pub struct Line {
    pub kind: u64,
    pub text: String,
}

fn line(message: &Value) -> Option<Line> {
    if message["method"] != "window/logMessage" {
        return None;
    }
    let params = &message["params"];
    Some(Line { kind: params["type"].as_u64()?, text: params["message"].as_str()?.to_owned() })
}

/// Waits for a line that holds `words`.
#[track_caller]
pub fn line_with(client: &mut Client<'_>, words: &str) -> Line {
    let has_words = |message: &Value| line(message).is_some_and(|line| line.text.contains(words));
    line(&client.wait(has_words)).unwrap()
}

#[test]
fn it_starts_with_the_version_and_the_folders() {
    let project = Project::new(BOOK);
    let mut client = Client::start_with(&project, json!({ "clientInfo": { "name": "Ed" } }));
    let first = line_with(&mut client, "");
    assert_eq!(first.text, format!("docbook-ls {} started for Ed", env!("CARGO_PKG_VERSION")));
    assert_eq!(first.kind, INFO);
    let folders = line_with(&mut client, "workspace folders").text;
    assert_eq!(folders, format!("workspace folders: {}", project.root().display()));
}

#[test]
fn it_names_the_settings_that_change_and_those_that_are_not_used() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    let settings = json!({ "docbook": { "remoteImages": true, "catalogs": 1 } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    let changed = line_with(&mut client, "settings changed");
    assert_eq!(changed.text, "settings changed: remoteImages = true");
    assert_eq!(line_with(&mut client, "`docbook.catalogs` is not used").kind, WARNING);
}

#[test]
fn it_names_a_file_that_changes_on_disk() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    client.settle();
    project.write("parts/two.xml", "<chapter id='two'><title>2</title><para/></chapter>");
    let line = line_with(&mut client, "reloading from disk");
    assert!(line.text.contains("two.xml"), "{}", line.text);
}

#[test]
fn a_large_batch_of_changes_is_one_short_line() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    let change = |number| json!({ "uri": project.uri(&format!("{number}.xml")), "type": 2 });
    let changes: Vec<_> = (1..=100).map(change).collect();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    let line = line_with(&mut client, "reloading from disk");
    assert!(line.text.ends_with("5.xml and 95 more"), "{}", line.text);
}

#[test]
fn it_holds_no_debug_lines_unless_asked() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    client.settle();
    let mut kinds: Vec<_> = client.drain().iter().filter_map(line).map(|line| line.kind).collect();
    kinds.dedup();
    assert_eq!(kinds, [INFO]);
}
