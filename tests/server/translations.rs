//! PO files in the editor.

use serde_json::{Value, json};
use test_client::{Client, Project};

use crate::preview::fetch;
use crate::{BOOK, NONE};

const PO: &str = r#"
//- po/de.po
#: parts/two.xml:2
msgid "Back to <xref linkend=\"one\"/>."
msgstr "Zurück 😀 zu <xref linkend=\"one\"/>."
//- po/program.po
#: main.c:2
msgid "Two"
msgstr "<Zwei"
"#;

#[test]
fn a_slip_is_reported_on_its_line_as_it_is_typed() {
    let project = Project::new(&format!("{BOOK}{PO}"));
    let mut client = Client::start(&project);
    client.open("po/de.po");
    assert_eq!(client.codes("po/de.po"), NONE);
    client.replace("po/de.po", "zu <xref", "zu <title/><xref");
    let found = client.diagnostics("po/de.po");
    assert_eq!(found[0]["code"], "misplaced-element");
    assert_eq!(found[0]["range"]["start"], client.place("po/de.po", "<title")["position"]);
    client.replace("po/de.po", "<title/>", "");
    assert_eq!(client.codes("po/de.po"), NONE);

    client.open("parts/two.xml");
    client.replace("parts/two.xml", "<para>Back", "\n<para>Back");
    let places = client.at("definition", "po/de.po", "Zurück", json!({}));
    assert_eq!(places[0]["uri"], project.uri("parts/two.xml"));
    assert_eq!(places[0]["range"]["start"]["line"], 2);
    let offered = client.at("completion", "po/de.po", "Zurück", json!({}));
    assert_eq!(offered[0]["textEdit"]["newText"], r#"<xref linkend=\"one\"/>"#);
}

#[test]
fn the_po_file_of_a_program_is_left_alone() {
    let project = Project::new(&format!("{BOOK}{PO}"));
    let mut client = Client::start(&project);
    client.open("po/program.po");
    assert_eq!(client.codes("po/program.po"), NONE);
    assert_eq!(client.at("completion", "po/program.po", "Zwei", json!({})), Value::Null);
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    assert_eq!(client.on("formatting", "po/program.po", options), Value::Null);
    assert!(client.execute("docbook.preview", json!([])).is_err());
}

#[test]
fn the_preview_shows_the_translated_book_and_a_click_comes_back() {
    let project = Project::new(&format!("{BOOK}{PO}"));
    let mut client = Client::start(&project);
    client.open("po/de.po");
    let url = client.execute("docbook.preview", json!([])).unwrap();
    let mut events = fetch(&url, "GET", "events", "").take_while(|line| !line.starts_with(':'));
    let first = events.find(|line| line.contains("Zurück")).unwrap();
    let update: Value = serde_json::from_str(&first["data:".len()..]).unwrap();
    let blocks = update["splices"][0]["insert"].as_array().unwrap().iter();
    let blocks: Vec<_> = blocks.map(|block| block.as_str().unwrap()).collect();
    let block_with = |text: &str| blocks.iter().position(|block| block.contains(text)).unwrap();
    assert!(blocks[block_with("See")].contains("data-revision=\"changed\""));
    assert!(!blocks[block_with("Zurück")].contains("data-revision"));

    client.replace("po/de.po", " zu ", " nach ");
    assert!(events.any(|line| line.contains(" nach ")));
    let click = json!({ "page": update["page"], "block": block_with("Zurück"), "word": "nach" });
    assert!(fetch(&url, "POST", "jump", &click.to_string()).next().unwrap().contains("204"));
    let shown = client.wait_for("window/showDocument");
    assert_eq!(shown["uri"], project.uri("po/de.po"));
    assert_eq!(shown["selection"]["start"], client.place("po/de.po", "Zurück")["position"]);
}
