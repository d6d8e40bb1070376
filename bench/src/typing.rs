//! What a writer does in an open file. Each function gives the 95th percentile, in milliseconds.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::process::quantile;

const TYPED: &str = "See <emphasis>this</emphasis> &amp; <!-- not --> that. ";
/// From the end backwards, so that typing at one place does not move the next.
const PERCENTS_OF_FILE: [usize; 3] = [90, 50, 10];
const TOGGLES: usize = 10;
const REQUESTS_PER_SPOT: usize = 20;
const PREVIEW_TIMEOUT: Duration = Duration::from_secs(20);

/// The end of the first `after` past each of [`PERCENTS_OF_FILE`].
fn spots(text: &str, after: &str) -> Vec<usize> {
    let spot = |percent: usize| {
        let from = text.floor_char_boundary(text.len() * percent / 100);
        text[from..].find(after).map(|length| from + length + after.len())
    };
    PERCENTS_OF_FILE.into_iter().filter_map(spot).collect()
}

fn p95(samples: Vec<f64>) -> Result<f64> {
    if samples.is_empty() { Err(Error::NoPlaceToType) } else { Ok(quantile(samples, 0.95)) }
}

/// From each key to the diagnostics of that version.
pub fn keystrokes(editor: &mut Editor<'_>) -> Result<f64> {
    let mut delays = Vec::new();
    for spot in spots(editor.text(), "<para>") {
        for at in 0..TYPED.len() {
            editor.edit(spot + at..spot + at, &TYPED[at..=at]);
            let errors = editor.wait_for_errors();
            delays.push(editor.elapsed());
            let misses_open_tag = TYPED[..=at].ends_with("<emphasis>") && errors == 0;
            let keeps_old_error = at + 1 == TYPED.len() && errors > 0;
            if misses_open_tag || keeps_old_error {
                return Err(Error::StaleDiagnostics);
            }
        }
    }
    p95(delays)
}

/// Typing `text` at an offset and deleting it again.
pub fn toggling(editor: &mut Editor<'_>, at: usize, text: &str) -> Result<f64> {
    let mut delays = Vec::new();
    for _ in 0..TOGGLES {
        for (range, new) in [(at..at, text), (at..at + text.len(), "")] {
            editor.edit(range, new);
            editor.wait_for_errors();
            delays.push(editor.elapsed());
        }
    }
    p95(delays)
}

/// A request two letters into a `linkend`, and into a tag's name. Each comes just after an edit, so
/// that no answer comes from a cache.
pub fn requests(editor: &mut Editor<'_>, method: &'static str) -> Result<f64> {
    let mut delays = Vec::new();
    let links = spots(editor.text(), "linkend=\"");
    let tags = spots(editor.text(), "<literal>").into_iter().map(|end| end - "literal>".len());
    for spot in links.into_iter().chain(tags) {
        let space = editor.text()[..spot].rfind(' ').ok_or(Error::NoPlaceToType)?;
        for _ in 0..REQUESTS_PER_SPOT {
            editor.edit(space..space + 1, " ");
            editor.wait_for_errors();
            let answer = editor.request(&format!("textDocument/{method}"), editor.place(spot + 2));
            if answer.is_null() {
                return Err(Error::EmptyAnswer { method });
            }
            delays.push(editor.elapsed());
        }
    }
    p95(delays)
}

/// From each key to the preview's update that shows it.
pub fn patches(editor: &mut Editor<'_>) -> Result<f64> {
    let mut delays = Vec::new();
    for spot in spots(editor.text(), "<para>") {
        let mut events = preview_events(editor, spot)?.lines();
        let mut wait_for = |text: &str| -> Result<()> {
            while !events.next().ok_or(Error::PreviewEnded)??.contains(text) {}
            Ok(())
        };
        wait_for("splices")?;
        let word = format!("Zq{spot}{}", "abcdefghij".repeat(4));
        for at in 0..word.len() {
            editor.edit(spot + at..spot + at, &word[at..=at]);
            wait_for(&word[..=at])?;
            delays.push(editor.elapsed());
            editor.wait_for_errors();
        }
    }
    p95(delays)
}

/// Opens the preview at an offset, and listens as its page does.
fn preview_events(editor: &mut Editor<'_>, at: usize) -> Result<BufReader<TcpStream>> {
    let command = json!({ "command": "docbook.preview", "arguments": [editor.place(at)] });
    let url = editor.request("workspace/executeCommand", command);
    let (host, token) = url
        .as_str()
        .and_then(|url| url.strip_prefix("http://")?.split_once('/'))
        .ok_or(Error::NoPreviewUrl)?;
    let mut stream = TcpStream::connect(host)?;
    stream.set_read_timeout(Some(PREVIEW_TIMEOUT))?;
    write!(stream, "GET /{token}events HTTP/1.0\r\nHost: {host}\r\n\r\n")?;
    Ok(BufReader::new(stream))
}
