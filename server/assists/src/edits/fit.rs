//! Whether content fits a content model. This sifts hundreds of elements at less cost than trying
//! one.

use book::{Book, Node};
use markup::{Syntax, chars};
use schema::{ElementId, State};
use vocabulary::Trait;

#[derive(Clone, Copy)]
pub(super) enum Item {
    Text,
    Element(ElementId),
}

impl Item {
    /// `None` for what no content model sees.
    pub fn of(node: Node<'_>) -> Option<Item> {
        let book = node.book();
        // SGML has these by inclusion.
        let included =
            book.syntax() == Syntax::Sgml && (node.has_trait(Trait::Unseen) || node.is("footnote"));
        if !node.is_element() {
            return (node.is_text() && !chars::is_blank(node.text())).then_some(Item::Text);
        }
        if included { None } else { book.element_named(node.name()).map(Item::Element) }
    }
}

/// Whether an element in `state` can take these items and then end.
pub(super) fn ends_with(book: &Book, state: State, items: &[Item]) -> bool {
    let Some(validator) = book.validator() else { return false };
    let step = |state, item: &Item| match *item {
        Item::Text => validator.text(state, "x"),
        Item::Element(element) => validator.after(state, element, None),
    };
    items.iter().try_fold(state, step).is_some_and(|state| validator.can_end(state))
}

/// The items from `first` to the end of its parent.
pub(super) fn from_sibling(first: Option<Node<'_>>) -> Vec<Item> {
    std::iter::successors(first, |node| node.next_sibling()).filter_map(Item::of).collect()
}
