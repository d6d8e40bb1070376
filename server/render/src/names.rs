//! Names for the files that are written.

use rustc_hash::FxHashSet;

/// Leaves room for a suffix within the 255 bytes that file systems allow.
pub(crate) const MAX_NAME_CHARACTERS: usize = 60;

/// File names that are in use. Some file systems ignore case.
#[derive(Default)]
pub(crate) struct Names(FxHashSet<String>);

impl Names {
    pub fn unique(&mut self, name: &str) -> String {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let mut name = name.to_owned();
        for number in 2.. {
            if self.0.insert(name.to_lowercase()) {
                break;
            }
            name = format!("{stem}-{number}.{extension}");
        }
        name
    }
}

/// A name that is good in any archive, address and file system.
pub(crate) fn portable(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '_' { c } else { '-' };
    name.chars().map(plain).take(MAX_NAME_CHARACTERS).collect()
}
