//! Writing into an output folder, never over a source and never outside it.

use std::path::{Path, PathBuf};

use book::Book;
use markup::FileId;

use crate::outcome::Error;
use crate::output;

/// The files that a book is made from, with links followed.
#[derive(Default)]
pub struct Sources(Vec<PathBuf>);

impl Sources {
    pub fn of(book: &Book, media: &[FileId]) -> Sources {
        let styles = render::user_styles(book).flatten();
        let files = book.dependencies().into_iter().chain(media.iter().copied()).chain(styles);
        Sources(files.filter_map(|file| book.path(file).canonicalize().ok()).collect())
    }

    pub fn protect(&self, path: &Path) -> Result<(), Error> {
        match path.canonicalize() {
            Ok(real) if self.0.contains(&real) => Err(Error::WouldReplaceSource(path.to_owned())),
            _ => Ok(()),
        }
    }
}

/// Gives the folder's path with links followed.
pub fn create_folder(folder: &Path) -> Result<PathBuf, Error> {
    let created = std::fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
    created.map_err(|error| Error::CreateFolder(folder.to_owned(), error))
}

/// Creates a folder, and makes sure that files of these names may be written in it.
pub fn prepare<'n>(
    folder: &Path,
    names: impl Iterator<Item = &'n String>,
    sources: &Sources,
) -> Result<(), Error> {
    let real_folder = create_folder(folder)?;
    for path in names.map(|name| folder.join(name)) {
        sources.protect(&path)?;
        let existing = path.ancestors().find(|part| part.symlink_metadata().is_ok());
        let real = existing.and_then(|part| part.canonicalize().ok());
        if !real.is_some_and(|real| real.starts_with(&real_folder)) {
            return Err(Error::LinkLeadsOut(path));
        }
    }
    Ok(())
}

pub fn write_file(folder: &Path, name: &str, bytes: &[u8]) -> Result<(), Error> {
    let path = folder.join(name);
    if name.contains('/') {
        create_folder(path.parent().unwrap_or(folder))?;
    }
    output::write_atomically(&path, bytes)
}

/// Checks every path before it writes to any.
pub fn write_files(
    folder: &Path,
    files: &[(String, impl AsRef<[u8]>)],
    sources: &Sources,
) -> Result<(), Error> {
    prepare(folder, files.iter().map(|(name, _)| name), sources)?;
    files.iter().try_for_each(|(name, bytes)| write_file(folder, name, bytes.as_ref()))
}
