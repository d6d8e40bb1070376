//! The names that links use for elements.

use book::Node;

use crate::numbers::{Labels, children_of};

/// Splits "figure12" into its name and its number.
fn name_and_number(step: &str) -> Option<(&str, usize)> {
    let name = step.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((name, step[name.len()..].parse().ok()?))
}

impl<'a> Labels<'a> {
    /// An element's id, or else a name that says where it stands. That starts with a digit, as no
    /// valid id does.
    pub fn anchor(&mut self, node: Node<'a>) -> String {
        if let Some(id) = node.id() {
            return id.to_owned();
        }
        // A figure or a footnote goes by its number, which a new paragraph before it leaves alone.
        let is_grouped = || node.parent().is_some_and(|parent| parent.is("formalgroup"));
        match self.running_number(node) {
            Some((scope, number)) if !is_grouped() => {
                format!("{}/{}{number}", self.path(scope), node.name())
            }
            _ => self.path(Some(node)),
        }
    }

    /// "0", then for each division its position among its siblings, and for anything else its name
    /// and ordinal.
    fn path(&mut self, node: Option<Node<'a>>) -> String {
        let Some(node) = node else { return "0".to_owned() };
        if let Some(path) = self.paths.get(&node) {
            return path.clone();
        }
        let parent = node.parent();
        let outer = self.path(parent);
        if node.division().is_none() {
            return format!("{outer}.{}{}", node.name(), self.ordinal(node));
        }
        let siblings =
            children_of(self.book, parent).filter(|sibling| sibling.division().is_some());
        self.paths.extend(
            siblings.zip(1..).map(|(sibling, position)| (sibling, format!("{outer}.{position}"))),
        );
        self.paths.get(&node).cloned().unwrap_or(outer)
    }

    /// The element that has an anchor.
    pub fn resolve(&mut self, anchor: &str) -> Option<Node<'a>> {
        let book = self.book;
        book.element_by_id(anchor).or_else(|| {
            let (path, object) =
                anchor.strip_prefix('0')?.split_once('/').unwrap_or((&anchor[1..], ""));
            let scope = path.split('.').skip(1).try_fold(None, |parent, step| {
                let (name, number) = name_and_number(step)?;
                let fits = |child: &Node<'_>| {
                    if name.is_empty() { child.division().is_some() } else { child.is(name) }
                };
                children_of(book, parent).filter(fits).nth(number.checked_sub(1)?).map(Some)
            })?;
            let scope = scope.or(book.root())?;
            let Some((name, _)) = name_and_number(object) else { return Some(scope) };
            scope
                .descendants()
                .filter(|node| node.is(name))
                .find(|&node| self.anchor(node) == anchor)
        })
    }
}
