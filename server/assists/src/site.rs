//! A range of a file that is to be edited, and how that file writes its markup.

use std::ops::Range;
use std::sync::Arc;

use book::{Book, Node};
use markup::{Edit, FileId, Location, Source, Syntax, chars};

/// How far around a place the file's letter case is looked for.
const CASE_SEARCH_BYTES: usize = 2000;

pub(crate) struct Site<'a> {
    pub book: &'a Book,
    pub file: FileId,
    pub start: usize,
    pub end: usize,
    source: Arc<Source>,
}

impl<'a> Site<'a> {
    pub fn new(book: &'a Book, Location { file, span }: Location) -> Option<Site<'a>> {
        let source = book.source(file).filter(|source| source.text.get(span.range()).is_some())?;
        Some(Site { book, file, start: span.start as usize, end: span.end as usize, source })
    }

    /// The whole file.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn selected(&self) -> &str {
        &self.text()[self.start..self.end]
    }

    pub fn is_sgml(&self) -> bool {
        self.book.syntax() == Syntax::Sgml
    }

    pub fn line_end(&self) -> &'static str {
        self.source.line_end()
    }

    pub fn insert(&self, at: usize, text: impl Into<String>) -> Edit {
        Edit::insert(self.file, at, text)
    }

    pub fn replace(&self, range: Range<usize>, text: impl Into<String>) -> Edit {
        Edit::replace(Location::new(self.file, range.start, range.end), text)
    }

    pub fn replace_selected(&self, text: impl Into<String>) -> Edit {
        self.replace(self.start..self.end, text)
    }

    /// Whether white space at `at` is part of the text, so that no edit may add or trim any.
    pub fn is_verbatim_at(&self, at: usize) -> bool {
        let Some(inner) = self.book.element_at(self.file, at) else { return false };
        // At the `<` of a start tag, that element has not begun.
        let has_begun = !self.is_written(inner) || inner.start_tag().span.start as usize != at;
        (has_begun && inner.is_verbatim()) || inner.ancestors().any(Node::is_verbatim)
    }

    /// Deletes a tag, and its line if that is only layout.
    pub fn delete_with_line(&self, tag: Range<usize>) -> Edit {
        let text = self.text();
        let rest = text[tag.end..].trim_start_matches([' ', '\t']);
        let next_line =
            ["\r\n", "\n", "\r"].iter().find_map(|line_end| rest.strip_prefix(line_end));
        let Some((indent, next_line)) = self.indent_before(tag.start).zip(next_line) else {
            return self.replace(tag, "");
        };
        // SGML ignores a line end just inside a tag (ISO 8879, clause 7.6.1).
        let is_ignored = self.is_sgml() && indent.is_empty() && tag.end + rest.len() == text.len();
        if self.is_verbatim_at(tag.start) && !is_ignored {
            return self.replace(tag, "");
        }
        self.replace(tag.start - indent.len()..text.len() - next_line.len(), "")
    }

    /// The offset before the white space that ends at `at`.
    pub fn back_over_space(&self, at: usize) -> usize {
        self.text()[..at].trim_ascii_end().len()
    }

    /// The indentation, if `at` is first on its line.
    pub fn indent_before(&self, at: usize) -> Option<&str> {
        let line = self.text()[..at].trim_end_matches([' ', '\t']);
        (line.is_empty() || line.ends_with(['\n', '\r'])).then(|| &self.text()[line.len()..at])
    }

    /// What starts a new line in the column of `at`. It is empty if `at` is not first on its line,
    /// or is in verbatim text.
    pub fn new_line_like(&self, at: usize) -> String {
        match self.indent_before(at) {
            Some(indent) if !self.is_verbatim_at(at) => format!("{}{indent}", self.line_end()),
            _ => String::new(),
        }
    }

    /// The innermost element at an offset, if its start tag is written in this file.
    pub fn element_at(&self, at: usize) -> Option<Node<'a>> {
        self.book.element_at(self.file, at).filter(|&element| self.is_written(element))
    }

    /// The element whose start tag holds the start of the range.
    pub fn tag_owner(&self) -> Option<Node<'a>> {
        self.element_at(self.start)
            .filter(|element| element.start_tag().span.range().contains(&self.start))
    }

    pub fn is_written(&self, element: Node<'_>) -> bool {
        let tag = element.start_tag();
        tag.file == self.file && !tag.span.is_empty() && !element.is_from_entity()
    }

    /// An element's end tag, if that is written in this file.
    pub fn end_tag_of(&self, element: Node<'_>) -> Option<Range<usize>> {
        let tag = element.end_tag().filter(|tag| tag.file == self.file)?.span.range();
        self.text()[tag.clone()].starts_with(['<', '/']).then_some(tag)
    }

    /// Whether `at` is in character data or between elements: not in a tag, reference, comment or
    /// the like.
    pub fn is_in_content(&self, at: usize) -> bool {
        let Some(element) = self.book.element_at(self.file, at) else { return false };
        let before = &self.text()[..at];
        let tag = element.start_tag();
        let content = before
            .get(if tag.file == self.file { tag.span.start as usize } else { 0 }..)
            .unwrap_or_default();
        let is_open = |opening: &str, closing: &str| {
            let start = memchr::memmem::rfind(content.as_bytes(), opening.as_bytes());
            start.is_some_and(|start| !content[start..].contains(closing))
        };
        let inside = |tag: Location| {
            tag.file == self.file && tag.span.range().skip(1).any(|offset| offset == at)
        };
        let in_reference =
            before.trim_end_matches(|c| chars::is_name_char(c) || c == '#').ends_with('&');
        let in_markup = is_open("<!--", "-->")
            || is_open("<![", "]]>")
            || is_open("<?", ">")
            || ["<", "<!", "<!-"].iter().any(|half| content.ends_with(half));
        !in_reference
            && !in_markup
            && !inside(element.start_tag())
            && !element.end_tag().is_some_and(inside)
    }

    /// An element's or attribute's name in the case of the nearest start tag.
    pub fn cased(&self, name: &str) -> String {
        if !self.is_sgml() {
            return name.to_owned();
        }
        let text = self.text();
        let start = text.floor_char_boundary(self.start.saturating_sub(CASE_SEARCH_BYTES));
        let names = text[start..]
            .match_indices('<')
            .map(|(at, _)| start + at)
            .take_while(|&at| at < self.start + CASE_SEARCH_BYTES);
        let names = names.map(|at| (at, &text[at + 1..markup::sgml::name_end(text, at + 1)]));
        let names: Vec<_> = names.filter(|(_, name)| !name.is_empty()).collect();
        match names.iter().rfind(|(at, _)| *at <= self.start).or(names.first()) {
            Some((_, nearest)) if !nearest.contains(char::is_lowercase) => {
                name.to_ascii_uppercase()
            }
            Some((_, nearest)) if nearest.starts_with(char::is_uppercase) => {
                let known = names.iter().find(|(_, known)| known.eq_ignore_ascii_case(name));
                known.map_or_else(
                    || markup::wording::capitalized(name),
                    |(_, known)| (*known).to_owned(),
                )
            }
            _ => name.to_owned(),
        }
    }

    /// An element's name as its own start tag spells it.
    pub fn spelling(&self, element: Node<'_>) -> String {
        let head = element.head().span.range();
        if self.is_written(element)
            && let Some(written) = self.text().get(head.start + 1..head.end)
            && written.eq_ignore_ascii_case(element.written_name())
        {
            return written.to_owned();
        }
        self.cased(element.written_name())
    }

    /// Gives both tags of an element a new name. SGML's short end tags need none.
    pub fn rename(&self, element: Node<'_>, name: &str) -> Vec<Edit> {
        let start = element.start_tag().span.start as usize + 1;
        let name = self.cased(name);
        let end =
            self.end_tag_of(element).filter(|tag| tag.len() > "</>".len()).map(|tag| tag.start + 2);
        let edit = |at: usize| self.replace(at..chars::token_end(self.text(), at), &name);
        [start].into_iter().chain(end).map(edit).collect()
    }

    /// Deletes both tags of an element.
    pub fn unwrap(&self, element: Node<'_>) -> Vec<Edit> {
        let tags = [element.start_tag().span.range()].into_iter().chain(self.end_tag_of(element));
        tags.map(|tag| self.delete_with_line(tag)).collect()
    }

    /// Where a further attribute goes in a start tag.
    pub fn attributes_end(&self, element: Node<'_>) -> usize {
        let tag = element.start_tag().span.range();
        tag.start
            + self.text()[tag].trim_end_matches('>').trim_end_matches('/').trim_ascii_end().len()
    }
}
