//! HTML's phrases, links, images and calls of footnotes.

use super::importer::Importer;
use super::layout::{self, LINE_BREAK};
use super::{html, model};
use crate::tree::{Element, Node};

/// The inlines that may hold any other, in both DocBooks.
const CONTAINERS: [&str; 7] =
    ["emphasis", "link", "ulink", "quote", "phrase", "citetitle", "firstterm"];
/// The least `font-weight` that is bold.
const BOLD_WEIGHT: u32 = 600;

/// The DocBook name and role of a phrase.
fn counterpart(element: &Element) -> Option<(&'static str, Option<&'static str>)> {
    let weight = html::style(element, "font-weight");
    let is_heavy =
        |weight: &str| weight == "bold" || weight.parse().is_ok_and(|n: u32| n >= BOLD_WEIGHT);
    let is_italic = html::style(element, "font-style") == Some("italic");
    Some(match element.name.as_str() {
        // Google Docs puts all that is copied in a `b` that is not bold.
        "b" | "strong" if weight.is_none_or(is_heavy) => ("emphasis", Some("bold")),
        "span" if weight.is_some_and(is_heavy) => ("emphasis", Some("bold")),
        "span" if is_italic => ("emphasis", None),
        "em" | "i" => ("emphasis", None),
        "u" | "ins" => ("emphasis", Some("underline")),
        "s" | "del" | "strike" => ("emphasis", Some("strikethrough")),
        "mark" => ("emphasis", Some("marked")),
        "code" | "tt" => ("literal", None),
        "kbd" if element.text().trim().contains(' ') => ("userinput", None),
        "kbd" => ("keycap", None),
        "samp" => ("computeroutput", None),
        "var" => ("replaceable", None),
        "sub" => ("subscript", None),
        "sup" => ("superscript", None),
        "abbr" => ("abbrev", None),
        "acronym" => ("acronym", None),
        "q" => ("quote", None),
        "cite" => ("citetitle", None),
        "dfn" => ("firstterm", None),
        _ => return None,
    })
}

/// Marks inlines with an element that holds little but text. It goes inside what it cannot hold.
fn mark_text(name: &str, inlines: Vec<Node>) -> Vec<Node> {
    let may_hold = |child: &Node| {
        let is_small = matches!(child.name(), "replaceable" | "subscript" | "superscript");
        child.element().is_none() || (is_small && model::fits(name, child.name()))
    };
    let mut marked: Vec<Node> = Vec::new();
    let mut run = Vec::new();
    let end_run = |run: &mut Vec<Node>, marked: &mut Vec<Node>| {
        if !run.is_empty() {
            marked.push(Element::new(name, std::mem::take(run)).into());
        }
    };
    for mut node in inlines {
        if may_hold(&node) {
            run.push(node);
            continue;
        }
        end_run(&mut run, &mut marked);
        if let Some(inner) = node.element_mut().filter(|it| CONTAINERS.contains(&it.name.as_str()))
        {
            inner.children = mark_text(name, std::mem::take(&mut inner.children));
        }
        marked.push(node);
    }
    end_run(&mut run, &mut marked);
    marked
}

fn formula(source: &str) -> Node {
    let source = source.trim();
    let between = |open, close| source.strip_prefix(open)?.strip_suffix(close);
    let tex = between("\\(", "\\)").or_else(|| between("\\[", "\\]"));
    let phrase = Element::around("mathphrase", tex.unwrap_or(source));
    Element::around("inlineequation", phrase.with_optional("role", tex.map(|_| "tex"))).into()
}

/// A link around content. `source` is an `a` with an `href`.
pub(super) fn link(source: &Element, content: Vec<Node>) -> Element {
    let href = source.attribute("href").unwrap_or_default();
    let mut link = Element { origin: source.origin, ..Element::new("link", content) };
    if let Some(name) = html::internal_target(source) {
        return link.with("linkend", &name);
    }
    let is_only = |text: &str| matches!(&link.children[..], [Node::Text(only)] if only == text);
    if href.strip_prefix("mailto:").is_some_and(is_only) {
        return Element::new("email", link.children);
    }
    link.name = "ulink".to_owned();
    link.with("url", &html::address(href))
}

fn image(source: &Element) -> Option<Node> {
    let description = source.attribute("alt").filter(|text| !text.trim().is_empty());
    let Some(file) = source.attribute("src").filter(|file| !file.trim().is_empty()) else {
        return description.map(Node::from);
    };
    let size =
        |name| source.attribute(name).filter(|it| it.trim_end_matches('%').parse::<u32>().is_ok());
    let data = Element::empty("imagedata")
        .with("fileref", &html::file_reference(file))
        .with_optional("width", size("width"))
        .with_optional("depth", size("height"));
    let mut object = Element::around("inlinemediaobject", Element::around("imageobject", data));
    let text = description.map(|text| Element::around("phrase", &*markup::chars::collapse(text)));
    object.children.extend(text.map(|phrase| Element::around("textobject", phrase).into()));
    Some(object.into())
}

