//! White space: collapsing that of the page, and indenting the result.

use super::model;
use crate::tree::{Element, Node};

/// Stands for HTML's `br` until its paragraph is finished.
pub(super) const LINE_BREAK: &str = "br";
const INDENT: &str = "  ";
const SPACE: [char; 5] = [' ', '\t', '\n', '\r', '\x0C'];

/// Whether a run of text goes on inside an element.
fn is_phrase(element: &Element) -> bool {
    !element.children.is_empty() && !model::holds_only_elements(&element.name)
}

/// Collapses white space as a browser does, but keeps the author's line ends.
pub(super) fn collapse(inlines: &mut Vec<Node>) {
    collapse_after(inlines, &mut true);
    trim_end(inlines);
}

fn collapse_after(inlines: &mut Vec<Node>, follows_space: &mut bool) {
    for node in inlines.iter_mut() {
        match node {
            Node::Text(text) => *text = collapsed(text, follows_space),
            Node::Element(element) if element.name == LINE_BREAK => *follows_space = true,
            Node::Element(element) if element.name == "anchor" => {}
            // Spaces in code may be what it shows.
            Node::Element(element) if element.name == "literal" => *follows_space = false,
            Node::Element(element) if is_phrase(element) => {
                collapse_after(&mut element.children, follows_space);
            }
            Node::Element(_) => *follows_space = false,
            Node::Comment(_) | Node::Instruction(_) => {}
        }
    }
    inlines.retain(|node| !matches!(node, Node::Text(text) if text.is_empty()));
}

fn collapsed(text: &str, follows_space: &mut bool) -> String {
    let mut out = String::new();
    for c in text.chars() {
        let is_space = SPACE.contains(&c);
        if c == '\n' && out.ends_with(' ') {
            out.pop();
            out.push(c);
        } else if !is_space || !*follows_space {
            out.push(if is_space && c != '\n' { ' ' } else { c });
        }
        *follows_space = is_space;
    }
    out
}

fn trim_end(inlines: &mut Vec<Node>) {
    inlines.pop_if(|last| !last.is_content() && matches!(last, Node::Text(_)));
    match inlines.last_mut() {
        Some(Node::Text(text)) => text.truncate(text.trim_end_matches(SPACE).len()),
        Some(Node::Element(element)) if is_phrase(element) && element.name != "literal" => {
            trim_end(&mut element.children);
        }
        _ => {}
    }
}

pub(super) fn has_line_break(inlines: &[Node]) -> bool {
    let has_one = |it: &Element| it.name == LINE_BREAK || has_line_break(&it.children);
    inlines.iter().filter_map(Node::element).any(has_one)
}

/// Puts `replacement` for each line break.
pub(super) fn replace_line_breaks(inlines: &mut [Node], replacement: &str) {
    for node in inlines {
        match node {
            Node::Element(element) if element.name == LINE_BREAK => *node = replacement.into(),
            Node::Element(element) => replace_line_breaks(&mut element.children, replacement),
            _ => {}
        }
    }
}

/// Puts `replacement` for each line end in a run of text.
pub(super) fn replace_line_ends(inlines: &mut [Node], replacement: &str) {
    for node in inlines {
        match node {
            Node::Text(text) => *text = text.replace('\n', replacement),
            Node::Element(element) if !is_verbatim(element) => {
                replace_line_ends(&mut element.children, replacement);
            }
            _ => {}
        }
    }
}

fn is_verbatim(element: &Element) -> bool {
    matches!(element.name.as_str(), "programlisting" | "literallayout")
}

/// Gives each block a line of its own.
pub(super) fn indent(element: &mut Element, depth: usize) {
    let line_at = |depth: usize| format!("\n{}", INDENT.repeat(depth));
    let is_block = |child: &Node| model::fits("listitem", child.name()) && child.name() != "anchor";
    let holds_blocks = model::holds_only_elements(&element.name)
        || (element.name == "entry" && element.children.iter().any(is_block));
    if !holds_blocks {
        if !is_verbatim(element) {
            replace_line_ends(&mut element.children, &line_at(depth + 1));
        }
        return;
    }
    for mut child in std::mem::take(&mut element.children) {
        if let Node::Element(child) = &mut child {
            indent(child, depth + 1);
        }
        element.children.extend([Node::Text(line_at(depth + 1)), child]);
    }
    if !element.children.is_empty() {
        element.children.push(Node::Text(line_at(depth)));
    }
}
