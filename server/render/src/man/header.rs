//! A man page's names, and the words at its top and bottom. They are sought where DocBook XSL
//! seeks them.

use book::Node;
use labels::{Labels, Piece};

use crate::publication::Timestamp;
use crate::structure::{metadata_fields, self_and_ancestors};

pub(super) struct Header {
    /// In capitals.
    pub title: String,
    pub section: String,
    pub date: String,
    /// The product and its version.
    pub source: String,
    pub manual: String,
    /// Never empty. The first is the page's own.
    names: Vec<String>,
}

fn text_of(node: Node<'_>) -> Option<String> {
    Some(node.plain_text()).filter(|text| !text.is_empty())
}

/// A name may hold nothing that a path gives a meaning to.
fn file_safe(name: &str) -> String {
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control() || matches!(c, '/' | '\\');
    name.replace(is_unsafe, "_")
}

impl Header {
    pub fn of<'a>(labels: &mut Labels<'a>, entry: Node<'a>, time: Timestamp) -> Header {
        let meta = entry.child("refmeta");
        let miscellany = |classes: &[&str]| {
            let has_class = |item: &Node<'_>| {
                item.attribute("class").is_some_and(|own| classes.contains(&&*own.to_lowercase()))
            };
            meta?
                .elements()
                .filter(|item| item.is("refmiscinfo"))
                .filter(has_class)
                .find_map(text_of)
        };
        // The nearest first.
        let fields: Vec<_> = self_and_ancestors(entry).flat_map(metadata_fields).collect();
        let field = |names: &[&str]| {
            let named =
                |name: &&str| fields.iter().copied().filter(|n| n.is(name)).find_map(text_of);
            names.iter().find_map(named)
        };
        let product = miscellany(&["source", "software"]).or_else(|| {
            field(&[
                "productname",
                "corpname",
                "corpcredit",
                "corpauthor",
                "orgname",
                "publishername",
            ])
        });
        let version = miscellany(&["version"])
            .or_else(|| field(&["productnumber", "edition", "releaseinfo"]));
        let manual = miscellany(&["manual", "sectdesc"]).or_else(|| {
            let titles = entry.ancestors().filter_map(Node::title);
            let title = titles.last().or(fields.iter().copied().find(|field| field.is("title")));
            title.map(|title| labels.piece_text(Piece::Content(title)))
        });
        let title = entry.title().and_then(text_of).or(entry.attribute("title").map(str::to_owned));
        let title = title.unwrap_or_else(|| entry.id().unwrap_or("untitled").to_owned());
        Header {
            section: section(entry),
            date: field(&["date", "pubdate"]).unwrap_or_else(|| time.date()),
            source: product.into_iter().chain(version).collect::<Vec<_>>().join(" "),
            manual: manual.unwrap_or_default(),
            names: names(entry, &title),
            title: title.to_uppercase(),
        }
    }

    pub fn section_in_names(&self) -> String {
        file_safe(&self.section)
    }

    /// Never empty. The first is the page's own.
    pub fn file_names(&self) -> Vec<String> {
        let section = self.section_in_names();
        self.names.iter().map(|name| format!("{}.{section}", file_safe(name))).collect()
    }
}

fn names(entry: Node<'_>, title: &str) -> Vec<String> {
    let groups = entry.elements().filter(|child| child.is("refnamediv"));
    let names = groups.flat_map(Node::elements).filter(|child| child.is("refname"));
    let names: Vec<_> = names.filter_map(text_of).collect();
    if names.is_empty() { vec![title.to_owned()] } else { names }
}

/// Functions are in section 3, and commands in section 1.
fn section(entry: Node<'_>) -> String {
    let volume = entry.child("refmeta").and_then(|meta| text_of(meta.child("manvolnum")?));
    let given = volume.or_else(|| entry.attribute_or_default("sectnum").map(str::to_owned));
    let has_functions = || entry.named(|name| name == "funcsynopsis").next().is_some();
    given.unwrap_or_else(|| if has_functions() { "3" } else { "1" }.to_owned())
}
