//! Writing results to standard output and to files.

use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::outcome::Error;

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(text: &str) -> Result<(), Error> {
    print_bytes(text.as_bytes())
}

pub fn print_bytes(bytes: &[u8]) -> Result<(), Error> {
    #[cfg(target_os = "linux")]
    make_room_in_pipe(bytes.len());
    finish(std::io::stdout().lock().write_all(bytes))
}

/// Each time that a pipe is full, the process must sleep until the reader has woken. Standard
/// output that is no pipe, or that may not grow, stays as it is.
#[cfg(target_os = "linux")]
fn make_room_in_pipe(length: usize) {
    use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
    /// What Linux grants any user by default.
    const MAX_PIPE_BYTES: usize = 1 << 20;

    let wanted = length.min(MAX_PIPE_BYTES);
    let is_too_small = fcntl_getpipe_size(std::io::stdout()).is_ok_and(|size| size < wanted);
    if is_too_small {
        fcntl_setpipe_size(std::io::stdout(), wanted).ok();
    }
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
