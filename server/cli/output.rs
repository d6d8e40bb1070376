//! Writing results to standard output and to files.

use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::outcome::Error;

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(text: &str) -> Result<(), Error> {
    print_bytes(text.as_bytes())
}

pub fn print_bytes(bytes: &[u8]) -> Result<(), Error> {
    finish(std::io::stdout().lock().write_all(bytes))
}

/// As `print`, with colours kept only for a terminal.
pub fn print_styled(text: &str) -> Result<(), Error> {
    finish(anstream::stdout().lock().write_all(text.as_bytes()))
}

fn finish(written: std::io::Result<()>) -> Result<(), Error> {
    match written.and_then(|()| std::io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::Output(error)),
        _ => Ok(()),
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    book::RealDisk::replace(path, bytes).map_err(|error| Error::Write(path.to_owned(), error))
}

/// To a file if one is named, else to standard output.
pub fn deliver(destination: Option<&Path>, text: &str) -> Result<(), Error> {
    match destination.filter(|path| *path != Path::new("-")) {
        Some(path) => write_atomically(path, text.as_bytes()),
        None => print(text),
    }
}

pub fn refuse_to_replace_source(
    book: &book::Book,
    destination: Option<&Path>,
) -> Result<(), Error> {
    match destination {
        Some(path) if book.contains(book.file_id(&crate::common::absolute(path)?)) => {
            Err(Error::WouldReplaceSource(path.to_owned()))
        }
        _ => Ok(()),
    }
}

pub fn refuse_to_replace(input: &Path, destination: Option<&Path>) -> Result<(), Error> {
    let real = |path: &Path| path.canonicalize().ok();
    match destination {
        Some(path) if real(path).is_some() && real(path) == real(input) => {
            Err(Error::WouldReplaceInput(path.to_owned()))
        }
        _ => Ok(()),
    }
}
