//! System identifiers and URI references, resolved against a base.

use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    Local(PathBuf),
    /// Never fetched.
    Remote(String),
}

impl Address {
    /// `self` is a folder.
    pub fn join(&self, reference: &str) -> Address {
        if let Some(rest) =
            reference.get(..5).filter(|s| s.eq_ignore_ascii_case("file:")).map(|_| &reference[5..])
        {
            let path = match rest
                .strip_prefix("//")
                .map(|rest| rest.strip_prefix("localhost").unwrap_or(rest))
            {
                Some(path) if !path.starts_with('/') => {
                    return Address::Remote(reference.to_owned());
                }
                path => path.unwrap_or(rest),
            };
            let drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
            return self
                .join_path(&percent_decode_str(&path[usize::from(drive)..]).decode_utf8_lossy());
        }
        // Two slashes, or two backslashes, name another machine.
        if has_scheme(reference) || reference.starts_with("//") || reference.starts_with("\\\\") {
            return Address::Remote(reference.to_owned());
        }
        self.join_path(&percent_decode_str(reference).decode_utf8().unwrap_or(reference.into()))
    }

    /// The folder that references start from, where `base` is the address of their document (RFC
    /// 3986, section 5.2).
    pub fn rebased(&self, base: &str) -> Address {
        let (folder, last) = base.split_at(base.rfind('/').map_or(0, |slash| slash + 1));
        self.join(if last == ".." { base } else { folder })
    }

    pub fn local(self) -> Option<PathBuf> {
        match self {
            Address::Local(path) => Some(path),
            Address::Remote(_) => None,
        }
    }

    fn join_path(&self, path: &str) -> Address {
        match self {
            Address::Remote(base) if !Path::new(path).is_absolute() => {
                Address::Remote(format!("{}/{path}", base.trim_end_matches('/')))
            }
            Address::Remote(_) => Address::Local(normalize(Path::new(path))),
            Address::Local(folder) => Address::Local(normalize(&folder.join(path))),
        }
    }
}

/// The folder that references start from, under an `xml:base`. A remote base is passed over.
pub fn rebase(folder: PathBuf, base: &str) -> PathBuf {
    Address::Local(folder.clone()).rebased(base).local().unwrap_or(folder)
}

/// One letter before the colon is a drive, not a scheme.
pub fn has_scheme(reference: &str) -> bool {
    reference.split_once(':').is_some_and(|(scheme, _)| {
        scheme.len() > 1
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    })
}

/// The way from a folder to a file, with `/` between its parts.
pub fn relative_path(folder: &Path, file: &Path) -> String {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts: Vec<_> = up
        .chain(file.components().skip(shared))
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    parts.join("/")
}

/// A path as a URI reference that can stand between quotes. Letters outside ASCII are left as they
/// are.
pub fn escape_path(path: &str) -> String {
    let is_reserved = |c: char| c.is_ascii_control() || " \"'<&#%?".contains(c);
    path.chars()
        .map(|c| if is_reserved(c) { format!("%{:02X}", u32::from(c)) } else { c.to_string() })
        .collect()
}

/// Removes `.` and `..` as a URI's resolution does, without asking the disk.
pub fn normalize(path: &Path) -> PathBuf {
    let mut plain = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() || plain.has_root() => {
                _ = plain.pop()
            }
            other => plain.push(other),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_resolve_as_uris_do() {
        let base = Address::Local("/book/part".into());
        assert_eq!(base.join("../a%20b.xml"), Address::Local("/book/a b.xml".into()));
        assert_eq!(base.join("file:///dtd/x.dtd"), Address::Local("/dtd/x.dtd".into()));
        assert_eq!(base.join("file:/dtd/x.dtd"), Address::Local("/dtd/x.dtd".into()));
        assert_eq!(base.join("file://host/x.dtd"), Address::Remote("file://host/x.dtd".into()));
        assert_eq!(
            base.join("http://example.org/x"),
            Address::Remote("http://example.org/x".into())
        );
    }
}
