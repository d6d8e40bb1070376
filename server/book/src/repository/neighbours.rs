//! What a part that no main file reaches shares with the rest of its repository: ids, and files of
//! entities.

use std::sync::Arc;

use markup::{FileId, Location, Span, chars};
use project::{Definition, Ids};
use schema::dtd::Entity;

use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;
use crate::prolog::{Context, Plan};

/// An element with an id, in another file of the repository.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Neighbour {
    pub id: String,
    pub file: FileId,
    pub element: String,
    /// Its `xreflabel` or its title. It may be empty.
    pub caption: String,
}

impl Book {
    /// Whether the book's links may lead into the repository's other files.
    pub(crate) fn shares_ids(&self) -> bool {
        let is_docbook = self.dialect().is_docbook();
        let is_declarations = matches!(self.context.plan, Plan::Declarations(_));
        self.is_alone() && (is_docbook || is_declarations) && self.context.setup.top.is_some()
    }

    /// `None` also while the index is being built.
    pub(crate) fn ids_elsewhere(&self) -> Option<Ids> {
        let Context { library, setup, .. } = &self.context;
        self.shares_ids().then(|| setup.ids(library, self.main_file(), self.syntax()))?
    }

    pub(crate) fn request_index(&self) {
        if self.has_olinks() || (self.shares_ids() && self.dialect() != Dialect::Other) {
            self.context.setup.request_ids(&self.context.library);
        }
    }

    /// Waits for an index that agrees with the disk.
    pub(super) fn ids_as_on_disk(&self) -> Option<Ids> {
        let Context { library, setup, .. } = &self.context;
        library.doubt_indexes();
        setup.request_ids(library);
        library.index_ids();
        setup.ids(library, self.main_file(), self.syntax())
    }

    pub(super) fn neighbour_from(
        &self,
        path: &std::path::Path,
        definition: &Definition,
        spare: &[Arc<Entity>],
    ) -> Neighbour {
        let fallback = |name: &str| spare.iter().find(|entity| entity.name == name).cloned();
        let mut caption = String::new();
        self.dtd().normalize_value_with(
            &definition.caption,
            false,
            &mut caption,
            &mut Vec::new(),
            &fallback,
        );
        let id = definition.id.to_string();
        let element = definition.element.to_string();
        Neighbour { id, file: self.file_id(path), element, caption }
    }

    /// The nearest element with this id in another file, for a book that is checked alone.
    pub fn neighbour(&self, id: &str) -> Option<Neighbour> {
        let ids = self.ids_elsewhere()?;
        let &(path, definition) = ids.definitions_of(id).first()?;
        let spare =
            if definition.caption.contains('&') { self.spare_entities() } else { Vec::new() };
        Some(self.neighbour_from(path, definition, &spare))
    }

    /// Hands `choose` the ids of the other files, each with its element's name, and describes those
    /// that it gives back.
    pub fn choose_neighbours(
        &self,
        choose: impl FnOnce(&mut dyn Iterator<Item = (&str, &str)>) -> Vec<String>,
    ) -> Vec<Neighbour> {
        let Some(ids) = self.ids_elsewhere() else { return Vec::new() };
        let chosen =
            choose(&mut ids.definitions().map(|(_, it)| (it.id.as_str(), it.element.as_str())));
        let spare = self.spare_entities();
        let describe = |id: &String| {
            ids.definitions_of(id).first().map(|(path, it)| self.neighbour_from(path, it, &spare))
        };
        chosen.iter().filter_map(describe).collect()
    }

    /// Where a file defines an id or links to it, and which of the two.
    pub fn id_mentions_in(&self, file: FileId, id: &str) -> Vec<(Location, bool)> {
        let Ok(source) = self.read_text(file) else { return Vec::new() };
        let own = project::id_mentions(&source.text)
            .into_iter()
            .filter(|it| self.same_id(it.span.of(&source.text), id));
        own.map(|mention| (Location { file, span: mention.span }, mention.defines)).collect()
    }

    /// As `id_mentions_in`, for the repository's other files. Where several files define the id,
    /// their links cannot be told apart, and only the definitions are given. It asks the disk, so
    /// it is for rare actions.
    pub fn id_mentions_elsewhere(&self, id: &str) -> Vec<(Location, bool)> {
        let Some(ids) = self.shares_ids().then(|| self.ids_as_on_disk()).flatten() else {
            return Vec::new();
        };
        let is_foreign = |file: &FileId| !self.has_content_in(*file);
        let mut defining: Vec<_> = ids
            .definitions_of(id)
            .iter()
            .map(|(path, _)| self.file_id(path))
            .filter(is_foreign)
            .collect();
        defining.dedup();
        let defines_it = self
            .id_occurrences(id)
            .iter()
            .any(|found| found.kind.is_id() && found.written == Some(found.location));
        let in_files = |files: &[FileId]| {
            files.iter().flat_map(|&file| self.id_mentions_in(file, id)).collect::<Vec<_>>()
        };
        match defining.len() {
            1.. if defines_it => Vec::new(),
            2.. => in_files(&defining).into_iter().filter(|(_, defines)| *defines).collect(),
            _ => {
                defining.extend(
                    ids.files_linking_to(id)
                        .iter()
                        .map(|path| self.file_id(path))
                        .filter(is_foreign),
                );
                defining.sort_unstable();
                defining.dedup();
                in_files(&defining)
            }
        }
    }

