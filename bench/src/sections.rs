//! The rows of the table.

use std::path::{Path, PathBuf};

use test_client::Project;

use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::generate::{self, Book, Form, LARGE, SMALL};
use crate::process::{race, real_path, time};
use crate::ranking::{self, Score};
use crate::typing;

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
/// How often a command and its peer are run. The slower they are, the fewer.
const RENDER_ROUNDS: usize = 9;
const CHECK_ROUNDS: usize = 7;
const SLOW_ROUNDS: usize = 3;

/// Which of the like places in a file is typed at.
enum Spot {
    First(&'static str),
    Last(&'static str),
}

pub struct Bench {
    binary: PathBuf,
    project: Project,
    /// The real path of the project, which holds all that is generated.
    scratch: PathBuf,
}

fn row(work: &str, ours: f64, (peer, theirs): (&str, f64), goal: &str) {
    println!("| {work} | {ours:.1} ms | {peer} {theirs:.1} ms | {:.1}x | {goal} |", theirs / ours);
}

fn memory_row(work: &str, editor: &Editor<'_>, goal: &str) {
    let peak = editor
        .peak_memory()
        .map_or("not measured".to_owned(), |megabytes| format!("{megabytes:.0} MB"));
    println!("| {work} | {peak} | | | {goal} |");
}

impl Bench {
    pub fn new(binary: &Path) -> Result<Bench> {
        let project = Project::empty();
        let scratch = real_path(project.root())?;
        Ok(Bench { binary: real_path(binary)?, project, scratch })
    }

    fn open(&self, file: &Path) -> Result<Editor<'_>> {
        Editor::open(&self.project, &self.binary, file.parent().unwrap_or(file), file)
    }

    fn cold(&self, main: &Path, rounds: usize) -> Result<(f64, f64)> {
        race(rounds, || time(&self.binary, &["check"], main), || time("xmllint", XMLLINT, main))
    }

    fn large_book(&self) -> Result<Book> {
        generate::book(&self.scratch.join("large"), LARGE, CHAPTERS)
    }

    pub fn book(&self, given: Option<Book>) -> Result<()> {
        let book = given.map_or_else(|| self.large_book(), Ok)?;
        let (ours, theirs) = self.cold(&book.main, CHECK_ROUNDS)?;
        let peer = ("xmllint", theirs);
        row("cold `check`", ours, peer, "3x");
        let mut editor = self.open(&book.chapter)?;
        row("keystroke to diagnostics, p95", typing::keystrokes(&mut editor)?, peer, "100x");
        for method in ["completion", "definition", "hover"] {
            row(&format!("{method}, p95"), typing::requests(&mut editor, method)?, peer, "100x");
        }
        row("keystroke to preview patch, p95", typing::patches(&mut editor)?, peer, "50x");
        memory_row("the server's peak memory after all those", &editor, "120 MB");
        Ok(())
    }

    pub fn render(&self, given: Option<&Path>) -> Result<()> {
        let main = match given {
            Some(path) => path.to_owned(),
            None => generate::book(&self.scratch.join("guide"), SMALL, 9)?.main,
        };
        let (ours, theirs) = race(
            RENDER_ROUNDS,
            || time(&self.binary, &["render"], &main),
            || time("xsltproc", XSLTPROC, &main),
        )?;
        row("`render`", ours, ("xsltproc", theirs), "40x");
        Ok(())
    }

    pub fn sgml(&self, given: &[PathBuf]) -> Result<()> {
        let files = if given.is_empty() {
            vec![generate::single(&self.scratch, Form::Sgml)?]
        } else {
            given.to_vec()
        };
        let (mut ours, mut theirs) = (0.0, 0.0);
        for file in &files {
            let check = || time(&self.binary, &["check"], file);
            let medians = race(SLOW_ROUNDS, check, || time("onsgmls", &["-s"], file))?;
            ours += medians.0;
            theirs += medians.1;
        }
        row(
            &format!("cold `check` of {} SGML documents, one process each", files.len()),
            ours,
            ("onsgmls", theirs),
            "3x",
        );
        Ok(())
    }

    pub fn docbook5(&self, schema: &Path) -> Result<()> {
        let file = generate::single(&self.scratch, Form::DocBook5)?;
        let schema = real_path(schema)?;
        let (ours, theirs) = race(
            SLOW_ROUNDS,
            || time(&self.binary, &["check"], &file),
            || time("jing", &[&schema.to_string_lossy()], &file),
        )?;
        row("cold `check` of 1.2 MB of DocBook 5", ours, ("jing", theirs), "1x");
        let with_dtd =
            typing::keystrokes(&mut self.open(&generate::single(&self.scratch, Form::Xml)?)?)?;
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
            let (ours, theirs) = self.cold(&book.main, SLOW_ROUNDS)?;
            row(&format!("cold `check`, {size}"), ours, ("xmllint", theirs), "");
            let mut editor = self.open(&book.chapter)?;
            row(
                &format!("keystroke, p95, {size}"),
                typing::keystrokes(&mut editor)?,
                ("xmllint", theirs),
                "",
            );
            memory_row(&format!("the server's peak memory, {size}"), &editor, "");
        }
        Ok(())
    }

