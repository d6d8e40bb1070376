//! Changes to text, as data.

use crate::{FileId, Location};

/// Replaces a span of a file's text.
/// The spans of edits made together all refer to the text before any of them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    pub location: Location,
    pub text: String,
}

/// The one replacement that turns an old text into a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Edit {
    pub fn replace(location: Location, text: impl Into<String>) -> Edit {
        Edit { location, text: text.into() }
    }

    pub fn insert(file: FileId, offset: usize, text: impl Into<String>) -> Edit {
        Edit::replace(Location::new(file, offset, offset), text)
    }

    pub fn delete(location: Location) -> Edit {
        Edit::replace(location, "")
    }

    /// `text` after those of `edits` that are for `file`. Insertions at one place keep their order.
    /// `None` if they overlap or do not fit the text.
    pub fn apply(edits: &[Edit], file: FileId, text: &str) -> Option<String> {
        let mut own: Vec<_> = edits.iter().filter(|edit| edit.location.file == file).collect();
        own.sort_by_key(|edit| edit.location.span);
        let mut out = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in own {
            out.extend([text.get(copied..edit.location.span.start as usize)?, &edit.text]);
            copied = edit.location.span.end as usize;
        }
        Some(out + text.get(copied..)?)
    }
}
