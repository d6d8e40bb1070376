//! The rows of the table.

use std::path::{Path, PathBuf};

use crate::client::Client;
use crate::generate::{self, Book, LARGE, SMALL};
use crate::process::{race, time};
use crate::{Result, typing};

const XMLLINT: &[&str] = &["--noout", "--nonet", "--valid"];
const XSLTPROC: &[&str] = &[
    "--nonet",
    "--param",
    "section.autolabel",
    "1",
    "--param",
    "section.label.includes.component.label",
    "1",
    "/usr/share/xml/docbook/stylesheet/docbook-xsl/html/docbook.xsl",
];
/// With the large one, these make a book of 12 MB.
const CHAPTERS: usize = 399;

pub struct Bench {
    pub binary: PathBuf,
    pub scratch: PathBuf,
}

fn row(work: &str, ours: f64, (peer, theirs): (&str, f64), goal: &str) {
    println!("| {work} | {ours:.1} ms | {peer} {theirs:.1} ms | {:.1}x | {goal} |", theirs / ours);
}

fn memory_row(work: &str, client: &Client, goal: &str) {
    let peak = client
        .peak_memory()
        .map_or("not measured".to_owned(), |megabytes| format!("{megabytes:.0} MB"));
    println!("| {work} | {peak} | | | {goal} |");
}

impl Bench {
    fn open(&self, file: &Path) -> Result<Client> {
        Ok(Client::open(&self.binary, file.parent().unwrap_or(file), file)?.0)
    }

    fn cold(&self, main: &Path, rounds: usize) -> Result<(f64, f64)> {
        race(rounds, || time(&self.binary, &["check"], main), || time("xmllint", XMLLINT, main))
    }

    fn large_book(&self) -> Result<Book> {
        generate::book(&self.scratch.join("large"), LARGE, CHAPTERS)
    }

    pub fn book(&self, given: Option<Book>) -> Result<()> {
        let book = given.map_or_else(|| self.large_book(), Ok)?;
        let (ours, theirs) = self.cold(&book.main, 7)?;
        let peer = ("xmllint", theirs);
        row("cold `check`", ours, peer, "3x");
        let mut client = self.open(&book.chapter)?;
        row("keystroke to diagnostics, p95", typing::keystrokes(&mut client)?, peer, "100x");
        for method in ["completion", "definition", "hover"] {
            row(&format!("{method}, p95"), typing::requests(&mut client, method)?, peer, "100x");
        }
        row("keystroke to preview patch, p95", typing::patches(&mut client)?, peer, "50x");
        memory_row("the server's peak memory after all those", &client, "120 MB");
        Ok(())
    }

    pub fn render(&self, given: Option<&Path>) -> Result<()> {
        let generated = || Ok(generate::book(&self.scratch.join("guide"), SMALL, 9)?.main);
        let main = given.map_or_else(generated, |path| Result::Ok(path.to_owned()))?;
        let (ours, theirs) = race(
            9,
            || time(&self.binary, &["render"], &main),
            || time("xsltproc", XSLTPROC, &main),
        )?;
        row("`render`", ours, ("xsltproc", theirs), "40x");
        Ok(())
    }

    pub fn sgml(&self, given: &[PathBuf]) -> Result<()> {
        let files = if given.is_empty() {
            vec![generate::single(&self.scratch, "sgml")?]
        } else {
            given.to_vec()
        };
        let all = |program: &Path, flag: &str| {
            files.iter().map(|file| time(program, &[flag], file)).sum::<Result<f64>>()
        };
        let (ours, theirs) =
            race(1, || all(&self.binary, "check"), || all(Path::new("onsgmls"), "-s"))?;
        row(
            &format!("cold `check` of {} SGML documents, one process each", files.len()),
            ours,
            ("onsgmls", theirs),
            "1x",
        );
        Ok(())
    }

    pub fn docbook5(&self, schema: &Path) -> Result<()> {
        let (file, schema) = (generate::single(&self.scratch, "docbook5")?, schema.canonicalize()?);
        let (ours, theirs) = race(
            3,
            || time(&self.binary, &["check"], &file),
            || time("jing", &[&schema.to_string_lossy()], &file),
        )?;
        row("cold `check` of 1.2 MB of DocBook 5", ours, ("jing", theirs), "1x");
        let with_dtd =
            typing::keystrokes(&mut self.open(&generate::single(&self.scratch, "xml")?)?)?;
        row(
            "keystroke there, p95",
            typing::keystrokes(&mut self.open(&file)?)?,
            ("with a DTD", with_dtd),
            "0.5x",
        );
        Ok(())
    }

    pub fn scale(&self) -> Result<()> {
        let huge = generate::book(&self.scratch.join("huge"), LARGE, CHAPTERS * 11)?;
        for (size, book) in
            [("12 MB in 400 files", self.large_book()?), ("120 MB in 4,400 files", huge)]
        {
            let (ours, theirs) = self.cold(&book.main, 3)?;
            row(&format!("cold `check`, {size}"), ours, ("xmllint", theirs), "");
            let mut client = self.open(&book.chapter)?;
            row(
                &format!("keystroke, p95, {size}"),
                typing::keystrokes(&mut client)?,
                ("xmllint", theirs),
                "",
            );
            memory_row(&format!("the server's peak memory, {size}"), &client, "");
        }
        Ok(())
    }

    pub fn bad_cases(&self) -> Result<()> {
        let book = self.large_book()?;
        let peer = ("xmllint", self.cold(&book.main, 3)?.1);
        let cases = [
            ("keystroke in an entity file", book.main.with_file_name("names.ent"), "Tides", "x"),
            ("keystroke in the main file's text", book.main.clone(), "Read this", "x"),
            (
                "an unclosed comment at the top of the large chapter",
                book.chapter.clone(),
                "<title>",
                "<!--",
            ),
        ];
        for (work, file, before, typed) in cases {
            let mut client = self.open(&file)?;
            let at = client
                .text
                .rfind(before)
                .filter(|_| typed == "x")
                .or(client.text.find(before))
                .ok_or("no place to type")?;
            row(&format!("{work}, p95"), typing::toggling(&mut client, at, typed)?, peer, "");
        }
        let line = generate::single(&self.scratch, "line")?;
        let own_peer = ("xmllint", self.cold(&line, 3)?.1);
        row(
            "keystroke in one line of 1.2 MB, p95",
            typing::keystrokes(&mut self.open(&line)?)?,
            own_peer,
            "",
        );
        let root = self.scratch.join("workspace");
        let small = generate::workspace(&root)?;
        let own_peer = ("xmllint", self.cold(&small.main, 3)?.1);
        row(
            "opening a chapter among 10,000",
            Client::open(&self.binary, &root, &small.chapter)?.1,
            own_peer,
            "",
        );
        Ok(())
    }
}
