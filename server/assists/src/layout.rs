//! How the text around a place is laid out: its indentation, its blank lines, and which tags share
//! a line. New and moved markup follows that.

use std::cell::OnceCell;
use std::ops::Range;

use book::{Dialect, Node, NodeKind};
use markup::{Edit, chars};
use vocabulary::Trait;

use crate::site::Site;

const TAB_WIDTH: usize = 8;
const DEFAULT_STEP: usize = 2;
/// How far around a place its habits are looked for.
const SEARCH_BYTES: usize = 20_000;
/// How many of the nearest elements of a kind decide how it is spaced.
const MAX_MODELS: usize = 5;

/// An element that is to go around something.
pub(crate) struct Wrapper {
    pub name: String,
    pub start_tag: String,
    /// What it needs before its content, such as a title.
    pub lead: Vec<String>,
    pub end_tag: String,
}

impl Wrapper {
    pub fn plain(site: &Site<'_>, name: &str) -> Wrapper {
        let cased = site.cased(name);
        Wrapper {
            name: name.to_owned(),
            start_tag: format!("<{cased}>"),
            lead: Vec::new(),
            end_tag: format!("</{cased}>"),
        }
    }
}

/// The tags of some wrappers, and the column of what they hold.
pub(crate) struct Enclosure {
    pub before: String,
    pub after: String,
    pub column: usize,
}

impl Enclosure {
    /// With no white space. The wrappers run from the outside in.
    pub fn inline(wrappers: &[Wrapper]) -> Enclosure {
        Enclosure {
            before: wrappers.iter().map(|it| it.start_tag.clone() + &it.lead.concat()).collect(),
            after: wrappers.iter().rev().map(|it| it.end_tag.as_str()).collect(),
            column: 0,
        }
    }
}

pub(crate) struct Layout<'a> {
    site: &'a Site<'a>,
    /// The elements that are written around the place, the nearest first.
    nearby: OnceCell<Vec<Node<'a>>>,
    step: OnceCell<usize>,
    uses_tabs: OnceCell<bool>,
}

fn width(indent: &str) -> usize {
    let advance = |column: usize, c: char| match c {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + 1,
    };
    indent.chars().fold(0, advance)
}

/// The greatest of those that occur most often.
fn commonest(numbers: impl Iterator<Item = usize>) -> Option<usize> {
    let mut numbers: Vec<_> = numbers.collect();
    numbers.sort_unstable();
    numbers.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0])
}

fn line_ends_in(text: &str) -> usize {
    text.matches('\n').count().max(text.matches('\r').count())
}

