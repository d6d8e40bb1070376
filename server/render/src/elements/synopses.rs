//! Synopses of commands, functions, classes and grammars, whose punctuation is generated.

use book::Node;

use super::{has_value, links, token};
use crate::model::Kind;
use crate::writer::Writer;

/// A prototype with more parameters than this has one on each line.
const PARAMETERS_ON_A_LINE: usize = 3;

pub(crate) fn command<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Synopsis, node);
    if node.is("synopfragment") {
        fragment_number(w, node);
    }
    for (index, part) in w.parts(node).into_iter().enumerate() {
        let separator =
            if part.is("command") { "\n" } else { node.attribute("sepchar").unwrap_or(" ") };
        match separator {
            _ if index == 0 => {}
            "\n" => w.line_break(),
            _ => w.text(separator),
        }
        w.node(part);
    }
    w.close();
}

fn fragment_number<'a>(w: &mut Writer<'a>, fragment: Node<'a>) {
    let number = w.labels.ordinal(fragment);
    w.generated(Kind::Callout, "callout-number", &number.to_string());
    w.text(" ");
}

pub(crate) fn fragment_reference<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    if let Some(fragment) = node.attribute("linkend").and_then(|id| w.book.element_by_id(id)) {
        links::to(w, fragment, |w| fragment_number(w, fragment));
    }
    w.inline(Kind::Variable, node);
}

/// An `arg`, or a `group` of alternatives.
pub(crate) fn argument<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let is_alternative = node.attribute("choice").is_none()
        && node.parent().is_some_and(|parent| parent.is("group"));
    let (open, close) = match token(node, "choice").as_str() {
        _ if is_alternative => ("", ""),
        "plain" => ("", ""),
        "req" | "reqmult" => ("{", "}"),
        _ => ("[", "]"),
    };
    w.open(Kind::Span, node);
    w.text(open);
    if node.is("group") {
        w.separated(node, " | ")
    } else {
        trimmed_children(w, node)
    }
    w.text(if has_value(node, "rep", "repeat") { "..." } else { "" });
    w.text(close);
    w.close();
}

/// Without the white space that only lays the source out, which would part brackets from words.
fn trimmed_children<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let mut children = node.children().enumerate().peekable();
    while let Some((index, child)) = children.next() {
        if child.is_text() && !child.is_placeholder() && w.listing.is_none() {
            let text = if index == 0 { child.text().trim_ascii_start() } else { child.text() };
            w.text(if children.peek().is_none() { text.trim_ascii_end() } else { text });
        } else {
            w.node(child);
        }
    }
}

fn is_cpp(node: Node<'_>) -> bool {
    let language = node.attribute("language").or_else(|| node.parent()?.attribute("language"));
    matches!(language.unwrap_or_default().to_ascii_lowercase().as_str(), "cpp" | "c++" | "cxx")
}

/// Writes `head(parameters) tail;`.
fn signature<'a>(w: &mut Writer<'a>, node: Node<'a>, is_head: impl Fn(usize, Node<'a>) -> bool) {
    let parts = w.parts(node);
    let head = parts.iter().enumerate().take_while(|&(index, &part)| is_head(index, part)).count();
    let (tail, parameters): (Vec<_>, Vec<_>) =
        parts[head..].iter().partition(|part| part.is("modifier") || part.is("exceptionname"));
    w.open_block(Kind::Synopsis, node);
    w.joined(parts[..head].iter().copied(), " ");
    let is_long = parameters.len() > PARAMETERS_ON_A_LINE;
    w.text("(");
    for (index, parameter) in parameters.into_iter().enumerate() {
        w.text(if index == 0 { "" } else { "," });
        if is_long {
            w.line_break();
        } else if index > 0 {
            w.text(" ");
        }
        w.node(parameter);
    }
    w.text(")");
    let (exceptions, modifiers): (Vec<_>, Vec<_>) =
        tail.into_iter().partition(|part: &Node<'_>| part.is("exceptionname"));
    for modifier in modifiers {
        w.text(" ");
        w.node(modifier);
    }
    if !exceptions.is_empty() {
        let (before, after) = if is_cpp(node) { (" throw(", ")") } else { (" throws ", "") };
        w.text(before);
        w.joined(exceptions, ", ");
        w.text(after);
    }
    w.text(";");
    w.close();
}

pub(crate) fn prototype<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let name = w.parts(node).iter().position(|part| !part.is("modifier")).unwrap_or(0);
    signature(w, node, |index, _| index <= name);
}

pub(crate) fn method<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let name = w.parts(node).iter().position(|part| part.is("methodname"));
    signature(w, node, |index, part| name.map_or(part.is("modifier"), |name| index <= name));
}

