//! The requests that a client's own commands rest on: pasting, export, and the choice of main file.

use serde_json::{Value, json};
use test_client::{Client, Project};

const BOOK: &str = "//- book.xml
<book xmlns='http://docbook.org/ns/docbook' xmlns:xi='http://www.w3.org/2001/XInclude'
 version='5.0'><title>B</title><xi:include href='one.xml'/></book>
//- other.xml
<article xmlns='http://docbook.org/ns/docbook' version='5.0'><title>A</title><para/></article>
//- one.xml
<chapter xmlns='http://docbook.org/ns/docbook' xmlns:l='http://www.w3.org/1999/xlink' xml:id='ebb'>
  <title>One</title>
  <screen>ls</screen>
  <para>first</para>
  <para>last</para>
</chapter>
";

fn document(project: &Project) -> Value {
    json!({ "uri": project.uri("one.xml") })
}

#[test]
fn html_and_markdown_become_what_is_valid_at_the_cursor() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    let mut paste = |line: u32, character: u32, content: Value| {
        let at = json!({ "line": line, "character": character });
        let range = json!({ "start": at, "end": at });
        let params =
            json!({ "textDocument": document(&project), "range": range, "content": content });
        let answer = client.try_request("docbook/paste", params);
        let text =
            answer.map_or_else(|error| error["message"].clone(), |pasted| pasted["before"].clone());
        text.as_str().unwrap().to_owned()
    };
    let link = paste(3, 10, json!({ "html": "<a href='http://a.example/'>x</a>" }));
    assert_eq!(link, "<link l:href=\"http://a.example/\">x</link>");
    let heading = json!({ "text": "# Ebb\n\nText" });
    assert!(paste(3, 13, heading.clone()).starts_with("\n  <bridgehead"));
    assert!(paste(4, 12, heading).starts_with("\n  <section xml:id=\"ebb-"));
    assert_eq!(paste(2, 12, json!({ "text": " *.c <in" })), " *.c &lt;in");
    assert!(paste(4, 12, json!({ "text": "<para>a</para>" })).contains("DocBook already"));
}

#[test]
fn only_documents_that_include_a_file_can_be_its_main_file() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("one.xml");
    let found = client.request("docbook/mainFiles", json!({ "textDocument": document(&project) }));
    assert_eq!(found, json!([project.uri("book.xml")]));
}

#[test]
fn export_publishes_the_main_file_with_the_editor_s_profile() {
    let project = Project::new(&format!("{BOOK}//- docbook-ls.toml\n[profiles.bsd]\nos = 'bsd'\n"));
    project.write("one.xml", project.read("one.xml").replace("<para>last", "<para os='vms'>last"));
    let mut client = Client::start(&project);
    client.open("one.xml");
    client.execute("docbook.setProfile", json!([{ "profile": "bsd" }])).unwrap();
    let plan = client.request("docbook/export", json!({ "textDocument": document(&project) }));
    let arguments = plan["arguments"].as_array().unwrap().iter().filter_map(Value::as_str);
    let output = Client::command(&project).args(arguments).output().unwrap();
    let page = String::from_utf8(output.stdout).unwrap();
    assert!(page.contains("first") && !page.contains(">last"), "{page}");
    assert!(plan["formats"].as_array().unwrap().iter().all(|format| format["name"] != "man"));
}
