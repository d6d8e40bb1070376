//! The language of an element. Rendering and proofreading both ask here.

use book::Node;

/// The names that LinuxDoc also takes for a language.
const NAMES: [(&str, &str); 18] = [
    ("catalan", "ca"),
    ("danish", "da"),
    ("dutch", "nl"),
    ("finnish", "fi"),
    ("korean", "ko"),
    ("norwegian", "nb"),
    ("polish", "pl"),
    ("swedish", "sv"),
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

/// Whether a language is written from right to left, in the script that its tag names or implies.
pub fn is_right_to_left(tag: &str) -> bool {
    const LANGUAGES: [&str; 12] =
        ["ar", "arc", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "ug", "ur", "yi"];
    const SCRIPTS: [&str; 5] = ["arab", "hebr", "nkoo", "syrc", "thaa"];
    let tag = normal_tag(tag).to_ascii_lowercase();
    let mut subtags = tag.split('-');
    let language = subtags.next().unwrap_or_default();
    match subtags.next().filter(|subtag| subtag.len() == "arab".len()) {
        Some(script) => SCRIPTS.contains(&script),
        None => LANGUAGES.contains(&language),
    }
}
