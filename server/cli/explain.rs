//! `explain`

use std::path::Path;

use crate::arguments::Common;
use crate::{Outcome, Verdict, output};

pub fn run(common: &Common, path: &Path) -> Outcome {
    let (file, book) = common.load(&common.workspace()?, path)?;
    output::print(&book.explain(file).to_string())?;
    Ok(Verdict::Sound)
}
