//! Words and phrases that get generated text, or whose attributes decide how they look.

use book::Node;

use super::token;
use crate::writer::Writer;

pub(crate) fn emphasis<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let tag = match token(node, "role").as_str() {
        "bold" | "strong" => "strong",
        "underline" => "u",
        "strikethrough" => "s",
        _ => "em",
    };
    w.inline(tag, node);
}

pub(crate) fn quote<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (open, close) =
        w.words.around(if w.quotes.is_multiple_of(2) { "quote" } else { "inner-quote" });
    w.open("span", node);
    w.text(open);
    w.quotes += 1;
    w.children(node);
    w.quotes -= 1;
    w.text(close);
    w.close("span");
}

/// A product's name has a sign only if it names a class.
pub(crate) fn trademark<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.inline("span", node);
    w.raw(match token(node, "class").as_str() {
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
    w.open("kbd", node);
    w.separated(node, separator);
    w.close("kbd");
}

/// An empty key is named for its function.
pub(crate) fn key<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open("kbd", node);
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
    w.close("kbd");
}

pub(crate) fn menu_choice<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (shortcuts, path): (Vec<_>, Vec<_>) =
        w.parts(node).into_iter().partition(|part| part.is("shortcut"));
    w.open("span", node);
    w.joined(path, "\u{A0}→ ");
    for shortcut in shortcuts {
        w.raw(" (");
        w.node(shortcut);
        w.raw(")");
    }
    w.close("span");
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
    w.open("code", node);
    w.text(before);
    w.children(node);
    w.text(after);
    w.close("code");
}

pub(crate) fn line_break<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.raw(if w.is_copying() { " " } else { "<br>" });
    w.children(node);
}

/// An `alt` shows only in an equation that has nothing else. Images read their own.
pub(crate) fn alternative<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let is_alone =
        |parent: Node<'a>| parent.elements().all(|child| child == node || child.is("title"));
    if node.parent().is_some_and(|parent| parent.name().ends_with("equation") && is_alone(parent)) {
        w.inline("span", node);
    }
}
