//! `expand`

use crate::common::{Common, FileAndOutput};
use crate::outcome::Outcome;
use crate::{output, report};

pub fn run(common: &Common, arguments: &FileAndOutput) -> Outcome {
    let (file, book) = common.load(&common.workspace()?, &arguments.file)?;
    output::refuse_to_replace_source(&book, arguments.output.as_deref())?;
    output::deliver(arguments.output.as_deref(), &book.published(file).expand())?;
    Ok(report::errors_to_stderr(&book))
}