    /// xmllint would read the DTD again for each chapter, so the peer is its time for the large book.
    pub fn shared_entities(&self) -> Result<()> {
        let peer = ("xmllint", self.cold(&self.large_book()?.main, SLOW_ROUNDS)?.1);
        for (chapters, goals) in [(1000, ["1.5x", "30x", "150 MB"]), (10_000, [""; 3])] {
            let book =
                generate::with_shared_entities(&self.scratch.join(chapters.to_string()), chapters)?;
            let mut editor = self.open(&book.chapter)?;
            row(
                &format!("opening the entities of {chapters} documents"),
                editor.opening_time,
                peer,
                goals[0],
            );
            let value = editor.text().find('"').ok_or(Error::NoPlaceToType)? + 1;
            row(
                "keystroke in a value there, p95",
                typing::toggling(&mut editor, value, "1")?,
                peer,
                goals[1],
            );
            memory_row("the server's peak memory after those", &editor, goals[2]);
            row(
                "breaking and mending a declaration there, p95",
                typing::toggling(&mut editor, 0, "<")?,
                peer,
                "",
            );
        }
        Ok(())
    }

    /// A file that has errors, or is not UTF-8, is left out.
    pub fn ranking(&self, given: &[PathBuf]) -> Result<()> {
        let files = if given.is_empty() {
            vec![generate::single(&self.scratch, Form::Xml)?]
        } else {
            given.to_vec()
        };
        let mut scores = [Score::default(); 2];
        for file in files {
            let Ok(mut editor) = self.open(&real_path(&file)?) else { continue };
            let (elements, entities) = ranking::places(editor.text());
            scores[0].try_places(&mut editor, &elements);
            scores[1].try_places(&mut editor, &entities);
        }
        for ((kind, goal), Score { hits, tries }) in
            [("element", "90%"), ("entity", "")].into_iter().zip(scores)
        {
            let percent = 100.0 * hits as f64 / tries.max(1) as f64;
            println!(
                "| a hidden {kind} is among the first five | {percent:.1}% of {tries} | | | {goal} |"
            );
        }
        Ok(())
    }

    pub fn bad_cases(&self) -> Result<()> {
        let book = self.large_book()?;
        let peer = ("xmllint", self.cold(&book.main, SLOW_ROUNDS)?.1);
        let cases = [
            (
                "keystroke in an entity file",
                book.main.with_file_name("names.ent"),
                Spot::Last("Tides"),
                "x",
            ),
            ("keystroke in the main file's text", book.main.clone(), Spot::Last("Read this"), "x"),
            (
                "an unclosed comment at the top of the large chapter",
                book.chapter.clone(),
                Spot::First("<title>"),
                "<!--",
            ),
        ];
        for (work, file, spot, typed) in cases {
            let mut editor = self.open(&file)?;
            let at = match spot {
                Spot::First(text) => editor.text().find(text),
                Spot::Last(text) => editor.text().rfind(text),
            };
            let at = at.ok_or(Error::NoPlaceToType)?;
            row(&format!("{work}, p95"), typing::toggling(&mut editor, at, typed)?, peer, "");
        }
        let line = generate::single(&self.scratch, Form::XmlOnOneLine)?;
        let own_peer = ("xmllint", self.cold(&line, SLOW_ROUNDS)?.1);
        row(
            "keystroke in one line of 1.2 MB, p95",
            typing::keystrokes(&mut self.open(&line)?)?,
            own_peer,
            "",
        );
        let root = self.scratch.join("workspace");
        let small = generate::workspace(&root)?;
        let own_peer = ("xmllint", self.cold(&small.main, SLOW_ROUNDS)?.1);
        row(
            "opening a chapter among 10,000",
            Editor::open(&self.project, &self.binary, &root, &small.chapter)?.opening_time,
            own_peer,
            "",
        );
        Ok(())
    }
}
