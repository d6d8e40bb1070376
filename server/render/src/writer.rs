//! Turning the elements of one page into the presentation model. The modules of `elements` build on
//! this.

use std::borrow::Cow;

use book::{Book, Node};
use labels::{Labels, Words};
use markup::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::html::Html;
use crate::listing::Listing;
use crate::model::{Direction, Element, Kind, Medium, Property, TreeBuilder};
use crate::output::Output;
use crate::structure::{PageStart, Split};

/// How many nodes one copy of a title may take. Titles can refer to each other without end.
const MAX_COPY_NODES: usize = 500;
const MAX_COPY_DEPTH: usize = 3;

/// What a page's surroundings decide.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub split: Split,
    /// The address of an image, sound or film of the book.
    pub media: &'a dyn Fn(FileId) -> String,
    pub remote_images: bool,
    /// The page is for the writer: a missing image is named, not left for a build to supply.
    pub live: bool,
}

pub(crate) type Write = for<'a> fn(&mut Writer<'a>, Node<'a>);

/// How an element stands among its siblings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    Hidden,
    Inline,
    Block,
}

/// All that the writer knows of particular elements. `roles` supplies it.
#[derive(Clone, Copy)]
pub(crate) struct Dispatch {
    pub element: Write,
    pub text_in_listing: Write,
    pub flow: fn(Node<'_>) -> Option<Flow>,
}

/// Divisions that may have been written already, on another thread.
pub(crate) trait Prewritten<'a> {
    /// Adds a division to the page, if it has been written as `w` would write it.
    fn supply(&self, w: &mut Writer<'a>, division: Node<'a>) -> bool;
}

pub(crate) struct Writer<'a> {
    dispatch: Dispatch,
    pub book: &'a Book,
    pub settings: Settings<'a>,
    pub page: PageStart<'a>,
    /// The file of each page, where pages are files.
    pub files: Option<&'a FxHashMap<PageStart<'a>, String>>,
    pub prewritten: Option<&'a dyn Prewritten<'a>>,
    /// The address that each image was given, in order.
    pub media: Vec<(FileId, String)>,
    pub labels: Labels<'a>,
    pub words: &'static Words,
    pub direction: Direction,
    pub medium: Medium,
    pub output: Output<'a>,
    /// Those met and not yet written.
    pub footnotes: Vec<Node<'a>>,
    /// Bibliography entries by abbreviation and identifier, once a citation has asked.
    pub citable: Option<FxHashMap<String, Node<'a>>>,
    /// The listing that is being written.
    pub listing: Option<Listing<'a>>,
    /// The level of the innermost heading.
    pub level: usize,
    pub quotes: usize,
    pub in_link: bool,
    /// Elements written ahead of their turn, which their parent's content then leaves out.
    taken: FxHashSet<Node<'a>>,
    /// Elements whose id has been written.
    pub anchored: FxHashSet<Node<'a>>,
    copies: usize,
    copy_budget: usize,
}

