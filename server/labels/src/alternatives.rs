//! Phrases in a row among which no profile has chosen, such as a product's names.

use std::iter::successors;

use book::Node;

/// What sets a `phrase` apart from the next one, if no profile keeps both. Otherwise empty.
pub fn separator_after_phrase(phrase: Node<'_>) -> &'static str {
    let is_blank = |node: &Node<'_>| node.is_text() && markup::chars::is_blank(node.text());
    let mut after = successors(phrase.next_sibling(), |node| node.next_sibling());
    let next = after.find(|node| !is_blank(node)).filter(|next| next.is("phrase"));
    let has_alternative = next.is_some_and(|next| phrase.book().are_alternatives(phrase, next));
    if has_alternative { " / " } else { "" }
}
