//! Random edits, with every request at any position. `SOAK_STEPS` and `SOAK_SEED` make a longer or
//! another run.

use serde_json::{Value, json};
use test_client::{Client, Project, apply_edits, position_of};

use crate::BOOK;

const MORE: &str = r##"
//- five.xml
<article xmlns="http://docbook.org/ns/docbook" xmlns:l="http://www.w3.org/1999/xlink" version="5.2">
<title>Five</title><section xml:id="a"><title>A</title><para os="mac"><link l:href="#a"/></para>
<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/></section></article>
//- part.xml
<note xmlns="http://docbook.org/ns/docbook"><para><xref linkend="a"/></para></note>
//- old.sgml
<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook V4.1//EN" [<!ENTITY % names SYSTEM "names.ent">%names;]>
<ARTICLE><sect1 id=a><title>A</><para>&see; <emphasis/b/ <![ %draft; [ <xref linkend=A> ]]></sect1></article>
//- names.ent
<!ENTITY % draft "IGNORE"><!-- names -->
<![ %draft; [ <!ENTITY see "later"> ]]><!ENTITY see "<xref linkend='a'>">
//- howto.sgml
<!doctype linuxdoc system><article><title>T<author>A
<sect>S<label id="a b"><p>See <ref id="a b" name="c">.

<itemize><item><tt/d/</itemize><verb><e></verb></article>
//- docbook-ls.toml
profile = "bsd"
[profiles.bsd]
os = "bsd"
"##;
const FILES: [&str; 8] = [
    "book.xml",
    "one.xml",
    "parts/two.xml",
    "five.xml",
    "part.xml",
    "old.sgml",
    "names.ent",
    "howto.sgml",
];
const PIECES: [&str; 30] = [
    "<",
    ">",
    "</",
    "/>",
    "/",
    "&",
    ";",
    "%",
    "\"",
    "'",
    "=",
    " ",
    "\n",
    "é",
    "😀",
    "a",
    "#",
    "<!--",
    "-->",
    "<![",
    "]]>",
    "<!",
    "<?",
    "<para>",
    "</para>",
    "<xref linkend=\"",
    " id='a'",
    "&product;",
    "<![IGNORE[",
    "<!ENTITY x SYSTEM '",
];
const REQUESTS: [&str; 18] = [
    "documentSymbol",
    "foldingRange",
    "selectionRange",
    "documentLink",
    "inlayHint",
    "codeLens",
    "completion",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "linkedEditingRange",
    "onTypeFormatting",
    "codeAction",
    "semanticTokens/full",
    "semanticTokens/range",
];
const REFUSED: i64 = -32803;
const STEPS_PER_ROUND: usize = 100;

/// SplitMix64
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) as usize % limit
    }

    fn offset(&mut self, text: &str) -> usize {
        text.floor_char_boundary(self.below(text.len() + 1))
    }
}

fn start<'a>(project: &'a Project, text_of: impl Fn(&str) -> String) -> Client<'a> {
    let mut client = Client::start_with(
        project,
        json!({ "capabilities": { "experimental": { "docbook": { "inactiveRegions": true } } } }),
    );
    FILES.iter().for_each(|name| client.open_with(name, &text_of(name)));
    client
}

fn step(client: &mut Client<'_>, random: &mut Random) {
    let name = FILES[random.below(FILES.len())];
    let text = client.text(name);
    let start = random.offset(text);
    let end = text.floor_char_boundary(start + [0, 0, 1, 12][random.below(4)]);
    let piece =
        if end > start && random.below(2) == 0 { "" } else { PIECES[random.below(PIECES.len())] };
    client.edit(name, start..end, piece);
    let text = client.text(name).to_owned();
    let position = match random.below(4) {
        0 => json!({ "line": random.below(8), "character": random.below(150) }),
        1 => position_of(&text, random.offset(&text)),
        _ => position_of(&text, start + piece.len()),
    };
    let request = REQUESTS[random.below(REQUESTS.len())];
    let params = json!({
        "textDocument": { "uri": client.project.uri(name) },
        "position": position,
        "positions": [position],
        "range": { "start": position, "end": position_of(&text, random.offset(&text)) },
        "context": { "includeDeclaration": true, "triggerKind": 1, "diagnostics": [] },
        "options": { "tabSize": 2, "insertSpaces": true },
        "ch": ">",
        "newName": "renamed",
    });
    match client.try_request(&format!("textDocument/{request}"), params) {
        Ok(answer) => check_edits(client, name, &answer),
        Err(error) => assert_eq!(error["code"], REFUSED, "{request} at {position} in {text:?}"),
    }
    assert!(
        !client
            .drain()
            .iter()
            .any(|message| message["method"] == "window/showMessage"
                && message["params"]["type"] == 1),
        "{text:?}"
    );
}