impl<'a> Writer<'a> {
    pub fn new(
        dispatch: Dispatch,
        labels: Labels<'a>,
        settings: Settings<'a>,
        page: PageStart<'a>,
    ) -> Writer<'a> {
        let subject = page.or(crate::structure::document(labels.book()));
        let language = subject.and_then(labels::language).unwrap_or("en");
        Writer {
            dispatch,
            book: labels.book(),
            settings,
            page,
            files: None,
            prewritten: None,
            media: Vec::new(),
            words: Words::of(language),
            direction: Direction::of(language),
            labels,
            medium: Medium::Browser,
            output: Output::Html(Html::default()),
            footnotes: Vec::new(),
            citable: None,
            listing: None,
            level: 0,
            quotes: 0,
            in_link: false,
            taken: FxHashSet::default(),
            anchored: FxHashSet::default(),
            copies: 0,
            copy_budget: 0,
        }
    }

    pub fn media_address(&mut self, file: FileId) -> String {
        let address = (self.settings.media)(file);
        self.media.push((file, address.clone()));
        address
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        self.output.text(text);
    }

    pub fn word(&mut self, key: &str) {
        self.text(self.words.get(key));
    }

    /// Gives a property to the element that has just been opened.
    pub fn set(&mut self, property: Property<'a>) {
        self.output.set(property);
    }

    pub fn attribute(&mut self, name: &'static str, value: impl Into<Cow<'a, str>>) {
        self.set(Property::Attribute(name, value.into()));
    }

    /// Opens an element that stands for none of the source.
    #[inline]
    pub fn begin(&mut self, kind: Kind, class: &'a str) {
        self.output.open(kind, class);
    }

    #[inline]
    pub fn close(&mut self) {
        self.output.close();
    }

    pub fn within(&mut self, kind: Kind, class: &'a str, content: impl FnOnce(&mut Self)) {
        self.begin(kind, class);
        content(self);
        self.close();
    }

    /// Generated text, in an element of its own.
    pub fn generated(&mut self, kind: Kind, class: &'a str, text: &str) {
        self.within(kind, class, |w| w.text(text));
    }

    pub fn line_break(&mut self) {
        self.within(Kind::Break, "", |_| {});
    }

    /// Says that the next element to be opened is a block, and of which source.
    #[inline]
    pub fn mark(&mut self, node: Option<Node<'a>>) {
        if !self.is_copying() {
            self.output.mark(node);
        }
    }

    /// Opens what stands for an element, with its name as its class.
    #[inline]
    pub fn open(&mut self, kind: Kind, node: Node<'a>) {
        self.open_as(kind, node.name(), node);
    }

    pub fn open_as(&mut self, kind: Kind, class: &'a str, node: Node<'a>) {
        self.begin(kind, class);
        let mut direction = None;
        if self.direction == Direction::RightToLeft && kind.is_code() {
            direction = Some(Direction::LeftToRight);
        }
        for attribute in node.attributes() {
            let value = attribute.value();
            match attribute.name() {
                "id" | "xml:id" => self.id(node),
                "lang" | "xml:lang" if labels::own_language(node) == Some(value) => {
                    self.set(Property::Language(labels::normal_tag(value)));
                    direction = direction.or_else(|| change_of_direction(node, value));
                }
                "dir" if matches!(value, "rtl" | "rlo") => direction = Some(Direction::RightToLeft),
                "dir" => direction = Some(Direction::LeftToRight),
                "role" => self.attribute("data-role", value),
                "revisionflag" => self.attribute("data-revision", value.to_ascii_lowercase()),
                _ => {}
            }
        }
        if let Some(direction) = direction {
            self.set(Property::Direction(direction));
        }
    }

    /// Gives the element's id, unless the page has it already.
    pub fn id(&mut self, node: Node<'a>) {
        if let Some(id) = node.id()
            && !self.is_copying()
            && self.anchored.insert(node)
        {
            self.set(Property::Id(id.into()));
        }
    }

    #[inline]
    pub fn open_block(&mut self, kind: Kind, node: Node<'a>) {
        self.mark(Some(node));
        self.open(kind, node);
    }

    /// Opens a block that generated links lead to, so that it needs an anchor even with no id.
    pub fn open_target(&mut self, kind: Kind, node: Node<'a>) {
        self.open_block(kind, node);
        if node.id().is_none() {
            let anchor = self.labels.anchor(node);
            self.set(Property::Id(anchor.into()));
        }
    }

    pub fn inline(&mut self, kind: Kind, node: Node<'a>) {
        self.open(kind, node);
        self.children(node);
        self.close();
    }

    pub fn block(&mut self, kind: Kind, node: Node<'a>) {
        self.open_block(kind, node);
        self.children(node);
        self.close();
    }

    /// A block, with its title first if it has one.
    pub fn titled(&mut self, kind: Kind, node: Node<'a>) {
        self.open_block(kind, node);
        self.title(node);
        self.children(node);
        self.close();
    }

    /// Writes an element's title now, if it has one.
    pub fn title(&mut self, node: Node<'a>) -> bool {
        let title = node.title().filter(|title| title.is("title"));
        title.inspect(|&title| self.early(title)).is_some()
    }

    /// Writes a node now, and not when its turn comes.
    pub fn early(&mut self, node: Node<'a>) {
        self.node(node);
        self.take(node);
    }

    /// Keeps a node from being written when its turn comes.
    pub fn take(&mut self, node: Node<'a>) -> Node<'a> {
        if !self.is_copying() {
            self.taken.insert(node);
        }
        node
    }

    pub fn is_taken(&self, node: Node<'a>) -> bool {
        !self.is_copying() && self.taken.contains(&node)
    }

    /// `None` for text, and for an element that is not ours.
    pub fn flow(&self, node: Node<'a>) -> Option<Flow> {
        (self.dispatch.flow)(node)
    }

    /// The children that are still to be written, without blank text and index terms.
    pub fn parts(&self, node: Node<'a>) -> Vec<Node<'a>> {
        let shows = |child: &Node<'a>| match child.is_element() {
            true => !self.is_taken(*child) && self.flow(*child) != Some(Flow::Hidden),
            false if child.is_text() => !markup::chars::is_blank(child.text()),
            false => child.is_placeholder(),
        };
        node.children().filter(shows).collect()
    }

    pub fn joined(&mut self, nodes: impl IntoIterator<Item = Node<'a>>, separator: &str) {
        for (index, node) in nodes.into_iter().enumerate() {
            self.text(if index > 0 { separator } else { "" });
            self.node(node);
        }
    }

    /// The children with a separator between them, unless the writer has put text there.
    pub fn separated(&mut self, node: Node<'a>, separator: &str) {
        let parts = self.parts(node);
        if parts.iter().any(|part| part.is_text()) {
            self.children(node)
        } else {
            self.joined(parts, separator)
        }
    }

    pub fn children(&mut self, node: Node<'a>) {
        node.children().for_each(|child| self.node(child));
    }

    pub fn node(&mut self, node: Node<'a>) {
        if self.is_copying() {
            let Some(left) = self.copy_budget.checked_sub(1) else { return };
            self.copy_budget = left;
        }
        if node.is_placeholder() && !(node.is_text() && self.listing.is_some()) {
            self.placeholder(node);
        } else if node.is_text() {
            match &mut self.listing {
                Some(_) if self.copies == 0 => (self.dispatch.text_in_listing)(self, node),
                _ if node.is_ignorable() => self.text(" "),
                _ => self.text(node.text()),
            }
        } else if node.is_element() && !self.is_taken(node) {
            match labels::own_language(node) {
                Some(language) => self.in_language(language, |w| (w.dispatch.element)(w, node)),
                None => (self.dispatch.element)(self, node),
            }
        }
    }

    /// The name of what is not built yet.
    #[cold]
    fn placeholder(&mut self, node: Node<'a>) {
        self.begin(Kind::Placeholder, "pending");
        self.attribute("title", "not there yet; the build may supply it");
        self.text(node.text());
        self.close();
    }

    fn in_language(&mut self, language: &str, write: impl FnOnce(&mut Self)) {
        let words = std::mem::replace(&mut self.words, Words::of(language));
        let direction = std::mem::replace(&mut self.direction, Direction::of(language));
        write(self);
        self.words = words;
        self.direction = direction;
    }

    /// Whether what is written repeats text from elsewhere, and so has no anchors, blocks or
    /// footnotes.
    #[inline]
    pub fn is_copying(&self) -> bool {
        self.copies > 0
    }

    pub fn copying(&mut self, write: impl FnOnce(&mut Self)) {
        if self.copies == 0 {
            self.copy_budget = MAX_COPY_NODES;
        }
        if self.copies < MAX_COPY_DEPTH {
            self.copies += 1;
            write(self);
            self.copies -= 1;
        }
    }

    /// Repeats an element's content.
    pub fn copy(&mut self, node: Node<'a>) {
        self.copying(|w| w.children(node));
    }

    /// What `write` shows, as a tree, and not as a part of the page.
    pub fn tree(&mut self, write: impl FnOnce(&mut Self)) -> Element<'a> {
        let outer = std::mem::replace(&mut self.output, Output::Tree(TreeBuilder::new()));
        write(self);
        std::mem::replace(&mut self.output, outer).into_tree()
    }

    /// The words that `write` would put on the page.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> String {
        self.tree(|w| w.copying(write)).text()
    }
}

/// The direction of an element's language, if it is not that of the text around it.
fn change_of_direction(node: Node<'_>, language: &str) -> Option<Direction> {
    let outer = node.parent().and_then(labels::language).unwrap_or("en");
    Some(Direction::of(language)).filter(|own| *own != Direction::of(outer))
}
