//! Numbers, as DocBook XSL gives them with section numbering on. Each is counted when first asked
//! for, so that a page of a large book costs what it shows.

use book::{Book, Dialect, Node};
use rustc_hash::FxHashMap;

use vocabulary::{Division, Trait};

/// What is numbered through a whole chapter.
const RUNNING: [&str; 6] = ["figure", "table", "example", "equation", "procedure", "footnote"];

/// The numbers of one snapshot of a book. Keep it while asking for many.
pub struct Labels<'a> {
    pub(crate) book: &'a Book,
    labels: FxHashMap<Node<'a>, Option<String>>,
    /// Among siblings of the same name; for chapters and their like, in their book.
    ordinals: FxHashMap<Node<'a>, usize>,
    /// The anchors that divisions get from their places.
    pub(crate) paths: FxHashMap<Node<'a>, String>,
    /// For each scope that has been counted, the ordinals of its [`RUNNING`] elements.
    tallies: FxHashMap<Option<Node<'a>>, FxHashMap<Node<'a>, usize>>,
}

/// The nodes under a parent, or outside all elements.
pub fn children_of<'a>(book: &'a Book, parent: Option<Node<'a>>) -> impl Iterator<Item = Node<'a>> {
    let first = parent.map_or_else(|| book.top_level().next(), Node::first_child);
    std::iter::successors(first, |node| node.next_sibling())
}

/// Formats a number in one of DocBook's `numeration` styles.
pub fn format_number(number: usize, numeration: &str) -> String {
    match numeration {
        "upperalpha" if number > 0 => letters(number),
        "upperroman" if (1..4000).contains(&number) => roman(number),
        "loweralpha" => format_number(number, "upperalpha").to_lowercase(),
        "lowerroman" => format_number(number, "upperroman").to_lowercase(),
        _ => number.to_string(),
    }
}

fn letters(number: usize) -> String {
    const LETTERS: usize = 26;
    let last = char::from(b'A' + ((number - 1) % LETTERS) as u8);
    if number > LETTERS {
        format!("{}{last}", letters((number - 1) / LETTERS))
    } else {
        last.to_string()
    }
}

fn roman(mut number: usize) -> String {
    const VALUES: [usize; 13] = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (value, digits) in VALUES.into_iter().zip("M CM D CD C XC L XL X IX V IV I".split(' ')) {
        text.push_str(&digits.repeat(number / value));
        number %= value;
    }
    text
}

/// The style of an ordered list's or a procedure's numbers, which changes with its depth.
pub fn numeration(list: Node<'_>) -> &str {
    const CYCLE: [&str; 5] = ["arabic", "loweralpha", "lowerroman", "upperalpha", "upperroman"];
    if list.is("procedure") {
        return CYCLE[0];
    }
    let outer = list
        .ancestors()
        .find(|outer| outer.name() == list.name() || outer.is("procedure") && list.is("substeps"));
    let following = |outer| {
        CYCLE[CYCLE
            .iter()
            .position(|style| *style == numeration(outer))
            .map_or(0, |at| (at + 1) % CYCLE.len())]
    };
    let given = list
        .attribute("numeration")
        .and_then(|given| CYCLE.into_iter().find(|s| s.eq_ignore_ascii_case(given)));
    given.or_else(|| outer.map(following)).unwrap_or(CYCLE[0])
}

fn running_kind(node: Node<'_>) -> Option<usize> {
    let kind = RUNNING.iter().position(|name| node.is(name))?;
    let needs_title = node.book().dialect() == Dialect::LinuxDoc || node.is("procedure");
    (node.is("footnote") || !needs_title || node.title().is_some()).then_some(kind)
}

/// The figures, footnotes and their like under a node.
pub fn running_objects(scope: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    scope.named(|name| RUNNING.contains(&name))
}

/// The first figure or other object of a `formalgroup`, whose name and number the group takes.
pub(crate) fn first_member(group: Node<'_>) -> Option<Node<'_>> {
    group.elements().find(|&member| running_kind(member).is_some())
}

/// Counts each kind by itself. The members of a group share a number.
fn tally<'a>(objects: impl Iterator<Item = Node<'a>>) -> FxHashMap<Node<'a>, usize> {
    let mut counts = [0; RUNNING.len()];
    let count = |node: Node<'a>| {
        let kind = running_kind(node)?;
        let group = node.parent().filter(|parent| parent.is("formalgroup"));
        counts[kind] +=
            usize::from(group.is_none_or(|group| group.child(node.name()) == Some(node)));
        Some((node, counts[kind]))
    };
    objects.filter_map(count).collect()
}

