//! The presentation model as HTML, written as it comes.

use book::Node;
use vocabulary::Division;

use super::{push_text, push_value};
use crate::model::{Bullet, CellStyle, Content, Element, Heading, Kind, Property, Rank, Section};

/// The first element of a stretch of HTML that stands for one block of the source.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// The offset of its start tag in the HTML.
    pub start: usize,
    /// `None` for an entry of the contents or the index.
    pub node: Option<Node<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Syntax {
    #[default]
    Html,
    Xml,
}

#[derive(Default)]
pub(crate) struct Html<'a> {
    pub text: String,
    pub blocks: Vec<Block<'a>>,
    syntax: Syntax,
    open: Vec<OpenElement>,
}

struct OpenElement {
    tag: &'static str,
    start: usize,
    blocks_before: usize,
}

#[inline]
fn tag(kind: Kind) -> &'static str {
    use Kind::*;
    const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
    match kind {
        Main => "main",
        Division(self::Division::Document | self::Division::RefEntry) => "article",
        Division(_) => "section",
        Header => "header",
        Heading(heading) => HEADINGS[heading.depth.min(HEADINGS.len() - 1)],
        Paragraph | Subtitle => "p",
        Contents => "nav",
        Folded => "details",
        Summary => "summary",
        Notes | Attribution => "footer",
        Metadata | Credit | IndexGroup | Note | Group | Line | Hanging | Indented | Title
        | Caption | Admonition | Synopsis | Synopses | Labelled | Lead | Body => "div",
        Figure | Equation => "figure",
        FigureTitle => "figcaption",
        Quotation => "blockquote",
        Sidebar => "aside",
        Listing | Verse => "pre",
        Bullets | PlainList => "ul",
        Numbers | Outline => "ol",
        Item => "li",
        Definitions => "dl",
        Term => "dt",
        Definition => "dd",
        Table => "table",
        Columns => "colgroup",
        Column => "col",
        Rows(Section::Head) => "thead",
        Rows(Section::Body) => "tbody",
        Rows(Section::Foot) => "tfoot",
        Row => "tr",
        Cell => "td",
        HeaderCell => "th",
        Span | Interface | Name | Email | Token | Address | Included | Number | Label | Callout
        | LineNumbers | Pages | Placeholder => "span",
        Emphasis => "em",
        Strong => "strong",
        Bold => "b",
        Italic => "i",
        Underline => "u",
        Strike => "s",
        Small => "small",
        Subscript => "sub",
        Superscript | NoteMark => "sup",
        Abbreviation => "abbr",
        Cite => "cite",
        Defined => "dfn",
        Code | Keyword | Parameter => "code",
        Variable => "var",
        Input | Key => "kbd",
        Output => "samp",
        Link | Backlink => "a",
        Break => "br",
        Image => "img",
        Video => "video",
        Audio => "audio",
        Foreign(name) => name,
    }
}

fn heading_class(heading: Heading) -> &'static str {
    match heading.rank {
        Rank::Document => "heading rank-document",
        Rank::Component => "heading rank-component",
        Rank::Section(1) => "heading rank-1",
        Rank::Section(2) => "heading rank-2",
        Rank::Section(3) => "heading rank-3",
        Rank::Section(_) => "heading rank-4",
    }
}

fn bullet_style(bullet: Bullet) -> &'static str {
    match bullet {
        Bullet::Disc => "disc",
        Bullet::Circle => "circle",
        Bullet::Square => "square",
        Bullet::Dash => "'– '",
        Bullet::None => "none",
    }
}

fn cell_style(cell: &CellStyle) -> String {
    let declarations = [
        ("text-align", cell.align.map(|align| align.keyword())),
        ("vertical-align", cell.vertical),
        ("border-inline-end", cell.lacks_column_rule.then_some("0")),
        ("border-bottom", cell.lacks_row_rule.then_some("0")),
        ("width", cell.width.as_deref()),
    ];
    let declare = |(name, value): (&str, Option<&str>)| Some(format!("{name}:{};", value?));
    declarations.into_iter().filter_map(declare).collect()
}

