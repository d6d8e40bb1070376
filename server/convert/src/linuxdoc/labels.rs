//! Labels and references. A label is any text, and an id must be a name that is used once.

use std::collections::{HashMap, HashSet};

use book::{Book, Node};
use markup::chars;

use super::{Converter, is_blank};
use crate::writer::Writer;

pub(super) struct Labels<'a> {
    ids: HashMap<Node<'a>, String>,
    /// The labels that have become their sections' ids.
    claimed: HashSet<Node<'a>>,
}

fn as_name(label: &str) -> String {
    let name: String = label
        .trim()
        .chars()
        .map(|c| if chars::is_name_char(c) && c != ':' { c } else { '-' })
        .collect();
    if chars::is_ncname(&name) { name } else { format!("label-{name}") }
}

impl<'a> Labels<'a> {
    pub fn new(book: &'a Book, writer: &mut Writer) -> Labels<'a> {
        let mut labels: Vec<_> =
            book.all_elements().filter_map(|element| Some((element, element.id()?))).collect();
        // Labels that can stay as they are choose first.
        labels.sort_by_key(|(_, label)| !chars::is_ncname(label));
        let mut ids = HashMap::new();
        let mut taken = HashSet::new();
        for (element, label) in labels {
            let name = as_name(label);
            let numbered = (2..).map(|number| format!("{name}-{number}"));
            let id = [name.clone()]
                .into_iter()
                .chain(numbered)
                .find(|id| taken.insert(id.clone()))
                .unwrap_or_default();
            if id != label {
                let message =
                    format!("the label `{label}` cannot be an id as it is, so it is now `{id}`");
                writer.note(element.head(), message);
            }
            ids.insert(element, id);
        }
        Labels { ids, claimed: HashSet::new() }
    }

    /// The id from a label in a section's heading, or at the start of its first paragraph.
    pub fn claim_for_section(&mut self, section: Node<'a>) -> Option<String> {
        let leading = || {
            section
                .child("p")?
                .children()
                .find(|&node| !is_blank(node))
                .filter(|node| node.is("label"))
        };
        let label =
            section.child("heading").and_then(|heading| heading.child("label")).or_else(leading)?;
        self.claimed.insert(label);
        self.ids.get(&label).cloned()
    }
}

impl<'a> Converter<'a, '_> {
    pub(super) fn label(&mut self, label: Node<'a>) {
        if !self.labels.claimed.contains(&label)
            && let Some(id) = self.labels.ids.get(&label)
        {
            self.writer.empty("anchor", &[("id", id)], label.head());
        }
    }

    pub(super) fn reference(&mut self, reference: Node<'a>) {
        let label = reference.attribute("id").unwrap_or_default();
        let name = reference.attribute("name").unwrap_or_default();
        let target = reference.book().element_by_id(label);
        let shown = if name.is_empty() { label } else { name };
        let is_in_heading = |target: Node<'_>| target.ancestors().any(|outer| outer.is("heading"));
        match target.and_then(|target| Some((self.labels.ids.get(&target)?.clone(), target))) {
            Some((id, target))
                if name.is_empty() && is_in_heading(target) && self.writer.accepts("xref") =>
            {
                self.writer.empty("xref", &[("linkend", &id)], reference.head());
            }
            Some((id, _)) => self.with_text("link", &[("linkend", &id)], shown, reference),
            None => {
                self.writer.text(shown, reference.head());
                let message = format!("no label is `{label}`, so this reference is now plain text");
                self.writer.note(reference.head(), message);
            }
        }
    }
}
