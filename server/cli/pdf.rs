//! Running Typst, which is too large to be a part of this program.

use std::io::ErrorKind;
use std::process::{Command, Stdio};

use render::Publication;

use crate::destination::{Sources, write_files};
use crate::outcome::Error;
use crate::output;

const PROGRAM: &str = "typst";

pub struct Compiled {
    pub pdf: Vec<u8>,
    /// Typst's warnings.
    pub messages: String,
}

/// Typst reads nothing outside the folder of its source, so that gets one of its own.
pub fn compile(source: &Publication) -> Result<Compiled, Error> {
    let folder = tempfile::Builder::new().prefix("docbook-ls-").tempdir();
    let folder = folder.map_err(|error| Error::CreateFolder(std::env::temp_dir(), error))?;
    let input = folder.path().join("docbook-ls-book.typ");
    let result = input.with_extension("pdf");
    write_files(folder.path(), &source.companions, &Sources::default())?;
    output::write_atomically(&input, &source.content)?;
    let mut command = Command::new(PROGRAM);
    command.arg("compile").args([&input, &result]).env_remove("TYPST_ROOT").stdin(Stdio::null());
    let finished = command.output().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Error::NoTypst,
        _ => Error::Path(PROGRAM.into(), error),
    })?;
    let messages = String::from_utf8_lossy(&finished.stderr).into_owned();
    if !finished.status.success() {
        return Err(Error::Typst(messages.trim_end().to_owned()));
    }
    let pdf = std::fs::read(&result).map_err(|error| Error::Path(result, error))?;
    Ok(Compiled { pdf, messages })
}
