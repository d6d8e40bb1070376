//! Has pandoc turn a document into HTML, which `convert` can read.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::common::absolute;
use crate::outcome::{Error, PandocProblem};

/// Extensions, and pandoc's names for their formats.
const FORMATS: [(&str, &str); 8] = [
    ("docx", "docx"),
    ("odt", "odt"),
    ("tex", "latex"),
    ("latex", "latex"),
    ("ltx", "latex"),
    ("rst", "rst"),
    ("org", "org"),
    ("rtf", "rtf"),
];
/// These hold their images.
const ARCHIVES: [&str; 3] = ["docx", "odt", "rtf"];

pub fn format_of(extension: &str) -> Option<&'static str> {
    FORMATS.iter().find(|(own, _)| *own == extension).map(|(_, format)| *format)
}

/// The images in an archive are written to a new folder beside `output`, or else in the working
/// directory.
pub fn to_html(input: &Path, format: &str, output: Option<&Path>) -> Result<String, Error> {
    let problem = |problem| Error::Pandoc(input.to_owned(), problem);
    let source = absolute(input)?;
    let name = input.file_stem().unwrap_or_default().to_string_lossy();
    let mut command = Command::new("pandoc");
    command.args(["--from", format, "--to", "html5", "--standalone", "--mathjax"]);
    command.arg(format!("--variable=pagetitle:{name}")).arg(format!("--metadata=pagetitle:{name}"));
    let folder = if ARCHIVES.contains(&format) {
        let result = absolute(output.unwrap_or(Path::new(&*name)))?;
        command.arg(format!("--extract-media={}", unused_media_folder(&result)));
        result.with_file_name("")
    } else {
        // What it includes is named from its own folder.
        source.with_file_name("")
    };
    fs::metadata(&folder).map_err(|error| Error::Path(folder.clone(), error))?;
    let ran = command.arg(source).current_dir(folder).stdin(Stdio::null()).output();
    let ran = ran.map_err(|error| match error.kind() {
        ErrorKind::NotFound => problem(PandocProblem::NotInstalled),
        _ => problem(PandocProblem::NotRun(error)),
    })?;
    let said = String::from_utf8_lossy(&ran.stderr);
    if !ran.status.success() {
        return Err(problem(PandocProblem::Failed(said.trim_end().to_owned())));
    }
    said.lines().for_each(|line| eprintln!("pandoc: {line}"));
    String::from_utf8(ran.stdout).map_err(|error| problem(PandocProblem::Failed(error.to_string())))
}

/// A name beside the result that nothing has, so that no image is overwritten.
fn unused_media_folder(result: &Path) -> String {
    let stem = result.file_stem().unwrap_or_default().to_string_lossy();
    let mut name = format!("{stem}-images");
    let mut number = 1;
    while result.with_file_name(&name).exists() {
        number += 1;
        name = format!("{stem}-images-{number}");
    }
    name
}
