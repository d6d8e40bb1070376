//! The edits that make a table's text agree with a changed grid. What has not changed keeps its
//! text, and comments stay where they are.

use std::collections::BTreeSet;
use std::ops::Range;

use book::Node;
use markup::Edit;
use vocabulary::Trait;

use super::read::elements;
use super::{Cell, Grid, Model};
use crate::layout::Layout;
use crate::site::Site;

/// An element of a new sequence: the old one that it is, if any, and its text.
type Member<'a> = (Option<Node<'a>>, String);

struct Writer<'w, 'a, 'l> {
    site: &'w Site<'a>,
    layout: &'w Layout<'l>,
    grid: &'w Grid<'a>,
    /// Of each column that has one or needs one.
    names: Vec<Option<String>>,
}

impl<'a> Grid<'a> {
    pub fn edits(&self, site: &Site<'a>, layout: &Layout<'_>) -> Vec<Edit> {
        let writer = Writer { site, layout, grid: self, names: self.column_names() };
        let mut edits = Vec::new();
        if self.model == Model::Cals {
            let count = self.columns.len().to_string();
            edits.extend(site.set_attribute(self.group, "cols", Some(&count)));
        }
        if self.has_plain_columns {
            edits.extend(writer.column_specs());
            edits.extend(writer.span_specs());
        }
        let mut rows = vec![Vec::new(); self.rows.len()];
        self.cells.iter().for_each(|cell| rows[cell.rows.start].push(cell));
        rows.iter_mut().for_each(|cells| cells.sort_by_key(|cell| cell.columns.start));
        for part in [self.group].into_iter().chain(elements(site, self.group)) {
            edits.extend(writer.part(part, &rows));
        }
        edits
    }

    fn column_names(&self) -> Vec<Option<String>> {
        let given = |spec: Option<Node<'_>>| Some(spec?.attribute("colname")?.to_owned());
        let mut names: Vec<_> = self.columns.iter().map(|column| given(column.spec)).collect();
        if self.model == Model::Html {
            return names;
        }
        let is_named =
            |cell: &&Cell<'_>| cell.columns.len() > 1 || cell.node.is_some_and(is_placed);
        let extents = self.cells.iter().filter(is_named).map(|cell| &cell.columns);
        let extents = extents.chain(self.spans.iter().map(|(_, columns)| columns));
        let mut needed: BTreeSet<_> =
            extents.filter(|it| !it.is_empty()).flat_map(|it| [it.start, it.end - 1]).collect();
        let has_names = names.iter().any(Option::is_some);
        let lacks_specs = self.columns.iter().all(|column| column.spec.is_none());
        let all_alike = lacks_specs && !needed.is_empty();
        let columns = self.columns.iter().enumerate();
        needed
            .extend(columns.filter(|(_, it)| all_alike || (has_names && it.is_new)).map(|it| it.0));
        // New names are numbered as the others are: `col1`, `col2`.
        let stem = |name: &String| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            (stem.len() < name.len()).then(|| stem.to_owned())
        };
        let stem = names.iter().flatten().find_map(stem).unwrap_or("c".to_owned());
        for index in needed.into_iter().filter(|&index| index < self.columns.len()) {
            let is_free =
                |name: &str| !names.iter().flatten().any(|it| it.eq_ignore_ascii_case(name));
            let mut numbered = (index + 1..).map(|number| format!("{stem}{number}"));
            let name = numbered.find(|name| is_free(name)).unwrap_or_default();
            names[index].get_or_insert(name);
        }
        names
    }
}

/// Whether a cell names its column.
fn is_placed(cell: Node<'_>) -> bool {
    ["colname", "namest", "spanname"].iter().any(|name| cell.attribute(name).is_some())
}

impl<'a> Writer<'_, 'a, '_> {
    fn name(&self, column: usize) -> Option<&str> {
        self.names.get(column)?.as_deref()
    }

