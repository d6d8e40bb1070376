//! Why a run stops. A wrong result is never timed.

use std::path::PathBuf;
use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    Io(io::Error),
    CannotFind { path: PathBuf, cause: io::Error },
    CannotRun { program: PathBuf, cause: io::Error },
    Rejected { program: PathBuf, file: PathBuf },
    InvalidDocument(PathBuf),
    NoPlaceToType,
    StaleDiagnostics,
    EmptyAnswer { method: &'static str },
    NoPreviewUrl,
    PreviewEnded,
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error::Io(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Io(cause) => cause.fmt(out),
            Error::CannotFind { path, cause } => write!(out, "{}: {cause}", path.display()),
            Error::CannotRun { program, cause } => write!(out, "{}: {cause}", program.display()),
            Error::Rejected { program, file } => {
                write!(out, "{} rejects {}", program.display(), file.display())
            }
            Error::InvalidDocument(file) => write!(out, "{} has errors", file.display()),
            Error::NoPlaceToType => out.write_str("the file has no place to try this"),
            Error::StaleDiagnostics => out.write_str("the diagnostics are stale"),
            Error::EmptyAnswer { method } => write!(out, "{method} found nothing"),
            Error::NoPreviewUrl => out.write_str("the preview has no URL"),
            Error::PreviewEnded => out.write_str("the preview has ended"),
        }
    }
}
