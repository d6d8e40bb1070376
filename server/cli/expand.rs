//! `expand`

use std::path::PathBuf;

use crate::arguments::Common;
use crate::{Outcome, output, report};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file of the book
    file: PathBuf,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let (_, book) = common.load(&common.workspace()?, &arguments.file)?;
    output::refuse_to_replace_source(&book, arguments.output.as_deref())?;
    output::deliver(arguments.output.as_deref(), &book.expand())?;
    Ok(report::errors_to_stderr(&book))
}
