//! LinuxDoc: its outline and its running text.

mod blocks;
mod labels;

use book::{Book, Node};
use markup::chars;

use crate::writer::Writer;
use labels::Labels;

/// Elements that map one to one: the LinuxDoc name, the DocBook name, and a `role` where that says
/// less.
const PLAIN: [(&str, &str, &str); 33] = [
    ("heading", "title", ""),
    ("thtag", "title", ""),
    ("subtitle", "subtitle", ""),
    ("date", "pubdate", ""),
    ("abstract", "abstract", ""),
    ("em", "emphasis", ""),
    ("it", "emphasis", "italic"),
    ("sl", "emphasis", "slanted"),
    ("bf", "emphasis", "bold"),
    ("sf", "phrase", "sans-serif"),
    ("cparam", "replaceable", ""),
    ("sq", "quote", ""),
    ("file", "filename", ""),
    ("footnote", "footnote", ""),
    ("comment", "remark", ""),
    ("header", "remark", "running-head"),
    ("itemize", "itemizedlist", ""),
    ("list", "itemizedlist", ""),
    ("enum", "orderedlist", ""),
    ("item", "listitem", ""),
    ("quote", "blockquote", ""),
    ("lq", "blockquote", ""),
    ("verb", "screen", ""),
    ("code", "programlisting", ""),
    ("f", "phrase", "math"),
    ("dm", "phrase", "displayed-math"),
    ("eq", "phrase", "equation"),
    ("sup", "superscript", ""),
    ("inf", "subscript", ""),
    ("unl", "emphasis", "underline"),
    ("ovl", "phrase", "overline"),
    ("v", "phrase", "vector"),
    ("slide", "sidebar", "slide"),
];
const THEOREMS: [&str; 6] = ["def", "prop", "lemma", "coroll", "proof", "theorem"];
/// Formulas become plain text: what stands before and after each of their parts.
const LINEAR: [(&str, &str, &str); 15] = [
    ("nu", "(", ")"),
    ("de", "/(", ")"),
    ("root", "√(", ")"),
    ("sum", "∑", ""),
    ("in", "∫", ""),
    ("pr", "∏", ""),
    ("ll", "_(", ")"),
    ("ul", "^(", ") "),
    ("ar", "[", "]"),
    ("arr", "; ", ""),
    ("arc", ", ", ""),
    ("tu", " ", ""),
    ("rhead", " ", ""),
    ("ph", "", ""),
    ("hline", "", ""),
];
const TRANSPARENT: [&str; 14] = [
    "linuxdoc", "x", "mc", "fr", "lim", "op", "opd", "row", "col", "rf", "fi", "phr", "lhead",
    "name",
];

struct Converter<'a, 'w> {
    writer: &'w mut Writer,
    labels: Labels<'a>,
    /// The number of sections that are open.
    level: usize,
}

pub(crate) fn convert(book: &Book, writer: &mut Writer) {
    let mut converter = Converter { labels: Labels::new(book, writer), writer, level: 0 };
    book.top_level().for_each(|node| converter.node(node));
}

fn is_blank(node: Node<'_>) -> bool {
    !node.is_element() && (!node.is_text() || chars::is_blank(node.text()))
}

/// A paragraph that is empty, or only holds the text of a formula.
fn needs_no_para(paragraph: Node<'_>) -> bool {
    paragraph.children().all(is_blank) || paragraph.parent().is_some_and(|parent| parent.is("phr"))
}

/// Whether `literal` may hold what all of an element's children become.
fn fits_in_literal(element: Node<'_>) -> bool {
    element
        .elements()
        .all(|child| matches!(child.name(), "url" | "htmlurl" | "ref" | "cparam" | "tt" | "file"))
}

fn holds_only_verbatim(element: Node<'_>) -> bool {
    element.children().all(|child| is_blank(child) || child.is("verb") || child.is("code"))
}

