//! Every book in a folder. Each file gets the book that it would get if it were named.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;

use book::{Book, Workspace};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use markup::FileId;
use markup::limits::STACK_BYTES;
use markup::sync::lock;
use rayon::prelude::*;

use crate::common::{Common, absolute};

use crate::outcome::Error;

/// What is kept of a book, so that a folder of many needs the memory of one.
pub struct Visited<T> {
    pub main: FileId,
    /// Those that it has whole.
    pub files: HashSet<FileId>,
    pub is_part: bool,
    pub result: T,
}

impl<T> Visited<T> {
    pub fn new(book: &Book, result: T) -> Visited<T> {
        let is_own = |&file: &FileId| book.has_content_in(file) && book.contains_whole(file);
        let files = book.dependencies().into_iter().filter(is_own).collect();
        Visited { main: book.main_file(), files, is_part: book.is_alone(), result }
    }
}

pub fn in_folder<T: Send>(
    common: &Common,
    workspace: &Workspace,
    folder: &Path,
    visit: impl Fn(&Book) -> T + Sync,
) -> Result<Vec<Visited<T>>, Error> {
    let (documents, parts) = workspace.files_under(&absolute(folder)?);
    let (includable, wholes): (Vec<_>, Vec<_>) =
        documents.into_iter().partition(|&file| workspace.may_be_included(file));
    // It draws only on a terminal.
    let progress = ProgressBar::new((wholes.len() + includable.len() + parts.len()) as u64)
        .with_finish(ProgressFinish::AndClear);
    progress.set_style(
        ProgressStyle::with_template("checking {wide_bar} {pos}/{len}").unwrap_or(progress.style()),
    );
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| Error::Thread(std::io::Error::other(error)))?;

    let covered = Mutex::new(HashSet::<FileId>::new());
    let visit_book_of = |&file: &FileId| {
        progress.inc(1);
        if lock(&covered).contains(&file) {
            return None;
        }
        let book = workspace.load(file);
        if !book.is_documentation() {
            return None;
        }
        let visited = Visited::new(&book, visit(&book));
        lock(&covered).extend(&visited.files);
        Some(common.check_profile(&book).map(|()| visited))
    };
    let mut all: Vec<Visited<T>> = Vec::new();
    // The larger documents go first, since each may account for many of the other files.
    for files in [wholes, includable, parts] {
        all.extend(pool.install(|| {
            files.par_iter().filter_map(visit_book_of).collect::<Result<Vec<_>, _>>()
        })?);
    }
    let all = without_included(all);
    if all.is_empty() {
        return Err(Error::NoDocuments(folder.to_owned()));
    }
    Ok(all)
}

/// Of documents that include each other, the first is kept.
fn without_included<T>(mut all: Vec<Visited<T>>) -> Vec<Visited<T>> {
    all.sort_by_key(|book| book.main);
    all.dedup_by_key(|book| book.main);
    let outers: Vec<_> = all.iter().filter(|book| book.files.len() > 1).collect();
    let includes = |outer: &Visited<T>, inner: &Visited<T>| {
        outer.files.contains(&inner.main)
            && (!inner.files.contains(&outer.main) || outer.main < inner.main)
    };
    let is_included = |inner: &&Visited<T>| outers.iter().any(|outer| includes(outer, inner));
    let included: HashSet<_> = all.iter().filter(is_included).map(|book| book.main).collect();
    all.retain(|book| !included.contains(&book.main));
    all
}
