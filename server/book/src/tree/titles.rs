//! What an element is, by the vocabulary, where it keeps its title, and its plain words.

use std::iter::successors;

use markup::chars;
use markup::namespace::Namespace;
use vocabulary::{Division, Trait, Traits};

use crate::tree::Node;

impl<'a> Node<'a> {
    /// What the vocabulary says of this element. Text has no traits, and nor has an element that is
    /// not ours.
    #[inline]
    pub fn traits(self) -> Traits {
        let name = match self.namespace() {
            Namespace::DocBook => self.name(),
            // A prefix that is bound to nothing does not make an element ours.
            Namespace::None if self.is_element() => self.written_name(),
            _ => return Traits::default(),
        };
        self.book().dialect().family().traits(name)
    }

    #[inline]
    pub fn has_trait(self, wanted: Trait) -> bool {
        self.traits().has(wanted)
    }

    #[inline]
    pub fn division(self) -> Option<Division> {
        self.traits().division()
    }

    /// Whether the white space in this element means something: by its kind, by `xml:space`, or
    /// since it is not ours.
    pub fn is_verbatim(self) -> bool {
        let has_default = |name: &str, value: &str| {
            self.attribute_or_default(name).is_some_and(|own| own.eq_ignore_ascii_case(value))
        };
        self.has_trait(Trait::Verbatim)
            || !self.namespace().is_native()
            || has_default("xml:space", "preserve")
            || (has_default("format", "linespecific") && self.attribute("format").is_none())
    }

    /// Whether this is a wrapper for metadata: `info`, `bookinfo`, `artheader` and the like.
    pub fn is_info(self) -> bool {
        self.has_trait(Trait::Metadata)
    }

    /// The element that holds this one's title: its `title`, one in its metadata, a refentry's
    /// name, a glossary entry's term, or LinuxDoc's `heading`.
    pub fn title(self) -> Option<Node<'a>> {
        match self.name() {
            "refentry" => {
                let meta = self.child("refmeta").and_then(|meta| meta.child("refentrytitle"));
                meta.or_else(|| self.child("refnamediv")?.child("refname"))
            }
            "glossentry" => self.child("glossterm"),
            "varlistentry" => self.child("term"),
            // A title comes early, and a long element need not be read to its end to learn that it
            // has none.
            _ => self.elements().take(8).find_map(|child| match child.name() {
                "title" | "heading" => Some(child),
                "caption" if matches!(self.name(), "table" | "figure") => Some(child),
                _ if child.is_info() => {
                    child.child("title").or_else(|| child.child("bookbiblio")?.child("title"))
                }
                _ => None,
            }),
        }
    }

    /// What sets a `phrase` apart from the next one, if no profile keeps both, as with a product's
    /// names. Otherwise empty.
    pub fn separator_from_alternative(self) -> &'static str {
        if !self.is("phrase") {
            return "";
        }
        let is_blank = |node: &Node<'_>| node.is_text() && chars::is_blank(node.text());
        let mut after = successors(self.next_sibling(), |node| node.next_sibling());
        let next = after.find(|node| !is_blank(node)).filter(|next| next.is("phrase"));
        let has_alternative = next.is_some_and(|next| self.book().are_alternatives(self, next));
        if has_alternative { " / " } else { "" }
    }

    /// The words of this node on one line, without index terms, footnotes and remarks.
    pub fn plain_text(self) -> String {
        fn gather(node: Node<'_>, out: &mut String) {
            if node.is_text() {
                out.push_str(node.text());
            } else if !node.has_trait(Trait::Aside) {
                node.children().for_each(|child| gather(child, out));
                out.push_str(node.separator_from_alternative());
            }
        }
        let mut text = String::new();
        if self.is_element() {
            self.children().for_each(|child| gather(child, &mut text))
        } else {
            gather(self, &mut text)
        }
        chars::collapse(&text)
    }
}
