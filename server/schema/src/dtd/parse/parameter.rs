//! References to parameter entities, and the limits on their expansion.

use std::sync::Arc;

use markup::{Code, Diagnostic, Fault, Location, Source, Span, chars, limits, sgml, xml};

use super::reader::{Input, Origin};
use super::{DtdParser, Step, Wanted};
use crate::dtd::{Entity, EntityBody, EntityUse, Gap};

/// What each expansion counts for besides its text, so that empty ones reach the limit too.
const EXPANSION_OVERHEAD_BYTES: usize = 64;

impl DtdParser<'_> {
    /// The internal parameter entity that is referred to next, in an external subset, and the space
    /// before it.
    pub(super) fn next_parameter_entity(&self) -> Option<(Arc<Entity>, usize)> {
        let rest = self.rest();
        let spaces = chars::skip_space(self.rest(), 0);
        if !self.input().external || !rest[spaces..].starts_with('%') {
            return None;
        }
        let end = self.name_end(rest, spaces + 1);
        let entity = self.dtd.parameter.get(&rest[spaces + 1..end])?;
        if entity.text().is_none() || !rest[end..].starts_with(';') {
            return None;
        }
        Some((entity.clone(), spaces))
    }

    /// Passes over the reference that `next_parameter_entity` found, whose meaning is known
    /// already.
    pub(super) fn skip_reference(&mut self, spaces: usize) -> Step {
        self.advance(spaces);
        self.enter_parameter_entity()?;
        if self.input().source.is_none() && self.offset() == 0 {
            self.advance(self.bytes().len());
        }
        Ok(())
    }

    pub(super) fn forbid_in_internal_subset(&mut self, at: Location) {
        if self.is_xml() && !self.input().external {
            let message = "between the DOCTYPE's brackets, \
                           a parameter entity may stand only between declarations";
            self.report(Code::EntityMisuse, at, message);
        }
    }

    /// Reads the reference at `%` and goes on in its text.
    pub(super) fn enter_parameter_entity(&mut self) -> Step {
        let input = self.input().clone();
        let (next, end) = self.parameter_reference(&input, input.at)?;
        self.advance(end - input.at);
        if let Some(next) = next {
            self.push(next);
        }
        Ok(())
    }

    /// The text of the reference at `at` in `input`, if there is any to read, and the reference's
    /// end.
    pub(super) fn parameter_reference(
        &mut self,
        input: &Input,
        at: usize,
    ) -> Step<(Option<Input>, usize)> {
        let text = input.text();
        let span = Span::new(at + 1, self.name_end(text, at + 1));
        let name = span.of(text);
        let end = span.end as usize;
        if self.is_xml() && (span.is_empty() || !text[end..].starts_with(';')) {
            let message =
                "`%` starts a reference such as `%name;` here; for a plain `%`, write `&#37;`";
            let place = input.locate(Span::new(at, end));
            return Err(Box::new(Diagnostic::new(Code::MalformedReference, place, message)));
        }
        let end = sgml::reference_close(text, end);
        let whole = input.locate(Span::new(at, end.min(span.end as usize + 1)));
        if let Some(source) = &input.source {
            let location = Location { file: source.file, span };
            self.dtd.uses.push(EntityUse { name: name.into(), parameter: true, location });
        }
        let Some(entity) = self.dtd.parameter.get(name).cloned() else {
            self.undefined_parameter(name, whole);
            return Ok((None, end));
        };
        self.note_parameter_source(name);
        let reads_entity =
            |open: &Input| open.entity.as_ref().is_some_and(|open| Arc::ptr_eq(open, &entity));
        if self.inputs.iter().any(reads_entity) {
            let message = format!("the parameter entity `{name}` refers to itself");
            self.report(Code::EntityMisuse, whole, message);
            return Ok((None, end));
        }
        let next = match &entity.body {
            EntityBody::File(id) => self.fetch(id, Wanted::Parameter(name), whole),
            _ => Some(Input {
                source: None,
                entity: None,
                at: 0,
                serial: 0,
                external: input.external,
                anchor: whole,
            }),
        };
        let next = next.map(|next| Input { entity: next.entity.or(Some(entity)), ..next });
        Ok((next.filter(|next| self.charge_expansion(next.text().len(), whole)), end))
    }

    /// Counts an expansion against the limits. Past them, nothing more is expanded.
    pub(super) fn charge_expansion(&mut self, length: usize, at: Location) -> bool {
        let was_over_limit = self.is_over_limit();
        self.expanded += if self.inputs.len() > limits::ENTITY_DEPTH {
            limits::DTD_EXPANSION_BYTES
        } else {
            length + EXPANSION_OVERHEAD_BYTES
        };
        if self.is_over_limit() && !was_over_limit {
            let megabytes = limits::DTD_EXPANSION_BYTES >> 20;
            let depth = limits::ENTITY_DEPTH;
            let message = format!(
                "this DTD's entities expand past the limit of {megabytes} MB or {depth} levels"
            );
            self.report(Code::LimitExceeded, at, message);
            let name = "the rest of the DTD".into();
            self.dtd.gaps.push(Gap { name, code: Code::LimitExceeded, of_elements: true });
        }
        !self.is_over_limit()
    }

    pub(super) fn is_over_limit(&self) -> bool {
        self.expanded > limits::DTD_EXPANSION_BYTES
    }

    fn undefined_parameter(&mut self, name: &str, at: Location) {
        self.undeclared.insert(name.into());
        if let Some(built_in) = self.built_in.filter(|built_in| built_in.has_parameter(name)) {
            return self.needs_package(built_in.package, &format!("%{name};"), at);
        }
        if !self.dtd.gaps.is_empty() {
            self.dtd.assumed.push(EntityUse { name: name.into(), parameter: true, location: at });
            return;
        }
        let message = format!("the parameter entity `{name}` is not declared before this");
        let near =
            markup::nearest(name, self.dtd.parameter.values().map(|known| known.name.as_str()));
        self.diagnostics
            .push(Diagnostic::new(Code::UndefinedEntity, at, message).with_suggestion(near));
        let name = format!("%{name};").into();
        self.dtd.gaps.push(Gap { name, code: Code::UndefinedEntity, of_elements: true });
    }

    /// Checks a file's bytes and text declaration, and gives an input after them.
    pub(super) fn file_input(&mut self, source: Arc<Source>) -> Input {
        let mut faults: Vec<Fault> =
            source.encoding_fault(self.dtd.syntax).cloned().into_iter().collect();
        let mut at = 0;
        if self.is_xml() {
            let declaration = xml::declaration(&source.text, true, &mut faults);
            at = declaration.end;
            faults.extend(declaration.version_fault());
            faults.extend(xml::character_faults(&source.text, 0).take(1));
        }
        self.diagnostics.extend(faults.into_iter().map(|fault| fault.in_file(source.file)));
        Input::file(source, at, Origin::External)
    }
}
