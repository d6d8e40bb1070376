//! Every file that has been asked for: its number, its open buffer, and what the disk last said.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use markup::{Encoding, FileId, Source, limits};
use rustc_hash::FxHashMap;

use crate::address::normalize;
use crate::disk::{Disk, EntryKind, Probe, Stamp};
use markup::sync::{fork, lock};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReadError {
    Missing,
    NotRegular,
    TooLarge,
    Failed(String),
}

#[derive(Clone)]
struct Entry {
    /// As first spelt, which is what relative references start from.
    path: Arc<Path>,
    real: Arc<Path>,
    buffer: Option<Arc<Source>>,
    /// `None` until the disk is asked.
    stamp: Option<Option<Stamp>>,
    read: Option<(Encoding, Result<Arc<Source>, ReadError>)>,
}

#[derive(Clone, Default)]
struct Table {
    entries: Vec<Entry>,
    /// By normalised path. A `Path` would be taken apart to be hashed.
    ids: FxHashMap<OsString, FileId>,
    /// How often the disk has been asked for a stamp.
    stamps_taken: usize,
}

/// What the disk said is kept until [`Files::forget`], so that one analysis sees one state of it.
pub struct Files {
    pub disk: Arc<dyn Disk>,
    table: Mutex<Table>,
    real_folders: Mutex<FxHashMap<OsString, PathBuf>>,
}

impl Files {
    pub fn new(disk: Arc<dyn Disk>) -> Files {
        Files { disk, table: Mutex::default(), real_folders: Mutex::default() }
    }

    /// A copy with the same numbers, whose buffers can be changed apart from these.
    pub fn fork(&self) -> Files {
        Files {
            disk: self.disk.clone(),
            table: fork(&self.table),
            real_folders: fork(&self.real_folders),
        }
    }

    /// Paths that lead to one file get one number. A relative path names a buffer that has no file.
    pub fn id(&self, path: &Path) -> FileId {
        self.id_of_spelling(path, |path| self.real_by_folder(path, || self.disk.is_link(path)))
    }

    /// As `id`, for a file whose stamp is wanted next. One question to the disk serves both.
    pub fn stamped_id(&self, path: &Path) -> FileId {
        let mut probe = None;
        let file = self.id_of_spelling(path, |path| {
            self.real_by_folder(path, || *probe.insert(self.disk.probe(path)) == Probe::Link)
        });
        if let Some(Probe::Plain(stamp)) = probe {
            self.keep_stamp(file, stamp);
        }
        file
    }

    fn id_of_spelling(&self, path: &Path, real: impl FnOnce(&Path) -> PathBuf) -> FileId {
        if let Some(id) = self.known(path) {
            return id;
        }
        let path = normalize(path);
        if let Some(id) = self.known(&path) {
            return id;
        }
        let real = real(&path);
        let Table { entries, ids, .. } = &mut *lock(&self.table);
        let id = *ids.entry(real.clone().into()).or_insert_with(|| {
            entries.push(Entry {
                path: path.as_path().into(),
                real: real.into(),
                buffer: None,
                stamp: None,
                read: None,
            });
            FileId(entries.len() as u32 - 1)
        });
        ids.insert(path.into(), id);
        id
    }

    /// The number of a path that has been asked for already.
    pub fn known(&self, path: &Path) -> Option<FileId> {
        lock(&self.table).ids.get(path.as_os_str()).copied()
    }

    /// The path without symbolic links, as far as it exists.
    pub fn real(&self, path: &Path) -> PathBuf {
        let existing =
            |part: &Path| Some(self.disk.real_path(part)?.join(path.strip_prefix(part).ok()?));
        let found = path.ancestors().filter(|part| part.has_root()).find_map(existing);
        found.map_or_else(|| path.to_owned(), |real| real.components().collect())
    }

    /// As `real`, asking the disk once for each folder.
    fn real_by_folder(&self, path: &Path, is_link: impl FnOnce() -> bool) -> PathBuf {
        let (Some(folder), Some(name)) =
            (path.parent().filter(|folder| folder.has_root()), path.file_name())
        else {
            return self.real(path);
        };
        // Where names ignore case, only the disk knows a file's own spelling.
        if cfg!(any(windows, target_os = "macos")) || is_link() {
            return self.real(path);
        }
        self.real_folder(folder).join(name)
    }

    /// As `real`, for a folder. The answer is kept.
    pub fn real_folder(&self, folder: &Path) -> PathBuf {
        let known = lock(&self.real_folders).get(folder.as_os_str()).cloned();
        known.unwrap_or_else(|| {
            let real = self.real_by_folder(folder, || self.disk.is_link(folder));
            lock(&self.real_folders).insert(folder.into(), real.clone());
            real
        })
    }

    fn with<T>(&self, file: FileId, action: impl FnOnce(&mut Entry) -> T) -> T {
        action(&mut lock(&self.table).entries[file.0 as usize])
    }

    pub fn path(&self, file: FileId) -> Arc<Path> {
        self.with(file, |entry| entry.path.clone())
    }

    pub fn real_path(&self, file: FileId) -> Arc<Path> {
        self.with(file, |entry| entry.real.clone())
    }

    pub fn set_buffer(&self, file: FileId, text: Option<String>) {
        let succeed = |new: Source| match self.buffer(file) {
            Some(old) => new.following(&old),
            None => new,
        };
        let buffer = text.map(|text| Arc::new(succeed(Source::from_text(file, text))));
        self.with(file, |entry| entry.buffer = buffer);
    }

