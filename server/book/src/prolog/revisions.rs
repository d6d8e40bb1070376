//! The present versions of the prologs that a book's saved states name.
//!
//! A state tells prologs apart by identity. When an edit changes only some entities, the states keep
//! the *original* prolog, so that they still compare equal, and this table leads to the new one.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use schema::dtd::Dtd;
use smallvec::SmallVec;

use super::{Prolog, SharedFile};

pub(crate) type SharedFiles = SmallVec<[Arc<SharedFile>; 2]>;

#[derive(Clone)]
pub(crate) struct Revision {
    pub original: Arc<Prolog>,
    /// As it was last read. All is current in it but the entities of its shared files.
    pub read: Arc<Prolog>,
    /// What has taken the place of each of those files since, if any has changed.
    pub newer_files: Option<SharedFiles>,
    /// Made when it is needed, since a thousand documents may share a file that is being typed in.
    pub with_newer_files: OnceLock<Arc<Prolog>>,
}

impl Revision {
    pub fn new(original: &Arc<Prolog>, read: Arc<Prolog>) -> Revision {
        Revision {
            original: original.clone(),
            read,
            newer_files: None,
            with_newer_files: OnceLock::new(),
        }
    }

    pub fn shared_files(&self) -> &[Arc<SharedFile>] {
        self.newer_files.as_deref().unwrap_or(&self.read.shared_files)
    }

    pub fn current(&self) -> &Arc<Prolog> {
        let Some(newer) = &self.newer_files else { return &self.read };
        self.with_newer_files.get_or_init(|| {
            let mut dtd = Dtd::clone(&self.read.dtd);
            for (old, new) in self.read.shared_files.iter().zip(newer) {
                dtd.replace_entity_file(&old.entities, &new.entities);
            }
            let shared_files = newer.to_vec();
            Arc::new(Prolog { dtd: Arc::new(dtd), shared_files, ..Prolog::clone(&self.read) })
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Revisions {
    /// By the address of the original.
    all: Arc<FxHashMap<usize, Revision>>,
    /// That of the main file, which is among the others too.
    main: Option<Revision>,
}

fn address(prolog: &Arc<Prolog>) -> usize {
    Arc::as_ptr(prolog).addr()
}

impl Revisions {
    pub fn new(main: Revision, others: Vec<Revision>) -> Revisions {
        let all = others.into_iter().chain([main.clone()]);
        let all = all.map(|revision| (address(&revision.original), revision)).collect();
        Revisions { all: Arc::new(all), main: Some(main) }
    }

    pub fn is_empty(&self) -> bool {
        self.main.is_none()
    }

    pub fn of(&self, original: &Arc<Prolog>) -> Option<&Revision> {
        self.all.get(&address(original))
    }

    pub fn current<'a>(&'a self, original: &'a Arc<Prolog>) -> &'a Arc<Prolog> {
        self.of(original).map_or(original, Revision::current)
    }

    /// As `current`, for all but its entities.
    pub fn last_read<'a>(&'a self, original: &'a Arc<Prolog>) -> &'a Arc<Prolog> {
        self.of(original).map_or(original, |revision| &revision.read)
    }

    /// What the states have for a main file's prolog.
    pub fn original_of<'a>(&'a self, main: &'a Arc<Prolog>) -> &'a Arc<Prolog> {
        match &self.main {
            Some(revision) if revision.read == *main => &revision.original,
            _ => main,
        }
    }
}
