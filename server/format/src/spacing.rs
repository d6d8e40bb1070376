//! What white space means in and around each element. The schema says where text may stand; the
//! vocabulary says the rest.

use book::{Book, Node};
use rustc_hash::FxHashMap;
use schema::TextRule;
use vocabulary::Trait;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spacing {
    pub verbatim: bool,
    /// The schema allows no text in it.
    pub elements_only: bool,
    pub block: bool,
    pub paragraph: bool,
    pub run_in: bool,
    pub compact: bool,
    /// Computer text, in which a run of spaces may be meant.
    pub code: bool,
    /// Links quote its text within a line, so the space at its ends may show.
    pub quoted: bool,
    /// It shows nothing where it stands.
    pub unseen: bool,
}

pub(crate) struct Spacings<'a> {
    book: &'a Book,
    known: FxHashMap<&'a str, Spacing>,
}

impl<'a> Spacings<'a> {
    pub fn new(book: &'a Book) -> Spacings<'a> {
        Spacings { book, known: FxHashMap::default() }
    }

    pub fn of(&mut self, element: Node<'a>) -> Spacing {
        let book = self.book;
        let mut spacing =
            *self.known.entry(element.written_name()).or_insert_with(|| by_name(book, element));
        spacing.verbatim |= element.is_verbatim();
        spacing
    }
}

fn by_name(book: &Book, element: Node<'_>) -> Spacing {
    let name = element.name();
    let rule = book.validator().map_or(Some(TextRule::Any), |validator| {
        let id = book.element_named(name)?;
        Some(validator.text_rule(validator.skip_attributes(validator.enter_anywhere(id))))
    });
    let traits = element.traits();
    Spacing {
        verbatim: matches!(rule, None | Some(TextRule::Typed)),
        elements_only: rule == Some(TextRule::Space),
        block: traits.has(Trait::Block),
        paragraph: traits.has(Trait::Paragraph) || element.is("item"),
        run_in: traits.has(Trait::RunIn),
        compact: traits.has(Trait::Compact) || traits.has(Trait::Metadata),
        code: traits.has(Trait::ComputerText),
        quoted: traits.has(Trait::Naming) || element.is("titleabbrev"),
        unseen: traits.has(Trait::Unseen),
    }
}
