//! Reading the ISO entity sets apart from the rest of a DTD.
//! They are a third of DocBook's, and depend on nothing.

use markup::{Location, Span};

use super::{DtdParser, Subset, Wanted};
use crate::dtd::{EntityBody, EntityUse, ExternalId};

impl DtdParser<'_> {
    /// Passes over a reference between declarations, if it is to an ISO set and the resolver takes
    /// that on.
    pub(super) fn defer_entity_set(&mut self) -> bool {
        let start = self.offset() + 1;
        let end = self.name_end(self.input().text(), self.offset() + 1);
        let text = self.input().text();
        let span = Span::new(start, end);
        let Some(source) = &self.input().source else { return false };
        if !text[end..].starts_with(';') {
            return false;
        }
        let Some(entity) = self.dtd.parameter.get(span.of(text)) else { return false };
        let location = Location { file: source.file, span };
        let entity = entity.clone();
        let EntityBody::File(id) = &entity.body else { return false };
        let is_set = id.public.as_ref().is_some_and(|public| public.starts_with("ISO 8879"));
        let deferred = is_set && self.resolver.defer(id, &entity.name);
        if deferred {
            self.dtd.uses.push(EntityUse { name: entity.name.clone(), parameter: true, location });
            self.advance("%;".len() + span.len());
        }
        deferred
    }

    /// Reads a set that another parser has deferred.
    pub fn entity_set(&mut self, id: &ExternalId, name: &str) {
        if let Some(input) = self.fetch(id, Wanted::Parameter(name), Location::default()) {
            self.read_input(input);
        }
    }

    /// Adds the sets that were deferred.
    /// False if reading them in their places might have given another result.
    pub fn absorb(
        &mut self,
        Subset { dtd: mut sets, undeclared, notation_checks, .. }: Subset,
    ) -> bool {
        let only_general = sets.elements.is_empty()
            && sets.parameter.values().next().is_none()
            && sets.notations.is_empty()
            && sets.short_references.maps.is_empty()
            && sets.ignored.is_empty()
            && undeclared.is_empty()
            && notation_checks.is_empty();
        let mut names =
            self.dtd.general.values().map(|entity| &entity.name).chain(&self.undeclared);
        if !only_general || names.any(|name| sets.general.get(name).is_some()) {
            return false;
        }
        drop(names);
        sets.general.unshare();
        self.dtd.general.values().for_each(|entity| sets.general.declare(entity.clone()));
        self.dtd.general = sets.general;
        self.dtd.uses.extend_from_slice(&sets.shared_uses);
        true
    }
}
