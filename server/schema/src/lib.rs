//! Schemas: what may come where. This crate knows nothing of books.

mod relaxng;
mod validator;

pub use relaxng::{ReadSchema, RelaxNg, SchemaError};
pub use validator::{
    AttributeFault, AttributeKind, AttributeSpec, AttributeValue, ElementId, Name, State, TextRule, Validator,
};
