//! Markup that is yet to be given a place and an indentation.

use std::ops::Range;
use std::path::PathBuf;

use markup::{Edit, FileId};

use crate::site::Site;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    /// It replaces the selection, in the line.
    Inline,
    /// It has lines of its own, and may move on to where it is valid.
    Block,
}

#[derive(Clone, Debug)]
enum Piece {
    Markup(String),
    Placeholder(String),
    /// A new line, this many steps further in than the first.
    Line(usize),
}

#[derive(Clone)]
pub(super) struct Draft<'a> {
    site: &'a Site<'a>,
    pub title: &'static str,
    pub flow: Flow,
    pub declaration: Option<Edit>,
    pub save_as: Option<PathBuf>,
    /// The file that it brings into the book. Mistakes inside that are no reason to refuse it.
    pub included: Option<FileId>,
    pieces: Vec<Piece>,
}

impl<'a> Draft<'a> {
    pub fn new(site: &'a Site<'a>, title: &'static str, flow: Flow) -> Draft<'a> {
        let pieces = Vec::new();
        Draft { site, title, flow, declaration: None, save_as: None, included: None, pieces }
    }

    pub fn markup(&mut self, markup: impl Into<String>) -> &mut Self {
        self.pieces.push(Piece::Markup(markup.into()));
        self
    }

    pub fn placeholder(&mut self, text: &str) -> &mut Self {
        self.pieces.push(Piece::Placeholder(escaped(self.site, text)));
        self
    }

    /// An inline draft stays on its line.
    pub fn line(&mut self, depth: usize) -> &mut Self {
        if self.flow == Flow::Block {
            self.pieces.push(Piece::Line(depth));
        }
        self
    }

    pub fn start(&mut self, name: &str, attributes: &[(&str, &str)]) -> &mut Self {
        self.tag(name, attributes, ">")
    }

    pub fn empty(&mut self, name: &str, attributes: &[(&str, &str)]) -> &mut Self {
        self.tag(name, attributes, if self.site.is_sgml() { ">" } else { "/>" })
    }

    pub fn end(&mut self, name: &str) -> &mut Self {
        self.markup(format!("</{}>", self.site.cased(name)))
    }

    fn tag(&mut self, name: &str, attributes: &[(&str, &str)], close: &str) -> &mut Self {
        let site = self.site;
        let mut tag = format!("<{}", site.cased(name));
        for (name, value) in attributes {
            let value = escaped(site, value).replace('"', "&#34;");
            tag += &format!(" {}=\"{value}\"", site.cased(name));
        }
        self.markup(tag + close)
    }

    /// Appends the text, and gives the range of its placeholder.
    pub fn write(&self, out: &mut String, margin: &str, step: &str) -> Option<Range<usize>> {
        let mut placeholder = None;
        for piece in &self.pieces {
            match piece {
                Piece::Markup(markup) => out.push_str(markup),
                Piece::Placeholder(text) => {
                    placeholder = Some(out.len()..out.len() + text.len());
                    out.push_str(text);
                }
                Piece::Line(depth) => {
                    out.extend([self.site.line_end(), margin, &step.repeat(*depth)]);
                }
            }
        }
        placeholder
    }
}

/// Text as the file can hold it, in its syntax, its encoding and its line ends.
pub(super) fn escaped(site: &Site<'_>, text: &str) -> String {
    let escaped = text
        .replace('&', &reference(site, Some("amp"), '&'))
        .replace('<', &reference(site, Some("lt"), '<'))
        .replace("]]>", &format!("]]{}", reference(site, Some("gt"), '>')));
    encodable(site, &escaped)
}

/// Markup with the file's line ends, and a reference for each character that its encoding lacks.
pub(super) fn encodable(site: &Site<'_>, markup: &str) -> String {
    let source = site.book.source(site.file);
    let can_encode = |c: char| {
        c.is_ascii() || source.as_ref().is_some_and(|source| source.encode(&c.to_string()).is_ok())
    };
    let mut out = String::new();
    for c in markup.chars() {
        match c {
            '\n' => out += site.line_end(),
            _ if can_encode(c) => out.push(c),
            _ => out += &reference(site, schema::dtd::character_name(c), c),
        }
    }
    out
}

fn reference(site: &Site<'_>, name: Option<&str>, c: char) -> String {
    let is_predefined = !site.is_sgml() && c.is_ascii();
    let is_declared = |name: &&str| site.book.dtd_of(site.file).entity(name).is_some();
    match name.filter(|name| is_predefined || is_declared(name)) {
        Some(name) => format!("&{name};"),
        None => format!("&#{};", u32::from(c)),
    }
}