fn joined(prefix: Option<String>, number: impl std::fmt::Display) -> String {
    prefix.map_or_else(|| number.to_string(), |prefix| format!("{prefix}.{number}"))
}

impl<'a> Labels<'a> {
    pub fn new(book: &'a Book) -> Labels<'a> {
        let (labels, ordinals, paths, tallies) = Default::default();
        Labels { book, labels, ordinals, paths, tallies }
    }

    pub fn book(&self) -> &'a Book {
        self.book
    }

    /// The number of a division, formal object, question, step or list item, such as "2.3".
    pub fn label(&mut self, node: Node<'a>) -> Option<String> {
        if let Some(known) = self.labels.get(&node) {
            return known.clone();
        }
        let label = match node.attribute("label") {
            Some("") => None,
            Some(given) if node.division() == Some(Division::Section) => {
                Some(joined(self.outer_label(node), given))
            }
            Some(given) => Some(given.to_owned()),
            None if node.namespace().is_native() => self.count(node),
            None => None,
        };
        self.labels.insert(node, label.clone());
        label
    }

    fn count(&mut self, node: Node<'a>) -> Option<String> {
        match node.name() {
            "sect" | "chapt" if self.book.dialect() == Dialect::LinuxDoc => {
                Some(self.linuxdoc_section(node))
            }
            "part" | "reference" => Some(format_number(self.component_ordinal(node), "upperroman")),
            "chapter" => Some(self.component_ordinal(node).to_string()),
            "appendix" => Some(format_number(self.component_ordinal(node), "upperalpha")),
            _ if node.has_trait(Trait::Section) => {
                Some(joined(self.outer_label(node), self.ordinal(node)))
            }
            "formalgroup" => self.formal_number(first_member(node)?),
            "footnote" => Some(self.running_number(node)?.1.to_string()),
            _ if node.has_trait(Trait::Formal) => self.formal(node),
            "qandadiv" | "qandaentry" => {
                let numbered =
                    |outer: &Node<'_>| outer.is("qandadiv") || outer.division().is_some();
                let prefix = node.ancestors().find(numbered).and_then(|outer| self.label(outer));
                Some(joined(prefix, self.ordinal(node)))
            }
            "question" => self.label(node.parent().filter(|parent| parent.is("qandaentry"))?),
            "step" => self.step(node),
            "listitem" => {
                let list = node.parent().filter(|list| list.is("orderedlist"))?;
                Some(format_number(self.item_number(list, node), numeration(list)))
            }
            "co" | "area" | "areaset" => Some(self.callout(node).to_string()),
            _ => None,
        }
    }

    fn outer_label(&mut self, section: Node<'a>) -> Option<String> {
        self.label(section.parent().filter(|parent| !parent.is("article"))?)
    }

    pub fn ordinal(&mut self, node: Node<'a>) -> usize {
        if !self.ordinals.contains_key(&node) {
            let siblings = children_of(self.book, node.parent())
                .filter(|sibling| sibling.name() == node.name());
            self.ordinals.extend(siblings.zip(1..));
        }
        self.ordinals.get(&node).copied().unwrap_or(1)
    }