impl<'a> Converter<'a, '_> {
    fn children(&mut self, element: Node<'a>) {
        element.children().for_each(|child| self.node(child));
    }

    /// Writes `element`'s content inside a DocBook element.
    fn wrap(&mut self, name: &str, attributes: &[(&str, &str)], element: Node<'a>) {
        let given: Vec<_> =
            attributes.iter().copied().filter(|(_, value)| !value.is_empty()).collect();
        self.writer.start(name, &given, element.head());
        self.children(element);
        self.writer.end();
    }

    fn with_text(
        &mut self,
        name: &str,
        attributes: &[(&str, &str)],
        text: &str,
        element: Node<'a>,
    ) {
        self.writer.start(name, attributes, element.head());
        self.writer.text(text, element.head());
        self.writer.end();
    }

    fn node(&mut self, node: Node<'a>) {
        if !node.is_element() {
            return self.writer.leaf(node);
        }
        let name = node.name();
        let at = node.head();
        let attribute = |name: &str| node.attribute(name).unwrap_or_default();
        match name {
            "article" | "report" | "book" | "notes" | "manpage" | "slides" | "letter"
            | "telefax" => self.document(node),
            "titlepag" => {
                let info = if self.writer.accepts("bookinfo") { "bookinfo" } else { "articleinfo" };
                self.wrap(info, &[], node);
            }
            "title" => self.title(node),
            "author" => self.authors(node),
            "chapt" | "sect" | "sect1" | "sect2" | "sect3" | "sect4" => self.section(node),
            "p" if needs_no_para(node) => self.children(node),
            "p" => self.wrap("para", &[], node),
            "tt" if fits_in_literal(node) => self.wrap("literal", &[], node),
            "tt" => self.wrap("phrase", &[("role", "monospace")], node),
            "tscreen" if holds_only_verbatim(node) => self.children(node),
            "tscreen" => self.wrap("blockquote", &[("role", "monospace")], node),
            "descrip" => self.descriptions(node),
            "table" | "tabular" => self.table(node),
            "figure" => self.figure(node),
            "label" => self.label(node),
            "ref" | "pageref" => self.reference(node),
            "url" | "htmlurl" => {
                self.with_text("ulink", &[("url", attribute("url"))], attribute("name"), node)
            }
            "cite" | "ncite" => self.with_text(
                "citation",
                &[],
                [attribute("id"), attribute("note")].join(" ").trim(),
                node,
            ),
            "idx" | "cdx" | "nidx" | "ncdx" => self.index_term(node),
            "newline" => {
                self.writer.instruction("linebreak");
                self.writer.text("\n", at);
            }
            "toc" if self.writer.accepts("toc") => self.writer.empty("toc", &[], at),
            "toc" | "appendix" => {}
            "lof" | "lot" | "biblio" => self
                .writer
                .note(at, format!("`<{name}>` is left out; the stylesheets decide on such lists")),
            _ => self.by_table(node),
        }
    }

    fn by_table(&mut self, element: Node<'a>) {
        let name = element.name();
        let at = element.head();
        if let Some((_, docbook, role)) = PLAIN.iter().find(|(known, ..)| *known == name) {
            self.wrap(docbook, &[("role", role)], element);
        } else if let Some((_, before, after)) = LINEAR.iter().find(|(known, ..)| *known == name) {
            self.writer.text(&[element.attribute("n").unwrap_or_default(), before].concat(), at);
            self.children(element);
            self.writer.text(after, at);
        } else if TRANSPARENT.contains(&name) {
            self.children(element);
        } else if THEOREMS.contains(&name) {
            self.wrap("blockquote", &[("role", name)], element);
        } else {
            let wrapper = if self.writer.accepts("phrase") { "phrase" } else { "para" };
            self.wrap(wrapper, &[("role", name)], element);
        }
    }

    fn document(&mut self, element: Node<'a>) {
        let name = if matches!(element.name(), "report" | "book") { "book" } else { "article" };
        self.writer.start(name, &[], element.head());
        if let Some(title) = element.attribute("title").filter(|title| !title.is_empty()) {
            self.with_text("title", &[], title, element);
        }
        self.children(element);
        self.writer.end();
    }

    /// LinuxDoc's subtitle is inside the title.
    fn title(&mut self, title: Node<'a>) {
        self.writer.start("title", &[], title.head());
        title.children().filter(|child| !child.is("subtitle")).for_each(|child| self.node(child));
        self.writer.end();
        title.elements().filter(|child| child.is("subtitle")).for_each(|child| self.node(child));
    }

    /// A name is free text, often with an address after it.
    /// The plain text that it starts with is taken for the name.
    fn authors(&mut self, authors: Node<'a>) {
        let parts: Vec<_> = authors.children().collect();
        for person in parts.split(|part| part.is("and")) {
            let words: Vec<_> = person
                .iter()
                .flat_map(
                    |&part| if part.is("name") { part.children().collect() } else { vec![part] },
                )
                .collect();
            let (name, rest) = words
                .split_at(words.iter().position(|word| word.is_element()).unwrap_or(words.len()));
            self.writer.start("author", &[], authors.head());
            self.writer.start("othername", &[], authors.head());
            name.iter().for_each(|&word| self.node(word));
            self.writer.end();
            if !rest.is_empty() {
                self.writer.start("authorblurb", &[], authors.head());
                rest.iter().for_each(|&word| self.node(word));
                self.writer.end();
            }
            self.writer.end();
        }
    }

    fn section(&mut self, section: Node<'a>) {
        let after_appendix = || {
            std::iter::successors(section.previous_sibling(), |node| node.previous_sibling())
                .any(|node| node.is("appendix"))
        };
        let outer = self.level;
        let name = if after_appendix() {
            "appendix".to_owned()
        } else if section.is("chapt") {
            "chapter".to_owned()
        } else {
            self.level += 1;
            format!("sect{}", self.level)
        };
        let id = self.labels.claim_for_section(section).unwrap_or_default();
        self.wrap(&name, &[("id", &id)], section);
        self.level = outer;
    }

    fn index_term(&mut self, term: Node<'a>) {
        match term.name() {
            "idx" => self.children(term),
            "cdx" => self.wrap("literal", &[], term),
            _ => {}
        }
        self.writer.start("indexterm", &[], term.head());
        let levels = ["primary", "secondary", "tertiary"];
        for (level, words) in levels.into_iter().zip(term.text_content().splitn(levels.len(), '!'))
        {
            self.with_text(level, &[], words, term);
        }
        self.writer.end();
    }
}
