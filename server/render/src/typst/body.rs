//! Each kind of the presentation model as a call of a function of the template.

use std::collections::BTreeSet;
use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;
use vocabulary::Division;

use super::source::{Source, WhiteSpace, array, language, length, string};
use super::{formula, table};
use crate::html::{Html, Syntax};
use crate::model::{Align, Content, Element, Grid, Heading, Kind, Rank, Section, TAB_STOP};

/// Typst refuses a longer one.
const MAX_URL_BYTES: usize = 8000;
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

    fn is_root(&self) -> bool {
        !self.is_within(|kind| matches!(kind, Kind::Division(_)))
    }

    fn starts_page(&self, element: &Element<'_>) -> bool {
        let is_major = match element.kind {
            Kind::Division(division) => !matches!(division, Division::Section | Division::Minor),
            Kind::Contents => true,
            _ => false,
        };
        is_major && self.is_book && self.nesting == 0 && !self.is_root()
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
            Foreign("math") => self.source.object(&formula::equation(element)),
            LineNumbers => {}
            kind => match function(kind).filter(|_| !kind.is_block()) {
                Some(name) => self.inline(name, children),
                None => children(self),
            },
        }
    }

    fn is_in_heading(&self) -> bool {
        self.is_book && self.is_within(|kind| matches!(kind, Kind::Heading(_)))
    }

    fn division(&mut self, element: &'e Element<'a>, division: Division) {
        let has_title_page = division == Division::Document && self.is_root() && self.nesting == 0;
        self.path.push(element.kind);
        let rest = match element.children.split_first() {
            Some((Content::Element(header), rest)) if header.kind == Kind::Header => {
                if has_title_page {
                    self.title_page(header)
                } else {
                    self.header(header, division)
                }
                rest
            }
            _ => &element.children,
        };
        self.run(rest);
        self.path.pop();
    }

    fn header(&mut self, header: &'e Element<'a>, division: Division) {
        for part in header.elements() {
            match part.kind {
                Kind::Heading(heading) => {
                    self.anchor_of(part);
                    self.heading(part, heading, Some(division));
                }
                _ => self.element(part),
            }
        }
    }

    fn title_page(&mut self, header: &'e Element<'a>) {
        let is_people =
            |item: &&Element<'_>| item.kind == Kind::Credit || item.class == "authorgroup";
        let of_kind = |kind| header.elements().filter(move |part| part.kind == kind);
        let items = || of_kind(Kind::Metadata).flat_map(Element::elements);
        let title = header.elements().find(|part| matches!(part.kind, Kind::Heading(_)));
        self.source.code(if self.is_book { "#title-page" } else { "#title-block" });
        self.argument(|this| title.into_iter().for_each(|title| this.children(title)));
        self.argument(|this| of_kind(Kind::Subtitle).for_each(|subtitle| this.children(subtitle)));
        self.argument(|this| items().filter(is_people).for_each(|item| this.element(item)));
        self.argument(|this| {
            items().filter(|item| !is_people(item)).for_each(|item| this.element(item))
        });
        self.source.end_paragraph();
    }

    /// A heading that heads no division is left out of the bookmarks.
    fn heading(&mut self, element: &'e Element<'a>, heading: Heading, of: Option<Division>) {
        let level = (heading.depth + self.level_offset).max(1);
        let starts_page = self.is_book && self.nesting == 0;
        let rank = match heading.rank {
            Rank::Section(number) => format!("section-{number}"),
            _ if !starts_page => "section-1".to_owned(),
            _ if of == Some(Division::Part) => "part".to_owned(),
            _ => "chapter".to_owned(),
        };
        let is_listed = of.is_some_and(|division| division != Division::Minor);
        let heads_pages = !rank.starts_with("section") || (!self.is_book && level == 1);
        if is_listed && heads_pages {
            self.source.code(&format!("#running-head({})", string(&element.text())));
        }
        let call =
            format!("division-heading({}, level: {level}, listed: {is_listed})", string(&rank));
        self.block(&call, |this| this.children(element));
    }

    fn contents(&mut self, contents: &'e Element<'a>) {
        for part in contents.elements() {
            if part.kind == Kind::Outline {
                let has_levels = contents.kind == Kind::Contents;
                self.outline(part, usize::from(!has_levels));
            } else {
                self.block("contents-title", |this| this.children(part));
            }
        }
    }

    fn outline(&mut self, outline: &'e Element<'a>, depth: usize) {
        for part in outline.elements().flat_map(Element::elements) {
            match self.target_of(part) {
                Some(id) => self
                    .block(&format!("contents-entry({depth}, {})", string(id)), |this| {
                        this.children(part)
                    }),
                None => self.outline(part, depth + 1),
            }
        }
    }

    fn target_of(&self, link: &'e Element<'a>) -> Option<&'e str> {
        link.target().filter(|id| self.known.contains(id) && !id.is_empty())
    }

    fn link(&mut self, link: &'e Element<'a>) {
        let children = |this: &mut Self| this.children(link);
        let is_url = |url: &&str| !url.starts_with('#') && url.len() < MAX_URL_BYTES;
        if let Some(id) = self.target_of(link) {
            self.inline(&format!("cross-reference({})", string(id)), children);
        } else if let Some(url) = link.address().filter(is_url) {
            // A note may have none of its own, and a heading is repeated in the bookmarks.
            let takes_note =
                !self.is_within(|kind| matches!(kind, Kind::NoteMark | Kind::Heading(_)));
            let is_noted = takes_note && link.hidden_url().is_some();
            self.inline(&format!("web-link({}, noted: {is_noted})", string(url)), children);
        } else {
            children(self);
        }
    }

    /// The first mark of a footnote holds its text, and any other points to that.
    fn footnote(&mut self, mark: &'e Element<'a>) {
        let id = mark.child(Kind::Link).and_then(Element::target).unwrap_or_default();
        let label = format!("label({})", string(&format!("note {id}")));
        self.source.drop_space();
        if let Some(note) = self.footnotes.remove(id) {
            self.written_footnotes.insert(id);
            let white_space = replace(&mut self.source.white_space, WhiteSpace::Collapsed);
            self.anchor(id);
            self.source.code("#footnote");
            self.path.push(Kind::NoteMark);
            self.argument(|this| this.note_text(note));
            self.path.pop();
            self.source.white_space = white_space;
            self.source.object(&format!("#{label}"));
        } else if self.written_footnotes.contains(id) {
            self.source.object(&format!("#footnote({label})"));
        }
    }

    /// The first paragraph runs on from the note's number.
    fn note_text(&mut self, note: &'e Element<'a>) {
        for (index, child) in note.children.iter().filter(|child| !child.is_blank()).enumerate() {
            match child.element().filter(|first| index == 0 && first.kind == Kind::Paragraph) {
                Some(paragraph) => self.children(paragraph),
                None => self.content(child),
            }
        }
    }

    fn pages(&mut self, pages: &'e Element<'a>) {
        let place = |place: &'e Element<'a>| {
            let first = string(self.target_of(place)?);
            let last = place.last_target().filter(|id| self.known.contains(id));
            let last = last.map_or(first.clone(), string);
            Some(format!("({first}, {last}, {})", place.kind == Kind::Strong))
        };
        let places = array(pages.elements().filter_map(place));
        self.source.drop_space();
        self.source.object(&format!("#index-pages({places})"));
    }

    fn picture(&mut self, picture: &Element<'_>, source: &str) {
        let holder = self.path.last().copied().unwrap_or(Kind::Group);
        let stands_alone = matches!(holder, Kind::Group | Kind::Figure | Kind::Equation);
        let sizes = [
            ("width", picture.width()),
            ("height", picture.max_height()),
            ("zoom", picture.scale()),
        ];
        let mut call = String::from(if stands_alone { "#picture(" } else { "#inline-picture(" });
        call += &format!("{source}, alt: {}", string(picture.alternative()));
        for (name, size) in sizes {
            call.extend(size.map(|size| format!(", {name}: {}", length(size))));
        }
        self.source.object(&(call + ")"));
    }

    fn listing(&mut self, listing: &'e Element<'a>) {
        let text = listing.raw_text().replace('\t', &" ".repeat(TAB_STOP));
        let columns = text.lines().map(|line| line.trim_end().width()).max().unwrap_or(0);
        let numbers = listing.child(Kind::LineNumbers).map(Element::text).unwrap_or_default();
        let first = numbers.split(' ').next().and_then(|first| first.parse().ok());
        let digits = numbers.rsplit(' ').next().map_or(0, str::len);
        let call = match listing.kind {
            Kind::Verse => "verse".to_owned(),
            _ if self.is_within(|kind| kind == Kind::Synopses)
                && listing.class.ends_with("info") =>
            {
                "verse".to_owned()
            }
            _ => format!("listing({})", columns + digits),
        };
        self.block(&call, |this| {
            let outer = replace(&mut this.source.white_space, WhiteSpace::Kept);
            this.source.numbering = first.map(|first| (first, digits));
            this.source.start_listing_line();
            this.children(listing);
            this.source.numbering = None;
            this.source.white_space = outer;
        });
    }

    fn labelled(&mut self, element: &'e Element<'a>) {
        let part = |this: &mut Self, kind| {
            element.child(kind).into_iter().for_each(|part| this.children(part));
        };
        self.source.code(&format!("#labelled({})", string(element.class)));
        self.argument(|this| part(this, Kind::Label));
        self.argument(|this| part(this, Kind::Body));
    }

    fn list(&mut self, list: &'e Element<'a>) {
        let items: Vec<_> = list.marked_items().filter(|(_, child)| !child.is_blank()).collect();
        let widest = items.iter().map(|(mark, _)| mark.width()).max().unwrap_or(0);
        for (mark, child) in items {
            match child.element().filter(|item| item.kind == Kind::Item) {
                Some(item) => self.block(&format!("item({}, {widest})", string(&mark)), |this| {
                    this.anchor_of(item);
                    this.children(item);
                }),
                None => self.content(child),
            }
        }
    }

    fn table(&mut self, element: &'e Element<'a>) {
        let (grid, strays) = Grid::of(element);
        strays.into_iter().for_each(|stray| self.content(stray));
        if grid.columns == 0 {
            return;
        }
        self.source.end_paragraph();
        self.source.code(&format!("#data-table({},\n", table::columns(element, &grid)));
        for rows in grid.rows.chunk_by(|a, b| a.section == b.section) {
            let is_head = rows[0].section == Section::Head;
            self.source.code(if is_head { "table.header(\n" } else { "" });
            for cell in rows.iter().flat_map(|row| &row.cells) {
                self.source.code(&table::cell_call(cell));
                self.argument(|this| {
                    if let Some(content) = cell.content {
                        this.anchor_of(content);
                        this.children(content);
                    }
                });
                self.source.code(",\n");
            }
            self.source.code(if is_head { "),\n" } else { "" });
        }
        self.source.code(")");
    }
}
