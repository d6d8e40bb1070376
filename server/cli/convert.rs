//! `convert`

use std::path::Path;

use markup::Severity;

use crate::common::{Common, FileAndOutput};
use crate::outcome::{Error, Outcome};
use crate::output;
use crate::report::{self, Format};

pub fn run(common: &Common, arguments: &FileAndOutput) -> Outcome {
    let mut workspace = common.workspace()?;
    let (_, book) = common.load(&workspace, &arguments.file)?;
    output::refuse_to_replace_source(&book, arguments.output.as_deref())?;
    let converted =
        ::convert::convert(&book).map_err(|why| Error::Convert(arguments.file.clone(), why))?;
    output::deliver(arguments.output.as_deref(), &converted.xml)?;
    eprint!(
        "{}",
        report::write(&report::items(&book, converted.notes), Format::Short, Default::default())
    );

    let result = workspace.file_id(Path::new("the output"));
    workspace.set_options(book::Options::default());
    workspace.set_text(result, converted.xml);
    let result = workspace.load_main(result);
    let mut errors = result.diagnostics();
    errors.retain(|error| error.severity == Severity::Error);
    let errors = errors.into_iter().map(|error| error.with_severity(Severity::Warning)).collect();
    eprint!(
        "{}",
        report::write(&report::items(&result, errors), Format::Short, Default::default())
    );
    Ok(report::errors_to_stderr(&book))
}
