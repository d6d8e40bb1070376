//! How names are put in order.

use book::Node;

use crate::words::Words;

/// In the order in which they are shown, unless the family name comes first.
pub const NAME_PARTS: [&str; 6] =
    ["honorific", "firstname", "givenname", "othername", "surname", "lineage"];

/// Those of a person's `children` that make up the name, in the order of the language.
pub fn name_parts<'a>(person: Node<'a>, children: &[Node<'a>], words: &Words) -> Vec<Node<'a>> {
    let place = |part: &Node<'_>| NAME_PARTS.iter().position(|name| part.is(name));
    let has_family_role = person
        .attribute("role")
        .is_some_and(|role| role.trim().eq_ignore_ascii_case("family-given"));
    let is_family_first = words.get("name-order") == "family" || has_family_role;
    let mut parts: Vec<_> = children.iter().copied().filter(|part| place(part).is_some()).collect();
    parts.sort_by_key(|part| (!(is_family_first && part.is("surname")), place(part)));
    parts
}

/// What stands before one of `count` people in a list.
pub fn separator_before(index: usize, count: usize, words: &Words) -> &str {
    match index {
        0 => "",
        _ if index + 1 < count => ", ",
        1 => words.get("two"),
        _ => words.get("last"),
    }
}
