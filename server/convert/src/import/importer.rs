//! The state of one import: what the page links to, its footnotes, and the ids so far.

use std::collections::{HashMap, HashSet};

use markup::wording::excerpt;
use markup::{Code, Diagnostic};

use super::html;
use super::ids::Ids;
use crate::tree::{Element, Node};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    Keep,
    /// A clipboard's comments are the copying program's own.
    Drop,
}

pub(super) struct Importer<'a> {
    pub ids: Ids<'a>,
    comments: Comments,
    /// The names that links lead to.
    linked: HashSet<String>,
    /// By name, the notes that the text calls for. Each is written where it is first called.
    pub footnotes: HashMap<String, &'a Element>,
    pub written_footnotes: HashSet<String>,
    /// Of the footnotes, those that more than one link leads to.
    pub shared_footnotes: HashSet<String>,
    pub is_in_footnote: bool,
}

#[derive(Default)]
struct Survey<'a> {
    notes: HashMap<String, &'a Element>,
    /// For each name, the number of links to it.
    links: HashMap<String, usize>,
    linked_from_text: HashSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Region {
    Text,
    ListOfNotes,
    Note,
}

impl<'a> Survey<'a> {
    fn visit(&mut self, element: &'a Element, outer: Region) {
        if html::is_furniture(element) {
            return;
        }
        if let Some(name) = html::internal_target(element) {
            *self.links.entry(name.clone()).or_default() += 1;
            if outer != Region::Note {
                self.linked_from_text.insert(name);
            }
        }
        let is_listed = outer == Region::ListOfNotes && element.name == "li";
        let region = if outer != Region::Note && (is_listed || html::is_footnote(element)) {
            if let Some(name) = element.attribute("id") {
                self.notes.entry(name.to_owned()).or_insert(element);
            }
            Region::Note
        } else if outer == Region::Text && html::has_class(element, "footnotes") {
            Region::ListOfNotes
        } else {
            outer
        };
        element.elements().for_each(|child| self.visit(child, region));
    }
}

impl<'a> Importer<'a> {
    pub fn new(
        page: &'a Element,
        is_in_book: &'a dyn Fn(&str) -> bool,
        comments: Comments,
    ) -> Importer<'a> {
        let mut survey = Survey::default();
        survey.visit(page, Region::Text);
        let Survey { mut notes, links, linked_from_text } = survey;
        notes.retain(|name, _| linked_from_text.contains(name));
        let is_shared = |name: &&String| links.get(*name).is_some_and(|&count| count > 1);
        Importer {
            ids: Ids::new(is_in_book),
            comments,
            shared_footnotes: notes.keys().filter(is_shared).cloned().collect(),
            linked: links.into_keys().collect(),
            footnotes: notes,
            written_footnotes: HashSet::new(),
            is_in_footnote: false,
        }
    }

    /// Whether an element is left out where it stands.
    pub fn skips(&self, element: &Element) -> bool {
        let note = element.attribute("id").and_then(|name| self.footnotes.get(name));
        html::is_furniture(element) || note.is_some_and(|&note| std::ptr::eq(note, element))
    }

    pub fn comment(&self, text: &str) -> Option<Node> {
        let is_declaration = text.starts_with("?xml");
        (self.comments == Comments::Keep && !is_declaration).then(|| Node::Comment(text.to_owned()))
    }

    /// Those names of an element that a link leads to.
    pub fn linked_names(&self, element: &Element) -> Vec<String> {
        let linked = html::names(element).filter(|name| self.linked.contains(*name));
        linked.map(str::to_owned).collect()
    }

    /// Puts ids in place of the page's names in links, once all are known.
    pub fn resolve_links(&self, root: &mut Element) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        self.resolve_under(root, &mut notes);
        notes
    }

    fn resolve_under(&self, element: &mut Element, notes: &mut Vec<Diagnostic>) {
        if let Some(name) = element.take_attribute("linkend") {
            if let Some(id) = self.ids.resolve(&name) {
                element.set("linkend", id);
            } else {
                element.name = "ulink".to_owned();
                element.set("url", &html::address(&format!("#{name}")));
                let name = excerpt(&name);
                let message =
                    format!("nothing here is named `{name}`, so this link has no `linkend`");
                // A browser takes these two for the top of the page.
                if !matches!(name.as_str(), "" | "top") {
                    notes.push(Diagnostic::new(Code::NotConverted, element.origin, message));
                }
            }
        }
        element.elements_mut().for_each(|child| self.resolve_under(child, notes));
    }
}
