//! The kinds of name that a book defines and refers to, and the attributes that hold them.

use book::{Book, Dialect, NameKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Id,
    Entity,
    ParameterEntity,
}

impl SymbolKind {
    pub fn of(kind: NameKind) -> Option<SymbolKind> {
        match kind {
            NameKind::Entity => Some(SymbolKind::Entity),
            NameKind::ParameterEntity => Some(SymbolKind::ParameterEntity),
            _ => (kind.is_id() || kind.is_link()).then_some(SymbolKind::Id),
        }
    }

    pub fn entity(parameter: bool) -> SymbolKind {
        if parameter { SymbolKind::ParameterEntity } else { SymbolKind::Entity }
    }
}

/// How an attribute's value holds names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Id,
    Links,
    /// `#id`, if it is not some other URL.
    Fragment,
    /// An XPointer.
    Pointer,
    Entities,
}

/// For a tag that the validator has not seen: one that is half typed, or in text that is not
/// parsed.
pub fn holds(book: &Book, element: &str, attribute: &str) -> Option<Holds> {
    use schema::AttributeKind::*;
    let declared =
        book.dtd().attributes_of(element).iter().find(|definition| definition.name == attribute);
    let docbook = book.dialect().is_docbook();
    let linuxdoc = book.dialect() == Dialect::LinuxDoc;
    Some(match (declared.map(|definition| definition.kind), attribute) {
        (Some(Id), _) | (_, "xml:id") => Holds::Id,
        (Some(IdRef | IdRefs), _) => Holds::Links,
        (Some(Entity | Entities), _) => Holds::Entities,
        (_, "id") if docbook || (linuxdoc && element == "label") => Holds::Id,
        (_, "id") if linuxdoc && matches!(element, "ref" | "pageref") => Holds::Links,
        (_, "set-xml-id") if is_xinclude(element) => Holds::Id,
        (_, "xpointer" | "fragid") if is_xinclude(element) => Holds::Pointer,
        _ if docbook && book::LINK_ATTRIBUTES.contains(&attribute) => Holds::Links,
        _ if docbook && (attribute == "url" || attribute.ends_with(":href")) => Holds::Fragment,
        _ => return None,
    })
}

/// By its name alone, as a tag that is not parsed has no namespace.
pub fn is_xinclude(element: &str) -> bool {
    element == "include" || element.ends_with(":include")
}
