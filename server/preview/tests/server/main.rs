//! The real server on a loopback port, with a plain HTTP client in place of the page.

mod live;
mod safety;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::mpsc;
use std::time::Duration;

use book::fixture::Fixture;
use docbook_ls_preview::{Options, Preview};
use serde_json::Value;

/// Only a test that is failing waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

struct Server {
    fixture: Fixture,
    preview: Preview,
    /// The source from each double click onwards.
    jumps: mpsc::Receiver<String>,
    _runtime: tokio::runtime::Runtime,
}

impl Server {
    fn new(files: &str) -> Server {
        let fixture = Fixture::new(files);
        let runtime = tokio::runtime::Runtime::new().unwrap();
        let (sender, jumps) = mpsc::channel();
        let _context = runtime.enter();
        let preview = Preview::start(Options::default(), move |source, at| {
            sender.send(source.text[at..].to_owned()).unwrap()
        });
        let server = Server { fixture, preview: preview.unwrap(), jumps, _runtime: runtime };
        server.show();
        server
    }

    fn show(&self) {
        self.preview.show(self.fixture.book(), self.fixture.file);
    }

    fn replace(&mut self, old: &str, new: &str) {
        let text = self.fixture.text(self.fixture.file);
        assert!(text.contains(old));
        self.fixture.edit(self.fixture.file, text.replacen(old, new, 1));
        self.show();
    }

    /// The host and port, and the token.
    fn address(&self) -> (String, String) {
        let url = self.preview.url();
        let (host, token) = url["http://".len()..].trim_end_matches('/').split_once('/').unwrap();
        (host.to_owned(), token.to_owned())
    }

    /// `$` in the request line stands for the token. HTTP/1.0 keeps the answer free of chunks.
    fn send(&self, line: &str, headers: &str, body: &str) -> BufReader<TcpStream> {
        let (host, token) = self.address();
        let mut stream = TcpStream::connect(&host).unwrap();
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        let host =
            if headers.contains("Host:") { String::new() } else { format!("Host: {host}\r\n") };
        let line = line.replace('$', &token);
        let length = body.len();
        write!(stream, "{line} HTTP/1.0\r\n{host}{headers}Content-Length: {length}\r\n\r\n{body}")
            .unwrap();
        BufReader::new(stream)
    }

    fn ask(&self, line: &str, headers: &str, body: &str) -> String {
        let mut answer = String::new();
        self.send(line, headers, body).read_to_string(&mut answer).unwrap();
        answer
    }

    fn status(&self, line: &str, headers: &str) -> u16 {
        self.ask(line, headers, "").split(' ').nth(1).unwrap().parse().unwrap()
    }

    /// A page that has had its first update.
    fn open(&self, query: &str) -> Tab {
        let events = self.send(&format!("GET /$/events{query}"), "", "");
        let mut tab = Tab { events, blocks: Vec::new(), last: Value::Null };
        tab.next();
        tab
    }
}

struct Tab {
    events: BufReader<TcpStream>,
    blocks: Vec<String>,
    last: Value,
}

impl Tab {
    /// Applies the next update, and gives the blocks that it brought.
    fn next(&mut self) -> Vec<String> {
        let data = (&mut self.events)
            .lines()
            .map(Result::unwrap)
            .find(|line| line.starts_with("data:"))
            .unwrap();
        self.last = serde_json::from_str(&data["data:".len()..]).unwrap();
        let mut sent = Vec::new();
        for splice in self.last["splices"].as_array().unwrap() {
            let [at, remove] = ["at", "remove"].map(|name| splice[name].as_u64().unwrap() as usize);
            let insert: Vec<String> = serde_json::from_value(splice["insert"].clone()).unwrap();
            self.blocks.splice(at..at + remove, insert.clone());
            sent.extend(insert);
        }
        sent
    }

    fn position(&self, text: &str) -> Option<usize> {
        self.blocks.iter().position(|block| block.contains(text))
    }

    fn revealed(&self) -> &str {
        &self.blocks[self.last["reveal"]["block"].as_u64().unwrap() as usize]
    }

    fn image(&self) -> String {
        self.blocks.concat().split_once("src=\"").unwrap().1.split('"').next().unwrap().to_owned()
    }
}