    pub fn buffer(&self, file: FileId) -> Option<Arc<Source>> {
        self.with(file, |entry| entry.buffer.clone())
    }

    pub fn buffers(&self) -> Vec<Arc<Source>> {
        lock(&self.table).entries.iter().filter_map(|entry| entry.buffer.clone()).collect()
    }

    /// A file's text as the disk has it. It is not kept, and so not watched.
    pub fn read_once(&self, path: &Path) -> Option<Source> {
        let bytes = self.disk.read(path, limits::FILE_BYTES).ok()?;
        Some(Source::from_bytes(FileId::default(), bytes, Encoding::DETECT))
    }

    /// As `read_once`, for what was a regular file when it was last seen.
    pub fn read_with_stamp(&self, path: &Path) -> Option<(Stamp, Source)> {
        let (stamp, bytes) = self.disk.read_with_stamp(path, limits::FILE_BYTES).ok()?;
        Some((stamp, Source::from_bytes(FileId::default(), bytes, Encoding::DETECT)))
    }

    /// A file's open buffer, or else as `read_once`.
    pub fn peek(&self, path: &Path) -> Option<Arc<Source>> {
        let known = self.known(path).and_then(|file| self.current(file));
        known.or_else(|| self.read_once(path).map(Arc::new))
    }

    /// The text, if it is in memory.
    pub fn current(&self, file: FileId) -> Option<Arc<Source>> {
        self.with(file, |entry| {
            entry.buffer.clone().or_else(|| entry.read.as_ref()?.1.clone().ok())
        })
    }

    pub fn stamp(&self, file: FileId) -> Option<Stamp> {
        self.with(file, |entry| entry.stamp)
            .unwrap_or_else(|| self.keep_stamp(file, self.disk.stamp(&self.real_path(file))))
    }

    /// The first answer of the disk holds.
    fn keep_stamp(&self, file: FileId, stamp: Option<Stamp>) -> Option<Stamp> {
        lock(&self.table).stamps_taken += 1;
        self.with(file, |entry| *entry.stamp.get_or_insert(stamp))
    }

    pub fn exists(&self, file: FileId) -> bool {
        self.buffer(file).is_some()
            || self.stamp(file).is_some_and(|stamp| stamp.kind != EntryKind::Folder)
    }

    /// The open buffer, else the file. `fallback` is for bytes that are not UTF-8 and declare
    /// nothing.
    pub fn load(&self, file: FileId, fallback: Encoding) -> Result<Arc<Source>, ReadError> {
        let known = |entry: &mut Entry| {
            let read = entry.read.as_ref().filter(|(used, _)| *used == fallback);
            entry.buffer.clone().map(Ok).or_else(|| read.map(|(_, result)| result.clone()))
        };
        self.with(file, known).unwrap_or_else(|| {
            let result =
                self.bytes(file).map(|bytes| Arc::new(Source::from_bytes(file, bytes, fallback)));
            // Another thread may have read it meanwhile, and there must be one copy.
            self.with(file, |entry| {
                known(entry).unwrap_or_else(|| entry.read.insert((fallback, result)).1.clone())
            })
        })
    }

    pub fn bytes(&self, file: FileId) -> Result<Vec<u8>, ReadError> {
        match self.stamp(file).ok_or(ReadError::Missing)? {
            Stamp { kind: EntryKind::File, length: ..=limits::FILE_BYTES, .. } => {
                let read = self.disk.read_with_stamp(&self.real_path(file), limits::FILE_BYTES);
                read.map(|(_, bytes)| bytes).map_err(|error| ReadError::Failed(error.to_string()))
            }
            Stamp { kind: EntryKind::File, .. } => Err(ReadError::TooLarge),
            _ => Err(ReadError::NotRegular),
        }
    }

    /// Forgets what was read of a file.
    pub fn forget(&self, file: FileId) {
        lock(&self.real_folders).clear();
        let real = self.real(&self.path(file));
        self.with(file, |entry| (entry.stamp, entry.read, entry.real) = (None, None, real.into()));
    }

    /// The files that the disk was asked about and that have changed since. It alters nothing.
    pub fn stale(&self) -> Vec<FileId> {
        let watched = |(index, entry): (usize, &Entry)| {
            Some((FileId(index as u32), entry.path.clone(), entry.stamp?))
        };
        let watched: Vec<_> =
            lock(&self.table).entries.iter().enumerate().filter_map(watched).collect();
        watched
            .into_iter()
            .filter(|(_, path, stamp)| self.disk.stamp(path) != *stamp)
            .map(|(file, ..)| file)
            .collect()
    }

    /// A number that grows whenever `stale` has another file to look at.
    pub fn stamps_taken(&self) -> usize {
        lock(&self.table).stamps_taken
    }

    /// The paths that `stale` looks at, with and without their links, and what was there.
    pub(crate) fn asked_about(&self) -> Vec<(Arc<Path>, Option<EntryKind>)> {
        let both_paths = |entry: &Entry| {
            let kind = entry.stamp?.map(|stamp| stamp.kind);
            Some([(entry.path.clone(), kind), (entry.real.clone(), kind)])
        };
        let table = lock(&self.table);
        table
            .entries
            .iter()
            .filter_map(both_paths)
            .flatten()
            .filter(|(path, _)| path.has_root())
            .collect()
    }

    /// Frees the texts that nothing else holds.
    pub fn release_unused(&self) {
        for entry in &mut lock(&self.table).entries {
            entry.read.take_if(|(_, read)| {
                read.as_ref().is_ok_and(|source| Arc::strong_count(source) == 1)
            });
        }
    }
}
