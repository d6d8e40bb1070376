//! Files of entities that many documents load, and that are read once for all of them.

use std::sync::Arc;

use markup::{FileId, Source};
use project::{Detour, Loader};
use schema::dtd::{DtdParser, EntityFile, ExternalId, Resolver, Unresolved, Wanted};

use super::{PrologCache, injected};

/// A file of entities, and what a loader noted while it was read.
pub(crate) struct SharedFile {
    pub file: FileId,
    pub entities: Arc<EntityFile>,
    /// With `file` itself, and sorted.
    pub consulted: Vec<FileId>,
    pub opened: Vec<FileId>,
    pub detours: Vec<Detour>,
}

impl SharedFile {
    /// `None` if it declares more than entities.
    pub(super) fn read(loader: &mut Loader<'_>, source: &Arc<Source>) -> Option<SharedFile> {
        let setup = loader.setup;
        loader.consulted.push(source.file);
        let mut parser = DtdParser::new(loader.syntax, loader);
        injected::declare(&mut parser, setup, Vec::new());
        parser.file(source.clone());
        let entities = Arc::new(parser.into_entity_file()?);
        loader.consulted.sort_unstable();
        loader.consulted.dedup();
        Some(SharedFile {
            file: source.file,
            entities,
            consulted: loader.consulted.clone(),
            opened: loader.opened.clone(),
            detours: loader.detours.clone(),
        })
    }

    /// Whether a prolog that has `new` instead differs in nothing but its general entities.
    pub fn may_be_replaced_by(&self, new: &SharedFile) -> bool {
        self.consulted == new.consulted
            && self.opened == new.opened
            && self.detours == new.detours
            && self.entities.may_be_replaced_by(&new.entities)
    }
}

/// A loader that offers shared files to the DTD's parser.
pub(super) struct Sharing<'a, 'l> {
    pub loader: &'a mut Loader<'l>,
    pub cache: &'a PrologCache,
    pub offered: Vec<Arc<SharedFile>>,
}

impl Resolver for Sharing<'_, '_> {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        self.loader.resolve(id, wanted)
    }

    fn entity_file(&mut self, source: &Arc<Source>) -> Option<Arc<EntityFile>> {
        let shared = self.cache.shared_file(self.loader.project, self.loader.setup, source)?;
        self.offered.push(shared.clone());
        Some(shared.entities.clone())
    }
}