/// The children with spaces between them, and `=` before a value.
fn words<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    for (index, part) in w.parts(node).into_iter().enumerate() {
        w.text(if index == 0 {
            ""
        } else if part.is("initializer") || part.is("enumvalue") {
            " = "
        } else {
            " "
        });
        w.node(part);
    }
}

pub(crate) fn declaration<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open_block(Kind::Synopsis, node);
    w.text(if node.is("typedefsynopsis") { "typedef " } else { "" });
    words(w, node);
    w.text(if node.is("fieldsynopsis") || node.is("typedefsynopsis") { ";" } else { "" });
    w.close();
}

pub(crate) fn parameter<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let (open, close) = if has_value(node, "choice", "opt") { ("[", "]") } else { ("", "") };
    w.open(Kind::Span, node);
    w.text(open);
    words(w, node);
    w.text(if has_value(node, "rep", "repeat") { "..." } else { "" });
    w.text(close);
    w.close();
}

pub(crate) fn keyword<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    w.open(Kind::Span, node);
    // Only C spells out an empty list of parameters.
    let is_implied = || {
        node.parent().and_then(|method| method.child("methodname")).is_some_and(|name| name < node)
    };
    w.text(match node.name() {
        "void" if is_implied() => "",
        "void" => "void",
        _ => "...",
    });
    w.children(node);
    w.close();
}

/// A class, an enumeration or a union, with its members in braces.
pub(crate) fn compound<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let is_head = |part: &Node<'_>| {
        matches!(
            part.name(),
            "ooclass"
                | "oointerface"
                | "ooexception"
                | "modifier"
                | "enumname"
                | "unionname"
                | "template"
        )
    };
    let (mut head, members): (Vec<_>, Vec<_>) = w.parts(node).into_iter().partition(is_head);
    w.open_block(Kind::Synopses, node);
    let is_cpp = is_cpp(node);
    let own_kind = if has_value(node, "class", "interface") && !is_cpp {
        "interface"
    } else {
        node.name().trim_end_matches("synopsis")
    };
    let inner = head
        .first()
        .filter(|first| first.name().starts_with("oo"))
        .into_iter()
        .flat_map(|first| first.elements());
    for modifier in head.iter().copied().chain(inner).filter(|part| part.is("modifier")) {
        w.early(modifier);
        w.text(" ");
    }
    head.retain(|part| !part.is("modifier"));
    w.generated(Kind::Token, "hl-keyword", own_kind);
    for (index, &part) in head.iter().enumerate() {
        let repeats = index > 1 && head[index - 1].name() == part.name();
        w.text(match part.name() {
            _ if index == 0 => " ",
            _ if is_cpp && index == 1 => " : ",
            _ if repeats || is_cpp => ", ",
            "ooclass" => " extends ",
            "oointerface" => " implements ",
            "ooexception" => " throws ",
            _ => " ",
        });
        w.node(part);
    }
    w.text(" {");
    w.within(Kind::Indented, "members", |w| w.joined(members, " "));
    w.text(if is_cpp { "};" } else { "}" });
    w.close();
}

pub(crate) fn production<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let original = match node.attribute("linkend") {
        Some(id) if node.is("productionrecap") => w.book.element_by_id(id),
        _ => None,
    };
    let rule = |w: &mut Writer<'a>, node: Node<'a>| {
        for (index, part) in w.parts(node).into_iter().enumerate() {
            w.text(if index == 1 {
                " ::= "
            } else if part.is("rhs") {
                " | "
            } else {
                " "
            });
            w.node(part);
        }
    };
    w.open_block(Kind::Synopsis, node);
    match original {
        Some(original) => w.copying(|w| rule(w, original)),
        None => rule(w, node),
    }
    w.close();
}

/// A `nonterminal` or a `constraint`, which takes its text from its definition if it has none.
pub(crate) fn nonterminal<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let id = node.attribute("linkend").or_else(|| node.attribute("def")?.strip_prefix('#'));
    let Some(target) = id.and_then(|id| w.book.element_by_id(id)) else {
        return w.inline(Kind::Span, node);
    };
    links::to(w, target, |w| {
        w.open(Kind::Span, node);
        match target.child("lhs").or(target.title()) {
            Some(name) if w.parts(node).is_empty() => w.copy(name),
            _ => w.children(node),
        }
        w.close();
    });
}

/// A type, or a union or an intersection of those inside it.
pub(crate) fn type_name<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    let connector = match node.attribute("class") {
        Some("union") => "|",
        Some("intersection") => "&",
        _ => return w.inline(Kind::Code, node),
    };
    w.open(Kind::Span, node);
    for (index, member) in w.parts(node).into_iter().enumerate() {
        w.text(if index == 0 { "" } else { connector });
        w.node(member);
    }
    w.close();
}
