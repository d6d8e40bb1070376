//! The files that a book names but does not parse, under the same safety rules as those that it
//! does.

use std::path::PathBuf;
use std::sync::Arc;

use markup::{FileId, Source};
use schema::dtd::{Entity, Subset, Unresolved, Wanted};

use crate::book::Book;
use crate::prolog::{Context, Official};
use crate::tree::Node;
use files::{EntryKind, Stamp};

use project::{Loader, unreadable};

impl Book {
    pub(crate) fn loader(&self) -> Loader<'_> {
        Loader::new(&self.context.library, &self.context.setup, self.syntax())
    }

    /// The local file of an image that `element` names, trying extensions if the name has none. A
    /// URL is an error.
    pub fn find_image(&self, element: Node<'_>, reference: &str) -> Result<FileId, Unresolved> {
        let file = element.start_tag().file;
        let mut bases = element.outer_bases();
        bases.extend(element.attribute("xml:base"));
        self.loader().image_file(file, &bases, reference)
    }

    /// The file of an external entity, parsed or not. It may be missing.
    pub fn entity_file(&self, entity: &Entity) -> Option<FileId> {
        let wanted = if entity.parameter {
            Wanted::Parameter(&entity.name)
        } else {
            Wanted::General(&entity.name)
        };
        self.loader().locate(entity.external_id()?, wanted).ok()
    }

    /// The file that the DOCTYPE in force in `file` names, unless that is built in.
    pub fn doctype_file(&self, file: FileId) -> Option<FileId> {
        let doctype = self.doctype_of(file)?;
        self.loader()
            .locate(doctype.external.as_ref()?, Wanted::Doctype(&doctype.root))
            .ok()
            .filter(|&found| self.exists(found))
    }

    /// The DTD that the DOCTYPE in force in `file` names, as its own files have it. It knows where
    /// each thing is declared, which the built-in table that serves for it does not.
    pub fn installed_dtd(&self, file: FileId) -> Option<Arc<Subset>> {
        let doctype = self.doctype_of(file)?;
        let id = doctype.external.as_ref()?;
        let cache = &self.context.library.prologs;
        cache.subset(&mut self.loader(), self.dtd().naming(), id, &doctype.root, Official::Files)
    }

    /// The file that a path or `file:` URL in `from` names, if it may be read. It may be missing.
    pub fn locate(&self, from: FileId, reference: &str) -> Result<FileId, Unresolved> {
        self.loader().locate_path(reference, &self.context.library.folder_of(from))
    }

    /// Whether a file is an installed schema or part of one, which is not the writer's to change.
    pub fn is_system_file(&self, file: FileId) -> bool {
        let path = self.context.library.files.real_path(file);
        project::is_system_path(&path)
    }

    pub fn exists(&self, file: FileId) -> bool {
        self.context.library.files.exists(file)
    }

    /// What changes when a file does. From this call on, [`crate::Workspace::changes_on_disk`]
    /// watches the file.
    pub fn stamp(&self, file: FileId) -> Option<Stamp> {
        self.context.library.files.stamp(file)
    }

    fn permitted(&self, file: FileId) -> Result<String, Unresolved> {
        let Context { library, setup, .. } = &self.context;
        let name = self.path(file).to_string_lossy().into_owned();
        // The link may have been pointed elsewhere since it was first seen.
        let allowed = self.contains(file)
            || setup.sandbox.allows_path(library, &library.files.real(&self.path(file)))
                && setup.sandbox.allows(library, file);
        if allowed || !self.exists(file) { Ok(name) } else { Err(project::forbidden(&name)) }
    }

    /// A file's bytes on disk, if the safety rules allow it.
    pub fn read_bytes(&self, file: FileId) -> Result<Vec<u8>, Unresolved> {
        let name = self.permitted(file)?;
        self.context.library.files.bytes(file).map_err(|error| unreadable(&error, &name))
    }

    /// A file's text, from its open buffer or the disk, if the safety rules allow it.
    pub fn read_text(&self, file: FileId) -> Result<Arc<Source>, Unresolved> {
        self.loader().read(file, &self.permitted(file)?)
    }

    /// The entries of a folder, named from `from`'s, if the safety rules allow it.
    pub fn list_folder(&self, from: FileId, folder: &str) -> Vec<(PathBuf, EntryKind)> {
        let Context { library, setup, .. } = &self.context;
        let folder = files::normalize(&library.folder_of(from).join(folder));
        if setup.sandbox.allows_path(library, &library.files.real(&folder)) {
            library.files.disk.list(&folder)
        } else {
            Vec::new()
        }
    }
}
