//! The declarations that a repository has and a document does not load: entity files and templates
//! that a build injects, and those of a main file that is out of reach.

use std::path::PathBuf;
use std::sync::Arc;

use files::{EntryKind, ReadError, is_markup_name};
use markup::{FileId, Location, Source, Span, xml};
use schema::dtd::{DtdParser, Entity, ExternalId, Resolver, Unresolved, Wanted};

use super::conventions::{CONVENTIONS, ENTITY_LIST};
use super::{Loader, unreadable};
use crate::head::{Head, Root, past_unparsed};
use crate::parsed::Entities;
use crate::survey::{Depth, dotted, name_hashes, nearest_first, suits, without_template_suffix};

/// Of a repository's files of declarations, only this many nearest ones are read.
const MAX_FILES: usize = 100;

/// The general entities of some files, the nearest file first.
#[derive(Default)]
pub struct SpareEntities(Vec<(FileId, Arc<Entities>)>);

impl SpareEntities {
    /// Each file that declares the name, with its declaration.
    pub fn declarations<'a>(
        &'a self,
        name: &'a str,
    ) -> impl Iterator<Item = (FileId, &'a Arc<Entity>)> {
        self.0.iter().filter_map(move |(file, entities)| Some((*file, entities.get(name)?)))
    }

    /// In no order within a file.
    pub fn all(&self) -> impl Iterator<Item = (FileId, &Arc<Entity>)> {
        self.0.iter().flat_map(|(file, entities)| entities.values().map(|entity| (*file, entity)))
    }
}

/// Each file is read by itself.
struct NoFiles;

impl Resolver for NoFiles {
    fn resolve(&mut self, _: &ExternalId, _: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        Err(unreadable(&ReadError::Missing, ""))
    }
}

