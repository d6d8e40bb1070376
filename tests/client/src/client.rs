//! The client. Files go by their names in the project, and places by a `$0` in a piece of text.

use std::collections::{HashMap, VecDeque};
use std::io::{self, BufRead, BufReader, Write};
use std::ops::Range;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Project, position_of};

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);
const EXIT_POLL_INTERVAL: Duration = Duration::from_millis(10);
const PUBLISH_DIAGNOSTICS: &str = "textDocument/publishDiagnostics";

struct Buffer {
    version: i64,
    text: String,
}

pub struct Client<'a> {
    pub project: &'a Project,
    /// The answer to `initialize`.
    pub server: Value,
    /// What the server's requests are answered with, by method. Others get `null`.
    pub answers: HashMap<&'static str, Value>,
    pub process: Option<Child>,
    /// When the newest request or notification was ready to be written.
    pub last_sent: Instant,
    input: Option<Box<dyn Write>>,
    inbox: Receiver<Value>,
    /// Messages from the server that no test has waited for yet.
    unread: VecDeque<Value>,
    /// The newest `publishDiagnostics` of each URI.
    published: HashMap<String, Value>,
    buffers: HashMap<String, Buffer>,
    last_id: i64,
}

impl<'a> Client<'a> {
    /// A client with no optional capability.
    pub fn start(project: &'a Project) -> Client<'a> {
        Client::start_with(project, json!({}))
    }

    /// `params` are added to those of `initialize`.
    pub fn start_with(project: &'a Project, params: Value) -> Client<'a> {
        let mut client = Client::spawn(project, &[]);
        client.initialize(params);
        client
    }

    /// Starts the server with none of the machine's catalogs, and says nothing to it.
    pub fn spawn(project: &'a Project, arguments: &[&str]) -> Client<'a> {
        Client::launch(project, Client::command(project).args(arguments)).unwrap()
    }

    /// Starts the server by any command, and says nothing to it.
    pub fn launch(project: &'a Project, command: &mut Command) -> io::Result<Client<'a>> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = process.stdin.take().unwrap();
        let output = process.stdout.take().unwrap();
        let mut client = Client::over(project, input, output);
        client.process = Some(process);
        Ok(client)
    }

    /// The server that Cargo has built for the running test.
    pub fn command(project: &Project) -> Command {
        let binary = std::env::var_os("CARGO_BIN_EXE_docbook-ls");
        let mut command = Command::new(binary.expect("`cargo test` sets CARGO_BIN_EXE_docbook-ls"));
        command.arg("--stdio").env("XML_CATALOG_FILES", "").env("SGML_CATALOG_FILES", "");
        command.current_dir(project.root()).stdin(Stdio::piped()).stdout(Stdio::piped());
        command
    }

    pub fn over(
        project: &'a Project,
        input: impl Write + 'static,
        output: impl io::Read + Send + 'static,
    ) -> Client<'a> {
        let (sender, inbox) = channel();
        let mut output = BufReader::new(output);
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Client {
            project,
            server: Value::Null,
            answers: HashMap::new(),
            process: None,
            last_sent: Instant::now(),
            input: Some(Box::new(input)),
            inbox,
            unread: VecDeque::new(),
            published: HashMap::new(),
            buffers: HashMap::new(),
            last_id: 0,
        }
    }

    pub fn initialize(&mut self, params: Value) {
        let usual =
            json!({ "processId": null, "rootUri": self.project.uri(""), "capabilities": {} });
        self.server = self.request("initialize", merged(usual, params));
        self.notify("initialized", json!({}));
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, message: Value) {
        let is_response = message["method"].is_null();
        let body = merged(json!({ "jsonrpc": "2.0" }), message).to_string();
        if !is_response {
            self.last_sent = Instant::now();
        }
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The result, or the error.
    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "id": id, "method": method, "params": params }));
        let mut response = self.wait(|message| message["id"] == id && message["method"].is_null());
        if response["error"].is_null() {
            Ok(response["result"].take())
        } else {
            Err(response["error"].take())
        }
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).expect(method)
    }

    /// `textDocument/<method>` for a whole file, with `more` parameters.
    #[track_caller]
    pub fn on(&mut self, method: &str, name: &str, more: Value) -> Value {
        self.request(
            &format!("textDocument/{method}"),
            merged(json!({ "textDocument": { "uri": self.project.uri(name) } }), more),
        )
    }

    /// `textDocument/<method>` at a place, with `more` parameters.
    #[track_caller]
    pub fn at(&mut self, method: &str, name: &str, place: &str, more: Value) -> Value {
        self.request(&format!("textDocument/{method}"), merged(self.place(name, place), more))
    }

    /// `TextDocumentPositionParams`
    #[track_caller]
    pub fn place(&self, name: &str, place: &str) -> Value {
        let text = self.text(name);
        let offset =
            text.find(&place.replace("$0", "")).expect(place) + place.find("$0").unwrap_or(0);
        let position = position_of(text, offset);
        json!({ "textDocument": { "uri": self.project.uri(name) }, "position": position })
    }

    pub fn execute(&mut self, command: &str, arguments: Value) -> Result<Value, Value> {
        self.try_request(
            "workspace/executeCommand",
            json!({ "command": command, "arguments": arguments }),
        )
    }

    #[track_caller]
    fn receive(&mut self) {
        let Ok(message) = self.inbox.recv_timeout(TIMEOUT) else {
            panic!("nothing more came after {:#?}", self.unread)
        };
        if let (Some(method), Some(id)) = (message["method"].as_str(), message.get("id")) {
            self.send(json!({ "id": id, "result": self.answers.get(method) }));
        } else if message["method"] == PUBLISH_DIAGNOSTICS {
            self.published.insert(
                message["params"]["uri"].as_str().unwrap().to_owned(),
                message["params"].clone(),
            );
        }
        self.unread.push_back(message);
    }

    /// Takes the first message that is wanted.
    #[track_caller]
    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            match self.unread.iter().position(&wanted) {
                Some(index) => return self.unread.remove(index).unwrap(),
                None => self.receive(),
            }
        }
    }

    /// Takes the parameters of the first notification or request with this method.
    #[track_caller]
    pub fn wait_for(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    /// Takes every message that has come and was not waited for.
    pub fn drain(&mut self) -> Vec<Value> {
        self.unread.drain(..).collect()
    }

    /// Returns when the server has analysed all that was sent.
    pub fn settle(&mut self) {
        self.on("hover", "untitled:none", json!({ "position": { "line": 0, "character": 0 } }));
    }

    /// The diagnostics of a file as they stand now. Those of an open one must be for its present
    /// version.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.settle();
        let published = self.published.get(&self.project.uri(name)).cloned().unwrap_or_default();
        assert_eq!(
            published["version"].as_i64(),
            self.buffers.get(name).map(|buffer| buffer.version)
        );
        published["diagnostics"].as_array().cloned().unwrap_or_default()
    }

    #[track_caller]
    pub fn codes(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name)
            .iter()
            .map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned())
            .collect()
    }

    /// Takes the diagnostics of an open file's present version, and sends nothing to get them.
    #[track_caller]
    pub fn wait_for_diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.project.uri(name);
        let version = self.buffers[name].version;
        let mut message = self.wait(|message| {
            let params = &message["params"];
            let is_current = params["uri"] == uri && params["version"] == version;
            message["method"] == PUBLISH_DIAGNOSTICS && is_current
        });
        std::mem::take(message["params"]["diagnostics"].as_array_mut().unwrap())
    }

    /// For what the server finds by itself, such as a change on disk.
    #[track_caller]
    pub fn wait_for_codes(&mut self, name: &str, codes: &[&str]) {
        while self.codes(name) != codes {
            self.receive();
        }
    }

    pub fn text(&self, name: &str) -> &str {
        &self.buffers[name].text
    }

    pub fn open(&mut self, name: &str) {
        self.open_with(name, &self.project.read(name));
    }

    pub fn open_with(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), Buffer { version: 1, text: text.to_owned() });
        let uri = self.project.uri(name);
        let document = json!({ "uri": uri, "languageId": "xml", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn edit(&mut self, name: &str, bytes: Range<usize>, new: &str) {
        let Buffer { version, text } = self.buffers.get_mut(name).unwrap();
        let range =
            json!({ "start": position_of(text, bytes.start), "end": position_of(text, bytes.end) });
        text.replace_range(bytes, new);
        *version += 1;
        let document = json!({ "uri": self.project.uri(name), "version": version });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// Edits the first `old`.
    #[track_caller]
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.text(name).find(old).expect(old);
        self.edit(name, start..start + old.len(), new);
    }

    pub fn save(&mut self, name: &str) {
        self.project.write(name, self.text(name));
        self.notify(
            "textDocument/didSave",
            json!({ "textDocument": { "uri": self.project.uri(name) } }),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": self.project.uri(name) } }),
        );
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits for the server to end by itself.
    pub fn exit_code(&mut self) -> Option<i32> {
        let process = self.process.as_mut().unwrap();
        let start = Instant::now();
        while process.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < TIMEOUT, "the server is still running");
            std::thread::sleep(EXIT_POLL_INTERVAL);
        }
        process.wait().unwrap().code()
    }
}

impl Drop for Client<'_> {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            process.kill().ok();
            process.wait().ok();
        }
    }
}

fn merged(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
    object
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").expect(&header).trim();
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
