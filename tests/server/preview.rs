//! The server's side of the preview. The page itself is tested in a browser.

use serde_json::json;

use crate::BOOK;
use crate::support::{Client, Project};

#[test]
fn the_command_gives_one_url_whatever_its_argument() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    assert_eq!(client.execute("docbook.preview", json!([])).unwrap_err()["message"], "No file is open.");
    client.open("one.xml");
    let (uri, url) = (project.uri("one.xml"), client.execute("docbook.preview", json!([])).unwrap());
    assert!(url.as_str().unwrap().starts_with("http://127.0.0.1:"));
    for arguments in [json!([uri]), json!([{ "uri": uri }]), json!([null])] {
        assert_eq!(client.execute("docbook.preview", arguments).unwrap(), url);
    }
}

#[test]
fn the_code_action_opens_a_browser_or_else_shows_the_url() {
    let project = Project::new(&format!("{BOOK}\n//- pom.xml\n<project/>"));
    let place = json!({ "line": 0, "character": 0 });
    let asked =
        json!({ "range": { "start": place, "end": place }, "context": { "diagnostics": [], "only": ["source"] } });
    for (can_show, method, key) in [(true, "window/showDocument", "uri"), (false, "window/showMessage", "message")] {
        let mut client = Client::start_with(
            &project,
            json!({ "capabilities": { "window": { "showDocument": { "support": can_show } } } }),
        );
        client.open("one.xml");
        client.open("pom.xml");
        assert_eq!(client.on("codeAction", "pom.xml", asked.clone()), json!([]));
        let action = client.on("codeAction", "one.xml", asked.clone())[0].take();
        let url = client.execute(action["command"].as_str().unwrap(), action["arguments"].clone()).unwrap();
        assert!(client.wait_for(method)[key].as_str().unwrap().ends_with(url.as_str().unwrap()));
    }
}
