//! The addresses of elements, and the promise that each leads somewhere.

use book::Node;
use rustc_hash::FxHashMap;

use crate::html;
use crate::structure::{Split, self_and_ancestors};
use crate::writer::Writer;

impl<'a> Writer<'a> {
    /// The address of an element, from this page.
    pub fn address(&mut self, target: Node<'a>) -> String {
        let anchor = self.labels.anchor(target);
        let Some(files) = self.files else { return ["#", &anchor].concat() };
        let page = self.settings.split.page_of(target);
        if page == self.page {
            return ["#", &anchor].concat();
        }
        match files.get(&page).map(|file| html::path_to_address(file)) {
            Some(file) if page == Some(target) => file,
            file => format!("{}#{anchor}", file.unwrap_or_default()),
        }
    }

    /// Gives the ids of elements that show nothing an anchor in the block around them, so that no
    /// link is dead.
    pub fn add_lacking_anchors(&mut self) {
        let lacking = self.lacking_anchors();
        let Some(page) = self.output.html() else { return };
        if lacking.is_empty() {
            return;
        }
        let starts: FxHashMap<_, _> =
            page.blocks.iter().filter_map(|block| Some((block.node?, block.start))).collect();
        let place = |node: Node<'a>| {
            let start = self_and_ancestors(node).find_map(|outer| starts.get(&outer));
            let inside = start.and_then(|&start| Some(start + page.text[start..].find('>')? + 1));
            Some((
                inside.unwrap_or(page.text.len()),
                format!("<span id=\"{}\"></span>", html::escape(node.id()?)),
            ))
        };
        let mut insertions: Vec<_> = lacking.into_iter().filter_map(place).collect();
        insertions.sort_by_key(|(at, _)| *at);
        page.insert_all(&insertions);
    }

    /// The elements of this page whose ids have not been written.
    pub fn lacking_anchors(&self) -> Vec<Node<'a>> {
        let split = self.settings.split;
        let mut lacking = match self.page {
            Some(page) => page.identified().collect(),
            None => self.book.top_level().flat_map(Node::identified).collect::<Vec<_>>(),
        };
        let mut elsewhere: Option<Node<'a>> = None;
        lacking.retain(|&node| {
            if self.anchored.contains(&node) || elsewhere.is_some_and(|page| page.contains(node)) {
                return false;
            }
            let outermost = || {
                self_and_ancestors(node)
                    .take_while(|&outer| Some(outer) != self.page)
                    .filter(|&outer| split.starts_page(outer))
                    .last()
            };
            elsewhere = (split != Split::Never).then(outermost).flatten();
            elsewhere.is_none()
        });
        lacking
    }
}
