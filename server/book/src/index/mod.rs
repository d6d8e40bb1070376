//! Which chunks hold each id, link and entity reference, and which need each file. It is updated by
//! difference, and its maps share their structure between snapshots.

use std::borrow::Cow;
use std::sync::Arc;

use imbl::shared_ptr::DefaultSharedPtr;
use markup::{FileId, Source, Syntax};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::chunk::{Mark, NameKind, Slot};
use crate::prolog::Context;
use crate::prolog::Dialect;
use files::Files;

type Map<K, V> = imbl::GenericHashMap<K, V, FxBuildHasher, DefaultSharedPtr>;
type ChunkIds = SmallVec<[u32; 2]>;

#[derive(Clone, Default)]
pub(crate) struct IdEntry {
    /// The chunks with a mark of this id.
    pub chunks: ChunkIds,
    /// The chunk of each definition.
    pub defining: ChunkIds,
    /// Links that are checked.
    pub links: u32,
}

#[derive(Clone, Default)]
struct FileEntry {
    source: Option<Arc<Source>>,
    /// The number of chunks parsed from it.
    chunks: u32,
    /// Those of them that are not of an excerpt.
    whole_chunks: u32,
    dependents: ChunkIds,
    /// The number of included documents whose prologs were made from it.
    included_prologs: u32,
    /// The book's prolog was made from it.
    in_prolog: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Index {
    /// SGML's ids ignore case. LinuxDoc's labels are plain text, and do not.
    folds: bool,
    ids: Map<SmolStr, IdEntry>,
    /// The other names that are looked up.
    names: Map<(NameKind, SmolStr), ChunkIds>,
    /// The chunks that use each entity without a mark.
    nested_entities: Map<SmolStr, ChunkIds>,
    files: Map<FileId, FileEntry>,
    /// For each value of an effectivity attribute, the number of chunks that have it.
    choices: Map<SmolStr, u32>,
    source_bytes: usize,
    /// The number of elements with transclusion attributes.
    transclusions: usize,
    /// Ids whose marks have changed since they were last checked.
    pub touched: FxHashSet<SmolStr>,
    /// Ids and chunks for which the book's checks have something to say.
    pub troubled_ids: imbl::OrdSet<SmolStr>,
    pub troubled_chunks: imbl::OrdSet<u32>,
}

fn note(chunks: &mut ChunkIds, id: u32) {
    if chunks.last() != Some(&id) {
        chunks.push(id);
    }
}

fn name_key(mark: &Mark) -> Option<(NameKind, SmolStr)> {
    use NameKind::{Entity, IgnoredEntity, Obsolete, Olink};
    matches!(mark.kind, Entity | IgnoredEntity | Obsolete | Olink)
        .then(|| (mark.kind, mark.name.clone()))
}

fn whole_chunks(slot: &Slot) -> u32 {
    u32::from(!slot.is_excerpt())
}

fn checked_links(mark: &Mark) -> u32 {
    u32::from(matches!(mark.kind, NameKind::Link | NameKind::SoftLink))
}

impl Index {
    pub fn new(context: &Context) -> Index {
        let prolog = &context.prolog;
        let mut index = Index {
            folds: prolog.syntax == Syntax::Sgml && prolog.dialect != Dialect::LinuxDoc,
            ..Index::default()
        };
        let own = [context.plan.file(), context.plan.prolog_source().0];
        for file in own.into_iter().chain(prolog.files.iter().map(|(file, _)| *file)) {
            index.entry(file).in_prolog = true;
            index.set_source(file, context.library.files.current(file));
        }
        index
    }

