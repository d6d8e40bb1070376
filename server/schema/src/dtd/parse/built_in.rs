//! Taking a built-in schema, or one module of it, in place of a file that is not installed.

use std::sync::Arc;

use markup::{Code, Location};

use super::DtdParser;
use super::reader::Input;
use crate::dtd::{BuiltIn, Entity, EntityBody, Gap, Replacement, hooks};

/// No declaration can have this name.
const MODULE_NAME: &str = "#module";

impl DtdParser<'_> {
    /// Adds a built-in schema's declarations, as customised by those that have been read.
    pub fn load_built_in(&mut self, built_in: &'static BuiltIn, from: Location) {
        let overrides = self.dtd.parameter.values().filter(|entity| customises(built_in, entity));
        let Some(first) = overrides.min_by_key(|entity| entity.declared).cloned() else {
            return self.load_table(built_in);
        };
        match self.built_in_module(built_in.public_id, from) {
            Some(module) => self.read_input(module),
            None => {
                let place = first.declared.unwrap_or(from);
                self.needs_package(built_in.package, &format!("%{};", first.name), place);
                self.load_table(built_in);
            }
        }
    }

    /// As `load_built_in`, in place of a DTD that builds on it.
    /// The document need not agree with it.
    pub fn load_nearest(&mut self, built_in: &'static BuiltIn, from: Location) {
        let reported = self.diagnostics.len();
        self.load_built_in(built_in, from);
        self.diagnostics.truncate(reported);
    }

    pub(super) fn load_table(&mut self, built_in: &'static BuiltIn) {
        self.built_in = Some(built_in);
        self.dtd.load_table(built_in.table);
    }

    /// One of DocBook's modules, with its hooks. What is wrong in it is reported at `from`.
    pub(super) fn built_in_module(&self, public: &str, from: Location) -> Option<Input> {
        let text = hooks::declarations(self.dtd.syntax, public)?;
        let entity = Entity::built_in(MODULE_NAME, EntityBody::Text(Replacement::plain(text)));
        let entity = Some(Arc::new(entity));
        Some(Input { source: None, entity, at: 0, serial: 0, external: true, anchor: from })
    }

    /// Where the name that was just read is declared. `None` in a built-in module.
    pub(super) fn declared_at(&self, place: Location) -> Option<Location> {
        let entity = self.inputs.get(self.floor.checked_sub(1)?)?.entity.as_ref();
        entity.is_none_or(|entity| entity.name != MODULE_NAME).then_some(place)
    }

    /// For a schema whose hooks are not built in, as LinuxDoc's are not.
    pub(super) fn needs_package(&mut self, package: &str, what: &str, at: Location) {
        if std::mem::replace(&mut self.customised, true) {
            return;
        }
        let message = format!(
            "`{what}` customises a DTD that is not installed; install the `{package}` package, \
             or name its catalog. Until then, what the plain DTD does not allow is a warning"
        );
        self.report(Code::SchemaNotInstalled, at, message);
        let gap = Gap { name: package.into(), code: Code::SchemaNotInstalled, of_elements: true };
        self.dtd.gaps.push(gap);
    }
}

/// Declaring an ISO set again under its usual name changes nothing.
pub(super) fn customises(built_in: &BuiltIn, entity: &Entity) -> bool {
    let is_iso_set = entity.name.starts_with("ISO") && !entity.name.ends_with(".module");
    !is_iso_set && built_in.has_parameter(&entity.name)
}
