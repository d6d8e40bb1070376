//! The commands and the flags that they share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use book::{Book, Options, RealDisk, Workspace};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use markup::{FileId, Syntax};

/// A live-preview language server for DocBook XML, DocBook SGML and LinuxDoc.
///
/// With no command, it is the language server, on standard input and output. A command exits with 0 if the document
/// has no errors, 1 if it has, and 2 if it could not run.
#[derive(Parser)]
#[command(name = "docbook-ls", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,

    /// Run the language server (the default)
    #[arg(long)]
    stdio: bool,

    /// Some editors pass this; the same id comes with `initialize`.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,

    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check the book of each file, or every book in a folder
    Check(crate::check::Arguments),

    /// Convert DocBook SGML or LinuxDoc to DocBook XML 4.5
    Convert(FileAndOutput),

    /// Say why a file is checked as it is: its main file, schema, catalogs, profile and stand-ins
    Explain {
        /// Any file of a book
        file: PathBuf,
    },

    /// Write a docbook-ls.toml that states what was guessed for the books in a folder
    Init(crate::init::Arguments),

    /// Print a book as one XML document, with entities and includes resolved
    Expand(FileAndOutput),

    /// Write a book as HTML
    Render(crate::render::Arguments),

    /// Serve a live page of a book that follows changes on disk, and print its address
    Preview(crate::preview::Arguments),

    /// Format files in place
    Fmt(crate::fmt::Arguments),

    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },

    /// Print the manual page
    Man,
}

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
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Xml,
    Sgml,
}

pub fn absolute(path: &Path) -> Result<PathBuf, String> {
    std::path::absolute(path)
        .map(|path| book::normalize(&path))
        .map_err(|error| format!("`{}`: {error}", path.display()))
}

impl Common {
    /// The flags and the environment, with the working directory as the one root.
    pub fn options(&self) -> Result<Options, String> {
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
        options.profile = self.profile.clone();
        options.syntax = self.syntax.map(|syntax| match syntax {
            SyntaxName::Xml => Syntax::Xml,
            SyntaxName::Sgml => Syntax::Sgml,
        });
        Ok(options)
    }

    pub fn workspace(&self) -> Result<Workspace, String> {
        Ok(Workspace::new(Arc::new(RealDisk), self.options()?))
    }

    /// A file that the user named, and its book.
    pub fn load(&self, workspace: &Workspace, path: &Path) -> Result<(FileId, Arc<Book>), String> {
        let file = workspace.file_id(&absolute(path)?);
        workspace.read(file).map_err(|unresolved| unresolved.message)?;
        let book = workspace.load(file);
        self.check_profile(&book)?;
        Ok((file, book))
    }

    /// A misspelt profile must not pass for a clean book.
    pub fn check_profile(&self, book: &Book) -> Result<(), String> {
        match self.profile.as_deref().filter(|name| !name.is_empty() && book.profile().is_none()) {
            Some(name) => {
                let known = book.profiles();
                let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
                Err(format!("docbook-ls.toml has no profile `{name}` (the book has {known})"))
            }
            None => Ok(()),
        }
    }
}
