//! A range of a file that is to be edited, and how that file writes its markup.

use std::ops::Range;
use std::sync::Arc;

use book::{Attribute, Book, Node};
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

    pub fn range_start(&self, node: Node<'_>) -> usize {
        node.start_tag().span.start as usize
    }

    /// The whole of a node of this file, less the white space that an SGML element without an end
    /// tag takes in.
    pub fn range_of(&self, node: Node<'_>) -> Range<usize> {
        let whole = node.location().span.range();
        if !node.is_element() || node.location().file != self.file {
            return whole;
        }
        whole.start..self.back_over_space(whole.end).max(whole.start)
    }

    /// What lies between an element's tags, less the white space at both ends.
    pub fn content_of(&self, element: Node<'_>) -> Range<usize> {
        let tag_end = element.start_tag().span.end as usize;
        let end = self.end_tag_of(element).map_or(self.range_of(element).end, |tag| tag.start);
        let end = self.back_over_space(end).max(tag_end);
        chars::skip_space(self.text(), tag_end).min(end)..end
    }

    /// The white space that ends at `at`.
    pub fn space_before(&self, at: usize) -> &str {
        &self.text()[self.back_over_space(at)..at]
    }

    /// The nodes that start in a range, with those that the profile leaves out.
    pub fn nodes_within(&self, range: Range<usize>) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let start = |node: &Node<'_>| node.start_tag().span.start as usize;
        self.book
            .nodes_in(self.file)
            .skip_while(move |node| start(node) < range.start)
            .take_while(move |node| start(node) < range.end)
    }

    /// The children that stand in this file, with those that the profile leaves out.
    pub fn children_of(&self, element: Node<'a>) -> Vec<Node<'a>> {
        if self.book.profile().is_none() {
            return element.children().filter(|it| it.location().file == self.file).collect();
        }
        let inside = self.nodes_within(element.location().span.range());
        inside.filter(|&it| it.depth() == element.depth() + 1 && element.contains(it)).collect()
    }

    /// The next sibling, if that is an element that is written here and no text comes between.
    pub fn next_element<'n>(&self, node: Node<'n>) -> Option<Node<'n>> {
        self.first_element(std::iter::successors(node.next_sibling(), |it| it.next_sibling()))
    }

    /// As `next_element`, in the other direction.
    pub fn previous_element<'n>(&self, node: Node<'n>) -> Option<Node<'n>> {
        let previous = node.previous_sibling();
        self.first_element(std::iter::successors(previous, |it| it.previous_sibling()))
    }

    fn first_element<'n>(&self, mut nodes: impl Iterator<Item = Node<'n>>) -> Option<Node<'n>> {
        let shown =
            nodes.find(|it| it.is_element() || (it.is_text() && !chars::is_blank(it.text())))?;
        (shown.is_element() && self.is_written(shown)).then_some(shown)
    }

    /// The element at the start of the range, then those around it.
    pub fn enclosing(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        std::iter::successors(self.book.element_at(self.file, self.start), |it| it.parent())
    }

    /// The text of a range after some edits, which lie within it and do not overlap.
    pub fn edited(&self, range: Range<usize>, edits: &[Edit]) -> String {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.location.span);
        let mut text = String::new();
        let mut copied = range.start;
        for edit in edits {
            let span = edit.location.span.range();
            text.extend([&self.text()[copied..span.start.max(copied)], &edit.text]);
            copied = span.end.clamp(copied, range.end);
        }
        text + &self.text()[copied..range.end]
    }

    /// An attribute as it is written, from its name to its closing quote.
    pub fn attribute_range(&self, attribute: Attribute<'_>) -> Range<usize> {
        let value = attribute.value_location().span.range();
        let is_quoted = self.text()[value.end..].starts_with(['"', '\'']);
        let start = value.start.min(attribute.name_location().span.start as usize);
        start..value.end + usize::from(is_quoted)
    }

    /// Gives an attribute a value, or with `None` removes it. There is no edit if it is so already.
    pub fn set_attribute(
        &self,
        element: Node<'_>,
        name: &str,
        value: Option<&str>,
    ) -> Option<Edit> {
        let given = element.attributes().find(|attribute| attribute.name() == name);
        match (given, value) {
            (None, None) => None,
            (None, Some(value)) => {
                let attribute = format!(" {}=\"{value}\"", self.cased(name));
                Some(self.insert(self.attributes_end(element), attribute))
            }
            (Some(given), None) => {
                let range = self.attribute_range(given);
                Some(self.replace(self.back_over_space(range.start)..range.end, ""))
            }
            (Some(given), Some(value)) if given.value().eq_ignore_ascii_case(value) => None,
            (Some(given), Some(value)) => Some(Edit::replace(given.value_location(), value)),
        }
    }

    /// An element that can have no content. `attributes` starts with a space.
    pub fn empty_element(&self, name: &str, attributes: &str) -> String {
        let slash = if self.is_sgml() { "" } else { "/" };
        format!("<{}{attributes}{slash}>", self.cased(name))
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