impl<'a> Html<'a> {
    pub fn new(syntax: Syntax) -> Html<'a> {
        Html { syntax, ..Html::default() }
    }

    /// Says that a block's start tag comes next.
    #[inline]
    pub fn mark(&mut self, node: Option<Node<'a>>) {
        self.blocks.push(Block { start: self.text.len(), node });
    }

    pub fn open(&mut self, kind: Kind, class: &str) {
        let tag = tag(kind);
        self.open.push(OpenElement {
            tag,
            start: self.text.len(),
            blocks_before: self.blocks.len(),
        });
        self.text.push('<');
        self.text.push_str(tag);
        match kind {
            Kind::Heading(heading) if class.is_empty() => self.class(&[heading_class(heading)]),
            Kind::Heading(heading) => self.class(&[class, " ", heading_class(heading)]),
            Kind::Admonition => self.class(&["admonition ", class]),
            Kind::Foreign(root) if self.syntax == Syntax::Xml => self.declare_namespace(root),
            _ if class.is_empty() => {}
            _ => self.class(&[class]),
        }
        self.text.push('>');
    }

    #[inline]
    fn class(&mut self, pieces: &[&str]) {
        self.text.push_str(" class=\"");
        pieces.iter().for_each(|piece| push_value(&mut self.text, piece));
        self.text.push('"');
    }

    fn declare_namespace(&mut self, root: &str) {
        if root == "math" {
            self.attribute("xmlns", "http://www.w3.org/1998/Math/MathML");
        } else if root == "svg" {
            self.attribute("xmlns", "http://www.w3.org/2000/svg");
            self.attribute("xmlns:xlink", "http://www.w3.org/1999/xlink");
        }
    }

    /// Adds to the start tag that has just been written.
    pub fn set(&mut self, property: &Property<'_>) {
        self.text.pop();
        match property {
            Property::Id(id) => self.attribute("id", id),
            Property::Language(tag) => self.attribute("lang", tag),
            Property::Direction(direction) => self.attribute("dir", direction.keyword()),
            Property::Address(address) => self.attribute("href", address),
            Property::Until(_) => {}
            Property::Source(address) => self.attribute("src", address),
            Property::Alternative(text) => self.attribute("alt", text),
            Property::Width(length) => self.style("width", length),
            Property::MaxHeight(length) => self.style("max-height", length),
            Property::Scale(percent) => self.style("zoom", percent),
            Property::Align(align) => self.style("text-align", align.keyword()),
            Property::Cell(cell) => self.attribute("style", &cell_style(cell)),
            Property::ColumnSpan(count) => self.attribute("colspan", &count.to_string()),
            Property::RowSpan(count) => self.attribute("rowspan", &count.to_string()),
            Property::Bullet(bullet) => self.style("list-style-type", bullet_style(*bullet)),
            Property::Numeration(style) => self.attribute("type", &labels::format_number(1, style)),
            Property::Start(number) => self.attribute("start", &number.to_string()),
            Property::Value(number) => self.attribute("value", &number.to_string()),
            // Readers of SVG 1.1 know only this form.
            Property::Attribute("href", value) if self.syntax == Syntax::Xml => {
                self.attribute("xlink:href", value)
            }
            Property::Attribute(name, value) => self.attribute(name, value),
        }
        self.text.push('>');
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.push(' ');
        self.text.push_str(name);
        self.text.push_str("=\"");
        push_value(&mut self.text, value);
        self.text.push('"');
    }

    fn style(&mut self, name: &str, value: &str) {
        self.attribute("style", &format!("{name}:{value}"));
    }

    #[inline]
    pub fn characters(&mut self, text: &str) {
        push_text(&mut self.text, text);
    }

    pub fn close(&mut self) {
        let Some(element) = self.open.pop() else { return };
        match element.tag {
            "p" if self.blocks.len() > element.blocks_before => self.close_as_div(&element),
            "br" | "img" | "col" if self.syntax == Syntax::Html => {}
            "br" | "img" | "col" if !self.text[element.start + 1..].contains('<') => {
                self.text.pop();
                self.text.push_str("/>");
            }
            tag => {
                self.text.push_str("</");
                self.text.push_str(tag);
                self.text.push('>');
            }
        }
    }

    /// HTML's `p` cannot hold the lists and listings that a `para` can.
    fn close_as_div(&mut self, paragraph: &OpenElement) {
        self.text.replace_range(paragraph.start..paragraph.start + "<p".len(), "<div");
        let inner_blocks = &mut self.blocks[paragraph.blocks_before..];
        inner_blocks.iter_mut().for_each(|block| block.start += "div".len() - "p".len());
        self.text.push_str("</div>");
    }

    /// Adds HTML that was written apart.
    pub fn append(&mut self, other: &Html<'a>) {
        let offset = self.text.len();
        let moved =
            other.blocks.iter().map(|block| Block { start: block.start + offset, ..*block });
        self.blocks.extend(moved);
        self.text.push_str(&other.text);
    }

    /// Writes a tree.
    pub fn element(&mut self, element: &Element<'_>) {
        self.open(element.kind, element.class);
        element.properties.iter().for_each(|property| self.set(property));
        self.content(element);
        self.close();
    }

    pub fn content(&mut self, parent: &Element<'_>) {
        for child in &parent.children {
            match child {
                Content::Text(text) => self.characters(text),
                Content::Element(inner) => self.element(inner),
            }
        }
    }

    /// Puts pieces of HTML at their offsets, which are in order, in one pass.
    pub fn insert_all(&mut self, insertions: &[(usize, String)]) {
        let mut pending = insertions.iter().peekable();
        let mut shift = 0;
        for block in &mut self.blocks {
            while let Some((_, html)) = pending.next_if(|(at, _)| *at <= block.start) {
                shift += html.len();
            }
            block.start += shift;
        }
        // In place, from the end backwards, since a copy would double the memory of a large page.
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        let mut end = bytes.len();
        let mut gap = insertions.iter().map(|(_, html)| html.len()).sum::<usize>();
        bytes.resize(end + gap, 0);
        for (at, html) in insertions.iter().rev() {
            bytes.copy_within(*at..end, at + gap);
            end = *at;
            gap -= html.len();
            bytes[at + gap..][..html.len()].copy_from_slice(html.as_bytes());
        }
        self.text = String::from_utf8(bytes).expect("pieces go in between tags");
    }
}
