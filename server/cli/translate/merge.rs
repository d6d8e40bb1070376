//! `translate merge`

use std::path::{Path, PathBuf};

use ::translate::MergeOptions;

use super::RuleFiles;
use crate::common::{Common, FileAndOutput, absolute};
use crate::outcome::{Outcome, Verdict};
use crate::{output, report};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    files: FileAndOutput,

    /// The translations
    #[arg(long, value_name = "PO")]
    po: PathBuf,

    /// The language of the result, if it is not the one that the PO file states
    #[arg(long, value_name = "TAG")]
    lang: Option<String>,

    #[command(flatten)]
    rules: RuleFiles,
}

pub fn run(common: &Common, arguments: &Arguments) -> Outcome {
    let workspace = common.workspace_without_default_profile()?;
    let destination = arguments.files.output.as_deref().filter(|path| *path != Path::new("-"));
    let book = super::load(common, &workspace, &arguments.files.file)?;
    let po = super::read_sound_po(&workspace, &arguments.po)?;
    output::refuse_to_replace_source(&book, destination)?;
    output::refuse_to_replace(&arguments.po, destination)?;
    let verdict = report::errors_to_stderr(&book);
    if let Some(path) = destination.filter(|path| path.is_file()) {
        super::refuse_if_garbled(std::slice::from_ref(&book), path)?;
    }

    let rules = arguments.rules.read()?;
    let result = destination.map(absolute).transpose()?;
    let mut options = MergeOptions::default();
    options.language = arguments.lang.as_deref();
    options.rules = &rules;
    options.folder = result.as_deref().and_then(Path::parent);
    let source = po.source().clone();
    let merged = ::translate::merge(po, &book, &options);
    output::deliver(destination, &merged.xml)?;
    let errors = super::items(&workspace, &source, merged.errors);
    eprintln!("{}docbook-ls: {}", report::short(&errors), super::summary(merged.counts));
    Ok(if errors.is_empty() { verdict } else { Verdict::Faulty })
}