impl Importer<'_> {
    /// The content of an element as one line, such as a title.
    pub fn line(&mut self, source: &Element) -> Vec<Node> {
        let mut inlines = self.inlines(&source.children);
        layout::replace_line_breaks(&mut inlines, " ");
        layout::collapse(&mut inlines);
        inlines
    }

    /// With their white space as it is. A block among them is followed by a line break.
    pub fn inlines(&mut self, source: &[Node]) -> Vec<Node> {
        let mut out = Vec::new();
        source.iter().for_each(|node| self.inline(node, &mut out));
        out
    }

    pub fn inline(&mut self, node: &Node, out: &mut Vec<Node>) {
        match node {
            Node::Text(text) => match out.last_mut() {
                Some(Node::Text(before)) => before.push_str(text),
                _ => out.push(node.clone()),
            },
            Node::Comment(text) | Node::Instruction(text) => out.extend(self.comment(text)),
            Node::Element(element) if self.skips(element) => {}
            Node::Element(element) => {
                out.extend(self.anchor(element));
                self.phrase(element, out);
                // DocBook 4 has no place for a tooltip.
                let tooltip = element.attribute("title").filter(|text| !text.trim().is_empty());
                out.extend(tooltip.and_then(|text| self.comment(&format!(" {text} "))));
            }
        }
    }

    /// An anchor for the element, if a link leads to it.
    pub fn anchor(&mut self, source: &Element) -> Option<Node> {
        let names = self.linked_names(source);
        let id = (!names.is_empty()).then(|| self.ids.define(&names, "anchor"))?;
        Some(Element::empty("anchor").with("id", &id).into())
    }

    fn phrase(&mut self, source: &Element, out: &mut Vec<Node>) {
        match source.name.as_str() {
            "br" => out.push(Element::empty(LINE_BREAK).into()),
            "img" => out.extend(image(source)),
            "a" if source.attribute("href").is_some() => self.link_or_footnote(source, out),
            "input" if source.attribute("type") == Some("checkbox") => {
                out.push(if source.attribute("checked").is_some() { "☑ " } else { "☐ " }.into());
            }
            "math" => {
                let annotation = source.find(&|element| element.name == "annotation");
                out.push(formula(&annotation.unwrap_or(source).text()));
            }
            "span" if html::has_class(source, "math") => out.push(formula(&source.text())),
            "audio" | "embed" | "iframe" | "source" | "video" => {
                let address = source.attribute("src").map(html::address);
                out.extend(address.map(|url| Element::empty("ulink").with("url", &url).into()));
                source.children.iter().for_each(|child| self.inline(child, out));
            }
            _ => self.marked_phrase(source, out),
        }
    }

    fn marked_phrase(&mut self, source: &Element, out: &mut Vec<Node>) {
        let Some((name, role)) = counterpart(source) else {
            source.children.iter().for_each(|child| self.inline(child, out));
            if html::is_block(source) {
                out.push(Element::empty(LINE_BREAK).into());
            }
            return;
        };
        let content = self.inlines(&source.children);
        if !CONTAINERS.contains(&name) {
            out.extend(mark_text(name, content));
        } else if content.iter().any(Node::is_content) {
            out.push(Element::new(name, content).with_optional("role", role).into());
        } else {
            out.extend(content);
        }
    }

    fn link_or_footnote(&mut self, source: &Element, out: &mut Vec<Node>) {
        let note = html::internal_target(source)
            .and_then(|name| Some((*self.footnotes.get(&name)?, name)));
        let Some((note, name)) = note else {
            let content = self.inlines(&source.children);
            return out.push(link(source, content).into());
        };
        if !html::is_footnote_mark(source) {
            source.children.iter().for_each(|child| self.inline(child, out));
        }
        // DocBook allows no footnote in another.
        if self.is_in_footnote || !self.written_footnotes.insert(name.clone()) {
            return out.push(Element::empty("footnoteref").with("linkend", &name).into());
        }
        let is_shared = self.shared_footnotes.contains(&name);
        let id = is_shared.then(|| self.ids.define(&[name], "footnote"));
        self.is_in_footnote = true;
        let blocks = self.blocks(&note.children);
        self.is_in_footnote = false;
        out.push(model::container("footnote", blocks).with_optional("id", id.as_deref()).into());
    }
}
