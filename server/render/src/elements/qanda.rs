//! Questions and answers.

use book::Node;

use super::divisions;
use crate::writer::Writer;

/// A set of more questions than this starts with a list of them.
const UNLISTED: usize = 3;

pub(crate) fn set<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target("div", node);
    if let Some(title) = node.title() {
        let tag = divisions::heading_tag(w);
        w.mark(Some(title));
        w.start_as(tag, "heading rank-3", title);
        w.raw(">");
        w.labels.label(node).into_iter().for_each(|label| divisions::numbered(w, "", &label));
        w.take(title);
        w.children(title);
        w.close(tag);
    }
    let entries: Vec<_> = node.elements().filter(|child| child.is("qandaentry")).collect();
    let listed = entries.len() > UNLISTED && crate::structure::dbhtml(node, "toc") != Some("0");
    for child in node.children() {
        if listed && child == entries[0] {
            questions(w, &entries);
        }
        w.node(child);
    }
    w.close("div");
}

fn questions<'a>(w: &mut Writer<'a>, entries: &[Node<'a>]) {
    w.mark(None);
    w.raw("<nav class=\"contents questions\"><ol>");
    for (entry, question) in
        entries.iter().filter_map(|&entry| Some((entry, entry.child("question")?)))
    {
        let address = w.address(entry);
        w.mark(None);
        w.raw("<li><a");
        w.attribute("href", &address);
        w.raw(">");
        let label = label(w, question);
        w.span("number", &label);
        w.raw(" <span>");
        w.in_link = true;
        question
            .elements()
            .find(|child| !matches!(child.name(), "label" | "indexterm"))
            .into_iter()
            .for_each(|first| w.copy(first));
        w.in_link = false;
        w.raw("</span></a></li>");
    }
    w.raw("</ol></nav>");
}

pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_target("div", node);
    w.title(node);
    w.children(node);
    w.close("div");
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
    w.open_block("div", node);
    let label = label(w, node);
    node.child("label").into_iter().for_each(|label| _ = w.take(label));
    w.span("number", &label);
    w.raw("<div>");
    w.children(node);
    w.raw("</div></div>");
}
