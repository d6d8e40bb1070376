//! Just enough of a language client to time one open file.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::Result;

pub struct Client {
    child: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u64,
    sent: Instant,
    pub text: String,
}

fn uri_of(path: &Path) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file://{}", path.to_string_lossy().bytes().map(escape).collect::<String>())
}

impl Client {
    /// Starts a server in `root` and opens `file`, which must have no errors. Gives the time from opening to that news.
    pub fn open(binary: &Path, root: &Path, file: &Path) -> Result<(Client, f64)> {
        let mut child = Command::new(binary)
            .current_dir(root)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or("the server has no pipes")?;
        let (uri, text) = (uri_of(file), std::fs::read_to_string(file)?);
        let mut client = Client {
            child,
            input,
            output: BufReader::new(output),
            uri,
            version: 1,
            sent: Instant::now(),
            text,
        };
        client.request(
            "initialize",
            json!({ "processId": null, "rootUri": uri_of(root), "capabilities": {} }),
        )?;
        client.send(json!({ "method": "initialized", "params": {} }))?;
        let document =
            json!({ "uri": client.uri, "languageId": "xml", "version": 1, "text": client.text });
        client.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )?;
        if client.errors()? > 0 {
            return Err(format!("{} has errors", file.display()).into());
        }
        let elapsed = client.elapsed();
        Ok((client, elapsed))
    }

    /// Milliseconds since the last message was sent.
    pub fn elapsed(&self) -> f64 {
        self.sent.elapsed().as_secs_f64() * 1000.0
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.sent = Instant::now();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let (mut length, mut line) = (0, String::new());
        while line != "\r\n" {
            line.clear();
            if self.output.read_line(&mut line)? == 0 {
                return Err("the server has ended".into());
            }
            length = line
                .strip_prefix("Content-Length:")
                .map_or(Ok(length), |number| number.trim().parse())?;
        }
        let mut body = vec![0; length];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.send(json!({ "id": "bench", "method": method, "params": params }))?;
        loop {
            let mut message = self.receive()?;
            if message["id"] == "bench" {
                return Ok(message["result"].take());
            }
        }
    }

    /// The number of errors in the file's present version.
    pub fn errors(&mut self) -> Result<usize> {
        loop {
            let params = self.receive()?["params"].take();
            if let Some(all) = params["diagnostics"]
                .as_array()
                .filter(|_| params["uri"] == *self.uri && params["version"] == self.version)
            {
                return Ok(all.iter().filter(|diagnostic| diagnostic["severity"] == 1).count());
            }
        }
    }

    fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let line = before.rsplit('\n').next().unwrap_or_default();
        json!({ "line": before.bytes().filter(|&byte| byte == b'\n').count(), "character": line.encode_utf16().count() })
    }

    /// The parameters of a request at an offset.
    pub fn at(&self, offset: usize) -> Value {
        json!({ "textDocument": { "uri": self.uri }, "uri": self.uri, "position": self.position(offset) })
    }

    pub fn edit(&mut self, range: std::ops::Range<usize>, new: &str) -> Result<()> {
        let change = json!({ "range": { "start": self.position(range.start), "end": self.position(range.end) }, "text": new });
        self.text.replace_range(range, new);
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.send(json!({ "method": "textDocument/didChange", "params": { "textDocument": document, "contentChanges": [change] } }))
    }

    /// In megabytes, where the system tells it as Linux does.
    pub fn peak_memory(&self) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        Some(
            status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0,
        )
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
