//! What an element can be.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trait {
    // The kinds of division; see `Division`.
    Document,
    Part,
    Component,
    RefEntry,
    Section,
    MinorSection,

    /// A section of a kind that nests, so that its name or its depth gives it a level.
    Nesting,
    /// A titled object that is numbered through its chapter.
    Formal,
    Admonition,
    Paragraph,
    /// A list of plain items.
    List,
    ListItem,
    /// A block that may also stand among text. Any other child of mixed content is inline.
    Block,
    /// It holds only elements, which stylesheets run together in a line.
    RunIn,
    /// Its children are fields of one thing.
    Compact,
    /// A wrapper such as `info`.
    Metadata,

    /// A title, or one of its variants.
    Title,
    /// Its text names the element around it, and links repeat that.
    Naming,
    /// The stylesheets make up a cross-reference's text for it, even without a title.
    SelfNaming,

    /// Its line ends and spaces mean something.
    Verbatim,
    /// A run of spaces in it may be meant.
    ComputerText,
    /// Its text is code, a name or an address.
    NotProse,
    /// It gives a name, which the prose may then use.
    Name,
    /// Its words are someone else's.
    Quotation,
    /// Its words are no part of the sentence around it.
    Aside,
    /// It shows nothing where it stands.
    Unseen,

    /// If it is empty, its text is generated from its target.
    CrossReference,
    /// It names an image's file.
    Image,
}

/// The kinds of element that have a heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// A set, book or article.
    Document,
    /// A part or reference.
    Part,
    /// A chapter, or what stands beside one.
    Component,
    RefEntry,
    Section,
    /// A section with no number, which the contents leave out.
    Minor,
}

/// All that holds for one element. One that is not ours has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(u32);

impl Traits {
    pub(crate) fn add(&mut self, own: Trait) {
        self.0 |= 1 << own as u32;
    }

    #[inline]
    pub fn has(self, wanted: Trait) -> bool {
        self.0 & 1 << wanted as u32 != 0
    }

    #[inline]
    pub fn division(self) -> Option<Division> {
        const KINDS: [(Trait, Division); 6] = [
            (Trait::Document, Division::Document),
            (Trait::Part, Division::Part),
            (Trait::Component, Division::Component),
            (Trait::RefEntry, Division::RefEntry),
            (Trait::Section, Division::Section),
            (Trait::MinorSection, Division::Minor),
        ];
        KINDS.into_iter().find(|(kind, _)| self.has(*kind)).map(|(_, division)| division)
    }

    pub fn is_division(self) -> bool {
        self.division().is_some()
    }

    /// A section of any level, numbered or not.
    pub fn is_section(self) -> bool {
        self.has(Trait::Section) || self.has(Trait::MinorSection)
    }

    /// Whether a writer would start it with a title.
    pub fn is_titled(self) -> bool {
        self.is_division() || self.has(Trait::Formal)
    }
}
