//! One file that is open in a server of its own.

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use test_client::{Client, Project, file_uri, position_of};

use crate::error::{Error, Result};

/// LSP's `DiagnosticSeverity.Error`.
const ERROR_SEVERITY: i64 = 1;

pub struct Editor<'a> {
    client: Client<'a>,
    uri: String,
    /// Milliseconds from opening the file to its first diagnostics.
    pub opening_time: f64,
}

impl<'a> Editor<'a> {
    /// Starts a server in `root` and opens `file`, which must have no errors.
    pub fn open(scratch: &'a Project, binary: &Path, root: &Path, file: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(file)?;
        let mut client = Client::launch(scratch, Command::new(binary).current_dir(root))?;
        client.initialize(json!({ "rootUri": file_uri(root) }));
        let uri = file_uri(file);
        client.open_with(&uri, &text);
        let mut editor = Editor { client, uri, opening_time: 0.0 };
        if editor.wait_for_errors() > 0 {
            return Err(Error::InvalidDocument(file.to_owned()));
        }
        editor.opening_time = editor.elapsed();
        Ok(editor)
    }

    pub fn text(&self) -> &str {
        self.client.text(&self.uri)
    }

    /// Milliseconds since the last edit or request was sent.
    pub fn elapsed(&self) -> f64 {
        self.client.last_sent.elapsed().as_secs_f64() * 1000.0
    }

    pub fn edit(&mut self, range: Range<usize>, new: &str) {
        // What nobody waited for would slow every later wait.
        self.client.drain();
        self.client.edit(&self.uri, range, new);
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.client.request(method, params)
    }

    /// The number of errors in the file's present version.
    pub fn wait_for_errors(&mut self) -> usize {
        let diagnostics = self.client.wait_for_diagnostics(&self.uri);
        diagnostics.iter().filter(|diagnostic| diagnostic["severity"] == ERROR_SEVERITY).count()
    }

    /// The parameters of a request or a command at an offset.
    pub fn place(&self, offset: usize) -> Value {
        let position = position_of(self.text(), offset);
        json!({ "textDocument": { "uri": self.uri }, "uri": self.uri, "position": position })
    }

    /// In megabytes, where the system tells it as Linux does.
    pub fn peak_memory(&self) -> Option<f64> {
        let pid = self.client.process.as_ref()?.id();
        let status = std::fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
        let kilobytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
        Some(kilobytes.parse::<f64>().ok()? / 1024.0)
    }
}
