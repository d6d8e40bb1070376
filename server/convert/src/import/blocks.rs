//! HTML's flow of text and blocks, as a flat list of DocBook's blocks. A heading is a `bridgehead`
//! until `outline` makes a section of it.

use super::importer::Importer;
use super::layout::{self, LINE_BREAK};
use super::{html, inlines, model};
use crate::tree::{Element, Node};

/// The deepest level that `renderas` can name.
pub(super) const DEEPEST_SECTION: usize = 5;
/// Holds a heading's level, for `outline`. It is not written.
pub(super) const LEVEL: &str = "renderas";

#[derive(Default)]
struct Flow<'a> {
    blocks: Vec<Node>,
    /// The paragraph so far.
    inlines: Vec<Node>,
    /// Names that links lead to, of what has no element of its own. The next block gets them.
    names: Vec<String>,
    /// A link that is around whole blocks.
    link: Option<&'a Element>,
    /// The language that a block around a listing names.
    language: Option<&'a str>,
}

fn holds_blocks(element: &Element) -> bool {
    element.find(&html::is_block).is_some()
}

fn is_empty_anchor(element: &Element) -> bool {
    element.name == "a" && element.attribute("href").is_none() && element.children.is_empty()
}

fn paragraph(mut inlines: Vec<Node>) -> Vec<Node> {
    let is_void = |node: &Node| {
        node.name() == LINE_BREAK || (matches!(node, Node::Text(_)) && !node.is_content())
    };
    inlines.drain(..inlines.iter().take_while(|node| is_void(node)).count());
    while inlines.pop_if(|node| is_void(node)).is_some() {}
    layout::collapse(&mut inlines);
    if !inlines.iter().any(Node::is_content) {
        inlines.retain(|node| matches!(node, Node::Comment(_)));
        return inlines;
    }
    let is_verse = layout::has_line_break(&inlines);
    let block = match &mut inlines[..] {
        [Node::Element(image)] if image.name == "inlinemediaobject" => {
            Element::new("mediaobject", std::mem::take(&mut image.children))
        }
        _ if is_verse => {
            layout::replace_line_ends(&mut inlines, " ");
            layout::replace_line_breaks(&mut inlines, "\n");
            Element::new("literallayout", inlines)
        }
        _ => Element::new("para", inlines),
    };
    vec![block.into()]
}

fn titled(mut element: Element, title: Vec<Node>) -> Element {
    element.children.insert(0, Element::new("title", title).into());
    element
}

/// The image that is all of a paragraph, if it has a title.
fn titled_image(paragraph: &Element) -> Option<(&Element, &str)> {
    let mut content = paragraph.children.iter().filter(|child| child.is_content());
    let image = content.next()?.element().filter(|only| only.name == "img")?;
    let title = image.attribute("title").filter(|title| !title.trim().is_empty())?;
    content.next().is_none().then_some((image, title))
}

