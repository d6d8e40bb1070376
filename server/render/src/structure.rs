//! A book's divisions, and how they fall into pages.

use book::{Book, Dialect, Node, NodeKind};
use labels::children_of;
use vocabulary::Division;

/// Whether the contents list an element.
pub(crate) fn is_listed(node: Node<'_>) -> bool {
    node.division().is_some_and(|division| division != Division::Minor)
}

pub(crate) fn self_and_ancestors(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), |node| node.parent())
}

/// The element that the whole page stands for. LinuxDoc has a wrapper around it.
pub(crate) fn document(book: &Book) -> Option<Node<'_>> {
    let root = book.root()?;
    if root.is("linuxdoc") { root.elements().next() } else { Some(root) }
}

/// The items of an element's metadata, with those that are in wrappers such as `authorgroup`.
pub(crate) fn metadata_fields(owner: Node<'_>) -> Vec<Node<'_>> {
    let is_wrapper = |node: Node<'_>| {
        node.is_info() || matches!(node.name(), "authorgroup" | "keywordset" | "publisher")
    };
    let head = owner.elements().take_while(|child| child.division().is_none());
    let mut pending: Vec<_> = head.filter(|child| child.is_info()).collect();
    let mut fields = Vec::new();
    while let Some(wrapper) = pending.pop() {
        let (wrappers, items): (Vec<_>, Vec<_>) = wrapper.elements().partition(|&n| is_wrapper(n));
        pending.extend(wrappers);
        fields.extend(items);
    }
    fields.sort_unstable();
    fields
}

/// The divisions that the contents list directly under this one, or at their top.
pub(crate) fn subdivisions<'a>(book: &'a Book, parent: Option<Node<'a>>) -> Vec<Node<'a>> {
    let alone = || book.top_level().filter(|node| node.is_element()).count() == 1;
    let mut found = Vec::new();
    let parent = if parent.is_none() && alone() { document(book) } else { parent };
    for child in children_of(book, parent) {
        match child.division() {
            Some(Division::Minor) if child.is("partintro") => {
                found.extend(subdivisions(book, Some(child)))
            }
            Some(Division::Minor) | None => {}
            Some(_) => found.push(child),
        }
    }
    found
}

/// A pseudo-attribute of a `<?dbhtml?>` instruction among an element's first children.
pub(crate) fn dbhtml<'a>(node: Node<'a>, name: &str) -> Option<&'a str> {
    let early = node.children().take_while(|child| child.division().is_none());
    early.filter(|child| child.kind() == NodeKind::Instruction).find_map(|instruction| {
        let (_, after) = instruction.text().strip_prefix("dbhtml")?.split_once(name)?;
        let value = after.trim_start().strip_prefix('=')?.trim_start();
        let quote = value.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        value[1..].split(quote).next()
    })
}

/// A page: the division that it starts with, or `None` for the front page.
pub type PageStart<'a> = Option<Node<'a>>;

/// Which divisions get a page of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    Never,
    /// Chapters, their like, and top-level sections.
    Chunks,
    /// The subdivisions of whatever has more bytes of source than this.
    Above(usize),
}

impl Split {
    pub(crate) fn starts_page(self, node: Node<'_>) -> bool {
        if self == Split::Never || !is_listed(node) {
            return false;
        }
        let Some(parent) = node.parent() else { return false };
        match self {
            _ if node.book().dialect() == Dialect::LinuxDoc && parent.is("linuxdoc") => false,
            Split::Above(bytes) => parent.extent() > bytes,
            _ => {
                let nested = parent.division() == Some(Division::Section) && !node.is("refentry");
                !nested || dbhtml(node, "filename").is_some()
            }
        }
    }

    /// The page that shows a node.
    pub fn page_of(self, node: Node<'_>) -> PageStart<'_> {
        self_and_ancestors(node).find(|&node| self.starts_page(node))
    }

    /// The pages directly under a page.
    fn subpages<'a>(self, book: &'a Book, page: PageStart<'a>) -> Vec<Node<'a>> {
        let own = |child| {
            if self.starts_page(child) { vec![child] } else { self.subpages(book, Some(child)) }
        };
        subdivisions(book, page).into_iter().flat_map(own).collect()
    }

    fn parent_page(self, page: Node<'_>) -> PageStart<'_> {
        self.page_of(page.parent()?)
    }

    pub(crate) fn next<'a>(self, book: &'a Book, page: PageStart<'a>) -> Option<Node<'a>> {
        let following = |page: Node<'a>| {
            self.subpages(book, self.parent_page(page)).into_iter().find(|n| *n > page)
        };
        let mut outwards = std::iter::successors(page, |&page| self.parent_page(page));
        self.subpages(book, page).first().copied().or_else(|| outwards.find_map(following))
    }

    pub(crate) fn previous<'a>(self, book: &'a Book, page: Node<'a>) -> PageStart<'a> {
        let parent = self.parent_page(page);
        let before = self.subpages(book, parent).into_iter().rfind(|sibling| *sibling < page);
        std::iter::successors(before, |&page| self.subpages(book, Some(page)).pop())
            .last()
            .or(parent)
    }
}
