//! Document type definitions, XML and SGML.

mod automaton;
mod builtin;
mod changes;
mod element;
mod element_table;
mod entity;
mod entity_file;
mod entity_table;
mod hooks;
mod parse;
mod short_reference;
mod table;
#[cfg(test)]
mod tests;
mod validate;
mod value;

use std::sync::{Arc, OnceLock};

use markup::sgml::Naming;
use markup::{Code, Location, Syntax};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

pub use builtin::{BUILT_IN, BuiltIn, character_name, named_characters};
pub use changes::EntityChanges;
pub use element::{AttributeDefault, AttributeDefinition, Content, Element};
pub use entity::{Entity, EntityBody, ExternalId, Replacement};
pub use entity_file::EntityFile;
pub use parse::{Doctype, DtdParser, Resolver, Subset, Unresolved, Wanted};
pub use short_reference::{MapId, ShortReferences};
pub use value::ValueNote;

use crate::ElementId;
use element_table::ElementTable;
use entity_table::EntityTable;

/// A reference to an entity, written in a DTD or in another entity's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntityUse {
    pub name: SmolStr,
    pub parameter: bool,
    /// Of the name.
    pub location: Location,
}

/// A part of a DTD that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    pub name: SmolStr,
    /// Of the diagnostic that says why.
    pub code: Code,
    /// It may declare elements and attributes, and not only entities.
    pub of_elements: bool,
}

/// All the declarations of a document type. Of two for one name, the first holds.
#[derive(Clone, Debug, Default)]
pub struct Dtd {
    syntax: Syntax,
    naming: Naming,
    elements: Arc<ElementTable>,
    general: EntityTable,
    parameter: EntityTable,
    notations: FxHashSet<SmolStr>,
    short_references: ShortReferences,
    uses: Vec<EntityUse>,
    /// Those of a shared external subset, and all lists as one.
    shared_uses: Arc<Vec<EntityUse>>,
    all_uses: OnceLock<Vec<EntityUse>>,
    ignored: Vec<Location>,
    gaps: Vec<Gap>,
    assumed: Vec<EntityUse>,
    entity_files: Vec<Arc<EntityFile>>,
    builds_on_entity_files: bool,
}

impl Dtd {
    pub fn empty(syntax: Syntax) -> Dtd {
        Dtd { syntax, ..Dtd::default() }
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// The characters of names, if the syntax is SGML.
    #[inline]
    pub fn naming(&self) -> Naming {
        self.naming
    }

    /// A general entity. The caller deals with XML's predefined five and SGML's `#DEFAULT`.
    #[inline]
    pub fn entity(&self, name: &str) -> Option<&Arc<Entity>> {
        self.general.get(name)
    }

    /// SGML's stand-in for every undeclared entity.
    pub fn default_entity(&self) -> Option<&Arc<Entity>> {
        self.general.get(entity::DEFAULT_NAME)
    }

    pub fn parameter_entity(&self, name: &str) -> Option<&Arc<Entity>> {
        self.parameter.get(name)
    }

    /// The general entities, in no order.
    pub fn entities(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.general.values().filter(|entity| entity.name != entity::DEFAULT_NAME)
    }

    /// Those of [`Dtd::entities`] that are declared in a file, and not built in.
    pub fn declared_entities(&self) -> impl Iterator<Item = &Arc<Entity>> {
        let is_declared = |entity: &&Arc<Entity>| {
            entity.declared.is_some() && entity.name != entity::DEFAULT_NAME
        };
        self.general.values_without_rows().filter(is_declared)
    }

    pub fn parameter_entities(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.parameter.values()
    }

    /// The entity references in the DTD's own files, those in entities' texts included.
    pub fn entity_uses(&self) -> &[EntityUse] {
        self.all_uses.get_or_init(|| self.entity_use_lists().flatten().cloned().collect())
    }

    /// [`Dtd::entity_uses`] in parts. A part that several DTDs share has one address.
    pub fn entity_use_lists(&self) -> impl Iterator<Item = &[EntityUse]> {
        let of_files = self.entity_files.iter().map(|file| &file.dtd.uses[..]);
        [&self.shared_uses[..], &self.uses].into_iter().chain(of_files)
    }

    /// The names of the general entities among [`Dtd::entity_uses`].
    pub fn general_entities_used(&self) -> impl Iterator<Item = &SmolStr> {
        self.entity_use_lists().flatten().filter(|used| !used.parameter).map(|used| &used.name)
    }

    /// The contents of ignored conditional sections.
    pub fn ignored_sections(&self) -> &[Location] {
        &self.ignored
    }

    /// The name of a part of the DTD that could not be read, and may have held any declaration.
    pub fn gap(&self) -> Option<&str> {
        self.gaps.first().map(|gap| gap.name.as_str())
    }

    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }

    /// The references to undeclared parameter entities that a gap may declare.
    pub fn assumed_parameters(&self) -> &[EntityUse] {
        &self.assumed
    }

    pub fn declares_elements(&self) -> bool {
        self.elements.iter().any(Element::is_declared)
    }

    /// A declared element. In SGML, names are in lower case.
    #[inline]
    pub fn element_named(&self, name: &str) -> Option<ElementId> {
        self.elements.find(name).filter(|&id| self.declaration(id).is_declared())
    }

    /// `element` must come from this DTD.
    #[inline]
    pub fn declaration(&self, element: ElementId) -> &Element {
        &self.elements[element]
    }

    /// The attributes declared for a name, whether or not the element itself is declared.
    pub fn attributes_of(&self, element: &str) -> &[AttributeDefinition] {
        self.elements.find(element).map_or(&[], |id| &self.declaration(id).attributes)
    }

    pub fn short_references(&self) -> &ShortReferences {
        &self.short_references
    }

    fn elements_mut(&mut self) -> &mut ElementTable {
        Arc::make_mut(&mut self.elements)
    }

    fn declare_entity(&mut self, entity: Arc<Entity>) {
        let table = if entity.parameter { &mut self.parameter } else { &mut self.general };
        table.declare(entity);
    }
}
