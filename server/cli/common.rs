//! The flags that the commands share, and the loading of a file that the user named.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, Options, RealDisk, Workspace};
use clap::{Args, ValueEnum, ValueHint};
use markup::{FileId, Syntax};

use crate::outcome::Error;

#[derive(Args)]
pub struct FileAndOutput {
    /// Any file of the book
    pub file: PathBuf,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// Look in this catalog first (repeatable)
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    catalog: Vec<PathBuf>,

    /// Take each file for its own main file, with no search
    #[arg(long, global = true)]
    standalone: bool,

    /// Take no stand-in and make no guess: give the verdict of xmllint, onsgmls or jing
    #[arg(long, global = true)]
    strict: bool,

    /// Look in this folder for a file that is not where it is named (repeatable)
    #[arg(long, global = true, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    path: Vec<PathBuf>,

    /// Read the main file in this syntax, whatever it looks like
    #[arg(long, global = true)]
    syntax: Option<SyntaxName>,

    /// Apply this profile: one of docbook-ls.toml, a DC file of DAPS, or such as `os=linux`
    #[arg(long, global = true, value_name = "NAME")]
    profile: Option<String>,

    /// Let documents read from this folder too (repeatable)
    #[arg(long, global = true, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    allow: Vec<PathBuf>,

    /// Say what is chosen and why, on standard error; for the server, say more in the editor's log
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Xml,
    Sgml,
}

pub fn absolute(path: &Path) -> Result<PathBuf, Error> {
    std::path::absolute(path)
        .map(|path| book::normalize(&path))
        .map_err(|error| Error::Path(path.to_owned(), error))
}

/// A DC file may be named by a path, as a shell completes it.
fn profile_name(given: &str) -> String {
    let last = given.rsplit(['/', '\\']).next().unwrap_or(given);
    if last.starts_with("DC-") { last } else { given }.to_owned()
}

impl Common {
    /// The flags and the environment, with the working directory as the one root.
    pub fn options(&self) -> Result<Options, Error> {
        let all = |paths: &[PathBuf]| {
            paths.iter().map(|path| absolute(path)).collect::<Result<Vec<_>, _>>()
        };
        let mut options = Options::from_environment();
        options.roots = std::env::current_dir().into_iter().collect();
        options.catalogs = all(&self.catalog)?;
        options.allowed = all(&self.allow)?;
        options.standalone = self.standalone;
        options.strict = self.strict;
        // xmllint takes a list.
        let folders: Vec<_> = self
            .path
            .iter()
            .flat_map(|list| {
                if list.is_dir() {
                    vec![list.clone()]
                } else {
                    std::env::split_paths(list).collect()
                }
            })
            .collect();
        options.path = all(&folders)?;
        options.profile = self.profile.as_deref().map(profile_name);
        options.syntax = self.syntax.map(|syntax| match syntax {
            SyntaxName::Xml => Syntax::Xml,
            SyntaxName::Sgml => Syntax::Sgml,
        });
        Ok(options)
    }

    pub fn workspace(&self) -> Result<Workspace, Error> {
        Ok(Workspace::new(Arc::new(RealDisk), self.options()?))
    }

    /// For the commands that must keep all of a book's text, unless a flag names a profile.
    pub fn workspace_without_default_profile(&self) -> Result<Workspace, Error> {
        let mut options = self.options()?;
        options.profile.get_or_insert_default();
        Ok(Workspace::new(Arc::new(RealDisk), options))
    }

    /// A file that the user named, and its book.
    pub fn load(&self, workspace: &Workspace, path: &Path) -> Result<(FileId, Arc<Book>), Error> {
        let file = workspace.file_id(&absolute(path)?);
        workspace.read(file)?;
        if let Some(built) = workspace.load_build(file) {
            let book = built?;
            return Ok((book.main_file(), book));
        }
        let book = workspace.load(file);
        self.check_profile(&book)?;
        Ok((file, book))
    }

    /// A misspelt profile must not pass for a clean book.
    pub fn check_profile(&self, book: &Book) -> Result<(), Error> {
        match &self.profile {
            Some(name) if !name.is_empty() && book.profile().is_none() => {
                Err(Error::UnknownProfile { name: name.clone(), known: book.profiles() })
            }
            _ => Ok(()),
        }
    }
}
