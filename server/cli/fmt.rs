//! `fmt`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use book::{Book, Workspace};
use format::{Refusal, Style};
use markup::{Edit, FileId};

use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome, Unwritable, Verdict};
use crate::output;

/// An untidy book's habits change as it is formatted, and soon come to rest.
const MAX_PASSES: usize = 5;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files, or folders with DocBook or LinuxDoc files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,

    /// Pass over named files that are not documentation, as is done in a folder
    #[arg(long)]
    skip_foreign: bool,
}

/// The files to format, main files first.
#[derive(Default)]
struct Wanted {
    files: Vec<FileId>,
    /// Those that the user named, as opposed to those found in a folder.
    named: HashSet<FileId>,
}

impl Wanted {
    fn new(workspace: &Workspace, paths: &[PathBuf]) -> Result<Wanted, Error> {
        let mut wanted = Wanted::default();
        for path in paths {
            if path.is_dir() {
                let (mut documents, parts) = workspace.files_under(&absolute(path)?);
                if documents.is_empty() && parts.is_empty() {
                    return Err(Error::NoDocuments(path.clone()));
                }
                documents.sort_by_key(|&file| workspace.may_be_included(file));
                wanted.files.extend(documents.into_iter().chain(parts));
            } else {
                let file = workspace.file_id(&absolute(path)?);
                workspace.read(file)?;
                wanted.files.push(file);
                wanted.named.insert(file);
            }
        }
        Ok(wanted)
    }
}

/// What one pass over the files did.
#[derive(Default)]
struct Pass {
    /// The files that it changed, or would with `--check`.
    untidy: Vec<String>,
    refusals: Vec<String>,
    failures: Vec<Error>,
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let mut last = pass(common, arguments)?;
    for _ in 1..MAX_PASSES {
        if arguments.check || last.untidy.is_empty() {
            break;
        }
        last = pass(common, arguments)?;
    }
    let Pass { untidy, refusals, failures } = last;
    let listed = if arguments.check { untidy } else { Vec::new() };
    listed.iter().try_for_each(|name| output::print(&format!("{name}\n")))?;
    refusals.iter().for_each(|refusal| eprintln!("{refusal}"));
    if !failures.is_empty() {
        return Err(Error::Several(failures));
    }
    Ok(if listed.is_empty() && refusals.is_empty() { Verdict::Sound } else { Verdict::Faulty })
}

fn pass(common: &Common, arguments: &Arguments) -> Result<Pass, Error> {
    let workspace = common.workspace()?;
    let wanted = Wanted::new(&workspace, &arguments.paths)?;
    let mut waiting: HashSet<FileId> = wanted.files.iter().copied().collect();
    let mut done = Pass::default();
    for &first in &wanted.files {
        if !waiting.remove(&first) {
            continue;
        }
        let book = workspace.load(first);
        common.check_profile(&book)?;
        let mut files = vec![first];
        files.extend(book.content_files().into_iter().filter(|file| waiting.remove(file)));
        for (&file, formatted) in
            files.iter().zip(format::files(&book, &files, &Style::new(book.config())))
        {
            let name = shown(&book.path(file));
            match formatted {
                Ok(edits) if edits.is_empty() => {}
                Ok(_) if arguments.check => done.untidy.push(name),
                Ok(edits) => match write(&book, file, &edits) {
                    Ok(()) => done.untidy.push(name),
                    Err(failure) => done.failures.push(failure),
                },
                Err(Refusal::NotContent)
                    if arguments.skip_foreign
                        || !wanted.named.contains(&file)
                        || book.is_declaration_file(file) => {}
                Err(refusal) => done.refusals.push(format!("`{name}` is left alone: {refusal}")),
            }
        }
    }
    Ok(done)
}

fn shown(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

fn write(book: &Book, file: FileId, edits: &[Edit]) -> Result<(), Error> {
    let path = book.path(file);
    let refuse = |why| Error::NotFormatted { name: shown(&path), why };
    let source = book.source(file).ok_or_else(|| refuse(Unwritable::Gone))?;
    let on_disk = std::fs::read(&path).map_err(|error| refuse(Unwritable::Unreadable(error)))?;
    // Some legacy encodings have two codes for one character, and the file may have been saved
    // meanwhile.
    if !source.is_saved_as(&on_disk) {
        let encoding = source.encoding.name();
        return Err(refuse(Unwritable::WouldChange(encoding.to_string())));
    }
    let bytes = Edit::apply(edits, file, &source.text).and_then(|text| source.encode(&text).ok());
    output::write_atomically(&path, &bytes.ok_or_else(|| refuse(Unwritable::Unencodable))?)
}
