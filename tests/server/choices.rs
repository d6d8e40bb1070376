//! Settings, the status, and the commands that change it.

use serde_json::{Value, json};
use test_client::{Client, Project};

use crate::{BOOK, NONE};

const PROFILED: &str = r#"<article xmlns="http://docbook.org/ns/docbook" version="5.2"><title>T</title>
<para os="mac">a
b</para><para/></article>
//- docbook-ls.toml
[profiles.bsd]
os = "bsd"
[profiles.mac]
os = "mac"
"#;

fn curious() -> Value {
    json!({ "capabilities": { "experimental": { "docbook": { "status": true, "inactiveRegions": true } } } })
}

#[test]
fn a_profile_dims_what_it_leaves_out() {
    let project = Project::new(PROFILED);
    let mut client = Client::start_with(&project, curious());
    client.open("book.xml");
    let status = client.wait_for("docbook/status");
    assert_eq!(
        (&status["profile"], &status["profiles"], &status["ours"]),
        (&json!(null), &json!(["bsd", "mac"]), &json!(true))
    );
    assert_eq!(
        client.execute("docbook.setProfile", json!([{ "profile": "bsd" }])).unwrap()["profile"],
        "bsd"
    );
    let ranges = client.wait_for("docbook/inactiveRegions")["ranges"].take();
    assert_eq!(
        ranges,
        json!([{ "start": { "line": 1, "character": 0 }, "end": { "line": 2, "character": 8 } }])
    );
    let tokens = client.on("semanticTokens/range", "book.xml", json!({ "range": ranges[0] }));
    assert_eq!(tokens["data"], json!([1, 0, 16, 8, 2, 1, 0, 8, 8, 2]));
    assert!(client.execute("docbook.setProfile", json!([{ "profile": "vms" }])).is_err());
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "docbook": { "profile": "mac" } } }),
    );
    assert_eq!(client.wait_for("docbook/inactiveRegions")["ranges"], json!([]));
}

#[test]
fn a_shared_file_can_be_moved_to_its_other_book() {
    let other = "//- other/other.xml\n<!DOCTYPE book $DOCTYPE [<!ENTITY one SYSTEM '../one.xml'><!ENTITY product ''>]><book>&one;</book>";
    let project = Project::new(&format!("{BOOK}\n{other}"));
    let mut client = Client::start_with(&project, curious());
    client.open("one.xml");
    let status = client.wait_for("docbook/status");
    assert_eq!(
        (&status["mainFile"], &status["schema"]),
        (&json!(project.uri("book.xml")), &json!("DocBook XML 4.5"))
    );
    let mut choose = |main: Value| {
        client.execute(
            "docbook.setMainFile",
            json!([{ "uri": project.uri("one.xml"), "mainFile": main }]),
        )
    };
    assert!(
        choose(json!("parts/two.xml")).unwrap_err()["message"]
            .as_str()
            .unwrap()
            .contains("does not include")
    );
    assert_eq!(
        choose(json!(project.uri("other/other.xml"))).unwrap()["mainFile"],
        project.uri("other/other.xml")
    );
    assert_eq!(choose(json!(null)).unwrap()["mainFile"], project.uri("book.xml"));
    choose(json!("other/other.xml")).unwrap();
    assert_eq!(client.codes("one.xml"), ["dangling-link"]);
}

#[test]
fn settings_come_from_flags_options_and_the_editors_configuration() {
    let project = Project::new(
        "<!DOCTYPE para $DOCTYPE [<!ENTITY a SYSTEM '../outside/a.txt'>]><para>&a;</para>\n//- ../outside/a.txt\na",
    );
    let allowed = json!({ "allowedFolders": ["../outside"] });
    let check = |arguments: &[&str], params: Value, codes: &[&str]| {
        let mut client = Client::spawn(&project, arguments);
        client.answers.insert("workspace/configuration", json!([allowed]));
        client.initialize(params);
        client.open("book.xml");
        client.wait_for_codes("book.xml", codes);
    };
    check(&[], json!({}), &["forbidden-file"]);
    check(&["--allow", "../outside"], json!({}), &NONE);
    check(&[], json!({ "initializationOptions": allowed }), &NONE);
    check(&[], json!({ "capabilities": { "workspace": { "configuration": true } } }), &NONE);
}

#[test]
fn a_bad_setting_is_named_and_the_others_hold() {
    let project = Project::new(PROFILED);
    let mut params = curious();
    params["initializationOptions"] = json!({ "catalogs": 7, "mainFiles": {}, "profile": "mac" });
    let mut client = Client::start_with(&project, params);
    assert!(
        client.wait_for("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("docbook.catalogs")
    );
    client.open("book.xml");
    assert_eq!(client.wait_for("docbook/status")["profile"], "mac");
}