    /// Makes a run of siblings into a new one. Those that stay fill the places of those that stay.
    fn arrange(&self, old: &[Node<'a>], new: Vec<Member<'a>>, separator: &str) -> Vec<Edit> {
        let site = self.site;
        let stays = |node: &Node<'_>| old.binary_search(node).is_ok();
        let staying: BTreeSet<_> = new.iter().filter_map(|(node, _)| *node).filter(stays).collect();
        let mut edits = Vec::new();
        let mut places = staying.iter().map(|&node| site.range_of(node)).peekable();
        let Some(first) = places.peek().cloned().or(old.first().map(|&it| site.range_of(it)))
        else {
            return edits;
        };
        let mut previous_end = None;
        let mut leading = Vec::new();
        for (node, text) in new {
            let place = node.filter(stays).and_then(|_| places.next());
            match (place, previous_end) {
                (Some(place), _) => {
                    previous_end = Some(place.end);
                    leading.push(text);
                    let text = std::mem::take(&mut leading).join(separator);
                    if text != site.text()[place.clone()] {
                        edits.push(site.replace(place, text));
                    }
                }
                (None, Some(end)) => edits.push(site.insert(end, format!("{separator}{text}"))),
                (None, None) => leading.push(text),
            }
        }
        let is_first_reused = !leading.is_empty();
        if is_first_reused {
            edits.push(site.replace(first.clone(), leading.join(separator)));
        }
        for range in old.iter().filter(|it| !staying.contains(it)).map(|&it| site.range_of(it)) {
            if range.start < first.start {
                let end = markup::chars::skip_space(site.text(), range.end);
                edits.push(site.replace(range.start..end, ""));
            } else if range != first || !is_first_reused {
                edits.push(site.replace(site.back_over_space(range.start)..range.end, ""));
            }
        }
        edits
    }

    fn column_specs(&self) -> Vec<Edit> {
        let site = self.site;
        let grid = self.grid;
        let children = elements(site, grid.group);
        let holder = children.iter().find(|child| child.is("colgroup"));
        let mut old = holder.map_or(children.clone(), |&holder| elements(site, holder));
        old.retain(|it| matches!(it.name(), "colspec" | "col"));
        let all_had_one = grid.columns.iter().all(|it| it.is_new || it.spec.is_some());
        let mut new = Vec::new();
        for (index, column) in grid.columns.iter().enumerate() {
            // A specification without a number describes the column after the one before it.
            let is_numbered = |spec: Node<'_>| spec.attribute("colnum").is_some();
            let keeps_count = grid.columns[index..].iter().find_map(|it| it.spec);
            let keeps_count = keeps_count.is_some_and(|spec| !is_numbered(spec));
            let follows_gap = index > new.len();
            let number = (index + 1).to_string();
            if let Some(spec) = column.spec {
                let mut changes = Vec::new();
                if is_numbered(spec) || follows_gap {
                    changes.extend(site.set_attribute(spec, "colnum", Some(&number)));
                }
                changes.extend(site.set_attribute(spec, "colname", self.name(index)));
                new.push((Some(spec), site.edited(site.range_of(spec), &changes)));
            } else if self.name(index).is_some() || keeps_count || (all_had_one && !old.is_empty())
            {
                let is_numbered = follows_gap || old.iter().any(|&spec| is_numbered(spec));
                new.push((None, self.new_spec(index, is_numbered.then_some(&number))));
            }
        }
        match (old.first(), children.first()) {
            (Some(&first), _) => self.arrange(&old, new, &self.layout.separator(first)),
            (None, Some(&first)) => {
                let start = site.range_start(first);
                let line = site.new_line_like(start);
                new.into_iter().map(|(_, text)| site.insert(start, text + &line)).collect()
            }
            (None, None) => Vec::new(),
        }
    }

    /// It is as wide as the nearest column that says how wide it is.
    fn new_spec(&self, index: usize, number: Option<&String>) -> String {
        let (element, width_name) = match self.grid.model {
            Model::Cals => ("colspec", "colwidth"),
            Model::Html => ("col", "width"),
        };
        let (before, after) = self.grid.columns.split_at(index);
        let width = before.iter().rev().chain(after).find_map(|it| it.spec?.attribute(width_name));
        let width = width.filter(|_| self.grid.columns[index].is_new);
        let mut attributes = String::new();
        let values = [number.map(String::as_str), self.name(index), width];
        for (name, value) in ["colnum", "colname", width_name].into_iter().zip(values) {
            if let Some(value) = value {
                markup::xml::write::push_attribute(&mut attributes, &self.site.cased(name), value);
            }
        }
        self.site.empty_element(element, &attributes)
    }

    fn span_specs(&self) -> Vec<Edit> {
        let site = self.site;
        let mut edits = Vec::new();
        for &(spec, ref columns) in &self.grid.spans {
            if columns.is_empty() {
                edits.push(site.delete_with_line(site.range_of(spec)));
            } else {
                edits.extend(site.set_attribute(spec, "namest", self.name(columns.start)));
                edits.extend(site.set_attribute(spec, "nameend", self.name(columns.end - 1)));
            }
        }
        edits
    }

    /// `cells` has those that start in each row of the grid.
    fn part(&self, part: Node<'a>, cells: &[Vec<&Cell<'a>>]) -> Vec<Edit> {
        let site = self.site;
        let mut old = elements(site, part);
        old.retain(|it| matches!(it.name(), "row" | "tr"));
        let Some(&first) = old.first() else { return Vec::new() };
        let model = old.iter().copied().rfind(|&row| site.range_start(row) <= site.start);
        let model = model.unwrap_or(first);
        let mut new = Vec::new();
        // For each column, the row before which a cell above holds it.
        let mut held_until = vec![0; self.grid.columns.len()];
        for (index, row) in self.grid.rows.iter().enumerate().filter(|(_, it)| it.part == part) {
            let is_free = |column: usize| held_until.get(column).is_none_or(|&it| it <= index);
            let members = self.cells(&cells[index], row.node.unwrap_or(model), is_free);
            for cell in &cells[index] {
                let held = held_until.iter_mut().take(cell.columns.end).skip(cell.columns.start);
                held.for_each(|until| *until = cell.rows.end);
            }
            new.push((row.node, self.row(row.node, model, members)));
        }
        if new.is_empty() {
            let whole = site.range_of(part);
            let end = markup::chars::skip_space(site.text(), whole.end);
            return vec![site.replace(whole.start..end, "")];
        }
        self.arrange(&old, new, &self.layout.separator(model))
    }

