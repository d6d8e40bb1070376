//! The article around the content, with the title and the other facts that a page states.

use markup::chars;

use super::importer::Importer;
use super::{Headings, html, model, outline};
use crate::tree::{Element, Node};

/// Pandoc shows the title, authors and date in an element with this id.
const TITLE_BLOCK: &str = "title-block-header";

/// The values of the `meta` elements with one of these names.
fn stated(page: &Element, names: &[&str]) -> Vec<String> {
    let head = page.elements().filter(|child| child.name == "head").flat_map(Element::elements);
    let is_wanted = |meta: &&Element| meta.attribute("name").is_some_and(|it| names.contains(&it));
    let values = head.filter(is_wanted).filter_map(|meta| meta.attribute("content"));
    values.map(chars::collapse).filter(|value| !value.is_empty()).collect()
}

fn author(name: Vec<Node>) -> Element {
    let name = Element::new("", name).text();
    Element::around("author", Element::around("othername", name.as_str()))
}

/// Takes the heading that is above all others, if the text starts under it.
fn take_top_heading(blocks: &mut Vec<Node>) -> Option<Element> {
    let mut headings =
        blocks.iter().enumerate().filter_map(|(at, it)| Some((at, outline::level(it)?)));
    let (at, top) = headings.next()?;
    let is_first = !blocks[..at].iter().any(Node::is_content);
    if !(headings.all(|(_, level)| level > top) && (is_first || top == 1)) {
        return None;
    }
    blocks.remove(at).element().cloned()
}

impl Importer<'_> {
    /// `name` is the title of a page that has none.
    pub fn article(&mut self, page: &Element, name: &str) -> Element {
        let body = page.elements().filter(|child| child.name == "body").flat_map(Element::elements);
        let title_block = { body }.find(|child| child.attribute("id") == Some(TITLE_BLOCK));
        let mut facts = match title_block {
            Some(block) => self.facts_in_title_block(block),
            None => facts_in_head(page),
        };
        let is_title_block =
            |node: &Node| node.element().zip(title_block).is_some_and(|(a, b)| std::ptr::eq(a, b));
        let top_level = page.children.iter().flat_map(|child| match child {
            Node::Element(body) if body.name == "body" => &body.children[..],
            other => std::slice::from_ref(other),
        });
        let mut blocks = self.blocks(top_level.filter(|node| !is_title_block(node)));

        let mut article = Element::empty("article");
        let head = page.elements().find(|child| child.name == "head");
        let window_title =
            head.and_then(|head| head.find(&|it| it.name == "title")).map(Element::text);
        let window_title = window_title.map(|it| chars::collapse(&it)).filter(|it| !it.is_empty());
        if !facts.iter().any(|fact| fact.name == "title") {
            let heading = take_top_heading(&mut blocks);
            article =
                article.with_optional("id", heading.as_ref().and_then(|it| it.attribute("id")));
            let title = match heading {
                Some(heading) => Element::new("title", heading.children),
                None => Element::around("title", window_title.as_deref().unwrap_or(name)),
            };
            let other =
                window_title.filter(|it| *it != chars::collapse(&title.text()) && it != name);
            let short = other.map(|text| Element::around("titleabbrev", text.as_str()));
            facts.splice(0..0, [title].into_iter().chain(short));
        }
        let language = stated(page, &["lang"]).pop();
        let language =
            language.as_deref().or(page.attribute("lang")).filter(|it| chars::is_token(it));
        let only_titles = facts.iter().all(|fact| fact.name == "title") && facts.len() == 1;
        let facts = facts.into_iter().map(Node::from).collect();
        article.children =
            if only_titles { facts } else { vec![Element::new("articleinfo", facts).into()] };
        article.children.extend(outline::not_empty(outline::nest(blocks, Headings::Sections)));
        article.with_optional("lang", language)
    }

    fn facts_in_title_block(&mut self, block: &Element) -> Vec<Element> {
        let mut facts = Vec::new();
        for part in block.elements() {
            facts.push(match html::classes(part).next().unwrap_or_default() {
                name @ ("title" | "subtitle") => Element::new(name, self.line(part)),
                "author" => author(self.line(part)),
                "date" => Element::around("pubdate", chars::collapse(&part.text()).as_str()),
                _ => {
                    let is_label = |it: &Node| {
                        it.element().is_some_and(|it| html::has_class(it, "abstract-title"))
                    };
                    let blocks = self.blocks(part.children.iter().filter(|it| !is_label(it)));
                    model::container("abstract", outline::nest(blocks, Headings::Bridgeheads))
                }
            });
        }
        facts
    }
}

fn facts_in_head(page: &Element) -> Vec<Element> {
    let mut facts = Vec::new();
    for name in ["title", "subtitle"] {
        facts.extend(stated(page, &[name]).first().map(|it| Element::around(name, it.as_str())));
    }
    facts.extend(stated(page, &["author"]).into_iter().map(|name| author(vec![Node::Text(name)])));
    let dates = stated(page, &["date", "dcterms.date"]);
    facts.extend(dates.iter().map(|date| Element::around("pubdate", date.as_str())));
    for description in stated(page, &["description"]) {
        facts.push(Element::around("abstract", Element::around("para", description.as_str())));
    }
    facts
}
