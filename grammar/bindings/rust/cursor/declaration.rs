//! The cursor in a declaration.

use markup::Span;
use tree_sitter::Node;

use super::tag::Quoting;
use super::{Cursor, Place, Value, Word};
use crate::tree::{children, closer, inside, span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DeclarationPart {
    /// `DOCTYPE`, `ENTITY` and so on, or the place for one after `<!`.
    Keyword,
    DeclaredName,
    /// Another name, such as an element's in a content model.
    Name(Word),
    /// An entity's text or an attribute's default.
    Literal(Value),
    PublicId(Value),
    SystemId(Value),
    Other,
}

impl Place<'_> {
    pub(super) fn declaration(&self, node: Node<'_>) -> Cursor {
        let keyword = self.field(node, "keyword", "<!");
        let name = node.child_by_field_name("name").map(|name| self.word(span(name)));
        let parameter = node.kind() == "entity_declaration"
            && children(node).iter().any(|part| part.kind() == "%");
        let part = if self.offset <= keyword.span.end as usize {
            DeclarationPart::Keyword
        } else {
            self.part(node)
        };
        Cursor::Declaration { keyword, name, parameter, part, in_subset: self.in_subset }
    }

    fn part(&self, declaration: Node<'_>) -> DeclarationPart {
        let mut pending = vec![declaration];
        while let Some(node) = pending.pop() {
            match node.kind() {
                "declared_name" => return DeclarationPart::DeclaredName,
                "name" => return DeclarationPart::Name(self.word(span(node))),
                "external_id" => return self.identifier(node).unwrap_or(DeclarationPart::Other),
                "literal" if inside(node).touches(self.offset) => {
                    return DeclarationPart::Literal(self.quoted(
                        inside(node),
                        if closer(node).is_some() { Quoting::Closed } else { Quoting::Unclosed },
                    ));
                }
                "internal_subset" => {}
                _ => pending.extend(
                    children(node).into_iter().filter(|&part| span(part).touches(self.offset)),
                ),
            }
        }
        DeclarationPart::Other
    }

    fn identifier(&self, external_id: Node<'_>) -> Option<DeclarationPart> {
        let parts = children(external_id);
        let is_public = (self.text)(span(*parts.first()?)).eq_ignore_ascii_case("PUBLIC");
        let identifiers = parts.into_iter().filter(|part| part.kind() == "identifier");
        for (index, node) in identifiers.enumerate() {
            let text = (self.text)(span(node));
            let has_both_quotes = text.len() > 1 && text.chars().next() == text.chars().next_back();
            let span =
                Span::new(node.start_byte() + 1, node.end_byte() - usize::from(has_both_quotes));
            if !span.touches(self.offset) {
                continue;
            }
            // An identifier has no `<`, so a quote after one belongs to later markup.
            let is_closed = has_both_quotes && !text.contains('<');
            let value =
                self.quoted(span, if is_closed { Quoting::Closed } else { Quoting::Unclosed });
            return Some(if is_public && index == 0 {
                DeclarationPart::PublicId(value)
            } else {
                DeclarationPart::SystemId(value)
            });
        }
        None
    }

    pub(super) fn marked_section(&self, node: Node<'_>) -> Cursor {
        let keyword = children(node)
            .into_iter()
            .find(|&part| part.kind() == "keyword" && span(part).touches(self.offset));
        Cursor::MarkedSection {
            keyword: keyword.map_or_else(|| self.gap(), |keyword| self.word(span(keyword))),
        }
    }
}
