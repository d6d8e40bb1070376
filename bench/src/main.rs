//! The benchmark. Every figure is taken in one run beside its peer's. `docs/performance.md` has the
//! method.

mod editor;
mod error;
mod generate;
mod process;
mod ranking;
mod sections;
mod typing;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use crate::error::Result;
use crate::generate::Book;
use crate::sections::Bench;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// Cold check, keystrokes, requests, the preview and memory, on one large book
    Book,
    Render,
    Sgml,
    Docbook5,
    /// A generated book, and one ten times its size
    Scale,
    /// Edits that reach far, one long line, and a large workspace
    BadCases,
    /// Books whose files all load one file of entities, and one ten times the size
    SharedEntities,
    /// How often completion has a hidden element or entity among its first five
    Ranking,
}

/// Whatever is not given is generated.
#[derive(Parser)]
struct Arguments {
    /// Default: all
    sections: Vec<Section>,

    #[arg(long, default_value = "target/release/docbook-ls")]
    binary: PathBuf,

    /// The main file of a large DocBook XML book
    #[arg(long, requires = "chapter")]
    book: Option<PathBuf>,

    /// The file of that book to type in
    #[arg(long)]
    chapter: Option<PathBuf>,

    /// The main file of a book to render
    #[arg(long)]
    guide: Option<PathBuf>,

    /// Main files of SGML documents
    #[arg(long, num_args = 1..)]
    sgml: Vec<PathBuf>,

    /// Files to hide elements and entities in
    #[arg(long, num_args = 1..)]
    rank: Vec<PathBuf>,
    /// DocBook 5's schema, for jing
    #[arg(long, default_value = "/usr/share/xml/docbook/schema/rng/5.0/docbook.rng")]
    schema: PathBuf,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let bench = Bench::new(&arguments.binary)?;
    let given_book = match (&arguments.book, &arguments.chapter) {
        (Some(main), Some(chapter)) => Some(Book::given(main, chapter)?),
        _ => None,
    };
    let is_chosen =
        |section: &&Section| arguments.sections.is_empty() || arguments.sections.contains(section);
    println!("| Work | docbook-ls | Peer | Ratio | Goal |\n| --- | --- | --- | --- | --- |");
    for section in Section::value_variants().iter().filter(is_chosen) {
        match section {
            Section::Book => bench.book(given_book.clone())?,
            Section::Render => bench.render(arguments.guide.as_deref())?,
            Section::Sgml => bench.sgml(&arguments.sgml)?,
            Section::Docbook5 => bench.docbook5(&arguments.schema)?,
            Section::Scale => bench.scale()?,
            Section::BadCases => bench.bad_cases()?,
            Section::SharedEntities => bench.shared_entities()?,
            Section::Ranking => bench.ranking(&arguments.rank)?,
        }
    }
    Ok(())
}
