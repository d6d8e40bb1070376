//! `translate`, and the PO files that `check` is given.

mod extract;
mod merge;
mod status;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ::translate::{Counts, Po, RuleFile, Translation};
use book::{Book, Workspace};
use markup::{Diagnostic, Encoding, Severity, Source};

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome};
use crate::report::{self, Item};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the messages of books as a POT file, with itstool's message ids
    Extract(extract::Arguments),
    /// Write a book as one document, with the translations of a PO file
    Merge(merge::Arguments),
    /// List the files and ids in which a translated tree differs, or count a PO file's messages
    Status(status::Arguments),
}

#[derive(clap::Args)]
struct RuleFiles {
    /// Apply the ITS rules in this file too (repeatable)
    #[arg(long, value_name = "FILE")]
    its: Vec<PathBuf>,
}

impl RuleFiles {
    fn read(&self) -> Result<Vec<RuleFile>, Error> {
        let read = |path: &PathBuf| {
            let source = Source::from_bytes(Default::default(), bytes(path)?, Encoding::LATIN_1);
            Ok(RuleFile::parse(&path.to_string_lossy(), &source.text)?)
        };
        self.its.iter().map(read).collect()
    }
}

pub fn run(common: &Common, command: &Command) -> Outcome {
    match command {
        Command::Extract(arguments) => extract::run(common, arguments),
        Command::Merge(arguments) => merge::run(common, arguments),
        Command::Status(arguments) => status::run(common, arguments),
    }
}

fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    std::fs::read(path).map_err(|error| Error::Path(path.to_owned(), error))
}

fn read_po(workspace: &Workspace, path: &Path) -> Result<Po, Error> {
    Ok(Po::from_bytes(workspace.file_id(&absolute(path)?), bytes(path)?))
}

/// For the commands that would lose text by guessing what a malformed file means.
fn read_sound_po(workspace: &Workspace, path: &Path) -> Result<Po, Error> {
    let po = read_po(workspace, path)?;
    match report::short(&items(workspace, po.source(), po.faults())) {
        faults if faults.is_empty() => Ok(po),
        faults => Err(Error::BadInput(faults.trim_end().to_owned())),
    }
}

fn load(common: &Common, workspace: &Workspace, path: &Path) -> Result<Arc<Book>, Error> {
    let (_, book) = common.load(workspace, path)?;
    if !::translate::is_translatable(&book) {
        return Err(Error::NotTranslatable(path.to_owned()));
    }
    RuleFile::configured(&book).into_iter().try_for_each(|rules| rules.map(drop))?;
    Ok(book)
}

/// The messages of a book that is not well-formed, or lacks a file, must not replace good ones.
fn refuse_if_garbled(books: &[Arc<Book>], existing: &Path) -> Result<(), Error> {
    let garbles = |it: &Diagnostic| it.severity == Severity::Error && !it.code.is_validity();
    if books.iter().any(|book| book.diagnostics().iter().any(garbles)) {
        return Err(Error::WouldGarble(existing.to_owned()));
    }
    Ok(())
}

fn items(workspace: &Workspace, po: &Arc<Source>, diagnostics: Vec<Diagnostic>) -> Vec<Item> {
    let text = |file| if file == po.file { Some(po.clone()) } else { workspace.read(file).ok() };
    report::items_in(|file| (workspace.path(file), text(file)), diagnostics)
}

/// What is wrong in a PO file. `None` if it translates no book.
pub fn check(workspace: &Workspace, path: &Path) -> Result<Option<Vec<Item>>, Error> {
    let po = read_po(workspace, path)?;
    let books = ::translate::find_books(workspace, &po);
    if books.is_empty() {
        return Ok(None);
    }
    let translation = Translation::new(po, &books, None);
    Ok(Some(items(workspace, translation.po().source(), translation.diagnostics())))
}

fn summary(Counts { translated, fuzzy, missing, broken, .. }: Counts) -> String {
    format!("{translated} translated, {fuzzy} fuzzy, {missing} missing, {broken} broken")
}