    /// Chapters are numbered through the parts of their book.
    fn component_ordinal(&mut self, node: Node<'a>) -> usize {
        if !self.ordinals.contains_key(&node) {
            let whole = node.ancestors().find(|outer| !outer.is("part"));
            let with_children = |child: Node<'a>| {
                [child]
                    .into_iter()
                    .chain(child.is("part").then(|| child.elements()).into_iter().flatten())
            };
            let all = children_of(self.book, whole).flat_map(with_children);
            self.ordinals.extend(all.filter(|other| other.name() == node.name()).zip(1..));
        }
        self.ordinals.get(&node).copied().unwrap_or(1)
    }

    /// After the empty `<appendix>`, the outermost sections take letters.
    fn linuxdoc_section(&mut self, node: Node<'a>) -> String {
        let earlier = || std::iter::successors(Some(node), |node| node.previous_sibling());
        if earlier().any(|sibling| sibling.is("appendix")) {
            let appendices = earlier().take_while(|sibling| !sibling.is("appendix"));
            return letters(appendices.filter(|sibling| sibling.name() == node.name()).count());
        }
        let prefix = node.parent().and_then(|parent| self.label(parent));
        joined(prefix, self.ordinal(node))
    }

    fn formal(&mut self, node: Node<'a>) -> Option<String> {
        if let Some(group) = node.parent().filter(|parent| parent.is("formalgroup")) {
            let members = || group.elements().filter(|member| member.name() == node.name());
            let letter =
                format_number(members().position(|member| member == node)? + 1, "loweralpha");
            return Some(self.formal_number(members().next()?)? + &letter);
        }
        self.formal_number(node)
    }

    fn formal_number(&mut self, node: Node<'a>) -> Option<String> {
        let (scope, number) = self.running_number(node)?;
        let prefix = scope.filter(|scope| !scope.is("book")).and_then(|scope| self.label(scope));
        Some(joined(prefix, number))
    }

    /// The element through which a figure or a footnote is numbered, and its number there.
    pub(crate) fn running_number(&mut self, node: Node<'a>) -> Option<(Option<Node<'a>>, usize)> {
        running_kind(node)?;
        let scope = node.ancestors().find(|outer| match outer.name() {
            "chapter" | "chapt" | "appendix" | "article" | "book" => true,
            _ => {
                node.is("footnote")
                    && matches!(outer.division(), Some(Division::Component | Division::RefEntry))
            }
        });
        let ordinals = self.tallies.entry(scope).or_insert_with(|| match scope {
            Some(scope) => tally(running_objects(scope)),
            None => tally(self.book.top_level().flat_map(running_objects)),
        });
        Some((scope, *ordinals.get(&node)?))
    }

    fn step(&mut self, node: Node<'a>) -> Option<String> {
        let list = node.parent()?;
        let outer = list.parent().filter(|outer| outer.is("step") && !list.is("procedure"));
        let prefix = outer.and_then(|outer| self.label(outer));
        if list.is("stepalternatives") {
            return prefix;
        }
        Some(joined(prefix, format_number(self.ordinal(node), numeration(list))))
    }

    /// The number of an ordered list's first item.
    pub fn first_number(&mut self, list: Node<'a>) -> usize {
        let continues = |list: Node<'_>| {
            list.attribute("continuation").is_some_and(|c| c.eq_ignore_ascii_case("continues"))
        };
        let given = |list: Node<'_>| {
            list.attribute("startingnumber")?.trim().parse::<u32>().ok().map(|n| n as usize)
        };
        if given(list).is_some() || !continues(list) {
            return given(list).unwrap_or(1);
        }
        let chapter = |outer: &Node<'_>| {
            matches!(outer.division(), Some(Division::Component | Division::Document))
        };
        let lists = list
            .ancestors()
            .find(chapter)
            .or(self.book.root())
            .unwrap_or(list)
            .named(|name| name == "orderedlist");
        let earlier = lists.take_while(|other| *other < list);
        let mut items = 0;
        let mut start = list;
        for other in earlier.collect::<Vec<_>>().into_iter().rev() {
            // A list inside an item of another is continued only from inside that one.
            let outer = other.ancestors().find(|outer| outer.is("orderedlist"));
            if other.contains(start) || outer.is_some_and(|outer| !outer.contains(start)) {
                continue;
            }
            items += other.elements().filter(|item| item.is("listitem")).count();
            start = other;
            if given(other).is_some() || !continues(other) {
                break;
            }
        }
        given(start).unwrap_or(1) + items
    }

    fn item_number(&mut self, list: Node<'a>, item: Node<'a>) -> usize {
        let items =
            list.elements().filter(|other| other.is("listitem")).take_while(|other| *other <= item);
        let overridden =
            |item: Node<'_>| item.attribute("override")?.parse::<u32>().ok().map(|n| n as usize);
        let first = self.first_number(list);
        items.fold(first, |number, item| overridden(item).unwrap_or(number) + 1).saturating_sub(1)
    }

    fn callout(&mut self, node: Node<'a>) -> usize {
        if node.is("co") {
            let listing = node
                .ancestors()
                .find(|outer| outer.has_trait(Trait::Verbatim) || outer.division().is_some());
            let marks =
                listing.into_iter().flat_map(Node::descendants).filter(|other| other.is("co"));
            return marks.take_while(|other| *other < node).count() + 1;
        }
        let mark = node.parent().filter(|set| set.is("areaset")).unwrap_or(node);
        let earlier = std::iter::successors(Some(mark), |node| node.previous_sibling());
        earlier.filter(|other| other.is("area") || other.is("areaset")).count()
    }
}
