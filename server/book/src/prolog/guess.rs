//! Guessing the schema of a file that names none, or whose own is out of reach, from its first
//! tags.

use markup::{Syntax, chars};
use project::head::Root;
use schema::dtd::{BUILT_IN, BuiltIn};
use vocabulary::Family;

/// How far into a file the guess looks.
pub(super) const SAMPLE_BYTES: usize = 1500;

/// The text from the root's start tag on.
pub(super) struct Sample<'a> {
    text: &'a str,
    root: String,
    /// Of its elements, in lower case.
    names: Vec<String>,
}

impl<'a> Sample<'a> {
    pub fn new(text: &'a str, root: &Root<'_>) -> Sample<'a> {
        let start = root.name.start as usize - 1;
        let text = &text[start..text.floor_char_boundary(root.name.end as usize + SAMPLE_BYTES)];
        let names = text
            .match_indices('<')
            .map(|(at, _)| text[at + 1..chars::name_end(text, at + 1)].to_ascii_lowercase());
        let mut names: Vec<_> =
            names.filter(|name| !name.is_empty() && !name.contains(':')).collect();
        names.sort_unstable();
        names.dedup();
        Sample { text, root: root.local.to_ascii_lowercase(), names }
    }

    fn is_of_division(&self) -> bool {
        let is_division = |family: &Family| family.traits(&self.root).is_division();
        [Family::DocBook, Family::LinuxDoc].iter().any(is_division)
            || matches!(self.root.as_str(), "qandaset" | "legalnotice")
    }

    /// Only DocBook 5 has this attribute.
    pub fn has_xml_id(&self) -> bool {
        let is_attribute = |(at, name): (usize, &str)| {
            let is_in_tag = self.text[..at]
                .rfind(['<', '>'])
                .is_some_and(|last| self.text[last..].starts_with('<'));
            is_in_tag && self.text[at + name.len()..].trim_start().starts_with('=')
        };
        self.text.match_indices("xml:id").any(is_attribute)
    }

    /// Whether it has an element that few other vocabularies do.
    pub fn is_telling(&self) -> bool {
        self.names.iter().any(|name| {
            matches!(name.as_str(), "para" | "simpara" | "sect1" | "listitem" | "refnamediv" | "p")
        })
    }

    /// The built-in DTD that has its names.
    pub fn built_in(&self, syntax: Syntax) -> Option<&'static BuiltIn> {
        let known = |built_in: &BuiltIn| {
            self.names.iter().filter(|name| built_in.has_element(name)).count()
        };
        let newest = BUILT_IN.iter().find(|built_in| built_in.syntax == syntax);
        let is_alternative = |other: &&BuiltIn| match syntax {
            Syntax::Sgml => matches!(other.table_name, "linuxdoc" | "docbook-sgml-3.1"),
            Syntax::Xml => other.table_name == "docbook-xml-5.0" && self.has_xml_id(),
        };
        let best = BUILT_IN
            .iter()
            .filter(is_alternative)
            .chain(newest)
            .max_by_key(|built_in| known(built_in))?;
        let known = known(best);
        let all = self.names.len();
        let is_enough = match (self.is_of_division(), self.is_telling()) {
            (true, true) => known * 2 > all,
            (true, false) => known == all,
            (false, is_telling) => {
                is_telling && best.has_element(&self.root) && known * 5 >= all * 4
            }
        };
        is_enough.then_some(best)
    }
}
