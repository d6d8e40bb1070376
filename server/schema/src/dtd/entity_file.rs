//! A file of entities as it reads by itself, which all the documents that load it share.

use std::sync::{Arc, OnceLock};

use markup::{Diagnostic, Location};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Dtd, Entity};

/// Made by [`super::DtdParser::into_entity_file`]. It has the entities of the files that it loads,
/// too.
#[derive(Debug)]
pub struct EntityFile {
    pub(super) dtd: Dtd,
    /// The parameter entities that it refers to, and that a document might declare.
    pub(super) undeclared: FxHashSet<SmolStr>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) notation_checks: Vec<(SmolStr, Location)>,
    /// What it counts for against the limit on expansion.
    pub(super) expanded: usize,
}

impl EntityFile {
    /// Whether it would read otherwise after this parameter entity's declaration.
    pub(super) fn is_changed_by(&self, earlier: &Entity) -> bool {
        match self.dtd.parameter.get(&earlier.name) {
            // A profile's switches are declared ahead of every document, and of this file too.
            Some(own) => own.declared.is_some() || own.body != earlier.body,
            None => self.undeclared.contains(&earlier.name),
        }
    }

    /// Whether a document that loads `new` instead differs in nothing but its general entities.
    pub fn may_be_replaced_by(&self, new: &EntityFile) -> bool {
        let has_same_parameters = |a: &Dtd, b: &Dtd| {
            a.parameter_entities().all(|entity| b.parameter_entity(&entity.name).is_some())
        };
        self.diagnostics == new.diagnostics
            && self.notation_checks == new.notation_checks
            && self.undeclared == new.undeclared
            && self.dtd.gaps == new.dtd.gaps
            && self.dtd.assumed == new.dtd.assumed
            && has_same_parameters(&self.dtd, &new.dtd)
            && has_same_parameters(&new.dtd, &self.dtd)
    }
}

impl Dtd {
    /// The shared files of entities that it has taken in.
    pub fn entity_files(&self) -> &[Arc<EntityFile>] {
        &self.entity_files
    }

    /// Whether declarations outside its shared files may use their parameter entities.
    pub fn builds_on_entity_files(&self) -> bool {
        self.builds_on_entity_files
    }

    /// See [`EntityFile::may_be_replaced_by`].
    pub fn replace_entity_file(&mut self, old: &Arc<EntityFile>, new: &Arc<EntityFile>) {
        self.general.replace(&old.dtd.general, &new.dtd.general);
        self.parameter.replace(&old.dtd.parameter, &new.dtd.parameter);
        self.ignored.retain(|section| !old.dtd.ignored.contains(section));
        self.ignored.extend_from_slice(&new.dtd.ignored);
        self.all_uses = OnceLock::new();
        for file in self.entity_files.iter_mut().filter(|file| Arc::ptr_eq(file, old)) {
            *file = new.clone();
        }
    }
}