    /// An id as it is compared.
    pub fn key<'a>(&self, id: &'a str) -> Cow<'a, str> {
        if self.folds && id.bytes().any(|byte| byte.is_ascii_uppercase()) {
            id.to_ascii_lowercase().into()
        } else {
            id.into()
        }
    }

    pub fn id(&self, id: &str) -> Option<&IdEntry> {
        self.ids.get(&*self.key(id))
    }

    pub fn defined_ids(&self) -> impl Iterator<Item = &str> {
        self.ids.iter().filter(|(_, entry)| !entry.defining.is_empty()).map(|(id, _)| id.as_str())
    }

    pub fn named(&self, kind: NameKind, name: &str) -> &[u32] {
        self.names.get(&(kind, name.into())).map_or(&[], |chunks| chunks)
    }

    /// The chunks that have expanded an entity, or would have.
    pub fn using_entity(&self, name: &str) -> impl Iterator<Item = u32> {
        let nested = self.nested_entities.get(name).into_iter().flatten();
        self.named(NameKind::Entity, name).iter().chain(nested).copied()
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.files.keys().copied()
    }

    pub fn uses(&self, file: FileId) -> bool {
        self.files.contains_key(&file)
    }

    pub fn is_parsed(&self, file: FileId) -> bool {
        self.files.get(&file).is_some_and(|entry| entry.chunks > 0)
    }

    pub fn is_parsed_whole(&self, file: FileId) -> bool {
        self.files.get(&file).is_some_and(|entry| entry.whole_chunks > 0)
    }

    pub fn choices(&self) -> impl Iterator<Item = &str> {
        self.choices.keys().map(SmolStr::as_str)
    }

    pub fn source(&self, file: FileId) -> Option<Arc<Source>> {
        self.files.get(&file)?.source.clone()
    }

    pub fn has_transclusions(&self) -> bool {
        self.transclusions > 0
    }

    pub fn source_bytes(&self) -> usize {
        self.source_bytes
    }

    pub fn dependents(&self, file: FileId) -> ChunkIds {
        self.files.get(&file).map(|entry| entry.dependents.clone()).unwrap_or_default()
    }

    fn entry(&mut self, file: FileId) -> &mut FileEntry {
        self.files.entry(file).or_default()
    }

    pub fn set_source(&mut self, file: FileId, source: Option<Arc<Source>>) {
        let length =
            |source: &Option<Arc<Source>>| source.as_ref().map_or(0, |source| source.text.len());
        self.source_bytes += length(&source);
        self.source_bytes -= length(&std::mem::replace(&mut self.entry(file).source, source));
    }

    pub fn add(&mut self, slot: &Slot, files: &Files) {
        self.transclusions += slot.chunk.content.transclusions.len();
        let own = self.entry(slot.file);
        own.chunks += 1;
        own.whole_chunks += whole_chunks(slot);
        for choice in &slot.chunk.content.choices {
            *self.choices.entry(choice.clone()).or_default() += 1;
        }
        self.set_source(slot.file, Some(slot.source.clone()));
        for &file in &slot.chunk.content.dependencies {
            self.entry(file).dependents.push(slot.id);
            self.set_source(file, files.current(file));
        }
        for (file, source) in slot.chunk.content.prologs.iter().flat_map(|prolog| &prolog.files) {
            let entry = self.entry(*file);
            entry.included_prologs += 1;
            if entry.source.is_none() && source.is_some() {
                self.set_source(*file, files.current(*file));
            }
        }
        for name in &slot.chunk.content.nested_entities {
            self.nested_entities.entry(name.clone()).or_default().push(slot.id);
        }
        // A chunk uses a few entities many times, and the shared map is slow to enter.
        let mut names = FxHashSet::default();
        for mark in &slot.chunk.content.marks {
            if let Some(key) = name_key(mark) {
                if names.insert((mark.kind, mark.name.as_str())) {
                    self.names.entry(key).or_default().push(slot.id);
                }
            } else if mark.kind.is_id() || mark.kind.is_link() {
                let key = SmolStr::new(self.key(&mark.name));
                let entry = self.ids.entry(key.clone()).or_default();
                note(&mut entry.chunks, slot.id);
                entry.defining.extend((mark.kind == NameKind::Id).then_some(slot.id));
                entry.links += checked_links(mark);
                self.touched.insert(key);
            }
        }
    }

    pub fn remove(&mut self, slot: &Slot) {
        let content = &slot.chunk.content;
        self.troubled_chunks.remove(&slot.id);
        for mark in &content.marks {
            if let Some(key) = name_key(mark) {
                let chunks = self.names.entry(key.clone()).or_default();
                chunks.retain(|id| *id != slot.id);
                if chunks.is_empty() {
                    self.names.remove(&key);
                }
            } else if mark.kind.is_id() || mark.kind.is_link() {
                let key = SmolStr::new(self.key(&mark.name));
                if let Some(entry) = self.ids.get_mut(&key) {
                    entry.chunks.retain(|id| *id != slot.id);
                    entry.defining.retain(|id| *id != slot.id);
                    entry.links -= checked_links(mark);
                    if entry.chunks.is_empty() {
                        self.ids.remove(&key);
                    }
                }
                self.touched.insert(key);
            }
        }
        self.transclusions -= content.transclusions.len();
        self.entry(slot.file).chunks -= 1;
        self.entry(slot.file).whole_chunks -= whole_chunks(slot);
        for choice in &content.choices {
            let count = self.choices.entry(choice.clone()).or_insert(1);
            *count -= 1;
            if *count == 0 {
                self.choices.remove(choice);
            }
        }
        for name in &content.nested_entities {
            let chunks = self.nested_entities.entry(name.clone()).or_default();
            chunks.retain(|id| *id != slot.id);
            if chunks.is_empty() {
                self.nested_entities.remove(name);
            }
        }
        let of_prologs = || content.prologs.iter().flat_map(|it| &it.files).map(|(file, _)| file);
        of_prologs().for_each(|&file| self.entry(file).included_prologs -= 1);
        for &file in content.dependencies.iter().chain([&slot.file]).chain(of_prologs()) {
            let entry = self.entry(file);
            entry.dependents.retain(|id| *id != slot.id);
            let is_in_a_prolog = entry.in_prolog || entry.included_prologs > 0;
            if entry.chunks == 0 && entry.dependents.is_empty() && !is_in_a_prolog {
                self.set_source(file, None);
                self.files.remove(&file);
            }
        }
    }
}
