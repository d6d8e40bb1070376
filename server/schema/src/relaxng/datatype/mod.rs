//! The datatypes of XML Schema 1.0, part 2, which also serve for RELAX NG's own two and those of
//! DTD compatibility.

mod error;
mod facet;
mod moment;
mod number;
mod regex;
mod space;
mod uri;

use std::borrow::Cow;

use markup::chars::{collapse, is_space};

use crate::AttributeKind;
use error::DatatypeError;
use facet::Facet;
use space::{Space, TYPES};

pub const XSD: &str = "http://www.w3.org/2001/XMLSchema-datatypes";
const COMPATIBILITY: &str = "http://relaxng.org/ns/compatibility/datatypes/1.0";

#[derive(Clone, Debug)]
pub struct Datatype {
    /// A row of [`TYPES`].
    row: usize,
    facets: Vec<Facet>,
    takes_facets: bool,
}

impl Datatype {
    pub fn new(library: &str, name: &str) -> Result<Datatype, DatatypeError> {
        let offered = match library {
            XSD => true,
            "" => matches!(name, "string" | "token"),
            COMPATIBILITY => matches!(name, "ID" | "IDREF" | "IDREFS"),
            _ => return Err(DatatypeError::UnsupportedLibrary(library.into())),
        };
        match TYPES.iter().position(|(known, ..)| *known == name) {
            Some(row) if offered => {
                Ok(Datatype { row, facets: Vec::new(), takes_facets: library == XSD })
            }
            Some(_) => Err(DatatypeError::NeedsXsdLibrary(name.into())),
            None => Err(DatatypeError::UnknownType(name.into())),
        }
    }

    pub fn restrict(&mut self, facet: &str, value: &str) -> Result<(), DatatypeError> {
        if !self.takes_facets {
            return Err(DatatypeError::TakesNoFacets(self.name()));
        }
        self.facets.push(Facet::new(self.space(), facet, value)?);
        Ok(())
    }

    pub fn name(&self) -> &'static str {
        TYPES[self.row].0
    }

    fn space(&self) -> Space {
        TYPES[self.row].1
    }

    /// Each facet's name, and its value as written.
    pub fn facets(&self) -> impl Iterator<Item = (&str, &str)> {
        self.facets.iter().map(Facet::written)
    }

    pub fn kind(&self) -> AttributeKind {
        match self.name() {
            "ID" => AttributeKind::Id,
            "IDREF" => AttributeKind::IdRef,
            "IDREFS" => AttributeKind::IdRefs,
            "ENTITY" => AttributeKind::Entity,
            "ENTITIES" => AttributeKind::Entities,
            "NMTOKEN" => AttributeKind::Token,
            "NMTOKENS" => AttributeKind::Tokens,
            _ => AttributeKind::Text,
        }
    }

    /// Completes "must be …".
    pub fn describe(&self) -> String {
        let facets: Vec<_> = self.facets.iter().map(Facet::describe).collect();
        let that = if facets.is_empty() { "" } else { " that " };
        format!("{}{that}{}", TYPES[self.row].2, facets.join(" and "))
    }

    pub fn allows(&self, text: &str) -> bool {
        let text = self.normalize(text);
        self.space()
            .value(&text)
            .is_some_and(|value| self.facets.iter().all(|facet| facet.allows(&text, &value)))
    }

    pub fn equal(&self, a: &str, b: &str) -> bool {
        let a = self.normalize(a);
        let b = self.normalize(b);
        a == b || self.space().value(&a).is_some_and(|a| self.space().value(&b) == Some(a))
    }

    /// The `whiteSpace` facet, which is fixed for each type.
    fn normalize<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match self.name() {
            _ if !text.bytes().any(is_space) => text.into(),
            "string" => text.into(),
            "normalizedString" => text.replace(['\t', '\n', '\r'], " ").into(),
            _ => collapse(text).into(),
        }
    }
}

impl PartialEq for Datatype {
    fn eq(&self, other: &Datatype) -> bool {
        self.row == other.row && self.facets().eq(other.facets())
    }
}

impl Eq for Datatype {}

impl std::hash::Hash for Datatype {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.row.hash(state);
        self.facets().for_each(|facet| facet.hash(state));
    }
}
