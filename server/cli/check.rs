//! `check`

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use book::{Baseline, BaselineChoice, Book, RealDisk, Workspace};
use markup::Code;
use markup::wording::counted;
use proofread::Proofreader;

use crate::books::{self, Visited};
use crate::common::{Common, absolute};
use crate::outcome::{BaselineProblem, Error, Outcome, Verdict};
use crate::output;
use crate::report::{self, Checked, Format, Item};

/// One for all books, so that each dictionary is read once.
static PROOFREADER: LazyLock<Proofreader> = LazyLock::new(Proofreader::default);

#[derive(clap::Args)]
pub struct Arguments {
    /// Files of books, their PO files, or folders with those
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How to print what is found
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Report only what this baseline does not have
    #[arg(long, value_name = "FILE", conflicts_with = "write_baseline")]
    baseline: Option<PathBuf>,

    /// Accept all that is found, and keep it in this file
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,

    /// Pass over named files that are not documentation, as is done in a folder
    #[arg(long)]
    skip_foreign: bool,
}

fn check(book: &Book) -> Vec<Item> {
    let mut diagnostics = book.diagnostics();
    diagnostics.extend_from_slice(book.further_diagnostics());
    if proofread::is_on(book) {
        diagnostics.extend(book.not_in_baseline(PROOFREADER.check_book(book)));
    }
    report::items(book, diagnostics)
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let mut options = common.options()?;
    if let Some(path) = &arguments.baseline {
        read_baseline(path)?;
        options.baseline = BaselineChoice::File(absolute(path)?);
    } else if arguments.write_baseline.is_some() {
        options.baseline = BaselineChoice::None;
    }
    let workspace = Workspace::new(Arc::new(RealDisk), options);
    let mut visited: Vec<Visited<Vec<Item>>> = Vec::new();
    let mut translations: Vec<Vec<Item>> = Vec::new();
    for path in &arguments.paths {
        let file = workspace.file_id(&absolute(path)?);
        if path.is_dir() {
            let translated = translations.len();
            for file in workspace.files_by_extension(&absolute(path)?, &["po"]) {
                translations.extend(crate::translate::check(&workspace, &workspace.path(file))?);
            }
            let mut found = match books::in_folder(common, &workspace, path, check) {
                Err(Error::NoDocuments(_)) if translations.len() > translated => Vec::new(),
                found => found?,
            };
            // The summary counts the parts, of which a folder may have thousands.
            if matches!(arguments.format, Format::Human) && arguments.write_baseline.is_none() {
                found
                    .iter_mut()
                    .filter(|book| book.is_part)
                    .for_each(|part| part.result.retain(|item| item.code() != Code::CheckedAlone));
            }
            visited.extend(found);
        } else if translate::is_po_file(path) {
            match crate::translate::check(&workspace, path)? {
                None if !arguments.skip_foreign => return Err(Error::NoBookForPo(path.clone())),
                found => translations.extend(found),
            }
        } else if workspace.options().standalone
            || !visited.iter().any(|book| book.files.contains(&file))
        {
            let (_, book) = common.load(&workspace, path)?;
            if arguments.skip_foreign && !book.is_documentation() {
                continue;
            }
            visited.push(Visited::new(&book, check(&book)));
            // Freeing a large book takes a while, and the process is about to end.
            if arguments.paths.len() == 1 {
                std::mem::forget(book);
            }
        }
    }
    std::mem::forget(workspace);
    let count = |is_part: bool| {
        visited
            .iter()
            .filter(|book| book.is_part == is_part)
            .map(|book| book.main)
            .collect::<HashSet<_>>()
            .len()
    };
    let checked =
        Checked { books: count(false), parts: count(true), translations: translations.len() };
    let mut items: Vec<Item> = visited.into_iter().flat_map(|book| book.result).collect();
    items.extend(translations.into_iter().flatten());
    items.sort_by(|a, b| a.key().cmp(&b.key()));
    items.dedup_by(|a, b| a.key() == b.key());
    if let Some(path) = &arguments.write_baseline {
        return write_baseline(path, &items);
    }
    output::print_styled(&report::write(&items, arguments.format, checked))?;
    Ok(report::verdict(&items))
}

fn read_baseline(path: &Path) -> Result<Baseline, Error> {
    let unusable = |why| Error::Baseline(path.to_owned(), why);
    let bytes =
        std::fs::read(path).map_err(|error| unusable(BaselineProblem::Unreadable(error)))?;
    let source =
        markup::Source::from_bytes(markup::FileId::default(), bytes, markup::Encoding::LATIN_1);
    Baseline::parse(path, &source.text).map_err(|error| unusable(BaselineProblem::Malformed(error)))
}

fn write_baseline(path: &Path, items: &[Item]) -> Outcome {
    let is_in_use = path.metadata().is_ok_and(|existing| existing.is_file() && existing.len() > 0);
    if is_in_use && let Err(why) = read_baseline(path) {
        return Err(Error::NotReplaced(Box::new(why)));
    }
    let mut baseline = Baseline::new(&absolute(path)?);
    items.iter().for_each(|item| item.add_to(&mut baseline));
    output::write_atomically(path, baseline.to_json().as_bytes())?;
    eprintln!(
        "docbook-ls: `{}` accepts {}",
        path.display(),
        counted(items.len(), "diagnostic", "diagnostics")
    );
    Ok(Verdict::Sound)
}
