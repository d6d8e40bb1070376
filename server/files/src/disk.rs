//! The one way to the file system.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use markup::sync::lock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    /// A pipe, socket or device.
    Other,
}

/// What tells that a file has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub kind: EntryKind,
    pub length: u64,
    pub modified: Option<SystemTime>,
}

/// What is at a path, if its last part is not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    Link,
    /// What [`Disk::stamp`] gives.
    Plain(Option<Stamp>),
}

pub trait Disk: Send + Sync {
    /// Follows symbolic links.
    fn stamp(&self, path: &Path) -> Option<Stamp>;
    /// At most the first `most` bytes of a regular file.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;
    /// The path without symbolic links, if it exists.
    fn real_path(&self, path: &Path) -> Option<PathBuf>;
    /// Whether the last part of a path is a symbolic link.
    fn is_link(&self, path: &Path) -> bool;
    /// A folder's entries, sorted. A link to a folder counts as `Other`, so that no walk leaves its
    /// tree.
    fn list(&self, folder: &Path) -> Vec<(PathBuf, EntryKind)>;

    /// `is_link` and `stamp` in one question.
    fn probe(&self, path: &Path) -> Probe {
        if self.is_link(path) { Probe::Link } else { Probe::Plain(self.stamp(path)) }
    }

    /// `stamp` and `read` in one, for what was a regular file when it was last seen.
    fn read_with_stamp(&self, path: &Path, most: u64) -> io::Result<(Stamp, Vec<u8>)> {
        let stamp = self.stamp(path).ok_or(io::ErrorKind::NotFound)?;
        Ok((stamp, self.read(path, most)?))
    }

    /// Whether a [`crate::Watcher`] hears of its changes.
    fn can_be_watched(&self) -> bool {
        false
    }
}

pub struct RealDisk;

impl RealDisk {
    /// Writes a file whole or not at all. One that exists keeps its permissions, its owner and its
    /// links, for the sake of which it may have to be overwritten in place.
    pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let path = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let existing = std::fs::metadata(&path).ok();
        // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return std::fs::write(&path, bytes);
        } else if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let temporary = temporary_beside(&path, bytes)?;
        if let Some(existing) = existing {
            if !prepare_to_succeed(temporary.as_file(), &existing) {
                return overwrite(&path, bytes, temporary);
            }
            temporary.as_file().set_permissions(existing.permissions())?;
            temporary.as_file().sync_all()?;
        }
        temporary.persist(&path).map(drop).map_err(|failure| failure.error)
    }

    /// As `replace`, for a file that must be new. Its folder is made if need be.
    pub fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
        std::fs::create_dir_all(path.parent().unwrap_or(path))?;
        temporary_beside(path, bytes)?
            .persist_noclobber(path)
            .map(drop)
            .map_err(|failure| failure.error)
    }
}

/// Gives a new file the owner of an old one. False if it cannot take the old one's place.
#[cfg(unix)]
fn prepare_to_succeed(new: &std::fs::File, old: &std::fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner =
        new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1 && (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

/// Here a file's links and access list cannot be read, so no new file is known to equal it.
#[cfg(not(unix))]
fn prepare_to_succeed(_: &std::fs::File, _: &std::fs::Metadata) -> bool {
    false
}

/// `copy` has the same bytes, and outlasts a write that fails or is cut short.
fn overwrite(path: &Path, bytes: &[u8], copy: tempfile::NamedTempFile) -> io::Result<()> {
    let mut file = std::fs::File::options().write(true).open(path)?;
    copy.as_file().set_permissions(file.metadata()?.permissions())?;
    copy.as_file().sync_all()?;
    let written = file
        .write_all(bytes)
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    written.map_err(|error| match copy.keep() {
        Ok((_, kept)) => {
            io::Error::new(error.kind(), format!("{error}; its text is in `{}`", kept.display()))
        }
        Err(_) => error,
    })
}

fn temporary_beside(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new()
        .prefix(".docbook-ls-")
        .make_in(path.parent().unwrap_or(path), create)?;
    temporary.write_all(bytes)?;
    Ok(temporary)
}

fn kind_of(file_type: std::fs::FileType) -> EntryKind {
    match (file_type.is_file(), file_type.is_dir()) {
        (true, _) => EntryKind::File,
        (_, true) => EntryKind::Folder,
        _ => EntryKind::Other,
    }
}

fn stamp_of(metadata: &std::fs::Metadata) -> Stamp {
    Stamp {
        kind: kind_of(metadata.file_type()),
        length: metadata.len(),
        modified: metadata.modified().ok(),
    }
}

fn require_regular(metadata: &std::fs::Metadata) -> io::Result<()> {
    if metadata.is_file() { Ok(()) } else { Err(io::Error::other("it is not a regular file")) }
}

/// A pipe may have taken a file's place, and opening it must not wait for its writer.
fn open_without_waiting(path: &Path) -> io::Result<std::fs::File> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NONBLOCK.bits().cast_signed(),
    );
    options.read(true).open(path)
}

