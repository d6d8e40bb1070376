//! Schemas: what may come where. This crate knows nothing of books.

mod validator;

pub use validator::{
    AttributeFault, AttributeKind, AttributeSpec, AttributeValue, ElementId, Name, State, TextRule, Validator,
};
