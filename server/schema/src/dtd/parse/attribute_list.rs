//! Attribute-list declarations.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use markup::{Code, Location, chars};
use smol_str::SmolStr;

use super::{DtdParser, Step};
use crate::dtd::table::{KINDS, SGML_KINDS, XML_KINDS};
use crate::dtd::{AttributeDefault, AttributeDefinition, ValueNote};
use crate::{AttributeKind, ElementId};

static NO_VALUES: LazyLock<Arc<[SmolStr]>> = LazyLock::new(Arc::default);

/// A group of more definitions than this is taken for an element's common attributes.
const MAX_SMALL_GROUP: usize = 4;
/// Most lists have one or two more after their common ones.
const SPARE_ATTRIBUTES: usize = 2;

/// The definitions that one parameter entity holds.
#[derive(Default)]
pub(super) struct Group {
    definitions: Vec<AttributeDefinition>,
    /// They have all gone into one element with no diagnostic, so they agree among themselves.
    is_consistent: Cell<bool>,
}

impl DtdParser<'_> {
    pub(super) fn attribute_list(&mut self) -> Step {
        let external_markup = self.in_external_markup();
        self.required_separators()?;
        // A notation's attributes are read, but nothing here uses them.
        let of_notation = !self.is_xml() && self.eat_keyword("#NOTATION") && self.separators()?;
        let mut owners = Vec::new();
        let mut names = self.element_names()?;
        if of_notation {
            names.clear();
        }
        let allows_one_list = !self.is_xml() && !self.customised;
        for (name, at) in names {
            let id = self.dtd.elements_mut().intern(&name);
            if allows_one_list && !self.dtd.declaration(id).attributes.is_empty() {
                let message = format!("SGML allows one attribute list for `<{name}>`");
                self.report(Code::InvalidDeclaration, at, message);
            }
            owners.push(id);
        }
        loop {
            if let Some(definitions) = self.attributes_by_reference()? {
                for &owner in &owners {
                    self.define_group(owner, &definitions, external_markup);
                }
                continue;
            }
            let spaced = self.separators()?;
            if self.rest().starts_with('>') {
                return Ok(());
            } else if !spaced && self.is_xml() {
                return self.expected("a space or `>`");
            }
            let (mut definition, at) = self.attribute_definition()?;
            definition.external_markup = external_markup;
            owners.iter().for_each(|&owner| self.define_attribute(owner, definition.clone(), at));
        }
    }

    /// The definition counts as external markup until its caller says otherwise.
    fn attribute_definition(&mut self) -> Step<(AttributeDefinition, Location)> {
        let name = self.folded_name("an attribute's name or `>`")?;
        let at = self.location_behind(name.len());
        self.required_separators()?;
        let (kind, values) = self.attribute_kind()?;
        self.required_separators()?;
        let default = self.attribute_default(kind)?;
        Ok((AttributeDefinition { name, kind, values, default, external_markup: true }, at))
    }

    /// Reads a reference to a parameter entity that holds whole, sound definitions, if one is next.
    fn attributes_by_reference(&mut self) -> Step<Option<Rc<Group>>> {
        while self.inputs.len() > self.floor
            && chars::is_blank(self.rest())
            && self.inputs[self.inputs.len() - 2].has_space_next()
        {
            self.inputs.pop();
        }
        let Some((entity, spaces)) = self.next_parameter_entity() else { return Ok(None) };
        // Most are hooks for a customisation layer, and empty.
        if entity.text() == Some("") {
            return self.skip_reference(spaces).map(|()| Some(Rc::default()));
        } else if let Some(known) = self.known_attributes.get(&entity.name).cloned() {
            return self.skip_reference(spaces).map(|()| Some(known));
        }
        let inputs = self.inputs.clone();
        let floor = self.floor;
        let reported = self.diagnostics.len();
        let uses = self.dtd.uses.len();
        let notations = self.notation_checks.len();
        let read = self.definitions_in_entity(spaces);
        self.floor = floor;
        match read {
            Ok(definitions) if self.diagnostics.len() == reported => {
                let group = Rc::new(Group { definitions, is_consistent: Cell::new(false) });
                Ok(Some(self.known_attributes.entry(entity.name.clone()).or_insert(group).clone()))
            }
            _ if self.is_over_limit() => Ok(None),
            _ => {
                self.inputs = inputs;
                self.diagnostics.truncate(reported);
                self.dtd.uses.truncate(uses);
                self.notation_checks.truncate(notations);
                Ok(None)
            }
        }
    }

    fn definitions_in_entity(&mut self, spaces: usize) -> Step<Vec<AttributeDefinition>> {
        self.advance(spaces);
        self.enter_parameter_entity()?;
        self.floor = self.inputs.len();
        let mut definitions = Vec::new();
        loop {
            let spaced = self.separators()? || definitions.is_empty();
            if self.rest().is_empty() {
                return Ok(definitions);
            } else if !spaced {
                return self.expected("a space");
            }
            definitions.push(self.attribute_definition()?.0);
        }
    }

    fn attribute_kind(&mut self) -> Step<(AttributeKind, Arc<[SmolStr]>)> {
        let keywords = &KINDS[..if self.is_xml() { XML_KINDS } else { SGML_KINDS }];
        let kind =
            keywords.iter().find(|(keyword, _)| self.eat_keyword(keyword)).map(|(_, kind)| *kind);
        match kind {
            Some(AttributeKind::Notation) => self.required_separators()?,
            Some(kind) => return Ok((kind, NO_VALUES.clone())),
            None => {}
        }
        if !self.eat("(") {
            return self
                .expected("an attribute type such as CDATA or ID, or values in parentheses,");
        }
        let members =
            self.group(if kind.is_some() { Self::folded_name } else { Self::folded_token })?;
        let mut values: Vec<SmolStr> = Vec::with_capacity(members.len());
        for (value, at) in members {
            if values.contains(&value) {
                self.report(Code::InvalidDeclaration, at, format!("`{value}` is listed twice"));
            }
            if kind.is_some() && self.is_xml() && !self.dtd.notations.contains(&value) {
                self.notation_checks.push((value.clone(), at));
            }
            values.push(value);
        }
        Ok((kind.unwrap_or(AttributeKind::Choice), values.into()))
    }

    fn attribute_default(&mut self, kind: AttributeKind) -> Step<AttributeDefault> {
        Ok(if self.eat_keyword("#IMPLIED") {
            AttributeDefault::Implied
        } else if self.eat_keyword("#REQUIRED") {
            AttributeDefault::Required
        } else if !self.is_xml() && self.eat_keyword("#CURRENT") {
            AttributeDefault::Current
        } else if !self.is_xml() && self.eat_keyword("#CONREF") {
            AttributeDefault::Conref
        } else if self.eat_keyword("#FIXED") {
            self.required_separators()?;
            AttributeDefault::Fixed(self.default_value(kind)?)
        } else {
            AttributeDefault::Value(self.default_value(kind)?)
        })
    }

    fn default_value(&mut self, kind: AttributeKind) -> Step<SmolStr> {
        if !self.is_xml() && self.token_end(self.rest(), 0) > 0 {
            return self.folded_token("a value");
        }
        let span = self.literal("#REQUIRED, #IMPLIED or a default value")?;
        let input = self.input().clone();
        let at = self.input().locate(span);
        let raw = span.of(input.text());
        if self.is_xml() && raw.contains('<') {
            let message = "write `<` as `&lt;` in an attribute's value";
            self.report(Code::UnescapedCharacter, at, message);
        }
        let mut value = String::new();
        let mut notes = Vec::new();
        if !self.is_over_limit() {
            let work =
                self.dtd.normalize_value(raw, input.source.is_some(), &mut value, &mut notes);
            self.charge_expansion(work, at);
        }
        for note in notes {
            match note {
                ValueNote::Reference(name) => {
                    self.undeclared.insert(name.of(raw).into());
                    self.note_use(&input, name.shifted(span.start));
                }
                ValueNote::Undefined { name, .. } if self.dtd.gaps.is_empty() => {
                    let message = format!("the entity `{name}` is not declared before this");
                    self.report(Code::UndefinedEntity, at, message);
                }
                ValueNote::Fault(fault) => self.report(fault.code, at, fault.message),
                _ => {}
            }
        }
        Ok(match kind {
            AttributeKind::Text => value.into(),
            AttributeKind::Choice if !self.is_xml() => {
                chars::collapse(&value).to_ascii_lowercase().into()
            }
            _ => chars::collapse(&value).into(),
        })
    }

    fn define_group(
        &mut self,
        owner: ElementId,
        Group { definitions, is_consistent }: &Group,
        external_markup: bool,
    ) {
        if definitions.is_empty() {
            return;
        }
        let at = self.location_behind(0);
        let reported = self.diagnostics.len();
        let list = &mut self.dtd.elements_mut()[owner].attributes;
        let clashes = |own: &AttributeDefinition| {
            matches!(own.kind, AttributeKind::Id | AttributeKind::Notation)
                || definitions.iter().any(|new| new.name == own.name)
        };
        let new = definitions
            .iter()
            .map(|definition| AttributeDefinition { external_markup, ..definition.clone() });
        if is_consistent.get() && !list.iter().any(clashes) {
            let spare = if definitions.len() > MAX_SMALL_GROUP { SPARE_ATTRIBUTES } else { 0 };
            list.reserve(definitions.len() + spare);
            return list.extend(new);
        }
        let whole = list.len() + definitions.len();
        new.for_each(|definition| self.define_attribute(owner, definition, at));
        let all_added = self.dtd.declaration(owner).attributes.len() == whole;
        if all_added && self.diagnostics.len() == reported {
            is_consistent.set(true);
        }
    }

    fn define_attribute(
        &mut self,
        owner: ElementId,
        definition: AttributeDefinition,
        at: Location,
    ) {
        let name = &definition.name;
        let others = &self.dtd.declaration(owner).attributes;
        let second = |kind| {
            definition.kind == kind && others.iter().any(|a| a.kind == kind && a.name != *name)
        };
        let default = definition.default_value();
        let has_bad_default = default.is_some_and(|value| !definition.allows(&self.dtd, value));
        let problem = if has_bad_default {
            Some("has a default that its type does not allow")
        } else if definition.kind == AttributeKind::Id && default.is_some() {
            Some("is an ID, so it must be #REQUIRED or #IMPLIED")
        } else if second(AttributeKind::Id) {
            Some("is a second ID attribute, and an element may have one")
        } else if second(AttributeKind::Notation) {
            Some("is a second NOTATION attribute, and an element may have one")
        } else {
            None
        };
        if let Some(problem) = problem {
            self.report(Code::InvalidDeclaration, at, format!("`{name}` {problem}"));
        }
        self.dtd.elements_mut()[owner].add_attribute(definition);
    }
}
