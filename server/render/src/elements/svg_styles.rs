//! The rules in an SVG drawing's `style` elements. Copied as they are, they would style the whole
//! page, so they are matched here and end up on the elements themselves.

use book::Node;

use crate::html::has_word;

/// Far more than a drawing program writes. It bounds the work for each element.
const MAX_RULES: usize = 2000;

#[derive(Default)]
pub(super) struct StyleSheet {
    /// The weakest first.
    rules: Vec<Rule>,
}

struct Rule {
    /// The compound selectors, such as `rect.box`, the outermost first.
    path: Vec<String>,
    declarations: String,
}

/// The parts of a compound selector: `rect`, `.box` and `#a`.
fn simple_selectors(compound: &str) -> impl Iterator<Item = &str> {
    let mut rest = compound;
    std::iter::from_fn(move || {
        let first = rest.chars().next()?.len_utf8();
        let end = rest[first..].find(['.', '#']).map_or(rest.len(), |at| at + first);
        let (simple, later) = rest.split_at(end);
        rest = later;
        Some(simple)
    })
}

fn is_match(compound: &str, node: Node<'_>) -> bool {
    simple_selectors(compound).all(|simple| match simple.split_at_checked(1) {
        Some((".", class)) => has_word(node.attribute("class").unwrap_or_default(), class),
        Some(("#", id)) => node.attribute("id").or(node.id()) == Some(id),
        _ => simple == "*" || simple == node.name(),
    })
}

impl Rule {
    fn specificity(&self) -> [usize; 3] {
        let count = |is_counted: fn(&str) -> bool| {
            let all = self.path.iter().flat_map(|compound| simple_selectors(compound));
            all.filter(|simple| is_counted(simple)).count()
        };
        [
            count(|simple| simple.starts_with('#')),
            count(|simple| simple.starts_with('.')),
            count(|simple| simple.starts_with(char::is_alphabetic)),
        ]
    }

    fn applies_to(&self, node: Node<'_>) -> bool {
        let Some((own, outer)) = self.path.split_last() else { return false };
        let mut ancestors = node.ancestors();
        let is_around = |compound: &String| ancestors.any(|outer| is_match(compound, outer));
        is_match(own, node) && outer.iter().rev().all(is_around)
    }
}

fn without_comments(css: &str) -> String {
    let mut pieces = css.split("/*");
    let first = pieces.next();
    let later = pieces.map(|piece| piece.split_once("*/").map_or("", |(_, after)| after));
    first.into_iter().chain(later).collect()
}

/// The selectors and the content of each outermost block.
fn blocks(css: &str) -> Vec<(&str, &str)> {
    let mut blocks = Vec::new();
    let mut depth = 0_usize;
    let mut start = 0;
    for (at, mark) in css.match_indices(['{', '}', ';']) {
        depth = (depth + usize::from(mark == "{")).saturating_sub(usize::from(mark == "}"));
        if depth == 0 {
            blocks.extend(css[start..at].split_once('{'));
            start = at + 1;
        }
    }
    blocks
}

impl StyleSheet {
    pub fn of(drawing: Node<'_>) -> StyleSheet {
        let sheets = drawing.descendants().filter(|node| node.name() == "style");
        let css = without_comments(&sheets.map(Node::text_content).collect::<String>());
        let mut rules = Vec::new();
        for (selectors, declarations) in blocks(&css) {
            rules.extend(selectors.split(',').map(|selector| Rule {
                // A child is taken for any descendant.
                path: selector.replace('>', " ").split_whitespace().map(str::to_owned).collect(),
                declarations: declarations.to_owned(),
            }));
            rules.truncate(MAX_RULES);
        }
        rules.sort_by_cached_key(Rule::specificity);
        StyleSheet { rules }
    }

    /// The declarations for an element, the weakest first.
    pub fn matching<'s>(&'s self, node: Node<'s>) -> impl Iterator<Item = &'s str> {
        let rules = self.rules.iter().filter(move |rule| rule.applies_to(node));
        rules.map(|rule| rule.declarations.as_str())
    }
}
