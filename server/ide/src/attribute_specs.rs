//! Which attributes a tag may have.

use grammar::Tag;
use schema::{AttributeKind, AttributeSpec};

use crate::names::is_xinclude;
use crate::parsed::Parsed;

/// The attributes that a tag may have where it stands, or anywhere if it is misplaced.
pub fn attribute_specs(parsed: &Parsed<'_>, tag: &Tag) -> Vec<AttributeSpec> {
    match parsed.book.validator().zip(parsed.element(&tag.name.text)) {
        Some((validator, element)) => {
            let allowed = parsed
                .book
                .place(parsed.file, tag.span.start as usize)
                .and_then(|place| place.allows(element));
            validator.attribute_specs(
                allowed
                    .map_or_else(|| validator.enter_anywhere(element), |allowed| allowed.entered),
            )
        }
        None if is_xinclude(&tag.name.text) && tag.name.text.contains(':') => of_xinclude(),
        None => Vec::new(),
    }
}

/// XInclude works whether or not the schema declares it.
fn of_xinclude() -> Vec<AttributeSpec> {
    let spec = |name: &str| {
        let values = if name == "parse" { vec!["xml".into(), "text".into()] } else { Vec::new() };
        AttributeSpec {
            name: name.into(),
            kind: AttributeKind::Text,
            values,
            required: false,
            default: None,
        }
    };
    ["href", "xpointer", "parse", "encoding", "fragid", "set-xml-id"].map(spec).into()
}
