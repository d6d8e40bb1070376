//! The language of an element. Rendering and proofreading both ask here.

use book::Node;

/// The names that LinuxDoc also takes for a language.
const NAMES: [(&str, &str); 10] = [
    ("deutsch", "de"),
    ("german", "de"),
    ("espanol", "es"),
    ("spanish", "es"),
    ("francais", "fr"),
    ("french", "fr"),
    ("italian", "it"),
    ("japanese", "ja"),
    ("portuguese", "pt"),
    ("russian", "ru"),
];

/// The language that an element itself declares.
pub fn own_language(node: Node<'_>) -> Option<&str> {
    let named =
        |options: &str| NAMES.iter().find(|(name, _)| options.contains(name)).map(|(_, tag)| *tag);
    node.attributes().find_map(|attribute| match attribute.name() {
        "lang" | "xml:lang" => Some(attribute.value()).filter(|tag| !tag.is_empty()),
        "opts" => named(attribute.value()),
        _ => None,
    })
}

/// The language in force at a node.
pub fn language(node: Node<'_>) -> Option<&str> {
    own_language(node).or_else(|| node.ancestors().find_map(own_language))
}

/// A tag as BCP 47 writes it: DocBook has `pt_BR`, and locales add `.UTF-8`.
pub fn normal_tag(tag: &str) -> String {
    tag.split('.').next().unwrap_or(tag).replace('_', "-")
}
