//! Clients that break the rules, and the ways in which a session ends.

use serde_json::json;
use test_client::{Client, Project};

use crate::{BOOK, NONE};

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    for (bytes, code) in [
        (framed(b"{\"jsonrpc\":"), -32700),
        (framed(b""), -32700),
        (framed(b"\xFF\xFE"), -32700),
        (framed("[".repeat(100_000).as_bytes()), -32700),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), -32700),
        (b"Content-Length: 99999999999999\r\n\r\n".to_vec(), -32700),
        (b"content-length: 3\nContent-Type: a\nOther: b\n\n{\"too\":\"long\"}".to_vec(), -32700),
        (framed(b"[]"), -32600),
        (framed(br#"{"id":"a","method":7}"#), -32600),
        (framed(br#"{"id":"a","method":"unknown"}"#), -32601),
        (framed(br#"{"id":"a","method":"$/unknown"}"#), -32601),
        (framed(br#"{"id":"a","method":"textDocument/hover","params":{"position":-1}}"#), -32602),
    ] {
        client.send_bytes(&bytes);
        assert_eq!(
            client.wait(|message| message["error"].is_object())["error"]["code"],
            code,
            "{}",
            bytes.escape_ascii()
        );
        client.settle();
    }
    client.send(json!({ "id": 77, "result": null }));
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    client.open("one.xml");
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn positions_out_of_range_and_edits_to_unopened_files_do_no_harm() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    let change = |name: &str, start: [i64; 2], end: [i64; 2], text: &str| {
        let range = json!({ "start": { "line": start[0], "character": start[1] }, "end": { "line": end[0], "character": end[1] } });
        json!({ "textDocument": { "uri": project.uri(name), "version": 1 }, "contentChanges": [{ "range": range, "text": text }] })
    };
    client.open("one.xml");
    client.notify("textDocument/didChange", change("parts/two.xml", [0, 0], [9, 0], "<"));
    client.notify("textDocument/didChange", change("one.xml", [1, 8], [1, 8], "<quote>"));
    client.notify("textDocument/didChange", change("one.xml", [1, 17], [1, 16], "</quote>"));
    client.notify("textDocument/didChange", change("one.xml", [0, 999], [0, 1000], "<!-- a -->"));
    client.notify(
        "textDocument/didChange",
        change("one.xml", [1 << 40, 0], [1 << 40, 1 << 40], "<!-- z -->"),
    );
    client.notify("textDocument/didChange", change("one.xml", [-1, -1], [0, -1], "\n"));
    assert_eq!([client.codes("one.xml"), client.codes("parts/two.xml")], [NONE; 2]);
    let linked = client.on(
        "linkedEditingRange",
        "one.xml",
        json!({ "position": { "line": 2, "character": 8 } }),
    );
    assert_eq!(linked["ranges"][1]["start"], json!({ "line": 2, "character": 18 }));
    for name in ["one.xml", "parts/two.xml"] {
        assert_eq!(
            client.on(
                "hover",
                name,
                json!({ "position": { "line": u32::MAX, "character": u32::MAX } })
            ),
            json!(null)
        );
    }
}

#[test]
fn a_byte_order_mark_counts_in_a_buffer_but_not_on_disk() {
    let project = Project::new(BOOK);
    project.write("parts/two.xml", format!("\u{FEFF}{}", project.read("parts/two.xml")));
    let mut client = Client::start(&project);
    client.open("one.xml");
    let column = |client: &mut Client<'_>| {
        client.at("definition", "one.xml", "\"t$0wo", json!({}))[0]["range"]["start"]["character"]
            .take()
    };
    assert_eq!(column(&mut client), 13);
    client.open("parts/two.xml");
    client.replace("parts/two.xml", " id", "  id");
    assert_eq!(column(&mut client), 15);
    assert_eq!(
        client.at("hover", "parts/two.xml", "<t$0itle", json!({}))["range"]["start"]["character"],
        21
    );
    client.replace("parts/two.xml", "\u{FEFF}", "");
    assert_eq!((column(&mut client), client.codes("parts/two.xml")), (json!(14), Vec::new()));
}

#[test]
fn an_open_file_keeps_the_uri_as_the_client_encodes_it() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    let odd = project.uri("parts/two.xml").replace("two.xml", "%74wo%2exml");
    client.open("one.xml");
    client.open_with(&odd, &project.read("parts/two.xml"));
    assert_eq!(client.codes(&odd), NONE);
    assert_eq!(client.at("definition", "one.xml", "\"t$0wo", json!({}))[0]["uri"], odd);
}

#[test]
fn the_lifecycle_is_that_of_the_specification() {
    let project = Project::new(BOOK);
    let mut client = Client::spawn(&project, &[]);
    assert_eq!(client.execute("docbook.preview", json!([])).unwrap_err()["code"], -32002);
    client.initialize(json!({}));
    assert_eq!(
        client.try_request("initialize", json!({ "capabilities": {} })).unwrap_err()["code"],
        -32600
    );
    assert_eq!(client.request("shutdown", json!({})), json!(null));
    assert_eq!(client.execute("docbook.preview", json!([])).unwrap_err()["code"], -32600);
    client.notify("exit", json!(null));
    assert_eq!(client.exit_code(), Some(0));

    let mut client = Client::start(&project);
    client.notify("exit", json!(null));
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_server_ends_when_either_pipe_closes() {
    let project = Project::new(BOOK);
    let mut client = Client::start(&project);
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    client.close_input();
    assert_eq!(client.exit_code(), Some(1));

    let mut process = Client::command(&project).spawn().unwrap();
    drop(process.stdout.take());
    let mut client = Client::over(&project, process.stdin.take().unwrap(), std::io::empty());
    client.process = Some(process);
    client.send_bytes(&framed(b"[]"));
    assert_eq!(client.exit_code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor() {
    let project = Project::new(BOOK);
    let editor = Client::start(&project);
    let mut client =
        Client::start_with(&project, json!({ "processId": editor.process.as_ref().unwrap().id() }));
    client.settle();
    drop(editor);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn what_cannot_be_read_in_initialize_is_passed_over() {
    let project = Project::new(BOOK);
    let capabilities = json!({
        "workspace": [],
        "textDocument": { "hover": [], "rename": { "prepareSupport": true } },
        "general": { "positionEncodings": ["utf-8"], "markdown": [] },
    });
    let params = json!({
        "capabilities": capabilities, "rootUri": "", "trace": "compact", "clientInfo": [],
        "workspaceFolders": [{ "uri": "", "name": "" }], "initializationOptions": [],
    });
    let mut client = Client::start_with(&project, params);
    assert_eq!(client.server["capabilities"]["positionEncoding"], "utf-8");
    assert_eq!(client.server["capabilities"]["renameProvider"]["prepareProvider"], true);
    client.open("one.xml");
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn a_client_that_declares_nothing_gets_the_first_version_s_kinds() {
    let project =
        Project::new(&BOOK.replace("<para>Back", "<figure><title>F</title></figure><para>"));
    let kinds = |capabilities| {
        let mut client = Client::start_with(&project, json!({ "capabilities": capabilities }));
        assert_eq!(client.server["capabilities"]["renameProvider"], true);
        client.open("parts/two.xml");
        let completions = client.at("completion", "parts/two.xml", "<$0xref", json!({}));
        let symbols = client.on("documentSymbol", "parts/two.xml", json!({}));
        [&completions["items"][0], &symbols[1]].map(|it| it["kind"].as_u64().unwrap())
    };
    assert_eq!(kinds(json!([])), [7, 8]);
    let declared = json!({
        "completion": { "completionItemKind": { "valueSet": [22] } },
        "documentSymbol": { "symbolKind": { "valueSet": [19] } },
    });
    assert_eq!(kinds(json!({ "textDocument": declared })), [22, 19]);
}
