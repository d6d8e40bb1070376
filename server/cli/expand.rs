//! `expand`

use crate::arguments::{Common, FileAndOutput};
use crate::{Outcome, output, report};

pub fn run(common: &Common, arguments: &FileAndOutput) -> Outcome {
    let (_, book) = common.load(&common.workspace()?, &arguments.file)?;
    output::refuse_to_replace_source(&book, arguments.output.as_deref())?;
    output::deliver(arguments.output.as_deref(), &book.expand())?;
    Ok(report::errors_to_stderr(&book))
}
