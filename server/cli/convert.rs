//! `convert`

use std::path::Path;

use markup::Severity;

use crate::arguments::{Common, FileAndOutput};
use crate::report::{self, Format};
use crate::{Outcome, output};

pub fn run(common: &Common, arguments: &FileAndOutput) -> Outcome {
    let mut workspace = common.workspace()?;
    let (_, book) = common.load(&workspace, &arguments.file)?;
    output::refuse_to_replace_source(&book, arguments.output.as_deref())?;
    let converted = ::convert::convert(&book)
        .map_err(|why| format!("cannot convert `{}`: {why}", arguments.file.display()))?;
    output::deliver(arguments.output.as_deref(), &converted.xml)?;
    eprint!(
        "{}",
        report::write(&report::items(&book, converted.notes), Format::Short, Default::default())
    );

    let result = workspace.file_id(Path::new("the output"));
    workspace.set_options(book::Options::default());
    workspace.set_text(result, converted.xml);
    let result = workspace.load_main(result);
    let mut faults = result.diagnostics();
    faults.retain(|fault| fault.severity == Severity::Error);
    let faults = faults.into_iter().map(|fault| fault.with_severity(Severity::Warning)).collect();
    eprint!(
        "{}",
        report::write(&report::items(&result, faults), Format::Short, Default::default())
    );
    Ok(report::errors_to_stderr(&book))
}
