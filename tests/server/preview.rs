//! The server's side of the preview. The page itself is tested in a browser.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};
use test_client::{Client, Project};

use crate::BOOK;

#[test]
fn the_command_gives_one_url_whatever_its_argument() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    assert_eq!(
        client.execute("docbook.preview", json!([])).unwrap_err()["message"],
        "No file is open."
    );
    client.open("one.xml");
    let uri = project.uri("one.xml");
    let url = client.execute("docbook.preview", json!([])).unwrap();
    assert!(url.as_str().unwrap().starts_with("http://127.0.0.1:"));
    for arguments in [json!([uri]), json!([{ "uri": uri }]), json!([null])] {
        assert_eq!(client.execute("docbook.preview", arguments).unwrap(), url);
    }
}

#[test]
fn the_code_action_opens_a_browser_or_else_shows_the_url() {
    let project = Project::new(&format!("{BOOK}\n//- pom.xml\n<project/>"));
    let place = json!({ "line": 0, "character": 0 });
    let asked = json!({ "range": { "start": place, "end": place }, "context": { "diagnostics": [], "only": ["source"] } });
    for (can_show, method, key) in
        [(true, "window/showDocument", "uri"), (false, "window/showMessage", "message")]
    {
        let mut client = Client::start_with(
            &project,
            json!({ "capabilities": { "window": { "showDocument": { "support": can_show } } } }),
        );
        client.open("one.xml");
        client.open("pom.xml");
        assert_eq!(client.on("codeAction", "pom.xml", asked.clone()), json!([]));
        let action = client.on("codeAction", "one.xml", asked.clone())[0].take();
        let url = client
            .execute(action["command"].as_str().unwrap(), action["arguments"].clone())
            .unwrap();
        assert!(client.wait_for(method)[key].as_str().unwrap().ends_with(url.as_str().unwrap()));
    }
}

/// Sends a request for a name under the preview's URL, and gives the lines of the answer.
pub fn fetch(
    url: &Value,
    method: &str,
    name: &str,
    body: &str,
) -> impl Iterator<Item = String> + use<> {
    let (host, path) =
        url.as_str().unwrap().strip_prefix("http://").unwrap().split_once('/').unwrap();
    let mut stream = TcpStream::connect(host).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    let headers =
        format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}", body.len());
    write!(stream, "{method} /{path}{name} HTTP/1.0\r\n{headers}\r\n\r\n{body}").unwrap();
    BufReader::new(stream).lines().map(Result::unwrap)
}

#[test]
fn the_page_follows_edits_and_the_cursor_and_a_click_comes_back() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.open("parts/two.xml");
    client.open("one.xml");
    let url = client.execute("docbook.preview", json!([])).unwrap();
    // A line that starts with a colon only keeps the connection alive, after a long silence.
    let mut events = fetch(&url, "GET", "events", "").take_while(|line| !line.starts_with(':'));
    let mut update_with = |text: &str| {
        serde_json::from_str::<Value>(
            &events.find(|line| line.contains(text)).expect(text)["data:".len()..],
        )
        .unwrap()
    };
    let update = update_with("Kiln");
    client.replace("one.xml", "See", "Unsaved");
    update_with("Unsaved");
    client.notify("docbook/cursor", client.place("parts/two.xml", "Back"));
    let followed = update_with("\"reveal\":{");
    let block_of = |splice: &Value| {
        let index = splice["insert"]
            .as_array()?
            .iter()
            .position(|block| block.as_str().unwrap().contains("Back to"))?;
        Some(splice["at"].as_u64()? + index as u64)
    };
    let click = json!({ "page": update["page"], "block": update["splices"].as_array().unwrap().iter().find_map(block_of), "word": "Back" });
    assert_eq!(followed["reveal"]["block"], click["block"]);
    assert!(fetch(&url, "POST", "jump", &click.to_string()).next().unwrap().contains("204"));
    let shown = client.wait_for("window/showDocument");
    let place = client.place("parts/two.xml", "Back");
    assert_eq!(
        (&shown["uri"], &shown["selection"]["start"]),
        (&place["textDocument"]["uri"], &place["position"])
    );
}
