//! Writing the HTML of one page. The modules of `elements` build on this.

use book::{Book, Node};
use labels::{Labels, Words};
use markup::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::html;
use crate::listing::Listing;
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

/// The first element of a stretch of HTML that stands for one block of the source.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// The offset of its start tag in the HTML.
    pub start: usize,
    /// `None` for an entry of the contents or the index.
    pub node: Option<Node<'a>>,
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
    pub out: String,
    pub blocks: Vec<Block<'a>>,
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
        Writer {
            dispatch,
            book: labels.book(),
            settings,
            page,
            files: None,
            prewritten: None,
            media: Vec::new(),
            words: page
                .or(crate::structure::document(labels.book()))
                .map_or(Words::of("en"), Words::at),
            labels,
            out: String::new(),
            blocks: Vec::new(),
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

    /// Our own markup.
    #[inline]
    pub fn raw(&mut self, html: &str) {
        self.out.push_str(html);
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        html::push_text(&mut self.out, text);
    }

    pub fn word(&mut self, key: &str) {
        self.text(self.words.get(key));
    }

    pub fn attribute(&mut self, name: &str, value: &str) {
        self.out.push(' ');
        self.raw(name);
        self.raw("=\"");
        html::push_value(&mut self.out, value);
        self.raw("\"");
    }

    /// Generated text in a span.
    pub fn span(&mut self, class: &str, text: &str) {
        self.out.extend(["<span class=\"", class, "\">"]);
        self.text(text);
        self.raw("</span>");
    }

    /// Says that a block's start tag comes next.
    pub fn mark(&mut self, node: Option<Node<'a>>) {
        if !self.is_copying() {
            self.blocks.push(Block { start: self.out.len(), node });
        }
    }

    /// A start tag that lacks its `>`, with the element's name as its class.
    pub fn start(&mut self, tag: &str, node: Node<'a>) {
        self.start_as(tag, node.name(), node);
    }

    pub fn start_as(&mut self, tag: &str, class: &str, node: Node<'a>) {
        self.out.push('<');
        self.raw(tag);
        self.raw(" class=\"");
        html::push_value(&mut self.out, class);
        self.out.push('"');
        for attribute in node.attributes() {
            let value = attribute.value();
            match attribute.name() {
                "id" | "xml:id" => self.id(node),
                "lang" | "xml:lang" => self.attribute("lang", &labels::normal_tag(value)),
                "dir" => self
                    .attribute("dir", if matches!(value, "rtl" | "rlo") { "rtl" } else { "ltr" }),
                "role" => self.attribute("data-role", value),
                "revisionflag" => self.attribute("data-revision", &value.to_ascii_lowercase()),
                _ => {}
            }
        }
    }

    /// The element's id as an attribute, unless the page has it already.
    pub fn id(&mut self, node: Node<'a>) {
        if let Some(id) = node.id()
            && !self.is_copying()
            && self.anchored.insert(node)
        {
            self.attribute("id", id);
        }
    }

    pub fn open(&mut self, tag: &str, node: Node<'a>) {
        self.start(tag, node);
        self.raw(">");
    }

    pub fn start_block(&mut self, tag: &str, node: Node<'a>) {
        self.mark(Some(node));
        self.start(tag, node);
    }

    pub fn open_block(&mut self, tag: &str, node: Node<'a>) {
        self.start_block(tag, node);
        self.raw(">");
    }

    /// Opens a block that generated links lead to, so that it needs an anchor even with no id.
    pub fn open_target(&mut self, tag: &str, node: Node<'a>) {
        self.start_block(tag, node);
        if node.id().is_none() {
            let anchor = self.labels.anchor(node);
            self.attribute("id", &anchor);
        }
        self.raw(">");
    }

    pub fn close(&mut self, tag: &str) {
        self.raw("</");
        self.raw(tag);
        self.out.push('>');
    }

    pub fn inline(&mut self, tag: &str, node: Node<'a>) {
        self.open(tag, node);
        self.children(node);
        self.close(tag);
    }

    pub fn block(&mut self, tag: &str, node: Node<'a>) {
        self.open_block(tag, node);
        self.children(node);
        self.close(tag);
    }

    /// A block, with its title first if it has one.
    pub fn titled(&mut self, tag: &str, node: Node<'a>) {
        self.open_block(tag, node);
        self.title(node);
        self.children(node);
        self.close(tag);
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
            false => child.is_text() && !markup::chars::is_blank(child.text()),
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
        if node.is_text() {
            match &mut self.listing {
                Some(_) if self.copies == 0 => (self.dispatch.text_in_listing)(self, node),
                _ if node.is_ignorable() => self.raw(" "),
                _ => self.text(node.text()),
            }
        } else if node.is_element() && !self.is_taken(node) {
            let outer = self.words;
            self.words = labels::own_language(node).map_or(outer, Words::of);
            (self.dispatch.element)(self, node);
            self.words = outer;
        }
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

    /// The words that `write` would put on the page.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let start = self.out.len();
        self.copying(write);
        html::to_text(&self.out.split_off(start))
    }

    /// Puts HTML into what is already written.
    pub fn insert(&mut self, at: usize, html: &str) {
        self.out.insert_str(at, html);
        self.blocks
            .iter_mut()
            .rev()
            .take_while(|block| block.start >= at)
            .for_each(|block| block.start += html.len());
    }
}
