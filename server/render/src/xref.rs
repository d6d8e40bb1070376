//! The text of a cross-reference, as DocBook XSL words it.

use book::{Dialect, Node};

use crate::elements::{bibliography, callouts, metadata, qanda};
use crate::structure::Division;
use crate::words::Words;
use crate::writer::Writer;

/// The key under which the words have an element's name and patterns.
pub(crate) fn kind(node: Node<'_>) -> &str {
    match node.name() {
        "chapt" => "chapter",
        "formalgroup" => crate::labels::first_member(node).map_or("", Node::name),
        _ if Division::of(node) == Some(Division::Section) => "section",
        name => name,
    }
}

/// Writes what `link` says of `target`, when it has no text of its own.
pub(crate) fn text<'a>(w: &mut Writer<'a>, link: Node<'a>, target: Node<'a>) {
    if let Some(term) = link.attribute("endterm").and_then(|id| w.book.element_by_id(id)) {
        return w.copy(term);
    }
    let style = link
        .attribute("xrefstyle")
        .or_else(|| link.attribute("role").filter(|role| role.contains(':')));
    let outer = std::mem::replace(&mut w.words, Words::at(target));
    let cites = matches!(target.name(), "biblioentry" | "bibliomixed")
        && target.attribute("xreflabel").is_none();
    let bracketed = cites && !link.parent().is_some_and(|parent| parent.is("citation"));
    w.raw(if bracketed { "[" } else { "" });
    w.copying(|w| describe(w, target, style.unwrap_or("").trim_start()));
    w.raw(if bracketed { "]" } else { "" });
    w.words = outer;
}

fn describe<'a>(w: &mut Writer<'a>, target: Node<'a>, style: &str) {
    if let Some(label) = target.attribute("xreflabel") {
        return w.text(label);
    }
    let first = |name: &str| target.descendants().find(|node| node.is(name));
    match target.name() {
        "title" | "subtitle" | "titleabbrev" if style.is_empty() || target.is("title") => {
            match target.ancestors().find(|outer| !outer.is_info()) {
                Some(owner) => describe(w, owner, style),
                None => w.children(target),
            }
        }
        "author" | "editor" | "othercredit" | "personname" | "person" => metadata::name(w, target),
        "authorgroup" => metadata::names(w, target),
        "biblioentry" | "bibliomixed" => bibliography::key(w, target),
        "glossentry" | "varlistentry" => {
            target.title().into_iter().for_each(|term| w.children(term))
        }
        "glossterm" | "firstterm" | "term" | "refname" | "primary" | "secondary" | "tertiary" => {
            w.children(target)
        }
        "cmdsynopsis" => first("command").into_iter().for_each(|command| w.node(command)),
        "funcsynopsis" => first("function").into_iter().for_each(|function| w.node(function)),
        "refnamediv" => first("refname").into_iter().for_each(|name| w.children(name)),
        "indexterm" => first("primary").into_iter().for_each(|term| w.children(term)),
        "co" | "area" | "areaset" => callouts::number(w, target),
        "qandaentry" | "question" | "answer" if style.is_empty() => qanda::reference(w, target),
        "refentry" => {
            title(w, target);
            target
                .child("refmeta")
                .and_then(|meta| meta.child("manvolnum"))
                .into_iter()
                .for_each(|n| w.node(n));
        }
        _ => match pattern(w, target, style) {
            Some(pattern) => fill(w, &pattern, target),
            None => match target.ancestors().find(|&outer| is_context(outer)) {
                Some(outer) => describe(w, outer, style),
                None => w.text(target.id().unwrap_or_default()),
            },
        },
    }
}

/// Whether a reference to something nameless inside this element takes its name.
fn is_context(node: Node<'_>) -> bool {
    match node.name() {
        "glossentry" | "varlistentry" => true,
        "listitem" => node.parent().is_some_and(|list| list.is("orderedlist")),
        "figure" | "table" => node.book().dialect() == Dialect::LinuxDoc,
        _ => Division::of(node).is_some(),
    }
}

