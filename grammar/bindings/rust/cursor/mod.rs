//! What is at the cursor.

mod declaration;
mod tag;

use markup::Span;
use tree_sitter::Node;

pub use declaration::DeclarationPart;
pub use tag::{Attribute, Tag, Value};

use crate::tree::{closer, span};
use crate::{SyntaxTree, Text};

/// A name as written. Where none has been typed yet, it is empty and its span is the place for one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cursor {
    /// In character data, or between pieces of markup.
    /// `in_subset` is within the brackets of a DOCTYPE.
    Text {
        in_subset: bool,
    },
    /// In the name of a start tag, or just after a lone `<`.
    StartTagName {
        tag: Tag,
    },
    /// In the name of an end tag, or just after `</`. `closed` tells whether the `>` is there.
    EndTagName {
        name: Word,
        closed: bool,
    },
    /// In an attribute's name, which is then `tag.attributes[index]`, or in a gap where one may be
    /// typed.
    AttributeName {
        tag: Tag,
        name: Word,
        index: Option<usize>,
    },
    /// In `value`, which belongs to `tag.attributes[index]`.
    AttributeValue {
        tag: Tag,
        index: usize,
        value: Value,
    },
    /// After the `&` or `%` of a reference, and not after its `;`.
    /// `terminated` tells whether that is there.
    EntityReference {
        name: Word,
        parameter: bool,
        terminated: bool,
    },
    CharacterReference {
        span: Span,
    },
    Comment,
    Cdata,
    ProcessingInstruction {
        target: Word,
    },
    /// In a declaration or DOCTYPE, even if only `<!` is typed.
    /// `name` is what it declares, and `parameter` tells whether that is a parameter entity.
    Declaration {
        keyword: Word,
        name: Option<Word>,
        parameter: bool,
        part: DeclarationPart,
        in_subset: bool,
    },
    /// Between the `<![` and `[` of a marked section.
    MarkedSection {
        keyword: Word,
    },
    /// In markup where nothing can be named, such as between the `/` and `>` of a tag.
    Other,
}

impl SyntaxTree {
    /// What a caret at `offset` is in. Just before a `<` or `&` it is still outside that markup, so
    /// for the character under a pointer or a block cursor, ask about the offset after it as well.
    pub fn cursor(&self, text: &(impl Text + ?Sized), offset: usize) -> Cursor {
        let path = offset.checked_sub(1).map(|before| self.path(before)).unwrap_or_default();
        let in_subset =
            path.iter().any(|&node| node.kind() == "internal_subset" && is_within(node, offset));
        let place = Place { text: &|span| text.copy(span), offset, in_subset };
        path.iter().rev().find_map(|&node| place.within(node)).unwrap_or(Cursor::Text { in_subset })
    }
}

struct Place<'a> {
    text: &'a dyn Fn(Span) -> String,
    offset: usize,
    in_subset: bool,
}

impl Place<'_> {
    /// `None` leaves the answer to the node's parent.
    fn within(&self, node: Node<'_>) -> Option<Cursor> {
        let open = || is_within(node, self.offset);
        match node.kind() {
            "entity_reference" | "parameter_reference" => self.reference(node),
            "character_reference" => {
                self.is_before(node, ";").then(|| Cursor::CharacterReference { span: span(node) })
            }
            "comment" => self.is_in_comment(node).then_some(Cursor::Comment),
            "cdata_section" => open().then_some(Cursor::Cdata),
            "processing_instruction" => self.is_before(node, ">").then(|| {
                Cursor::ProcessingInstruction { target: self.field(node, "target", "<?") }
            }),
            "start_tag" | "empty_tag" | "unfinished_tag" if self.is_in_tag(node) => {
                Some(self.start_tag(node))
            }
            "end_tag" if self.is_in_tag(node) => Some(self.end_tag(node)),
            "marked_section_start" if open() => Some(self.marked_section(node)),
            "doctype" if self.is_past_head(node) => {
                Some(Cursor::Text { in_subset: self.in_subset })
            }
            "doctype" | "entity_declaration" | "notation_declaration" | "declaration" if open() => {
                Some(self.declaration(node))
            }
            "element" | "internal_subset" => Some(Cursor::Text { in_subset: self.in_subset }),
            _ => None,
        }
    }

    fn word(&self, span: Span) -> Word {
        Word { text: (self.text)(span), span }
    }

    fn gap(&self) -> Word {
        self.word(Span::new(self.offset, self.offset))
    }

    /// The name that follows the node's `opening` delimiter.
    fn field(&self, node: Node<'_>, field: &str, opening: &str) -> Word {
        let start = node.start_byte() + opening.len();
        self.word(node.child_by_field_name(field).map_or(Span::new(start, start), span))
    }

    fn ends_with(&self, node: Node<'_>, end: &str) -> bool {
        let start = node.end_byte().saturating_sub(end.len()).max(node.start_byte());
        (self.text)(Span::new(start, node.end_byte())) == end
    }

    /// Whether the caret is short of the node's end, or that end still lacks its `delimiter`.
    fn is_before(&self, node: Node<'_>, delimiter: &str) -> bool {
        self.offset < node.end_byte() || !self.ends_with(node, delimiter)
    }

    fn is_in_tag(&self, node: Node<'_>) -> bool {
        match node.kind() {
            "unfinished_tag" => true,
            "end_tag" => self.is_before(node, ">"),
            _ => self.offset < node.end_byte(),
        }
    }

    fn is_in_comment(&self, node: Node<'_>) -> bool {
        let in_declaration = node.child_count() == 0;
        self.is_before(node, if in_declaration { "--" } else { ">" })
    }

    fn is_past_head(&self, doctype: Node<'_>) -> bool {
        let last = doctype.child(doctype.child_count().saturating_sub(1));
        last.is_some_and(|last| last.kind() == "internal_subset" && self.offset > last.start_byte())
    }

    fn reference(&self, node: Node<'_>) -> Option<Cursor> {
        let terminated = self.ends_with(node, ";");
        let name =
            self.word(Span::new(node.start_byte() + 1, node.end_byte() - usize::from(terminated)));
        let parameter = node.kind() == "parameter_reference";
        if !name.span.touches(self.offset) {
            return None;
        }
        Some(Cursor::EntityReference { name, parameter, terminated })
    }

    fn end_tag(&self, node: Node<'_>) -> Cursor {
        let name = self.field(node, "name", "</");
        if self.offset > name.span.end as usize {
            return Cursor::Other;
        }
        Cursor::EndTagName { name, closed: self.ends_with(node, ">") }
    }
}

/// Whether a caret that follows one of the node's bytes is still short of its closing delimiter's
/// end.
fn is_within(node: Node<'_>, offset: usize) -> bool {
    offset < node.end_byte() || closer(node).is_none()
}
