//! What is wrong with a datatype or one of its parameters.

use std::fmt;

use smol_str::SmolStr;

use super::XSD;

#[derive(Debug)]
pub enum DatatypeError {
    UnsupportedLibrary(SmolStr),
    UnknownType(SmolStr),
    /// The type is XML Schema's, but was looked for in another library.
    NeedsXsdLibrary(SmolStr),
    TakesNoFacets(&'static str),
    UnknownFacet(SmolStr),
    InapplicableFacet(&'static str),
    InvalidFacetValue {
        facet: &'static str,
        value: SmolStr,
    },
    InvalidRegex(SmolStr),
}

impl fmt::Display for DatatypeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnsupportedLibrary(library) => {
                write!(out, "the datatype library `{library}` is not supported")
            }
            Self::UnknownType(name) => write!(out, "there is no datatype `{name}`"),
            Self::NeedsXsdLibrary(name) => {
                write!(out, "the datatype `{name}` needs the library `{XSD}`")
            }
            Self::TakesNoFacets(name) => {
                write!(out, "this `{name}` takes no parameters; XML Schema's does")
            }
            Self::UnknownFacet(name) => write!(out, "RELAX NG has no datatype parameter `{name}`"),
            Self::InapplicableFacet(name) => {
                write!(out, "`{name}` does not apply to this datatype")
            }
            Self::InvalidFacetValue { facet, value } => {
                write!(out, "`{value}` is not a valid `{facet}` for this datatype")
            }
            Self::InvalidRegex(written) => {
                write!(out, "`{written}` is not a valid regular expression")
            }
        }
    }
}

impl std::error::Error for DatatypeError {}
