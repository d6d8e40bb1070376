//! Where DocBook and LinuxDoc keep an element's title.

use markup::chars;

use crate::tree::Node;

impl<'a> Node<'a> {
    /// Whether this is a wrapper for metadata: `info`, `bookinfo`, `artheader` and the like.
    pub fn is_info(self) -> bool {
        let name = self.name();
        let inline = matches!(
            name,
            "releaseinfo"
                | "refmiscinfo"
                | "screeninfo"
                | "msginfo"
                | "classsynopsisinfo"
                | "funcsynopsisinfo"
        );
        (name.ends_with("info") && !inline)
            || matches!(name, "artheader" | "bookbiblio" | "titlepag")
    }

    /// The element that holds this one's title: its `title`, one in its metadata, a refentry's name, a glossary
    /// entry's term, or LinuxDoc's `heading`.
    pub fn title(self) -> Option<Node<'a>> {
        match self.name() {
            "refentry" => {
                let meta = self.child("refmeta").and_then(|meta| meta.child("refentrytitle"));
                meta.or_else(|| self.child("refnamediv")?.child("refname"))
            }
            "glossentry" => self.child("glossterm"),
            "varlistentry" => self.child("term"),
            // A title comes early, and a long element need not be read to its end to learn that it has none.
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

    /// The words of this node on one line, without index terms, footnotes and remarks.
    pub fn plain_text(self) -> String {
        fn gather(node: Node<'_>, out: &mut String) {
            match node.name() {
                "indexterm" | "footnote" | "remark" | "nidx" | "ncdx" => {}
                _ if node.is_text() => out.push_str(node.text()),
                _ => node.children().for_each(|child| gather(child, out)),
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
