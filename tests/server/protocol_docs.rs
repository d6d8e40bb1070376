//! `protocol-docs/` must change when the protocol does.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use test_client::{Client, Project};

fn read(name: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// What stands between each `before` and the next `after`.
fn between(text: &str, before: &str, after: char) -> BTreeSet<String> {
    text.split(before).skip(1).map(|rest| rest.split(after).next().unwrap().to_owned()).collect()
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    words.next().unwrap().to_owned()
        + &words.map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>()
}

fn fields(source: &str) -> BTreeSet<String> {
    between(source, "\n    pub ", ':')
        .iter()
        .filter(|name| !name.starts_with("fn "))
        .map(|name| camel_case(name))
        .collect()
}

fn capabilities() -> Value {
    let literals = json!({ "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } });
    Client::start_with(&Project::new(""), json!({ "capabilities": { "textDocument": literals } }))
        .server["capabilities"]
        .take()
}

fn strings(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(strings).collect(),
        Value::Object(members) => members.values().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn every_capability_has_a_row_that_names_its_options() {
    let page = read("protocol-docs/capabilities.md");
    let capabilities = capabilities();
    let table = page.split("\n## ").find(|section| section.starts_with("The server")).unwrap();
    assert_eq!(
        between(table, "\n| `", '`'),
        capabilities.as_object().unwrap().keys().cloned().collect()
    );
    for option in
        strings(&capabilities).into_iter().filter(|option| !option.starts_with("docbook."))
    {
        assert!(page.contains(&format!("`{option}`")), "capabilities.md lacks `{option}`");
    }
}

#[test]
fn every_command_has_a_section() {
    let commands =
        strings(&capabilities()["executeCommandProvider"]).into_iter().map(str::to_owned).collect();
    assert_eq!(between(&read("protocol-docs/commands.md"), "\n## `", '`'), commands);
}

#[test]
fn every_setting_has_a_row() {
    assert_eq!(
        between(&read("protocol-docs/settings.md"), "\n| `", '`'),
        fields(&read("server/lsp/src/settings.rs"))
    );
}

#[test]
fn every_extension_has_a_section_with_its_fields() {
    let page = read("protocol-docs/extensions.md");
    let source = read("server/lsp/src/extensions.rs");
    assert_eq!(between(&page, "\n## `docbook/", '`'), between(&source, "\"docbook/", '"'));
    for name in fields(&source).into_iter().chain(between(
        &read("server/lsp/src/abilities.rs"),
        "/experimental/docbook/",
        '"',
    )) {
        assert!(page.contains(&format!(" {name}: ")), "extensions.md lacks {name}");
    }
}
