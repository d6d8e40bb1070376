//! Each kind of the presentation model as a call of a function of the template.

mod blocks;
mod divisions;
mod links;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use vocabulary::Division;

use super::formula;
use super::source::{Source, WhiteSpace, language, string};
use super::table::Orientation;
use crate::html::{Html, Syntax};
use crate::model::{Align, Content, Element, Kind};

/// Typst gives up on blocks that nest much deeper, so further ones only show their content.
const MAX_NESTING: usize = 14;

struct Body<'e, 'a> {
    source: Source,
    image_folder: &'e str,
    /// The ids that links lead to, and that have no anchor yet.
    wanted: BTreeSet<&'e str>,
    /// The ids that elements have.
    known: FxHashSet<&'e str>,
    /// The footnotes that are still to be written.
    footnotes: FxHashMap<&'e str, &'e Element<'a>>,
    written_footnotes: FxHashSet<&'e str>,
    /// The kinds of the elements around the current one, the outermost first.
    path: Vec<Kind>,
    /// How many blocks of Typst are open. A page can end only outside them all.
    nesting: usize,
    orientation: Orientation,
    /// Chapters start pages, as they do not in an article.
    is_book: bool,
    /// What a heading's depth lacks to be its level. A document's title is no heading.
    level_offset: usize,
}

pub(super) fn write(tree: &Element<'_>, image_folder: &str) -> String {
    let known: FxHashSet<_> = tree.walk().filter_map(Element::id).collect();
    let targets = tree.walk().flat_map(|link| [link.target(), link.last_target()]).flatten();
    let root = tree.walk().find(|element| matches!(element.kind, Kind::Division(_)));
    let is_document = root.is_some_and(|root| root.kind == Kind::Division(Division::Document));
    let has_chapters = |root: &Element<'_>| matches!(root.class, "set" | "book" | "report");
    let mut body = Body {
        source: Source::default(),
        image_folder,
        wanted: targets.filter(|id| known.contains(id) && !id.is_empty()).collect(),
        known,
        footnotes: tree.notes(),
        written_footnotes: FxHashSet::default(),
        path: Vec::new(),
        nesting: 0,
        orientation: Orientation::Portrait,
        is_book: !is_document || root.is_some_and(has_chapters),
        level_offset: usize::from(!is_document),
    };
    body.children(tree);
    // Typst refuses a link that leads nowhere.
    while let Some(&id) = body.wanted.first() {
        body.anchor(id);
    }
    body.source.finish()
}

/// The function that shows a kind, if one takes just its content.
fn function(kind: Kind) -> Option<&'static str> {
    use Kind::*;
    Some(match kind {
        Subtitle => "subtitle",
        Metadata => "details",
        Credit => "credit",
        Line => "single-line",
        Hanging => "hanging",
        Indented => "members",
        Title | Summary => "block-title",
        FigureTitle => "figure-title",
        Caption => "caption",
        Equation => "equation",
        Quotation => "quotation",
        Attribution => "attribution",
        Sidebar => "sidebar",
        Synopses => "synopsis",
        Lead => "lead",
        Term => "term",
        Definition | Body => "definition",
        PlainList => "plain-list",
        Item => "plain-item",
        Name => "name",
        Emphasis | Italic | Cite | Defined => "emph",
        Strong | Bold => "strong",
        Underline => "underline",
        Strike => "strike",
        Subscript => "sub",
        Superscript => "super",
        Code | Parameter | Output | Email => "code",
        Keyword | Input => "keyword",
        Variable => "variable",
        Key => "key",
        Interface => "interface",
        Callout => "callout",
        Placeholder => "placeholder",
        _ => return None,
    })
}

impl<'e, 'a> Body<'e, 'a> {
    fn is_within(&self, is_wanted: impl Fn(Kind) -> bool) -> bool {
        self.path.iter().copied().any(is_wanted)
    }

    /// The kind of the current element's parent.
    fn holder(&self) -> Kind {
        self.path.last().copied().unwrap_or(Kind::Group)
    }

    fn children(&mut self, parent: &'e Element<'a>) {
        self.path.push(parent.kind);
        self.run(&parent.children);
        self.path.pop();
    }

