//! One page of a book.

use book::{Book, Node};
use labels::Labels;
use markup::FileId;

use crate::elements::{contents, footnotes, xref};
use crate::html::Block;
use crate::model::Kind;
use crate::roles::DISPATCH;
use crate::structure::{self, PageStart, Split, self_and_ancestors};
use crate::writer::{Settings, Writer};

pub struct Page<'a> {
    /// As plain text.
    pub title: String,
    pub language: String,
    /// The content of `<body>`. It holds no source offsets, so an edit changes only the blocks that
    /// it touches.
    pub html: String,
    /// In the order of the HTML. The first starts at 0.
    pub blocks: Vec<Block<'a>>,
}

impl<'a> Page<'a> {
    pub fn new(book: &'a Book, settings: Settings<'a>, start: PageStart<'a>) -> Page<'a> {
        Page::write(&mut Writer::new(DISPATCH, Labels::new(book), settings, start))
    }

    pub(crate) fn write(w: &mut Writer<'a>) -> Page<'a> {
        if w.settings.split == Split::Never {
            w.output.reserve(w.book.root().map_or(0, Node::extent));
        }
        contents::sidebar(w);
        w.mark(None);
        w.begin(Kind::Main, "");
        contents::page_direction(w);
        match w.page {
            Some(division) => w.node(division),
            None => w.book.top_level().for_each(|node| w.node(node)),
        }
        footnotes::flush(w);
        w.add_lacking_anchors();
        if w.settings.split != Split::Never {
            contents::neighbours(w);
        }
        w.close();
        let subject = w.page.or(structure::document(w.book));
        let title = subject
            .map(|node| w.capture(|w| xref::title(w, node)))
            .filter(|title| !title.is_empty());
        let file_name = || {
            w.book
                .path(w.book.main_file())
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        let html = w.output.take_html();
        Page {
            title: title.unwrap_or_else(file_name),
            language: labels::normal_tag(subject.and_then(labels::language).unwrap_or("en")),
            html: html.text,
            blocks: html.blocks,
        }
    }

    /// The HTML cut at the start of each block.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        let ends = self.blocks.iter().skip(1).map(|block| block.start).chain([self.html.len()]);
        self.blocks.iter().zip(ends).map(|(block, end)| &self.html[block.start..end])
    }

    /// The index of the innermost block that shows a node.
    pub fn block_of(&self, node: Node<'a>) -> Option<usize> {
        self_and_ancestors(node)
            .find_map(|node| self.blocks.iter().position(|block| block.node == Some(node)))
    }
}

/// The style sheets that the configuration names, each with its file or the reason why it has none.
pub fn user_styles(book: &Book) -> impl Iterator<Item = Result<FileId, String>> {
    book.config().preview.css.0.iter().map(|name| {
        let path = book
            .config_path(name)
            .ok_or_else(|| format!("the style sheet `{name}` is not a local file"))?;
        let file = book.file_id(&path);
        // Asking for the stamp makes the workspace watch the file, even while it is missing.
        book.stamp(file)
            .map(|_| file)
            .ok_or_else(|| format!("the style sheet `{name}` does not exist"))
    })
}
