//! Panics and slow work, brought about by a disk that misbehaves. The server runs in this process.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use book::{Disk, EntryKind, Options, RealDisk, Stamp};
use serde_json::{Value, json};
use test_client::{Client, Project};

use crate::log::{ERROR, INFO, line_with};
use crate::{BOOK, NONE};

/// Calls a function with each path before reading it.
struct Hooked<F>(F);

impl<F: Fn(&Path) + Send + Sync> Disk for Hooked<F> {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        RealDisk.stamp(path)
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        self.0(path);
        RealDisk.read(path, most)
    }

    fn is_link(&self, path: &Path) -> bool {
        RealDisk.is_link(path)
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        RealDisk.real_path(path)
    }

    fn list(&self, folder: &Path) -> Vec<(PathBuf, EntryKind)> {
        self.0(folder);
        RealDisk.list(folder)
    }
}

fn start(
    project: &Project,
    params: Value,
    hook: impl Fn(&Path) + Send + Sync + 'static,
) -> Client<'_> {
    let (input, to_server) = io::pipe().unwrap();
    let (from_server, output) = io::pipe().unwrap();
    std::thread::spawn(move || {
        lsp::serve(Arc::new(Hooked(hook)), Options::default(), input, output)
    });
    let mut client = Client::over(project, to_server, from_server);
    client.initialize(params);
    client
}

#[test]
fn a_panic_in_a_request_fails_that_request_only() {
    let project = Project::new(&format!("{BOOK}\n//- .figures/a.png\n"));
    let mut client =
        start(&project, json!({}), |path| assert!(!path.ends_with(".figures"), "a test's panic"));
    client.open("one.xml");
    client.replace("one.xml", "See", "<graphic fileref='.figures/'/>");
    let error = client
        .try_request("textDocument/completion", client.place("one.xml", "figures/$0"))
        .unwrap_err();
    assert_eq!(error["code"], -32603);
    assert!(client.at("hover", "one.xml", "&$0product", json!({})).is_object());
}

#[test]
fn a_panic_in_the_analysis_leaves_other_books_working_and_heals() {
    let project = Project::new(&format!(
        "{BOOK}\n//- other/a.xml\n<!DOCTYPE para $DOCTYPE [<!ENTITY b SYSTEM 'b.txt'>]><para>&b;&c;</para>\n//- other/b.txt\nb"
    ));
    let broken = Arc::new(AtomicBool::new(true));
    let is_broken = broken.clone();
    let mut client = start(&project, json!({}), move |path| {
        assert!(!(path.ends_with("b.txt") && is_broken.load(Ordering::SeqCst)), "a test's panic")
    });
    client.open("one.xml");
    client.open("other/a.xml");
    assert!(
        client.wait_for("window/showMessage")["message"].as_str().unwrap().contains("other/a.xml")
    );
    client.replace("one.xml", "\"two\"", "\"none\"");
    assert_eq!(client.codes("one.xml"), ["dangling-link"]);
    broken.store(false, Ordering::SeqCst);
    client.replace("other/a.xml", "&b;", "&b; ");
    assert_eq!(client.codes("other/a.xml"), ["undefined-entity"]);
}

#[test]
fn a_slow_load_shows_progress_and_a_waiting_request_can_be_cancelled() {
    let project = Project::new(BOOK);
    let gate = Arc::new(Mutex::new(()));
    let shut = gate.lock().unwrap();
    let waiting = gate.clone();
    let mut client = start(
        &project,
        json!({ "capabilities": { "window": { "workDoneProgress": true } } }),
        move |_| drop(waiting.lock()),
    );
    client.open("one.xml");
    assert_eq!(client.wait_for("$/progress")["value"]["kind"], "begin");
    client.send(json!({ "id": "slow", "method": "textDocument/hover", "params": client.place("one.xml", "See") }));
    client.notify("$/cancelRequest", json!({ "id": "slow" }));
    assert_eq!(client.wait(|message| message["id"] == "slow")["error"]["code"], -32800);
    drop(shut);
    assert_eq!(client.wait_for("$/progress")["value"]["kind"], "end");
    assert_eq!(client.codes("one.xml"), NONE);
}

#[test]
fn a_panic_is_logged_with_its_message_and_place() {
    lsp::log_to_editor(tracing::Level::INFO);
    let project = Project::new(BOOK);
    let mut client =
        start(&project, json!({}), |path| assert!(!path.ends_with("two.xml"), "a bad sector"));
    client.open("one.xml");
    let line = line_with(&mut client, "a bad sector");
    assert_eq!(line.kind, ERROR);
    assert!(line.text.contains(&format!("panicked at {}:", file!())), "{}", line.text);

    std::thread::Builder::new().name("other".into()).spawn(|| panic!("elsewhere")).unwrap();
    assert!(line_with(&mut client, "elsewhere").text.starts_with("thread `other` panicked"));
}

#[test]
fn slow_work_is_logged_with_what_it_was() {
    lsp::log_to_editor(tracing::Level::INFO);
    let project = Project::new(BOOK);
    let gate = Arc::new(Mutex::new(()));
    let shut = gate.lock().unwrap();
    let waiting = gate.clone();
    let params = json!({ "capabilities": { "window": { "workDoneProgress": true } } });
    let mut client = start(&project, params, move |_| drop(waiting.lock()));
    client.open("one.xml");
    // Progress begins only for work that is long enough to count as slow.
    client.wait_for("$/progress");
    drop(shut);
    let wanted = format!("slow: analysing {} took", project.path("one.xml").display());
    assert_eq!(line_with(&mut client, &wanted).kind, INFO);
}