impl<'a> Layout<'a> {
    pub fn new(site: &'a Site<'a>) -> Layout<'a> {
        Layout { site, nearby: OnceCell::new(), step: OnceCell::new(), uses_tabs: OnceCell::new() }
    }

    fn surroundings(&self) -> Range<usize> {
        let text = self.site.text();
        let start = text.floor_char_boundary(self.site.start.saturating_sub(SEARCH_BYTES));
        start..text.floor_char_boundary(self.site.start + SEARCH_BYTES)
    }

    fn nearby(&self) -> impl Iterator<Item = Node<'a>> {
        let gather = || {
            let site = self.site;
            let mut elements: Vec<_> = site
                .nodes_within(self.surroundings())
                .filter(|&node| node.is_element() && site.is_written(node))
                .collect();
            elements.sort_by_key(|&element| site.range_start(element).abs_diff(site.start));
            elements
        };
        self.nearby.get_or_init(gather).iter().copied()
    }

    /// The nearest element with one of these names.
    pub fn nearest(&self, names: &[&str]) -> Option<Node<'a>> {
        self.nearby().find(|element| names.contains(&element.name()))
    }

    /// How much further an element's content is indented than its tags.
    pub fn step(&self) -> usize {
        let offset = |parent: Node<'_>| {
            let outer = self.own_column(self.site.range_start(parent))?;
            let content = self.content_start(parent);
            let is_layout = !parent.is_verbatim() && !self.site.text()[content..].starts_with("</");
            is_layout.then(|| self.own_column(content)?.checked_sub(outer))?
        };
        *self.step.get_or_init(|| match self.site.book.dialect() {
            Dialect::LinuxDoc => 0,
            _ => commonest(self.nearby().filter_map(offset)).unwrap_or(DEFAULT_STEP),
        })
    }

    fn indentation(&self, column: usize) -> String {
        let mostly_tabs = || {
            let lines = || self.site.text()[self.surroundings()].lines();
            let eight_spaces = " ".repeat(TAB_WIDTH);
            lines().filter(|line| line.starts_with('\t')).count()
                > lines().filter(|line| line.starts_with(&eight_spaces)).count()
        };
        let tabs = if *self.uses_tabs.get_or_init(mostly_tabs) { column / TAB_WIDTH } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(column - tabs * TAB_WIDTH)
    }

    pub fn new_line(&self, column: usize) -> String {
        self.line_break(1, column)
    }

    fn line_break(&self, line_ends: usize, column: usize) -> String {
        self.site.line_end().repeat(line_ends) + &self.indentation(column)
    }

    /// The column of `at`, if that is first on its line.
    pub fn own_column(&self, at: usize) -> Option<usize> {
        self.site.indent_before(at).map(width)
    }

    fn line_start(&self, at: usize) -> usize {
        self.site.text()[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1)
    }

    /// The indentation of the line that holds `at`.
    pub fn line_column(&self, at: usize) -> usize {
        let line = &self.site.text()[self.line_start(at)..];
        width(&line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
    }

    /// Where an element belongs among its siblings, even if it is a listing at the margin.
    pub fn column(&self, element: Node<'_>) -> usize {
        let own = self.line_column(self.site.range_start(element));
        match element.parent().filter(|&parent| self.site.is_written(parent)) {
            Some(parent) if own == 0 && element.is_verbatim() => self.content_column(parent),
            _ => own,
        }
    }

    /// Where the lines inside an element start.
    pub fn content_column(&self, element: Node<'_>) -> usize {
        let site = self.site;
        if !site.is_written(element) {
            return self.line_column(site.start);
        }
        let starts = |node: Node<'_>| {
            let range = site.range_of(node);
            if !node.is_text() {
                return self.own_column(range.start).filter(|_| !node.is_verbatim());
            }
            let line_end = site.text().get(range.clone())?.find(['\n', '\r'])?;
            self.own_column(chars::skip_space(site.text(), range.start + line_end))
        };
        let visible = |node: &Node<'_>| node.is_element() || node.is_text();
        let seen = site.children_of(element).into_iter().filter(visible).find_map(starts);
        seen.unwrap_or_else(|| self.line_column(site.range_start(element)) + self.step())
    }

    fn content_start(&self, element: Node<'_>) -> usize {
        chars::skip_space(self.site.text(), element.start_tag().span.end as usize)
    }

    /// Whether an element's content starts on a line after its start tag.
    pub fn opens_line(&self, element: Node<'_>) -> bool {
        self.own_column(self.content_start(element)).is_some()
    }

    /// The line ends between an element and its next sibling, if that is `wanted`.
    fn lines_after(&self, element: Node<'_>, wanted: impl Fn(Node<'_>) -> bool) -> Option<usize> {
        let site = self.site;
        let next = site.next_element(element).filter(|&next| wanted(next))?;
        let gap = site.text().get(site.range_of(element).end..site.range_start(next))?;
        chars::is_blank(gap).then(|| line_ends_in(gap))
    }

    /// How many line ends part one element of this name from another: two for a blank line.
    fn lines_between(&self, name: &str) -> usize {
        let named = || self.nearby().filter(|element| element.name() == name);
        let twins = named().filter_map(|it| self.lines_after(it, |next| next.name() == name));
        let between_twins = commonest(twins.take(MAX_MODELS));
        // An item of a kind that the file lacks is parted as its paragraphs are.
        let traits = self.site.book.dialect().family().traits(name);
        let is_spacious = traits.has(Trait::ListItem) || traits.has(Trait::Block);
        let between_blocks = || {
            if !is_spacious && !traits.is_division() {
                return None;
            }
            let blocks = self.nearby().filter(|element| element.has_trait(Trait::Block));
            let gaps =
                blocks.filter_map(|it| self.lines_after(it, |next| next.has_trait(Trait::Block)));
            commonest(gaps.take(MAX_MODELS))
        };
        between_twins.or_else(between_blocks).unwrap_or(1)
    }

    /// The white space between two new elements of this name.
    pub fn between(&self, name: &str, column: usize) -> String {
        self.line_break(self.lines_between(name).max(1), column)
    }

    /// The white space between a new element of this name and whatever follows it.
    pub fn after(&self, name: &str, column: usize) -> String {
        let line_ends = self.nearest(&[name]).and_then(|like| self.lines_after(like, |_| true));
        self.line_break(line_ends.unwrap_or(1).max(1), column)
    }

    /// The white space that parts an element from a new one like it.
    pub fn separator(&self, element: Node<'_>) -> String {
        let site = self.site;
        let start = site.range_start(element);
        if site.is_verbatim_at(start) {
            return String::new();
        }
        let previous = site.previous_element(element);
        let is_twin = |next: Node<'_>| next.name() == element.name();
        let own = self
            .lines_after(element, is_twin)
            .or_else(|| self.lines_after(previous.filter(|&it| is_twin(it))?, |_| true));
        let is_first_in_item = previous.is_none()
            && element.has_trait(Trait::Block)
            && element.parent().is_some_and(|parent| {
                parent.division().is_none()
                    && site.is_written(parent)
                    && self.own_column(site.range_start(parent)).is_some()
            });
        let has_own_line = self.own_column(start).is_some() || is_first_in_item;
        match own {
            Some(0) => {
                let end = previous.map_or(site.range_of(element).end, |it| site.range_of(it).end);
                let gap = &site.text()[end..chars::skip_space(site.text(), end)];
                gap.chars().filter(|&c| c == ' ').take(1).collect()
            }
            Some(line_ends) => self.line_break(line_ends, self.column(element)),
            None if has_own_line => self.between(element.name(), self.column(element)),
            None => String::new(),
        }
    }

    /// The white space after the title of a new element of this name.
    pub fn after_title(&self, name: &str, column: usize) -> String {
        let is_division = self.site.book.dialect().family().traits(name).is_division();
        let titles = || self.nearby().filter(|element| element.is("title"));
        let gap_in = |is_alike: &dyn Fn(Node<'_>) -> bool| {
            let mut alike = titles().filter(|title| title.parent().is_some_and(is_alike));
            alike.find_map(|title| self.lines_after(title, |_| true))
        };
        let line_ends = gap_in(&|owner| owner.name() == name).or_else(|| {
            gap_in(&|owner| !owner.is_info() && owner.division().is_some() == is_division)
        });
        self.line_break(line_ends.unwrap_or(1).max(1), column)
    }

    /// Puts wrappers on lines of their own from `column` on, unless the file writes one of them
    /// on the line of its content.
    pub fn enclose(&self, wrappers: &[Wrapper], mut column: usize) -> Enclosure {
        let mut before = String::new();
        let mut after = String::new();
        for wrapper in wrappers {
            before += &wrapper.start_tag;
            after.insert_str(0, &wrapper.end_tag);
            let traits = self.site.book.dialect().family().traits(&wrapper.name);
            let shares_line = match self.nearest(&[&wrapper.name]) {
                Some(like) => wrapper.lead.is_empty() && !self.opens_line(like),
                None => traits.has(Trait::Paragraph),
            };
            if shares_line {
                continue;
            }
            after.insert_str(0, &self.new_line(column));
            column += self.step();
            before += &self.new_line(column);
            for lead in &wrapper.lead {
                before += lead;
                before += &match traits.has(Trait::Compact) {
                    true => self.new_line(column),
                    false => self.after_title(&wrapper.name, column),
                };
            }
        }
        Enclosure { before, after, column }
    }

    /// The edits that wrap a range which starts a line, and indent it.
    pub fn wrap(&self, range: Range<usize>, wrappers: &[Wrapper], column: usize) -> Vec<Edit> {
        let site = self.site;
        let Enclosure { mut before, after, column: inner } = self.enclose(wrappers, column);
        if self.is_listing_at_margin(range.start) {
            before = self.indentation(column) + before.trim_end_matches([' ', '\t']);
        }
        let mut edits = vec![site.insert(range.start, before)];
        edits.extend(self.shift(range.clone(), column, inner));
        edits.push(site.insert(range.end, after));
        edits
    }

    /// Whether a verbatim element starts at `at`, in column 0 although its parent is indented.
    pub fn is_listing_at_margin(&self, at: usize) -> bool {
        let site = self.site;
        let is_listing = |element: Node<'_>| {
            site.range_start(element) == at
                && element.is_verbatim()
                && self.column(element) > 0
                && self.step() > 0
        };
        self.own_column(at) == Some(0) && site.element_at(at).is_some_and(is_listing)
    }

    /// The edits that move the lines which start inside `range` from one column to another.
    pub fn shift(&self, range: Range<usize>, from: usize, to: usize) -> Vec<Edit> {
        if from == to {
            return Vec::new();
        }
        let site = self.site;
        let text = site.text();
        let fixed = self.fixed_ranges(range.clone());
        let shift_line = |(offset, _): (usize, &str)| {
            let start = range.start + offset + 1;
            let first = text.len() - text[start..].trim_start_matches([' ', '\t']).len();
            let is_blank = first >= range.end || text[first..].starts_with(['\n', '\r']);
            if is_blank || fixed.iter().any(|it| it.start < start && start < it.end) {
                return None;
            }
            let column = width(&text[start..first]);
            let is_outdented = column == 0 && (from > 0 || self.is_listing_at_margin(first));
            let indentation = self.indentation((column + to).saturating_sub(from));
            (!is_outdented).then(|| site.replace(start..first, indentation))
        };
        text[range.clone()].match_indices(['\n', '\r']).filter_map(shift_line).collect()
    }

    /// The text of a range, with its later lines moved from one column to another.
    pub fn shifted(&self, range: Range<usize>, from: usize, to: usize) -> String {
        self.site.edited(range.clone(), &self.shift(range, from, to))
    }

    /// The stretches in which the white space that starts a line means something.
    fn fixed_ranges(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let site = self.site;
        if site.is_verbatim_at(range.start) {
            return vec![range];
        }
        let mut fixed = Vec::new();
        for node in site.nodes_within(range.clone()) {
            let whole = node.location().span.range();
            // SGML drops a line end just inside a tag, but would keep the spaces after it.
            let has_dropped_line_end = site.is_sgml()
                && node.is_element()
                && !node.has_trait(Trait::Block)
                && node.first_child().is_some_and(|first| first.is_text() && !first.is_ignorable())
                && self.own_column(self.content_start(node)) == Some(0);
            let is_opaque = matches!(node.kind(), NodeKind::Instruction | NodeKind::Ignored);
            if is_opaque || has_dropped_line_end || (node.is_element() && node.is_verbatim()) {
                fixed.push(whole);
            } else {
                fixed.extend(node.attributes().map(|it| it.value_location().span.range()));
            }
        }
        let text = &site.text()[range.clone()];
        for (start, _) in text.match_indices("<![") {
            let end = text[start..].find("]]>").map_or(text.len(), |length| start + length + 1);
            fixed.push(range.start + start..range.start + end);
        }
        fixed.retain(|it| site.text().get(it.clone()).is_some_and(|it| it.contains(['\n', '\r'])));
        fixed
    }

    /// An element with the comments that stand on the lines just above it.
    pub fn with_comments(&self, element: Node<'_>) -> Range<usize> {
        let site = self.site;
        let mut range = site.range_of(element);
        let earlier = std::iter::successors(element.previous_sibling(), |it| it.previous_sibling());
        for comment in earlier.filter(|node| !node.is_text() || !chars::is_blank(node.text())) {
            let above = site.range_of(comment);
            let is_attached = comment.kind() == NodeKind::Comment
                && site.is_written(comment)
                && self.own_column(above.start).is_some()
                && line_ends_in(&site.text()[above.end..range.start]) <= 1;
            if !is_attached {
                break;
            }
            range.start = above.start;
        }
        range
    }
}
