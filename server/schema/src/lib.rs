//! Schemas: what may come where. This crate knows nothing of books.

pub mod dtd;
mod relaxng;
pub mod schematron;
mod search;
mod validator;

pub use relaxng::{ReadSchema, RelaxNg, SchemaError};
pub use search::{completion, insertions_before, state_accepting};
pub use validator::{
    AttributeFault, AttributeKind, AttributeSpec, AttributeValue, ElementId, Name, State, TextRule,
    Validator,
};
