//! Tables of contents, lists of figures, the sidebar, and the links to neighbouring pages.

use book::Node;

use super::xref;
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
    w.raw("<a");
    w.attribute("href", &address);
    if w.page == Some(node) {
        w.attribute("aria-current", "page");
    }
    w.raw(">");
    number_and_title(w, node);
    w.raw("</a>");
}

fn number_and_title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if let Some(label) = w.labels.label(node) {
        w.span("number", &format!("{label}."));
        w.raw(" ");
    }
    let outer = std::mem::replace(&mut w.in_link, true);
    w.raw("<span>");
    xref::short_title(w, node);
    w.raw("</span>");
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
    w.raw("<ol>");
    for node in nodes {
        w.mark(None);
        w.raw("<li>");
        entry(w, node);
        if expands(node, depth) {
            tree(w, subdivisions(w.book, Some(node)), depth + 1, expands);
        }
        w.raw("</li>");
    }
    w.raw("</ol>");
}

fn open_list(w: &mut Writer<'_>, tag: &str, class: &str, heading: &str) {
    w.mark(None);
    w.out.extend(["<", tag, " class=\"", class, "\">"]);
    let title = if tag == "details" { "summary" } else { "div" };
    w.out.extend(["<", title, " class=\"title\">"]);
    w.word(heading);
    w.close(title);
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
    open_list(w, "nav", "contents", "contents");
    let deepest = if node.is("book") && !elsewhere { 2 } else { 1 };
    let expands = |node: Node<'a>, depth| match node.division() {
        Some(Division::Part) => true,
        Some(Division::Section) => depth < deepest,
        _ => depth < deepest && !node.is("refentry"),
    };
    tree(w, children, 0, &expands);
    w.close("nav");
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
        open_list(w, "details", "contents", heading);
        tree(w, objects.iter().copied().filter(|node| node.is(name)).collect(), 0, &|_, _| false);
        w.close("details");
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
    w.raw("<nav class=\"ui-sidebar\"");
    w.attribute("aria-label", w.words.get("contents"));
    let address = front_page_address(w);
    w.raw("><a class=\"ui-book\"");
    w.attribute("href", &address);
    w.raw(">");
    book_title(w);
    w.raw("</a>");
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
    w.close("nav");
}

pub(crate) fn neighbours(w: &mut Writer<'_>) {
    let split = w.settings.split;
    let previous = w.page.map(|page| split.previous(w.book, page));
    let next = split.next(w.book, w.page);
    if previous.is_some() || next.is_some() {
        w.mark(None);
        w.raw("<nav class=\"ui-neighbours\">");
        previous.into_iter().for_each(|page| neighbour(w, "prev", "previous", page));
        next.into_iter().for_each(|page| neighbour(w, "next", "next", Some(page)));
        w.close("nav");
    }
}

fn neighbour<'a>(w: &mut Writer<'a>, relation: &str, word: &str, page: PageStart<'a>) {
    let address = match page {
        Some(page) => w.address(page),
        None => front_page_address(w),
    };
    w.raw("<a");
    w.attribute("rel", relation);
    w.attribute("href", &address);
    w.raw("><small>");
    w.word(word);
    w.raw("</small> ");
    match page {
        Some(page) => number_and_title(w, page),
        None => book_title(w),
    }
    w.raw("</a>");
}