    /// A new row is laid out as `model` is.
    fn row(&self, node: Option<Node<'a>>, model: Node<'a>, cells: Vec<Member<'a>>) -> String {
        let site = self.site;
        let old = elements(site, node.unwrap_or(model));
        let is_changed =
            node.is_none() || !cells.iter().map(|it| it.0).eq(old.iter().map(|&it| Some(it)));
        let separator = match old.first() {
            Some(&first) if is_changed => self.layout.separator(first),
            _ => String::new(),
        };
        if let Some(node) = node {
            return site.edited(site.range_of(node), &self.arrange(&old, cells, &separator));
        }
        let name = site.spelling(model);
        let opening = site.space_before(site.content_of(model).start);
        let closing = site.end_tag_of(model).map_or("", |tag| site.space_before(tag.start));
        let cells: Vec<_> = cells.into_iter().map(|(_, text)| text).collect();
        format!("<{name}>{opening}{}{closing}</{name}>", cells.join(&separator))
    }

    /// A cell that does not name its column gets empty ones before it where the row has a hole.
    fn cells(
        &self,
        cells: &[&Cell<'a>],
        row: Node<'a>,
        is_free: impl Fn(usize) -> bool,
    ) -> Vec<Member<'a>> {
        let empty = || {
            let last = row.elements().last().filter(|cell| !cell.is("entrytbl"));
            let name = last.map_or(self.site.cased("entry"), |cell| self.site.spelling(cell));
            (None, format!("<{name}></{name}>"))
        };
        let mut members = Vec::new();
        let mut next = 0;
        for cell in cells {
            if !cell.node.is_some_and(is_placed) {
                members
                    .extend((next..cell.columns.start).filter(|&it| is_free(it)).map(|_| empty()));
            }
            members.push(cell.node.map_or_else(empty, |node| (Some(node), self.cell(cell, node))));
            next = cell.columns.end;
        }
        members
    }

