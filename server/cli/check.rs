//! `check`

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use book::{Book, Dialect, Workspace};
use indicatif::{ProgressBar, ProgressStyle};
use markup::FileId;
use proofread::Proofreader;
use rayon::prelude::*;

use crate::arguments::{Common, absolute};
use crate::report::{self, Format, Item};
use crate::{Outcome, STACK_BYTES, output};

/// One for all books, so that each dictionary is read once.
static PROOFREADER: LazyLock<Proofreader> = LazyLock::new(Proofreader::default);

#[derive(clap::Args)]
pub struct Arguments {
    /// Files of books, or folders with books
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How to print what is found
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// What is kept of a book, so that a folder of many needs the memory of one.
struct Checked {
    main: FileId,
    files: HashSet<FileId>,
    items: Vec<Item>,
}

impl Checked {
    fn new(book: &Book) -> Checked {
        let files =
            book.dependencies().into_iter().filter(|&file| book.has_content_in(file)).collect();
        let mut diagnostics = book.diagnostics();
        if proofread::is_on(book) {
            diagnostics.extend(
                book.content_files().into_iter().flat_map(|file| PROOFREADER.check(book, file)),
            );
        }
        Checked { main: book.main_file(), files, items: report::items(book, diagnostics) }
    }
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let workspace = common.workspace()?;
    let mut checked: Vec<Checked> = Vec::new();
    for path in &arguments.paths {
        let file = workspace.file_id(&absolute(path)?);
        if path.is_dir() {
            checked.extend(check_folder(common, &workspace, path)?);
        } else if workspace.options().standalone
            || !checked.iter().any(|book| book.files.contains(&file))
        {
            let (_, book) = common.load(&workspace, path)?;
            checked.push(Checked::new(&book));
            // Freeing a large book takes a while, and the process is about to end.
            if arguments.paths.len() == 1 {
                std::mem::forget(book);
            }
        }
    }
    let books = checked.iter().map(|book| book.main).collect::<HashSet<_>>().len();
    let mut items: Vec<Item> = checked.into_iter().flat_map(|book| book.items).collect();
    items.sort_by(|a, b| a.key().cmp(&b.key()));
    items.dedup_by(|a, b| a.key() == b.key());
    output::print_styled(&report::write(&items, arguments.format, books))?;
    std::mem::forget(workspace);
    Ok(report::verdict(&items))
}

fn check_folder(
    common: &Common,
    workspace: &Workspace,
    folder: &std::path::Path,
) -> Result<Vec<Checked>, String> {
    let (documents, parts) = workspace.files_under(&absolute(folder)?);
    // It draws only on a terminal.
    let progress =
        ProgressBar::new(documents.len() as u64).with_finish(indicatif::ProgressFinish::AndClear);
    progress.set_style(
        ProgressStyle::with_template("checking {wide_bar} {pos}/{len}").unwrap_or(progress.style()),
    );
    let ours = |book: &Arc<Book>| book.dialect() != Dialect::Other || book.validator().is_some();
    let check = |&file: &FileId| {
        let book = workspace.load_main(file);
        progress.inc(1);
        ours(&book).then(|| common.check_profile(&book).map(|()| Checked::new(&book)))
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| error.to_string())?;
    let mut checked: Vec<Checked> =
        pool.install(|| documents.par_iter().filter_map(check).collect::<Result<_, _>>())?;
    // Of documents that include each other, the first is kept.
    let includes = |outer: &Checked, inner: &Checked| {
        outer.files.contains(&inner.main)
            && (!inner.files.contains(&outer.main) || outer.main < inner.main)
    };
    let included: HashSet<_> = checked
        .iter()
        .filter(|inner| checked.iter().any(|outer| includes(outer, inner)))
        .map(|book| book.main)
        .collect();
    checked.retain(|book| !included.contains(&book.main));
    // The folder may be a part of a book whose main file lies above it.
    let has_whole =
        checked.iter().any(|book| book.files.len() > 1 || !workspace.may_be_included(book.main));
    if !has_whole && !workspace.options().standalone {
        let candidates: Vec<_> = checked.drain(..).map(|book| book.main).chain(parts).collect();
        for file in candidates {
            if !checked.iter().any(|book| book.files.contains(&file)) {
                checked.extend(
                    Some(workspace.load(file)).filter(ours).map(|book| Checked::new(&book)),
                );
            }
        }
    }
    if checked.is_empty() {
        return Err(format!("`{}` holds no DocBook or LinuxDoc document", folder.display()));
    }
    Ok(checked)
}
