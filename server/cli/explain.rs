//! `explain`

use std::path::Path;

use crate::common::Common;
use crate::outcome::{Outcome, Verdict};
use crate::output;

pub fn run(common: &Common, path: &Path) -> Outcome {
    let (file, book) = common.load(&common.workspace()?, path)?;
    output::print(&book.explain(file).to_string())?;
    Ok(Verdict::Sound)
}