/// One call is enough where it brings the expected length, though it had room for more.
fn read_expecting(mut file: std::fs::File, length: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length.saturating_add(1).min(most) as usize];
    let count = match file.read(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
        result => result?,
    };
    bytes.truncate(count);
    let is_whole = count > 0 && count as u64 == length;
    if !is_whole {
        file.take(most - count as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

impl Disk for RealDisk {
    fn can_be_watched(&self) -> bool {
        true
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        std::fs::metadata(path).ok().as_ref().map(stamp_of)
    }

    fn probe(&self, path: &Path) -> Probe {
        match std::fs::symlink_metadata(path) {
            Ok(metadata) if metadata.is_symlink() => Probe::Link,
            found => Probe::Plain(found.ok().as_ref().map(stamp_of)),
        }
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        // A device is not even opened.
        require_regular(&std::fs::metadata(path)?)?;
        Ok(self.read_with_stamp(path, most)?.1)
    }

    fn read_with_stamp(&self, path: &Path, most: u64) -> io::Result<(Stamp, Vec<u8>)> {
        let file = open_without_waiting(path)?;
        let metadata = file.metadata()?;
        require_regular(&metadata)?;
        Ok((stamp_of(&metadata), read_expecting(file, metadata.len(), most)?))
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        std::fs::canonicalize(path).ok()
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn list(&self, folder: &Path) -> Vec<(PathBuf, EntryKind)> {
        let describe = |entry: std::fs::DirEntry| {
            let path = entry.path();
            let file_type = entry.file_type().ok()?;
            let kind = if file_type.is_symlink() && path.is_file() {
                EntryKind::File
            } else {
                kind_of(file_type)
            };
            Some((path, kind))
        };
        let mut entries: Vec<_> = std::fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(describe)
            .collect();
        entries.sort_unstable_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
        entries
    }
}

/// Files in memory, for tests and fuzzing. Folders exist while they hold a file.
#[derive(Default)]
pub struct MemoryDisk {
    files: Mutex<BTreeMap<PathBuf, (Vec<u8>, u64)>>,
    writes: Mutex<u64>,
}

impl MemoryDisk {
    pub fn write(&self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        let mut writes = lock(&self.writes);
        *writes += 1;
        lock(&self.files).insert(path.into(), (bytes.into(), *writes));
    }

    pub fn remove(&self, path: impl AsRef<Path>) {
        *lock(&self.writes) += 1;
        lock(&self.files).remove(path.as_ref());
    }
}

impl Disk for MemoryDisk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let stamp = |kind, length: usize, time| Stamp {
            kind,
            length: length as u64,
            modified: Some(SystemTime::UNIX_EPOCH + Duration::from_secs(time)),
        };
        let writes = *lock(&self.writes);
        let files = lock(&self.files);
        match files.get(path) {
            Some((bytes, time)) => Some(stamp(EntryKind::File, bytes.len(), *time)),
            None => files
                .keys()
                .any(|file| file.starts_with(path))
                .then(|| stamp(EntryKind::Folder, 0, writes)),
        }
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let files = lock(&self.files);
        let (bytes, _) = files.get(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(bytes[..bytes.len().min(most as usize)].to_vec())
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        self.stamp(path).map(|_| path.to_owned())
    }

    fn is_link(&self, _: &Path) -> bool {
        false
    }

    fn list(&self, folder: &Path) -> Vec<(PathBuf, EntryKind)> {
        let entry = |file: &PathBuf| {
            let child = folder.join(file.strip_prefix(folder).ok()?.components().next()?);
            let kind = if child == *file { EntryKind::File } else { EntryKind::Folder };
            Some((child, kind))
        };
        let mut entries: Vec<_> = lock(&self.files).keys().filter_map(entry).collect();
        entries.dedup();
        entries
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_whole_or_as_far_as_the_limit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        for (text, most, read) in
            [("", 9, ""), ("abc", 9, "abc"), ("abc", 3, "abc"), ("abc", 2, "ab")]
        {
            std::fs::write(&path, text).unwrap();
            let (stamp, bytes) = RealDisk.read_with_stamp(&path, most).unwrap();
            assert_eq!(bytes, read.as_bytes());
            assert_eq!(Probe::Plain(Some(stamp)), RealDisk.probe(&path));
        }
    }

    #[test]
    fn a_file_whose_length_has_just_changed_is_read_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        std::fs::write(&path, "abcdef").unwrap();
        for old_length in [0, 2, 5, 7, 20] {
            let file = std::fs::File::open(&path).unwrap();
            assert_eq!(read_expecting(file, old_length, 99).unwrap(), b"abcdef", "{old_length}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_in_the_place_of_a_file_is_refused_without_waiting() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.xml");
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        let error = RealDisk.read_with_stamp(&path, 9).unwrap_err();
        assert_eq!(error.to_string(), "it is not a regular file");
    }
}