impl Loader<'_> {
    /// The texts of the repository's files of declarations, the nearest first.
    fn spare_sources(&mut self) -> Vec<Arc<Source>> {
        let Some(tree) = self.tree() else { return Vec::new() };
        let project = self.project;
        let setup = self.setup;
        let folder = &setup.key.folder;
        let mut paths: Vec<&PathBuf> =
            tree.declaration_files().iter().filter(|path| suits(folder, path)).collect();
        paths.sort_by_cached_key(|path| nearest_first(folder, path));
        let files = paths.into_iter().take(MAX_FILES).map(|path| project.files.id(path));
        let allowed: Vec<_> = files.filter(|&file| setup.sandbox.allows(project, file)).collect();
        self.consulted.extend(&allowed);
        allowed.into_iter().filter_map(|file| self.read(file, "").ok()).collect()
    }

    pub fn spare_entities(&mut self) -> SpareEntities {
        let cache = &self.project.parsed.entities;
        let syntax = self.syntax;
        let parse = |source: &Arc<Source>| {
            let entities = listed_entities(source).unwrap_or_else(|| {
                let mut resolver = NoFiles;
                let mut parser = DtdParser::new(syntax, &mut resolver);
                if crate::Shape::of(&source.text, std::path::Path::new(""))
                    == crate::Shape::Declarations
                {
                    parser.file(source.clone());
                }
                parser
                    .dtd()
                    .entities()
                    .filter(|entity| entity.declared.is_some())
                    .cloned()
                    .collect()
            });
            // Of two declarations, the first holds.
            entities.into_iter().rev().map(|entity| (entity.name.clone(), entity)).collect()
        };
        SpareEntities(
            self.spare_sources()
                .iter()
                .map(|source| (source.file, cache.get(source, syntax, || parse(source))))
                .collect(),
        )
    }

    /// Whether a build must be what brings a file of entities into documents. If some document
    /// loads the file itself, another that does not has simply forgotten to.
    pub fn is_injected(&self, file: FileId) -> bool {
        let (project, Some(top)) = (self.project, &self.setup.top) else { return false };
        let made = without_template_suffix(&project.files.path(file));
        let name = name_hashes(&made);
        let mut injecting = CONVENTIONS.iter().filter(|convention| convention.injects_entities);
        injecting.any(|convention| self.follows(convention, &self.setup.folders))
            || !project
                .survey
                .includers(&project.files, top, Depth::Tree)
                .iter()
                .any(|digest| digest.may_name(&name) && digest.spells(&made))
    }

    /// Whether an entity's name spells the path of one of the repository's files or folders.
    pub fn names_a_path(&mut self, entity: &str) -> bool {
        self.tree().is_some_and(|tree| tree.has_path_named(entity))
    }

    /// Whether a file beside this one, or in the folder above, refers to an entity whose name
    /// spells this one's path.
    pub fn is_named_as_entity(&self, file: FileId) -> bool {
        let project = self.project;
        let path = self.project.files.path(file);
        let Some(relative) = self.setup.top.as_ref().and_then(|top| path.strip_prefix(top).ok())
        else {
            return false;
        };
        let reference = format!("&{};", dotted(&relative.with_extension("").to_string_lossy()));
        let listings = self.setup.folders.iter().take(2).map(|folder| project.list(folder));
        let refers = |(other, _): &(PathBuf, EntryKind)| {
            is_markup_name(other)
                && project
                    .files
                    .peek(other)
                    .is_some_and(|source| dotted(&source.text).contains(&reference))
        };
        reference.contains('.') && listings.into_iter().any(|listing| listing.iter().any(refers))
    }

    /// Whether any document names this file, as one that quotes a part of it does.
    pub fn is_mentioned(&self, file: FileId) -> bool {
        let (project, Some(top)) = (self.project, &self.setup.top) else { return false };
        let path = project.files.path(file);
        project
            .survey
            .includers(&project.files, top, Depth::Tree)
            .iter()
            .any(|digest| digest.mentions(&path))
    }

    /// The nearest DTD in the repository that declares an element.
    pub fn dtd_declaring(&mut self, element: &str) -> Option<Arc<Source>> {
        let declares = |source: &Arc<Source>| {
            source
                .text
                .split("<!ELEMENT")
                .skip(1)
                .any(|rest| rest.split_whitespace().next() == Some(element))
        };
        let source = self.spare_sources().into_iter().find(declares)?;
        self.opened.push(source.file);
        Some(source)
    }
}

pub fn is_entity_list(root: &Root<'_>) -> bool {
    root.local == ENTITY_LIST.root
}

/// The entities of a list in XML. `None` if the text is no such list.
pub fn listed_entities(source: &Source) -> Option<Vec<Arc<Entity>>> {
    let text = &source.text;
    let head = Head::scan(text, 0);
    let root = Root::find(text, head.end).filter(is_entity_list)?;
    let opening = format!("<{}", ENTITY_LIST.item);
    let closing = format!("</{}>", ENTITY_LIST.item);
    let mut entities = Vec::new();
    let mut at = root.name.end as usize;
    while let Some(length) = text[at..].find('<') {
        at += length;
        if !text[at..].starts_with(&opening) {
            at = past_unparsed(text, at).unwrap_or(at + 1);
            continue;
        }
        let mut attributes = Vec::new();
        let tag = xml::start_tag(text, at, &mut attributes, &mut Vec::new());
        let length = if tag.closing == xml::Closing::Empty {
            0
        } else {
            text[tag.end..].find(&closing).unwrap_or(0)
        };
        let content = Span::new(tag.end, tag.end + length);
        if let Some(name) =
            attributes.iter().find(|attribute| attribute.name.of(text) == ENTITY_LIST.name)
        {
            let places = [name.value, content].map(|span| Location { file: source.file, span });
            entities.push(Arc::new(Entity::with_text(
                name.value.of(text),
                content.of(text),
                Some(places.into()),
            )));
        }
        at = (content.end as usize).max(at + 1);
    }
    Some(entities)
}
