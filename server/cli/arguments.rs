//! The commands.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::common::{Common, FileAndOutput};

/// A live-preview language server for DocBook XML, DocBook SGML and LinuxDoc.
///
/// With no command, it is the language server, on standard input and output. A command exits with 0
/// if the document has no errors, 1 if it has, and 2 if it could not run.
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
#[command(defer = true)]
pub enum Command {
    /// Check the book of each file, or every book in a folder
    Check(crate::check::Arguments),

    /// Convert SGML, LinuxDoc, Markdown, HTML, plain text, Word, OpenDocument or LaTeX to DocBook
    /// XML, or DocBook 4 to 5
    Convert(crate::convert::Arguments),

    /// Say why a file is checked as it is: its main file, schema, catalogs, profile and stand-ins
    Explain {
        /// Any file of a book
        file: PathBuf,
    },

    /// Write a docbook-ls.toml that states what was guessed for the books in a folder
    Init(crate::init::Arguments),

    /// Print a book as one XML document, with entities and includes resolved
    Expand(FileAndOutput),

    /// Write a book as HTML, man pages, text, EPUB or PDF
    Render(crate::render::Arguments),

    /// Serve a live page of a book that follows changes on disk, and print its address
    Preview(crate::preview::Arguments),

    /// Format files in place
    Fmt(crate::fmt::Arguments),

    /// Extract a book's messages, merge a PO file into it, or compare a translation with it
    #[command(subcommand)]
    Translate(crate::translate::Command),

    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },

    /// Print the manual page
    Man,
}
