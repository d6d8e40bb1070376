//! The text of a cross-reference, as DocBook XSL words it.

use book::{Dialect, Namespace, Node};
use vocabulary::Division;

use crate::numbers::{Labels, first_member};
use crate::words::Words;

/// An element's titles and metadata are among its first children.
const MAX_HEAD_ELEMENTS: usize = 5;

/// A part of a generated text. Each output format shows it in its own way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Words(String),
    /// The content of a title or term, repeated.
    Content(Node<'a>),
    /// An element, shown as it is anywhere else.
    Element(Node<'a>),
    /// The title of a work.
    Cited(Box<Piece<'a>>),
    Person(Node<'a>),
    People(Node<'a>),
    CalloutNumber(Node<'a>),
}

fn words_of(text: &str) -> Piece<'static> {
    Piece::Words(text.to_owned())
}

/// An element's `xlink:href`.
pub fn href(node: Node<'_>) -> Option<&str> {
    let is_href = |a: &book::Attribute<'_>| {
        a.name() == "xlink:href" || (a.namespace() == Namespace::XLink && a.local_name() == "href")
    };
    node.attributes().find(is_href).map(|attribute| attribute.value())
}

/// The id that an element links to.
pub fn target_id(node: Node<'_>) -> Option<&str> {
    if node.book().dialect() == Dialect::LinuxDoc {
        let is_reference = node.is("ref") || node.is("pageref");
        return if is_reference { node.attribute("id") } else { None };
    }
    node.attribute("linkend").or_else(|| {
        let fragment = href(node)?.strip_prefix('#')?;
        let pointed =
            fragment.strip_prefix("xpointer(id(").map(|rest| rest.trim_matches([')', '\'', '"']));
        Some(pointed.unwrap_or(fragment))
    })
}

/// The key under which the words have an element's name and patterns.
pub fn kind(node: Node<'_>) -> &str {
    match node.name() {
        "chapt" => "chapter",
        "formalgroup" => first_member(node).map_or("", Node::name),
        _ if node.division() == Some(Division::Section) => "section",
        name => name,
    }
}

impl<'a> Labels<'a> {
    /// What `link` says of `target` when it has no text of its own. It is in the target's language.
    pub fn reference(&mut self, link: Node<'a>, target: Node<'a>) -> Vec<Piece<'a>> {
        if let Some(name) =
            link.attribute("name").filter(|name| link.is("ref") && !name.trim().is_empty())
        {
            return vec![words_of(name)];
        } else if let Some(term) =
            link.attribute("endterm").and_then(|id| self.book.element_by_id(id))
        {
            return vec![Piece::Content(term)];
        }
        let style = link
            .attribute("xrefstyle")
            .or_else(|| link.attribute("role").filter(|role| role.contains(':')));
        let pieces = self.describe(target, style.unwrap_or("").trim_start(), Words::at(target));
        let cites = matches!(target.name(), "biblioentry" | "bibliomixed")
            && target.attribute("xreflabel").is_none();
        let is_in_citation = link.parent().is_some_and(|parent| parent.is("citation"));
        if cites && !is_in_citation {
            [vec![words_of("[")], pieces, vec![words_of("]")]].concat()
        } else {
            pieces
        }
    }

    fn describe(&mut self, target: Node<'a>, style: &str, words: &Words) -> Vec<Piece<'a>> {
        if let Some(label) = target.attribute("xreflabel") {
            return vec![words_of(label)];
        }
        let first = |name: &str| target.descendants().find(|node| node.is(name));
        let one = match target.name() {
            "title" | "subtitle" | "titleabbrev" if style.is_empty() || target.is("title") => {
                match target.ancestors().find(|outer| !outer.is_info()) {
                    Some(owner) => return self.describe(owner, style, words),
                    None => Some(Piece::Content(target)),
                }
            }
            "author" | "editor" | "othercredit" | "personname" | "person" => {
                Some(Piece::Person(target))
            }
            "authorgroup" => Some(Piece::People(target)),
            "biblioentry" | "bibliomixed" => Some(citation_key(target)),
            "glossentry" | "varlistentry" => target.title().map(Piece::Content),
            "glossterm" | "firstterm" | "term" | "refname" | "primary" | "secondary"
            | "tertiary" => Some(Piece::Content(target)),
            "cmdsynopsis" => first("command").map(Piece::Element),
            "funcsynopsis" => first("function").map(Piece::Element),
            "refnamediv" => first("refname").map(Piece::Content),
            "indexterm" => first("primary").map(Piece::Content),
            "co" | "area" | "areaset" => Some(Piece::CalloutNumber(target)),
            "qandaentry" | "question" | "answer" if style.is_empty() => {
                Some(self.question(target, words))
            }
            "refentry" => {
                let volume = target.child("refmeta").and_then(|meta| meta.child("manvolnum"));
                return [title(target, words)]
                    .into_iter()
                    .chain(volume.map(Piece::Element))
                    .collect();
            }
            _ if let Some(pattern) = pattern(self, words, target, style) => {
                return self.fill(&pattern, target, words);
            }
            _ if let Some(outer) = target.ancestors().find(|&outer| is_context(outer)) => {
                return self.describe(outer, style, words);
            }
            _ => target.id().map(words_of),
        };
        Vec::from_iter(one)
    }

    /// For an entry, a question or an answer.
    fn question(&mut self, target: Node<'a>, words: &Words) -> Piece<'a> {
        let turn = target.child("question").unwrap_or(target);
        if let Some(label) = turn.child("label") {
            return Piece::Content(label);
        }
        let word = words.get(if turn.is("answer") { "answer" } else { "question" });
        match self.label(turn) {
            Some(number) if qanda_style(turn) == "number" => {
                Piece::Words(format!("{word}\u{A0}{number}"))
            }
            _ => words_of(word),
        }
    }

    fn fill(&mut self, pattern: &str, target: Node<'a>, words: &Words) -> Vec<Piece<'a>> {
        let is_work = matches!(kind(target), "chapter" | "appendix" | "book" | "article");
        let mut parts = pattern.split('%');
        let mut pieces = Vec::from_iter(parts.next().map(words_of));
        for part in parts {
            match part.bytes().next() {
                Some(b'n') => pieces.extend(self.label(target).map(Piece::Words)),
                Some(b't') if is_work => {
                    pieces.push(Piece::Cited(Box::new(short_title(target, words))))
                }
                Some(b't') => pieces.push(short_title(target, words)),
                Some(b'q') => {
                    let (open, close) = words.around("quote");
                    pieces.extend([words_of(open), short_title(target, words), words_of(close)]);
                }
                Some(b's') => pieces.extend(beside_title(target, "subtitle").map(Piece::Content)),
                Some(b'p' | b'o' | b'd') => {}
                _ => {
                    pieces.push(Piece::Words(format!("%{part}")));
                    continue;
                }
            }
            pieces.push(words_of(&part[1..]));
        }
        pieces
    }
}

/// Whether a reference to something nameless inside this element takes its name.
fn is_context(node: Node<'_>) -> bool {
    match node.name() {
        "glossentry" | "varlistentry" => true,
        "listitem" => node.parent().is_some_and(|list| list.is("orderedlist")),
        "figure" | "table" => node.book().dialect() == Dialect::LinuxDoc,
        _ => node.division().is_some(),
    }
}

/// `None` if the target has neither number nor title.
fn pattern<'a>(
    labels: &mut Labels<'a>,
    words: &Words,
    target: Node<'a>,
    style: &str,
) -> Option<String> {
    if let Some(template) = style.strip_prefix("template:") {
        return Some(template.to_owned());
    }
    let kind = kind(target);
    let numbered = labels.label(target).is_some();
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

/// The pattern for the keywords of `xrefstyle="select: ..."`. Those about pages mean nothing on a
/// screen.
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

/// An element's `subtitle` or `titleabbrev`.
pub fn beside_title<'a>(node: Node<'a>, name: &str) -> Option<Node<'a>> {
    let mut early = node.elements().take(MAX_HEAD_ELEMENTS);
    early.find_map(|child| {
        if child.is_info() { child.child(name) } else { child.is(name).then_some(child) }
    })
}

/// The abbreviated title, or else the title.
pub fn short_title<'a>(node: Node<'a>, words: &Words) -> Piece<'a> {
    beside_title(node, "titleabbrev").map_or_else(|| title(node, words), Piece::Content)
}

/// The title, or the word that stands for it.
pub fn title<'a>(node: Node<'a>, words: &Words) -> Piece<'a> {
    match node.title() {
        Some(title) => Piece::Content(title),
        None if node.is("bridgehead") => Piece::Content(node),
        None if node.is("manpage") => words_of(node.attribute("title").unwrap_or_default()),
        None => words_of(words.get(if node.is("setindex") { "index" } else { kind(node) })),
    }
}

/// What a bibliography's entry is cited by.
pub fn citation_key(entry: Node<'_>) -> Piece<'_> {
    match entry.elements().next().filter(|first| first.is("abbrev")) {
        Some(abbreviation) => Piece::Content(abbreviation),
        None => words_of(entry.attribute("xreflabel").or(entry.id()).unwrap_or_default()),
    }
}

/// The `defaultlabel` that holds for a question or an answer.
pub fn qanda_style(node: Node<'_>) -> String {
    let given = node
        .ancestors()
        .filter(|outer| outer.is("qandaset"))
        .find_map(|set| set.attribute("defaultlabel"));
    given.unwrap_or("number").trim().to_ascii_lowercase()
}
