//! Writing results to standard output and to files.

use std::io::{ErrorKind, Write};
use std::path::Path;

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(text: &str) -> Result<(), String> {
    finish(std::io::stdout().lock().write_all(text.as_bytes()))
}

/// As `print`, with colours kept only for a terminal.
pub fn print_styled(text: &str) -> Result<(), String> {
    finish(anstream::stdout().lock().write_all(text.as_bytes()))
}

fn finish(written: std::io::Result<()>) -> Result<(), String> {
    match written.and_then(|()| std::io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    }
}

/// Replaces a file whole or not at all. It keeps its permissions, and a link to it stays a link.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let write = || -> std::io::Result<()> {
        let path = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let existing = std::fs::metadata(&path).ok();
        // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return std::fs::write(&path, bytes);
        } else if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(std::io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut temporary =
            tempfile::Builder::new().prefix(".docbook-ls-").make_in(path.parent().unwrap_or(&path), create)?;
        temporary.write_all(bytes)?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
            temporary.as_file().sync_all()?;
        }
        temporary.persist(&path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| format!("cannot write `{}`: {error}", path.display()))
}

/// To a file if one is named, else to standard output.
pub fn deliver(destination: Option<&Path>, text: &str) -> Result<(), String> {
    match destination.filter(|path| *path != Path::new("-")) {
        Some(path) => write_atomically(path, text.as_bytes()),
        None => print(text),
    }
}

pub fn refuse_to_replace_source(book: &book::Book, destination: Option<&Path>) -> Result<(), String> {
    match destination {
        Some(path) if book.contains(book.file_id(&crate::arguments::absolute(path)?)) => {
            Err(format!("`{}` is part of the book; choose another output file", path.display()))
        }
        _ => Ok(()),
    }
}
