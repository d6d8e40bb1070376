//! A whole book, or one reference page, as a tree of the presentation model.

use std::cell::RefCell;
use std::iter::successors;

use book::{Book, Node};
use labels::Labels;
use markup::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::elements::{footnotes, manual};
use crate::model::{Element, Kind, Medium, Property};
use crate::pictures::{Picture, Pictures};
use crate::roles::DISPATCH;
use crate::structure::{PageStart, Split, self_and_ancestors};
use crate::writer::{Settings, Writer};

/// From a group of rows to a row, and on to a cell.
const MAX_REDIRECTS: usize = 2;

const MAX_WARNINGS: usize = 10;

pub(crate) struct Presentation<'a> {
    pub tree: Element<'a>,
    /// The tree knows each by its name.
    pub pictures: Vec<Picture>,
}

/// One for each image, file or entity of which only the name shows.
pub(crate) fn warnings(tree: &Element<'_>) -> Vec<String> {
    let is_missing = |element: &&Element<'_>| {
        element.kind == Kind::Placeholder && matches!(element.class, "missing" | "pending")
    };
    let mut seen = FxHashSet::default();
    let names = tree.walk().filter(is_missing).map(Element::text);
    let distinct = names.filter(|name| seen.insert(name.clone()));
    let warning =
        |name| format!("`{name}` is missing or cannot be shown; its name stands in for it");
    let mut warnings: Vec<_> = distinct.map(warning).collect();
    if warnings.len() > MAX_WARNINGS {
        let more = warnings.split_off(MAX_WARNINGS - 1).len();
        warnings.push(format!("so it is with {more} more"));
    }
    warnings
}

fn writer<'a>(
    labels: Labels<'a>,
    medium: Medium,
    media: &'a dyn Fn(FileId) -> String,
    start: PageStart<'a>,
) -> Writer<'a> {
    let settings = Settings { split: Split::Never, media, remote_images: false, live: false };
    let mut w = Writer::new(DISPATCH, labels, settings, start);
    w.medium = medium;
    w
}

/// Hands the presentation of a book to the writer of a format.
pub(crate) fn present<T>(
    book: &Book,
    medium: Medium,
    write: impl FnOnce(Presentation<'_>) -> T,
) -> T {
    let pictures = RefCell::new(Pictures::default());
    let name = |file| pictures.borrow_mut().name(book, file, medium);
    let mut w = writer(Labels::new(book), medium, &name, None);
    let mut tree = w.tree(|w| {
        book.top_level().for_each(|node| w.node(node));
        footnotes::flush(w);
    });
    redirect_links(&mut w, &mut tree);
    write(Presentation { tree, pictures: pictures.take().into_list() })
}

/// The sections of a man page. The labels are lent, so that many pages share their counting.
pub(crate) fn present_manual<'a>(labels: &mut Labels<'a>, entry: Node<'a>) -> Element<'a> {
    let lent = std::mem::replace(labels, Labels::new(entry.book()));
    let mut w = writer(lent, Medium::Manual, &|_| String::new(), Some(entry));
    let tree = w.tree(|w| manual::sections(w, entry));
    *labels = w.labels;
    tree
}

/// From one address to another.
type Redirects = FxHashMap<String, String>;

/// Makes links to an id lead to this element.
fn add_anchor(element: &mut Element<'_>, id: String, redirects: &mut Redirects) {
    match element.id() {
        Some(own) if own == id => {}
        Some(own) => _ = redirects.insert(format!("#{id}"), format!("#{own}")),
        None => element.properties.push(Property::Id(id.into())),
    }
}

fn move_anchor_inwards(part: &mut Element<'_>, redirects: &mut Redirects) {
    part.source = None;
    let Some(id) = part.id().map(str::to_owned) else { return };
    part.properties.retain(|property| !matches!(property, Property::Id(_)));
    if let Some(first) = part.elements_mut().next() {
        add_anchor(first, id, redirects);
    }
}

/// Makes a link to something that shows nothing lead to the block around that.
fn redirect_links<'a>(w: &mut Writer<'a>, tree: &mut Element<'a>) {
    let mut redirects = Redirects::default();
    let mut lacking = w.lacking_anchors();
    if w.medium == Medium::Print {
        let terms = w.book.top_level().flat_map(|top| top.named(|name| name == "indexterm"));
        lacking.extend(terms.filter(|term| !w.anchored.contains(term)));
    }
    // The formats build a table anew from its cells, so the ids of its rows must move to those.
    tree.visit_mut(&mut |element| {
        if matches!(element.kind, Kind::Rows(_) | Kind::Row) {
            move_anchor_inwards(element, &mut redirects);
        }
    });
    let blocks: FxHashSet<_> = tree.walk().filter_map(|element| element.source).collect();
    let mut by_block: FxHashMap<Node<'a>, Vec<String>> = FxHashMap::default();
    for node in lacking {
        if let Some(block) = self_and_ancestors(node).find(|outer| blocks.contains(outer)) {
            by_block.entry(block).or_default().push(w.labels.anchor(node));
        }
    }
    tree.visit_mut(&mut |element| {
        for id in element.source.and_then(|node| by_block.remove(&node)).unwrap_or_default() {
            add_anchor(element, id, &mut redirects);
        }
    });
    tree.visit_mut(&mut |element| {
        for property in &mut element.properties {
            let address = match property {
                Property::Address(address) => address.to_mut(),
                Property::Until(address) => address,
                _ => continue,
            };
            let chain = successors(redirects.get(address), |next| redirects.get(*next));
            if let Some(last) = chain.take(MAX_REDIRECTS).last() {
                address.clone_from(last);
            }
        }
    });
}
