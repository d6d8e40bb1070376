//! Small books for tests, written as one string.
//!
//! A line `//- name` starts a file; text before any such line is `book.xml`. `$0` marks the cursor,
//! and `$DOCTYPE` stands for the public and system identifiers of DocBook XML 4.5. Files live in
//! memory under `/project`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use markup::{Diagnostic, FileId, Location};

use crate::{Book, MemoryDisk, Options, Speculation, Tuning, Workspace};

const DOCBOOK: &str = r#"PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd""#;
const ROOT: &str = "/project";

pub struct Fixture {
    pub workspace: Workspace,
    pub disk: Arc<MemoryDisk>,
    /// The open file: the one with the cursor, else the first.
    pub file: FileId,
    pub cursor: usize,
}

/// Small chunks, so that a small test crosses many boundaries, and every speculative result that is
/// right.
pub const SMALL_CHUNKS: Tuning = Tuning {
    chunk_bytes: 256,
    fast_path: true,
    speculation: Speculation::Always,
    bytes_before_threads: 0,
};

/// The chunks that ship, and none of the short cuts. Every other tuning must agree with it.
pub fn reference_tuning() -> Tuning {
    Tuning { fast_path: false, speculation: Speculation::Never, ..Tuning::default() }
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        Fixture::with_options(text, |_| {})
    }

    pub fn with_options(text: &str, adjust: impl FnOnce(&mut Options)) -> Fixture {
        Fixture::with_tuning(text, SMALL_CHUNKS, adjust)
    }

    pub fn with_tuning(text: &str, tuning: Tuning, adjust: impl FnOnce(&mut Options)) -> Fixture {
        let text = text.replace("$DOCTYPE", DOCBOOK);
        let text = match text.trim_start_matches('\n') {
            named if named.starts_with("//- ") => format!("\n{named}"),
            plain => format!("\n//- book.xml\n{plain}"),
        };
        let files: Vec<_> = text
            .split("\n//- ")
            .skip(1)
            .map(|file| file.split_once('\n').unwrap_or((file, "")))
            .collect();
        let disk = Arc::new(MemoryDisk::default());
        disk.write(Fixture::path(".git/HEAD"), "");
        files
            .iter()
            .for_each(|(name, content)| disk.write(Fixture::path(name), content.replace("$0", "")));
        let mut options = Options::default();
        options.roots = vec![ROOT.into()];
        adjust(&mut options);
        let mut workspace = Workspace::with_tuning(disk.clone(), options, tuning);
        let (name, content) =
            files.iter().find(|(_, content)| content.contains("$0")).unwrap_or(&files[0]);
        let file = workspace.file_id(&Fixture::path(name));
        workspace.set_text(file, content.replace("$0", ""));
        workspace.update();
        Fixture { workspace, disk, file, cursor: content.find("$0").unwrap_or(0) }
    }

    pub fn path(name: &str) -> PathBuf {
        Path::new(ROOT).join(name)
    }

    pub fn file_id(&self, name: &str) -> FileId {
        self.workspace.file_id(&Fixture::path(name))
    }

    pub fn name(&self, file: FileId) -> String {
        let path = self.workspace.path(file);
        path.strip_prefix(ROOT).unwrap_or(&path).to_string_lossy().into_owned()
    }

    /// The open file's book.
    pub fn book(&self) -> Arc<Book> {
        self.workspace.book(self.file).expect("the file is open")
    }

    pub fn text(&self, file: FileId) -> String {
        self.workspace.read(file).expect("the file exists").text.clone()
    }

    /// Gives a file new text in a buffer, and updates the books.
    pub fn edit(&mut self, file: FileId, text: impl Into<String>) {
        self.workspace.set_text(file, text.into());
        self.workspace.update();
    }

    /// Takes in what has been written to `disk`.
    pub fn sync(&mut self) {
        self.workspace.changes_on_disk()().into_iter().for_each(|file| self.workspace.reload(file));
        self.workspace.update();
    }

    /// As `name:line:column`.
    pub fn describe(&self, location: Location) -> String {
        let source =
            self.book().source(location.file).or_else(|| self.workspace.read(location.file).ok());
        let (line, column) =
            source.map_or((0, 0), |source| source.line_and_column(location.span.start as usize));
        format!("{}:{line}:{column}", self.name(location.file))
    }

    /// The book's diagnostics, one a line.
    pub fn diagnostics(&self) -> String {
        let line = |d: &Diagnostic| {
            format!(
                "{} {} {}: {}\n",
                self.describe(d.location),
                d.severity.name(),
                d.code.name(),
                d.message
            )
        };
        self.book().diagnostics().iter().map(line).collect()
    }
}