impl Importer<'_> {
    pub fn blocks<'n>(&mut self, source: impl IntoIterator<Item = &'n Node>) -> Vec<Node> {
        let mut flow = Flow::default();
        source.into_iter().for_each(|node| self.flow(node, &mut flow));
        self.end_paragraph(&mut flow);
        if !flow.names.is_empty() {
            let id = self.ids.define(&flow.names, "anchor");
            let anchor = Element::empty("anchor").with("id", &id);
            flow.blocks.push(Element::around("para", anchor).into());
        }
        flow.blocks
    }

    fn flow<'n>(&mut self, node: &'n Node, flow: &mut Flow<'n>) {
        let Node::Element(element) = node else { return self.inline(node, &mut flow.inlines) };
        let last = flow.inlines.iter().rfind(|node| node.is_content());
        let is_second_break =
            element.name == "br" && last.is_some_and(|it| it.name() == LINE_BREAK);
        if self.skips(element) {
            return;
        }
        if is_second_break {
            self.end_paragraph(flow);
        } else if is_empty_anchor(element) && last.is_none() {
            flow.names.extend(self.linked_names(element));
        } else if html::is_block(element) {
            self.end_paragraph(flow);
            self.block(element, flow);
            self.end_paragraph(flow);
        } else if holds_blocks(element) {
            self.phrase_around_blocks(element, flow);
        } else {
            self.inline(node, &mut flow.inlines);
        }
    }

    fn phrase_around_blocks<'n>(&mut self, element: &'n Element, flow: &mut Flow<'n>) {
        flow.names.extend(self.linked_names(element));
        if element.name != "a" || element.attribute("href").is_none() {
            return element.children.iter().for_each(|child| self.flow(child, flow));
        }
        self.end_paragraph(flow);
        let outer = flow.link.replace(element);
        element.children.iter().for_each(|child| self.flow(child, flow));
        self.end_paragraph(flow);
        flow.link = outer;
    }

    fn end_paragraph(&mut self, flow: &mut Flow<'_>) {
        for block in paragraph(std::mem::take(&mut flow.inlines)) {
            self.add(block, flow);
        }
    }

    fn add(&mut self, block: impl Into<Node>, flow: &mut Flow<'_>) {
        let mut block = block.into();
        if let Node::Element(block) = &mut block {
            if !flow.names.is_empty() {
                block.set("id", &self.ids.define(&std::mem::take(&mut flow.names), &block.name));
            }
            if let Some(link) = flow.link.filter(|_| !model::holds_only_elements(&block.name)) {
                let content = std::mem::take(&mut block.children);
                block.children.push(inlines::link(link, content).into());
            }
        }
        flow.blocks.push(block);
    }

    fn block<'n>(&mut self, source: &'n Element, flow: &mut Flow<'n>) {
        if let Some(level) = html::heading_level(source) {
            return self.heading(source, level, flow);
        }
        flow.names.extend(self.linked_names(source));
        let blocks = match (source.name.as_str(), html::admonition(source)) {
            ("pre" | "listing" | "xmp", _) => vec![self.listing(source, flow.language).into()],
            ("ul" | "ol" | "menu" | "dir", _) => self.list(source),
            ("dl", _) => self.variable_list(source),
            ("table", _) => self.table(source),
            ("figure", _) => self.figure(source),
            (_, Some(name)) => vec![self.admonition(source, name).into()],
            ("blockquote", _) => {
                vec![model::container("blockquote", self.blocks(&source.children)).into()]
            }
            ("summary" | "legend", _) => {
                let bold = Element::new("emphasis", self.line(source)).with("role", "bold");
                vec![Element::around("para", bold).into()]
            }
            ("p", _) if let Some((image, title)) = titled_image(source) => {
                let mut image = image.clone();
                image.take_attribute("title");
                let blocks = self.blocks([&image.into()]);
                captioned(blocks, vec![title.into()])
            }
            _ => {
                let outer = flow.language;
                flow.language = html::language(source).or(outer);
                source.children.iter().for_each(|child| self.flow(child, flow));
                flow.language = outer;
                return;
            }
        };
        blocks.into_iter().for_each(|block| self.add(block, flow));
    }

    fn heading(&mut self, source: &Element, level: usize, flow: &mut Flow<'_>) {
        let mut names: Vec<String> = html::names(source).map(str::to_owned).collect();
        names.append(&mut flow.names);
        // An anchor in a heading is the old way to name it.
        let mut source = source.clone();
        for anchor in source.elements_mut().filter(|child| child.name == "a") {
            names.extend(["name", "id"].into_iter().filter_map(|it| anchor.take_attribute(it)));
        }
        let mut heading = Element::new("bridgehead", self.line(&source));
        let mut title = heading.clone();
        title.children.retain(|child| child.name() != "footnote");
        heading.set("id", &self.ids.define_heading(names, &title.text()));
        self.add(heading.with(LEVEL, &level.to_string()), flow);
    }

    fn listing(&mut self, source: &Element, outer_language: Option<&str>) -> Element {
        let code = source.elements().find(|child| child.name == "code");
        let language = code.and_then(html::language).or(html::language(source)).or(outer_language);
        let mut content = Vec::new();
        for child in &source.children {
            match child.element().filter(|child| child.name == "code") {
                Some(code) => code.children.iter().for_each(|it| self.inline(it, &mut content)),
                None => self.inline(child, &mut content),
            }
        }
        layout::replace_line_breaks(&mut content, "\n");
        if let Some(Node::Text(last)) = content.last_mut()
            && last.ends_with('\n')
        {
            last.pop();
        }
        Element::new("programlisting", content).with_optional("language", language)
    }

    fn admonition(&mut self, source: &Element, name: &str) -> Element {
        let is_title = |element: &&Element| html::classes(element).any(|it| it.ends_with("title"));
        let heading = source.elements().next().filter(is_title);
        let title = heading.map(|heading| self.line(heading));
        let is_heading =
            |node: &Node| node.element().zip(heading).is_some_and(|(a, b)| std::ptr::eq(a, b));
        let blocks = self.blocks(source.children.iter().filter(|child| !is_heading(child)));
        let admonition = model::container(name, blocks);
        // The stylesheets supply the usual title.
        let is_usual = heading.is_some_and(|it| it.text().trim().eq_ignore_ascii_case(name));
        match title {
            Some(title) if !is_usual => titled(admonition, title),
            _ => admonition,
        }
    }

    fn figure(&mut self, source: &Element) -> Vec<Node> {
        let at = source.children.iter().position(|child| child.name() == "figcaption");
        let others = source.children.iter().enumerate().filter(|(index, _)| Some(*index) != at);
        let blocks = self.blocks(others.map(|(_, child)| child));
        match at.and_then(|at| source.children[at].element()) {
            Some(caption) => captioned(blocks, self.line(caption)),
            None => blocks,
        }
    }
}

/// Blocks under a title, in the first formal element that may hold them all.
fn captioned(mut blocks: Vec<Node>, title: Vec<Node>) -> Vec<Node> {
    if let [Node::Element(table)] = &mut blocks[..]
        && table.name == "informaltable"
    {
        table.name = "table".to_owned();
        return vec![titled(std::mem::take(table), title).into()];
    }
    let names = || blocks.iter().filter_map(Node::element).map(|block| block.name.as_str());
    let formal = if names().next().is_none() {
        None
    } else if names().all(|name| name == "mediaobject") {
        Some("figure")
    } else {
        names().all(|name| model::fits("example", name)).then_some("example")
    };
    match formal {
        Some(name) => vec![titled(Element::new(name, blocks), title).into()],
        None => blocks.into_iter().chain([Element::new("para", title).into()]).collect(),
    }
}
