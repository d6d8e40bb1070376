//! Markdown, HTML and plain text to DocBook.
//!
//! Markdown may hold HTML, so all three become a `page` of HTML first. `dom` parses that, and
//! `Importer` maps it to DocBook 4.5, which `upgrade` may then take to 5.

mod blocks;
mod decode;
mod dom;
mod html;
mod ids;
mod importer;
mod inlines;
mod layout;
mod lists;
mod markdown;
mod metadata;
mod model;
mod outline;
mod page;
mod plain;
mod tables;
#[cfg(test)]
mod tests;

use markup::{Diagnostic, Fault, FileId, Syntax};

pub use decode::decode;

use crate::tree::{Element, Node};
use crate::upgrade;
use crate::writer::{self, Converted};
use importer::{Comments, Importer};
use page::Page;

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CommonMark, with tables, footnotes, task lists, alerts and front matter.
    Markdown,
    Html,
    /// Plain text, with underlined headings.
    Text,
}

/// Which DocBook to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Version {
    #[default]
    DocBook4,
    DocBook5,
}

/// What the headings of a fragment become.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Headings {
    /// `bridgehead`, which may stand among paragraphs.
    #[default]
    Bridgeheads,
    /// Nested `section`.
    Sections,
    /// `sect1` to `sect5`, from this level down. Deeper headings become `bridgehead`.
    Numbered(usize),
}

/// The document that a fragment is for.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Destination<'a> {
    pub version: Version,
    pub syntax: Syntax,
    pub headings: Headings,
    /// The prefix that is bound to XLink there. Without one, each link of DocBook 5 declares it.
    pub xlink_prefix: Option<&'a str>,
    /// Whether the book has an id. The fragment's own avoid those, and its links may lead to them.
    pub has_id: &'a dyn Fn(&str) -> bool,
}

impl Destination<'_> {
    /// XML with no ids, in which headings become `bridgehead`.
    pub fn new(version: Version) -> Self {
        Destination {
            version,
            syntax: Syntax::Xml,
            headings: Headings::default(),
            xlink_prefix: None,
            has_id: &|_| false,
        }
    }
}

/// What stands at the top level of a fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// The content of one paragraph, without its tags; or nothing.
    Inlines,
    Blocks,
    /// Sections, perhaps after some blocks.
    Sections,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// It starts in the first column, indents by two spaces, and has `\n` between its lines and
    /// none at its end. The lines inside `programlisting` and `literallayout` must not be indented.
    pub markup: String,
    pub content: Content,
    /// The names of the elements at its top level, in order.
    pub elements: Vec<String>,
}

fn parse(text: &str, format: Format, file: FileId) -> Result<Element, Fault> {
    let page = match format {
        Format::Markdown => markdown::page(text),
        Format::Html => Page::of_html(text),
        Format::Text => plain::page(text),
    };
    dom::parse(&page, file)
}

/// A whole `article`. `name` is its title if the text has none, and `file` is for the notes.
/// It fails if the text nests too deeply.
pub fn import(
    text: &str,
    format: Format,
    version: Version,
    name: &str,
    file: FileId,
) -> Result<Converted, Fault> {
    let page = parse(text, format, file)?;
    let mut importer = Importer::new(&page, &|_| false, Comments::Keep);
    let mut article = importer.article(&page, name);
    let mut notes: Vec<Diagnostic> = importer.resolve_links(&mut article);
    layout::indent(&mut article, 0);
    let xml = match version {
        Version::DocBook4 => {
            let mut xml = writer::prolog("article");
            Node::from(article).write(Syntax::Xml, &mut xml);
            xml + "\n"
        }
        Version::DocBook5 => upgrade::document(vec![article.into()], "5.0", &mut notes),
    };
    Ok(Converted { xml, notes })
}

/// Markup to put into a document: blocks, or only inlines if the text is one paragraph.
///
/// The markup is valid in itself; whether it may stand at a given place is for the caller to see,
/// from [`Fragment::content`] and [`Fragment::elements`]. It fails if the text nests too deeply.
pub fn fragment(text: &str, format: Format, to: &Destination<'_>) -> Result<Fragment, Fault> {
    let page = parse(text, format, FileId::default())?;
    let mut importer = Importer::new(&page, to.has_id, Comments::Drop);
    let blocks = importer.blocks(&page.children);
    let mut holder = Element::new("section", outline::nest(blocks, to.headings));
    importer.resolve_links(&mut holder);
    let has_sections = holder.elements().any(|element| element.name.starts_with("sect"));
    let content = match &mut holder.children[..] {
        [] => Content::Inlines,
        [Node::Element(only)] if only.name == "para" && only.attributes.is_empty() => {
            holder = std::mem::take(only);
            Content::Inlines
        }
        _ if has_sections => Content::Sections,
        _ => Content::Blocks,
    };
    if content != Content::Inlines {
        holder.elements_mut().for_each(|block| layout::indent(block, 0));
    }
    if to.version == Version::DocBook5 {
        upgrade::fragment(&mut holder, to.xlink_prefix);
    }
    let mut markup = String::new();
    for child in &holder.children {
        if content != Content::Inlines && !markup.is_empty() {
            markup.push('\n');
        }
        child.write(to.syntax, &mut markup);
    }
    let elements = holder.elements().map(|element| element.name.clone()).collect();
    Ok(Fragment { markup, content, elements })
}
