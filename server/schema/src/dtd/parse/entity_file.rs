//! Taking in a file of entities that has been read already.

use std::sync::Arc;

use super::DtdParser;
use crate::dtd::{EntityFile, ExternalId};

impl DtdParser<'_> {
    /// What was read so far, for sharing. `None` if it declares more than entities.
    pub fn into_entity_file(self) -> Option<EntityFile> {
        if !self.may_share() || self.built_in.is_some() || self.is_over_limit() {
            return None;
        }
        let DtdParser { mut dtd, undeclared, diagnostics, notation_checks, expanded, .. } = self;
        dtd.general.share();
        dtd.parameter.share();
        Some(EntityFile { dtd, undeclared, diagnostics, notation_checks, expanded })
    }

    /// Passes over the file that has just been entered, if the resolver has read it, and nothing
    /// that is declared here would change it.
    pub(super) fn share_entity_file(&mut self) {
        let input = self.input();
        let id = input.entity.as_ref().and_then(|entity| entity.external_id());
        let source = match &input.source {
            Some(source) if !id.is_none_or(ExternalId::may_declare_elements) => source.clone(),
            _ => return,
        };
        let Some(file) = self.resolver.entity_file(&source) else { return };
        // What is missing before it decides which of its faults are reported.
        let follows_gap = !self.dtd.gaps.is_empty() || self.built_in.is_some();
        let has_faults = !file.undeclared.is_empty() || !file.diagnostics.is_empty();
        let is_changed = self.dtd.parameter.values().any(|earlier| file.is_changed_by(earlier));
        if is_changed || (follows_gap && has_faults) {
            return;
        }
        let anchor = self.inputs.pop().and_then(|input| input.entity?.declared).unwrap_or_default();
        self.charge_expansion(file.expanded, anchor);
        self.diagnostics.extend_from_slice(&file.diagnostics);
        self.notation_checks.extend_from_slice(&file.notation_checks);
        self.undeclared.extend(file.undeclared.iter().cloned());
        let dtd = &mut self.dtd;
        dtd.general.append(&file.dtd.general);
        dtd.parameter.append(&file.dtd.parameter);
        dtd.ignored.extend_from_slice(&file.dtd.ignored);
        dtd.gaps.extend_from_slice(&file.dtd.gaps);
        dtd.assumed.extend_from_slice(&file.dtd.assumed);
        dtd.entity_files.push(file);
    }

    /// Notes a reference to a parameter entity that a shared file may have declared.
    pub(super) fn note_parameter_source(&mut self, name: &str) {
        let declares = |file: &Arc<EntityFile>| file.dtd.parameter.get(name).is_some();
        self.dtd.builds_on_entity_files |= self.dtd.entity_files.iter().any(declares);
    }
}
