//! `translate extract`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::Book;
use markup::wording::counted;

use super::RuleFiles;
use crate::common::{Common, absolute};
use crate::outcome::{Error, Outcome, Verdict};
use crate::{output, report};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file of each book
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write to this file, not to standard output. One that exists keeps its translations and
    /// comments
    #[arg(short, long, value_name = "POT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    rules: RuleFiles,
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let workspace = common.workspace_without_default_profile()?;
    let destination = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let mut books: Vec<Arc<Book>> = Vec::new();
    for path in &arguments.files {
        let file = workspace.file_id(&absolute(path)?);
        if !books.iter().any(|book| book.contains_whole(file)) {
            let book = super::load(common, &workspace, path)?;
            output::refuse_to_replace_source(&book, destination)?;
            books.push(book);
        }
    }
    let here = absolute(Path::new("."))?;
    let template = ::translate::extract(&books, &arguments.rules.read()?, &|path| {
        book::relative_path(&here, path)
    });

    let is_in_use = |path: &&Path| path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
    let verdicts: Vec<_> = books.iter().map(|book| report::errors_to_stderr(book)).collect();
    if let Some(path) = destination.filter(is_in_use) {
        super::refuse_if_garbled(&books, path)?;
        let old = super::read_sound_po(&workspace, path)
            .map_err(|why| Error::NotReplaced(Box::new(why)))?;
        let bytes = old.encode(&template.merged_into(&old));
        output::write_atomically(
            path,
            &bytes.map_err(|c| Error::Unencodable(path.to_owned(), c))?,
        )?;
    } else {
        output::deliver(destination, &template.to_pot())?;
    }
    eprintln!("docbook-ls: {}", counted(template.message_count(), "message", "messages"));
    Ok(if verdicts.contains(&Verdict::Faulty) { Verdict::Faulty } else { Verdict::Sound })
}
