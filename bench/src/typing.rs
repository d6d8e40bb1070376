//! What a writer does in an open file. Each function gives the 95th percentile, in milliseconds.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::Result;
use crate::client::Client;
use crate::process::quantile;

const TYPED: &str = "See <emphasis>this</emphasis> &amp; <!-- not --> that. ";

/// The ends of the first `after` past 90%, 50% and 10% of the text.
fn spots(client: &Client, after: &str) -> Vec<usize> {
    let spot = |tenths: usize| {
        let from = client.text.floor_char_boundary(client.text.len() * tenths / 10);
        client.text[from..].find(after).map(|length| from + length + after.len())
    };
    [9, 5, 1].into_iter().filter_map(spot).collect()
}

fn p95(samples: Vec<f64>) -> Result<f64> {
    if samples.is_empty() {
        Err("the file has no place to try this".into())
    } else {
        Ok(quantile(samples, 0.95))
    }
}

/// From each key to the diagnostics of that version.
pub fn keystrokes(client: &mut Client) -> Result<f64> {
    let mut delays = Vec::new();
    for spot in spots(client, "<para>") {
        for at in 0..TYPED.len() {
            client.edit(spot + at..spot + at, &TYPED[at..=at])?;
            let errors = client.errors()?;
            delays.push(client.elapsed());
            if (TYPED[..=at].ends_with("<emphasis>") && errors == 0)
                || (at + 1 == TYPED.len() && errors > 0)
            {
                return Err("the diagnostics are stale".into());
            }
        }
    }
    p95(delays)
}

/// Typing `text` at an offset and deleting it again, twenty times.
pub fn toggling(client: &mut Client, at: usize, text: &str) -> Result<f64> {
    let mut delays = Vec::new();
    for _ in 0..10 {
        for (range, new) in [(at..at, text), (at..at + text.len(), "")] {
            client.edit(range, new)?;
            client.errors()?;
            delays.push(client.elapsed());
        }
    }
    p95(delays)
}

/// A request two letters into a `linkend`, and into a tag's name, each time just after an edit, so that no answer
/// comes from a cache.
pub fn requests(client: &mut Client, method: &str) -> Result<f64> {
    let mut delays = Vec::new();
    let tags = spots(client, "<literal>").into_iter().map(|end| end - "literal>".len());
    for spot in spots(client, "linkend=\"").into_iter().chain(tags) {
        let space = client.text[..spot].rfind(' ').ok_or("a link has no space before it")?;
        for _ in 0..20 {
            client.edit(space..space + 1, " ")?;
            client.errors()?;
            if client.request(&format!("textDocument/{method}"), client.at(spot + 2))?.is_null() {
                return Err(format!("{method} found nothing").into());
            }
            delays.push(client.elapsed());
        }
    }
    p95(delays)
}

/// From each key to the preview's update that shows it.
pub fn patches(client: &mut Client) -> Result<f64> {
    let mut delays = Vec::new();
    for spot in spots(client, "<para>") {
        let url = client.request(
            "workspace/executeCommand",
            json!({ "command": "docbook.preview", "arguments": [client.at(spot)] }),
        )?;
        let (host, token) = url
            .as_str()
            .and_then(|url| url.strip_prefix("http://")?.split_once('/'))
            .ok_or("the preview has no URL")?;
        let mut stream = TcpStream::connect(host)?;
        stream.set_read_timeout(Some(Duration::from_secs(20)))?;
        write!(stream, "GET /{token}events HTTP/1.0\r\nHost: {host}\r\n\r\n")?;
        let mut lines = BufReader::new(stream).lines();
        let mut wait_for = |text: &str| -> Result<()> {
            while !lines.next().ok_or("the preview has ended")??.contains(text) {}
            Ok(())
        };
        wait_for("splices")?;
        let word = format!("Zq{spot}{}", "abcdefghij".repeat(4));
        for at in 0..word.len() {
            client.edit(spot + at..spot + at, &word[at..=at])?;
            wait_for(&word[..=at])?;
            delays.push(client.elapsed());
            client.errors()?;
        }
    }
    p95(delays)
}