    fn cell(&self, cell: &Cell<'a>, node: Node<'a>) -> String {
        let site = self.site;
        let count = |number: usize, least: usize| (number > least).then(|| number.to_string());
        let set = |name: &str, value: Option<&str>| site.set_attribute(node, name, value);
        let set_count = |name: &str, number: usize, least: usize| {
            let is_same = node.attribute(name) == Some(&number.to_string());
            if is_same { None } else { set(name, count(number, least).as_deref()) }
        };
        let mut edits = Vec::new();
        match self.grid.model {
            Model::Html => {
                edits.extend(set_count("colspan", cell.columns.len(), 1));
                edits.extend(set_count("rowspan", cell.rows.len(), 1));
            }
            Model::Cals => {
                let place = self.place(node, &cell.columns);
                edits.extend(place.into_iter().filter_map(|(name, value)| set(name, value)));
                edits.extend(set_count("morerows", cell.rows.len() - 1, 0));
            }
        }
        edits.extend(cell.joined.and_then(|joined| self.append(node, joined)));
        site.edited(site.range_of(node), &edits)
    }

    /// The attributes that put a CALS cell in its columns.
    fn place(&self, node: Node<'_>, columns: &Range<usize>) -> Vec<(&'static str, Option<&str>)> {
        let is_its_span = |(spec, own): &(Node<'_>, Range<usize>)| {
            let names = spec.attribute("spanname").zip(node.attribute("spanname"));
            own == columns && names.is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        if self.grid.spans.iter().any(is_its_span) {
            return Vec::new();
        }
        let first = self.name(columns.start);
        let last = self.name(columns.end - 1);
        let has = |name: &str| node.attribute(name).is_some();
        let was_single = has("namest")
            && node.attribute("nameend").is_none_or(|end| Some(end) == node.attribute("namest"));
        let [colname, namest, nameend] = match columns.len() {
            1 if was_single => {
                [first.filter(|_| has("colname")), first, last.filter(|_| has("nameend"))]
            }
            1 if has("colname") => [first, None, None],
            // Without its names it stays in place only if nothing is missing before it.
            1 if is_placed(node) && !self.follows_closely(node, columns.start) => {
                [first, None, None]
            }
            1 => [None; 3],
            _ => [first.filter(|_| has("colname") && has("namest")), first, last],
        };
        vec![("spanname", None), ("colname", colname), ("namest", namest), ("nameend", nameend)]
    }

    /// Whether the place to the left of a cell is taken, or is outside the table.
    fn follows_closely(&self, node: Node<'_>, column: usize) -> bool {
        let row = self.grid.cell(node).map_or(0, |cell| cell.rows.start);
        let mut cells = self.grid.cells.iter();
        column == 0 || cells.any(|it| it.rows.contains(&row) && it.columns.end == column)
    }

    /// Adds the content of one cell to that of another.
    fn append(&self, node: Node<'a>, joined: Node<'a>) -> Option<Edit> {
        let site = self.site;
        let own = site.content_of(node);
        let added = Some(site.content_of(joined)).filter(|added| !added.is_empty())?;
        let text = &site.text()[added];
        let whole = site.range_of(node);
        if site.end_tag_of(node).is_none()
            && site.text()[whole.clone()].ends_with("/>")
            && own.is_empty()
        {
            let end_tag = format!("</{}>", site.spelling(node));
            return Some(
                site.replace(whole.end - "/>".len()..whole.end, format!(">{text}{end_tag}")),
            );
        }
        let last_block = node.elements().last().filter(|last| last.has_trait(Trait::Block));
        let space = match last_block {
            _ if own.is_empty() => String::new(),
            Some(block) => self.layout.separator(block),
            None if self.layout.opens_line(node) => site.space_before(own.start).to_owned(),
            None => " ".to_owned(),
        };
        Some(site.insert(own.end, space + text))
    }
}
