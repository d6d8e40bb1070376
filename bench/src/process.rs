//! Timing whole commands.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::error::{Error, Result};

/// The value below which `share` of the samples lie.
pub fn quantile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}

/// A path that holds in the other folders in which commands run.
pub fn real_path(path: &Path) -> Result<PathBuf> {
    path.canonicalize().map_err(|cause| Error::CannotFind { path: path.into(), cause })
}

/// The milliseconds that a program takes on a file, in that file's folder. A wrong result is not
/// timed.
pub fn time(program: impl AsRef<OsStr>, flags: &[&str], file: &Path) -> Result<f64> {
    let program = program.as_ref();
    let file = real_path(file)?;
    let mut command = Command::new(program);
    command
        .args(flags)
        .arg(&file)
        .current_dir(file.parent().unwrap_or(&file))
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    if program == "onsgmls" {
        let is_utf8 = std::str::from_utf8(&std::fs::read(&file)?).is_ok();
        let encoding = if is_utf8 { "utf-8" } else { "iso-8859-1" };
        command.env("SP_CHARSET_FIXED", "YES").env("SP_ENCODING", encoding);
    }
    let start = Instant::now();
    let status =
        command.status().map_err(|cause| Error::CannotRun { program: program.into(), cause })?;
    let elapsed = start.elapsed().as_secs_f64() * 1000.0;
    if status.success() {
        Ok(elapsed)
    } else {
        Err(Error::Rejected { program: program.into(), file })
    }
}

/// The medians of two jobs that take turns, so that both meet the same noise.
pub fn race(
    rounds: usize,
    ours: impl Fn() -> Result<f64>,
    theirs: impl Fn() -> Result<f64>,
) -> Result<(f64, f64)> {
    let pairs = (0..rounds).map(|_| Ok((ours()?, theirs()?))).collect::<Result<Vec<_>>>()?;
    let (ours, theirs) = pairs.into_iter().unzip();
    Ok((quantile(ours, 0.5), quantile(theirs, 0.5)))
}