/// `None` if the target has neither number nor title.
fn pattern<'a>(w: &mut Writer<'a>, target: Node<'a>, style: &str) -> Option<String> {
    if let Some(template) = style.strip_prefix("template:") {
        return Some(template.to_owned());
    }
    let (kind, words, numbered) = (kind(target), w.words, w.labels.label(target).is_some());
    let titled = target.title().is_some() || target.is("bridgehead") || !words.get(kind).is_empty();
    if let Some(selected) =
        style.strip_prefix("select:").and_then(|keywords| select(words, kind, keywords, numbered))
    {
        return (titled || numbered).then_some(selected);
    }
    Some(match kind {
        "listitem" if numbered => "%n".to_owned(),
        "step" if numbered => words.pattern(kind, "number"),
        "simplesect" | "refsection" | "refsect1" | "refsect2" | "refsect3" | "bridgehead" => {
            words.pattern(kind, "called")
        }
        "section" | "chapter" | "appendix" | "part" | "figure" | "table" | "example"
        | "equation" | "procedure" | "qandadiv"
            if numbered =>
        {
            words.pattern(kind, if target.title().is_some() { "xref" } else { "number" })
        }
        "procedure" | "equation" if target.title().is_none() => return None,
        _ if titled => "%t".to_owned(),
        _ => return None,
    })
}

/// The pattern for the keywords of `xrefstyle="select: ..."`. Those about pages mean nothing on a screen.
fn select(words: &Words, kind: &str, keywords: &str, numbered: bool) -> Option<String> {
    let has = |keyword: &str| keywords.split([' ', ',']).any(|word| word == keyword);
    let label = match () {
        () if has("labelname") => Some(words.get(kind).to_owned()),
        () if has("labelnumber") => numbered.then(|| "%n".to_owned()),
        () if has("label") => numbered.then(|| words.pattern(kind, "number")),
        () => None,
    };
    let title = if has("quotedtitle") { Some("%q") } else { has("title").then_some("%t") };
    match (label, title) {
        (Some(label), Some(title)) => Some(format!("{label}: {title}")),
        (label, title) => label.or(title.map(str::to_owned)),
    }
}

fn fill<'a>(w: &mut Writer<'a>, pattern: &str, target: Node<'a>) {
    let mut pieces = pattern.split('%');
    w.text(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.bytes().next() {
            Some(b'n') => {
                let label = w.labels.label(target);
                w.text(&label.unwrap_or_default());
            }
            Some(b't') if matches!(kind(target), "chapter" | "appendix" | "book" | "article") => {
                w.raw("<cite>");
                short_title(w, target);
                w.raw("</cite>");
            }
            Some(b't') => short_title(w, target),
            Some(b'q') => {
                let (open, close) = w.words.around("quote");
                w.text(open);
                short_title(w, target);
                w.text(close);
            }
            Some(b's') => beside_title(target, "subtitle")
                .into_iter()
                .for_each(|subtitle| w.children(subtitle)),
            Some(b'p' | b'o' | b'd') => {}
            _ => {
                w.raw("%");
                w.text(piece);
                continue;
            }
        }
        w.text(&piece[1..]);
    }
}

/// An element's `subtitle` or `titleabbrev`.
pub(crate) fn beside_title<'a>(node: Node<'a>, name: &str) -> Option<Node<'a>> {
    let mut early = node.elements().take(5);
    early.find_map(|child| {
        if child.is_info() { child.child(name) } else { child.is(name).then_some(child) }
    })
}

/// A copy of the abbreviated title, or else of the title.
pub(crate) fn short_title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match beside_title(node, "titleabbrev") {
        Some(short) => w.copy(short),
        None => title(w, node),
    }
}

/// A copy of the title, or the word that stands for it.
pub(crate) fn title<'a>(w: &mut Writer<'a>, node: Node<'a>) {
    match node.title() {
        Some(title) => w.copy(title),
        None if node.is("bridgehead") => w.copy(node),
        None if node.is("manpage") => w.text(node.attribute("title").unwrap_or_default()),
        None => w.word(if node.is("setindex") { "index" } else { kind(node) }),
    }
}
