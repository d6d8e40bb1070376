//! Tables of contents, lists of figures, the sidebar, and the links to neighbouring pages.

use book::Node;

use super::xref;
use crate::model::{Direction, Kind, Medium, Property};
use crate::structure::{self, PageStart, subdivisions};
use crate::writer::Writer;
use vocabulary::Division;

/// Each kind of formal object, and the key of its list's heading.
const LISTS: [(&str, &str); 5] = [
    ("figure", "figures"),
    ("table", "tables"),
    ("example", "examples"),
    ("equation", "equations"),
    ("procedure", "procedures"),
];

/// A link that shows a division's or a formal object's number and title.
pub(crate) fn entry<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let address = w.address(node);
    w.begin(Kind::Link, "");
    w.set(Property::Address(address.into()));
    if w.page == Some(node) {
        w.attribute("aria-current", "page");
    }
    number_and_title(w, node);
    w.close();
}

fn number_and_title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if let Some(label) = w.labels.label(node) {
        w.generated(Kind::Number, "number", &format!("{label}."));
        w.text(" ");
    }
    let outer = std::mem::replace(&mut w.in_link, true);
    w.begin(Kind::Span, "");
    xref::short_title(w, node);
    w.close();
    w.in_link = outer;
}

/// Nested lists of divisions, going into those that `expands` chooses at each depth.
fn tree<'a>(
    w: &mut Writer<'a>,
    nodes: Vec<Node<'a>>,
    depth: usize,
    expands: &dyn Fn(Node<'a>, usize) -> bool,
) {
    if nodes.is_empty() {
        return;
    }
    w.begin(Kind::Outline, "");
    for node in nodes {
        w.mark(None);
        w.begin(Kind::Item, "");
        entry(w, node);
        if expands(node, depth) {
            tree(w, subdivisions(w.book, Some(node)), depth + 1, expands);
        }
        w.close();
    }
    w.close();
}

fn open_list(w: &mut Writer<'_>, kind: Kind, heading: &str) {
    w.mark(None);
    w.begin(kind, "contents");
    let title = if kind == Kind::Folded { Kind::Summary } else { Kind::Title };
    w.within(title, "title", |w| w.word(heading));
}

/// Gives the page's direction to one of its outermost elements.
pub(crate) fn page_direction(w: &mut Writer<'_>) {
    if w.direction == Direction::RightToLeft {
        w.set(Property::Direction(w.direction));
    }
}

/// The contents at the head of a document, or of a division whose subdivisions are on other pages.
pub(crate) fn table<'a>(w: &mut Writer<'a>, node: Node<'a>, division: Division) {
    let children = subdivisions(w.book, Some(node));
    let elsewhere = children.iter().any(|&child| w.settings.split.starts_page(child));
    if children.is_empty()
        || !(elsewhere || matches!(division, Division::Document | Division::Part))
    {
        return;
    }
    open_list(w, Kind::Contents, "contents");
    let deepest = match node.name() {
        "set" if w.medium != Medium::Browser => 0,
        "book" if !elsewhere => 2,
        _ => 1,
    };
    let expands = |node: Node<'a>, depth| match node.division() {
        Some(Division::Part) => true,
        Some(Division::Section) => depth < deepest,
        _ => depth < deepest && !node.is("refentry"),
    };
    tree(w, children, 0, &expands);
    w.close();
    // A live page must not cost a walk through a book that it shows only a part of.
    if node.is("book") && !(elsewhere && w.settings.live) {
        formal_lists(w, node);
    }
}

fn formal_lists<'a>(w: &mut Writer<'a>, book: Node<'a>) {
    let objects: Vec<_> =
        labels::running_objects(book).filter(|node| node.title().is_some()).collect();
    for (name, heading) in
        LISTS.into_iter().filter(|(name, _)| objects.iter().any(|node| node.is(name)))
    {
        open_list(w, Kind::Folded, heading);
        tree(w, objects.iter().copied().filter(|node| node.is(name)).collect(), 0, &|_, _| false);
        w.close();
    }
}

fn front_page_address(w: &mut Writer<'_>) -> String {
    match w.files.and_then(|files| files.get(&None)) {
        Some(file) => crate::html::path_to_address(file),
        None => structure::document(w.book)
            .filter(|&node| node.division().is_some())
            .map_or("#".to_owned(), |node| w.address(node)),
    }
}

fn book_title(w: &mut Writer<'_>) {
    match structure::document(w.book).filter(|node| node.title().is_some()) {
        Some(document) => number_and_title(w, document),
        None => w.word("home"),
    }
}

/// The whole book's outline, open along the way to this page and within it.
pub(crate) fn sidebar(w: &mut Writer<'_>) {
    let top = subdivisions(w.book, None);
    if top.is_empty() {
        return;
    }
    w.mark(None);
    w.begin(Kind::Contents, "ui-sidebar");
    page_direction(w);
    w.attribute("aria-label", w.words.get("contents"));
    let address = front_page_address(w);
    w.begin(Kind::Link, "ui-book");
    w.set(Property::Address(address.into()));
    book_title(w);
    w.close();
    let page = w.page;
    let split = w.settings.split;
    tree(w, top, 0, &|node, depth| match page {
        Some(page) => {
            node.contains(page)
                || (page.contains(node)
                    && node.depth() < page.depth() + 2
                    && !split.starts_page(node))
        }
        None => {
            !split.starts_page(node)
                && (depth == 0 || node.parent().is_some_and(|parent| parent.is("part")))
        }
    });
    w.close();
}

pub(crate) fn neighbours(w: &mut Writer<'_>) {
    let split = w.settings.split;
    let previous = w.page.map(|page| split.previous(w.book, page));
    let next = split.next(w.book, w.page);
    if previous.is_some() || next.is_some() {
        w.mark(None);
        w.begin(Kind::Contents, "ui-neighbours");
        previous.into_iter().for_each(|page| neighbour(w, "prev", "previous", page));
        next.into_iter().for_each(|page| neighbour(w, "next", "next", Some(page)));
        w.close();
    }
}

fn neighbour<'a>(w: &mut Writer<'a>, relation: &'static str, word: &str, page: PageStart<'a>) {
    let address = match page {
        Some(page) => w.address(page),
        None => front_page_address(w),
    };
    w.begin(Kind::Link, "");
    w.attribute("rel", relation);
    w.set(Property::Address(address.into()));
    w.within(Kind::Small, "", |w| w.word(word));
    w.text(" ");
    match page {
        Some(page) => number_and_title(w, page),
        None => book_title(w),
    }
    w.close();
}
