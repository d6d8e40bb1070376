//! Questions and answers.

use book::Node;

use super::divisions;
use crate::model::{Kind, Property, Rank};
use crate::writer::Writer;

/// A set of more questions than this starts with a list of them.
const UNLISTED: usize = 3;

pub(crate) fn set<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target(Kind::Group, node);
    if let Some(title) = node.title() {
        w.mark(Some(title));
        w.open_as(divisions::heading_kind(w, Rank::Section(3)), "", title);
        w.labels.label(node).into_iter().for_each(|label| divisions::numbered(w, "", &label));
        w.take(title);
        w.children(title);
        w.close();
    }
    let entries: Vec<_> = node.elements().filter(|child| child.is("qandaentry")).collect();
    let listed = w.medium.is_screen()
        && entries.len() > UNLISTED
        && crate::structure::dbhtml(node, "toc") != Some("0");
    for child in node.children() {
        if listed && child == entries[0] {
            questions(w, &entries);
        }
        w.node(child);
    }
    w.close();
}

fn questions<'a>(w: &mut Writer<'a>, entries: &[Node<'a>]) {
    w.mark(None);
    w.begin(Kind::Contents, "contents questions");
    w.begin(Kind::Outline, "");
    for (entry, question) in
        entries.iter().filter_map(|&entry| Some((entry, entry.child("question")?)))
    {
        let address = w.address(entry);
        w.mark(None);
        w.begin(Kind::Item, "");
        w.begin(Kind::Link, "");
        w.set(Property::Address(address.into()));
        let label = label(w, question);
        w.generated(Kind::Number, "number", &label);
        w.text(" ");
        w.begin(Kind::Span, "");
        w.in_link = true;
        question
            .elements()
            .find(|child| !matches!(child.name(), "label" | "indexterm"))
            .into_iter()
            .for_each(|first| w.copy(first));
        w.in_link = false;
        w.close();
        w.close();
        w.close();
    }
    w.close();
    w.close();
}

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target(Kind::Group, node);
    w.title(node);
    w.children(node);
    w.close();
}

fn label<'a>(w: &mut Writer<'a>, node: Node<'a>) -> String {
    match (node.child("label"), labels::qanda_style(node).as_str()) {
        (Some(label), _) => label.plain_text(),
        (None, "qanda") => w.words.get(node.name()).to_owned(),
        (None, "none") => String::new(),
        (None, _) => w.labels.label(node).map(|number| number + ".").unwrap_or_default(),
    }
}

/// A question or an answer.
pub(crate) fn turn<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Labelled, node);
    let label = label(w, node);
    node.child("label").into_iter().for_each(|label| _ = w.take(label));
    w.generated(Kind::Label, "number", &label);
    w.within(Kind::Body, "", |w| w.children(node));
    w.close();
}
