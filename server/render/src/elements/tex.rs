//! Formulas that are written in TeX.

use book::Node;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use super::{foreign, token};
use crate::model::Kind;
use crate::writer::Writer;

/// It bounds how deep a formula can nest.
const MAX_TEX_BYTES: usize = 4096;

const DELIMITERS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), ("\\[", "\\]"), ("\\(", "\\)")];

fn without_delimiters(text: &str) -> Option<&str> {
    let strip = |(open, close)| text.trim().strip_prefix(open)?.strip_suffix(close);
    DELIMITERS.into_iter().find_map(strip)
}

pub(crate) fn is_tex(node: Node<'_>) -> bool {
    let is_named = matches!(token(node, "role").as_str(), "tex" | "latex" | "texmath");
    is_named || (!node.is("textobject") && without_delimiters(&node.text_content()).is_some())
}

fn to_mathml(tex: &str, display: MathDisplay) -> Option<String> {
    if tex.len() > MAX_TEX_BYTES {
        return None;
    }
    let converter = LatexToMathML::new(MathCoreConfig::default()).ok()?;
    converter.convert_with_local_state(tex, display).ok().map(|result| result.mathml)
}

/// MathML, or the TeX itself on a terminal and if it cannot be read.
pub(crate) fn formula<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let text = node.text_content();
    let equation = node.ancestors().find(|outer| outer.name().ends_with("equation"));
    let is_displayed = equation.is_some_and(|equation| !equation.is("inlineequation"));
    let display = if is_displayed { MathDisplay::Block } else { MathDisplay::Inline };
    let mathml = match w.medium.is_terminal() {
        true => None,
        false => to_mathml(without_delimiters(&text).unwrap_or(&text), display),
    };
    match mathml.as_deref().and_then(|mathml| roxmltree::Document::parse(mathml).ok()) {
        Some(document) => {
            w.open(Kind::Span, node);
            foreign::generated_mathml(w, document.root_element());
            w.close();
        }
        None => w.inline(Kind::Code, node),
    }
}

pub(crate) fn phrase<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if is_tex(node) { formula(w, node) } else { w.inline(Kind::Italic, node) }
}

/// An `alt` shows only in an equation that has nothing else. Images read their own.
pub(crate) fn alternative<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let Some(equation) = node.parent().filter(|parent| parent.name().ends_with("equation")) else {
        return;
    };
    let is_alone = equation.elements().all(|child| child == node || child.is("title"));
    match is_alone {
        true if is_tex(node) => formula(w, node),
        true => w.inline(Kind::Span, node),
        false => {}
    }
}

/// The TeX that can stand in for a picture of a formula.
pub(crate) fn source_of(picture: Node<'_>) -> Option<Node<'_>> {
    let equation = picture.parent().filter(|parent| parent.name().ends_with("equation"));
    let mut candidates = picture.elements().chain(equation.and_then(|outer| outer.child("alt")));
    candidates.find(|&node| (node.is("textobject") || node.is("alt")) && is_tex(node))
}
