//! Words and phrases that get generated text, or whose attributes decide how they look.

use std::iter::successors;

use book::Node;
use vocabulary::Trait;

use super::token;
use crate::model::Kind;
use crate::writer::Writer;

pub(crate) fn emphasis<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let kind = match token(node, "role").as_str() {
        "bold" | "strong" => Kind::Strong,
        "underline" => Kind::Underline,
        "strikethrough" => Kind::Strike,
        _ => Kind::Emphasis,
    };
    w.inline(kind, node);
}

pub(crate) fn phrase<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.inline(Kind::Span, node);
    if w.listing.is_none() {
        w.text(node.separator_from_alternative());
    }
}

pub(crate) fn quote<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (open, close) =
        w.words.around(if w.quotes.is_multiple_of(2) { "quote" } else { "inner-quote" });
    w.open(Kind::Span, node);
    w.text(open);
    w.quotes += 1;
    w.children(node);
    w.quotes -= 1;
    w.text(close);
    w.close();
}

/// A product's name has a sign only if it names a class.
pub(crate) fn trademark<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.inline(Kind::Span, node);
    w.text(match token(node, "class").as_str() {
        "registered" => "®",
        "copyright" => "©",
        "service" => "℠",
        "" if node.is("productname") => "",
        _ => "™",
    });
}

pub(crate) fn key_combination<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let separator = match token(node, "action").as_str() {
        "seq" => " ",
        "click" | "double-click" | "press" => "-",
        _ => "+",
    };
    w.open(Kind::Input, node);
    w.separated(node, separator);
    w.close();
}

/// An empty key is named for its function.
pub(crate) fn key<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Key, node);
    if w.parts(node).is_empty() {
        let function =
            node.attribute("otherfunction").or(node.attribute("function")).unwrap_or_default();
        let name = match function {
            "control" => "Ctrl",
            "escape" => "Esc",
            "pageup" => "Page Up",
            "pagedown" => "Page Down",
            other => other,
        };
        w.text(&markup::wording::capitalized(name));
    }
    w.children(node);
    w.close();
}

pub(crate) fn menu_choice<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (shortcuts, path): (Vec<_>, Vec<_>) =
        w.parts(node).into_iter().partition(|part| part.is("shortcut"));
    w.open(Kind::Span, node);
    w.joined(path, "\u{A0}→ ");
    for shortcut in shortcuts {
        w.text(" (");
        w.node(shortcut);
        w.text(")");
    }
    w.close();
}

pub(crate) fn tag<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (before, after) = match token(node, "class").as_str() {
        "starttag" => ("<", ">"),
        "endtag" => ("</", ">"),
        "emptytag" => ("<", "/>"),
        "genentity" => ("&", ";"),
        "numcharref" => ("&#", ";"),
        "paramentity" => ("%", ";"),
        "pi" => ("<?", ">"),
        "xmlpi" => ("<?", "?>"),
        "comment" | "sgmlcomment" => ("<!--", "-->"),
        _ => ("", ""),
    };
    w.open(Kind::Code, node);
    w.text(before);
    w.children(node);
    w.text(after);
    w.close();
}

pub(crate) fn line_break<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if w.is_copying() {
        w.text(" ")
    } else {
        w.line_break()
    }
    w.children(node);
}

/// Whether a value comes straight after a signature or a call, and not in a sentence.
fn follows_signature(value: Node<'_>) -> bool {
    let shows = |node: &Node<'_>| {
        let is_blank = node.is_text() && markup::chars::is_blank(node.text());
        let is_element = node.is_element() && !node.has_trait(Trait::Unseen);
        is_element || (node.is_text() && !is_blank)
    };
    let before = successors(value.previous_sibling(), |node| node.previous_sibling()).find(shows);
    let after = successors(value.next_sibling(), |node| node.next_sibling()).find(shows);
    let ends_code = |node: Node<'_>| node.is_element() || node.text().trim_end().ends_with(')');
    let is_prose = |node: Node<'_>| node.is_text() && !node.text().trim_start().starts_with('(');
    before.is_some_and(ends_code) && !after.is_some_and(is_prose)
}

pub(crate) fn return_value<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if w.listing.is_none() && follows_signature(node) {
        w.generated(Kind::Span, "returns", "→\u{A0}");
    }
    w.inline(Kind::Code, node);
}

/// An element that a project has added. One that has a `name`, as a setting does, shows that too.
pub(crate) fn unknown<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_as(Kind::Span, "unknown", node);
    if let Some(name) = node.attribute("name") {
        w.generated(Kind::Keyword, "option", name);
        w.text(match w.parts(node).first() {
            Some(value) if value.is_text() => " = ",
            Some(_) => " ",
            None => "",
        });
    }
    w.children(node);
    w.close();
}
