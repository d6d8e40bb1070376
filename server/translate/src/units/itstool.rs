//! itstool's units: each element that is not within text, with placeholders for such elements in it.

use book::{Book, Node};

use super::{Draft, Unit};
use crate::its::Rules;

/// What an element takes from its parent, unless a rule says otherwise.
#[derive(Clone, Copy)]
struct Inherited {
    translates: bool,
    preserves_space: bool,
}

#[derive(Default)]
pub(crate) struct Cut<'a> {
    /// A unit comes after those inside it.
    pub units: Vec<Unit<'a>>,
    /// The elements that name an image or a film, each with the number of units before it.
    pub resources: Vec<(usize, Node<'a>)>,
}

pub(crate) fn units<'a>(book: &'a Book, rules: &Rules<'a>) -> Cut<'a> {
    let mut cut = Cut::default();
    for top in book.top_level().filter(|node| node.is_element()) {
        cut.visit(top, rules, Inherited { translates: true, preserves_space: false }, None);
    }
    cut
}

/// itstool takes a no-break space for white space too.
fn collapsed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl<'a> Cut<'a> {
    /// `outer` is the message that the node stands in, if any.
    fn visit(
        &mut self,
        node: Node<'a>,
        rules: &Rules<'a>,
        parent: Inherited,
        outer: Option<&mut Draft<'a>>,
    ) {
        if !node.is_element() {
            return outer.into_iter().for_each(|draft| draft.text(node));
        } else if rules.drops(node) {
            return;
        }
        let own = Inherited {
            translates: rules.translates(node).unwrap_or(parent.translates),
            preserves_space: rules.preserves_space(node).unwrap_or(parent.preserves_space),
        };
        if own.translates && rules.flavour.resource(node).is_some() {
            self.resources.push((self.units.len(), node));
        }
        match outer {
            Some(draft) if own.translates && rules.is_within_text(node) => {
                draft.start_tag(node);
                node.children().for_each(|child| self.visit(child, rules, own, Some(draft)));
                return draft.end_tag(node);
            }
            Some(draft) => draft.hole(node),
            None => {}
        }
        let mut draft = own.translates.then(Draft::default);
        node.children().for_each(|child| self.visit(child, rules, own, draft.as_mut()));
        let Some(Draft { id, holes, has_text: true }) = draft else { return };
        let Some((first, last)) = node.first_child().zip(node.children().last()) else { return };
        self.units.push(Unit {
            parent: node,
            first,
            last,
            id: if own.preserves_space { id } else { collapsed(&id) },
            context: rules.context(node),
            holes,
            preserves_space: own.preserves_space,
        });
    }
}