/// Every edit in an answer must fit the text that it is for.
fn check_edits(client: &Client<'_>, name: &str, answer: &Value) {
    for item in answer["items"].as_array().into_iter().flatten().take(2) {
        apply_edits(client.text(name), &json!([item["textEdit"]]));
    }
    for (uri, edits) in answer["changes"].as_object().into_iter().flatten() {
        assert!(apply_edits(client.text(&client.project.name(uri)), edits).contains("renamed"));
    }
}

fn resident_memory(client: &Client<'_>) -> Option<String> {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", client.process.as_ref()?.id())).ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().to_owned())
}

fn restore(client: &mut Client<'_>, name: &str) {
    client.edit(name, 0..client.text(name).len(), &client.project.read(name));
}

/// A file that is alone seeks a book only when something is saved. The disk itself stays as it is.
fn save(client: &mut Client<'_>) {
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": client.project.uri("book.xml") } }),
    );
}

fn status(client: &mut Client<'_>, name: &str) -> Value {
    client.execute("docbook.setProfile", json!([client.project.uri(name)])).unwrap()
}

/// The repository's ids are indexed in the background, and one server may be ahead with that.
fn wait_for_index(client: &mut Client<'_>, other: &mut Client<'_>, name: &str) {
    let is_unsure = |it: &mut Client<'_>| it.codes(name).contains(&"unchecked-names".to_owned());
    while is_unsure(client) && !is_unsure(other) {
        client.wait_for("textDocument/publishDiagnostics");
    }
}

/// Compares with a fresh start, and gives the number of files left out for being in another book
/// there: a file stays in its book while the main file is too broken for a search to find it.
fn compare_with_fresh(client: &mut Client<'_>) -> usize {
    let mut fresh = start(client.project, |name| client.text(name).to_owned());
    let texts = FILES.map(|name| client.text(name).to_owned());
    save(client);
    save(&mut fresh);
    let alike: Vec<_> =
        FILES.into_iter().filter(|name| status(client, name) == status(&mut fresh, name)).collect();
    for name in &alike {
        wait_for_index(&mut fresh, client, name);
        wait_for_index(client, &mut fresh, name);
        assert_eq!(client.diagnostics(name), fresh.diagnostics(name), "{name} of {texts:#?}");
    }
    FILES.len() - alike.len()
}

#[test]
fn a_long_session_never_fails_and_ends_like_a_fresh_one() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let rounds = setting("SOAK_STEPS", 500) / STEPS_PER_ROUND;
    let mut random = Random(setting("SOAK_SEED", 1) as u64);
    let project = Project::new(&format!("{BOOK}{MORE}"));
    let mut client = start(&project, |name| project.read(name));
    let describe = |client: &mut Client<'_>| {
        FILES.map(|name| (status(client, name), client.diagnostics(name)))
    };
    let at_first = describe(&mut client);
    let mut left_out = 0;
    for round in 1..=rounds {
        for _ in 0..STEPS_PER_ROUND {
            step(&mut client, &mut random);
            // Left to itself, a file would soon stop looking like a document.
            if random.below(4) == 0 {
                restore(&mut client, FILES[random.below(FILES.len())]);
            }
        }
        left_out += compare_with_fresh(&mut client);
        FILES.iter().for_each(|name| restore(&mut client, name));
        assert_eq!(describe(&mut client), at_first, "once mended, in round {round}");
        if round % rounds.div_ceil(10) == 0 {
            println!(
                "{} steps: {:?}, {left_out} files not compared",
                round * STEPS_PER_ROUND,
                resident_memory(&client)
            );
        }
    }
    assert!(left_out <= rounds * FILES.len() / 10);
}
