//! The diagnostics that a project has accepted. Each is known by its file, its code and the text
//! around it, so that it stays known when lines move or are filled anew, and when a later version
//! words its message otherwise.

use std::fmt;
use std::path::{Path, PathBuf};

use files::{normalize, relative_path};
use markup::{Diagnostic, Source};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;
/// How many characters are kept of each text, white space aside.
const CONTEXT: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
struct Entry {
    /// From the baseline's folder.
    file: String,
    code: String,
    before: String,
    text: String,
    after: String,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct Stored {
    accepted: Vec<Entry>,
}

#[derive(Debug)]
pub enum BaselineError {
    Malformed(serde_json::Error),
    TooNew(u32),
}

impl fmt::Display for BaselineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BaselineError::Malformed(error) => write!(f, "it is not a baseline: {error}"),
            BaselineError::TooNew(version) => {
                write!(f, "it has format {version}, which needs a later docbook-ls")
            }
        }
    }
}

impl std::error::Error for BaselineError {}

#[derive(Debug)]
pub struct Baseline {
    folder: PathBuf,
    by_file: FxHashMap<String, Vec<Entry>>,
}

impl Baseline {
    /// An empty one, to be kept at `path`.
    pub fn new(path: &Path) -> Baseline {
        Baseline { folder: normalize(path.parent().unwrap_or(path)), by_file: FxHashMap::default() }
    }

    pub fn parse(path: &Path, text: &str) -> Result<Baseline, BaselineError> {
        let Header { version } = serde_json::from_str(text).map_err(BaselineError::Malformed)?;
        if version > VERSION {
            return Err(BaselineError::TooNew(version));
        }
        let Stored { accepted } = serde_json::from_str(text).map_err(BaselineError::Malformed)?;
        let mut baseline = Baseline::new(path);
        accepted.into_iter().for_each(|entry| baseline.insert(entry));
        Ok(baseline)
    }

    /// `path` and `source` are those of the diagnostic's file.
    pub fn accept(&mut self, diagnostic: &Diagnostic, path: &Path, source: &Source) {
        self.insert(entry(relative_path(&self.folder, path), diagnostic, source));
    }

    fn insert(&mut self, entry: Entry) {
        self.by_file.entry(entry.file.clone()).or_default().push(entry);
    }

    /// Sorted, and one entry a line, so that a change makes a small difference.
    pub fn to_json(&self) -> String {
        let mut entries: Vec<_> = self.by_file.values().flatten().collect();
        entries.sort();
        let lines: Vec<_> =
            entries.into_iter().filter_map(|entry| serde_json::to_string(entry).ok()).collect();
        format!("{{\"version\":{VERSION},\"accepted\":[\n{}\n]}}\n", lines.join(",\n"))
    }

    /// Of the diagnostics of one file, those that are not accepted. An entry accepts one
    /// diagnostic: one with the same text on both sides or, failing that, on one side.
    pub fn new_among(&self, found: &[Diagnostic], path: &Path, source: &Source) -> Vec<Diagnostic> {
        let Some(accepted) = self.by_file.get(&relative_path(&self.folder, path)) else {
            return found.to_vec();
        };
        let mut unused: Vec<&Entry> = accepted.iter().collect();
        let mut new: Vec<_> =
            found.iter().map(|it| (it, entry(String::new(), it, source))).collect();
        for sides_needed in [2, 1] {
            new.retain(|(_, own)| {
                let fits = |known: &&Entry| {
                    let sides = usize::from(known.before == own.before)
                        + usize::from(known.after == own.after);
                    known.code == own.code && known.text == own.text && sides >= sides_needed
                };
                unused.iter().position(fits).map(|index| unused.swap_remove(index)).is_none()
            });
        }
        new.into_iter().map(|(diagnostic, _)| diagnostic.clone()).collect()
    }
}

fn entry(file: String, diagnostic: &Diagnostic, source: &Source) -> Entry {
    fn visible(characters: impl Iterator<Item = char>) -> String {
        characters.filter(|c| !c.is_whitespace()).take(CONTEXT).collect()
    }
    let text = &source.text;
    let span = diagnostic.location.span;
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary(span.end as usize);
    Entry {
        file,
        code: diagnostic.code.name().to_owned(),
        before: visible(text[..start].chars().rev()).chars().rev().collect(),
        text: visible(text[start..end].chars()),
        after: visible(text[end..].chars()),
    }
}