    /// The entities that the book may take from files that it does not load, the nearest file's
    /// first.
    pub fn spare_entities(&self) -> Vec<Arc<Entity>> {
        let uses = |file: FileId| {
            let mut slots = self.slots.iter().filter(|slot| slot.has_findings);
            slots.any(|slot| {
                slot.chunk
                    .content
                    .detours
                    .iter()
                    .any(|(detour, _)| detour.kind == project::DetourKind::Entity(file))
            })
        };
        let is_in_doubt = self.context.is_guesswork() || self.context.prolog.entity_gap.is_some();
        let borrows = || {
            self.slots
                .iter()
                .any(|slot| slot.has_findings && !slot.chunk.content.borrowed.is_empty())
        };
        if self.dialect() == Dialect::Other || !(is_in_doubt || borrows()) {
            return Vec::new();
        }
        let spare = self.loader().spare_entities();
        let mut usable = (None, false);
        let is_usable = |&(file, _): &(FileId, _)| {
            if usable.0 != Some(file) {
                usable = (
                    Some(file),
                    !self.context.prolog.declaration_files.contains(&file)
                        && (is_in_doubt || uses(file)),
                );
            }
            usable.1
        };
        spare.all().filter(is_usable).map(|(_, entity)| entity.clone()).collect()
    }

    /// An entity that the book uses, and takes from a file that it does not load.
    pub fn borrowed_entity(&self, name: &str) -> Option<&Arc<Entity>> {
        let chunks = self
            .index
            .named(NameKind::Entity, name)
            .iter()
            .map(|&id| &self.slots[self.positions[id as usize] as usize].chunk);
        chunks.flat_map(|chunk| &chunk.content.borrowed).find(|entity| entity.name == name)
    }

    /// The repository's files, in any language, whose text may refer to an entity of this name. It
    /// reads them all, so it is for rare actions.
    pub fn files_naming_entity(&self, name: &str) -> Vec<FileId> {
        let Context { library, setup, .. } = &self.context;
        let names_it = |text: &str| {
            memchr::memmem::find_iter(text.as_bytes(), name).any(|at| {
                text[..at].ends_with(['&', '%', '"', '\'', '='])
                    && chars::name_end(text, at) == at + name.len()
            })
        };
        let mut paths = setup.top.as_ref().map(|top| library.markup_files(top)).unwrap_or_default();
        paths.retain(|path| library.files.peek(path).is_some_and(|source| names_it(&source.text)));
        paths.iter().map(|path| self.file_id(path)).collect()
    }

    /// For an entity that no main file ties to its users, the references and declarations in all
    /// the repository's files, as `id_mentions_in` gives them. It reads them all, so it is for rare
    /// actions.
    pub fn entity_mentions_elsewhere(&self, name: &str) -> Vec<(Location, bool)> {
        let is_declared_here =
            matches!(self.context.plan, Plan::Declarations(_)) && self.dtd().entity(name).is_some();
        let files = &self.context.library.files;
        let declared_in = self.dtd().entity(name).and_then(|entity| Some(entity.declared?.file));
        let mut injected =
            self.config().entities.files.iter().filter_map(|name| self.config_path(name));
        let is_injected = injected.any(|path| Some(self.file_id(&path)) == declared_in);
        let is_shared = is_declared_here || is_injected || self.borrowed_entity(name).is_some();
        let mut mentions = Vec::new();
        // The next build would undo a change that left out the template.
        let mut searched: Vec<_> =
            declared_in.and_then(|file| self.loader().template_for(file)).into_iter().collect();
        if is_shared && let Some(ids) = self.ids_as_on_disk() {
            let spare = self.loader().spare_entities();
            mentions.extend(
                spare.declarations(name).filter_map(|(_, entity)| Some((entity.declared?, true))),
            );
            let has_name = |path: &&std::path::Path| {
                files.peek(path).is_some_and(|source| source.text.contains(name))
            };
            searched.extend(ids.paths().filter(has_name).map(|path| self.file_id(path)));
            searched.extend(mentions.iter().map(|(declared, _)| declared.file));
        }
        mentions.extend(self.entity_mentions_in(&searched, name));
        mentions.sort_unstable();
        mentions.dedup();
        mentions
    }

    /// An entity's references and declarations in some files, by their text alone.
    pub fn entity_mentions_in(&self, files: &[FileId], name: &str) -> Vec<(Location, bool)> {
        let mut mentions = Vec::new();
        let reference = format!("&{name};");
        for &file in files {
            let Ok(source) = self.read_text(file) else { continue };
            let place = |at: usize| Location { file, span: Span::new(at, at + name.len()) };
            let text = &source.text;
            let mut at = 0;
            while let Some(length) = text[at..].find(['&', '<']) {
                at += length;
                let declared = text[at..]
                    .starts_with("<!ENTITY")
                    .then(|| chars::skip_space(text, at + "<!ENTITY".len()));
                mentions.extend(text[at..].starts_with(&reference).then(|| (place(at + 1), false)));
                mentions.extend(
                    declared
                        .filter(|&start| &text[start..chars::name_end(text, start)] == name)
                        .map(|start| (place(start), true)),
                );
                at = project::head::past_unparsed(text, at).unwrap_or(at + 1);
            }
        }
        mentions
    }
}
