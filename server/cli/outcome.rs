//! How a command ends.

use std::io;
use std::path::PathBuf;

use book::BaselineError;
use schema::dtd::Unresolved;

/// A verdict on the document, or why the command could not run.
pub type Outcome = Result<Verdict, Error>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Sound,
    Faulty,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("`{}`: {}", .0.display(), .1)]
    Path(PathBuf, io::Error),
    #[error("{}", .0.message)]
    Unreadable(Unresolved),
    #[error("cannot write `{}`: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("cannot create the folder `{}`: {}", .0.display(), .1)]
    CreateFolder(PathBuf, io::Error),
    #[error("`{}` is not a folder", .0.display())]
    NotAFolder(PathBuf),
    #[error("`{}` exists already, and is left as it is", .0.display())]
    Exists(PathBuf),
    #[error("`{}` holds no DocBook or LinuxDoc document", .0.display())]
    NoDocuments(PathBuf),
    #[error("`{}` is part of the book; choose another output path", .0.display())]
    WouldReplaceSource(PathBuf),
    #[error("`{}` is a link that leads out of the output folder", .0.display())]
    LinkLeadsOut(PathBuf),
    #[error("--chunk writes several files, so -o must name a folder")]
    ChunksNeedFolder,
    #[error("{what} needs --format {formats}")]
    WrongFormat { what: &'static str, formats: &'static str },
    #[error("`{}` has no `refentry`, so there is no man page to write", .0.display())]
    NoReferencePage(PathBuf),
    #[error("SOURCE_DATE_EPOCH must be a number of seconds since 1970, not `{0}`")]
    SourceDate(String),
    #[error("the template `{}` is not in UTF-8", .0.display())]
    TemplateEncoding(PathBuf),
    #[error(
        "the template `{}` uses a package, which Typst would download; \
         to allow that, name the template with --template",
        .0.display()
    )]
    TemplateFetches(PathBuf),
    #[error(
        "a PDF needs the program `typst`, which is not on the PATH. Get it from \
         https://typst.app/open-source, or by `brew install typst`, `winget install Typst.Typst` \
         or `cargo install --locked typst-cli`. `--format typst` writes the source without it"
    )]
    NoTypst,
    #[error("Typst could not make the PDF; `--format typst` writes the source that it means\n{0}")]
    Typst(String),
    #[error("there is no profile `{name}` (the book has {})", or_none(known))]
    UnknownProfile { name: String, known: Vec<String> },
    #[error("the baseline `{}` cannot be used: {}", .0.display(), .1)]
    Baseline(PathBuf, BaselineProblem),
    #[error("{0}; it is left as it is")]
    NotReplaced(Box<Error>),
    #[error("cannot convert `{}`: {}", .0.display(), .1)]
    Convert(PathBuf, String),
    #[error("cannot convert `{}`: {}", .0.display(), .1)]
    Pandoc(PathBuf, PandocProblem),
    #[error("{0}")]
    BadInput(String),
    #[error("`{}` is not DocBook XML, which is all that can be translated; see `convert`", .0.display())]
    NotTranslatable(PathBuf),
    #[error(transparent)]
    ItsRules(#[from] translate::RuleFileError),
    #[error(
        "no DocBook XML book is found that `{}` translates; if there is one, name it in the \
         `translations` setting",
        .0.display()
    )]
    NoBookForPo(PathBuf),
    #[error("`{}` is left alone: its `charset` lacks `{}`; recode it to UTF-8", .0.display(), .1)]
    Unencodable(PathBuf, char),
    #[error("no original is found for `{}`; name it before the translation", .0.display())]
    NoOriginal(PathBuf),
    #[error("the book cannot be read whole, so `{}` is left as it is", .0.display())]
    WouldGarble(PathBuf),
    #[error("`{}` is what is being read; choose another output path", .0.display())]
    WouldReplaceInput(PathBuf),
    #[error("`{name}` is left alone: {why}")]
    NotFormatted { name: String, why: Unwritable },
    #[error("cannot serve the preview: {0}")]
    Preview(io::Error),
    #[error("the language server cannot start: {0}")]
    Server(io::Error),
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
    #[error("an internal error stopped the command")]
    Internal,
    #[error("{}", one_a_line(.0))]
    Several(Vec<Error>),
}

#[derive(Debug, thiserror::Error)]
pub enum BaselineProblem {
    #[error(transparent)]
    Unreadable(io::Error),
    #[error("{0}")]
    Malformed(BaselineError),
}

#[derive(Debug, thiserror::Error)]
pub enum PandocProblem {
    #[error(
        "it is read by pandoc, which is not installed; install that, or save the text as HTML or \
         Markdown"
    )]
    NotInstalled,
    #[error("pandoc cannot be run: {0}")]
    NotRun(io::Error),
    #[error("pandoc says: {0}")]
    Failed(String),
}

/// Why formatted text is not written back.
#[derive(Debug, thiserror::Error)]
pub enum Unwritable {
    #[error("it has gone")]
    Gone,
    #[error(transparent)]
    Unreadable(io::Error),
    #[error("it has just changed, or its bytes would not survive being written as {0}")]
    WouldChange(String),
    #[error("the result cannot be encoded")]
    Unencodable,
}

impl From<Unresolved> for Error {
    fn from(unresolved: Unresolved) -> Error {
        Error::Unreadable(unresolved)
    }
}

fn or_none(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

fn one_a_line(errors: &[Error]) -> String {
    errors.iter().map(Error::to_string).collect::<Vec<_>>().join("\ndocbook-ls: ")
}
