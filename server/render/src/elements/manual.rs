//! A reference page as a man page, which has its credits at the end.

use book::Node;
use vocabulary::Division;

use super::{divisions, footnotes, metadata};
use crate::model::{Kind, Rank};
use crate::structure::{metadata_fields, self_and_ancestors};
use crate::writer::Writer;

pub(crate) fn sections<'a>(w: &mut Writer<'a>, entry: Node<'a>) {
    let is_shown_elsewhere = |child: &Node<'_>| child.is_info() || child.is("refmeta");
    entry.children().filter(|child| !is_shown_elsewhere(child)).for_each(|child| w.node(child));

    let fields: Vec<_> = self_and_ancestors(entry).flat_map(metadata_fields).collect();
    let credits: Vec<_> = fields.iter().copied().filter(|&n| metadata::is_credit(n)).collect();
    generated(w, if credits.len() > 1 { "authors" } else { "author" }, &credits);
    let is_legal = |field: &Node<'_>| field.is("copyright") || field.is("legalnotice");
    let mut notices: Vec<_> = fields.into_iter().filter(is_legal).collect();
    notices.sort_by_key(|notice| notice.is("legalnotice"));
    generated(w, "copyright", &notices);
    footnotes::flush(w);
}

fn generated<'a>(w: &mut Writer<'a>, heading: &str, items: &[Node<'a>]) {
    if items.is_empty() {
        return;
    }
    w.begin(Kind::Division(Division::Minor), "");
    w.within(divisions::heading_kind(w, Rank::Section(1)), "", |w| w.word(heading));
    items.iter().for_each(|&item| metadata::line(w, item));
    w.close();
}
