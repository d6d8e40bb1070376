//! Element and attribute declarations.

use std::sync::{Arc, OnceLock};

use markup::Location;
use smol_str::SmolStr;

use super::automaton::Automaton;
use crate::{AttributeKind, ElementId};

/// Stands for character data among the elements of a content model.
pub(super) const TEXT: ElementId = ElementId(u32::MAX);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Model {
    /// Any one of these.
    /// DocBook's long lists of alternatives are single positions of the automaton this way.
    OneOf(Vec<ElementId>),
    Sequence(Vec<Model>),
    Choice(Vec<Model>),
    /// SGML's `&`: all, in any order.
    All(Vec<Model>),
    Optional(Box<Model>),
    ZeroOrMore(Box<Model>),
    OneOrMore(Box<Model>),
}

impl Model {
    pub(super) fn text() -> Model {
        Model::ZeroOrMore(Box::new(Model::OneOf(vec![TEXT])))
    }

    /// A choice, with its plain names gathered.
    pub(super) fn choice(members: Vec<Model>) -> Model {
        let mut names = Vec::new();
        let mut others = Vec::new();
        for member in members {
            match member {
                Model::OneOf(more) => names.extend(more),
                other => others.push(other),
            }
        }
        if others.is_empty() {
            return Model::OneOf(names);
        }
        if !names.is_empty() {
            others.push(Model::OneOf(names));
        }
        Model::Choice(others)
    }

    pub(super) fn has_text(&self) -> bool {
        match self {
            Model::OneOf(names) => names.contains(&TEXT),
            Model::Sequence(members) | Model::Choice(members) | Model::All(members) => {
                members.iter().any(Model::has_text)
            }
            Model::Optional(inner) | Model::ZeroOrMore(inner) | Model::OneOrMore(inner) => {
                inner.has_text()
            }
        }
    }
}

/// A content model, which many elements may share.
#[derive(Debug)]
pub(super) struct SharedModel {
    pub model: Model,
    automaton: OnceLock<Option<Automaton>>,
}

impl SharedModel {
    pub fn new(model: Model) -> Arc<SharedModel> {
        Arc::new(SharedModel { model, automaton: OnceLock::new() })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Content {
    /// The name occurs in the DTD, but has no element declaration.
    #[default]
    Undeclared,
    Empty,
    Any,
    Elements,
    Mixed,
    /// SGML: text in which only an end tag is markup.
    Cdata,
    /// SGML: as `Cdata`, with references.
    Rcdata,
}

#[derive(Clone, Debug, Default)]
pub struct Element {
    pub name: SmolStr,
    pub content: Content,
    pub attributes: Vec<AttributeDefinition>,
    pub omit_start: bool,
    pub omit_end: bool,
    pub inclusions: Vec<ElementId>,
    pub exclusions: Vec<ElementId>,
    /// Of the name in the declaration. `None` if built in.
    pub declared: Option<Location>,
    pub external_markup: bool,
    model: Option<Arc<SharedModel>>,
    notable: OnceLock<Vec<usize>>,
}

impl Element {
    /// For content that a keyword declares.
    pub(super) fn new(content: Content) -> Element {
        Element { content, ..Element::default() }
    }

    pub(super) fn with_model(shared: Arc<SharedModel>) -> Element {
        let content = if shared.model.has_text() { Content::Mixed } else { Content::Elements };
        Element { content, model: Some(shared), ..Element::default() }
    }

    pub(super) fn model(&self) -> Option<&Model> {
        self.model.as_ref().map(|shared| &shared.model)
    }

    pub(super) fn undeclared(name: &str) -> Element {
        Element { name: name.into(), ..Element::default() }
    }

    /// Takes the content that `declaration` has. False if it was declared before.
    pub(super) fn declare(&mut self, declaration: &Element) -> bool {
        if self.is_declared() {
            return false;
        }
        let name = self.name.clone();
        let attributes = std::mem::take(&mut self.attributes);
        *self = Element { name, attributes, ..declaration.clone() };
        true
    }

    /// Of two definitions of one name, the first holds.
    pub(super) fn add_attribute(&mut self, definition: AttributeDefinition) {
        if self.attribute(&definition.name).is_none() {
            self.attributes.push(definition);
        }
    }

    #[inline]
    pub fn is_declared(&self) -> bool {
        self.content != Content::Undeclared
    }

    #[inline]
    pub fn attribute(&self, name: &str) -> Option<&AttributeDefinition> {
        // Comparing one byte first saves most calls of `memcmp`.
        let first = name.as_bytes().first();
        self.attributes.iter().find(|definition| {
            definition.name.as_bytes().first() == first && definition.name == name
        })
    }

    /// The attributes whose absence matters: required ones, and defaults that declare or refer to
    /// something.
    #[inline]
    pub fn notable_attributes(&self) -> impl Iterator<Item = &AttributeDefinition> {
        let notable = self.notable.get_or_init(|| {
            (0..self.attributes.len())
                .filter(|&index| self.attributes[index].is_notable())
                .collect()
        });
        notable.iter().map(|&index| &self.attributes[index])
    }

    /// `None` without a content model, or with one past the limits.
    #[inline]
    pub(super) fn automaton(&self) -> Option<&Automaton> {
        let shared = self.model.as_ref()?;
        shared.automaton.get_or_init(|| Automaton::compile(&shared.model)).as_ref()
    }

    /// Whether the content model is past the limits, so that it is not checked.
    #[inline]
    pub fn is_too_complex(&self) -> bool {
        self.model.is_some() && self.automaton().is_none()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeDefinition {
    pub name: SmolStr,
    pub kind: AttributeKind,
    pub values: Arc<[SmolStr]>,
    pub default: AttributeDefault,
    pub external_markup: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttributeDefault {
    Required,
    Implied,
    Value(SmolStr),
    Fixed(SmolStr),
    /// SGML: the value last given.
    Current,
    /// SGML: if given, the element is empty.
    Conref,
}

impl AttributeDefinition {
    pub fn default_value(&self) -> Option<&SmolStr> {
        match &self.default {
            AttributeDefault::Value(value) | AttributeDefault::Fixed(value) => Some(value),
            _ => None,
        }
    }

    fn is_notable(&self) -> bool {
        use AttributeKind::{Entities, Entity, IdRef, IdRefs};
        let refers = matches!(self.kind, IdRef | IdRefs | Entity | Entities);
        matches!(self.default, AttributeDefault::Required | AttributeDefault::Current)
            || (self.default_value().is_some() && (refers || self.name.starts_with("xmlns")))
    }
}