    fn run(&mut self, siblings: &'e [Content<'a>]) {
        for run in siblings.chunk_by(|a, b| a.is(Kind::IndexGroup) && b.is(Kind::IndexGroup)) {
            let write = |this: &mut Self| run.iter().for_each(|child| this.content(child));
            if run[0].is(Kind::IndexGroup) {
                self.block("index-columns", write)
            } else {
                write(self)
            }
        }
    }

    fn content(&mut self, content: &'e Content<'a>) {
        match content {
            Content::Text(text) => self.source.text(text),
            Content::Element(element) => self.element(element),
        }
    }

    fn anchor(&mut self, id: &str) {
        if self.wanted.remove(id) {
            self.source.code(&format!("#anchor({})", string(id)));
        }
    }

    fn anchor_of(&mut self, element: &Element<'_>) {
        element.id().into_iter().for_each(|id| self.anchor(id));
    }

    fn inline(&mut self, call: &str, content: impl FnOnce(&mut Self)) {
        self.source.write_space();
        self.source.code(&format!("#{call}["));
        content(self);
        self.source.code("]");
    }

    fn block(&mut self, call: &str, content: impl FnOnce(&mut Self)) {
        self.source.end_paragraph();
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            content(self)
        } else {
            self.inline(call, content)
        }
        self.nesting -= 1;
        self.source.end_paragraph();
    }

    /// Content as the next argument of a call.
    fn argument(&mut self, content: impl FnOnce(&mut Self)) {
        self.source.code("[");
        self.source.start_afresh();
        self.nesting += 1;
        content(self);
        self.nesting -= 1;
        self.source.code("]");
        self.source.start_afresh();
    }

    fn element(&mut self, element: &'e Element<'a>) {
        let is_block = element.kind.is_block() && self.source.white_space != WhiteSpace::Kept;
        if is_block {
            self.source.end_paragraph();
        }
        if self.needs_landscape(element) {
            self.orientation = Orientation::Landscape;
            self.block("landscape", |this| this.element(element));
            self.orientation = Orientation::Portrait;
            return;
        }
        if self.starts_page(element) {
            self.source.code("#new-page()");
        }
        self.anchor_of(element);
        let direction = element.direction().map(|own| format!("dir: {}", own.keyword()));
        let settings: Vec<_> =
            element.language().map(language).into_iter().chain(direction).collect();
        let show = |this: &mut Self| match is_block {
            true => this.show_block(element),
            false => this.show_inline(element),
        };
        if settings.is_empty() {
            show(self);
        } else {
            self.inline(&format!("text({})", settings.join(", ")), show);
        }
        if is_block {
            self.source.end_paragraph();
        }
    }

    fn show_block(&mut self, element: &'e Element<'a>) {
        use Kind::*;
        let children = |this: &mut Self| this.children(element);
        match element.kind {
            Division(division) => self.division(element, division),
            Heading(heading) => self.heading(element, heading, None),
            Contents | Folded => self.contents(element),
            Admonition => self.block(&format!("admonition({})", string(element.class)), children),
            Synopsis if self.is_within(|kind| kind == Synopses) => {
                self.block("declaration", children)
            }
            Synopsis => self.block("synopsis", |this| this.block("declaration", children)),
            Synopses if element.child(Listing).is_some() && element.class == "tscreen" => {
                children(self)
            }
            Listing | Verse => self.listing(element),
            Labelled => self.labelled(element),
            Bullets | Numbers => self.list(element),
            Table => self.table(element),
            Notes => {}
            kind => match (function(kind), element.align()) {
                (Some(name), _) => self.block(name, children),
                (None, Some(Align::Center)) => self.block("align(center)", children),
                (None, Some(Align::Right)) => self.block("align(right)", children),
                (None, _) => children(self),
            },
        }
    }

    fn show_inline(&mut self, element: &'e Element<'a>) {
        use Kind::*;
        let children = |this: &mut Self| this.children(element);
        match element.kind {
            Break => self.source.end_line(),
            Address if self.source.white_space == WhiteSpace::Collapsed => {
                self.source.white_space = WhiteSpace::Lines;
                children(self);
                self.source.white_space = WhiteSpace::Collapsed;
            }
            Included if self.source.white_space != WhiteSpace::Kept => self.listing(element),
            Token => self.inline(&format!("token({})", string(element.class)), children),
            Number if element.class.ends_with("named") && self.is_in_heading() => {
                self.inline("heading-label", children)
            }
            Link => self.link(element),
            NoteMark => self.footnote(element),
            Pages => self.pages(element),
            Image => {
                let path =
                    format!("{}/{}", self.image_folder, element.picture().unwrap_or_default());
                self.picture(element, &string(&path));
            }
            Foreign("svg") => {
                let mut svg = Html::new(Syntax::Xml);
                svg.element(element);
                self.picture(element, &format!("bytes({})", string(&svg.text)));
            }
            Foreign("math") => self.source.object(&formula::equation(element, self.holder())),
            LineNumbers => {}
            kind => match function(kind).filter(|_| !kind.is_block()) {
                Some(name) => self.inline(name, children),
                None => children(self),
            },
        }
    }
}
